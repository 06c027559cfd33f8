package tiny

import (
	"errors"
	"slices"

	"denote/denote/internal/integer"
	"denote/denote/style"
	"denote/syntax/source"
	syntax "denote/syntax/tiny"
)

// A value is a number or a function of two numbers.
type value struct {
	number   integer.Int
	function function // 0 for a number
}

// A function is one of those of the initial environment: there are no others.
type function uint8

const (
	add function = iota + 1
	subtract
	multiply
	divide
	remainder
	less
	lessOrEqual
	equal
)

// String returns the variable that holds f at the start.
func (f function) String() string {
	return [...]string{"", "+", "-", "*", "/", "%", "<", "<=", "=="}[f]
}

// An env is the E of the rules, with the meter of its run. No rule looks at an
// old environment once there is a newer, so E[x := v] is made by changing E.
type env struct {
	cells      map[string]*cell
	assigned   []string // the variables that evidence shows
	file       *source.File
	meter      *style.Meter
	calculator integer.Calculator
	operations uint // counted so as to watch the clock within a long expression
}

// A cell holds the value of a variable.
type cell struct {
	value
	name            string
	bound, assigned bool
}

func newEnv(file *source.File, meter *style.Meter, initial State) *env {
	e := &env{cells: map[string]*cell{}, file: file, meter: meter, calculator: integer.Calculator{Meter: meter}}
	for f := add; f <= equal; f++ {
		e.cells[f.String()] = &cell{value: value{function: f}, name: f.String(), bound: true}
	}
	for x, n := range initial {
		e.store(e.cell(x), value{number: integer.FromBig(n)})
	}
	return e
}

func (e *env) cell(x string) *cell {
	c := e.cells[x]
	if c == nil {
		c = &cell{name: x}
		e.cells[x] = c
	}
	return c
}

// E[x := v], which is one step.
func (e *env) update(x *cell, v value) error {
	if err := e.meter.Step(); err != nil {
		return err
	}
	e.store(x, v)
	return nil
}

func (e *env) store(x *cell, v value) {
	if !x.assigned {
		e.assigned = append(e.assigned, x.name)
	}
	e.calculator.Held += v.number.Size() - x.number.Size()
	x.value, x.bound, x.assigned = v, true, true
}

func (e *env) numbers() State {
	state := State{}
	for _, x := range e.assigned {
		if c := e.cells[x]; c.function == 0 {
			state[x] = c.number.Big()
		}
	}
	return state
}

// call returns f(a, b), as applied at some place.
func (e *env) call(f function, a, b integer.Int, at *syntax.Apply) (integer.Int, error) {
	if e.operations++; e.operations%(1<<16) == 0 {
		if err := e.meter.Spend(0); err != nil {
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
		err = e.file.Errorf(at.Op.Start, "division by zero")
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

func (e *env) unbound(x *syntax.Variable) error {
	if slices.Contains([]string{">", ">=", "!="}, x.Name) {
		return e.file.Errorf(x.Start, "the operator %s is not bound; Tiny starts with + - * / %% < <= and ==", x.Name)
	}
	return e.file.Errorf(x.Start, "the variable %s is not bound", x.Name)
}

func (e *env) notFunction(x *syntax.Variable) error {
	return e.file.Errorf(x.Start, "%s holds a number, so it cannot be applied", x.Name)
}

func (e *env) notNumber(x syntax.Expr) error {
	return e.file.Errorf(x.Span().Start, "%s holds an operator, but a number is needed here", x)
}
