// Package tiny gives Tiny its meaning in two independent styles, which take the
// constructs in the same order:
//
//	bigstep.go   big-step rules            ⟨p, E⟩ ⇓ E′
//	cps.go       continuation semantics    P⟦p⟧ : Cont → Cont
//
// Both count an assignment and the test of a loop as one step, so they reach a
// step limit in the same environment.
package tiny

import (
	"context"
	"fmt"
	"math/big"

	"denote/denote/evidence"
	"denote/denote/style"
	syntax "denote/syntax/tiny"
)

// A State gives variables their numbers. The integers may be shared, and must not be changed.
type State = map[string]*big.Int

// A Result is what a run leaves, whether or not it ends normally.
type Result struct {
	State    State // the variables that hold numbers
	Steps    int64
	Evidence evidence.Evidence // nil unless it was asked for
}

// Run runs a program in style.CPS or style.BigStep, from the operators and an
// initial state. The error is a *source.Error if the program goes wrong, and
// otherwise a *style.LimitError or the cause of ctx's end. A program may be run
// by many goroutines at once.
func Run(ctx context.Context, name style.Name, program *syntax.Program, initial State, limits style.Limits) (Result, error) {
	return Explain(ctx, name, program, initial, limits, 0)
}

// Explain is Run, and keeps up to so many entries of the style's evidence.
func Explain(ctx context.Context, name style.Name, program *syntax.Program, initial State, limits style.Limits, entries int) (Result, error) {
	env, budget := newEnv(program.File, style.NewMeter(ctx, limits), initial), evidence.Budget{Limit: entries}
	var result Result
	var err error
	switch name {
	case style.BigStep:
		log := derivationLog{env: env}
		if entries > 0 {
			log.Derivation = &evidence.Derivation{Budget: budget}
			result.Evidence = log.Derivation
		}
		err = bigstep{env, log}.program(program.Body)
	case style.CPS:
		log := traceLog{env: env}
		if entries > 0 {
			log.Trace = &evidence.Trace{Budget: budget}
			result.Evidence = log.Trace
		}
		err = cps{env, log}.run(program.Body)
	default:
		return Result{}, fmt.Errorf("there is no style %q for Tiny", name)
	}
	result.State, result.Steps = env.numbers(), env.meter.Steps()
	return result, err
}
