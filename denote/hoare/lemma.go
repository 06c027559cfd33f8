package hoare

import (
	"context"
	"fmt"
	"slices"

	"denote/denote/evidence"
	"denote/denote/hoare/internal/logic"
	"denote/syntax/while"
)

// A law is a claim about all integers. The solver is told some cases of it:
// those at which a trigger looks like a term of the query.
type law struct {
	params   []*logic.Term
	claim    *logic.Term
	triggers []*logic.Term
	script   string
}

func (l *law) at(args []*logic.Term) *logic.Term { return logic.Substitute(l.claim, l.params, args) }

func instancesOf(laws []law, terms []*logic.Term) []*logic.Term {
	var facts []*logic.Term
	for _, l := range laws {
		for _, args := range l.arguments(terms) {
			facts = append(facts, l.at(args))
		}
	}
	return facts
}

// arguments returns values of the parameters at which the law may help with terms.
// Any values would be sound, so the matching is loose.
func (l *law) arguments(terms []*logic.Term) (cases [][]*logic.Term) {
	const mostCompleted = 60
	var partial [][]*logic.Term
	for _, trigger := range l.triggers {
		for _, t := range terms {
			if t.Op == trigger.Op && t.Function == trigger.Function && len(partial) < maxCalls {
				args := make([]*logic.Term, len(l.params))
				l.match(trigger, t, args)
				partial = append(partial, args)
			}
		}
	}
	if len(l.triggers) == 0 || len(partial) == 0 && l.triggers[0].Op != logic.Call {
		partial = append(partial, make([]*logic.Term, len(l.params)))
	}
	var complete func(args []*logic.Term)
	complete = func(args []*logic.Term) {
		i := slices.Index(args, nil)
		if i < 0 && !slices.ContainsFunc(cases, func(c []*logic.Term) bool { return slices.Equal(c, args) }) {
			cases = append(cases, args)
		}
		if i < 0 {
			return
		}
		for _, value := range valuesOf(i, partial, terms) {
			if len(cases) < mostCompleted {
				complete(slices.Replace(slices.Clone(args), i, i+1, value))
			}
		}
	}
	for _, args := range partial {
		complete(args)
	}
	return cases
}

// valuesOf returns the values that some match gave parameter i, or else the variables among terms.
func valuesOf(i int, matches [][]*logic.Term, terms []*logic.Term) (values []*logic.Term) {
	for _, args := range matches {
		if args[i] != nil && !slices.Contains(values, args[i]) {
			values = append(values, args[i])
		}
	}
	if values == nil {
		return logic.Find(logic.Free, terms...)
	}
	return values
}

// match fills in those of args that would make pattern like t.
func (l *law) match(pattern, t *logic.Term, args []*logic.Term) {
	withNumeral := len(pattern.Args) == 2 && pattern.Args[1].Op == logic.Numeral
	switch i := slices.Index(l.params, pattern); {
	case i >= 0 && args[i] == nil:
		args[i] = t
	case withNumeral && pattern.Op == logic.Add:
		l.match(pattern.Args[0], logic.Sub.Of(t, pattern.Args[1]), args)
	case withNumeral && pattern.Op == logic.Mul && t.Op != logic.Mul:
		l.match(pattern.Args[0], logic.Div.Of(t, pattern.Args[1]), args)
	case pattern.Op == t.Op && pattern.Function == t.Function:
		for i, arg := range pattern.Args {
			l.match(arg, t.Args[i], args)
		}
	}
}

// induct tries to prove a law from those of its cases that have a smaller
// measure. That is sound whatever the measure is, since it cannot fall for ever
// and stay above 0.
func (p *prover) induct(ctx context.Context, q *query, measure *logic.Term, l *law, cases func([]*logic.Term) [][]*logic.Term, tactics []tactic) finding {
	q.assume = func(terms []*logic.Term) (hypotheses []*logic.Term) {
		for _, args := range cases(terms) {
			hypotheses = append(hypotheses, logic.Imply(falls(measure, logic.Substitute(measure, l.params, args)), l.at(args)))
		}
		return hypotheses
	}
	for i := range tactics {
		tactics[i].learns, tactics[i].unfoldings = false, min(tactics[i].unfoldings, 2)
	}
	return p.consult(ctx, q, tactics, p.options.Timeout/2)
}

// admitLemmas adds a condition for each lemma, and lets later proofs use those that hold.
func (p *prover) admitLemmas(ctx context.Context) {
	for _, declared := range p.program.Lemmas {
		l := law{params: parameters(declared.Params)}
		l.claim = p.inside(l.params).truth(declared.Claim)
		l.triggers = triggersOf(logic.NewSimplifier().Simplify(l.claim))
		f := p.proveLemma(ctx, declared, &l)
		c := Condition{Span: declared.Span(), Claim: "the lemma " + declared.Name + " holds", Status: f.status}
		switch f.status {
		case evidence.Holds:
			p.lemmas, p.usedLaws = append(p.lemmas, l), p.usedLaws || f.usedLaws
		case evidence.Fails:
			at := bindings(declared.Params, l.params, func(x *logic.Term) string { return f.model[x].String() })
			c.Detail = []string{fmt.Sprintf("It is false at %s. A lemma speaks of all integers; to speak of fewer, write 'n >= 0 => ...'.", at)}
		default:
			c.Detail = []string{"No induction that was tried shows it, so the proof does not use it. " +
				"State a more general lemma or an earlier one, or name the measure: 'lemma l(i, n) decreases n - i: ...'."}
		}
		if p.options.Scripts {
			c.Script = f.script
		}
		p.result.Conditions = append(p.result.Conditions, c)
	}
}

// triggersOf returns the calls in a claim, or if it has none the terms that a solver finds hard.
func triggersOf(claim *logic.Term) []*logic.Term {
	if calls := logic.Find(logic.Call, claim); len(calls) > 0 {
		return calls
	}
	return slices.DeleteFunc(logic.Subterms(claim), func(t *logic.Term) bool { return !t.IsNonlinear() })
}

// proveLemma tries ordinary and then strong induction on each likely measure.
func (p *prover) proveLemma(ctx context.Context, declared *while.Lemma, l *law) finding {
	q := p.query(logic.Negate(l.claim), func() []law { return p.provedLaws(ctx) })
	f := finding{status: evidence.Unknown, model: q.search(p.numerals, lastTests)}
	attempt := func(p *prover, measure *logic.Term, cases func([]*logic.Term) [][]*logic.Term, tactics []tactic) {
		if f.model == nil && f.status == evidence.Unknown && p.solver != nil && ctx.Err() == nil {
			f = p.induct(ctx, q, measure, l, cases, tactics)
		}
	}
	moved := func(i int, op logic.Op) []*logic.Term {
		return slices.Replace(slices.Clone(l.params), i, i+1, op.Of(l.params[i], logic.Int(1)))
	}
	measures := p.measuresOf(declared, l)
	for _, measure := range measures { // from n - 1 to n, which leaves the solver least to think about
		if i := slices.Index(l.params, measure); i >= 0 {
			previous := func([]*logic.Term) [][]*logic.Term { return [][]*logic.Term{moved(i, logic.Sub)} }
			attempt(p.hurried(p.options.Timeout/2), measure, previous, slices.DeleteFunc(q.tactics(), func(t tactic) bool { return t.laws }))
		}
	}
	for _, measure := range measures {
		attempt(p, measure, func(terms []*logic.Term) [][]*logic.Term {
			cases := l.arguments(terms)
			for i := range l.params {
				cases = append(cases, moved(i, logic.Sub), moved(i, logic.Add))
			}
			return cases
		}, q.tactics())
	}
	if f.model != nil {
		f.status, f.model = evidence.Fails, logic.Shrink(f.model, q.variables, q.satisfiedBy)
	}
	return f
}

// measuresOf returns the measure that a lemma names; or else those of the functions that it calls, and its parameters.
func (p *prover) measuresOf(declared *while.Lemma, l *law) []*logic.Term {
	const most = 6
	if declared.Decreases != nil {
		return []*logic.Term{p.inside(l.params).value(declared.Decreases)}
	}
	var likely, measures []*logic.Term
	for _, call := range closed(logic.Find(logic.Call, l.claim)) {
		if m := p.measures[call.Function]; m != nil {
			likely = append(likely, logic.Substitute(m, call.Function.Params, call.Args))
		} else if call.Function.IsPower {
			likely = append(likely, call.Args[1])
		}
	}
	likely = slices.DeleteFunc(likely, func(m *logic.Term) bool { return m.Op != logic.Free && len(likely) > 1 })
	s := logic.NewSimplifier()
	for _, m := range append(likely, likelyMeasures(&logic.Function{Params: l.params, Body: logic.True})...) {
		if m = s.Simplify(m); !slices.Contains(measures, m) && len(measures) < most {
			measures = append(measures, m)
		}
	}
	return measures
}
