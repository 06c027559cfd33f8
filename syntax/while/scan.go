package while

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"denote/syntax/source"
)

// A token's kind is its usual spelling, or one of these.
const (
	name    = "a name"
	numeral = "a numeral"
	illegal = "an illegal character" // reported only if the parser gets to it
	eof     = "the end of the file"
)

type token struct {
	kind string
	source.Span
	line   int32
	column int32 // from 0, with a tab stop every 8
	indent int32 // the column at which the token's line starts
	first  bool  // on its line
}

// symbol returns the kind of the operator or bracket that is spelled text.
func symbol(text string) string {
	switch text {
	case ":=", "=", "==", "+", "-", "*", "/", "%", "<=", "<", ">=", ">", "!=", "=>",
		"(", ")", "{", "}", "[", "]", ";", ":", ",", ".":
		return text
	case "≔", "←", "::=":
		return ":="
	case "−": // as a textbook's PDF has it
		return "-"
	case "⋆", "∗", "×", "·":
		return "*"
	case "≤", "⩽":
		return "<="
	case "≥", "⩾":
		return ">="
	case "≠", "<>", "/=":
		return "!="
	case "!", "¬", "~":
		return "not"
	case "&&", "&", "∧", `/\`:
		return "and"
	case "||", "∨", `\/`, "□", "⊓":
		return "or"
	case "∥", "‖":
		return "∥"
	case "==>", "->", "⇒", "→", "⟹":
		return "=>"
	case "<=>", "<==>", "<->", "⇔", "↔", "⟺":
		return string(Iff)
	case "∀":
		return string(Forall)
	case "∃":
		return string(Exists)
	}
	return ""
}

func isKeyword(word string) bool {
	switch word {
	case "skip", "if", "then", "else", "fi", "while", "do", "od", "begin", "end", "handle", "raise",
		"true", "false", "not", "and", "or", "let", "in":
		return true
	}
	return false
}

func startsName(r rune) bool { return r == '_' || unicode.IsLetter(r) }

func continuesName(r rune) bool {
	return startsName(r) || r == '\'' || r == '′' || unicode.IsNumber(r) || unicode.IsMark(r)
}

// IsName reports whether text can name a variable or an exception.
func IsName(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return startsName(r) && wordLength(text) == len(text) && !isKeyword(text)
}

func wordLength(text string) int {
	if n := strings.IndexFunc(text, func(r rune) bool { return !continuesName(r) }); n >= 0 {
		return n
	}
	return len(text)
}

type scanner struct {
	text                 string
	pos                  int
	line, column, indent int32
	blank                bool // nothing but space so far on this line
}

// scan returns the tokens of text, the last being eof.
func scan(text string) []token {
	s := scanner{text: text, blank: true}
	var tokens []token
	previous := token{line: -1}
	for {
		s.skipSpace()
		t := token{line: s.line, column: s.column, indent: s.indent, first: s.line != previous.line}
		if t.first {
			t.column = t.indent
		}
		kind, length := next(text[s.pos:])
		t.kind, t.Start, t.End = kind, source.Pos(s.pos), source.Pos(s.pos+length)
		if kind == eof {
			t.Start, t.End = previous.End, previous.End
			return append(tokens, t)
		}
		s.advance(length)
		tokens, previous = append(tokens, t), t
	}
}

func (s *scanner) advance(length int) {
	for _, r := range s.text[s.pos : s.pos+length] {
		switch r {
		case '\n', '\r':
			s.line, s.column, s.blank = s.line+1, 0, true
		case '\t':
			s.column += 8 - s.column%8
		case ' ':
			s.column++
		default:
			s.column, s.blank = s.column+1, false
		}
		if s.blank {
			s.indent = s.column
		}
	}
	s.pos += length
}

// skipSpace skips white space and comments, but not a comment that never ends.
func (s *scanner) skipSpace() {
	for {
		rest := s.text[s.pos:]
		s.advance(len(rest) - len(strings.TrimLeft(rest, " \t\r\n\f\v")))
		rest = s.text[s.pos:]
		switch {
		case strings.HasPrefix(rest, "//"), strings.HasPrefix(rest, "#"):
			length := strings.IndexAny(rest, "\r\n")
			if length < 0 {
				length = len(rest)
			}
			s.advance(length)
		case strings.HasPrefix(rest, "/*") && strings.Contains(rest[2:], "*/"):
			s.advance(strings.Index(rest[2:], "*/") + 4)
		default:
			return
		}
	}
}

// next returns the kind and length of the token that text starts with.
func next(text string) (kind string, length int) {
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case text == "":
		return eof, 0
	case strings.HasPrefix(text, "/*"):
		return illegal, len(text)
	case '0' <= r && r <= '9':
		return numeral, wordLength(text)
	case startsName(r):
		word := text[:wordLength(text)]
		if isKeyword(word) {
			return word, len(word)
		}
		return name, len(word)
	}
	for length := min(4, len(text)); length > 0; length-- {
		if kind := symbol(text[:length]); kind != "" {
			return kind, length
		}
	}
	return illegal, size
}

// describeIllegal says what is wrong with an illegal token.
func describeIllegal(text string) string {
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case strings.HasPrefix(text, "/*"):
		return "this comment is never closed with '*/'"
	case source.Stray(text) != "":
		return source.Stray(text)
	case r == utf8.RuneError && size == 1:
		return fmt.Sprintf("byte 0x%02X is not UTF-8; save the file as UTF-8", text[0])
	case r == '"' || r == '\'':
		return "While has no strings: its values are integers"
	case r == '\x1b':
		return "a terminal's colour code (U+001B); save the program as plain text"
	case r == '^':
		return "While has no '^': multiply in a loop"
	}
	return fmt.Sprintf("unexpected character %q (%U)", r, r)
}

// promoteKeywords turns into keywords the words that only some courses reserve
// (WHILE, True, done, endif), unless the file uses them as names.
func promoteKeywords(text string, tokens []token) {
	word := func(t token) string { return text[t.Start:t.End] }
	taken := map[string]bool{}
	previous := ""
	for i, t := range tokens {
		if t.kind == name && (previous == "raise" || previous == "handle" || isAssignment(tokens[i+1].kind)) {
			taken[word(t)] = true
		}
		previous = strings.ToLower(word(t))
	}
	previous = ""
	for i, t := range tokens {
		if t.kind == name && !taken[word(t)] {
			switch lower := strings.ToLower(word(t)); {
			case isKeyword(lower) && lower != "in":
				tokens[i].kind = lower
			case (lower == "done" || lower == "endwhile") && endsStatement(previous):
				tokens[i].kind = "od"
			case lower == "endif" && endsStatement(previous):
				tokens[i].kind = "fi"
			}
		}
		previous = tokens[i].kind
	}
}

func isAssignment(kind string) bool { return kind == ":=" || kind == "=" }

func endsStatement(kind string) bool {
	switch kind {
	case name, numeral, ")", "}", ";", "skip", "od", "fi", "end":
		return true
	}
	return false
}
