package modules

import (
	"fmt"
	"strings"

	"denote/props/quick"
)

// A grammar gives the forms of each nonterminal, which is written $ and a capital letter.
// A form that is listed twice is twice as likely. The first form of each must lead to an end.
type grammar func(nonterminal byte) []string

// expand writes a form with a random one in the place of each nonterminal, to about this depth.
func (g grammar) expand(t *quick.Source, form string, depth int) string {
	var out strings.Builder
	for {
		before, after, found := strings.Cut(form, "$")
		if out.WriteString(before); !found {
			return out.String()
		}
		forms, chosen := g(after[0]), 0
		if depth > 0 || !strings.Contains(strings.Join(forms, ""), "$"+after[:1]) {
			chosen = quick.Uniform(t, len(forms))
		}
		out.WriteString(g.expand(t, forms[chosen], depth-1))
		form = after[1:]
	}
}

// quoted returns text as a string of Lua.
func quoted(text string) string {
	var out strings.Builder
	for _, c := range []byte(text) {
		if c < ' ' || c > '~' || c == '\'' || c == '\\' {
			fmt.Fprintf(&out, `\%03d`, c)
		} else {
			out.WriteByte(c)
		}
	}
	return "'" + out.String() + "'"
}

// damaged returns text with a few bytes replaced by, or preceded by, one of some pieces.
func damaged(t *quick.Source, text string, pieces ...string) string {
	for range quick.Weighted(t, 4, 2, 1) {
		at := quick.Uniform(t, len(text)+1)
		text = text[:at] + pieces[quick.Uniform(t, len(pieces))] + text[min(at+quick.Uniform(t, 3), len(text)):]
	}
	return text
}
