package tiny

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"denote/syntax/source"
)

type kind int

const (
	endOfFile kind = iota
	lineEnd
	numeral
	name
	operator
	keyword
	punctuation
	invalid // its text says why
)

type token struct {
	kind kind
	text string
	pos  source.Pos
}

func (t token) is(mark string) bool { return t.kind == punctuation && t.text == mark }

func (t token) String() string {
	const longest = 30
	switch t.kind {
	case endOfFile:
		return "the end of the file"
	case lineEnd:
		return "the end of the line"
	}
	if text := []rune(t.text); len(text) > longest {
		return "'" + string(text[:longest]) + "...'"
	}
	return "'" + t.text + "'"
}

type scanner struct {
	text   string
	offset int
}

func (s *scanner) scan() token {
	for {
		rest := strings.TrimLeft(s.text[s.offset:], " \t\f\v")
		s.offset = len(s.text) - len(rest)
		switch {
		case strings.HasPrefix(rest, "//"), strings.HasPrefix(rest, "#"):
			s.offset += span(rest, func(r rune) bool { return r != '\n' && r != '\r' })
		case strings.HasPrefix(rest, "/*"):
			comment, _, closed := strings.Cut(rest[2:], "*/")
			if !closed {
				return s.refuse("this comment is never closed with */")
			}
			t := s.take(lineEnd, len(comment)+4)
			if strings.ContainsAny(comment, "\r\n") {
				return t
			}
		default:
			return s.scanToken(rest)
		}
	}
}

func (s *scanner) scanToken(rest string) token {
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
		return s.take(endOfFile, 0)
	case r == '\n', r == '\r':
		return s.take(lineEnd, 1)
	case isDigit(r):
		n := span(rest, isDigit)
		if after, _ := utf8.DecodeRuneInString(rest[n:]); after == '.' || inName(after) {
			return s.refuse("a numeral is a whole number in decimal digits")
		}
		return s.take(numeral, n)
	case r == '_', unicode.IsLetter(r):
		t := s.take(name, span(rest, inName))
		if t.text == "while" {
			t.kind = keyword
		}
		return t
	case len(rest) > 1 && precedence(rest[:2]) != precOperand:
		return s.take(operator, 2)
	case precedence(rest[:1]) != precOperand:
		return s.take(operator, 1)
	case strings.HasPrefix(rest, ":="): // as the rule for assignment spells it
		t := s.take(punctuation, 2)
		t.text = "="
		return t
	case strings.ContainsRune("=(){},;", r):
		return s.take(punctuation, 1)
	case source.Stray(rest) != "":
		return s.refuse(source.Stray(rest))
	case r == utf8.RuneError && size == 1:
		return s.refuse(fmt.Sprintf("byte 0x%02X is not UTF-8; save the file as UTF-8", rest[0]))
	}
	return s.refuse(fmt.Sprintf("unexpected character %q", r))
}

func (s *scanner) take(k kind, n int) token {
	t := token{k, s.text[s.offset : s.offset+n], source.Pos(s.offset)}
	s.offset += n
	return t
}

func (s *scanner) refuse(why string) token { return token{invalid, why, source.Pos(s.offset)} }

// span returns the length of the longest prefix of text whose characters all pass the test.
func span(text string, test func(rune) bool) int {
	return len(text) - len(strings.TrimLeftFunc(text, test))
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func inName(r rune) bool {
	return r == '_' || r == '\'' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}
