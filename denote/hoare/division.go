package hoare

import "denote/denote/hoare/internal/logic"

// divisionFacts returns linear facts about the quotients and remainders among
// terms. They are often all that a proof needs, and unlike a = b*q + r they
// keep it within what a solver can decide.
func divisionFacts(terms []*logic.Term) []*logic.Term {
	const mostPaired, mostTripled = 24, 8
	var facts, remainders []*logic.Term
	for _, t := range terms {
		if !t.MayDivideByZero() {
			continue
		}
		facts = append(facts, boundsOfDivision(t.Args[0], t.Args[1]))
		if t.Op == logic.Mod {
			remainders = append(remainders, t)
		}
	}
	remainders = remainders[:min(len(remainders), mostPaired)]
	for i, r := range remainders {
		facts = append(facts, remaindersInside(r)...)
		for j, s := range remainders {
			if i != j {
				facts = append(facts, shiftedRemainder(r, s))
			}
			for k, t := range remainders {
				if len(remainders) <= mostTripled && j <= k && i != j && i != k && r.Args[1] == s.Args[1] && s.Args[1] == t.Args[1] {
					facts = append(facts, remainderOfSum(r, s, t))
				}
			}
		}
	}
	return facts
}

func boundsOfDivision(a, b *logic.Term) *logic.Term {
	zero, q, r := logic.Int(0), logic.Div.Of(a, b), logic.Mod.Of(a, b)
	within := func(low, t, high *logic.Term) *logic.Term {
		return logic.All(logic.Le.Of(low, t), logic.Lt.Of(t, high))
	}
	return logic.All(
		logic.Imply(logic.Ne.Of(b, zero), within(zero, r, logic.Abs(b))),
		logic.Imply(logic.All(logic.Ge.Of(a, zero), logic.Gt.Of(b, zero)), logic.All(logic.Le.Of(zero, q), logic.Le.Of(q, a))),
		logic.Imply(logic.All(logic.Gt.Of(a, zero), logic.Gt.Of(b, logic.Int(1))), logic.Lt.Of(q, a)),
		logic.Imply(within(zero, a, b), logic.All(logic.Eq.Of(q, zero), logic.Eq.Of(r, a))),
		logic.Imply(within(b, a, logic.Add.Of(b, b)), logic.All(logic.Eq.Of(q, logic.Int(1)), logic.Eq.Of(r, logic.Sub.Of(a, b)))),
	)
}

// (a + b) % b = a % b, and (a + b) / b = a / b + 1
func shiftedRemainder(r, s *logic.Term) *logic.Term {
	b := r.Args[1]
	shifted := logic.All(logic.Ne.Of(b, logic.Int(0)), logic.Eq.Of(b, s.Args[1]), logic.Eq.Of(r.Args[0], logic.Add.Of(s.Args[0], b)))
	next := logic.Eq.Of(logic.Div.Of(r.Args...), logic.Add.Of(logic.Div.Of(s.Args...), logic.Int(1)))
	return logic.Imply(shifted, logic.All(logic.Eq.Of(r, s), next))
}

// (a + b) % d is a % d + b % d, or that less |d|
func remainderOfSum(r, s, t *logic.Term) *logic.Term {
	d, sum := r.Args[1], logic.Add.Of(s, t)
	return logic.Imply(
		logic.All(logic.Ne.Of(d, logic.Int(0)), logic.Eq.Of(r.Args[0], logic.Add.Of(s.Args[0], t.Args[0]))),
		logic.Any(logic.Eq.Of(r, sum), logic.Eq.Of(r, logic.Sub.Of(sum, logic.Abs(d)))))
}

// (a % b) % d = a % d if d divides b; and d divides a * b if it divides a or b
func remaindersInside(r *logic.Term) []*logic.Term {
	zero, inner, d := logic.Int(0), r.Args[0], r.Args[1]
	divides := func(t *logic.Term) *logic.Term {
		return logic.All(logic.Ne.Of(d, zero), logic.Eq.Of(logic.Mod.Of(t, d), zero))
	}
	switch inner.Op {
	case logic.Mod:
		b := inner.Args[1]
		return []*logic.Term{logic.Imply(logic.All(logic.Ne.Of(b, zero), divides(b)), logic.Eq.Of(r, logic.Mod.Of(inner.Args[0], d)))}
	case logic.Mul:
		a, b := inner.Args[0], inner.Args[1]
		return []*logic.Term{boundsOfDivision(a, d), boundsOfDivision(b, d), logic.Imply(logic.Any(divides(a), divides(b)), logic.Eq.Of(r, zero))}
	}
	return nil
}
