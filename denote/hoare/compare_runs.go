package hoare

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"denote/denote/evidence"
	"denote/denote/hoare/internal/logic"
	"denote/denote/hoare/internal/lower"
	"denote/denote/style"
	interpreter "denote/denote/while"
	"denote/syntax/while"
)

const (
	neverEnds     = "never ends"
	comparedSteps = 200_000 // of one program from one start
	comparedInAll = 20_000_000
)

// test runs both programs from up to n random states, and reports whether they differ.
func (c *comparer) test(ctx context.Context, n int) bool {
	for m := range new(logic.Evaluator).Candidates(c.assertion(c.pre), c.initial, c.numerals, n) {
		if c.steps > comparedInAll*int64(n)/lastTests || c.tryStart(ctx, m) {
			break
		}
	}
	return c.Verdict == Different
}

// startFrom returns the start state in a model of another triple.
func (c *comparer) startFrom(t *triple, m logic.Model) logic.Model {
	start := logic.Model{}
	for _, name := range c.inputs {
		if _, ok := t.index[name]; ok {
			start[c.variable(name)] = m[t.variable(name)]
		}
	}
	return start
}

// tryStart runs both programs. If they differ, it gives that verdict with the plainest start that shows it.
func (c *comparer) tryStart(ctx context.Context, start logic.Model) bool {
	if !c.differ(ctx, start) {
		return false
	}
	logic.Shrink(start, c.initial, func(smaller logic.Model) bool { return c.differ(ctx, smaller) })
	return true
}

func (c *comparer) differ(ctx context.Context, m logic.Model) bool {
	start := c.concrete(m)
	shown := describe(c.inputs, start)
	if c.tried[shown] || ctx.Err() != nil || !c.isGiven(ctx, m) {
		return false
	}
	c.tried[shown] = true
	var outcomes [2][]string
	var complete [2]bool
	for i, program := range c.programs {
		outcomes[i], complete[i] = c.outcomes(ctx, program, start)
	}
	for i, which := range []string{"first", "second"} {
		if complete[i] || !complete[1-i] || slices.Contains(outcomes[1-i], neverEnds) {
			continue
		}
		if len(c.unfinished) < maxEndless && c.cycles(ctx, c.programs[i], start) {
			outcomes[i] = append(outcomes[i], neverEnds)
		} else {
			c.unfinished = append(c.unfinished, fmt.Sprintf("From %s the %s program was stopped unfinished, and the other ends. "+
				"It may be endless, but it was not seen to repeat a state.", shown, which))
		}
	}
	if complete[0] && complete[1] {
		c.Tested++
	}
	for i := range outcomes {
		if complete[1-i] && slices.ContainsFunc(outcomes[i], func(o string) bool { return !slices.Contains(outcomes[1-i], o) }) {
			c.Verdict, c.Reason = Different, "their outcomes differ from the start state "+shown
			c.Start, c.Outcomes = start, outcomes[:]
			return true
		}
	}
	return false
}

func (c *comparer) isGiven(ctx context.Context, m logic.Model) bool {
	given := c.assertion(c.pre)
	if truth := new(logic.Evaluator).Holds(given, m); truth != logic.Undecided {
		return truth == logic.Yes
	}
	c.steps += comparedSteps
	return c.decide(ctx, logic.Negate(c.at(given, m)), noLaws).status == evidence.Holds
}

// outcomes returns those of a program in words, sorted, and whether they are all that it has.
func (c *comparer) outcomes(ctx context.Context, program *while.Program, start interpreter.State) (words []string, complete bool) {
	limits := style.Limits{MaxSteps: comparedSteps, MaxMemory: 64 << 20}
	found, err := interpreter.Outcomes(ctx, program, interpreter.Options{State: start, Limits: limits})
	if c.steps += int64(c.nodes) + shortRun/10; err != nil {
		c.steps += comparedSteps
	}
	for _, o := range found {
		halt, halts := errors.AsType[*interpreter.Halt](o.Err)
		exception, raises := errors.AsType[*interpreter.Exception](o.Err)
		switch {
		case raises:
			words = append(words, "raises "+exception.Name+" in "+describe(c.On, o.State))
		case !halts:
			words = append(words, "ends in "+describe(c.On, o.State))
		case halt.Cause == interpreter.Loops:
			words = append(words, neverEnds)
		case halt.Cause != interpreter.Blocks:
			words = append(words, "aborts")
		}
	}
	slices.Sort(words)
	return append([]string{}, slices.Compact(words)...), err == nil
}

// cycles reports whether a run is seen to repeat all that affects its tests.
func (c *comparer) cycles(ctx context.Context, program *while.Program, start interpreter.State) bool {
	return lower.Beyond(program.Body) == nil && c.of(program.Body).lowered(&lower.Lowering{}).cycle(ctx, start) != ""
}
