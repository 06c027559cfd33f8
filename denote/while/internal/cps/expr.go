package cps

import (
	"slices"

	"denote/denote/internal/integer"
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// A and B for the continuation style: each expression, with its let-bound
// variables as indices, is compiled once to a closure. An operation that fails
// leaves its error on the thread, those after it do nothing, and the statement
// looks once.
type (
	aexp func(*thread) integer.Int
	bexp func(*thread) bool
)

func (c cps) aexp(a syntax.Aexp) aexp {
	switch a := a.(type) {
	// A⟦n⟧s = N⟦n⟧
	case *syntax.Num:
		n := integer.FromBig(a.Value)
		return func(*thread) integer.Int { return n }

	// A⟦x⟧s = s(x)
	case *syntax.Var:
		x := c.state.Cell(a.Name)
		return func(t *thread) integer.Int {
			if x.Set || t.err != nil {
				return x.Value
			}
			return x.Get()
		}

	// A⟦-a⟧s = 0 - A⟦a⟧s
	case *syntax.Neg:
		return c.aexp(&syntax.Arith{At: a.At, Op: syntax.Sub, Left: &syntax.Num{Value: integer.Int{}.Big()}, Right: a.Operand})

	// A⟦let a₁ in a₂⟧ vs s = A⟦a₂⟧ (A⟦a₁⟧ vs s : vs) s
	case *syntax.Let:
		value, slot := c.aexp(a.Value), &core.Cell{}
		c.lets = append(slices.Clip(c.lets), slot)
		body := c.aexp(a.Body)
		return func(t *thread) integer.Int {
			slot.Value = value(t)
			return body(t)
		}

	// A⟦#i⟧ vs s = vs[i]
	case *syntax.Bound:
		slot := c.lets[len(c.lets)-1-a.Index]
		return func(*thread) integer.Int { return slot.Value }
	}
	return c.arith(a.(*syntax.Arith))
}

// A⟦a₁ + a₂⟧s = A⟦a₁⟧s + A⟦a₂⟧s, and so for - * / %
func (c cps) arith(a *syntax.Arith) aexp {
	first, links := a.Chain()
	left, rights := c.aexp(first), make([]aexp, len(links))
	for i, link := range links {
		rights[i] = c.aexp(link.Right)
	}
	if len(links) <= shortChain {
		for i, link := range links {
			left = fastArith(link, left, rights[i])
		}
		return left
	}
	values := make([]integer.Int, len(links))
	return func(t *thread) integer.Int {
		for i, right := range slices.Backward(rights) {
			values[i] = right(t)
		}
		v := left(t)
		for i, link := range links {
			v, values[i] = t.arith(link, v, values[i]), integer.Int{}
		}
		return v
	}
}

func (t *thread) arith(a *syntax.Arith, left, right integer.Int) (v integer.Int) {
	if t.err == nil {
		v, t.err = t.Apply(core.Operation(a.Op), left, right, a.At)
	}
	return v
}

func (c cps) bexp(b syntax.Bexp) bexp {
	switch b := b.(type) {
	// B⟦true⟧s = tt, B⟦false⟧s = ff
	case *syntax.Bool:
		return func(*thread) bool { return b.Value }

	// B⟦a₁ = a₂⟧s = (A⟦a₁⟧s = A⟦a₂⟧s), B⟦a₁ ≤ a₂⟧s = (A⟦a₁⟧s ≤ A⟦a₂⟧s)
	case *syntax.Compare:
		r := core.Relate(b)
		left, right := c.aexp(r.Left), c.aexp(r.Right)
		return func(t *thread) bool {
			z2 := right(t)
			return r.Holds(left(t).Cmp(z2))
		}

	// B⟦¬b⟧s = ¬B⟦b⟧s
	case *syntax.Not:
		operand := c.bexp(b.Operand)
		return func(t *thread) bool { return !operand(t) }
	}
	return c.logic(b.(*syntax.Logic))
}

// B⟦b₁ ∧ b₂⟧s = B⟦b₁⟧s ∧ B⟦b₂⟧s, and so for ∨
func (c cps) logic(b *syntax.Logic) bexp {
	first, links := b.Chain()
	left, rights, values := c.bexp(first), make([]bexp, len(links)), make([]bool, len(links))
	for i, link := range links {
		rights[i] = c.bexp(link.Right)
	}
	return func(t *thread) bool {
		for i, right := range slices.Backward(rights) {
			values[i] = right(t)
		}
		holds := left(t)
		for i := 0; i < len(links) && t.err == nil; i++ {
			holds, t.err = core.Connect(links[i].Op, holds, values[i]), t.Tick()
		}
		return holds
	}
}
