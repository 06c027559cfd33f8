// Package hoare tests the prover against the interpreter on random annotated programs.
package hoare

import (
	"context"
	"errors"
	"fmt"
	"math/big"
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
	longRun  = 1_000_000
)

// Suites returns the prover's properties.
func Suites() []quick.Suite {
	return []quick.Suite{{
		Name:  "soundness",
		About: "no run breaks a triple that is proved, the run that refutes one does break it, and only an annotation leaves one not proved",
		Needs: []string{"z3"},
		Constructs: []string{
			"proved", "refuted", "not proved", "proved total", "proved with a loop", "proved with a handler",
			"proved with a division", "proved with a quantifier",
		},
		TestRuns: 120,
		Property: quick.Property[string]{Generate: triples, Show: func(text string) string { return text }, Check: sound},
	}}
}

func sound(ctx context.Context, text string, tally *quick.Tally) error {
	program, err := syntax.Parse(source.New("triple.while", text))
	if err != nil {
		return err
	}
	bounded, cancel := context.WithTimeout(ctx, 3*time.Second) // a hard triple is unknown, and not a hang
	defer cancel()
	result, err := hoare.Prove(bounded, program, hoare.Options{})
	if err != nil {
		return err
	}
	tally.Ran(string(result.Verdict))
	switch result.Verdict {
	case hoare.Proved:
		return noRunBreaks(ctx, program, tally)
	case hoare.Refuted:
		if breaks(ctx, program, result.Run.Start, longRun) == "" {
			return fmt.Errorf("refuted, but the run from %v does not break it", result.Run.Start)
		}
	case hoare.NotProved:
		if !annotated(program.Body) && bounded.Err() == nil {
			return errors.New("not proved, though it has no annotation that could be at fault")
		}
	}
	return nil
}

// annotated reports whether the proof of s rests on an invariant or an inner assertion.
func annotated(s syntax.Stmt) (found bool) {
	syntax.Inspect(s, func(n syntax.Node) bool {
		switch n.(type) {
		case *syntax.While, *syntax.Assert:
			found = true
		}
		return !found
	})
	return found
}

// noRunBreaks runs a proved triple from every state whose values are small.
func noRunBreaks(ctx context.Context, program *syntax.Program, tally *quick.Tally) error {
	values, started := []int64{-3, -1, 0, 1, 2, 3, 6}, 0
	for i := range len(values) * len(values) * len(values) {
		start := while.State{}
		for _, x := range variables {
			start[x], i = big.NewInt(values[i%len(values)]), i/len(values)
		}
		if holds(ctx, program.Pre, start) {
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
