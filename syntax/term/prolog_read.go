package term

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"denote/syntax/source"
)

// A reader reads the part of Prolog that has no operators. It gives up by
// panicking with a *source.Error.
type reader struct {
	file      *source.File
	text      string
	at        int
	isPattern bool // variables are allowed
}

func readClauses(file *source.File) []*term {
	r := &reader{file: file, text: file.Text}
	var clauses []*term
	for r.skip(); r.at < len(r.text); r.skip() {
		clauses = append(clauses, r.term())
		if !r.accept('.') {
			r.unexpected("'.' to end the clause")
		}
	}
	return clauses
}

func readPattern(text string) *term {
	return (&reader{file: source.New("pattern", text), text: text, isPattern: true}).term()
}

func (r *reader) fail(at int, format string, args ...any) {
	panic(r.file.Errorf(source.Pos(at), format, args...))
}

func (r *reader) unexpected(wanted string) {
	if r.at == len(r.text) {
		r.fail(len(strings.TrimRight(r.text, " \t\r\n")), "expected %s, but the file ends", wanted)
	}
	if stray := source.Stray(r.text[r.at:]); stray != "" {
		r.fail(r.at, "expected %s, but found %s", wanted, stray)
	}
	found, _ := utf8.DecodeRuneInString(r.text[r.at:])
	r.fail(r.at, "expected %s, but found %q", wanted, found)
}

// skip passes white space and comments.
func (r *reader) skip() {
	for r.at < len(r.text) {
		rest := r.text[r.at:]
		switch {
		case strings.IndexByte(" \t\r\n\f\v", rest[0]) >= 0:
			r.at++
		case rest[0] == '%':
			r.run(func(c byte) bool { return c != '\n' && c != '\r' })
		case strings.HasPrefix(rest, "/*"):
			end := strings.Index(rest[2:], "*/")
			if end < 0 {
				r.fail(r.at, "this comment has no closing */")
			}
			r.at += end + len("/**/")
		default:
			return
		}
	}
}

// run passes the bytes that pass a test, and returns them.
func (r *reader) run(test func(byte) bool) string {
	start := r.at
	for r.at < len(r.text) && test(r.text[r.at]) {
		r.at++
	}
	return r.text[start:r.at]
}

func (r *reader) peek(ahead int) byte {
	if r.at+ahead < len(r.text) {
		return r.text[r.at+ahead]
	}
	return 0
}

func (r *reader) accept(c byte) bool {
	if r.skip(); r.peek(0) != c {
		return false
	}
	r.at++
	return true
}

func (r *reader) term() *term {
	var open []*term // the lists and compounds that await their closing bracket
	for {
		t := r.start()
		if t.kind == compoundKind || t.kind == listKind && !r.accept(']') {
			open = append(open, t)
			continue
		}
		for {
			t.span.End = source.Pos(r.at)
			if len(open) == 0 {
				return t
			}
			parent := open[len(open)-1]
			parent.args = append(parent.args, t)
			if r.accept(',') {
				break
			}
			r.close(parent)
			t, open = parent, open[:len(open)-1]
		}
	}
}

func (r *reader) close(t *term) {
	closer, what := byte(']'), "the list"
	if t.kind == compoundKind {
		closer, what = ')', strconv.Quote(t.name+"(")
	} else if r.isPattern && r.accept('|') {
		t.args = append(t.args, &term{kind: tailKind, name: r.start().name})
	}
	if !r.accept(closer) {
		r.unexpected("',' or the '" + string(closer) + "' of " + what + " on line " + strconv.Itoa(r.file.Line(t.span.Start)))
	}
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
func isLower(c byte) bool { return 'a' <= c && c <= 'z' }
func isWord(c byte) bool  { return isLower(c) || isDigit(c) || 'A' <= c && c <= 'Z' || c == '_' }

// start reads an atomic term, or a list or a compound up to its opening bracket.
func (r *reader) start() *term {
	r.skip()
	t := &term{span: source.Span{Start: source.Pos(r.at)}}
	switch c := r.peek(0); {
	case r.accept('['):
		t.kind = listKind
	case isDigit(c), c == '-' && isWord(r.peek(1)):
		t.kind, t.name = numberKind, r.numeral()
	case c == '\'', c == '"':
		t.name, t.quoted = r.quoted(c), true
	case strings.HasPrefix(r.text[r.at:], "..."):
		t.name, r.at = "...", r.at+len("...")
	case isLower(c):
		t.name = r.run(isWord)
	case isWord(c):
		if t.kind, t.name = variableKind, r.run(isWord); !r.isPattern {
			r.fail(int(t.span.Start), "%s is a Prolog variable; put a name in quotes, as '%[1]s'", t.name)
		}
	default:
		r.unexpected("a term")
	}
	if end := r.at; t.kind == atomKind {
		if r.accept('(') {
			t.kind = compoundKind
		} else {
			r.at = end
		}
	}
	return t
}

// numeral reads as much as could be a number. The decoder judges it.
func (r *reader) numeral() string {
	start := r.at
	r.at++
	r.run(isWord)
	if r.peek(0) == '.' && isDigit(r.peek(1)) {
		r.at++
		r.run(isWord)
	}
	if last := r.text[r.at-1]; (last == 'e' || last == 'E') && (r.peek(0) == '+' || r.peek(0) == '-') {
		r.at++
		r.run(isDigit)
	}
	return r.text[start:r.at]
}

func (r *reader) quoted(quote byte) string {
	start := r.at
	var text []byte
	for r.at++; ; {
		text = append(text, r.run(func(c byte) bool { return c != quote && c != '\\' && c != '\n' && c != '\r' })...)
		switch c := r.peek(0); {
		case c == quote && r.peek(1) == quote:
			text, r.at = append(text, quote), r.at+2
		case c == quote:
			r.at++
			return string(text)
		case c == '\\' && r.at+1 < len(r.text):
			text = r.escape(text)
		default:
			r.fail(start, `this quote is not closed on its line; write a line break as \n`)
		}
	}
}

// escape appends what an escape stands for: a code below 256 is that byte, and
// any other is its character in UTF-8.
func (r *reader) escape(text []byte) []byte {
	const letters, meanings = "abfnrtves\\'\"`", "\a\b\f\n\r\t\v\x1b \\'\"`"
	start, c := r.at, r.peek(1)
	r.at += 2
	if i := strings.IndexByte(letters, c); i >= 0 {
		return append(text, meanings[i])
	}
	digits, base := "", 16
	switch {
	case c == '\r' || c == '\n': // the atom goes on in the next line
		if c == '\r' && r.peek(0) == '\n' {
			r.at++
		}
		return text
	case c == 'u' || c == 'U':
		r.at = min(r.at+map[byte]int{'u': 4, 'U': 8}[c], len(r.text))
		digits = r.text[start+2 : r.at]
	case c == 'x':
		digits = r.run(func(c byte) bool { return isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'f' })
	case isDigit(c):
		digits, base = string(c)+r.run(isDigit), 8
	}
	code, err := strconv.ParseUint(digits, base, 31)
	if err != nil || !utf8.ValidRune(rune(code)) {
		r.fail(start, `Prolog has no escape %s; write a backslash as \\`, strconv.QuoteToASCII(r.text[start+1:r.at]))
	}
	if c == 'u' || c == 'U' {
		return utf8.AppendRune(text, rune(code))
	}
	if r.peek(0) == '\\' {
		r.at++
	}
	if code > 0xff {
		return utf8.AppendRune(text, rune(code))
	}
	return append(text, byte(code))
}
