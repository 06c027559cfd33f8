package source

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// An Error is a fault at a place in a file.
type Error struct {
	File    *File
	Pos     Pos
	Message string
}

// Errorf returns an Error at p.
func (f *File) Errorf(p Pos, format string, args ...any) *Error {
	return &Error{File: f, Pos: p, Message: fmt.Sprintf(format, args...)}
}

// Error returns "file:line:column: message".
func (e *Error) Error() string {
	at := e.File.Position(e.Pos)
	return fmt.Sprintf("%s:%d:%d: %s", e.File.Name, at.Line, at.Column, e.Message)
}

// Excerpt returns the faulty line and a caret under the fault, as two whole
// lines, or "" if that line is blank. A long line is cut around the caret.
func (e *Error) Excerpt() string {
	const reach = 60
	at := e.File.Position(e.Pos)
	text := e.File.LineText(at.Line)
	if strings.TrimSpace(text) == "" {
		return ""
	}
	var line, caret strings.Builder
	column := 0
	for _, r := range text {
		column++
		if column < at.Column-reach {
			continue
		}
		if column > at.Column+reach {
			line.WriteString("...")
			break
		}
		if column > 1 && column == at.Column-reach {
			line.WriteString("...")
			caret.WriteString("   ")
		}
		pad := ' '
		if r == '\t' {
			pad = r
		} else if unicode.IsControl(r) {
			r = utf8.RuneError
		}
		line.WriteRune(r)
		if column < at.Column {
			caret.WriteRune(pad)
		}
	}
	return line.String() + "\n" + caret.String() + "^\n"
}

// Stray describes the character at the start of text if it is one that word
// processors, web pages and terminals put into pasted code, and says what to do.
// It returns "" for any other.
func Stray(text string) string {
	r, size := utf8.DecodeRuneInString(text)
	code := fmt.Sprintf("U+%04X", r)
	if r == utf8.RuneError && size == 1 {
		r, code = windows1252[text[0]], fmt.Sprintf("byte 0x%02X in Windows-1252", text[0])
	}
	describe := func(name, fix string) string { return fmt.Sprintf("%s (%s); %s", name, code, fix) }
	switch r {
	case '‘', '’', '‚':
		return describe("a curly quote", "type ' instead")
	case '“', '”', '„':
		return describe("a curly quote", `type " instead`)
	case '\u00a0', '\u2007', '\u202f':
		return describe("a no-break space", "type a plain space instead")
	case '\u2002', '\u2003', '\u2009', '\u3000':
		return describe("a typographic space", "type a plain space instead")
	case '\u200b', '\u200c', '\u200d', '\u2060':
		return describe("a zero-width character", "delete it")
	case '\ufeff':
		return describe("a byte-order mark inside the file", "delete it")
	case '–', '—', '−':
		return describe("a typographic dash", "type - instead")
	case '\x1b':
		return describe("a terminal's colour code", "save the program as plain text")
	case '…':
		return describe("an ellipsis character", "type ... instead")
	}
	return ""
}

var windows1252 = map[byte]rune{
	0x85: '…', 0x91: '‘', 0x92: '’', 0x93: '“', 0x94: '”', 0x96: '–', 0x97: '—', 0xa0: '\u00a0',
}
