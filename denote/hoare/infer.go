package hoare

import (
	"context"
	"slices"
	"time"

	"denote/denote/evidence"
	"denote/denote/hoare/internal/logic"
	"denote/denote/hoare/internal/lower"
	"denote/syntax/while"
)

// Inference guesses many facts from runs, and drops those that the loops do not
// keep until the rest support each other. That is Flanagan and Leino's Houdini.
// What it finds is then proved like any other annotation.

// inferred returns the triple with annotations that prove it, or nil if it finds none.
func (p *prover) inferred(ctx context.Context) *triple {
	const patience = 6 // times that of one condition
	t := p.read(keyworded)
	if p.options.Strict {
		t = p.read(stepwise)
	}
	if len(t.inOrder) == 0 {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, patience*p.options.Timeout)
	defer cancel()
	lacking := slices.DeleteFunc(slices.Clone(t.inOrder), func(l *loop) bool { return !t.program.Total || !l.lacksVariant() })
	q := p.on(t).hurried(p.options.Timeout / 2)
	if !q.infer(ctx, lacking) {
		p.note("No annotations that prove the triple could be inferred.")
		return nil
	}
	q.trim(ctx)
	for _, l := range t.inOrder {
		if len(l.guesses) > 0 {
			p.note("Inferred for the loop on line %d: invariant %s", p.line(l.Span()), while.Format(lower.All(l.guesses...)))
		}
		if slices.Contains(lacking, l) && len(l.variant) > 0 {
			p.note("Inferred for the loop on line %d: variant %s", p.line(l.Span()), while.Format(tuple(l.variant)))
		}
	}
	return t
}

// infer annotates the loops, first with linear guesses and then with all, and reports whether that proves the triple.
func (p *prover) infer(ctx context.Context, lackingVariants []*loop) bool {
	samples := p.samples(ctx)
	for _, nonlinear := range []bool{false, true} {
		for _, l := range p.inOrder {
			if l.counter == "" {
				l.guesses = p.guesses(l, samples[l], nonlinear)
			}
		}
		p.weed(ctx)
		for _, l := range lackingVariants {
			p.findVariant(ctx, l)
		}
		if p.proves(ctx, p.triple) {
			return true
		}
	}
	return false
}

// weed drops guesses until those that are left hold on entry and are kept.
func (p *prover) weed(ctx context.Context) {
	for dropped := true; dropped && ctx.Err() == nil; {
		dropped = false
		obligations := slices.DeleteFunc(p.conditions(p.triple).obligations, func(o obligation) bool { return !o.guessed })
		for i, f := range p.decideAll(ctx, formulasOf(obligations)) {
			if f.status != evidence.Holds {
				dropped = p.dropGuesses(ctx, obligations[i], f.model) || dropped
			}
		}
	}
}

// dropGuesses drops those that are false where o fails. If that is not known, it
// drops those that it cannot prove one by one. It reports whether there were any.
func (p *prover) dropGuesses(ctx context.Context, o obligation, m logic.Model) bool {
	l, count := o.loop, len(o.loop.guesses)
	if m != nil {
		valueOf := new(logic.Evaluator).Values(m)
		l.guesses = slices.DeleteFunc(l.guesses, func(guess while.Bexp) bool {
			truth, known := valueOf(p.in(o.state).truth(guess))
			return !known || truth.Sign() == 0
		})
		return len(l.guesses) < count
	}
	broken := make([]*logic.Term, count)
	for i, guess := range l.guesses {
		broken[i] = logic.All(o.given, logic.Negate(p.in(o.state).truth(guess)))
	}
	var proved []while.Bexp
	for i, f := range p.decideAll(ctx, broken) {
		if f.status == evidence.Holds {
			proved = append(proved, l.guesses[i])
		}
	}
	l.guesses = proved
	return len(proved) < count
}

// findVariant gives l the first likely variant that it can prove, or none.
func (p *prover) findVariant(ctx context.Context, l *loop) {
	for _, variant := range append([][]while.Aexp{nil}, p.likelyVariants(l)...) {
		p.setVariant(l, variant)
		obligations := slices.DeleteFunc(p.conditions(p.triple).obligations, func(o obligation) bool {
			return o.loop != l || o.kind == onEntry || o.kind == kept
		})
		if p.noneTrue(ctx, formulasOf(obligations)) {
			return
		}
	}
	p.setVariant(l, nil)
}

// trim drops the guesses that the proof can do without: many at a time, and the
// last, which are the least plain, first. A proof that has become much slower counts as lost.
func (p *prover) trim(ctx context.Context) {
	start := time.Now()
	p.proves(ctx, p.triple)
	patience := 2*time.Since(start) + p.options.Timeout/10
	stands := func() bool {
		ctx, cancel := context.WithTimeout(ctx, patience)
		defer cancel()
		return p.proves(ctx, p.triple)
	}
	for _, l := range slices.Backward(p.inOrder) {
		for size := len(l.guesses); size > 0; size = min(size/2, len(l.guesses)) {
			for end := len(l.guesses); end > 0; end -= size {
				all := l.guesses
				if l.guesses = slices.Delete(slices.Clone(all), max(end-size, 0), end); !stands() {
					l.guesses = all
				}
			}
		}
	}
}
