// Package hoare tests the prover against the interpreter on random annotated programs.
package hoare

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"time"

	"denote/denote/hoare"
	"denote/denote/while"
	"denote/props/quick"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

// The steps of a run. Only a run that seems to break a triple gets the long one.
const (
	shortRun = 300
	longRun  = 300_000
)

// Suites returns the prover's properties.
func Suites() []quick.Suite {
	suite := func(name, about string, runs int, generate func(*quick.Source) string, check func(context.Context, string, *quick.Tally) error, constructs ...string) quick.Suite {
		property := quick.Property[string]{Generate: generate, Show: func(text string) string { return text }, Check: check}
		return quick.Suite{Name: name, About: about, Needs: []string{"z3"}, Constructs: constructs, TestRuns: runs, Property: property}
	}
	return []quick.Suite{
		suite("soundness", "no run breaks a triple that is proved, the run that refutes one does break it, and only an annotation leaves one not proved",
			120, triples, sound, "proved", "refuted", "not proved", "proved total", "proved with a loop", "proved with a handler",
			"proved with a division", "proved with a quantifier", "proved with a function", "proved strictly", "proved with a block",
			"proved with a choice", "proved with a for", "proved with a repeat", "proved with a try"),
		suite("outlines", "the outline of a proved triple is of the same program, and --strict accepts it",
			15, func(t *quick.Source) string { return newGenerator(t).triple() }, outlined, "outlined"),
		suite("lemmas", "a lemma that is proved is true of all small integers", 12, lemmas, lemmaHolds, "proved", "not proved"),
		suite("equivalence", "programs that equiv calls equivalent have the same outcomes, and its start state tells different ones apart",
			8, pairs, comparedRightly, "equivalent", "different"),
	}
}

// patience is how long the prover has. A hard triple is then unknown, and not a hang.
const patience = 3 * time.Second

func prove(ctx context.Context, text string, options hoare.Options) (program *syntax.Program, result *hoare.Result, inTime bool, err error) {
	if program, err = syntax.Parse(source.New("triple.while", text)); err != nil {
		return nil, nil, false, err
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	result, err = hoare.Prove(ctx, program, options)
	return program, result, ctx.Err() == nil, err
}

func outlined(ctx context.Context, text string, tally *quick.Tally) error {
	program, result, inTime, err := prove(ctx, text, hoare.Options{Outline: true})
	if err != nil || result.Verdict != hoare.Proved || !inTime {
		return err
	}
	outline, marked, _, err := prove(ctx, result.Outline, hoare.Options{Strict: true})
	if err != nil {
		return fmt.Errorf("%w, in the outline\n%s", err, result.Outline)
	}
	code := func(p *syntax.Program) string { // but for brackets
		return strings.NewReplacer("(", "", ")", "").Replace(syntax.Format(p.Pre) + syntax.Format(syntax.Erase(p.Body)) + syntax.Format(p.Post))
	}
	unfolded := slices.ContainsFunc(result.Notes, func(note string) bool { return strings.Contains(note, "was read as") })
	switch {
	case code(outline) != code(program) && !unfolded:
		return fmt.Errorf("the outline is of another triple:\n%s", result.Outline)
	case marked.Verdict == hoare.Proved:
		tally.Ran("outlined")
	case marked.Verdict != hoare.Unknown:
		return fmt.Errorf("%s: %s, in the outline\n%s", marked.Verdict, marked.Reason, result.Outline)
	}
	return nil
}

func sound(ctx context.Context, text string, tally *quick.Tally) error {
	options := hoare.Options{Strict: strings.HasPrefix(text, strictly), Infer: strings.HasPrefix(text, inferring)}
	program, result, inTime, err := prove(ctx, text, options)
	if err != nil {
		return err
	}
	tally.Ran(string(result.Verdict))
	switch result.Verdict {
	case hoare.Proved:
		if options.Strict {
			tally.Ran("proved strictly")
		}
		return noRunBreaks(ctx, program, tally)
	case hoare.Refuted:
		if breaks(ctx, program, result.Run.Start, longRun) == "" {
			return fmt.Errorf("refuted, but the run from %v does not break it", result.Run.Start)
		}
	case hoare.NotProved:
		if !annotated(program.Body) && inTime {
			return errors.New("not proved, though it has no annotation that could be at fault")
		}
	}
	return nil
}

// annotated reports whether the proof of s rests on an invariant or an inner assertion.
func annotated(s syntax.Stmt) (found bool) {
	syntax.Inspect(s, func(n syntax.Node) bool {
		switch n.(type) {
		case *syntax.While, *syntax.Repeat, *syntax.For, *syntax.Assert:
			found = true
		}
		return !found
	})
	return found
}

// smallStates yields every state whose values are small.
func smallStates(yield func(while.State) bool) {
	values := []int64{-3, -1, 0, 1, 2, 3, 6}
	for i := range len(values) * len(values) * len(values) {
		start := while.State{}
		for _, x := range variables {
			start[x], i = big.NewInt(values[i%len(values)]), i/len(values)
		}
		if !yield(start) {
			return
		}
	}
}

// noRunBreaks runs a proved triple from every state whose values are small.
func noRunBreaks(ctx context.Context, program *syntax.Program, tally *quick.Tally) error {
	started := 0
	for start := range smallStates {
		if holds(program.Pre, start) {
			started++
		}
		if breaks(ctx, program, start, shortRun) == "" {
			continue
		}
		if how := breaks(ctx, program, start, longRun); how != "" && how != outgrown {
			return fmt.Errorf("proved, but the run from %v %s", start, how)
		}
	}
	if tally.Add("runs of proved triples", int64(started)); started > 0 {
		countFeatures(program, tally)
	}
	return nil
}

// countFeatures records what a proved triple has in it.
func countFeatures(program *syntax.Program, tally *quick.Tally) {
	features := map[string]bool{"total": program.Total}
	for _, part := range []syntax.Node{program.Body, program.Post} {
		syntax.Inspect(part, func(n syntax.Node) bool {
			switch n := n.(type) {
			case *syntax.While:
				features["with a loop"] = true
			case *syntax.Handle:
				features["with a handler"] = true
			case *syntax.Repeat, *syntax.For, *syntax.Try, *syntax.Choice, *syntax.Block, *syntax.Abort, *syntax.Assume:
				features["with a "+strings.ToLower(reflect.TypeOf(n).Elem().Name())] = true
			case *syntax.Quantified:
				features["with a quantifier"] = true
			case *syntax.Call:
				features["with a function"] = true
			case *syntax.Arith:
				features["with a division"] = features["with a division"] || n.Op == syntax.Div
			}
			return true
		})
	}
	for feature, has := range features {
		if has {
			tally.Ran("proved " + feature)
		}
	}
}
