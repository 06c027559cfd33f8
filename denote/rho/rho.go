// Package rho runs Rho programs in two styles of semantics: a small-step
// machine over configurations ⟨ρ, σ, μ, S⟩, and continuations. The two share
// only values and primitive operations. docs/rho.md has the rules.
package rho

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"denote/denote/evidence"
	"denote/denote/rho/internal/cps"
	"denote/denote/rho/internal/prim"
	"denote/denote/rho/internal/smallstep"
	"denote/denote/style"
	syntax "denote/syntax/rho"
)

// Options are the surroundings of a run. The zero value runs a program in
// continuation style, with no limits, no input and no output.
type Options struct {
	Style style.Name // style.CPS or style.SmallStep

	// Limits.MaxMemory bounds the growth of the process's live heap during the
	// run, so what other goroutines keep meanwhile counts too.
	Limits style.Limits

	Args   []string
	Stdin  io.Reader
	Stdout io.Writer

	// Record is how many entries of evidence to keep; 0 keeps none.
	Record int

	// Fired, if set, hears the name of each axiom that the machine applies, and
	// that of a congruence rule at the first of the steps that it is used for.
	Fired func(rule string)
}

// A Result is what a run leaves besides its output.
type Result struct {
	Value    string // of the last statement, as a list would show it, cut after 64 KiB
	Steps    int64
	Evidence evidence.Evidence // a *Sequence or a *Trace, if Options.Record asks for one
}

// valueWidth bounds the text of a result or of an uncaught value, which lists
// that share their parts could make astronomically long.
const valueWidth = 64 << 10

// Run runs a program. The error is an *Uncaught, a *style.LimitError, the
// cause of ctx's cancellation, or one from reading or writing. Steps and
// Evidence are set even then. Runs may share a program.
func Run(ctx context.Context, p *syntax.Program, o Options) (Result, error) {
	meter := style.NewMeter(ctx, o.Limits)
	if o.Stdout == nil {
		o.Stdout = io.Discard
	}
	rt := prim.NewRuntime(meter, o.Stdin, o.Stdout, o.Args)
	var (
		result Result
		value  prim.Value
		thrown *prim.Exception
		err    error
	)
	switch budget := (evidence.Budget{Limit: o.Record}); cmp.Or(o.Style, style.CPS) {
	case style.CPS:
		var trace *evidence.Trace
		if o.Record > 0 {
			trace = &evidence.Trace{Budget: budget}
			result.Evidence = trace
		}
		value, thrown, err = cps.Run(p, rt, trace)
	case style.SmallStep:
		observers := smallstep.Observers{Fired: o.Fired}
		if o.Record > 0 {
			observers.Sequence = &evidence.Sequence{Budget: budget}
			result.Evidence = observers.Sequence
		}
		value, thrown, err = smallstep.Run(p, rt, observers)
	default:
		err = fmt.Errorf("there is no %s style for Rho", o.Style)
	}
	result.Steps = meter.Steps()
	switch {
	case err != nil:
		return result, err
	case thrown != nil:
		return result, newUncaught(p, thrown)
	}
	result.Value = prim.Brief(value, valueWidth)
	return result, nil
}
