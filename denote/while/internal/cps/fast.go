package cps

import (
	"denote/denote/internal/integer"
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// Fast paths of the continuation style, for integers that fit a machine word.
// Each means what its equation in cps.go or expr.go means, and leaves to
// that every other case: overflow, a variable that is not set, a limit.

// shortChain is the most operators that are compiled to nested closures.
const shortChain = 16

// fastArith is A⟦a₁ op a₂⟧.
func fastArith(a *syntax.Arith, left, right aexp) aexp {
	switch a.Op {
	case syntax.Add:
		return func(t *thread) integer.Int {
			z2, z1 := right(t), left(t)
			if v, ok := z1.SmallAdd(z2); ok {
				return v
			}
			return t.arith(a, z1, z2)
		}
	case syntax.Sub:
		return func(t *thread) integer.Int {
			z2, z1 := right(t), left(t)
			if v, ok := z1.SmallSub(z2); ok {
				return v
			}
			return t.arith(a, z1, z2)
		}
	case syntax.Mul:
		return func(t *thread) integer.Int {
			z2, z1 := right(t), left(t)
			if v, ok := z1.SmallMul(z2); ok {
				return v
			}
			return t.arith(a, z1, z2)
		}
	}
	return func(t *thread) integer.Int {
		z2, z1 := right(t), left(t)
		return t.arith(a, z1, z2)
	}
}

// atom returns the cell of a variable, or one that holds a numeral, or else nil.
func (c cps) atom(a syntax.Aexp) *core.Cell {
	switch a := a.(type) {
	case *syntax.Var:
		return c.state.Cell(a.Name)
	case *syntax.Num:
		return &core.Cell{Value: integer.FromBig(a.Value), Small: a.Value.IsInt64()}
	}
	return nil
}

// fastAssign is "x := y + z" or "x := y - z" for atoms y and z.
func (c cps) fastAssign(s *syntax.Assign, k, general cont) cont {
	a, ok := s.Value.(*syntax.Arith)
	if !ok || c.log.On() {
		return general
	}
	x, y, z, meter := c.state.Cell(s.Name), c.atom(a.Left), c.atom(a.Right), c.state.Meter
	switch {
	case y == nil || z == nil:
	case a.Op == syntax.Add:
		return func(*thread) cont {
			if v, ok := y.Value.SmallAdd(z.Value); ok && x.Small && y.Small && z.Small && meter.Step() == nil {
				x.Value = v
				return k
			}
			return general
		}
	case a.Op == syntax.Sub:
		return func(*thread) cont {
			if v, ok := y.Value.SmallSub(z.Value); ok && x.Small && y.Small && z.Small && meter.Step() == nil {
				x.Value = v
				return k
			}
			return general
		}
	}
	return general
}

// fastCond is cond for a comparison of atoms, or the negation of one.
func (c cps) fastCond(b syntax.Bexp, k1 *cont, k2, general cont) cont {
	not, negated := b.(*syntax.Not)
	if negated {
		b = not.Operand
	}
	comparison, ok := b.(*syntax.Compare)
	if !ok {
		return general
	}
	r := core.Relate(comparison)
	y, z, meter := c.atom(r.Left), c.atom(r.Right), c.state.Meter
	if y == nil || z == nil {
		return general
	}
	onTrue, onFalse := k1, &k2
	if negated != r.Negated {
		onTrue, onFalse = onFalse, onTrue
	}
	equality := r.Equality
	return func(*thread) cont {
		if !y.Small || !z.Small || meter.Step() != nil {
			return general
		}
		z1, _ := y.Value.Int64()
		z2, _ := z.Value.Int64()
		if z1 == z2 || z1 < z2 && !equality {
			return *onTrue
		}
		return *onFalse
	}
}
