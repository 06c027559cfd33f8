// Package tiny reads and prints Tiny, a language of assignments and loops in
// which an operator is a variable like any other:
//
//	e ::= n | x | x(e, e)
//	i ::= x = e | while (e) { p }
//	p ::= [] | i :: p
//
// The infix form a * b is sugar for *(a, b), and -a for -(0, a).
package tiny

import (
	"math/big"
	"slices"

	"denote/syntax/source"
)

// A Program is a list of instructions and the file that they were read from.
type Program struct {
	File *source.File
	Body Block

	Warnings []*source.Error // of slips in a term of Racket that leave its meaning plain
}

// At is where a node was written.
type At source.Span

// Span returns the node's text.
func (a At) Span() source.Span { return source.Span(a) }

// A Node is an Instr or an Expr.
type Node interface {
	Span() source.Span
	String() string
}

// A Block is a list of instructions.
type Block []Instr

// An Instr is an *Assign or a *While.
type Instr interface {
	Node
	instr()
}

// Assign is x = e.
type Assign struct {
	At
	Name  string
	Value Expr
}

// While is while (e) { p }.
type While struct {
	At
	Cond Expr
	Body Block
}

// An Expr is a *Number, a *Variable or an *Apply.
type Expr interface {
	Node
	expr()
}

// Number is a numeral.
type Number struct {
	At
	Value *big.Int
}

// Variable is a name or an operator symbol.
type Variable struct {
	At
	Name string
}

// Apply is x(e1, e2).
type Apply struct {
	At
	Op          Variable
	Left, Right Expr
}

func (*Assign) instr() {}
func (*While) instr()  {}

func (*Number) expr()   {}
func (*Variable) expr() {}
func (*Apply) expr()    {}

// Chain returns the leftmost operand of e and the applications above it,
// innermost first. A sum of a million terms is a million deep on the left, so
// code that walks a tree loops over Chain and recurses only on the right.
func (e *Apply) Chain() (first Expr, chain []*Apply) {
	first = e
	for a, ok := e, true; ok; a, ok = first.(*Apply) {
		chain, first = append(chain, a), a.Left
	}
	slices.Reverse(chain)
	return first, chain
}

// The precedences of the infix forms, which all group to the left.
const (
	precCompare = iota + 1
	precSum
	precProduct
	precOperand
)

// precedence returns how tightly name binds between two operands, or
// precOperand if it is not an operator symbol.
func precedence(name string) int {
	switch name {
	case "<", "<=", "==", ">", ">=", "!=":
		return precCompare
	case "+", "-":
		return precSum
	case "*", "/", "%":
		return precProduct
	}
	return precOperand
}
