// Package while holds the generators and properties of While and Exc.
package while

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"denote/denote/evidence"
	"denote/denote/style"
	"denote/denote/while"
	"denote/props/internal/count"
	"denote/props/quick"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

// Suites returns the properties of While and Exc.
func Suites() []quick.Suite {
	return []quick.Suite{
		stylesSuite(), stackSuite(), coincidenceSuite(), substitutionSuite(), indicesSuite(),
		chainSuite(), scopesSuite(), outcomesSuite(), lawsSuite(), spellingsSuite(), codeSuite(), derivationsSuite(),
	}
}

// A trial is a statement, and the steps that it may take.
type trial struct {
	body     syntax.Stmt
	maxSteps int64
	scope    while.Scope
	seed     uint64
}

func (t trial) source() string { return syntax.Print(&syntax.Program{Body: t.body}) }

func (t trial) show() string {
	return fmt.Sprintf("// with --max-steps %d --scope %s --seed %d\n%s", t.maxSteps, t.scope, t.seed, t.source())
}

func (t trial) smaller() iter.Seq[trial] {
	return func(yield func(trial) bool) {
		for _, t.body = range smaller(t.body) {
			if !yield(t) {
				return
			}
		}
	}
}

func stylesSuite() quick.Suite {
	return quick.Suite{
		Name:  "styles",
		About: "the five styles end the same way, in the same state, after the same steps",
		Constructs: []string{
			"assignment", "assignment-raise", "skip", "composition", "composition-raise", "if", "if-raise",
			"while", "while-raise", "handle", "handle-catch", "handle-raise", "raise",
			"try", "try-catch", "repeat", "for", "assert", "assume", "or-left", "or-right", "block", "block-raise", "call",
		},
		TestRuns: 700,
		Property: quick.Property[trial]{
			Generate: drawing(func(g generator) trial {
				g.extended, g.choosing = !g.chance(3), g.chance(3)
				return trial{g.closed(), pick(g, 400, 400, 400, 1+int64(quick.Uniform(g.Source, 32))), g.scope(), uint64(quick.Uniform(g.Source, 4))}
			}),
			Show:    trial.show,
			Check:   checkStyles,
			Smaller: trial.smaller,
		},
	}
}

// scopesSuite is stylesSuite for programs that are all declarations and calls.
func scopesSuite() quick.Suite {
	return quick.Suite{
		Name:     "scopes",
		About:    "environments and locations give blocks and procedures the meaning that renaming gives them",
		TestRuns: 300,
		Property: quick.Property[trial]{
			Generate: drawing(func(g generator) trial {
				outermost := &syntax.Block{Procs: []*syntax.Procedure{{Name: "p", Body: g.mark()}, {Name: "q", Body: g.scoped(1, "p")}}, Body: g.scoped(4, "p", "q")}
				return trial{body: outermost, maxSteps: 100, scope: g.scope()}
			}),
			Show:    trial.show,
			Check:   checkStyles,
			Smaller: trial.smaller,
		},
	}
}

// checkStyles holds every style to natural semantics, both when it runs and when it explains.
// A style that watches for a loop may find one only if the run does not end.
func checkStyles(ctx context.Context, t trial, tally *quick.Tally) error {
	program, err := syntax.Parse(source.New("random.while", t.source())) // for the places of exceptions
	if err != nil {
		return err
	}
	const entries = 40
	run := func(name style.Name, record int, watch bool) (while.Result, error) {
		limits := style.Limits{MaxSteps: t.maxSteps}
		return while.Run(ctx, program, while.Options{Style: name, Limits: limits, Record: record, Scope: t.scope, Seed: t.seed, Watch: watch})
	}
	reference, err := run(style.BigStep, 10*entries, false)
	endless, chooses := count.Outcome(err) == quick.Limit, hasChoice(t.body)
	tally.Ended(count.Outcome(err))
	count.Rules(reference.Evidence.(*evidence.Derivation).Roots, tally)
	want := summary(reference, err)
	for _, name := range []style.Name{style.CPS, style.BigStep, style.SmallStep, style.Machine, style.Direct} {
		if name == style.Direct && chooses {
			continue
		}
		if got := summary(run(name, 0, false)); got != want {
			return fmt.Errorf("%s: %s\n%s: %s", style.BigStep, want, name, got)
		}
		watched, err := run(name, entries, !chooses)
		if halt, ok := errors.AsType[*while.Halt](err); ok && halt.Cause == while.Loops && endless {
			continue
		}
		if got := summary(watched, err); got != want {
			return fmt.Errorf("%s: %s\n%s, when it explains: %s", style.BigStep, want, name, got)
		}
	}
	return nil
}

func hasChoice(s syntax.Stmt) (has bool) {
	syntax.Inspect(s, func(n syntax.Node) bool {
		_, is := n.(*syntax.Choice)
		has = has || is
		return !has
	})
	return has
}

// summary is all that a run shows of itself.
func summary(r while.Result, err error) string {
	ending := "a normal end"
	if e, ok := errors.AsType[*while.Exception](err); ok {
		ending = fmt.Sprintf("%v from bytes %d to %d", e, e.Span.Start, e.Span.End)
	} else if h, ok := errors.AsType[*while.Halt](err); ok {
		ending = fmt.Sprintf("%v, from bytes %d to %d,", h, h.Span.Start, h.Span.End)
	} else if err != nil {
		ending = err.Error()
	}
	return fmt.Sprintf("%s after %d steps in %v, with %v read unset", ending, r.Steps, r.State, r.Unset)
}

// smaller returns the statements that lack one part of s, the boldest cuts first.
func smaller(s syntax.Stmt) (all []syntax.Stmt) {
	within := func(part syntax.Stmt, rebuild func(syntax.Stmt) syntax.Stmt) {
		for _, less := range smaller(part) {
			all = append(all, rebuild(less))
		}
	}
	switch s := s.(type) {
	case *syntax.Skip:
		return nil
	case *syntax.Seq:
		all = slices.Clone(s.Stmts)
		for i, part := range s.Stmts {
			replace := func(with ...syntax.Stmt) syntax.Stmt {
				return &syntax.Seq{Stmts: slices.Concat(s.Stmts[:i], with, s.Stmts[i+1:])}
			}
			if len(s.Stmts) > 2 {
				all = append(all, replace())
			}
			within(part, func(less syntax.Stmt) syntax.Stmt { return replace(less) })
		}
	case *syntax.If:
		all = []syntax.Stmt{s.Then, s.Else}
		within(s.Then, func(less syntax.Stmt) syntax.Stmt { return &syntax.If{Cond: s.Cond, Then: less, Else: s.Else} })
		within(s.Else, func(less syntax.Stmt) syntax.Stmt { return &syntax.If{Cond: s.Cond, Then: s.Then, Else: less} })
	case *syntax.While:
		all = []syntax.Stmt{s.Body}
		within(s.Body, func(less syntax.Stmt) syntax.Stmt { return &syntax.While{Cond: s.Cond, Body: less} })
	case *syntax.Handle:
		all = []syntax.Stmt{s.Body, s.Handler}
		within(s.Body, func(less syntax.Stmt) syntax.Stmt {
			return &syntax.Handle{Body: less, Exception: s.Exception, Handler: s.Handler}
		})
		within(s.Handler, func(less syntax.Stmt) syntax.Stmt {
			return &syntax.Handle{Body: s.Body, Exception: s.Exception, Handler: less}
		})
	case *syntax.Try:
		all = []syntax.Stmt{s.Body, s.Handler}
	case *syntax.Repeat:
		all = []syntax.Stmt{s.Body}
	case *syntax.For:
		all = []syntax.Stmt{s.Body}
	case *syntax.Choice:
		all = []syntax.Stmt{s.Left, s.Right}
	case *syntax.Par:
		all = []syntax.Stmt{s.Left, s.Right}
	case *syntax.Block:
		within(s.Body, func(less syntax.Stmt) syntax.Stmt { return &syntax.Block{Vars: s.Vars, Procs: s.Procs, Body: less} })
	}
	return append(all, &syntax.Skip{})
}
