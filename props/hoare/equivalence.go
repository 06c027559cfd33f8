package hoare

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"denote/denote/hoare"
	"denote/denote/style"
	"denote/denote/while"
	"denote/props/quick"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

// between parts the two programs of a pair.
const between = "\n// against\n"

// rare is a value that the prover's own tests do not hit upon, since no program spells it.
const rare = 91 * 13

// pairs generates two programs that are alike: the second has a loop or a test in another
// form, and often a small change, some of which show only in a rare state.
func pairs(t *quick.Source) string {
	g := newGenerator(t)
	g.plain = true
	x := g.target()
	test, body := g.pick(x+" > 0", x+" < n", x+" != 0"), g.sequence(1)+"; "+x+" := "+x+g.pick(" - 1", " + 1")
	before, after := g.statement(1), g.statement(1)
	around := g.pick("%s", "%s", "begin %s handle e: y := 2 end", "(try %s catch y := 2)", "(if n > 0 then (%s) else y := 1)")
	program := func(loop string) string { return before + "; " + fmt.Sprintf(around, loop) + "; " + after }
	const loop, once = "(while %[1]s do (%[2]s))", "(if %[1]s then (%[2]s) else skip)"
	form, other := once, "(if not (%[1]s) then skip else (%[2]s))"
	if quick.Uniform(t, 5) > 1 {
		form, other = loop, g.pick(loop, once,
			"(if %[1]s then (%[2]s; while %[1]s do (%[2]s)) else skip)",
			"(while %[1]s do (%[2]s; if %[1]s then (%[2]s) else skip))",
			"(if %[1]s then repeat %[2]s until not (%[1]s) else skip)")
	}
	first := program(fmt.Sprintf(form, test, body))
	rarely := fmt.Sprintf("(if %s / 13 = 91 then %s else skip)", g.variable(), g.pick("y := 7", "raise e", "abort", "(while true do skip)"))
	switch quick.Uniform(t, 6) {
	case 2:
		body += "; " + rarely
	case 3:
		after += "; " + rarely
	case 4:
		body = g.statement(0) + "; " + body
	case 5:
		test = g.test()
	}
	return first + between + program(fmt.Sprintf(other, test, body))
}

func comparedRightly(ctx context.Context, text string, tally *quick.Tally) error {
	var programs [2]*syntax.Program
	for i, part := range strings.Split(text, between) {
		var err error
		if programs[i], err = syntax.Parse(source.New("program.while", part)); err != nil {
			return err
		}
	}
	bounded, cancel := context.WithTimeout(ctx, patience/2)
	defer cancel()
	comparison, err := hoare.Compare(bounded, programs[0], programs[1], hoare.CompareOptions{})
	if err != nil {
		return err
	}
	switch tally.Ran(string(comparison.Verdict)); comparison.Verdict {
	case hoare.Different:
		if how, complete := apart(ctx, programs, comparison.Start, longRun); how == "" && complete {
			return fmt.Errorf("different, but not from %v", comparison.Start)
		}
	case hoare.Equivalent:
		for start := range smallStates {
			for _, x := range variables {
				if start[x].Int64() == 6 {
					start[x] = big.NewInt(rare + 2)
				}
			}
			if how, _ := apart(ctx, programs, start, shortRun); how != "" {
				return fmt.Errorf("equivalent, but from %v %s", start, how)
			}
		}
	}
	return nil
}

// apart names an outcome that one program has and the other certainly lacks, and reports whether it saw them all.
func apart(ctx context.Context, programs [2]*syntax.Program, start while.State, steps int64) (how string, complete bool) {
	var outcomes [2][]string
	var limits [2]error
	for i, program := range programs {
		var found []while.Outcome
		found, limits[i] = while.Outcomes(ctx, program, while.Options{Style: style.SmallStep, Limits: style.Limits{MaxSteps: steps}, State: start})
		for _, o := range found {
			switch halt, halts := errors.AsType[*while.Halt](o.Err); {
			case !halts:
				outcomes[i] = append(outcomes[i], fmt.Sprint(o.Err, o.State))
			case halt.Cause != while.Blocks:
				outcomes[i] = append(outcomes[i], fmt.Sprint("no result; loops: ", halt.Cause == while.Loops))
			}
		}
	}
	for i := range outcomes {
		for _, o := range outcomes[i] {
			if limits[1-i] == nil && !slices.Contains(outcomes[1-i], o) {
				return fmt.Sprintf("only program %d has the outcome %s", i+1, o), true
			}
		}
	}
	return "", limits[0] == nil && limits[1] == nil
}
