package hoare

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"denote/denote/style"
	"denote/denote/while"
	syntax "denote/syntax/while"
)

// The oracle judges a triple by running it. It shares no code with the prover:
// the program runs in natural semantics, and so does each comparison of an assertion.

// outgrown is what breaks says of an unfinished run that may only be slow.
const outgrown = "does not end before its integers are huge"

// breaks says how the run from a state breaks a triple, or returns "" if it does
// not in so many steps. A longer run of one of these small programs is taken as endless.
func breaks(ctx context.Context, program *syntax.Program, start while.State, steps int64) string {
	if !holds(ctx, program.Pre, start) {
		return ""
	}
	result, err := while.Run(ctx, program, while.Options{Style: style.BigStep, Limits: style.Limits{MaxSteps: steps}, State: start})
	if _, unfinished := errors.AsType[*style.LimitError](err); unfinished {
		if !program.Total {
			return ""
		} else if !small(result.State) {
			return outgrown
		}
		return "does not end"
	} else if err != nil {
		return "ends with " + err.Error()
	}
	if !holds(ctx, program.Post, result.State) {
		return fmt.Sprintf("ends in %v, where the postcondition is false", result.State)
	}
	return ""
}

// small reports whether a run spent its steps on turns, and not on the arithmetic of huge integers.
func small(s while.State) bool {
	for _, n := range s {
		if !n.IsInt64() {
			return false
		}
	}
	return true
}

func holds(ctx context.Context, a syntax.Bexp, s while.State) bool {
	switch a := a.(type) {
	case *syntax.Bool:
		return a.Value
	case *syntax.Logic:
		left, right := holds(ctx, a.Left, s), holds(ctx, a.Right, s)
		return map[syntax.LogicOp]bool{syntax.And: left && right, syntax.Or: left || right, syntax.Implies: !left || right}[a.Op]
	case *syntax.Quantified:
		for k := range int64(3) { // the generator's range
			instance := syntax.Subst(a.Body, map[string]syntax.Aexp{a.Name: number(k)})
			if holds(ctx, instance, s) == (a.Quantifier == syntax.Exists) {
				return a.Quantifier == syntax.Exists
			}
		}
		return a.Quantifier == syntax.Forall
	}
	comparison := *a.(*syntax.Compare)
	if call, ok := comparison.Left.(*syntax.Call); ok {
		comparison.Left = number(0)
		if holds(ctx, &syntax.Compare{Op: syntax.Gt, Left: call.Args[0], Right: number(0)}, s) {
			comparison.Left = &syntax.Arith{Op: syntax.Mul, Left: number(2), Right: call.Args[0]}
		}
	}
	test := &syntax.If{Cond: &comparison, Then: &syntax.Skip{}, Else: &syntax.Raise{Exception: "no"}}
	_, err := while.Run(context.WithoutCancel(ctx), &syntax.Program{Body: test}, while.Options{Style: style.BigStep, State: s})
	return err == nil
}

func number(n int64) *syntax.Num { return &syntax.Num{Value: big.NewInt(n)} }
