// Package lua holds the properties of the Lua evaluators, over the programs of
// package generate.
package lua

import (
	"context"
	"fmt"

	"denote/denote"
	"denote/denote/bigstep"
	"denote/props/lua/internal/generate"
	"denote/props/quick"
	"denote/syntax/lua"
	"denote/syntax/source"
)

// Suites returns the properties of Lua.
func Suites() []quick.Suite {
	return []quick.Suite{
		{
			Name:       "styles",
			About:      "the engine and the reference give the same output, results, error and globals",
			Constructs: allConstructs(),
			TestRuns:   3000,
			Property:   property(generate.Extended, stylesAgree),
		},
		{
			Name:     "lua5.1",
			About:    "the engine does what lua5.1 does, to the wording of errors",
			Needs:    []string{"lua5.1"},
			TestRuns: 1000,
			Property: voice{command: []string{"lua5.1"}, exact: true}.property(generate.PUC),
		},
		{Name: "roundtrip", About: "printing then parsing is the identity", Property: property(generate.Extended, roundTrips)},
		{Name: "terms", About: "a program and its Prolua terms behave alike", Property: property(generate.Extended, survivesTerms)},
		{Name: "tracing", About: "recording continuations changes nothing", Property: property(generate.Extended, survivesTracing)},
		{Name: "while", About: "while equals its unfolding", Property: law(unfoldWhile)},
		{Name: "for", About: "for equals its while", Property: law(forAsWhile)},
		{Name: "renaming", About: "renaming locals changes nothing", Property: law(renameLocals)},
		{Name: "table", About: "a Table behaves as a map does", Property: tableProperty()},
	}
}

// A program is source text.
type program struct {
	source string
	// cut is set if the program was cut down from a generated one. It may then
	// fail to parse or to end, which is no evaluator's fault.
	cut bool
}

// chunkName is what error messages call every program.
const chunkName = "program.lua"

func parse(text string) (*lua.Chunk, error) { return lua.Parse(source.New(chunkName, text)) }

// blame returns err, which says that p is not as generated programs must be, unless p was cut.
func (p program) blame(err error) error {
	if p.cut {
		return nil
	}
	return err
}

type check = func(ctx context.Context, p program, tree *lua.Chunk, tally *quick.Tally) error

func property(dialect generate.Dialect, check check) quick.Property[program] {
	return quick.Property[program]{
		Generate: func(t *quick.Source) program { return program{source: generate.Program(t, dialect)} },
		Show:     func(p program) string { return p.source },
		Smaller:  smaller,
		Check: func(ctx context.Context, p program, tally *quick.Tally) error {
			tree, err := parse(p.source)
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
	counting := bigstep.Visiting(func(n lua.Node) { tally.Ran(construct(n)) })
	o, patience = observe(ctx, tree, counting, referenceSteps), 1
	if o.outcome == quick.Limit && !p.cut {
		patience = 50 // for the rare program that is long by chance
		o = observe(ctx, tree, bigstep.Evaluator, patience*referenceSteps)
	}
	tally.Ended(o.outcome)
	return o, patience
}

func stylesAgree(ctx context.Context, p program, tree *lua.Chunk, tally *quick.Tally) error {
	want, patience := p.reference(ctx, tree, tally)
	if want.outcome == quick.Limit {
		return p.blame(fmt.Errorf("bigstep does not finish: %s", want.ending))
	}
	got := observe(ctx, tree, denote.Engine, patience*engineSteps)
	if got == want || p.cut && want != observe(ctx, tree, bigstep.Evaluator, referenceSteps) {
		return nil // a program that differs from itself depends on an address
	}
	return differ("cps", got.String(), "bigstep", want.String())
}

func roundTrips(_ context.Context, _ program, tree *lua.Chunk, _ *quick.Tally) error {
	printed := lua.Format(tree)
	again, err := parse(printed)
	if err != nil {
		return fmt.Errorf("its printed form does not parse: %w", err)
	}
	return differ("before", outline(tree), "after", outline(again))
}
