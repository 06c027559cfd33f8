package core

import (
	"fmt"
	"slices"

	"denote/denote/evidence"
)

// A Stepwise is a System that can show its configurations and transitions, as
// structural operational semantics and the machine can.
type Stepwise interface {
	System
	// Config returns the parts of the configuration, which is terminal after a last step.
	Config() []evidence.Part
	// Transition returns the rules and the place of the last step, if the run is recorded.
	Transition() evidence.Edge
}

// NewSequence starts the record of a run that has transitions. It returns nil if r is.
func (r *Record) NewSequence(arrow string) *evidence.Sequence {
	if r == nil {
		return nil
	}
	q := &evidence.Sequence{Budget: r.Budget, Arrow: arrow}
	r.Evidence = q
	return q
}

// Follow follows the sequence that starts with the configuration of system to
// its end, and records it in q unless that is nil.
func Follow(system Stepwise, s *State, q *evidence.Sequence) error {
	if q.On() {
		q.Start(system.Config()...)
	}
	var watch Watch[string]
	for control := system.Control; ; {
		if s.Watching && watch.Repeats(s, system.Size(), control) {
			return concluded(q, &Halt{Cause: Loops, Span: system.Transition().Span})
		}
		done, err := system.Step()
		if q.On() && !NoResult(err) {
			config, by := Terminal(err, s), system.Transition()
			if err == nil {
				config = system.Config()
			}
			q.Step(by.Span, by.Rules, config...)
			q.Case(by.Case)
		}
		if done {
			return concluded(q, err)
		}
	}
}

// concluded says in q why a run that err halted has no result, and returns err.
func concluded(q *evidence.Sequence, err error) error {
	cause := Halted(err)
	if q == nil || cause == "" {
		return err
	}
	last := q.Steps[len(q.Steps)-1]
	switch same := slices.IndexFunc(q.Steps, func(s evidence.Step) bool { return slices.Equal(s.Config, last.Config) }); {
	case cause == Loops && q.On() && same < last.Number:
		q.Ending = fmt.Sprintf("Step %d is step %d again, so the sequence is infinite: %s.", last.Number, same, cause)
	case cause == Loops:
		q.Ending = fmt.Sprintf("A configuration repeats, so the sequence is infinite: %s.", cause)
	default:
		q.Ending = fmt.Sprintf("The sequence is finite, and ends stuck: %s.", cause)
	}
	return err
}
