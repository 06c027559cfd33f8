// Package tiny gives Tiny its meaning in two independent styles, which take the
// constructs in the same order:
//
//	internal/bigstep   big-step rules            ⟨p, E⟩ ⇓ E′
//	internal/cps       continuation semantics    P⟦p⟧ : Cont → Cont
//
// Both count an assignment and the test of a loop as one step, so they reach a
// step limit in the same environment.
package tiny

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"denote/denote/evidence"
	"denote/denote/style"
	"denote/denote/tiny/internal/bigstep"
	"denote/denote/tiny/internal/core"
	"denote/denote/tiny/internal/cps"
	syntax "denote/syntax/tiny"
)

// A State gives variables their numbers. The integers may be shared, and must not be changed.
type State = map[string]*big.Int

// Options are the surroundings of a run. The zero value runs a program in
// continuation style, from the operators alone, with no limits.
type Options struct {
	Style  style.Name // style.CPS or style.BigStep
	Limits style.Limits
	State  State // what the initial environment binds besides the operators
	Record int   // how many entries of evidence to keep; 0 keeps none
}

// A Result is what a run leaves, whether or not it ends normally.
type Result struct {
	State    State // the variables that hold numbers
	Steps    int64
	Evidence evidence.Evidence // nil unless Options.Record asks for it
}

// Run runs a program. The error is a *source.Error if the program goes wrong, and
// otherwise a *style.LimitError or the cause of ctx's end. Runs may share a program.
func Run(ctx context.Context, program *syntax.Program, o Options) (Result, error) {
	env, budget := core.NewEnv(program.File, style.NewMeter(ctx, o.Limits), o.State), evidence.Budget{Limit: o.Record}
	var result Result
	var err error
	switch cmp.Or(o.Style, style.CPS) {
	case style.BigStep:
		var log *evidence.Derivation
		if o.Record > 0 {
			log = &evidence.Derivation{Budget: budget}
			result.Evidence = log
		}
		err = bigstep.Run(program.Body, env, log)
	case style.CPS:
		var log *evidence.Trace
		if o.Record > 0 {
			log = &evidence.Trace{Budget: budget}
			result.Evidence = log
		}
		err = cps.Run(program.Body, env, log)
	default:
		return Result{}, fmt.Errorf("there is no %s style for Tiny", o.Style)
	}
	result.State, result.Steps = env.Numbers(), env.Meter.Steps()
	return result, err
}
