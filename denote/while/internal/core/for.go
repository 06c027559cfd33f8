package core

import (
	"math/big"

	syntax "denote/syntax/while"
)

// Counting returns the parts of "x := a; while x <= bound do (S; x := x + 1)"
// that a for loop does not spell out.
func Counting(loop *syntax.For, bound syntax.Aexp) (start *syntax.Assign, test syntax.Bexp, next *syntax.Assign) {
	head := syntax.At{Start: loop.Start, End: loop.To.Span().End}
	x, one := &syntax.Var{At: head, Name: loop.Name}, &syntax.Num{At: head, Value: big.NewInt(1)}
	return &syntax.Assign{At: syntax.At(loop.From.Span()), Name: loop.Name, Value: loop.From},
		&syntax.Compare{At: head, Op: syntax.Le, Left: x, Right: bound},
		&syntax.Assign{At: head, Name: loop.Name, Value: &syntax.Arith{At: head, Op: syntax.Add, Left: x, Right: one}}
}

func unfold(loop *syntax.For, bound syntax.Aexp) syntax.Stmt {
	start, test, next := Counting(loop, bound)
	turn := &syntax.Seq{At: loop.At, Stmts: []syntax.Stmt{loop.Body, next}}
	return &syntax.Seq{At: loop.At, Stmts: []syntax.Stmt{start, &syntax.While{At: loop.At, Cond: test, Body: turn}}}
}

// An unfolding is a for loop, and the value of its bound.
type unfolding struct {
	loop  *syntax.For
	bound string
}

// Unfold returns "x := a₁; while x <= n do (S; x := x + 1)", where n is A⟦a₂⟧s.
func (s *State) Unfold(loop *syntax.For) (syntax.Stmt, error) {
	n, err := s.Aexp(loop.To)
	if err != nil {
		return nil, err
	}
	bound := &syntax.Num{At: syntax.At(loop.To.Span()), Value: n.Big()}
	if s.unfoldings == nil {
		return unfold(loop, bound), nil
	}
	key := unfolding{loop, string(AppendInt(nil, n))}
	if s.unfoldings[key] == nil {
		s.unfoldings[key] = unfold(loop, bound)
	}
	return s.unfoldings[key], nil
}

// ShareUnfoldings makes Unfold give one tree for one loop and bound, so that a
// search can tell when it meets them again.
func (s *State) ShareUnfoldings() { s.unfoldings = map[unfolding]syntax.Stmt{} }

// Bounded returns "begin var n := a₂; x := a₁; while x <= n do (S; x := x + 1) end",
// for a style that compiles the loop before a₂ has a value. n is none of taken.
func Bounded(loop *syntax.For, taken map[string]bool) *syntax.Block {
	n, at := loop.Name+"_max", syntax.At(loop.To.Span())
	for taken[n] {
		n += "'"
	}
	return &syntax.Block{At: loop.At, Vars: []*syntax.Local{{At: at, Name: n, Value: loop.To}}, Body: unfold(loop, &syntax.Var{At: at, Name: n})}
}
