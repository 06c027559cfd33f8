package lua

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// integerNumeral returns a numeral for n. Only a hexadecimal one can be negative.
func integerNumeral(n int64) string {
	if n < 0 {
		return "0x" + strconv.FormatUint(uint64(n), 16)
	}
	return strconv.FormatInt(n, 10)
}

// numeral returns the shortest text that has exactly the value n.
func numeral(n float64) string {
	switch size := math.Abs(n); {
	case math.IsNaN(n):
		return "(0/0)"
	case math.IsInf(n, 1):
		return "1e999"
	case math.IsInf(n, -1):
		return "-1e999"
	case size >= 1 && size < 1e16:
		return strconv.FormatFloat(n, 'f', -1, 64)
	}
	return strconv.FormatFloat(n, 'g', -1, 64)
}

// Quote returns a one-line string literal whose value is s. Printable UTF-8
// stays as it is.
func Quote(s string) string {
	out := []byte{'"'}
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		switch letter := strings.IndexByte(escapedBytes, s[0]); {
		case letter >= 0:
			out = append(out, '\\', escapeLetters[letter])
		case r == '"' || r == '\\':
			out = append(out, '\\', s[0])
		case r != utf8.RuneError && unicode.IsPrint(r):
			out = append(out, s[:size]...)
		default:
			size = 1
			out = fmt.Appendf(out, `\%03d`, s[0])
		}
		s = s[size:]
	}
	return string(append(out, '"'))
}
