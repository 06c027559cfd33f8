// Package rho runs Rho programs in two styles of semantics: a small-step
// machine over configurations ⟨ρ, σ, μ, S⟩, and continuations. The two share
// only values and primitive operations. docs/rho.md has the rules.
package rho

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"

	"denote/denote/evidence"
	"denote/denote/rho/internal/core"
	"denote/denote/rho/internal/cps"
	"denote/denote/rho/internal/smallstep"
	"denote/denote/style"
	syntax "denote/syntax/rho"
	"denote/syntax/source"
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
	rt := core.NewRuntime(meter, o.Stdin, o.Stdout, o.Args)
	var (
		result Result
		value  core.Value
		thrown *core.Exception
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
	result.Value = core.Brief(value, valueWidth)
	return result, nil
}

// Uncaught is the error of a run that threw a value which nothing caught.
type Uncaught struct {
	Type syntax.Type

	at     *source.Error
	thrown *core.Exception
}

func newUncaught(p *syntax.Program, thrown *core.Exception) *Uncaught {
	var text string
	if fault, ok := thrown.Value.(*core.Fault); ok {
		text = fault.Message + core.NameHint(p, fault.Name, thrown.Pos)
	} else {
		text = core.Brief(thrown.Value, valueWidth)
	}
	t := thrown.Value.Type()
	return &Uncaught{t, p.File.Errorf(thrown.Pos, "uncaught %s: %s", t, text), thrown}
}

// Error returns "file:line:column: uncaught Type: value".
func (u *Uncaught) Error() string { return u.at.Error() }

// Unwrap returns a *source.Error at the throw, or at the operation that failed.
func (u *Uncaught) Unwrap() error { return u.at }

// Traceback returns a line for each of the innermost calls that the value left.
func (u *Uncaught) Traceback() string {
	var b strings.Builder
	for _, call := range u.thrown.Calls {
		at := u.at.File.Position(call.Pos)
		fmt.Fprintf(&b, "  in %s, called at %s:%d:%d\n", call.Name, u.at.File.Name, at.Line, at.Column)
	}
	if more := u.thrown.Depth - len(u.thrown.Calls); more > 0 {
		fmt.Fprintf(&b, "  ... and %d more\n", more)
	}
	return b.String()
}
