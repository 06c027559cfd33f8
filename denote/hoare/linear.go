package hoare

import "denote/denote/hoare/internal/logic"

// Solvers decide linear arithmetic quickly, and the rest by luck. So a query is
// first put with *, / and % as unknown functions, and with the facts of this
// file about the terms that occur. They are often all that a proof needs.

// productFacts returns the laws of a commutative ring at the products among
// terms, and at those that the laws lead to, and that no square is negative.
func productFacts(s *logic.Simplifier, terms []*logic.Term) []*logic.Term {
	const mostProducts = 80
	var facts []*logic.Term
	seen := map[*logic.Term]bool{}
	for ; len(terms) > 0 && len(seen) < mostProducts; terms = terms[1:] {
		t := terms[0]
		if t.Op != logic.Mul || !t.IsNonlinear() || seen[t] {
			continue
		}
		seen[t] = true
		a, b := t.Args[0], t.Args[1]
		equal := []*logic.Term{logic.Mul.Of(b, a)}
		switch a.Op {
		case logic.Add, logic.Sub:
			equal = append(equal, a.Op.Of(logic.Mul.Of(a.Args[0], b), logic.Mul.Of(a.Args[1], b)))
		case logic.Mul:
			equal = append(equal, logic.Mul.Of(logic.Mul.Of(a.Args[0], b), a.Args[1]), logic.Mul.Of(logic.Mul.Of(a.Args[1], b), a.Args[0]))
		}
		for _, other := range equal {
			other = s.Simplify(other)
			facts, terms = append(facts, logic.Eq.Of(t, other)), append(terms, logic.Find(logic.Mul, other)...)
		}
		if a == b {
			facts = append(facts, logic.Ge.Of(t, logic.Int(0)))
		}
		for _, unit := range []*logic.Term{logic.Int(0), logic.Int(1)} {
			facts = append(facts, logic.Imply(logic.Eq.Of(a, unit), logic.Eq.Of(t, logic.Mul.Of(b, unit))))
		}
	}
	return facts
}

// divisionFacts returns facts about the quotients and remainders among terms.
func divisionFacts(terms []*logic.Term) []*logic.Term {
	const mostPaired = 24
	var facts, remainders []*logic.Term
	for _, t := range terms {
		if !t.MayDivideByZero() {
			continue
		}
		facts = append(facts, boundsOfDivision(t.Args[0], t.Args[1]))
		if t.Op == logic.Mod {
			facts, remainders = append(facts, remainderOfParts(t)...), append(remainders, t)
		}
	}
	remainders = remainders[:min(len(remainders), mostPaired)]
	for _, r := range remainders {
		for _, s := range remainders {
			if r != s {
				facts = append(facts, shiftedRemainder(r, s))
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
		logic.Imply(logic.Eq.Of(b, logic.Int(1)), logic.Eq.Of(q, a)),
		logic.Imply(within(zero, a, b), logic.All(logic.Eq.Of(q, zero), logic.Eq.Of(r, a))),
		logic.Imply(within(b, a, logic.Add.Of(b, b)), logic.All(logic.Eq.Of(q, logic.Int(1)), logic.Eq.Of(r, logic.Sub.Of(a, b)))),
	)
}

// multipleFacts relates the divisions among terms to the products: a = b*q + r
// for the quotient q and the remainder r, and for no other q with 0 <= r < |b|.
func multipleFacts(terms []*logic.Term) []*logic.Term {
	const mostPaired = 12
	var facts, divisions, products []*logic.Term
	for _, t := range terms {
		if t.MayDivideByZero() && len(divisions) < mostPaired {
			divisions = append(divisions, t)
		} else if t.Op == logic.Mul && t.IsNonlinear() && len(products) < mostPaired {
			products = append(products, t)
		}
	}
	for _, d := range divisions {
		a, b, q, r := d.Args[0], d.Args[1], logic.Div.Of(d.Args...), logic.Mod.Of(d.Args...)
		facts = append(facts, logic.Imply(logic.Ne.Of(b, logic.Int(0)), logic.Eq.Of(a, logic.Add.Of(logic.Mul.Of(q, b), r))))
		for _, product := range products {
			for i, factor := range product.Args {
				rest := logic.Sub.Of(a, product)
				fits := logic.All(logic.Eq.Of(factor, b), logic.Le.Of(logic.Int(0), rest), logic.Lt.Of(rest, logic.Abs(b)))
				facts = append(facts, logic.Imply(fits, logic.All(logic.Eq.Of(q, product.Args[1-i]), logic.Eq.Of(r, rest))))
			}
		}
	}
	return facts
}

// (a + b) % b = a % b, and (a + b) / b = a / b + 1
func shiftedRemainder(r, s *logic.Term) *logic.Term {
	b := r.Args[1]
	shifted := logic.All(logic.Ne.Of(b, logic.Int(0)), logic.Eq.Of(b, s.Args[1]), logic.Eq.Of(r.Args[0], logic.Add.Of(s.Args[0], b)))
	next := logic.Eq.Of(logic.Div.Of(r.Args...), logic.Add.Of(logic.Div.Of(s.Args...), logic.Int(1)))
	return logic.Imply(shifted, logic.All(logic.Eq.Of(r, s), next))
}

// remainderOfParts relates r, the remainder of "a op b" by d, to those of a and b.
func remainderOfParts(r *logic.Term) []*logic.Term {
	whole, d := r.Args[0], r.Args[1]
	if len(whole.Args) != 2 || whole.Op == logic.Call {
		return nil
	}
	zero, a, b := logic.Int(0), whole.Args[0], whole.Args[1]
	ra, rb := logic.Mod.Of(a, d), logic.Mod.Of(b, d)
	var fact *logic.Term
	switch whole.Op {
	case logic.Add, logic.Sub: // it is ra op rb, give or take d
		near := whole.Op.Of(ra, rb)
		fact = logic.Any(logic.Eq.Of(r, near), logic.Eq.Of(r, logic.Add.Of(near, d)), logic.Eq.Of(r, logic.Sub.Of(near, d)))
	case logic.Mul: // it is 0 if either is, and a factor can be replaced by its remainder
		fact = logic.All(
			logic.Imply(logic.Any(logic.Eq.Of(ra, zero), logic.Eq.Of(rb, zero)), logic.Eq.Of(r, zero)),
			logic.Eq.Of(r, logic.Mod.Of(logic.Mul.Of(ra, b), d)), logic.Eq.Of(r, logic.Mod.Of(logic.Mul.Of(a, rb), d)))
	case logic.Mod: // it is ra if d divides b
		fact = logic.Imply(logic.All(logic.Ne.Of(b, zero), logic.Eq.Of(rb, zero)), logic.Eq.Of(r, ra))
	default:
		return nil
	}
	return []*logic.Term{boundsOfDivision(a, d), boundsOfDivision(b, d), logic.Imply(logic.Ne.Of(d, zero), fact)}
}
