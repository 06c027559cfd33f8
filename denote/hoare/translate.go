package hoare

import (
	"denote/denote/hoare/internal/logic"
	"denote/denote/internal/integer"
	"denote/syntax/while"
)

// An env translates expressions into terms. It puts the value of each variable
// in its place, which is substitution with no chance of capture.
type env struct {
	*triple
	state    state
	local    *binding
	divisors *[]*logic.Term // collects each that is met, if it is not nil
}

type binding struct {
	name  string
	value *logic.Term
	outer *binding
}

func (t *triple) in(s state) env { return env{triple: t, state: s} }

// inside returns the env of a function's body, or a lemma's.
func (t *triple) inside(params []*logic.Term) env {
	e := t.in(nil)
	for _, param := range params {
		e = e.bind(param.Name, param)
	}
	return e
}

func (t *triple) assertion(a while.Bexp) *logic.Term { return t.in(t.initial).truth(a) }

func (e env) bind(name string, value *logic.Term) env {
	e.local = &binding{name, value, e.local}
	return e
}

func (e env) lookup(name string) *logic.Term {
	for b := e.local; b != nil; b = b.outer {
		if b.name == name {
			return b.value
		}
	}
	return e.state[e.index[name]]
}

// value is A⟦a⟧.
func (e env) value(a while.Aexp) *logic.Term {
	switch a := a.(type) {
	case *while.Num:
		return logic.Number(integer.FromBig(a.Value))
	case *while.Var:
		return e.lookup(a.Name)
	case *while.Neg:
		return logic.Neg.Of(e.value(a.Operand))
	case *while.Arith:
		first, links := a.Chain()
		t := e.value(first)
		for _, link := range links {
			t = operator(string(link.Op)).Of(t, e.value(link.Right))
			if e.divisors != nil && t.MayDivideByZero() {
				*e.divisors = append(*e.divisors, t.Args[1])
			}
		}
		return t
	case *while.Let:
		return e.bind(a.Name, e.value(a.Value)).value(a.Body)
	case *while.Conditional:
		return logic.Ite.Of(e.truth(a.Cond), e.value(a.Then), e.value(a.Else))
	case *while.Call:
		args := make([]*logic.Term, len(a.Args))
		for i, arg := range a.Args {
			args[i] = e.value(arg)
		}
		return e.call(a.Name, args)
	}
	panic("hoare: a program in indices has no names to reason about")
}

// call applies a function. gcd, min and max take further arguments one by one.
func (e env) call(name string, args []*logic.Term) *logic.Term {
	f := e.functions[name]
	t := f.Of(args[:len(f.Params)]...)
	for _, arg := range args[len(f.Params):] {
		t = f.Of(t, arg)
	}
	return t
}

// truth is B⟦b⟧. A missing assertion is true.
func (e env) truth(b while.Bexp) *logic.Term {
	switch b := b.(type) {
	case *while.Bool:
		if !b.Value {
			return logic.False
		}
	case *while.Compare:
		return operator(string(b.Op)).Of(e.value(b.Left), e.value(b.Right))
	case *while.Not:
		return logic.Negate(e.truth(b.Operand))
	case *while.Logic:
		first, links := b.Chain()
		t := e.truth(first)
		for _, link := range links {
			if right := e.truth(link.Right); link.Op == while.Iff {
				t = logic.And.Of(logic.Implies.Of(t, right), logic.Implies.Of(right, t))
			} else {
				t = operator(string(link.Op)).Of(t, right)
			}
		}
		return t
	case *while.Quantified:
		x := logic.NewBound(b.Name)
		return operator(string(b.Quantifier)).Of(x, e.bind(b.Name, x).truth(b.Body))
	}
	return logic.True
}

// evaluate translates an expression of the program, which unlike an assertion
// can fail. It also returns the formula for "no divisor in it is zero".
func (e env) evaluate(n while.Node) (value, defined *logic.Term) {
	e.divisors = new([]*logic.Term)
	if a, ok := n.(while.Aexp); ok {
		value = e.value(a)
	} else {
		value = e.truth(n.(while.Bexp))
	}
	defined = logic.True
	for _, divisor := range *e.divisors {
		defined = logic.All(defined, logic.Ne.Of(divisor, logic.Int(0)))
	}
	return value, defined
}

// respelt lists the operators that the logic does not spell as While does.
var respelt = [...]struct {
	text string
	op   logic.Op
}{{string(while.Div), logic.Div}, {string(while.Mod), logic.Mod}, {string(while.Ne), logic.Ne}}

func operator(text string) logic.Op {
	for _, r := range respelt {
		if r.text == text {
			return r.op
		}
	}
	return logic.Op(text)
}
