package while

import (
	"slices"
	"strings"
)

// This file reads the notation of proof outlines.

// outlineTokens returns tokens without what only decorates an outline: the
// second brace of {{ A }}, the ⇓ of a total triple, and a sign of entailment
// between two assertions.
func outlineTokens(text string, tokens []token) []token {
	spelt := func(from, to int) string { return text[tokens[from].Start:tokens[to].End] }
	kept := tokens[:0]
	doubled := -1 // the index of the "}}" that closes the last "{{"
	for i := 0; i < len(tokens); i++ {
		t := tokens[i]
		if t.kind == "{" && spelt(i, i+1) == "{{" {
			doubled = doubleCloser(tokens, i+2)
		}
		if t.kind == "{" && doubled > i || i == doubled {
			t.End = tokens[i+1].End
			i++
		}
		switch t.kind {
		case "{", "[":
			if spelt(i+1, i+1) == "⇓" {
				i++
			}
		case "}", "]":
			for n := i + 1; n <= i+2 && n+1 < len(tokens); n++ {
				if next := &tokens[n+1]; (next.kind == "{" || next.kind == "[") && isEntailment(spelt(i+1, n)) {
					if sign := tokens[i+1]; sign.first && !next.first {
						next.first, next.column = true, sign.column
					}
					i = n
					break
				}
			}
		}
		kept = append(kept, t)
	}
	return kept
}

func isEntailment(sign string) bool {
	return symbol(sign) == "=>" || slices.Contains([]string{"|=", "⊨", "⊧", "->>", "|-", "⊢"}, sign)
}

// doubleCloser returns the index of the "}}" that ends the assertion at from, or -1 if none does.
func doubleCloser(tokens []token, from int) int {
	for i := from; ; i++ {
		switch tokens[i].kind {
		case "}":
			if i > from && tokens[i+1].kind == "}" && tokens[i+1].Start == tokens[i].End {
				return i
			}
			return -1
		case eof, "{", ";", ":=", "skip":
			return -1
		}
	}
}

// claimsTermination reports whether an assertion is written [A] or {⇓ A}.
func (p *parser) claimsTermination(a *Assert) bool {
	text := p.file.Text[a.Start:a.End]
	return text[0] == '[' || strings.HasPrefix(strings.TrimLeft(text, "{ \t"), "⇓")
}

// leadingInvariant takes the assertion that a loop's body opens with as the
// invariant, unless the body is outlined: the assertion repeats the test, or the
// body also closes with one. It returns the invariant, if any, and the rest.
func (p *parser) leadingInvariant(test Bexp, stmts []Stmt) (Bexp, []Stmt) {
	p.checkNotAllAssertions(stmts)
	opening := stmts[0].(*Assert).Cond
	switch {
	case isAssert(stmts[len(stmts)-1]):
		return nil, stmts
	case opening == nil || !states(opening, test):
		return opening, stmts[1:]
	case p.loopCloser == "" && p.atAssertion() && p.assertionLength(p.assertionLength(0)) > 0:
		stmts = append(stmts, p.assertion()) // of "S {I} {I and not b}", the first is the body's
	}
	return nil, stmts
}

// states reports whether b is a conjunct of a.
func states(a, b Bexp) bool {
	const longest = 200
	text := Abbreviate(b, longest)
	for {
		l, ok := a.(*Logic)
		if !ok || l.Op != And {
			return Abbreviate(a, longest) == text
		} else if states(l.Right, b) {
			return true
		}
		a = l.Left
	}
}
