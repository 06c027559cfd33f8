package while

import (
	"slices"

	"denote/denote/internal/integer"
	syntax "denote/syntax/while"
)

// The semantic functions A and B. They take a right operand before a left one,
// as the machine does, so that every style blames the same zero divisor.

// A binding is the variable of a let, in front of those of the lets around it.
type binding struct {
	name  string
	value integer.Int
	outer *binding
}

// A : Aexp → State → ℤ
func (s *state) aexp(a syntax.Aexp, lets *binding) (integer.Int, error) {
	switch a := a.(type) {
	// A⟦n⟧s = N⟦n⟧
	case *syntax.Num:
		return integer.FromBig(a.Value), nil

	// A⟦x⟧s = s(x)
	case *syntax.Var:
		for ; lets != nil; lets = lets.outer {
			if lets.name == a.Name {
				return lets.value, nil
			}
		}
		return s.cell(a.Name).get(), nil

	// A⟦-a⟧s = 0 - A⟦a⟧s
	case *syntax.Neg:
		v, err := s.aexp(a.Operand, lets)
		if err != nil {
			return v, err
		}
		return s.apply(integer.Sub, integer.Int{}, v, a.At)

	// A⟦let x = a₁ in a₂⟧s = A⟦a₂⟧(s[x ↦ A⟦a₁⟧s])
	case *syntax.Let:
		v, err := s.aexp(a.Value, lets)
		if err != nil {
			return v, err
		}
		return s.aexp(a.Body, &binding{a.Name, v, lets})
	}
	return s.arith(a, lets)
}

// A⟦a₁ + a₂⟧s = A⟦a₁⟧s + A⟦a₂⟧s, and so for - * / %. It loops down a chain's a₁.
func (s *state) arith(a syntax.Aexp, lets *binding) (integer.Int, error) {
	type link struct {
		*syntax.Arith
		right integer.Int
	}
	links := make([]link, 0, 4)
	for next, ok := a.(*syntax.Arith); ok; next, ok = a.(*syntax.Arith) {
		right, err := s.aexp(next.Right, lets)
		if err != nil {
			return right, err
		}
		links, a = append(links, link{next, right}), next.Left
	}
	v, err := s.aexp(a, lets)
	for i := len(links) - 1; i >= 0 && err == nil; i-- {
		v, err = s.apply(operation(links[i].Op), v, links[i].right, links[i].At)
	}
	return v, err
}

// B : Bexp → State → T
func (s *state) bexp(b syntax.Bexp) (bool, error) {
	switch b := b.(type) {
	// B⟦true⟧s = tt, B⟦false⟧s = ff
	case *syntax.Bool:
		return b.Value, nil

	// B⟦a₁ = a₂⟧s = (A⟦a₁⟧s = A⟦a₂⟧s), B⟦a₁ ≤ a₂⟧s = (A⟦a₁⟧s ≤ A⟦a₂⟧s)
	case *syntax.Compare:
		r := relate(b)
		right, err := s.aexp(r.right, nil)
		if err != nil {
			return false, err
		}
		left, err := s.aexp(r.left, nil)
		return r.holds(left.Cmp(right)), err

	// B⟦¬b⟧s = ¬B⟦b⟧s
	case *syntax.Not:
		t, err := s.bexp(b.Operand)
		return !t, err
	}
	return s.logic(b.(*syntax.Logic))
}

// B⟦b₁ ∧ b₂⟧s = B⟦b₁⟧s ∧ B⟦b₂⟧s, and so for ∨. Both sides are evaluated.
func (s *state) logic(b *syntax.Logic) (t bool, err error) {
	first, links := b.Chain()
	rights := make([]bool, len(links))
	for i, link := range slices.Backward(links) {
		if rights[i], err = s.bexp(link.Right); err != nil {
			return false, err
		}
	}
	t, err = s.bexp(first)
	for i := 0; i < len(links) && err == nil; i++ {
		t, err = connect(links[i].Op, t, rights[i]), s.tick()
	}
	return t, err
}

func connect(op syntax.LogicOp, left, right bool) bool {
	if op == syntax.And {
		return left && right
	}
	return left || right
}

// test is B⟦b⟧s for an if or a while, which is one step.
func (s *state) test(b syntax.Bexp) (bool, error) {
	t, err := s.bexp(b)
	if err != nil {
		return false, err
	}
	return t, s.step()
}

// assign is s[x ↦ A⟦a⟧s].
func (s *state) assign(x string, a syntax.Aexp) error {
	v, err := s.aexp(a, nil)
	if err != nil {
		return err
	}
	return s.update(s.cell(x), v)
}

// A relation is a comparison in terms of the two that are primitive, = and ≤.
type relation struct {
	left, right       syntax.Aexp
	equality, negated bool
}

func relate(b *syntax.Compare) relation {
	switch b.Op {
	case syntax.Eq:
		return relation{left: b.Left, right: b.Right, equality: true}
	case syntax.Ne: // ¬(a₁ = a₂)
		return relation{left: b.Left, right: b.Right, equality: true, negated: true}
	case syntax.Le:
		return relation{left: b.Left, right: b.Right}
	case syntax.Gt: // ¬(a₁ ≤ a₂)
		return relation{left: b.Left, right: b.Right, negated: true}
	case syntax.Ge: // a₂ ≤ a₁
		return relation{left: b.Right, right: b.Left}
	default: // a₁ < a₂ is ¬(a₂ ≤ a₁)
		return relation{left: b.Right, right: b.Left, negated: true}
	}
}

// holds reports whether r holds when left - right has this sign.
func (r relation) holds(sign int) bool { return (sign == 0 || sign < 0 && !r.equality) != r.negated }
