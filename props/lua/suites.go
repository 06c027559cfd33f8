// Package lua holds the properties of the Lua evaluators, over the programs of
// package generate.
package lua

import (
	"context"
	"errors"
	"fmt"

	"denote/denote"
	"denote/denote/bigstep"
	"denote/props/lua/internal/generate"
	"denote/props/quick"
	"denote/syntax/lua"
	"denote/syntax/source"
)

// Suites returns the properties of Lua 5.1.
func Suites() []quick.Suite { return SuitesOf(lua.Lua51) }

// SuitesOf returns the properties of a version of Lua.
func SuitesOf(v lua.Version) []quick.Suite {
	c := judge(v)
	suites := []quick.Suite{
		{
			Name:       "styles",
			About:      "the engine and the reference give the same output, results, error and globals",
			Constructs: allConstructs(v),
			TestRuns:   700,
			Property:   property(v, stylesAgree),
		},
		{
			Name:     c.name(),
			About:    "the engine does what " + c.name() + " does, to the wording of errors",
			Needs:    c.command,
			TestRuns: 300,
			Property: agreement{c},
		},
		{
			Name:     "process",
			About:    "a whole run reads, writes, warns and exits as " + c.name() + " does",
			Needs:    c.command,
			TestRuns: 60,
			Property: processProperty(c),
		},
		{Name: "limits", About: "a limit only cuts a run short, and says where", TestRuns: 100, Property: property(v, obeysLimits)},
		{Name: "promises", About: "a program that strains a limit or the sandbox ends as documented", TestRuns: 80, Property: promiseProperty(v)},
		{Name: "cancel", About: "a program that waits can be cancelled", Needs: []string{"sleep"}, TestRuns: 30, Property: cancelProperty(v)},
		{Name: "hosted", About: "the engine and the reference agree when the host suspends them", TestRuns: 60, Property: property(v, agreeWhenHosted)},
		{Name: "roundtrip", About: "printing then parsing is the identity", TestRuns: 200, Property: property(v, roundTrips)},
		{Name: "tracing", About: "recording continuations changes nothing", TestRuns: 100, Property: property(v, survivesTracing)},
		{Name: "while", About: "while equals its unfolding", TestRuns: 100, Property: law(v, unfoldWhile)},
		{Name: "renaming", About: "renaming locals changes nothing", TestRuns: 100, Property: law(v, renameLocals)},
	}
	if v != lua.Lua51 {
		return suites
	}
	return append(suites,
		quick.Suite{Name: "for", About: "for equals its while", TestRuns: 200, Property: law(v, forAsWhile)},
		quick.Suite{Name: "terms", About: "a program and its Prolua terms behave alike", TestRuns: 200, Property: property(v, survivesTerms)},
		quick.Suite{Name: "table", About: "a Table behaves as a map does", Property: tableProperty()},
		quick.Suite{Name: "heap", About: "the collector finds what a fixed point does", Property: heapProperty()})
}

// A program is source text.
type program struct {
	source  string
	version lua.Version
	// cut is set if the program was cut down from a generated one. It may then
	// fail to parse or to end, which is no evaluator's fault.
	cut bool
}

// chunkName is what error messages call every program.
const chunkName = "program.lua"

func parse(v lua.Version, text string) (*lua.Chunk, error) {
	return v.Parse(source.New(chunkName, text))
}

// blame returns err, which says that p is not as generated programs must be, unless p was cut.
func (p program) blame(err error) error {
	if p.cut {
		return nil
	}
	return err
}

type check = func(ctx context.Context, p program, tree *lua.Chunk, tally *quick.Tally) error

func property(v lua.Version, check check) quick.Property[program] {
	return quick.Property[program]{
		Generate: func(t *quick.Source) program {
			return program{source: generate.Program(t, generate.Dialect{Version: v}), version: v}
		},
		Show:    func(p program) string { return p.source },
		Smaller: smaller,
		Check: func(ctx context.Context, p program, tally *quick.Tally) error {
			tree, err := parse(v, p.source)
			if err != nil {
				return p.blame(fmt.Errorf("it does not parse: %w", err))
			}
			return check(ctx, p, tree, tally)
		},
	}
}

// reference observes p under the reference evaluator, and counts what ran. Its
// patience is how many times the usual limits p was given.
func (p program) reference(ctx context.Context, tree *lua.Chunk, tally *quick.Tally) (o observation, patience int64) {
	o, patience = observe(ctx, tree, counting(tally), referenceSteps), 1
	if o.outcome == quick.Limit && !p.cut {
		patience = mostPatience
		o = observe(ctx, tree, bigstep.Evaluator, patience*referenceSteps)
	}
	tally.Ended(o.outcome)
	return o, patience
}

// counting is the reference evaluator, counting what it runs.
func counting(tally *quick.Tally) denote.Evaluator {
	if tally.Constructs == nil {
		tally.Constructs = make(map[string]int64, 64) // growing it would take longer than counting
	}
	return bigstep.Visiting(func(n lua.Node) { tally.Ran(construct(n)) })
}

func stylesAgree(ctx context.Context, p program, tree *lua.Chunk, tally *quick.Tally) error {
	want, patience := p.reference(ctx, tree, tally)
	if want.outcome == quick.Limit {
		return p.blame(fmt.Errorf("bigstep does not finish: %s", want.ending))
	}
	got := observe(ctx, tree, denote.Engine, patience*engineSteps)
	if got.outcome == crashed {
		return errors.New(got.ending)
	}
	if got == want || p.cut && want != observe(ctx, tree, bigstep.Evaluator, referenceSteps) {
		return nil // a program that differs from itself depends on an address
	}
	return differ("cps", got.String(), "bigstep", want.String())
}

func roundTrips(_ context.Context, _ program, tree *lua.Chunk, _ *quick.Tally) error {
	printed := lua.Format(tree)
	again, err := parse(tree.Version, printed)
	if err != nil {
		return fmt.Errorf("its printed form does not parse: %w", err)
	}
	return differ("before", outline(tree), "after", outline(again))
}
