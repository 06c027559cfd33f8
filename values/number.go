package values

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// ToNumber returns v as a number, if it is one or a string that spells one.
func (v Value) ToNumber() (float64, bool) {
	if v.IsNumber() {
		return v.Float(), true
	}
	if !v.IsString() {
		return 0, false
	}
	return parseNumber(v.str())
}

// ToString returns v as a string, if it is one or a number.
func (v Value) ToString() (string, bool) {
	if v.IsNumber() {
		return v.String(), true
	}
	return v.Str(), v.IsString()
}

// AppendNumber appends f as C's "%.14g" prints it.
func AppendNumber(b []byte, f float64) []byte {
	if i := int64(f); float64(i) == f && -1e14 < i && i < 1e14 && (i != 0 || !math.Signbit(f)) {
		return strconv.AppendInt(b, i, 10)
	}
	if f-f == 0 {
		return strconv.AppendFloat(b, f, 'g', 14, 64)
	}
	if math.Signbit(f) {
		b = append(b, '-')
	}
	if math.IsNaN(f) {
		return append(b, "nan"...)
	}
	return append(b, "inf"...)
}

// parseNumber accepts what C's strtod does, between optional spaces.
func parseNumber(s string) (float64, bool) {
	if f, ok := parseDigits(s); ok {
		return f, true
	}
	if s == "" || s[0] > '9' && s[0]|0x20 != 'i' && s[0]|0x20 != 'n' { // a word, which most strings are
		return 0, false
	}
	s, _, _ = strings.Cut(s, "\x00")
	if s != "" && (s[0] <= ' ' || s[len(s)-1] <= ' ') {
		s = strings.Trim(s, " \t\n\v\f\r")
	}
	sign := 1.0
	if s != "" && (s[0] == '-' || s[0] == '+') {
		if s[0] == '-' {
			sign = -1
		}
		s = s[1:]
	}
	f, ok := parseUnsigned(s)
	return math.Copysign(f, sign), ok
}

// parseDigits is the common case: an integer short enough to be exact.
func parseDigits(s string) (float64, bool) {
	if len(s) == 0 || len(s) > 15 {
		return 0, false
	}
	n := int64(0)
	for i := range len(s) {
		digit := s[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = n*10 + int64(digit)
	}
	return float64(n), true
}

func parseUnsigned(s string) (float64, bool) {
	switch {
	case s == "" || strings.IndexByte(s, '_') >= 0:
		return 0, false
	case strings.EqualFold(s, "inf"), strings.EqualFold(s, "infinity"):
		return math.Inf(1), true
	case strings.EqualFold(s, "nan"):
		return math.NaN(), true
	case s[0] != '.' && (s[0] < '0' || s[0] > '9'):
		return 0, false
	case len(s) > 2 && s[1]|0x20 == 'x' && !strings.ContainsAny(s, "pP"):
		s += "p0" // Go requires the exponent that C lets a hexadecimal numeral omit
	}
	f, err := strconv.ParseFloat(s, 64)
	return f, err == nil || errors.Is(err, strconv.ErrRange)
}
