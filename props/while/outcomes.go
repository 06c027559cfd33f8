package while

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"denote/denote/style"
	"denote/denote/while"
	"denote/props/quick"
	syntax "denote/syntax/while"
)

// searchSteps bounds all the runs of one program together.
const searchSteps = 1500

// finite draws a statement with choices, and so few states that runs often meet and loop.
func finite(g generator) generator {
	g.extended, g.choosing, g.finite = true, true, true
	return g
}

func (g generator) scope() while.Scope { return pick(g, while.Static, while.Mixed, while.Dynamic) }

// ending is an outcome as text. A style may blame either of two stuck threads, so it omits the place.
func ending(state while.State, err error) string {
	if halt, ok := errors.AsType[*while.Halt](err); ok && halt.Cause == while.Fails {
		return string(while.Aborts)
	} else if ok {
		return string(halt.Cause)
	}
	return fmt.Sprint(state, err)
}

func hasResult(ending string) bool { return strings.HasPrefix(ending, "map[") }

// outcomes returns the sorted endings of a program, or nil if the search meets a limit.
func outcomes(ctx context.Context, body syntax.Stmt, name style.Name, scope while.Scope) []string {
	found, err := while.Outcomes(ctx, &syntax.Program{Body: body}, while.Options{Style: name, Scope: scope, Limits: style.Limits{MaxSteps: searchSteps}})
	if err != nil {
		return nil
	}
	set := map[string]bool{}
	for _, o := range found {
		set[ending(o.State, o.Err)] = true
	}
	return append([]string{}, slices.Sorted(maps.Keys(set))...)
}

func outcomesSuite() quick.Suite {
	return quick.Suite{
		Name:     "outcomes",
		About:    "the styles find the same outcomes of or, and every single run ends in one of them",
		TestRuns: 400,
		Property: quick.Property[trial]{
			Generate: drawing(func(g generator) trial {
				g = finite(g)
				g.parallel = g.chance(4)
				return trial{body: g.seq(3), scope: g.scope(), maxSteps: searchSteps}
			}),
			Show:    trial.show,
			Check:   checkOutcomes,
			Smaller: trial.smaller,
		},
	}
}

func checkOutcomes(ctx context.Context, t trial, tally *quick.Tally) error {
	want := outcomes(ctx, t.body, style.SmallStep, t.scope)
	if want == nil {
		tally.Ended(quick.Limit)
		return nil
	}
	tally.Ended(quick.Normal)
	for _, name := range []style.Name{style.CPS, style.Machine, style.BigStep, style.Direct} {
		expected := want
		if name == style.BigStep || name == style.Direct {
			expected = slices.DeleteFunc(slices.Clone(want), func(e string) bool { return !hasResult(e) })
		}
		if got := outcomes(ctx, t.body, name, t.scope); got != nil && !slices.Equal(got, expected) {
			return fmt.Errorf("%s: %q\n%s: %q", style.SmallStep, want, name, got)
		}
	}
	// A run that is not watched knows nothing of keys, merging or cycles.
	for seed := range uint64(6) {
		r, err := while.Run(ctx, &syntax.Program{Body: t.body}, while.Options{Scope: t.scope, Seed: seed, Limits: style.Limits{MaxSteps: 2 * searchSteps}})
		got := ending(r.State, err)
		if _, endless := errors.AsType[*style.LimitError](err); endless {
			got = string(while.Loops) // the search took fewer steps, so this run has gone round a cycle
		}
		if !slices.Contains(want, got) {
			return fmt.Errorf("with --seed %d: %s\nbut the outcomes are %q", seed, got, want)
		}
	}
	return nil
}

// An equation is an instance of a law: two statements, of which left has all the outcomes of right.
type equation struct {
	law         string
	left, right syntax.Stmt
	only        bool // left has no others
	scope       while.Scope
}

func lawsSuite() quick.Suite {
	return quick.Suite{
		Name:     "laws",
		About:    "each extension obeys its laws, such as: repeat S until b is S; while not b do S",
		TestRuns: 600,
		Property: quick.Property[equation]{
			Generate: drawing(func(g generator) equation {
				g = finite(g)
				i, start := g.law(), g.seq(0)
				i.left, i.right = seq(start, i.left), seq(start, i.right)
				return i
			}),
			Show: func(i equation) string {
				return fmt.Sprintf("// %s, with --scope %s\n%s// against\n%s", i.law, i.scope, trial{body: i.left}.source(), trial{body: i.right}.source())
			},
			Check: func(ctx context.Context, i equation, tally *quick.Tally) error {
				left, right := outcomes(ctx, i.left, style.SmallStep, i.scope), outcomes(ctx, i.right, style.SmallStep, i.scope)
				if left == nil || right == nil {
					tally.Ended(quick.Limit)
					return nil
				}
				tally.Ended(quick.Normal)
				lost := slices.ContainsFunc(right, func(e string) bool { return hasResult(e) && !slices.Contains(left, e) })
				if lost || i.only && !slices.Equal(left, right) {
					return fmt.Errorf("the first has the outcomes %q\nand the second %q", left, right)
				}
				return nil
			},
		},
	}
}

func (g generator) law() equation {
	s1, s2, s3, b, x, a1, a2 := g.stmt(2), g.stmt(2), g.stmt(1), g.bexp(1), g.variable(), g.residue(), g.residue()
	or := func(l, r syntax.Stmt) syntax.Stmt { return &syntax.Choice{Left: l, Right: r} }
	par := func(l, r syntax.Stmt) syntax.Stmt { return &syntax.Par{Left: l, Right: r} }
	local := func(name string, value syntax.Aexp, body syntax.Stmt) syntax.Stmt {
		return &syntax.Block{Vars: []*syntax.Local{{Name: name, Value: value}}, Body: body}
	}
	handled := s1
	for _, e := range exceptions() {
		handled = &syntax.Handle{Body: handled, Exception: e, Handler: &syntax.Raise{Exception: "any"}}
	}
	counter := &syntax.Var{Name: x}
	counting := &syntax.While{
		Cond: &syntax.Compare{Op: syntax.Le, Left: counter, Right: &syntax.Var{Name: "n"}},
		Body: seq(s1, &syntax.Assign{Name: x, Value: &syntax.Arith{Op: syntax.Add, Left: counter, Right: num(1)}}),
	}
	procedure := func(body syntax.Stmt) syntax.Stmt {
		return &syntax.Block{Procs: []*syntax.Procedure{{Name: "r", Body: s1}}, Body: body}
	}
	call, scope := &syntax.Invoke{Name: "r"}, g.scope()
	return pick(g,
		equation{"repeat unfolds", &syntax.Repeat{Body: s1, Cond: b}, seq(s1, &syntax.While{Cond: &syntax.Not{Operand: b}, Body: s1}), true, scope},
		equation{"for reads its bounds once", &syntax.For{Name: x, From: a1, To: a2, Body: s1}, local("n", a2, seq(&syntax.Assign{Name: x, Value: a1}, counting)), true, scope},
		equation{"assert may abort", &syntax.Check{Cond: b}, &syntax.If{Cond: b, Then: &syntax.Skip{}, Else: &syntax.Abort{}}, true, scope},
		equation{"try handles all", &syntax.Try{Body: s1, Handler: s2}, &syntax.Handle{Body: handled, Exception: "any", Handler: s2}, true, scope},
		equation{"or commutes", or(s1, s2), or(s2, s1), true, scope},
		equation{"; distributes over or", seq(or(s1, s2), s3), or(seq(s1, s3), seq(s2, s3)), true, scope},
		equation{"assume and or make an if", or(seq(&syntax.Assume{Cond: b}, s1), seq(&syntax.Assume{Cond: &syntax.Not{Operand: b}}, s2)), &syntax.If{Cond: b, Then: s1, Else: s2}, false, scope},
		equation{"par commutes", par(s1, s3), par(s3, s1), true, scope},
		equation{"par can run either side first", par(s1, s3), or(seq(s1, s3), seq(s3, s1)), false, scope},
		equation{"a call is its body", procedure(seq(s2, call)), seq(s2, s1), true, scope},
		equation{"static scope does not see the caller's variable", procedure(local(x, num(2), call)), s1, true, while.Static},
		equation{"dynamic scope does", procedure(local(x, a1, call)), local(x, a1, s1), true, pick(g, while.Mixed, while.Dynamic)},
	)
}
