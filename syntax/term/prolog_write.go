package term

import (
	"fmt"
	"strings"
)

// formatClause writes t and a full stop, with each statement on a line.
func formatClause(t *term) string {
	type frame struct {
		*term
		written int  // of its arguments
		isBlock bool // it is a list of statements
	}
	var b strings.Builder
	blocks := 0
	newLine := func() {
		const deepest = 20
		b.WriteString("\n" + strings.Repeat("  ", min(blocks, deepest)))
	}
	for stack := []frame{{term: t}}; len(stack) > 0; {
		f := &stack[len(stack)-1]
		opener, closer := brackets(f.term)
		switch {
		case f.written == 0:
			b.WriteString(opener)
			if f.isBlock {
				blocks++
				newLine()
			}
		case f.written < len(f.args) && f.isBlock:
			b.WriteString(",")
			newLine()
		case f.written < len(f.args):
			b.WriteString(", ")
		}
		if f.written < len(f.args) {
			next := f.args[f.written]
			f.written++
			stack = append(stack, frame{term: next, isBlock: f.written == len(f.args) && endsInBlock(f.term) && len(next.args) > 0 && !next.inline})
			continue
		}
		if f.isBlock {
			blocks--
			newLine()
		}
		b.WriteString(closer)
		stack = stack[:len(stack)-1]
	}
	return b.String() + ".\n"
}

func endsInBlock(t *term) bool {
	return t.is("chunk", 1) || t.is("do", 1) || t.is("while", 2) || t.is("repeat", 2) || t.is("functiondef", 2)
}

// brackets returns what is written before and after the arguments of t.
func brackets(t *term) (opener, closer string) {
	switch {
	case t.kind == listKind:
		return "[", "]"
	case t.kind == compoundKind:
		return t.name + "(", ")"
	case t.quoted:
		return quote(t.name), ""
	}
	return t.name, ""
}

// quote writes one character for each byte of text, so that the atom is the
// same under any encoding that Prolog is set to.
func quote(text string) string {
	const meanings, letters = "\n\r\t\\'", `nrt\'`
	var b strings.Builder
	b.WriteByte('\'')
	for _, c := range []byte(text) {
		switch i := strings.IndexByte(meanings, c); {
		case i >= 0:
			b.WriteString(`\` + letters[i:i+1])
		case c < ' ' || c > '~':
			fmt.Fprintf(&b, `\x%X\`, c)
		default:
			b.WriteByte(c)
		}
	}
	return b.String() + "'"
}
