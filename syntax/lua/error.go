package lua

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"denote/syntax/source"
)

// A SyntaxError is a fault in a program's text or scoping. It wraps a
// *source.Error, which tells a person the same with a column and, where the
// cause is a pasted character, that character's name.
type SyntaxError struct {
	// Line and Message are those of the version's C interpreter, whose load
	// gives "chunk:Line: Message".
	Line    int
	Message string
	// Incomplete means that the text ended too soon, so more might mend it.
	Incomplete bool

	cause *source.Error
}

// Error returns "file:line:column: message".
func (e *SyntaxError) Error() string { return e.cause.Error() }

// Unwrap returns the *source.Error.
func (e *SyntaxError) Unwrap() error { return e.cause }

// catch ends a parse or resolution that gave up by panicking with a *SyntaxError.
func catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case *SyntaxError:
		*err = r
	default:
		panic(r)
	}
}

// errorAt returns an error that quotes no token.
func errorAt(file *source.File, pos source.Pos, line int32, message string) *SyntaxError {
	return &SyntaxError{Line: int(line), Message: message, cause: file.Errorf(pos, "%s", message)}
}

// errorNear returns an error that quotes the text of the token at pos.
func (l *lexer) errorNear(pos source.Pos, message, text string) *SyntaxError {
	exact, _, _ := strings.Cut(text, "\x00") // C Lua holds it in a C string
	return &SyntaxError{
		Line:    int(l.line),
		Message: message + " near '" + exact + "'",
		cause:   l.file.Errorf(pos, "%s near '%s'", message, abridge(text)),
	}
}

// errorAtEnd returns an error about the end of the text that points at pos.
func (l *lexer) errorAtEnd(pos source.Pos, message string) *SyntaxError {
	err := errorAt(l.file, pos, l.line, message+" near "+l.quote(tEOF))
	err.Incomplete = true
	return err
}

// quote returns a kind of token as a message has it.
func (d *dialect) quote(k kind) string {
	if d.revised && k >= tInteger {
		return k.String()
	}
	return "'" + k.String() + "'"
}

// errorAtToken returns an error about the current token.
func (l *lexer) errorAtToken(message string) *SyntaxError {
	t := &l.tok
	text := l.src[t.Start:t.End]
	switch {
	case t.kind == tEOF:
		return l.errorAtEnd(t.Start, message)
	case t.kind == tString:
		width := 1 // of each delimiter
		if text[0] == '[' {
			width = strings.IndexByte(text[1:], '[') + 2
		}
		text = text[:width] + t.text + text[len(text)-width:]
	case l.revised && (t.kind < ' ' || t.kind >= 0x7f && t.kind < tAnd):
		text = fmt.Sprintf(`<\%d>`, t.kind)
	case t.kind < ' ' || t.kind == 0x7f:
		text = fmt.Sprintf("char(%d)", t.kind)
	}
	err := l.errorNear(t.Start, message, text)
	if t.kind == 0 {
		err.Message = message
	} else if t.kind >= utf8.RuneSelf && t.kind < tAnd {
		err.cause.Message = foreignCharacter(l.src[t.Start:])
	}
	return err
}

// foreignCharacter describes the character beyond ASCII that starts text.
func foreignCharacter(text string) string {
	if stray := source.Stray(text); stray != "" {
		return "unexpected symbol: " + stray
	}
	const rule = "outside strings and comments, Lua is written in ASCII"
	r, size := utf8.DecodeRuneInString(text)
	if size == 1 {
		return fmt.Sprintf("unexpected byte 0x%02X; %s", text[0], rule)
	}
	return fmt.Sprintf("unexpected symbol %q (U+%04X); %s", r, r, rule)
}

// blameCurlyQuote points err at a curly quote in the unfinished string
// src[start:end], if it has one, since that was probably meant to close it.
func (l *lexer) blameCurlyQuote(err *SyntaxError, start, end int) *SyntaxError {
	for i := range l.src[start:end] {
		if stray := source.Stray(l.src[start+i:]); strings.HasSuffix(stray, l.src[start:start+1]+" instead") {
			err.cause = l.file.Errorf(source.Pos(start+i), "unfinished string: this is %s", stray)
		}
	}
	return err
}

// abridge cuts text at its first control character, or after 40 characters.
func abridge(text string) string {
	count := 0
	for i, r := range text {
		if count++; count > 40 || unicode.IsControl(r) && r != '\t' {
			return text[:i] + "..."
		}
	}
	return text
}
