// Package rules applies the rules of the operational styles one at a time, for a
// checker of derivations that somebody else has written. It has none of its own.
package rules

import (
	"context"
	"math"
	"math/big"

	"denote/denote/evidence"
	"denote/denote/style"
	"denote/denote/while/internal/bigstep"
	"denote/denote/while/internal/core"
	"denote/denote/while/internal/explore"
	"denote/denote/while/internal/machine"
	"denote/denote/while/internal/smallstep"
	syntax "denote/syntax/while"
)

// A State gives variables, and locations such as ℓ₀, their values.
type State = map[string]*big.Int

// newState returns a state whose runs name their rules.
func newState(ctx context.Context, initial State, limits style.Limits) *core.State {
	s := core.NewState(ctx, initial, limits)
	s.Log = core.NewRecord(math.MaxInt)
	s.Log.Evidence = new(evidence.Sequence) // which stays empty, and so on
	return s
}

// A Configuration is one of structural operational semantics or of the machine.
// Those that come from one start are for one goroutine.
type Configuration struct {
	Stmt   syntax.Stmt // S; nil if it is terminal, or the machine's
	Code   syntax.Code // c, with what running instructions have left in it
	Stack  []string    // e, top first
	State  State
	Raised string          // the exception of a terminal configuration, or ""
	Parts  []evidence.Part // as explain shows it

	system core.Stepwise
	s      *core.State
	resume func() // nil if it is terminal
	key    string
}

// A Transition leads to a configuration, by rules from the outermost to the axiom.
type Transition struct {
	Rules []string
	Case  string // of the axiom: "tt", "ff" or ""
	To    *Configuration
}

// Statement returns ⟨stmt, s⟩, for a statement with no annotations. Its scope is
// dynamic; a run under another starts from core.Scope.Renamed.
func Statement(ctx context.Context, stmt syntax.Stmt, initial State, limits style.Limits) *Configuration {
	s := newState(ctx, initial, limits)
	return present(smallstep.Start(s, stmt), s, false, nil)
}

// Machine returns ⟨code, ε, s⟩.
func Machine(ctx context.Context, code syntax.Code, initial State, limits style.Limits) *Configuration {
	s := newState(ctx, initial, limits)
	return present(machine.Start(s, code), s, len(code) == 0, nil)
}

func present(system core.Stepwise, s *core.State, done bool, err error) *Configuration {
	c := &Configuration{State: s.Variables(), system: system, s: s, key: s.Key()}
	if raised := core.Raised(err); raised != nil {
		c.Raised, c.Parts = raised.Name, core.Terminal(err, s)
		return c
	}
	switch c.Parts = system.Config(); system := system.(type) {
	case *smallstep.Configuration:
		c.Stmt = system.Stmt()
	case *machine.Configuration:
		c.Code, c.Stack = system.Code(-1), system.Stack()
	}
	if !done {
		c.resume, _ = system.Keep()
	}
	return c
}

// Terminal reports whether c is the end of a run that has a result.
func (c *Configuration) Terminal() bool { return c.resume == nil }

// Unset returns the variables that any transition from the same start has read before they were set.
func (c *Configuration) Unset() []string { return c.s.Unset() }

// Successors returns every transition from c. The error is a limit, or says why
// some way on is stuck: a *core.Halt or a *machine.Stuck. Others may be open still.
func (c *Configuration) Successors() (all []Transition, stuck error) {
	var ways explore.Odometer
	c.s.Oracle = func() (bool, error) { return ways.Pick(2) == 1, nil }
	for more := !c.Terminal(); more; more = ways.Advance() {
		c.resume()
		c.s.Load(c.key)
		done, err := c.system.Step()
		if core.NoResult(err) {
			stuck = err
			continue
		}
		by := c.system.Transition()
		all = append(all, Transition{by.Rules, by.Case, present(c.system, c.s, done, err)})
	}
	return all, stuck
}

// Natural is natural semantics at one place in a tree, which moves as rules are applied.
type Natural struct{ s *core.State }

// NewNatural returns the place of the root, for a program with no annotations.
func NewNatural(ctx context.Context, program syntax.Stmt, scope core.Scope, initial State, limits style.Limits) Natural {
	s := newState(ctx, initial, limits)
	s.Scope = scope.For(program)
	return Natural{s}
}

// State returns the present state.
func (n Natural) State() State { return n.s.Variables() }

// Unset returns the variables that a rule has read before they were set.
func (n Natural) Unset() []string { return n.s.Unset() }

// SetState replaces the present state.
func (n Natural) SetState(state State) { n.s.SetVariables(state) }

// Environment returns what explain shows before ⊢, such as "[x ↦ ℓ₀]", or "".
func (n Natural) Environment() string { return n.s.Env.Locations() }

// Apply applies the rule of stmt, which has no par, in the present state. An or
// takes the side that right says. A sequence has a premise for each statement.
//
// It calls premise for each premise in turn, with the state at that premise's
// left side. premise must leave the state at its right side, by SetState or by
// Apply, and return nil or the *core.Exception. Any other error ends the rule.
//
// Apply leaves the state at the conclusion's right side, and returns the rule (as
// Rule, Case and Condition) and the exception, if there is one. The error is a
// *core.Halt if no rule applies.
func (n Natural) Apply(stmt syntax.Stmt, right bool, premise func(syntax.Stmt) error) (*evidence.Node, error) {
	n.s.Oracle = func() (bool, error) { return right, nil }
	return bigstep.Apply(n.s, stmt, premise)
}
