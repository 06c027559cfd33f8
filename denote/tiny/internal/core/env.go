// Package core is what Tiny's styles share: values, the environment, and the ways to go wrong.
package core

import (
	"errors"
	"math/big"
	"slices"
	"strings"

	"denote/denote/evidence"
	"denote/denote/internal/integer"
	"denote/denote/style"
	"denote/syntax/source"
	syntax "denote/syntax/tiny"
)

// A Value is a number or a function of two numbers.
type Value struct {
	Number   integer.Int
	Function Function // 0 for a number
}

// A Function is one of those of the initial environment: there are no others.
type Function uint8

const (
	add Function = iota + 1
	subtract
	multiply
	divide
	remainder
	less
	lessOrEqual
	equal
)

// String returns the variable that holds f at the start.
func (f Function) String() string {
	return [...]string{"", "+", "-", "*", "/", "%", "<", "<=", "=="}[f]
}

// An Env is the E of the rules, with the meter of its run. No rule looks at an
// old environment once there is a newer, so E[x := v] is made by changing E.
type Env struct {
	cells      map[string]*Cell
	assigned   []string // the variables that evidence shows
	File       *source.File
	Meter      *style.Meter
	calculator integer.Calculator
	operations uint // counted so as to watch the clock within a long expression
}

// A Cell holds the value of a variable.
type Cell struct {
	Value
	name            string
	Bound, assigned bool
}

// NewEnv returns the operators, with the numbers of initial.
func NewEnv(file *source.File, meter *style.Meter, initial map[string]*big.Int) *Env {
	e := &Env{cells: map[string]*Cell{}, File: file, Meter: meter, calculator: integer.Calculator{Meter: meter}}
	for f := add; f <= equal; f++ {
		e.cells[f.String()] = &Cell{Value: Value{Function: f}, name: f.String(), Bound: true}
	}
	for x, n := range initial {
		e.store(e.Cell(x), Value{Number: integer.FromBig(n)})
	}
	return e
}

func (e *Env) Cell(x string) *Cell {
	c := e.cells[x]
	if c == nil {
		c = &Cell{name: x}
		e.cells[x] = c
	}
	return c
}

// E[x := v], which is one step.
func (e *Env) Update(x *Cell, v Value) error {
	if err := e.Meter.Step(); err != nil {
		return err
	}
	e.store(x, v)
	return nil
}

func (e *Env) store(x *Cell, v Value) {
	if !x.assigned {
		e.assigned = append(e.assigned, x.name)
	}
	e.calculator.Held += v.Number.Size() - x.Number.Size()
	x.Value, x.Bound, x.assigned = v, true, true
}

// Numbers returns the variables that hold numbers.
func (e *Env) Numbers() map[string]*big.Int {
	state := map[string]*big.Int{}
	for _, x := range e.assigned {
		if c := e.cells[x]; c.Function == 0 {
			state[x] = c.Number.Big()
		}
	}
	return state
}

// Call returns f(a, b), as applied at some place.
func (e *Env) Call(f Function, a, b integer.Int, at *syntax.Apply) (integer.Int, error) {
	if e.operations++; e.operations%(1<<16) == 0 {
		if err := e.Meter.Spend(0); err != nil {
			return integer.Int{}, err
		}
	}
	switch f {
	case less:
		return truth(a.Cmp(b) < 0), nil
	case lessOrEqual:
		return truth(a.Cmp(b) <= 0), nil
	case equal:
		return truth(a.Cmp(b) == 0), nil
	}
	n, err := e.calculator.Apply(integer.Op(f.String()[0]), a, b)
	if err != nil && errors.Is(err, integer.ErrDivByZero) {
		err = e.File.Errorf(at.Op.Start, "division by zero")
	}
	return n, err
}

func truth(b bool) integer.Int {
	if b {
		return integer.New(1)
	}
	return integer.Int{}
}

// The ways for no rule to apply.

func (e *Env) Unbound(x *syntax.Variable) error {
	if slices.Contains([]string{">", ">=", "!="}, x.Name) {
		return e.File.Errorf(x.Start, "the operator %s is not bound; Tiny starts with + - * / %% < <= and ==", x.Name)
	}
	return e.File.Errorf(x.Start, "the variable %s is not bound", x.Name)
}

func (e *Env) NotFunction(x *syntax.Variable) error {
	return e.File.Errorf(x.Start, "%s holds a number, so it cannot be applied", x.Name)
}

func (e *Env) NotNumber(x syntax.Expr) error {
	return e.File.Errorf(x.Span().Start, "%s holds an operator, but a number is needed here", x)
}

// Part returns "[n ↦ 4, times ↦ *]". It leaves out the operators that are as they started.
func (e *Env) Part() evidence.Part {
	slices.Sort(e.assigned)
	var b strings.Builder
	for i := 0; i < len(e.assigned) && b.Len() <= evidence.MaxText; i++ {
		if i > 0 {
			b.WriteString(", ")
		}
		b.WriteString(e.assigned[i] + " ↦ " + e.cells[e.assigned[i]].Text())
	}
	return evidence.State("[" + b.String() + "]").Named("environment")
}

func (v Value) Text() string {
	if v.Function != 0 {
		return v.Function.String()
	}
	return v.Number.Brief()
}
