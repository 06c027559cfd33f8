package evidence

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

func (t *textWriter) derivation(d *Derivation) {
	digits := t.lineDigits()
	margin := strings.Repeat(" ", digits+2)
	t.wrap(fmt.Sprintf("%*s  ", digits, "line"), margin, "derivation: each conclusion, then its premises")
	var rails []string // for each level, what stands in its column on later lines
	hidden, tails := 0, false
	for _, r := range outline(d.Roots) {
		branch, rail := "├─", "│ "
		switch {
		case r.level == 0:
			branch, rail = "", ""
		case r.tail:
			branch, rail = rails[r.level-1], rails[r.level-1]
		case r.last:
			branch, rail = "└─", "  "
		}
		rails = rails[:max(r.level-1, 0)]
		if r.margin != hidden {
			hidden = r.margin
			t.line(fmt.Sprintf("%s┄┄ the margin is now %d levels in ┄┄", margin, hidden))
		}
		indent := strings.Join(rails[hidden:], "")
		if r.level > 0 {
			rails = append(rails, rail)
		}
		if r.tail {
			tails = true
			t.line(margin + indent + rail + "↓")
		}
		t.judgement(r.Node, fmt.Sprintf("%*s  ", digits, t.lineNumber(r.Span))+indent+branch, margin+indent+rail)
	}
	if tails {
		t.line("\n↓ leads to a last premise that is not indented.")
	}
}

func (t *textWriter) judgement(n *Node, first, rest string) {
	if len(n.Premises) > 0 {
		rest += "│   "
	} else {
		rest += "    "
	}
	// A statement is cut only if it is longer than a line: its line number finds the rest.
	clauses := n.clauses(max(shortCode, t.columns-width(rest)-len("<,")), t.columns+20)
	if n.Rule != "" {
		clauses[0] = "[" + n.name() + "] " + clauses[0]
	}
	if remark := n.Status.remark(); remark != "" {
		clauses[len(clauses)-1] += "  (" + remark + ")"
	}
	if whole := strings.Join(clauses, ""); width(first+whole) <= t.columns {
		clauses = []string{whole}
	}
	for _, clause := range clauses {
		t.wrap(first, rest, strings.TrimLeft(clause, " "))
		first = rest
	}
	if n.Condition != "" {
		t.wrap(rest, rest+"  ", n.side())
	}
	if n.Omitted > 0 {
		t.wrap(rest, rest, "… "+count(n.Omitted, "judgement")+" not shown")
	}
}

// clauses returns the conclusion, in the pieces that each get a line if it needs
// several: those of a Hoare triple or an entailment, or else the whole.
func (n *Node) clauses(codeWidth, stateWidth int) []string {
	f := n.abridged(stateWidth)
	if !slices.ContainsFunc(f, func(p Part) bool { return p.role == assertionRole }) {
		return []string{brief(f, codeWidth)}
	}
	clauses := []string{""}
	for i, p := range f {
		if i > 0 && (p.role == codeRole || f[i-1].role == codeRole || strings.Contains(p.Text, "⊨")) {
			clauses = append(clauses, "")
		}
		clauses[len(clauses)-1] += brief(Formula{p}, codeWidth)
	}
	return clauses
}

// abridged returns the conclusion with only those bindings of a long state that
// the statement names or changes.
func (n *Node) abridged(columns int) Formula {
	isLongState := func(p Part) bool { return p.role == stateRole && width(p.Text) > columns }
	f := slices.Clone(n.conclusion())
	var names []string
	for _, p := range n.Subject {
		if p.role == codeRole && slices.ContainsFunc(f, isLongState) {
			names = strings.FieldsFunc(p.Text, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) })
		}
	}
	for i, p := range f {
		if !isLongState(p) {
			continue
		}
		var changed []string
		if i >= len(n.Subject) {
			changed = changes(n.Subject, []Part{p})
		}
		kept := slices.DeleteFunc(bindings(p), func(binding string) bool {
			name, _, _ := strings.Cut(binding, " ")
			return !slices.Contains(names, name) && !slices.Contains(changed, binding)
		})
		if len(kept) < len(bindings(p)) {
			f[i].Text = "[" + strings.Join(append(kept, "…"), ", ") + "]"
		}
	}
	return f
}

// side returns the side condition as it is read after the judgement.
func (n *Node) side() string {
	if n.Status == Fails || n.Status == Unknown {
		return n.Condition
	}
	return "since " + n.Condition
}
