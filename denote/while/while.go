// Package while gives While, Exc and their extensions their meaning in five
// independent styles.
//
// Each style has a folder under internal, with the core rules in the file of its
// name and each extension in a file beside it. All take the constructs in the
// same order, so that any two can be read side by side:
//
//	bigstep     natural semantics                   ⟨S, s⟩ → s′
//	smallstep   structural operational semantics    ⟨S, s⟩ ⇒ γ
//	machine     an abstract machine, and its code   ⟨c, e, s⟩ ▷ ⟨c′, e′, s′⟩
//	direct      direct denotational semantics       S⟦S⟧ : State ⇀ State
//	cps         continuation semantics              S⟦S⟧ : Env → Cont → Cont
//
// No style calls another. Natural, structural and direct semantics share the
// functions A and B of core, as they do on paper.
//
// Every style counts the same steps, so all of them reach a step limit in the
// same state: an assignment, a skip, a raise, a call, a choice and a test are one
// step each, and arithmetic on long integers costs more by its work.
package while

import (
	"cmp"
	"context"
	"math/big"

	"denote/denote/evidence"
	"denote/denote/style"
	"denote/denote/while/internal/core"
	"denote/denote/while/internal/direct"
	"denote/denote/while/internal/machine"
	syntax "denote/syntax/while"
)

// A State gives variables their values. Any other variable is 0.
// The integers may be shared, and must not be changed.
type State = map[string]*big.Int

// Options are the surroundings of a run. The zero value runs a program from the
// empty state, with static scope and no limits, in continuation style or, if it
// has a par, by structural operational semantics.
type Options struct {
	Style  style.Name
	Limits style.Limits
	State  State // the initial state
	Record int   // how many entries of evidence to keep; 0 keeps none

	Scope Scope
	Seed  uint64 // of the choices of or and par; one seed makes the same in every style
	Watch bool   // end with a *Halt if a configuration repeats with no choice between, which costs some time
}

// A Scope says which declarations the names in a procedure refer to.
type Scope = core.Scope

// The scopes.
const (
	Static  = core.Static  // those around the procedure's declaration
	Mixed   = core.Mixed   // static for procedures, dynamic for variables
	Dynamic = core.Dynamic // those around the call
)

// A Result is what a run leaves, whether or not it ends normally.
type Result struct {
	State    State // without the variables of blocks
	Steps    int64
	Unset    []string          // the variables that were read before they were set, sorted
	Stack    []string          // what the machine left on its stack, top first: integers, "tt" and "ff"
	Evidence evidence.Evidence // nil unless Options.Record asks for it
}

// The errors of a program.
type (
	// An Exception ends a run that raised it and had no handler for it. It has a Name and a Span.
	Exception = core.Exception
	// A Halt ends a run that has no result. It has a Cause and a Span.
	Halt = core.Halt
	// A Stuck ends a machine that has code left but no transition. It has a Span,
	// a Reason and a Configuration. The code of a While program never gets stuck.
	Stuck = machine.Stuck
)

// The causes of a Halt.
const (
	Aborts     = core.Aborts
	Fails      = core.Fails      // an assert
	Undeclared = core.Undeclared // the procedure of a call
	Blocks     = core.Blocks     // an assume
	Loops      = core.Loops
)

// Run runs a program once, and ignores its annotations. The error is an
// *Exception, a *Halt, a *style.LimitError or the cause of ctx's end; or it says
// that the style cannot express the program. Runs may share a program.
func Run(ctx context.Context, program *syntax.Program, o Options) (Result, error) {
	m, body, s, err := start(ctx, program, o)
	if err != nil {
		return Result{}, err
	}
	err = m.run(s, body)
	return resultOf(s), err
}

// An Outcome is one way in which a program can end.
type Outcome struct {
	State State // nil with a *Halt
	Err   error // nil, an *Exception or a *Halt
}

// Outcomes follows every choice, and returns each outcome once: each state, each
// exception with its state, and each cause of a Halt. Natural and direct
// semantics have no outcome for a Halt. The limits are on all the runs together,
// and with one of them it returns what it has found. It keeps no evidence.
func Outcomes(ctx context.Context, program *syntax.Program, o Options) (outcomes []Outcome, err error) {
	o.Record, o.Watch = 0, true
	m, body, s, err := start(ctx, program, o)
	if err != nil {
		return nil, err
	}
	if chooses(body) {
		found, err := m.all(s, body)
		for _, f := range found {
			outcomes = append(outcomes, Outcome{f.State, f.Err})
		}
		return outcomes, err
	}
	switch err = m.run(s, body); {
	case core.IsLimit(err):
		return nil, err
	case !core.NoResult(err):
		return []Outcome{{resultOf(s).State, err}}, nil
	case m.blind:
		return nil, nil
	}
	return []Outcome{{Err: err}}, nil
}

// Compile returns the machine's code for an expression, or for a statement under static scope.
func Compile(n syntax.Node) (syntax.Code, error) { return compile(n, Static) }

func compile(n syntax.Node, scope Scope) (syntax.Code, error) {
	n, err := executable(n)
	m, _ := semanticsOf(style.Machine)
	if err = cmp.Or(err, m.check(n)); err != nil {
		return nil, err
	}
	return machine.Generate(n, scope), nil
}

// Execute is Run for the machine's code, whatever o.Style is. The error may also be a *Stuck.
func Execute(ctx context.Context, code syntax.Code, o Options) (Result, error) {
	s := newState(ctx, o)
	stack, err := machine.Run(s, code)
	result := resultOf(s)
	result.Stack = stack
	return result, err
}

// A Partial is a partial function. Where it is undefined it returns ErrUndefined.
type Partial[A, B any] func(A) (B, error)

// ErrUndefined is the value of ⊥.
var ErrUndefined = direct.ErrUndefined

// Approximation returns Fⁿ(⊥).
func Approximation[A, B any](functional func(Partial[A, B]) Partial[A, B], n int) Partial[A, B] {
	return direct.Approximation(functional, n)
}

// Fix returns FIX F = ⊔ {Fⁿ(⊥)}, the least fixed point of a continuous F. It
// applies each approximation in turn until one is defined, so it does not
// return where the fixed point is undefined.
func Fix[A, B any](functional func(Partial[A, B]) Partial[A, B]) Partial[A, B] {
	return direct.Fix(functional)
}

// Approximate is Run in direct style for one loop, with Fⁿ(⊥) in place of its
// FIX F. The error is ErrUndefined if the loop needs n turns or more.
func Approximate(ctx context.Context, loop *syntax.While, n int, initial State, limits style.Limits) (Result, error) {
	_, body, s, err := start(ctx, &syntax.Program{Body: loop}, Options{Style: style.Direct, State: initial, Limits: limits})
	if err != nil {
		return Result{}, err
	}
	err = direct.Approximate(s, body.(*syntax.While), n)
	return resultOf(s), err
}
