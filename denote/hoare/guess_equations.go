package hoare

import (
	"math/big"
	"slices"

	"denote/denote/hoare/internal/logic"
	"denote/denote/hoare/internal/lower"
	"denote/denote/internal/integer"
	"denote/syntax/while"
)

// Each term takes a column of values over the samples. One that is a linear
// combination of earlier columns gives an equation. The algebra is modulo a
// prime, so that factorials cost no more than counters.

const prime = 1<<31 - 1

// A span is the columns so far, in echelon form.
type span struct {
	terms []while.Aexp // those that are independent
	rows  []row
}

// A row is a combination of terms, and its values over the samples, of which that at pivot is 1.
type row struct {
	values, weights []int64
	pivot           int
}

// equations guesses the linear relations between the variables, and then those of
// their products and of functions of them. The higher the terms, the fewer an
// equation may have: long ones mostly follow from others, and only slow the solver.
func (g *guesser) equations(nonlinear bool) {
	const mostTerms = 200
	s := &span{}
	independent := func(term while.Aexp, mostSummands int) bool {
		column := g.column(term)
		if column == nil || len(s.terms) >= mostTerms {
			return false
		}
		weights := s.add(term, column)
		if equation := s.equation(term, weights, mostSummands); equation != nil {
			g.try(equation)
		}
		return weights == nil
	}
	independent(lower.Num(1), 0)
	free := slices.DeleteFunc(slices.Concat(g.fixed, g.changing), func(x while.Aexp) bool { return !independent(x, 6) })
	if !nonlinear {
		return
	}
	linear := len(g.found)
	calls := slices.DeleteFunc(g.likelyCalls(), func(call while.Aexp) bool { return !independent(call, 3) })
	var cubes []while.Aexp
	for i, x := range free {
		for _, call := range calls {
			independent(lower.Arith(x, while.Mul, call), 2)
		}
		for j, y := range free[:i+1] {
			if independent(lower.Arith(y, while.Mul, x), 6) {
				for _, z := range free[:j+1] {
					cubes = append(cubes, lower.Arith(lower.Arith(z, while.Mul, y), while.Mul, x))
				}
			}
		}
	}
	for _, cube := range cubes {
		if len(g.found) == linear {
			independent(cube, 5)
		}
	}
}

// likelyCalls returns the calls in the postcondition, and the same with variables as arguments.
func (g *guesser) likelyCalls() (calls []while.Aexp) {
	for _, call := range lower.Find[*while.Call](g.post) {
		if slices.ContainsFunc(while.FreeVars(call), func(x string) bool { return !slices.Contains(g.inputs, x) }) {
			continue // it is under a quantifier
		}
		calls = append(calls, call)
		with := func(args ...while.Aexp) { calls = append(calls, &while.Call{Name: call.Name, Args: args}) }
		for _, x := range g.changing {
			switch len(call.Args) {
			case 1:
				with(x)
				with(offset(x, -1))
				with(offset(x, 1))
			case 2:
				with(call.Args[0], x)
				with(x, call.Args[1])
				for _, y := range g.changing {
					if x != y {
						with(x, y)
					}
				}
			}
		}
	}
	return calls
}

// column returns the values of a term over the samples, or nil if one is not known.
func (g *guesser) column(term while.Aexp) (column []int64) {
	var e logic.Evaluator
	t := g.in(g.initial).value(term)
	for _, m := range g.samples {
		n, known := e.Values(m)(t)
		if !known {
			return nil
		}
		residue, _ := n.Mod(integer.New(prime)).Int64()
		column = append(column, residue)
	}
	return column
}

// add returns the weights with which earlier terms cancel a term's column. If there are none it keeps the term.
func (s *span) add(term while.Aexp, column []int64) []int64 {
	weights := make([]int64, len(s.terms)+1)
	weights[len(s.terms)] = 1
	for _, r := range s.rows {
		factor := prime - column[r.pivot]
		addMultiple(column, r.values, factor)
		addMultiple(weights, r.weights, factor)
	}
	pivot := slices.IndexFunc(column, func(n int64) bool { return n != 0 })
	if pivot < 0 {
		return weights
	}
	inverse := new(big.Int).ModInverse(big.NewInt(column[pivot]), big.NewInt(prime)).Int64()
	addMultiple(column, column, inverse-1)
	addMultiple(weights, weights, inverse-1)
	s.terms, s.rows = append(s.terms, term), append(s.rows, row{column, weights, pivot})
	return nil
}

func addMultiple(to, from []int64, factor int64) {
	for i, n := range from {
		to[i] = (to[i] + n*factor) % prime
	}
}

// equation writes weights as an equation with few and small whole coefficients, or returns nil if it cannot.
func (s *span) equation(term while.Aexp, weights []int64, mostSummands int) while.Bexp {
	const largestScale, largestCoefficient = 60, 10_000
	terms := append(slices.Clone(s.terms), term)
	for scale := int64(1); scale <= largestScale && weights != nil; scale++ {
		var sides [2]while.Aexp
		summands := 0
		for i, w := range slices.Backward(weights) {
			side, n := 0, w*scale%prime
			if n > prime/2 {
				side, n = 1, prime-n
			}
			if n > largestCoefficient {
				summands = mostSummands + 1
			} else if n > 0 {
				sides[side], summands = plus(sides[side], times(int(n), terms[i])), summands+1
			}
		}
		if summands <= mostSummands && sides[1] == nil {
			return lower.Compare(sides[0], while.Eq, lower.Num(0))
		} else if summands <= mostSummands {
			return lower.Compare(sides[0], while.Eq, sides[1])
		}
	}
	return nil
}

func plus(sum, a while.Aexp) while.Aexp {
	if sum == nil {
		return a
	}
	return lower.Arith(sum, while.Add, a)
}

func times(n int, a while.Aexp) while.Aexp {
	if _, isOne := a.(*while.Num); isOne {
		return lower.Num(n)
	} else if n == 1 {
		return a
	} else if product, ok := a.(*while.Arith); ok {
		return lower.Arith(times(n, product.Left), while.Mul, product.Right)
	}
	return lower.Arith(lower.Num(n), while.Mul, a)
}
