package while

import (
	"context"
	"errors"
	"slices"

	"denote/denote/internal/integer"
	"denote/denote/style"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

// A state is the s of the rules, with the meter of its run. No rule looks at an
// old state once there is a newer, so s[x ↦ v] is made by changing s.
type state struct {
	cells      map[string]*cell
	meter      *style.Meter
	calculator integer.Calculator
	operations uint     // counted so as to watch the clock within a long expression
	names      []string // of the variables that are set
	text       string   // as evidence shows it; "" once that is out of date
}

// A cell holds the value of a variable.
type cell struct {
	value integer.Int
	small bool // set, and to a value that fits an int64
	set   bool
	stray bool // read before it was set
	name  string
}

func newState(ctx context.Context, initial State, limits style.Limits) *state {
	meter := style.NewMeter(ctx, limits)
	s := &state{cells: map[string]*cell{}, meter: meter, calculator: integer.Calculator{Meter: meter}}
	for x, v := range initial {
		s.store(s.cell(x), integer.FromBig(v))
	}
	return s
}

func (s *state) cell(x string) *cell {
	c := s.cells[x]
	if c == nil {
		c = &cell{name: x}
		s.cells[x] = c
	}
	return c
}

// s(x)
func (c *cell) get() integer.Int {
	if !c.set {
		c.stray = true
	}
	return c.value
}

// s[x ↦ v], which is one step.
func (s *state) update(x *cell, v integer.Int) error {
	if err := s.step(); err != nil {
		return err
	}
	s.store(x, v)
	return nil
}

func (s *state) store(x *cell, v integer.Int) {
	if !x.set {
		s.names = append(s.names, x.name)
	}
	s.calculator.Held += v.Size() - x.value.Size()
	_, x.small = v.Int64()
	x.value, x.set, s.text = v, true, ""
}

func (s *state) step() error { return s.meter.Step() }

// raise takes the step of "raise e", and returns the exception.
func (s *state) raise(name string, at source.Span) error {
	if err := s.step(); err != nil {
		return err
	}
	return &Exception{name, at}
}

// apply returns "a op b". A zero divisor raises an exception.
func (s *state) apply(op integer.Op, a, b integer.Int, at syntax.At) (integer.Int, error) {
	if err := s.tick(); err != nil {
		return integer.Int{}, err
	}
	v, err := s.calculator.Apply(op, a, b)
	if err != nil && errors.Is(err, integer.ErrDivByZero) {
		err = &Exception{syntax.DivByZero, at.Span()}
	}
	return v, err
}

// tick counts an operation, which is no step, and now and then looks at the clock.
func (s *state) tick() error {
	if s.operations++; s.operations%(1<<16) != 0 {
		return nil
	}
	return s.meter.Spend(0)
}

func (s *state) result(log *record) Result {
	result := Result{State: State{}, Steps: s.meter.Steps()}
	for x, c := range s.cells {
		if c.set {
			result.State[x] = c.value.Big()
		}
		if c.stray {
			result.Unset = append(result.Unset, x)
		}
	}
	slices.Sort(result.Unset)
	if log != nil {
		result.Evidence = log.evidence
	}
	return result
}
