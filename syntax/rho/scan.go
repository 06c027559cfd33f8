package rho

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"denote/syntax/source"
)

type tokenKind uint8

const (
	endOfFile tokenKind = iota
	name
	symbol // a keyword or punctuation
	operator
	literal
)

type token struct {
	kind       tokenKind
	text       string
	op         Op   // of an operator
	typ        Type // of a literal
	start, end source.Pos
	opensLine  bool
}

// A scanner cuts a file into tokens. After a fault it gives only endOfFile,
// which ends every loop of the parser.
type scanner struct {
	file *source.File
	pos  int
	err  *source.Error // the first fault
}

func (s *scanner) failAt(at source.Pos, format string, args ...any) {
	if s.err == nil {
		s.err = s.file.Errorf(at, format, args...)
	}
	s.pos = len(s.file.Text)
}

func (s *scanner) rest() string { return s.file.Text[s.pos:] }

func (s *scanner) here() source.Pos { return source.Pos(s.pos) }

func (s *scanner) scan() token {
	opensLine := s.skipSpace()
	start := s.here()
	var t token
	switch r, _ := utf8.DecodeRuneInString(s.rest()); {
	case s.rest() == "":
	case r == '_' || unicode.IsLetter(r):
		t = s.word()
	case isDigit(r):
		t = s.number()
	case r == '"':
		t = s.quoted()
	default:
		t = s.punctuation()
	}
	if s.err != nil {
		t = token{}
	}
	t.start, t.end, t.opensLine = start, s.here(), opensLine
	return t
}

// skipSpace passes blanks and comments, and reports whether a line ended.
func (s *scanner) skipSpace() (lineEnded bool) {
	for rest := s.rest(); rest != ""; rest = s.rest() {
		switch c := rest[0]; {
		case c == '\n' || c == '\r':
			lineEnded = true
			s.pos++
		case c == ' ' || c == '\t' || c == '\f' || rest == "\x1a":
			s.pos++
		case strings.HasPrefix(rest, "//"), s.pos == 0 && strings.HasPrefix(rest, "#!"):
			if end := strings.IndexAny(rest, "\r\n"); end >= 0 {
				rest = rest[:end]
			}
			s.pos += len(rest)
		default:
			return lineEnded
		}
	}
	return lineEnded
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isWordPart(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

// take passes the characters that satisfy ok, and returns them.
func (s *scanner) take(ok func(rune) bool) string {
	rest := s.rest()
	n := len(rest) - len(strings.TrimLeftFunc(rest, ok))
	s.pos += n
	return rest[:n]
}

func (s *scanner) word() token {
	switch text := s.take(isWordPart); {
	case text == "true" || text == "false":
		return token{kind: literal, typ: BoolType, text: text}
	case text == "unit":
		return token{kind: literal, typ: UnitType, text: text}
	case isKeyword(text):
		return token{kind: symbol, text: text}
	default:
		return token{kind: name, text: text}
	}
}

func (s *scanner) number() token {
	start := s.here()
	digits := func(set string) bool {
		return strings.Trim(s.take(func(r rune) bool { return r == '_' || strings.ContainsRune(set, r) }), "_") != ""
	}
	skip := func(set string) bool {
		found := s.rest() != "" && strings.IndexByte(set, s.rest()[0]) >= 0
		if found {
			s.pos++
		}
		return found
	}
	const decimal = "0123456789"
	typ, ok := IntType, digits(decimal)
	switch zero := s.file.Text[start:s.pos] == "0"; {
	case zero && skip("x"):
		ok = digits(decimal + "abcdefABCDEF")
	case zero && skip("b"):
		ok = digits("01")
	default:
		if skip(".") {
			typ, ok = RealType, digits(decimal)
		}
		if ok && skip("eE") {
			skip("+-")
			typ, ok = RealType, digits(decimal)
		}
	}
	if s.take(isWordPart) != "" || !ok {
		s.failAt(start, "malformed number; numbers look like 42, 0xff, 0b101, 2.0 and 1.5e-3")
		return token{}
	}
	text := strings.ReplaceAll(s.file.Text[start:s.pos], "_", "")
	if typ == RealType {
		if _, err := strconv.ParseFloat(text, 64); err != nil {
			s.failAt(start, "this number is too large for a Real")
		}
	}
	return token{kind: literal, typ: typ, text: text}
}

func (s *scanner) quoted() token {
	start := s.here()
	s.pos++
	var text strings.Builder
	for {
		switch r, size := utf8.DecodeRuneInString(s.rest()); {
		case size == 0 || r == '\n' || r == '\r':
			if curly := strings.IndexAny(text.String(), "“”"); curly >= 0 {
				s.failAt(start, "this string is not closed on its line: it holds %s", source.Stray(text.String()[curly:]))
			}
			s.failAt(start, "this string is not closed on its line")
			return token{}
		case r == '"':
			s.pos++
			return token{kind: literal, typ: StringType, text: text.String()}
		case r == '\\':
			text.WriteRune(s.escape())
		case r == utf8.RuneError && size == 1:
			s.stray()
		default:
			text.WriteRune(r)
			s.pos += size
		}
	}
}

// The letters that may follow a backslash, and what each stands for.
const escapeLetters, escaped = `ntr0"'\`, "\n\t\r\x00\"'\\"

func (s *scanner) escape() rune {
	start := s.here()
	s.pos++
	if rest := s.rest(); rest != "" {
		if i := strings.IndexByte(escapeLetters, rest[0]); i >= 0 {
			s.pos++
			return rune(escaped[i])
		}
		if braced, ok := strings.CutPrefix(rest, "u{"); ok {
			hex, _, closed := strings.Cut(braced, "}")
			if code, err := strconv.ParseUint(hex, 16, 21); closed && err == nil && utf8.ValidRune(rune(code)) {
				s.pos += len("u{}") + len(hex)
				return rune(code)
			}
		}
	}
	s.failAt(start, `unknown escape; a string may hold \n \t \r \0 \" \\ and \u{hex}`)
	return 0
}

func (s *scanner) punctuation() token {
	rest := s.rest()
	if strings.HasPrefix(rest, "/*") {
		s.failAt(s.here(), "comments start with // and run to the end of the line")
		return token{}
	}
	for size := min(2, len(rest)); size > 0; size-- {
		text := rest[:size]
		switch text {
		case "=>", "->", "=", "(", ")", "[", "]", ",", ";":
			s.pos += size
			return token{kind: symbol, text: text}
		}
		for op := range operators {
			if operators[op].text == text {
				s.pos += size
				return token{kind: operator, op: Op(op), text: text}
			}
		}
	}
	s.stray()
	return token{}
}

// stray reports the next character, which has no place in a program.
func (s *scanner) stray() {
	r, size := utf8.DecodeRuneInString(s.rest())
	switch pasted := source.Stray(s.rest()); {
	case pasted != "":
		s.failAt(s.here(), "%s", pasted)
	case r == utf8.RuneError && size == 1:
		s.failAt(s.here(), "byte 0x%02X is not UTF-8; save the file as UTF-8", s.rest()[0])
	case r == '\'':
		s.failAt(s.here(), `unexpected character '; strings go in double quotes, "like this"`)
	default:
		s.failAt(s.here(), "unexpected character %q%s", r, foreignCharacter(r))
	}
}

// foreignCharacter says how Rho writes what other languages write with r.
func foreignCharacter(r rune) string {
	switch r {
	case '{', '}':
		return "; a block is written do ... end"
	case '#':
		return "; comments start with //"
	case ':':
		return "; names have no declared types, assignment is x = e, a block is do ... end, and a part of a list is slice(xs, from, until)"
	case '.':
		return "; there are no fields or methods, and a Real has digits on both sides, as in 0.5"
	case '?':
		return "; write if c then a else b"
	}
	return ""
}
