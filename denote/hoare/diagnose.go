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
	switch {
	case o.kind == hasVariant && f.status == evidence.Holds:
		c.Claim = "the loop needs no variant, as its body never runs"
		if _, repeats := o.loop.Stmt.(*while.Repeat); repeats {
			c.Claim = "the loop needs no variant, as its body runs once"
		}
	case o.from != nil && (o.kind == asserted || o.kind == established):
		c.Claim = braced(o.annotation) + " follows from " + o.from.words
	case o.guessed:
		c.Claim = strings.Replace(c.Claim, "the invariant", "the inferred invariant", 1)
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
	names := p.names[:p.written]
	here := bindings(names, o.state, show)
	lines := []string{"It fails in the state " + here + "."}
	if o.from != nil {
		if from := bindings(names, o.from.state, show); from != here {
			lines = []string{"A step from " + from + " ends in " + here + "."}
		}
	} else if o.before != nil {
		lines = []string{"A turn from " + bindings(names, o.before, show) + " ends in " + here + "."}
	}
	variantIn := func(s state) string {
		var values []string
		for _, v := range o.loop.variant {
			values = append(values, show(p.in(s).value(v)))
		}
		if len(values) == 1 {
			return values[0]
		}
		return "(" + strings.Join(values, ", ") + ")"
	}
	switch a := o.annotation.(type) {
	case while.Bexp:
		if why := p.blame(a, o.state, m); why != "" {
			lines = append(lines, "There "+why+".")
		}
	case while.Aexp:
		if now := variantIn(o.state); o.before == nil {
			lines = append(lines, fmt.Sprintf("There the variant %s is %s.", quote(a), now))
		} else {
			lines = append(lines, fmt.Sprintf("The variant %s goes from %s to %s.", quote(a), variantIn(o.before), now))
			if _, repeats := o.loop.Stmt.(*while.Repeat); repeats || len(o.loop.variant) > 1 {
				lines = append(lines, "The first part of it that changes must fall, and from 0 or more.")
			}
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
