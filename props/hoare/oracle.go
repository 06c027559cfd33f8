package hoare

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"denote/denote/style"
	"denote/denote/while"
	syntax "denote/syntax/while"
)

// The oracle judges a triple by running it. It shares no code with the prover:
// the program runs as it is written, and assertions are evaluated here.

// outgrown is what breaks says of an unfinished run that may only be slow.
const outgrown = "does not end before its integers are huge"

// breaks says how a run from a state breaks a triple, or returns "" if none does
// in so many steps. A longer run of one of these small programs is taken as endless.
func breaks(ctx context.Context, program *syntax.Program, start while.State, steps int64) string {
	if !holds(program.Pre, start) {
		return ""
	}
	options := while.Options{Style: style.SmallStep, Limits: style.Limits{MaxSteps: steps}, State: start}
	outcomes, err := while.Outcomes(ctx, program, options)
	for _, o := range outcomes {
		halt, halts := errors.AsType[*while.Halt](o.Err)
		switch {
		case halts && (halt.Cause == while.Blocks || halt.Cause != while.Fails && !program.Total):
		case o.Err != nil:
			return "ends with " + o.Err.Error()
		case !holds(program.Post, o.State):
			return fmt.Sprintf("ends in %v, where the postcondition is false", o.State)
		}
	}
	if err == nil || !program.Total {
		return ""
	}
	for options.Seed = range 4 { // the limit was on all the runs together
		result, err := while.Run(ctx, program, options)
		if _, unfinished := errors.AsType[*style.LimitError](err); unfinished && small(result.State) {
			return "does not end"
		}
	}
	return outgrown
}

// small reports whether a run spent its steps on turns, and not on the arithmetic of huge integers.
func small(s while.State) bool {
	return !slices.ContainsFunc(slices.Collect(maps.Values(s)), func(n *big.Int) bool { return !n.IsInt64() })
}

func holds(a syntax.Bexp, s while.State) bool {
	switch a := a.(type) {
	case *syntax.Bool:
		return a.Value
	case *syntax.Not:
		return !holds(a.Operand, s)
	case *syntax.Logic:
		left, right := holds(a.Left, s), holds(a.Right, s)
		return map[syntax.LogicOp]bool{syntax.And: left && right, syntax.Or: left || right, syntax.Implies: !left || right, syntax.Iff: left == right}[a.Op]
	case *syntax.Quantified:
		s = maps.Clone(s)
		for k := range int64(3) { // the generator's range
			if s[a.Name] = big.NewInt(k); holds(a.Body, s) == (a.Quantifier == syntax.Exists) {
				return a.Quantifier == syntax.Exists
			}
		}
		return a.Quantifier == syntax.Forall
	}
	c := a.(*syntax.Compare)
	order := value(c.Left, s).Cmp(value(c.Right, s))
	return map[syntax.CompareOp]bool{
		syntax.Eq: order == 0, syntax.Ne: order != 0, syntax.Le: order <= 0, syntax.Lt: order < 0, syntax.Ge: order >= 0, syntax.Gt: order > 0,
	}[c.Op]
}

func value(a syntax.Aexp, s while.State) *big.Int {
	n := new(big.Int)
	switch a := a.(type) {
	case *syntax.Num:
		return a.Value
	case *syntax.Var:
		if s[a.Name] != nil {
			return s[a.Name]
		}
	case *syntax.Neg:
		return n.Neg(value(a.Operand, s))
	case *syntax.Arith:
		operation := map[syntax.ArithOp]func(a, b *big.Int) *big.Int{syntax.Add: n.Add, syntax.Sub: n.Sub, syntax.Mul: n.Mul, syntax.Div: n.Div, syntax.Mod: n.Mod}
		return operation[a.Op](value(a.Left, s), value(a.Right, s))
	case *syntax.Conditional:
		if holds(a.Cond, s) {
			return value(a.Then, s)
		}
		return value(a.Else, s)
	case *syntax.Call:
		return apply(a.Name, value(a.Args[0], s), value(a.Args[len(a.Args)-1], s))
	}
	return n
}

// apply returns a function's value at its first and its last argument.
func apply(function string, a, b *big.Int) *big.Int {
	const largest = 1000 // of an exponent or a factorial; past it any huge value compares alike with the generator's numerals
	n, natural := new(big.Int), int64(largest)
	if b.Cmp(big.NewInt(largest)) < 0 {
		natural = max(b.Int64(), 0) * int64(max(b.Sign(), 0))
	}
	switch function {
	case "twice":
		return n.Mul(big.NewInt(int64(2*max(a.Sign(), 0))), a)
	case syntax.Factorial:
		return n.MulRange(1, natural)
	case syntax.Power:
		return n.Exp(a, big.NewInt(natural), nil)
	case syntax.Absolute:
		return n.Abs(a)
	case "gcd":
		return n.GCD(nil, nil, a, b)
	}
	if (a.Cmp(b) < 0) == (function == "min") {
		return a
	}
	return b
}
