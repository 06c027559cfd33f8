// Package core is Rho's values and the primitive operations on them, which is
// all that its two semantics share. It knows nothing of scope or of control.
//
// An operation fails with a *Fault, which the program may catch, or with any
// other error, which ends the run.
package core

import (
	"unicode/utf8"

	"denote/denote/internal/integer"
	syntax "denote/syntax/rho"
)

// A Value is immutable. Only the contents of a Location change.
type Value interface{ Type() syntax.Type }

type (
	// An Int is an unbounded integer.
	Int struct{ integer.Int }
	// A Real is a finite double.
	Real float64
	// A Bool is true or false.
	Bool bool
	// Unit is the value of whatever has no other.
	Unit struct{}
	// A String is valid UTF-8, and is indexed by character.
	String struct {
		text   string
		length int64
	}
	// A Location is an ℓ with its entries in σ and μ, so that it is freed once
	// nothing can reach it. As a value, it is a reference.
	Location struct {
		Value Value // σ(ℓ)
		Const bool  // μ(ℓ)
		ID    int64 // counts from 1; 0 for a built-in's
	}
	// A Closure is the part of a function value that both semantics embed in theirs.
	Closure struct{ Fn *syntax.Fn }
	// An iterator keeps its place in the store.
	iterator struct {
		over  Value // a *List or a String
		place *Location
	}
)

func (Int) Type() syntax.Type       { return syntax.IntType }
func (Real) Type() syntax.Type      { return syntax.RealType }
func (Bool) Type() syntax.Type      { return syntax.BoolType }
func (Unit) Type() syntax.Type      { return syntax.UnitType }
func (String) Type() syntax.Type    { return syntax.StringType }
func (*List) Type() syntax.Type     { return syntax.ListType }
func (*Location) Type() syntax.Type { return syntax.RefType }
func (*Closure) Type() syntax.Type  { return syntax.FnType }
func (*Builtin) Type() syntax.Type  { return syntax.FnType }
func (*iterator) Type() syntax.Type { return syntax.IteratorType }
func (f *Fault) Type() syntax.Type  { return f.kind }

// A function is a *Builtin, or what embeds a Closure.
type function interface{ Name() string }

// Name returns the name that the function was defined with, or "fn".
func (c *Closure) Name() string {
	if c.Fn.Name == "" {
		return "fn"
	}
	return c.Fn.Name
}

func newInt(n int64) Int { return Int{integer.New(n)} }

func newString(text string) String { return String{text, int64(utf8.RuneCountInString(text))} }

// Is reports whether v has the type t.
func Is(v Value, t syntax.Type) bool { return t == syntax.Any || v.Type() == t }
