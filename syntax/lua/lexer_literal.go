package lua

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"denote/syntax/source"
)

// numeral takes all that looks like part of a number, and then judges it.
func (l *lexer) numeral(t *token, start int) int {
	i, whole := start, uint64(0)
	for ; isDigit(l.at(i)); i++ {
		whole = whole*10 + uint64(l.src[i]-'0')
	}
	if c := l.at(i); c != '.' && !isWordByte(c) && i-start <= 15 {
		if t.kind, t.number = tInteger, whole; !l.integers {
			t.kind, t.number = tNumber, math.Float64bits(float64(whole))
		}
		return i
	}
	hex := l.src[start] == '0' && l.at(start+1)|0x20 == 'x'
	end := l.numeralEnd(i, hex)
	text := l.src[start:end]
	if n, ok := integerOf(text, hex); ok && l.integers {
		t.kind, t.number = tInteger, n
		return end
	}
	goText := text
	if hex && !strings.ContainsAny(text, "pP") {
		goText += "p0"
	}
	n, err := strconv.ParseFloat(goText, 64)
	if errors.Is(err, strconv.ErrSyntax) || strings.Contains(text, "_") {
		panic(l.errorNear(source.Pos(start), "malformed number", text))
	}
	t.kind, t.number = tNumber, math.Float64bits(n)
	return end
}

// numeralEnd returns the end of a numeral whose first decimal digits end at i.
func (l *lexer) numeralEnd(i int, hex bool) int {
	signed := func(exponent byte) bool { return l.at(i)|0x20 == exponent && (l.at(i+1) == '+' || l.at(i+1) == '-') }
	if !l.revised {
		for isDigit(l.at(i)) || l.at(i) == '.' {
			i++
		}
		if signed('e') {
			i += 2
		}
		for isWordByte(l.at(i)) {
			i++
		}
		return i
	}
	exponent := byte('e')
	if hex {
		i, exponent = i+1, 'p'
	}
	for c := l.at(i); isHexDigit(c) || c == '.' || c|0x20 == exponent; c = l.at(i) {
		if signed(exponent) {
			i++
		}
		i++
	}
	if isWordByte(l.at(i)) { // one letter that touches it spoils it
		i++
	}
	return i
}

// integerOf returns the bits of the integer that a numeral is. A hexadecimal
// one wraps round, and a decimal one that is too large is no integer.
func integerOf(text string, hex bool) (n uint64, ok bool) {
	if !hex {
		n, err := strconv.ParseUint(text, 10, 63)
		return n, err == nil
	}
	for _, c := range []byte(text[2:]) {
		if !isHexDigit(c) {
			return 0, false
		}
		n = n<<4 | uint64(hexValue(c))
	}
	return n, len(text) > 2
}

func hexValue(c byte) byte { return c&15 + c>>6*9 }

func (l *lexer) quoted(t *token, start int) int {
	t.kind = tString
	src, quote := l.src, l.src[start]
	var value []byte   // what precedes plain
	plain := start + 1 // the start of the bytes that stand for themselves
	soFar := func(i int) string { return src[start:start+1] + string(value) + src[plain:min(i, len(src))] }
	for i := plain; i < len(src); {
		switch c := src[i]; {
		case c == quote:
			if t.text = src[plain:i]; value != nil {
				t.text = string(append(value, t.text...))
			}
			return i + 1
		case isLineEnd(c):
			panic(l.blameCurlyQuote(l.errorNear(source.Pos(start), "unfinished string", soFar(i)), start, i))
		case c == '\\' && i+1 < len(src):
			longer, end, fault := l.escape(append(value, src[plain:i]...), i+1)
			if fault != "" {
				panic(l.errorNear(source.Pos(i), fault, soFar(end+1)))
			}
			value, i, plain = longer, end, end
		default:
			i++
		}
	}
	panic(l.blameCurlyQuote(l.errorAtEnd(source.Pos(start), "unfinished string"), start, len(src)))
}

// The control characters that have an escape of one letter, and those letters.
const (
	escapedBytes  = "\a\b\f\n\r\t\v"
	escapeLetters = "abfnrtv"
)

// escape appends to value what the text at i, after a backslash, stands for.
// If there is a fault, end is the last byte that its message quotes.
func (l *lexer) escape(value []byte, i int) (_ []byte, end int, fault string) {
	c := l.src[i]
	switch n := strings.IndexByte(escapeLetters, c); {
	case n >= 0:
		return append(value, escapedBytes[n]), i + 1, ""
	case isLineEnd(c):
		return append(value, '\n'), l.newline(i), ""
	case isDigit(c):
		return l.decimalEscape(value, i)
	case c == '\\' || c == '"' || c == '\'' || !l.revised:
		return append(value, c), i + 1, ""
	case c == 'x':
		for end = i + 1; end <= i+2; end++ {
			if !isHexDigit(l.at(end)) {
				return nil, end, noHexDigit
			}
		}
		return append(value, hexValue(l.src[i+1])<<4|hexValue(l.src[i+2])), end, ""
	case c == 'u':
		return l.unicodeEscape(value, i+1)
	case c == 'z':
		return value, l.skipSpace(i + 1), ""
	}
	return nil, i, "invalid escape sequence"
}

const noHexDigit = "hexadecimal digit expected"

func (l *lexer) decimalEscape(value []byte, i int) (_ []byte, end int, fault string) {
	code := 0
	for end = i; end < i+3 && isDigit(l.at(end)); end++ {
		code = code*10 + int(l.src[end]-'0')
	}
	switch {
	case code <= 255:
		return append(value, byte(code)), end, ""
	case l.revised:
		return nil, end, "decimal escape too large"
	}
	return nil, i - 2, "escape sequence too large"
}

// unicodeEscape reads the {XXX} at i.
func (l *lexer) unicodeEscape(value []byte, i int) (_ []byte, end int, fault string) {
	if l.at(i) != '{' {
		return nil, i, "missing '{'"
	}
	code := uint64(0)
	for end = i + 1; isHexDigit(l.at(end)); end++ {
		if code = code<<4 | uint64(hexValue(l.src[end])); code > math.MaxInt32 {
			return nil, end, "UTF-8 value too large"
		}
	}
	switch {
	case end == i+1:
		return nil, end, noHexDigit
	case l.at(end) != '}':
		return nil, end, "missing '}'"
	case code < 0x80:
		return append(value, byte(code)), end + 1, ""
	}
	// UTF-8 as first defined: up to five continuation bytes, and surrogates too.
	more := 1
	for code>>(5*more+6) != 0 {
		more++
	}
	value = append(value, ^byte(0x7f>>more)|byte(code>>(6*more)))
	for more--; more >= 0; more-- {
		value = append(value, 0x80|byte(code>>(6*more))&0x3f)
	}
	return value, end + 1, ""
}

func (l *lexer) skipSpace(i int) int {
	for {
		switch c := l.at(i); {
		case isLineEnd(c):
			i = l.newline(i)
		case isBlank(c):
			i++
		default:
			return i
		}
	}
}
