// Package cformat formats numbers and times as the GNU C library does in the C locale.
package cformat

import (
	"bytes"
	"errors"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

// A Spec is one conversion of printf, such as %-8.3f.
type Spec struct {
	Verb      byte
	Precision int // -1 if absent
	width     int

	left, plus, space, alternate, zero bool
}

// ParseSpec parses the conversion that follows a %, within the bounds that Lua
// sets, and returns the rest of the format. Verb is 0 if the format ends first.
func ParseSpec(format string) (s Spec, rest string, err error) {
	i := 0
	for ; i < len(format) && s.setFlag(format[i]); i++ {
		if i == 5 {
			return s, "", errors.New("invalid format (repeated flags)")
		}
	}
	s.Precision = -1
	s.width, rest = digits(format[i:])
	if rest != "" && rest[0] == '.' {
		s.Precision, rest = digits(rest[1:])
	}
	if rest == "" {
		return s, "", nil
	}
	if s.Verb = rest[0]; isDigit(s.Verb) {
		return s, "", errors.New("invalid format (width or precision too long)")
	}
	return s, rest[1:], nil
}

// ParseStrictSpec parses all of text as a conversion, and reports whether its
// verb can have its flags and precision.
func ParseStrictSpec(text string) (Spec, bool) {
	s, flags := Spec{Verb: text[len(text)-1], Precision: -1}, "-+ #0"
	switch s.Verb {
	case 'c', 'p', 's':
		flags = "-"
	case 'd', 'i':
		flags = "-+ 0"
	case 'u':
		flags = "-0"
	case 'o', 'x', 'X':
		flags = "-#0"
	}
	for ; strings.IndexByte(flags, text[0]) >= 0; text = text[1:] {
		s.setFlag(text[0])
	}
	if text[0] == '0' {
		return s, false
	}
	if s.width, text = digits(text); text[0] == '.' && s.Verb != 'c' && s.Verb != 'p' {
		s.Precision, text = digits(text[1:])
	}
	return s, len(text) == 1
}

func (s *Spec) setFlag(c byte) bool {
	switch c {
	case '-':
		s.left = true
	case '+':
		s.plus = true
	case ' ':
		s.space = true
	case '#':
		s.alternate = true
	case '0':
		s.zero = true
	default:
		return false
	}
	return true
}

func isDigit(c byte) bool { return c-'0' < 10 }

// digits reads a number of at most two digits.
func digits(s string) (n int, rest string) {
	for i := 0; i < 2 && s != "" && isDigit(s[0]); i++ {
		n, s = n*10+int(s[0]-'0'), s[1:]
	}
	return n, s
}

// AppendString does %s. As in C, the text ends at its first zero byte.
func (s *Spec) AppendString(b []byte, text string) []byte {
	if end := strings.IndexByte(text, 0); end >= 0 {
		text = text[:end]
	}
	if s.Precision >= 0 && s.Precision < len(text) {
		text = text[:s.Precision]
	}
	return s.pad(append(b, text...), len(b), -1)
}

// AppendChar does %c.
func (s *Spec) AppendChar(b []byte, c byte) []byte { return s.pad(append(b, c), len(b), -1) }

// AppendInt does %d and %i, and %u, %o, %x and %X on the bits of n.
func (s *Spec) AppendInt(b []byte, n int64) []byte {
	start, magnitude, base := len(b), uint64(n), 10
	switch s.Verb {
	case 'd', 'i':
		if b = s.appendSign(b, n < 0); n < 0 {
			magnitude = -magnitude
		}
	case 'o':
		base = 8
	case 'x', 'X':
		if base = 16; s.alternate && n != 0 {
			b = append(b, "0x"...)
		}
	}
	first := len(b)
	if n != 0 || s.Precision != 0 {
		b = strconv.AppendUint(b, magnitude, base)
	}
	b = insert(b, first, '0', s.Precision-(len(b)-first))
	if base == 8 && s.alternate && (len(b) == first || b[first] != '0') {
		b = insert(b, first, '0', 1)
	}
	if s.Verb == 'X' {
		upper(b[start:])
	}
	if s.Precision >= 0 {
		first = -1
	}
	return s.pad(b, start, first)
}

// AppendFloat does %a, %A, %e, %E, %f, %g and %G.
func (s *Spec) AppendFloat(b []byte, x float64) []byte {
	start := len(b)
	b = s.appendSign(b, math.Signbit(x))
	first := len(b)
	switch {
	case math.IsNaN(x):
		b, first = append(b, "nan"...), -1
	case math.IsInf(x, 0):
		b, first = append(b, "inf"...), -1
	case s.Verb|0x20 == 'a':
		b, first = s.appendHexadecimal(append(b, "0x"...), math.Abs(x)), first+2
	default:
		b = s.appendMagnitude(b, math.Abs(x))
	}
	if s.Verb < 'a' {
		upper(b[start:])
	}
	return s.pad(b, start, first)
}

func (s *Spec) appendMagnitude(b []byte, x float64) []byte {
	first, verb, precision := len(b), s.Verb|0x20, s.Precision
	if precision < 0 {
		precision = 6
	}
	general := verb == 'g'
	if general {
		verb, precision = 'e', max(precision, 1)-1
	}
	b = strconv.AppendFloat(b, x, verb, precision, 64)
	if general {
		exponent, _ := strconv.Atoi(string(b[mantissaEnd(b, first)+1:]))
		if -4 <= exponent && exponent <= precision {
			precision -= exponent
			b = strconv.AppendFloat(b[:first], x, 'f', precision, 64)
		}
	}
	if s.alternate && precision == 0 {
		return insert(b, mantissaEnd(b, first), '.', 1)
	}
	if general && !s.alternate && precision > 0 {
		end := mantissaEnd(b, first)
		kept := bytes.TrimSuffix(bytes.TrimRight(b[:end], "0"), []byte("."))
		return append(kept, b[end:]...)
	}
	return b
}

// appendHexadecimal writes the bits of x as they stand, so a subnormal starts
// with 0, and rounding may make the first digit 2.
func (s *Spec) appendHexadecimal(b []byte, x float64) []byte {
	const places = 13 // after the point
	mantissa, exponent := math.Float64bits(x)&(1<<52-1), int(math.Float64bits(x)>>52)
	if exponent != 0 {
		mantissa, exponent = mantissa|1<<52, exponent-1023
	} else if x != 0 {
		exponent = -1022
	}
	precision := s.Precision
	if precision < 0 {
		precision = max(places-bits.TrailingZeros64(mantissa)/4, 0)
	} else if dropped := 4 * (places - precision); dropped > 0 { // half goes to even
		mantissa += 1<<(dropped-1) - 1 + mantissa>>dropped&1
	}
	if b = append(b, '0'+byte(mantissa>>52)); precision > 0 || s.alternate {
		b = append(b, '.')
	}
	for range precision {
		b, mantissa = append(b, "0123456789abcdef"[mantissa>>48&15]), mantissa<<4
	}
	if b = append(b, 'p'); exponent >= 0 {
		b = append(b, '+')
	}
	return strconv.AppendInt(b, int64(exponent), 10)
}

func mantissaEnd(b []byte, first int) int {
	if i := bytes.IndexByte(b[first:], 'e'); i >= 0 {
		return first + i
	}
	return len(b)
}

func (s *Spec) appendSign(b []byte, negative bool) []byte {
	switch {
	case negative:
		return append(b, '-')
	case s.plus:
		return append(b, '+')
	case s.space:
		return append(b, ' ')
	}
	return b
}

// pad widens the field b[start:]. Zeros may go in at firstDigit, unless that is -1.
func (s *Spec) pad(b []byte, start, firstDigit int) []byte {
	n := s.width - (len(b) - start)
	switch {
	case n <= 0:
		return b
	case s.left:
		return insert(b, len(b), ' ', n)
	case s.zero && firstDigit >= 0:
		return insert(b, firstDigit, '0', n)
	}
	return insert(b, start, ' ', n)
}

// insert puts n copies of c before b[at].
func insert(b []byte, at int, c byte, n int) []byte {
	if n <= 0 {
		return b
	}
	b = slices.Grow(b, n)[:len(b)+n]
	copy(b[at+n:], b[at:])
	for i := range n {
		b[at+i] = c
	}
	return b
}

func upper(b []byte) {
	for i, c := range b {
		if 'a' <= c && c <= 'z' {
			b[i] = c - 'a' + 'A'
		}
	}
}
