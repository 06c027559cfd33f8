package hoare

import (
	"cmp"
	"maps"
	"slices"

	"denote/denote/hoare/internal/logic"
	"denote/denote/internal/integer"
	"denote/syntax/source"
	"denote/syntax/while"
)

// maxNodes is the size of the largest tree that is taken. It also bounds the
// depth of terms, and so of the recursion over them.
const maxNodes = 500_000

// A triple is an annotated program, with its names given meanings in the logic.
// A variable that only the assertions mention is part of the state like any
// other; since nothing assigns to it, it serves as a logical variable.
type triple struct {
	program   *while.Program
	file      *source.File
	pre, post while.Bexp
	nodes     int

	names     []string       // of the variables, sorted
	index     map[string]int // into names
	initial   state          // a free variable of the logic for each
	functions map[string]*logic.Function
	numerals  []integer.Int // that are written in the program
}

// A state gives each variable's value, in the order of triple.names.
type state []*logic.Term

func newTriple(program *while.Program) (*triple, error) {
	t := &triple{
		program: program, file: cmp.Or(program.File, source.New("", "")), pre: program.Pre, post: program.Post,
		index: map[string]int{}, functions: map[string]*logic.Function{},
	}
	if t.post == nil {
		return nil, t.file.Errorf(program.Body.Span().End,
			"there is no postcondition to prove: write {P} before the program and {Q} after it, or [P] and [Q] for total correctness")
	}
	if t.pre == nil {
		t.pre = &while.Bool{Value: true}
	}
	for _, f := range program.Functions {
		t.survey(f.Body)
		t.survey(f.Decreases)
	}
	for _, n := range []while.Node{t.pre, program.Body, t.post} {
		t.survey(n)
		for _, name := range while.FreeVars(n) {
			t.index[name] = 0
		}
	}
	if t.nodes > maxNodes {
		return nil, ErrTooLarge
	}
	t.nameVariables()
	t.defineFunctions()
	return t, nil
}

// survey counts the nodes of n, and notes its numerals.
func (t *triple) survey(n while.Node) {
	while.Inspect(n, func(n while.Node) bool {
		if num, ok := n.(*while.Num); ok {
			t.numerals = append(t.numerals, integer.FromBig(num.Value))
		}
		t.nodes++
		return true
	})
}

func (t *triple) line(span source.Span) int { return t.file.Line(span.Start) }

func (t *triple) nameVariables() {
	t.names = slices.Sorted(maps.Keys(t.index))
	for i, name := range t.names {
		t.index[name] = i
		t.initial = append(t.initial, logic.NewFree(name))
	}
}

func (t *triple) defineFunctions() {
	for _, f := range t.program.Functions {
		t.functions[f.Name] = &logic.Function{Name: f.Name}
		for _, name := range f.Params {
			t.functions[f.Name].Params = append(t.functions[f.Name].Params, logic.NewFree(name))
		}
	}
	for _, f := range t.program.Functions {
		t.functions[f.Name].Body = t.inside(f).value(f.Body)
	}
}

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

// inside returns the env of a function's body.
func (t *triple) inside(f *while.Function) env {
	e := t.in(nil)
	for _, param := range t.functions[f.Name].Params {
		e = e.bind(param.Name, param)
	}
	return e
}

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
		return e.functions[a.Name].Of(args...)
	}
	panic("hoare: a program in indices has no names to reason about")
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
			t = operator(string(link.Op)).Of(t, e.truth(link.Right))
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
