package hoare

import (
	"slices"

	"denote/denote/hoare/internal/logic"
	"denote/denote/hoare/internal/lower"
	"denote/syntax/while"
)

// mostVariables is how many variables of a loop the guesses speak of.
const mostVariables = 12

// A guesser lists what may be invariant in one loop.
type guesser struct {
	*triple
	samples  []logic.Model
	fixed    []while.Aexp // the variables that the loop leaves alone
	changing []while.Aexp
	found    []while.Bexp
	seen     map[string]bool // whether each guess so far fits the samples
}

func (t *triple) guesser(l *loop, samples []logic.Model) *guesser {
	g := &guesser{triple: t, samples: samples, seen: map[string]bool{}}
	var names []string
	for _, name := range append(while.FreeVars(while.Erase(l.Stmt)), t.inputs...) {
		if slices.Contains(names, name) || len(names) == mostVariables {
			continue
		}
		if names = append(names, name); l.assigned[name] {
			g.changing = append(g.changing, lower.Var(name))
		} else {
			g.fixed = append(g.fixed, lower.Var(name))
		}
	}
	return g
}

// guesses returns facts that no sample refutes, the plainest first.
func (t *triple) guesses(l *loop, samples []logic.Model, nonlinear bool) []while.Bexp {
	g := t.guesser(l, samples)
	g.equations(nonlinear)
	g.fromTest(l)
	g.bounds()
	g.fromTriple(l, nonlinear)
	g.remainders()
	return g.found
}

// try keeps a guess if it is new, speaks of something that changes, and fits the samples.
func (g *guesser) try(guess while.Bexp) bool {
	text := while.Format(guess)
	if fits, seen := g.seen[text]; seen {
		return fits
	} else if !slices.ContainsFunc(g.changing, func(x while.Aexp) bool { return mentions(guess, while.Format(x)) }) {
		return true
	}
	fits := g.holdsIn(g.samples, guess)
	if g.seen[text] = fits; fits {
		g.found = append(g.found, guess)
	}
	return fits
}

// offset returns a + n.
func offset(a while.Aexp, n int) while.Aexp {
	if num, ok := a.(*while.Num); ok && num.Value.BitLen() < 30 {
		return lower.Num(int(num.Value.Int64()) + n)
	}
	switch {
	case n > 0:
		return lower.Arith(a, while.Add, lower.Num(n))
	case n < 0:
		return lower.Arith(a, while.Sub, lower.Num(-n))
	}
	return a
}

// fromTest guesses that the loop stops at or just past the bound in its test, unless it has not moved at all.
func (g *guesser) fromTest(l *loop) {
	for _, c := range lower.Find[*while.Compare](l.test) {
		if slices.ContainsFunc(while.FreeVars(c), func(x string) bool { return g.index[x] >= g.written }) {
			continue
		}
		for _, side := range []struct {
			op   while.CompareOp
			step int
		}{{while.Le, 1}, {while.Ge, -1}} {
			at, past := lower.Compare(c.Left, side.op, c.Right), lower.Compare(c.Left, side.op, offset(c.Right, side.step))
			if !g.try(at) && !g.try(past) {
				g.unlessUnmoved(at)
				g.unlessUnmoved(past)
			}
		}
	}
}

func (g *guesser) unlessUnmoved(guess while.Bexp) {
	for _, x := range g.changing {
		for _, start := range slices.Concat([]while.Aexp{lower.Num(0), lower.Num(1)}, g.fixed) {
			g.try(lower.Any(guess, lower.Compare(x, while.Eq, start)))
		}
	}
}

// smallNumerals returns a few of the program's numerals, with 0 and 1.
func (g *guesser) smallNumerals() []int {
	const most = 6
	numerals := []int{0, 1}
	for _, numeral := range g.numerals {
		if n, fits := numeral.Int64(); fits && n < 1<<30 && len(numerals) < most && !slices.Contains(numerals, int(n)) {
			numerals = append(numerals, int(n))
		}
	}
	return numerals
}

// bounds compares each variable that changes with numerals, and with the other variables.
func (g *guesser) bounds() {
	limits := slices.Concat(g.fixed, g.changing)
	for _, n := range slices.Backward(g.smallNumerals()) {
		limits = slices.Insert(limits, 0, lower.Num(n))
	}
	for _, limit := range limits {
		for _, x := range g.changing {
			if x == limit {
				continue
			}
			g.try(lower.Compare(x, while.Ge, limit))
			g.try(lower.Compare(x, while.Le, limit))
			if _, isNumeral := limit.(*while.Num); !isNumeral {
				g.try(lower.Compare(x, while.Gt, limit))
				g.try(lower.Compare(x, while.Lt, limit))
			}
		}
	}
}

// fromTriple guesses the conjuncts of the triple, those of the postcondition also with a variable in place of a constant.
func (g *guesser) fromTriple(l *loop, nonlinear bool) {
	post := conjuncts(g.post)
	for i, c := range append(post, conjuncts(g.pre)...) {
		hard := func(t *logic.Term) bool {
			return t.IsNonlinear() || t.IsQuantifier() || t.Op == logic.Call && t.Function.Recursive
		}
		if !nonlinear && slices.ContainsFunc(logic.Subterms(g.assertion(c)), hard) {
			continue
		}
		if fits := g.try(c); i >= len(post) {
			continue
		} else if _, isWhile := l.Stmt.(*while.While); !fits && isWhile {
			g.try(lower.Any(l.test, c))
		}
		for _, constant := range g.fixed {
			for _, x := range g.changing {
				for _, n := range []int{0, -1, 1} {
					g.try(while.Subst(c, map[string]while.Aexp{while.Format(constant): offset(x, n)}))
				}
			}
		}
	}
}

// remainders guesses that a variable keeps its remainder by a numeral.
func (g *guesser) remainders() {
	for _, n := range g.smallNumerals()[2:] {
		remainder := func(a while.Aexp) while.Aexp { return lower.Arith(a, while.Mod, lower.Num(n)) }
		for _, x := range g.changing {
			g.try(lower.Compare(remainder(x), while.Eq, lower.Num(0)))
			g.try(lower.Compare(remainder(x), while.Eq, lower.Num(1)))
			for _, y := range g.fixed {
				g.try(lower.Compare(remainder(x), while.Eq, remainder(y)))
			}
		}
	}
}

// likelyVariants returns the gaps in the test, the variables, their sums and differences, and then pairs of those.
func (t *triple) likelyVariants(l *loop) (variants [][]while.Aexp) {
	const most = 80
	g := t.guesser(l, nil)
	minus := func(a, b while.Aexp) while.Aexp {
		if while.Format(b) == "0" {
			return a
		}
		return lower.Arith(a, while.Sub, b)
	}
	var simple, compound []while.Aexp
	for _, c := range lower.Find[*while.Compare](l.test) {
		simple = append(simple, minus(c.Left, c.Right), minus(c.Right, c.Left))
		compound = append(compound, &while.Call{Name: while.Absolute, Args: []while.Aexp{minus(c.Left, c.Right)}})
	}
	simple = append(simple, g.changing...)
	for i, x := range g.changing {
		for _, y := range g.changing[:i] {
			compound = append(compound, lower.Arith(y, while.Add, x), minus(x, y), minus(y, x))
		}
		for _, y := range g.fixed {
			compound = append(compound, minus(y, x), minus(x, y))
		}
	}
	for _, v := range slices.Concat(simple, compound) {
		variants = append(variants, []while.Aexp{v})
	}
	for _, major := range simple {
		for _, minor := range simple {
			variants = append(variants, []while.Aexp{major, minor})
		}
	}
	return variants[:min(len(variants), most)]
}
