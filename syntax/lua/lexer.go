package lua

import (
	"fmt"
	"iter"
	"strings"

	"denote/syntax/source"
)

// A lexer holds the current token of a file. It panics with a *SyntaxError.
type lexer struct {
	dialect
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

// peek returns the kind of the token after the current one. As in C Lua, it
// moves line on to that token.
func (l *lexer) peek() kind {
	if !l.peeked {
		l.scan(&l.ahead)
		l.peeked = true
	}
	return l.ahead.kind
}

// spelling returns the current token as it is written.
func (l *lexer) spelling() string { return l.src[l.tok.Start:l.tok.End] }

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
		switch byteClasses[c] {
		case blank:
			i++
			continue
		case lineEnd:
			i = l.newline(i)
			continue
		case digit:
			l.pos = l.numeral(t, i)
		case letter:
			end := i + 1
			for end < len(src) && isWordByte(src[end]) {
				end++
			}
			if t.kind, l.pos = wordKind(src[i:end]), end; t.kind == tGoto && !l.revised {
				t.kind = tName
			}
		case single:
			t.kind, l.pos = kind(c), i+1
		default:
			if c == '-' && l.at(i+1) == '-' {
				i = l.comment(i)
				continue
			}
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
			break
		}
		fallthrough
	case '/', '&', '|':
		if n := strings.IndexByte("/<>&|~", c); l.integers && n >= 3 {
			t.kind = tIDiv + kind(n)
			return i + 1
		} else if l.integers && n >= 0 && after == c {
			pair = tIDiv + kind(n)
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
	src, i, firstLine := l.src, start+level+2, l.line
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
		case c == '[' && level == 0 && l.at(i+1) == '[' && !l.revised:
			panic(l.errorNear(source.Pos(i), "nesting of [[...]] is deprecated", "["))
		}
		i++
	}
	if l.revised {
		unfinished += fmt.Sprintf(" (starting at line %d)", firstLine)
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

// Tokens returns the tokens of c's File within a span that starts at one, or before the first.
func (c *Chunk) Tokens(within source.Span) iter.Seq[source.Span] {
	return func(yield func(source.Span) bool) {
		l := &lexer{dialect: dialects[c.Version], file: c.File, src: c.File.Text[:within.End], pos: int(within.Start)}
		next := func() (err error) { // which fails only if the tree was not parsed from Lua
			defer catch(&err)
			l.next()
			return nil
		}
		for next() == nil && l.tok.kind != tEOF && yield(l.tok.Span) {
			continue
		}
	}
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
