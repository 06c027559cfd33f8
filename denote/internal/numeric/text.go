package numeric

import (
	"bytes"
	"math"
	"strconv"
	"strings"

	"denote/syntax/lua"
	"denote/values"
)

// Spaces are the bytes that may stand around a numeral.
const Spaces = " \t\n\v\f\r"

// Coerce returns v as a number, if it is one or a string that spells one.
func Coerce(version lua.Version, v values.Value) (values.Value, bool) {
	if !v.IsString() {
		return v, v.IsNumber()
	} else if version.HasIntegers() {
		if i, ok := parseInteger(v.Str()); ok {
			return values.Integer(i), true
		} else if hasWordOrZero(v.Str()) {
			return values.Value{}, false
		}
	}
	if x, ok := v.ToNumber(); ok {
		return values.Number(x), true
	}
	return values.Value{}, false
}

// Parse returns the number that s spells.
func Parse(version lua.Version, s string) (values.Value, bool) {
	return Coerce(version, values.String(s))
}

// hasWordOrZero reports whether s has a zero byte, or a letter that no numeral has, as inf and nan do.
func hasWordOrZero(s string) bool {
	for i := range len(s) {
		if s[i] == 0 || s[i]|0x20 == 'n' {
			return true
		}
	}
	return false
}

// parseInteger reads a decimal numeral that fits, or a hexadecimal one, which wraps around.
func parseInteger(s string) (int64, bool) {
	if s != "" && (s[0] <= ' ' || s[len(s)-1] <= ' ') {
		s = strings.Trim(s, Spaces)
	}
	negative := s != "" && s[0] == '-'
	if negative || s != "" && s[0] == '+' {
		s = s[1:]
	}
	base := uint64(10)
	if len(s) > 2 && s[0] == '0' && s[1]|0x20 == 'x' {
		base, s = 16, s[2:]
	}
	var n uint64
	for i := range len(s) {
		digit := Digit(s[i])
		if digit >= base || base == 10 && n > 1<<63/10 {
			return 0, false
		}
		n = n*base + digit
	}
	if negative {
		return -int64(n), s != "" && (base == 16 || n <= 1<<63)
	}
	return int64(n), s != "" && (base == 16 || n < 1<<63)
}

// Digit returns the value of a digit in a base of up to 36, or 36 if c is none.
func Digit(c byte) uint64 {
	if c-'0' < 10 {
		return uint64(c - '0')
	}
	return 10 + uint64(min((c|0x20)-'a', 26))
}

// Text returns a string as it is, and a number as Append writes it.
func Text(version lua.Version, v values.Value) string {
	if !v.IsNumber() {
		return v.Str()
	}
	var buffer [32]byte
	return string(Append(buffer[:0], version, v))
}

// Append appends a number as tostring writes it.
func Append(b []byte, version lua.Version, v values.Value) []byte {
	if v.IsInteger() {
		return strconv.AppendInt(b, v.Integer(), 10)
	} else if !version.HasIntegers() {
		return values.AppendNumber(b, v.Float())
	}
	start, x := len(b), v.Float()
	if version == lua.Lua54 || math.IsNaN(x) || math.IsInf(x, 0) {
		b = values.AppendNumber(b, x)
	} else {
		b = appendExactly(b, x)
	}
	if !bytes.ContainsAny(b[start:], ".en") { // it would look like an integer
		b = append(b, ".0"...)
	}
	return b
}

// appendExactly uses 15 digits if they read back as x, and otherwise 17.
func appendExactly(b []byte, x float64) []byte {
	short := strconv.AppendFloat(b, x, 'g', 15, 64)
	if y, err := strconv.ParseFloat(string(short[len(b):]), 64); err == nil && y == x {
		return short
	}
	return strconv.AppendFloat(b, x, 'g', 17, 64)
}
