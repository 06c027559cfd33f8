package core

import (
	"slices"

	"denote/denote/internal/integer"
	syntax "denote/syntax/while"
)

// The semantic functions A and B. They take a right operand before a left one,
// as the machine does, so that every style blames the same zero divisor.

// Aexp is A : Aexp → State → ℤ
func (s *State) Aexp(a syntax.Aexp) (integer.Int, error) {
	switch a := a.(type) {
	// A⟦n⟧s = N⟦n⟧
	case *syntax.Num:
		return integer.FromBig(a.Value), nil

	// A⟦x⟧s = s(x)
	case *syntax.Var:
		return s.Lookup(a.Name).Get(), nil

	// A⟦-a⟧s = 0 - A⟦a⟧s
	case *syntax.Neg:
		v, err := s.Aexp(a.Operand)
		if err != nil {
			return v, err
		}
		return s.Apply(integer.Sub, integer.Int{}, v, a.At)

	// A⟦let x = a₁ in a₂⟧s = A⟦a₂⟧(s[x ↦ A⟦a₁⟧s])
	case *syntax.Let:
		v, err := s.Aexp(a.Value)
		if err != nil {
			return v, err
		}
		outer := s.Env
		s.Env = &Env{Name: a.Name, Cell: &Cell{Value: v, Set: true}, Outer: outer}
		v, err = s.Aexp(a.Body)
		s.Env = outer
		return v, err
	}
	return s.arith(a)
}

// A⟦a₁ + a₂⟧s = A⟦a₁⟧s + A⟦a₂⟧s, and so for - * / %. It loops down a chain's a₁.
func (s *State) arith(a syntax.Aexp) (integer.Int, error) {
	type link struct {
		*syntax.Arith
		right integer.Int
	}
	links := make([]link, 0, 4)
	for next, ok := a.(*syntax.Arith); ok; next, ok = a.(*syntax.Arith) {
		right, err := s.Aexp(next.Right)
		if err != nil {
			return right, err
		}
		links, a = append(links, link{next, right}), next.Left
	}
	v, err := s.Aexp(a)
	for i := len(links) - 1; i >= 0 && err == nil; i-- {
		v, err = s.Apply(Operation(links[i].Op), v, links[i].right, links[i].At)
	}
	return v, err
}

// Bexp is B : Bexp → State → T
func (s *State) Bexp(b syntax.Bexp) (bool, error) {
	switch b := b.(type) {
	// B⟦true⟧s = tt, B⟦false⟧s = ff
	case *syntax.Bool:
		return b.Value, nil

	// B⟦a₁ = a₂⟧s = (A⟦a₁⟧s = A⟦a₂⟧s), B⟦a₁ ≤ a₂⟧s = (A⟦a₁⟧s ≤ A⟦a₂⟧s)
	case *syntax.Compare:
		r := Relate(b)
		right, err := s.Aexp(r.Right)
		if err != nil {
			return false, err
		}
		left, err := s.Aexp(r.Left)
		return r.Holds(left.Cmp(right)), err

	// B⟦¬b⟧s = ¬B⟦b⟧s
	case *syntax.Not:
		t, err := s.Bexp(b.Operand)
		return !t, err
	}
	return s.logic(b.(*syntax.Logic))
}

// B⟦b₁ ∧ b₂⟧s = B⟦b₁⟧s ∧ B⟦b₂⟧s, and so for ∨. Both sides are evaluated.
func (s *State) logic(b *syntax.Logic) (t bool, err error) {
	first, links := b.Chain()
	rights := make([]bool, len(links))
	for i, link := range slices.Backward(links) {
		if rights[i], err = s.Bexp(link.Right); err != nil {
			return false, err
		}
	}
	t, err = s.Bexp(first)
	for i := 0; i < len(links) && err == nil; i++ {
		t, err = Connect(links[i].Op, t, rights[i]), s.Tick()
	}
	return t, err
}

// Connect returns "left op right".
func Connect(op syntax.LogicOp, left, right bool) bool {
	if op == syntax.And {
		return left && right
	}
	return left || right
}

// Test is B⟦b⟧s for an if or a while, which is one step.
func (s *State) Test(b syntax.Bexp) (bool, error) {
	t, err := s.Bexp(b)
	if err != nil {
		return false, err
	}
	return t, s.Step()
}

// Assign is s[x ↦ A⟦a⟧s].
func (s *State) Assign(x string, a syntax.Aexp) error {
	v, err := s.Aexp(a)
	if err != nil {
		return err
	}
	return s.Update(s.Lookup(x), v)
}

// A Relation is a comparison in terms of the two that are primitive, = and ≤.
type Relation struct {
	Left, Right       syntax.Aexp
	Equality, Negated bool
}

// Relate returns b as a Relation.
func Relate(b *syntax.Compare) Relation {
	switch b.Op {
	case syntax.Eq:
		return Relation{Left: b.Left, Right: b.Right, Equality: true}
	case syntax.Ne: // ¬(a₁ = a₂)
		return Relation{Left: b.Left, Right: b.Right, Equality: true, Negated: true}
	case syntax.Le:
		return Relation{Left: b.Left, Right: b.Right}
	case syntax.Gt: // ¬(a₁ ≤ a₂)
		return Relation{Left: b.Left, Right: b.Right, Negated: true}
	case syntax.Ge: // a₂ ≤ a₁
		return Relation{Left: b.Right, Right: b.Left}
	default: // a₁ < a₂ is ¬(a₂ ≤ a₁)
		return Relation{Left: b.Right, Right: b.Left, Negated: true}
	}
}

// Holds reports whether r holds when left - right has this sign.
func (r Relation) Holds(sign int) bool { return (sign == 0 || sign < 0 && !r.Equality) != r.Negated }

// Demand is Require for the truth of b.
func (s *State) Demand(b syntax.Bexp, otherwise Cause, stmt syntax.Stmt) error {
	t, err := s.Bexp(b)
	if err != nil {
		return err
	}
	return s.Require(t, otherwise, stmt)
}
