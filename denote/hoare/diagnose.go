package hoare

import (
	"fmt"
	"strings"

	"denote/denote/evidence"
	"denote/denote/hoare/internal/logic"
	"denote/syntax/while"
)

// condition words an obligation and what was found out about it.
func (p *prover) condition(o obligation, f finding) Condition {
	c := Condition{Span: o.span, Claim: string(o.kind), Status: f.status, Script: f.script}
	switch {
	case o.kind == hasVariant && f.status != evidence.Holds:
		c.Status = evidence.Fails
	case f.status == evidence.Fails:
		c.Detail = p.counterexample(o, f.model)
	case f.why != "":
		c.Detail = []string{f.why + "."}
	}
	if o.kind == hasVariant && f.status == evidence.Holds {
		c.Claim = "the loop needs no variant, as its body never runs"
	}
	return c
}

// counterexample describes the state in which an obligation fails.
func (p *prover) counterexample(o obligation, m logic.Model) []string {
	var e logic.Evaluator
	valueOf := e.Values(m)
	show := func(t *logic.Term) string {
		if n, known := valueOf(t); known {
			return n.String()
		}
		return "?"
	}
	here := bindings(p.names, o.state, show)
	lines := []string{"It fails in the state " + here + "."}
	if o.before != nil {
		lines = []string{"A turn from " + bindings(p.names, o.before, show) + " ends in " + here + "."}
	}
	switch a := o.annotation.(type) {
	case while.Bexp:
		if why := p.blame(a, o.state, m); why != "" {
			lines = append(lines, "There "+why+".")
		}
	case while.Aexp:
		if now := show(p.in(o.state).value(a)); o.before == nil {
			lines = append(lines, fmt.Sprintf("There the variant %s is %s.", quote(a), now))
		} else {
			lines = append(lines, fmt.Sprintf("The variant %s goes from %s to %s.", quote(a), show(p.in(o.before).value(a)), now))
		}
	}
	if e.Holds(o.broken, m) == logic.Undecided && e.DividedByZero {
		lines = append(lines, "An annotation divides by zero there, and nothing is known of such a quotient or remainder.")
	}
	return lines
}

// bindings returns "[x = 1, y = 2]".
func bindings[V any](names []string, values []V, show func(V) string) string {
	parts := make([]string, len(names))
	for i, name := range names {
		parts[i] = name + " = " + show(values[i])
	}
	return "[" + strings.Join(parts, ", ") + "]"
}

// blame says which conjunct of an assertion is false, or returns "" if none is seen to be.
func (t *triple) blame(a while.Bexp, s state, m logic.Model) (why string) {
	var e logic.Evaluator
	valueOf := e.Values(m)
	while.Inspect(a, func(n while.Node) bool {
		if l, ok := n.(*while.Logic); why != "" || ok && l.Op == while.And {
			return why == ""
		}
		conjunct := t.in(s).truth(n.(while.Bexp))
		if v, known := valueOf(conjunct); !known || v.Sign() != 0 {
			return false
		}
		why = quote(n) + " is false"
		if _, ok := n.(*while.Compare); ok {
			left, _ := valueOf(conjunct.Args[0])
			right, _ := valueOf(conjunct.Args[1])
			why += fmt.Sprintf(": the left is %s and the right is %s", left, right)
		}
		return false
	})
	return why
}

// describeCall says how a recursive call fails to lower a measure.
func describeCall(c recursion, before, after *logic.Term, m logic.Model) string {
	var e logic.Evaluator
	show := func(t *logic.Term) string {
		if n, known := e.Values(m)(t); known {
			return n.String()
		}
		return "?"
	}
	numerals := func(terms []*logic.Term) string {
		texts := make([]string, len(terms))
		for i, t := range terms {
			texts[i] = show(t)
		}
		return "(" + strings.Join(texts, ", ") + ")"
	}
	return fmt.Sprintf("%s calls %s, so the measure %s goes from %s to %s. It must fall, and from 0 or more.",
		c.caller.Name+numerals(c.caller.Params), c.call.Function.Name+numerals(c.call.Args), format(before), show(before), show(after))
}

// advise says what to add to the loops that lack an annotation.
func (p *prover) advise(loops []*loop) {
	for _, l := range loops {
		line, test := p.line(l.Span()), while.Abbreviate(l.Cond, 40)
		switch {
		case l.Invariant == nil && p.result.Verdict == Proved:
			p.note("The loop on line %d has no invariant; 'true' was enough.", line)
		case l.Invariant == nil:
			p.note("The loop on line %d has no invariant, so nothing is known of what it changes. Write 'while %s invariant I do', "+
				"where I holds before the loop and after every turn.", line, test)
		}
		if p.program.Total && l.Variant == nil && p.result.Verdict != Proved {
			p.note("The loop on line %d has no variant, which total correctness needs. Write 'variant V' before 'do', "+
				"where V is an integer that every turn lowers and that is not negative while %s.", line, test)
		}
		if !p.program.Total && l.Variant != nil {
			p.note("The variant on line %d was not checked: {P} S {Q} does not claim termination. [P] S [Q] does.", p.line(l.Variant.Span()))
		}
	}
}
