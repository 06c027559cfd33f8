// Package core is what While's styles share, as they do on paper: states, the
// functions A and B, the ways in which a run can end, and the words of its record.
package core

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"denote/denote/internal/integer"
	"denote/denote/style"
	syntax "denote/syntax/while"
)

// A State is the s of the rules, with the surroundings of its run. No rule looks
// at an old state once there is a newer, so s[x ↦ v] is made by changing s.
type State struct {
	Meter    *style.Meter
	Log      *Record // nil if the run keeps none
	Scope    Scope
	Env      *Env   // what the blocks around the running statement declare
	Oracle   Oracle // makes the choices of or and par
	Watching bool   // for a configuration that repeats

	cells      []*Cell // in the order of their making
	variables  map[string]*Cell
	locations  []*Cell
	stack      []saved
	envs       map[Env]*Env
	unfoldings map[unfolding]syntax.Stmt
	calculator integer.Calculator
	tosses     int64   // of the coin of a single run
	nested     int64   // bytes of the evaluator's own stack
	operations uint    // counted so as to watch the clock within a long expression
	shown      []*Cell // those that have been set
	text       string  // as evidence shows it; "" once that is out of date
}

// A Cell holds the value of a variable or of a location.
type Cell struct {
	Value integer.Int
	Small bool // set, and to a value that fits an int64
	Set   bool

	name   string
	index  int
	stray  bool // read before it was set
	listed bool // in State.shown, or never to be
}

// NewState returns the state in which a run starts.
func NewState(ctx context.Context, initial map[string]*big.Int, limits style.Limits) *State {
	meter := style.NewMeter(ctx, limits)
	s := &State{Meter: meter, variables: map[string]*Cell{}, calculator: integer.Calculator{Meter: meter}}
	for x, v := range initial {
		s.Store(s.Cell(x), integer.FromBig(v))
	}
	return s
}

// Cell returns the cell of a variable that no environment gives a location.
func (s *State) Cell(x string) *Cell {
	c := s.variables[x]
	if c == nil {
		c = s.newCell(x)
		s.variables[x] = c
	}
	return c
}

func (s *State) newCell(name string) *Cell {
	c := &Cell{name: name, index: len(s.cells)}
	s.cells = append(s.cells, c)
	return c
}

// Get is s(x).
func (c *Cell) Get() integer.Int {
	if !c.Set {
		c.stray = true
	}
	return c.Value
}

// Update is s[x ↦ v], which is one step.
func (s *State) Update(x *Cell, v integer.Int) error {
	if err := s.Step(); err != nil {
		return err
	}
	s.Store(x, v)
	return nil
}

// Store is Update, but takes no step.
func (s *State) Store(x *Cell, v integer.Int) {
	if !x.listed {
		s.shown, x.listed = append(s.shown, x), true
	}
	s.calculator.Held += v.Size() - x.Value.Size()
	_, x.Small = v.Int64()
	x.Value, x.Set, s.text = v, true, ""
}

// restore gives x back what it once held, which may be nothing.
func (s *State) restore(x *Cell, old content) {
	if old.set {
		s.Store(x, old.value)
	} else if x.Set {
		s.Store(x, integer.Int{})
		x.Set, x.Small = false, false
	}
}

// A content is what a cell holds.
type content struct {
	value integer.Int
	set   bool
}

func (c *Cell) content() content { return content{c.Value, c.Set} }

func (c content) equals(d content) bool { return c.set == d.set && c.value.Cmp(d.value) == 0 }

// Step takes a step, or returns the limit that forbids it.
func (s *State) Step() error { return s.Meter.Step() }

// Apply returns "a op b". A zero divisor raises an exception.
func (s *State) Apply(op integer.Op, a, b integer.Int, at syntax.At) (integer.Int, error) {
	if err := s.Tick(); err != nil {
		return integer.Int{}, err
	}
	v, err := s.calculator.Apply(op, a, b)
	if err != nil && errors.Is(err, integer.ErrDivByZero) {
		err = &Exception{syntax.DivByZero, at.Span()}
	}
	return v, err
}

// Operation returns the arithmetic of an operator. Both are named by their symbol.
func Operation(op syntax.ArithOp) integer.Op { return integer.Op(op[0]) }

// Tick counts an operation, which is no step, and now and then looks at the clock.
func (s *State) Tick() error {
	if s.operations++; s.operations%(1<<16) != 0 {
		return nil
	}
	return s.Meter.Spend(0)
}

// Hold holds the state, and so many bytes more, to the memory limit.
func (s *State) Hold(bytes int64) error { return s.Meter.Hold(s.calculator.Held + bytes) }

// Variables returns the variables that are set, and the locations in use.
func (s *State) Variables() map[string]*big.Int {
	values := map[string]*big.Int{}
	for _, c := range s.shown {
		if c.Set {
			values[c.name] = c.Value.Big()
		}
	}
	return values
}

// SetVariables makes Variables return values.
func (s *State) SetVariables(values map[string]*big.Int) {
	cells := map[string]*Cell{}
	for _, c := range s.shown {
		cells[c.name] = c
		s.restore(c, content{})
	}
	for x, v := range values {
		if cells[x] == nil {
			cells[x] = s.Cell(x)
		}
		s.Store(cells[x], integer.FromBig(v))
	}
}

// Unset returns the variables that were read before they were set, sorted.
func (s *State) Unset() (names []string) {
	for _, c := range s.cells {
		if c.stray {
			names = append(names, c.name)
		}
	}
	slices.Sort(names)
	return names
}
