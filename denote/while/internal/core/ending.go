package core

import (
	"errors"
	"math/rand/v2"

	"denote/syntax/source"
	syntax "denote/syntax/while"
)

// A run ends normally, or with an error: an *Exception, a *Halt, or a limit.

// An Exception is the error of a run that raised it and had no handler for it.
type Exception struct {
	Name string
	Span source.Span // of the raise or the division
}

func (e *Exception) Error() string { return "uncaught exception " + e.Name }

// Raise takes the step of "raise e", and returns the exception.
func (s *State) Raise(name string, at source.Span) error {
	if err := s.Step(); err != nil {
		return err
	}
	return &Exception{name, at}
}

// Raised returns err if it is an exception.
func Raised(err error) *Exception {
	e, _ := err.(*Exception) //nolint:errorlint // the evaluators never wrap an error
	return e
}

// Caught reports whether err is the exception of this name.
func Caught(err error, name string) bool {
	e := Raised(err)
	return e != nil && e.Name == name
}

// A Halt is the error of a run that has no result. No program can catch it.
type Halt struct {
	Cause Cause
	Span  source.Span // of the statement; for Loops, of one on the cycle
}

// A Cause says why a run has no result.
type Cause string

// The causes.
const (
	Aborts     Cause = "the program aborts"
	Fails      Cause = "the assertion fails, so the program aborts"
	Undeclared Cause = "no procedure of this name is in scope, so the program aborts"
	Blocks     Cause = "the assumption is false, so the run is blocked"
	Loops      Cause = "the program loops"
)

func (h *Halt) Error() string { return string(h.Cause) }

// At returns the error of a run that n halts.
func (c Cause) At(n syntax.Node) error { return &Halt{c, n.Span()} }

// Halted returns why err halts a run, or "" if it is no *Halt.
func Halted(err error) Cause {
	if h, ok := err.(*Halt); ok { //nolint:errorlint // the evaluators never wrap an error
		return h.Cause
	}
	return ""
}

// NoResult reports whether err leaves a run with neither a state nor an exception.
func NoResult(err error) bool { return err != nil && Raised(err) == nil }

// IsLimit reports whether err cuts a run short, and so says nothing of the program.
func IsLimit(err error) bool { return NoResult(err) && Halted(err) == "" }

// Require takes the step of an assert or an assume whose condition has this
// truth, or else halts the run.
func (s *State) Require(holds bool, otherwise Cause, stmt syntax.Node) error {
	if !holds {
		return otherwise.At(stmt)
	}
	return s.Step()
}

// An Oracle says whether the next choice takes its right side.
type Oracle func() (right bool, err error)

// ErrChoice is the error of an oracle that will not choose. The transition that
// asked it leaves the configuration as it was.
var ErrChoice = errors.New("the run has come to a choice")

// Seeded returns an oracle that tosses a coin. A configuration that comes again
// after a toss may go another way, so no Watch takes that for a loop.
func (s *State) Seeded(seed uint64) Oracle {
	var coin *rand.Rand
	return func() (bool, error) {
		if coin == nil {
			coin = rand.New(rand.NewPCG(seed, 0))
		}
		s.tosses++
		return coin.IntN(2) == 1, nil
	}
}

// Choose takes the step of an or, and says which side it takes.
func (s *State) Choose() (right bool, err error) {
	if right, err = s.Oracle(); err != nil {
		return false, err
	}
	return right, s.Step()
}
