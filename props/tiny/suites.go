// Package tiny tests Tiny's two styles, and its parser and printer, on random programs.
package tiny

import (
	"context"
	"fmt"
	"strings"

	"denote/denote/evidence"
	"denote/denote/style"
	"denote/denote/tiny"
	"denote/props/internal/count"
	"denote/props/quick"
	"denote/syntax/source"
	syntax "denote/syntax/tiny"
)

// Suites returns Tiny's properties.
func Suites() []quick.Suite {
	property := func(check func(context.Context, *syntax.Program, *quick.Tally) error) quick.Claim {
		return quick.Property[*syntax.Program]{Generate: programs, Show: (*syntax.Program).String, Check: check}
	}
	return []quick.Suite{{
		Name:       "styles",
		About:      "the big-step rules and the continuation semantics agree, on errors and on running out of steps too",
		Constructs: []string{"number", "variable", "apply", "assign", "while-true", "while-false", "nil", "cons"},
		Property:   property(stylesAgree),
	}, {
		Name:     "roundtrip",
		About:    "a program is read back as itself, whether it is printed with infix or prefix operators",
		Property: property(readsBack),
	}}
}

func stylesAgree(ctx context.Context, generated *syntax.Program, tally *quick.Tally) error {
	const recorded = 200
	program, err := parse(generated.String())
	if err != nil {
		return err
	}
	limits := style.Limits{MaxSteps: 500}
	reference, err := tiny.Run(ctx, program, tiny.Options{Style: style.BigStep, Limits: limits, Record: recorded})
	count.Rules(reference.Evidence.(*evidence.Derivation).Roots, tally)
	tally.Ended(count.Outcome(err))
	want := describe(reference, err)
	for _, entries := range []int{0, recorded} {
		result, err := tiny.Run(ctx, program, tiny.Options{Style: style.CPS, Limits: limits, Record: entries})
		if got := describe(result, err); got != want {
			return fmt.Errorf("bigstep: %s\ncps:     %s", want, got)
		}
		if trace, ok := result.Evidence.(*evidence.Trace); ok && !trace.Cut && count.Outcome(err) == quick.Error {
			if last := trace.Transfers[len(trace.Transfers)-1]; last.Took != evidence.Error {
				return fmt.Errorf("cps: after the error %v, %s took %s", err, last.Statement, last.Took)
			}
		}
	}
	return nil
}

func describe(r tiny.Result, err error) string {
	return fmt.Sprintf("state %v after %d steps, error %v", r.State, r.Steps, err)
}

func readsBack(_ context.Context, generated *syntax.Program, _ *quick.Tally) error {
	want := prefixForm(generated.Body)
	for _, text := range []string{generated.String(), generated.Body.String(), want} {
		program, err := parse(text)
		if err != nil {
			return err
		}
		if got := prefixForm(program.Body); got != want {
			return fmt.Errorf("written: %s\nread as: %s", want, got)
		}
	}
	return nil
}

func parse(text string) (*syntax.Program, error) {
	return syntax.Parse(source.New("program.tiny", text))
}

// prefixForm writes a program with no sugar, so that the text shows the tree.
func prefixForm(block syntax.Block) string {
	var b strings.Builder
	for _, i := range block {
		switch i := i.(type) {
		case *syntax.Assign:
			fmt.Fprintf(&b, "%s = %s;", i.Name, prefixExpr(i.Value))
		case *syntax.While:
			fmt.Fprintf(&b, "while(%s){%s}", prefixExpr(i.Cond), prefixForm(i.Body))
		}
	}
	return b.String()
}

func prefixExpr(e syntax.Expr) string {
	if a, ok := e.(*syntax.Apply); ok {
		return fmt.Sprintf("%s(%s,%s)", a.Op.Name, prefixExpr(a.Left), prefixExpr(a.Right))
	}
	return e.String()
}
