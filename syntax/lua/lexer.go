package lua

import (
	"errors"
	"strconv"
	"strings"

	"denote/syntax/source"
)

// A lexer holds the current token of a file. It panics with a *SyntaxError.
type lexer struct {
	file *source.File
	src  string
	pos  int   // of the first byte not yet scanned
	line int32 // of pos

	tok      token
	ahead    token // the token after tok, if peeked
	peeked   bool
	lastEnd  source.Pos // of the token before tok
	lastLine int32      // what line was when tok was asked for
}

// next moves to the next token.
func (l *lexer) next() {
	l.lastEnd, l.lastLine = l.tok.End, l.line
	if l.peeked {
		l.tok, l.peeked = l.ahead, false
		return
	}
	l.scan(&l.tok)
}

// peek returns the kind of the token after the current one. As in lua5.1, it
// moves line on to that token.
func (l *lexer) peek() kind {
	if !l.peeked {
		l.scan(&l.ahead)
		l.peeked = true
	}
	return l.ahead.kind
}

// at returns the byte at i, or 0 past the end.
func (l *lexer) at(i int) byte {
	if i < len(l.src) {
		return l.src[i]
	}
	return 0
}

// newline counts the line end at i and returns where the next line starts.
func (l *lexer) newline(i int) int {
	l.line++
	if c := l.at(i + 1); isLineEnd(c) && c != l.src[i] {
		return i + 2
	}
	return i + 1
}

func (l *lexer) scan(t *token) {
	src, i := l.src, l.pos
	for i < len(src) {
		c := src[i]
		switch {
		case c == ' ' || c == '\t' || c == '\v' || c == '\f':
			i++
			continue
		case isLineEnd(c):
			i = l.newline(i)
			continue
		case c == '-' && l.at(i+1) == '-':
			i = l.comment(i)
			continue
		case isDigit(c):
			l.pos = l.numeral(t, i)
		case isWordByte(c):
			end := i + 1
			for end < len(src) && isWordByte(src[end]) {
				end++
			}
			t.text = src[i:end]
			t.kind, l.pos = wordKind(t.text), end
		default:
			l.pos = l.symbol(t, i)
		}
		t.Start, t.End = source.Pos(i), source.Pos(l.pos)
		return
	}
	l.pos = i
	t.kind, t.Start, t.End = tEOF, source.Pos(i), source.Pos(i)
}

// The scanners below take the start of their token and return its end.

func (l *lexer) symbol(t *token, i int) int {
	c, after := l.src[i], l.at(i+1)
	pair := kind(0)
	switch c {
	case '"', '\'':
		return l.quoted(t, i)
	case '[':
		if level, opens := l.longBracket(i); opens {
			t.kind = tString
			return l.longString(t, i, level, "unfinished long string")
		} else if level > 0 {
			panic(l.errorNear(source.Pos(i), "invalid long string delimiter", l.src[i:i+1+level]))
		}
	case '.':
		switch {
		case isDigit(after):
			return l.numeral(t, i)
		case after == '.' && l.at(i+2) == '.':
			t.kind = tDots
			return i + 3
		case after == '.':
			pair = tConcat
		}
	case ':':
		if after == ':' {
			pair = tLabel
		}
	case '=', '<', '>', '~':
		if after == '=' {
			pair = [...]kind{tEq, tLe, tGe, tNe}[strings.IndexByte("=<>~", c)]
		}
	}
	if pair != 0 {
		t.kind = pair
		return i + 2
	}
	t.kind = kind(c)
	return i + 1
}

func (l *lexer) comment(i int) int {
	i += len("--")
	if level, opens := l.longBracket(i); opens {
		return l.longString(new(token), i, level, "unfinished long comment")
	}
	for src := l.src; i < len(src) && !isLineEnd(src[i]); {
		i++
	}
	return i
}

// numeral takes all that looks like part of a number, and then judges it.
func (l *lexer) numeral(t *token, start int) int {
	t.kind = tNumber
	i, whole := start, 0
	for ; isDigit(l.at(i)); i++ {
		whole = whole*10 + int(l.src[i]-'0')
	}
	if c := l.at(i); c != '.' && !isWordByte(c) && i-start <= 9 {
		t.number = float64(whole)
		return i
	}
	for isDigit(l.at(i)) || l.at(i) == '.' {
		i++
	}
	if l.at(i)|0x20 == 'e' && (l.at(i+1) == '+' || l.at(i+1) == '-') {
		i += 2
	}
	for isWordByte(l.at(i)) {
		i++
	}
	text := l.src[start:i]
	goText := text
	if len(text) > 1 && text[1]|0x20 == 'x' && !strings.ContainsAny(text, "pP") {
		goText += "p0"
	}
	n, err := strconv.ParseFloat(goText, 64)
	if errors.Is(err, strconv.ErrSyntax) || strings.Contains(text, "_") {
		panic(l.errorNear(source.Pos(start), "malformed number", text))
	}
	t.number = n
	return i
}

func (l *lexer) quoted(t *token, start int) int {
	t.kind = tString
	src, quote := l.src, l.src[start]
	var value []byte   // what precedes plain, once there has been an escape
	plain := start + 1 // the start of the bytes that stand for themselves
	soFar := func(i int) string { return src[start:start+1] + string(value) + src[plain:i] }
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
			code, end := l.escape(i + 1)
			if code > 255 {
				panic(l.errorNear(source.Pos(i), "escape sequence too large", soFar(i)))
			}
			value = append(append(value, src[plain:i]...), byte(code))
			i, plain = end, end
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

// escape decodes what follows a backslash.
func (l *lexer) escape(i int) (code, end int) {
	c := l.src[i]
	if isLineEnd(c) {
		return '\n', l.newline(i)
	}
	if isDigit(c) {
		for end = i; end < i+3 && isDigit(l.at(end)); end++ {
			code = code*10 + int(l.src[end]-'0')
		}
		return code, end
	}
	if n := strings.IndexByte(escapeLetters, c); n >= 0 {
		c = escapedBytes[n]
	}
	return int(c), i + 1
}

// longBracket counts the equals signs after a [ at i, and reports whether a
// second [ follows them.
func (l *lexer) longBracket(i int) (level int, opens bool) {
	if l.at(i) != '[' {
		return 0, false
	}
	for l.at(i+1+level) == '=' {
		level++
	}
	return level, l.at(i+1+level) == '['
}

func (l *lexer) longString(t *token, start, level int, unfinished string) int {
	src, i := l.src, start+level+2
	if isLineEnd(l.at(i)) {
		i = l.newline(i)
	}
	closer := "]]"
	if level > 0 {
		closer = "]" + src[start+1:start+1+level] + "]"
	}
	for first := i; i < len(src); {
		switch c := src[i]; {
		case isLineEnd(c):
			i = l.newline(i)
			continue
		case c == ']' && strings.HasPrefix(src[i:], closer):
			t.text = unifyLineEnds(src[first:i])
			return i + len(closer)
		case c == '[' && level == 0 && l.at(i+1) == '[':
			panic(l.errorNear(source.Pos(i), "nesting of [[...]] is deprecated", "["))
		}
		i++
	}
	panic(l.errorAtEnd(source.Pos(start), unfinished))
}

// unifyLineEnds makes each CR, CRLF and LFCR an LF.
func unifyLineEnds(text string) string {
	if strings.IndexByte(text, '\r') < 0 {
		return text
	}
	return strings.NewReplacer("\r\n", "\n", "\n\r", "\n", "\r", "\n").Replace(text)
}

// SkipShebang returns f with its first line blanked if that starts with #, as
// a script's "#!" line does. Positions keep their meaning. Whatever loads a
// file calls it before Parse; loadstring does not.
func SkipShebang(f *source.File) *source.File {
	if !strings.HasPrefix(f.Text, "#") {
		return f
	}
	end := strings.IndexAny(f.Text, "\r\n")
	if end < 0 {
		end = len(f.Text)
	}
	return source.New(f.Name, strings.Repeat(" ", end)+f.Text[end:])
}
