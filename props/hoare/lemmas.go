package hoare

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"denote/denote/hoare"
	"denote/denote/while"
	"denote/props/quick"
)

// far is where a lemma may be made to fail, out of the reach of the prover's own tests.
const far = 777_000

// lemmas generates a lemma, and a triple that needs none.
func lemmas(t *quick.Source) string {
	g := &generator{Source: t}
	side := func() string {
		return g.pick("twice(x)", "2 * x", "x + y", "twice(x + 1)", g.courseTerm("x", "y"), g.numeral())
	}
	claim := fmt.Sprintf("%s %s %s", side(), g.pick(">=", "<=", "=", ">"), side())
	if quick.Uniform(t, 3) == 2 { // each case follows from its neighbour, but for one
		claim = fmt.Sprintf("x / 1000 %s", g.pick(fmt.Sprint("< ", far/1000), fmt.Sprint("> -", far/1000)))
	}
	return fmt.Sprintf("%slemma l(x, y): %s => %s\n{true} skip {true}\n", functions, g.pick("x >= 0", "x > 0 and y > 0", "true"), claim)
}

func lemmaHolds(ctx context.Context, text string, tally *quick.Tally) error {
	program, result, _, err := prove(ctx, text, hoare.Options{})
	if err != nil {
		return err
	}
	if tally.Ran(string(result.Verdict)); result.Verdict != hoare.Proved {
		return nil
	}
	claim := program.Lemmas[0].Claim
	check := func(s while.State) error {
		if !holds(claim, s) {
			return fmt.Errorf("proved, but it is false in %v", s)
		}
		return nil
	}
	for s := range smallStates {
		if err := check(s); err != nil {
			return err
		}
	}
	if strings.Contains(text, "x / 1000") {
		return errors.Join(check(while.State{"x": big.NewInt(far), "y": big.NewInt(1)}), check(while.State{"x": big.NewInt(-far), "y": big.NewInt(1)}))
	}
	return nil
}
