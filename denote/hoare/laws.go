package hoare

import (
	"context"
	"slices"

	"denote/denote/evidence"
	"denote/denote/hoare/internal/logic"
	"denote/denote/internal/integer"
)

// Solvers try no induction, and a loop often relies on it: fast exponentiation on
// pow(b*b, e) = pow(b, 2*e). So the prover conjectures the common laws of
// arithmetic of every recursive function, drops those that a test disproves, and
// proves the rest by induction.

// provedLaws returns the laws of the program's functions, which it finds once.
func (p *prover) provedLaws(ctx context.Context) []law {
	p.findLaws.Do(func() {
		for _, f := range p.admitted {
			for _, alternatives := range conjectures(f) {
				for _, claim := range alternatives {
					if l := (law{params: f.Params, claim: claim, triggers: []*logic.Term{f.Of(f.Params...)}}); p.obeyed(ctx, &l, p.measures[f]) {
						p.laws = append(p.laws, l)
						break
					}
				}
			}
		}
	})
	return p.laws
}

// obeyed tries to prove a conjecture, with the help of the laws before it.
func (p *prover) obeyed(ctx context.Context, l *law, measure *logic.Term) bool {
	const tests = 400
	q := p.query(logic.Negate(l.claim), func() []law { return p.laws })
	if ctx.Err() != nil || q.search(nil, tests) != nil {
		return false
	}
	f := p.induct(ctx, q, measure, l, l.arguments, slices.DeleteFunc(q.tactics(), func(t tactic) bool { return !t.laws }))
	l.script = f.script
	return f.status == evidence.Holds
}

// conjectures lists what may be true of f. Of each group, the first that is true implies the others.
func conjectures(f *logic.Function) [][]*logic.Term {
	call, zero, two := f.Of(f.Params...), logic.Int(0), logic.Int(2)
	every := func(op logic.Op) *logic.Term {
		all := logic.True
		for _, x := range f.Params {
			all = logic.All(all, op.Of(x, zero))
		}
		return all
	}
	natural, positive := every(logic.Ge), every(logic.Gt)
	// when returns the claim with no premise, and then with stronger and stronger ones.
	when := func(claim *logic.Term) []*logic.Term {
		return []*logic.Term{claim, logic.Imply(natural, claim), logic.Imply(positive, claim)}
	}
	groups := [][]*logic.Term{when(logic.Ge.Of(call, zero)), when(logic.Gt.Of(call, zero))}
	if len(f.Params) == 1 {
		groups = append(groups, closedForm(f))
	}
	if len(f.Params) != 2 {
		return groups
	}
	groups = append(groups, when(logic.Eq.Of(call, f.Of(f.Params[1], f.Params[0])))[1:])
	for i, x := range f.Params {
		y := f.Params[1-i]
		// same claims that f does not change when x and y become a and b.
		same := func(premise, a, b *logic.Term) *logic.Term {
			return logic.Imply(premise, logic.Eq.Of(call, logic.Substitute(call, []*logic.Term{x, y}, []*logic.Term{a, b})))
		}
		even := logic.All(logic.Ge.Of(y, zero), logic.Eq.Of(logic.Mod.Of(y, two), zero))
		divisor := logic.All(logic.Gt.Of(y, zero), logic.Ge.Of(x, zero))
		groups = append(groups,
			[]*logic.Term{same(even, logic.Mul.Of(x, x), logic.Div.Of(y, two))},
			[]*logic.Term{same(even, logic.Mul.Of(x, two), logic.Div.Of(y, two))},
			[]*logic.Term{same(logic.All(logic.Gt.Of(y, zero), logic.Gt.Of(x, y)), logic.Sub.Of(x, y), y)},
			[]*logic.Term{same(divisor, logic.Mod.Of(x, y), y)})
	}
	return groups
}

// closedForm conjectures that f(n) is, from 0 on, the polynomial through its
// first few values. Newton's formula gives it from their differences Δᵏ:
//
//	d!·f(n) = Σ Δᵏ · d!/k! · n(n-1)…(n-k+1)
func closedForm(f *logic.Function) []*logic.Term {
	const points = 7
	var evaluator logic.Evaluator
	differences := make([]integer.Int, points)
	for i := range differences {
		var known bool
		if differences[i], known = evaluator.Values(nil)(f.Of(logic.Int(int64(i)))); !known {
			return nil
		}
	}
	degree := 0
	for k := 1; k < points; k++ {
		for i := points - 1; i >= k; i-- {
			differences[i] = differences[i].Sub(differences[i-1])
		}
		if differences[k].Sign() != 0 {
			degree = k
		}
	}
	if degree == points-1 {
		return nil
	}
	n, scale, polynomial := f.Params[0], integer.New(1), logic.Number(differences[degree])
	for k := degree - 1; k >= 0; k-- {
		scale = scale.Mul(integer.New(int64(k + 1)))
		polynomial = logic.Add.Of(logic.Mul.Of(polynomial, logic.Sub.Of(n, logic.Int(int64(k)))), logic.Number(differences[k].Mul(scale)))
	}
	claim := logic.Eq.Of(logic.Mul.Of(logic.Number(scale), f.Of(n)), polynomial)
	return []*logic.Term{logic.Imply(logic.Ge.Of(n, logic.Int(0)), logic.NewSimplifier().Simplify(claim))}
}

// reportLaws adds the laws to the conditions, since the proof rests on them.
func (p *prover) reportLaws() {
	for _, l := range p.laws[len(p.axioms):] {
		c := Condition{Span: p.declaration(l.triggers[0].Function).Span(), Claim: "by induction, " + format(l.claim)}
		if p.options.Scripts {
			c.Script = l.script
		}
		p.result.Conditions = append(p.result.Conditions, c)
	}
}
