package cjson

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"denote/denote/internal/numeric"
)

// A scanner splits JSON into tokens.
type scanner struct {
	text    string
	lenient bool // numbers may be any that C reads
	at      int

	// The last token.
	start   int // or the place of its fault
	number  float64
	escaped bool // it is a string whose bytes are in buffer
	buffer  []byte
}

type token uint8

const (
	tokenObjectBegin token = iota
	tokenObjectEnd
	tokenArrayBegin
	tokenArrayEnd
	tokenString
	tokenNumber
	tokenBoolean
	tokenNull
	tokenColon
	tokenComma
	tokenEnd
	badToken
	badNumber
	badEscape
	badUnicode
	badEnding
)

var tokenNames = [...]string{
	"T_OBJ_BEGIN", "T_OBJ_END", "T_ARR_BEGIN", "T_ARR_END", "T_STRING", "T_NUMBER", "T_BOOLEAN", "T_NULL", "T_COLON", "T_COMMA", "T_END",
	"invalid token", "invalid number", "invalid escape code", "invalid unicode escape code", "unexpected end of string",
}

// byteAt returns 0 beyond the text. As in C, a zero byte ends it too.
func byteAt(text string, i int) byte {
	if uint(i) < uint(len(text)) {
		return text[i]
	}
	return 0
}

func (s *scanner) next() token {
	i := s.at
	c := byteAt(s.text, i)
	for c <= ' ' && (c == ' ' || c == '\n' || c == '\t' || c == '\r') {
		i++
		c = byteAt(s.text, i)
	}
	s.start, s.at = i, i+1
	switch c {
	case '{':
		return tokenObjectBegin
	case '}':
		return tokenObjectEnd
	case '[':
		return tokenArrayBegin
	case ']':
		return tokenArrayEnd
	case ':':
		return tokenColon
	case ',':
		return tokenComma
	case '"':
		return s.scanString()
	case '-', '0', '1', '2', '3', '4', '5', '6', '7', '8', '9':
		return s.scanNumber()
	case 0:
		return tokenEnd
	}
	return s.scanWord(s.text[i:])
}

func (s *scanner) scanWord(rest string) token {
	switch {
	case strings.HasPrefix(rest, "true"):
		s.at += len("rue")
		return tokenBoolean
	case strings.HasPrefix(rest, "false"):
		s.at += len("alse")
		return tokenBoolean
	case strings.HasPrefix(rest, "null"):
		s.at += len("ull")
		return tokenNull
	case s.lenient && (rest[0] == '+' || startsWith(rest, "inf") || startsWith(rest, "nan")):
		return s.scanNumber()
	}
	return badToken
}

// startsWith ignores the case of letters.
func startsWith(text, word string) bool {
	return len(text) >= len(word) && strings.EqualFold(text[:len(word)], word)
}

// plainEnd returns the first place from i that has a quote, a backslash or the end.
func plainEnd(text string, i int) int {
	for ; uint(i) < uint(len(text)); i++ {
		if c := text[i]; c == '"' || c == '\\' || c == 0 {
			break
		}
	}
	return i
}

func (s *scanner) scanString() token {
	s.escaped, s.buffer = false, s.buffer[:0]
	for {
		end := plainEnd(s.text, s.at)
		c := byteAt(s.text, end)
		if s.escaped = s.escaped || c == '\\'; s.escaped {
			s.buffer = append(s.buffer, s.text[s.at:end]...)
		}
		if c == '"' {
			s.at = end + 1
			return tokenString
		}
		s.at = end
		t := badEnding
		if c == '\\' {
			t = s.scanEscape()
		}
		if t != tokenString {
			s.start = end
			return t
		}
	}
}

func (s *scanner) scanEscape() token {
	c := byteAt(s.text, s.at+1)
	if i := strings.IndexByte(`"\/bfnrt`, c); i >= 0 {
		s.buffer, s.at = append(s.buffer, "\"\\/\b\f\n\r\t"[i]), s.at+2
		return tokenString
	} else if c != 'u' {
		return badEscape
	}
	r := s.scanCodeUnit()
	if utf16.IsSurrogate(r) {
		if r = utf16.DecodeRune(r, s.scanCodeUnit()); r == utf8.RuneError {
			return badUnicode
		}
	} else if r < 0 {
		return badUnicode
	}
	s.buffer = utf8.AppendRune(s.buffer, r)
	return tokenString
}

// scanCodeUnit reads \uXXXX, or returns -1.
func (s *scanner) scanCodeUnit() (r rune) {
	const length = len(`\uXXXX`)
	if len(s.text)-s.at < length || s.text[s.at:s.at+2] != `\u` {
		return -1
	}
	for i := 2; i < length; i++ {
		digit := numeric.Digit(s.text[s.at+i])
		if digit >= 16 {
			return -1
		}
		r = r<<4 | rune(digit)
	}
	s.at += length
	return r
}

// scanNumber reads the longest numeral that C's strtod would.
func (s *scanner) scanNumber() token {
	i, sign := s.start, 1.0
	if c := s.text[i]; c == '-' {
		i, sign = i+1, -1
	} else if c == '+' {
		i++
	}
	rest := s.text[i:]
	first, second := byteAt(rest, 0), byteAt(rest, 1)
	if !s.lenient && (first|0x20 == 'i' || first|0x20 == 'n' || first == '0' && (second|0x20 == 'x' || second-'0' <= 9)) {
		return badNumber
	}
	x, n := shortDecimal(rest)
	if n == 0 {
		if x, n = numeral(rest); n == 0 {
			return badNumber
		}
	}
	s.number, s.at = math.Copysign(x, sign), i+n
	return tokenNumber
}

// shortDecimal reads the usual numeral, whose digits make an exact float, and returns its length or 0.
func shortDecimal(text string) (x float64, n int) {
	const exactDigits = 15
	digits, point := int64(0), -1
	for ; n <= exactDigits; n++ {
		switch c := byteAt(text, n); {
		case c-'0' <= 9:
			digits = digits*10 + int64(c-'0')
		case c == '.' && point < 0 && n > 0:
			point = n
		case c|0x20 == 'e' || c|0x20 == 'x':
			return 0, 0
		case point < 0:
			return float64(digits), n
		default:
			return float64(digits) / math.Pow10(n-point-1), n
		}
	}
	return 0, 0
}

// numeral reads any other that has no sign.
func numeral(text string) (x float64, n int) {
	switch {
	case startsWith(text, "infinity"):
		return math.Inf(1), len("infinity")
	case startsWith(text, "inf"):
		return math.Inf(1), len("inf")
	case startsWith(text, "nan"):
		if n = len("nan"); byteAt(text, n) == '(' {
			end := n + 1
			for c := byteAt(text, end); c == '_' || numeric.Digit(c) < 36; c = byteAt(text, end) {
				end++
			}
			if byteAt(text, end) == ')' {
				n = end + 1
			}
		}
		return math.NaN(), n
	}
	spelled := text[:extent(text, 10, 'e')]
	if startsWith(text, "0x") && extent(text[2:], 16, 'p') > 0 {
		spelled = text[:2+extent(text[2:], 16, 'p')]
		if n = len(spelled); !strings.ContainsAny(spelled, "pP") {
			spelled += "p0" // which Go requires
		}
	} else {
		n = len(spelled)
	}
	x, _ = strconv.ParseFloat(spelled, 64) // one that is out of range is infinite
	return x, n
}

// extent returns the length of the digits, point and exponent that text starts with, or 0 if there is no digit.
func extent(text string, base uint64, exponent byte) int {
	skip := func(i int, base uint64) int {
		for numeric.Digit(byteAt(text, i)) < base {
			i++
		}
		return i
	}
	n := skip(0, base)
	if byteAt(text, n) == '.' {
		n = skip(n+1, base)
	}
	if n == 0 || text[:n] == "." {
		return 0
	} else if byteAt(text, n)|0x20 == exponent {
		digits := n + 1
		if c := byteAt(text, digits); c == '+' || c == '-' {
			digits++
		}
		if end := skip(digits, 10); end > digits {
			return end
		}
	}
	return n
}
