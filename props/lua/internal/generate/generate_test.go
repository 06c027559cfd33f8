package generate

import (
	"slices"
	"strings"
	"testing"
)

// A rule with a hole that names nothing would panic, or silently never apply.
func TestEveryHoleNamesSomething(t *testing.T) {
	g := theGrammar()
	rules := slices.Concat(append(optionalStatements, coreStatements, libraryStatements, signatures, processSteps, processEndings)...)
	for _, p := range g.phrases {
		rules = slices.Concat(rules, p.leaves, p.compounds)
	}
	for _, r := range rules {
		for template := r.template; template != ""; {
			var h hole
			if _, h, template = cutHole(template); h.sigil == 0 {
				continue
			}
			name := strings.ToLower(h.name[:1]) + h.name[1:]
			_, known := g.phrases[name]
			if h.sigil == '$' && g.methods[name] != nil || h.sigil == '@' && slices.Contains([]kind{"own", object, opaque, thread, rest}, name) {
				continue
			} else if !known || h.sigil == '@' && !slices.Contains([]kind{integer, number, wide, operand, text, boolean, anything, list, record, dict, mapping}, name) {
				t.Errorf("%c%s in %q", h.sigil, h.name, r.template)
			}
		}
	}
}
