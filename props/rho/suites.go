// Package rho holds Rho's two semantics, and its parser and printer, to their
// properties on random programs.
package rho

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"

	"denote/denote/evidence"
	"denote/denote/rho"
	"denote/denote/style"
	"denote/props/quick"
	syntax "denote/syntax/rho"
)

// rules are those of docs/rho.md. The generated programs must fire every one.
const rules = `
E-VAR E-LISTSTEP E-LIST
E-UNARYOPSTEP E-UNARYOP E-BINARYOPLEFT E-BINARYOPRIGHT E-BINARYOP
E-APPSTEP E-APPARGS E-APP E-APPBUILTIN E-APPBODY E-APPEXIT E-SUBSCRIPT
ST-LETSTEP ST-LET ST-CONSTSTEP ST-CONST ST-ASSIGNINDEX ST-ASSIGNSTEP ST-ASSIGN
ST-SCOPE ST-SCOPEEXIT ST-FNDEFSTEP ST-FNDEF E-FN
ST-IFSTEP ST-IFTRUE ST-IFFALSE E-IFSTEP E-IFTRUE E-IFFALSE
E-MATCHSTEP E-MATCHCASE E-MATCHIFSTEP E-MATCHIFTRUE E-MATCHIFFALSE E-MATCHNEXT E-MATCHEXHAUSTED
ST-MATCHSTEP ST-MATCHCASE ST-MATCHIFSTEP ST-MATCHIFTRUE ST-MATCHIFFALSE ST-MATCHNEXT ST-MATCHEXHAUSTED
ST-WHILE ST-FOR
STE-THROWSTEP STE-THROW STE-FAULT
E-TRYELSESTEP E-TRYELSENOTHROW E-TRYELSETHROW
ST-TRYCATCH ST-TRYCATCHNOTHROW ST-TRYCATCHTHROW ST-TRYCATCHNEXT ST-TRYCATCHNOTCAUGHT
ST-RETURNSTEP ST-RETURN ST-BREAK STE-UNWIND
ST-SEQSTEP ST-SEQSKIP`

// Suites returns Rho's properties.
func Suites() []quick.Suite {
	programs := func(t *quick.Source) string { return tidy(sources(t)) }
	return []quick.Suite{
		{
			Name:       "styles",
			About:      "the machine and the continuation semantics agree on output, result and uncaught value",
			Constructs: strings.Fields(rules),
			TestRuns:   2000,
			Property:   property(programs, stylesAgree),
		},
		{
			Name:     "progress",
			About:    "no configuration is stuck, and a run ends in a value or an error",
			TestRuns: 200,
			Property: property(programs, progresses),
		},
		{
			Name:       "const",
			About:      "a const location never changes",
			Constructs: []string{"const location", "refused assignment"},
			TestRuns:   300,
			Property:   property(programs, constsStay),
		},
		{
			Name:     "roundtrip",
			About:    "printing and then parsing gives the same tree",
			Property: property(sources, roundTrips),
		},
	}
}

func property(generator func(*quick.Source) string, check func(context.Context, *syntax.Program, *quick.Tally) error) quick.Property[string] {
	return quick.Property[string]{
		Generate: generator,
		Show:     func(text string) string { return text },
		Smaller:  smaller,
		Check: func(ctx context.Context, text string, tally *quick.Tally) error {
			p, err := parse(text)
			if err != nil {
				return err
			}
			return check(ctx, p, tally)
		},
	}
}

const (
	maxSteps      = 50_000
	recordedSteps = 1000
	stepRatio     = 20 // neither style takes this many times the steps of the other
)

// A trial is a finished run.
type trial struct {
	rho.Result
	output  string
	outcome quick.Outcome
	ending  string
}

// try runs p. An error is one that no program should be able to cause.
func try(ctx context.Context, p *syntax.Program, o rho.Options) (trial, error) {
	var output strings.Builder
	o.Stdout, o.Limits.MaxSteps = &output, maxSteps
	if o.Record > 0 {
		o.Limits.MaxSteps = recordedSteps
	}
	result, err := rho.Run(ctx, p, o)
	t := trial{result, output.String(), quick.Normal, "the value " + result.Value}
	if uncaught, ok := errors.AsType[*rho.Uncaught](err); ok {
		t.outcome, t.ending = quick.Error, uncaught.Error()+"\n"+uncaught.Traceback()
	} else if limit, ok := errors.AsType[*style.LimitError](err); ok && limit.Resource == style.Steps {
		t.outcome, t.ending = quick.Limit, limit.Error()
	} else if err != nil {
		return t, fmt.Errorf("%s: %w", o.Style, err)
	}
	return t, nil
}

// outlasts reports whether t may only have been cut short on its way to the end of other.
func (t trial) outlasts(other trial) bool {
	return t.outcome == quick.Limit && other.Steps*stepRatio > t.Steps && strings.HasPrefix(other.output, t.output)
}

func stylesAgree(ctx context.Context, p *syntax.Program, tally *quick.Tally) error {
	machine, err := try(ctx, p, rho.Options{Style: style.SmallStep, Fired: tally.Ran})
	if err != nil {
		return err
	}
	cps, err := try(ctx, p, rho.Options{Style: style.CPS})
	switch {
	case err != nil:
		return err
	case machine.outlasts(cps) || cps.outlasts(machine):
		tally.Ended(quick.Limit)
		return nil
	case machine.output != cps.output:
		return fmt.Errorf("smallstep prints %.500q\ncps prints       %.500q", machine.output, cps.output)
	case machine.ending != cps.ending:
		return fmt.Errorf("smallstep ends with %s\ncps ends with       %s", machine.ending, cps.ending)
	}
	tally.Ended(machine.outcome)
	return nil
}

// recorded runs p on the machine, and returns its configurations too.
func recorded(ctx context.Context, p *syntax.Program, tally *quick.Tally) (trial, []evidence.Step, error) {
	t, err := try(ctx, p, rho.Options{Style: style.SmallStep, Record: recordedSteps + 1})
	tally.Ended(t.outcome)
	return t, t.Evidence.(*evidence.Sequence).Steps, err
}

func part(step evidence.Step, name string) string {
	for _, p := range step.Config {
		if p.Name == name {
			return p.Text
		}
	}
	return ""
}

func progresses(ctx context.Context, p *syntax.Program, tally *quick.Tally) error {
	t, steps, err := recorded(ctx, p, tally)
	if err != nil || t.outcome == quick.Limit {
		return err
	}
	last := steps[len(steps)-1]
	if s := part(last, "S"); strings.HasPrefix(s, "error(") != (t.outcome == quick.Error) || len(last.Rules) > 1 {
		return fmt.Errorf("the run ends with %s, but by %v in the configuration %s", t.ending, last.Rules, s)
	}
	return nil
}

// entries reads a table such as "[ℓ1 ↦ 5, ℓ2 ↦ 7]". No generated string has an ℓ in it.
func entries(table string) map[string]string {
	values := map[string]string{}
	for _, entry := range strings.Split(", "+table[1:len(table)-1], ", ℓ")[1:] {
		location, value, _ := strings.Cut(entry, " ↦ ")
		values[location] = value
	}
	return values
}

// constsStay reads σ and μ from the record, which shows every location at the step that writes it.
func constsStay(ctx context.Context, p *syntax.Program, tally *quick.Tally) error {
	t, steps, err := recorded(ctx, p, tally)
	if strings.Contains(t.output+t.ending, "ConstError") {
		tally.Ran("refused assignment")
	}
	first := map[string]string{}
	for _, step := range steps {
		store := entries(part(step, "σ"))
		for location, mode := range entries(part(step, "μ")) {
			was, known := first[location]
			if known && (mode != "const" || was != store[location]) {
				return fmt.Errorf("ℓ%s was the const %s, and after step %d is the %s %s", location, was, step.Number, mode, store[location])
			}
			if !known && mode == "const" {
				first[location] = store[location]
				tally.Ran("const location")
			}
		}
	}
	return err
}

func roundTrips(_ context.Context, p *syntax.Program, _ *quick.Tally) error {
	text := p.String()
	again, err := parse(text)
	if err != nil {
		return fmt.Errorf("it prints as\n%s%w", text, err)
	}
	if !reflect.DeepEqual(erasePositions(p.Body), erasePositions(again.Body)) {
		return fmt.Errorf("it prints as a different program:\n%s", text)
	}
	return nil
}
