package hoare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"denote/denote/hoare/internal/logic"
	"denote/denote/hoare/internal/lower"
	"denote/denote/style"
	interpreter "denote/denote/while"
	"denote/syntax/while"
)

// A run that reaches a step limit may yet end, so it refutes nothing. One that
// starts a turn of the same loop twice in the same state does not end, and only
// the variables that steer the program need be the same.

// Names that no program can use.
const (
	turnsVariable = "#turns"
	stopException = "#stop"
)

// cycle says how the run from start repeats itself, or returns "" if it is not seen to.
// The triple is lowered. It runs to a late turn of some loop, and then again to see if that turn comes back.
func (t *triple) cycle(ctx context.Context, start interpreter.State) string {
	const lateTurn = 1000
	late := lower.Is(turnsVariable, lateTurn)
	s, loop := t.runUntil(ctx, start, func(*while.While) while.Bexp { return late })
	if loop == nil {
		return ""
	}
	back := lower.Compare(lower.Var(turnsVariable), while.Gt, lower.Num(lateTurn))
	steering := t.steering()
	for _, name := range steering {
		back = lower.All(back, lower.Compare(lower.Var(name), while.Eq, &while.Num{Value: cmp.Or(s[name], new(big.Int))}))
	}
	if _, again := t.runUntil(ctx, start, func(l *while.While) while.Bexp {
		if l != loop {
			return &while.Bool{}
		}
		return back
	}); again == nil {
		return ""
	}
	steering = slices.DeleteFunc(steering, lower.Made)
	state := describe(steering, s)
	if len(steering) < len(t.inputs) {
		state += ", and no other variable affects a test"
	}
	return fmt.Sprintf("The run never ends: the loop on line %d comes back to the state %s.", t.line(loop.Span()), state)
}

// steering returns the variables on which a test or a divisor may depend, sorted.
func (t *triple) steering() []string {
	var pending []string
	sources := map[string][]string{}
	while.Inspect(t.program.Body, func(n while.Node) bool {
		switch n := n.(type) {
		case *while.If:
			pending = append(pending, while.FreeVars(n.Cond)...)
		case *while.While:
			pending = append(pending, while.FreeVars(n.Cond)...)
		case *while.Assign:
			read := while.FreeVars(n.Value)
			sources[n.Name] = append(sources[n.Name], read...)
			if _, defined := t.in(t.initial).evaluate(n.Value); defined != logic.True {
				pending = append(pending, read...)
			}
		}
		return true
	})
	steers := map[string]bool{}
	for ; len(pending) > 0; pending = pending[1:] {
		if name := pending[0]; !steers[name] {
			steers[name], pending = true, append(pending, sources[name]...)
		}
	}
	return slices.Sorted(maps.Keys(steers))
}

// runUntil runs the program until a loop starts a turn with its stop condition
// true, and returns the state and that loop. The loop is nil if none does in time.
func (t *triple) runUntil(ctx context.Context, start interpreter.State, stop func(*while.While) while.Bexp) (interpreter.State, *while.While) {
	count := lower.Assign(turnsVariable, lower.Arith(lower.Var(turnsVariable), while.Add, lower.Num(1)))
	loops := map[string]*while.While{} // by the exception that stops them
	var watch func(while.Stmt) while.Stmt
	watch = func(s while.Stmt) while.Stmt {
		loop, ok := s.(*while.While)
		if !ok {
			return lower.Map(s, watch)
		}
		exception := fmt.Sprint(stopException, len(loops))
		loops[exception] = loop
		return &while.While{Cond: loop.Cond, Body: lower.Seq(count, lower.When(stop(loop), &while.Raise{Exception: exception}), watch(loop.Body))}
	}
	result, err := interpreter.Run(ctx, &while.Program{Body: watch(t.program.Body)}, interpreter.Options{Style: style.CPS, Limits: style.Limits{MaxSteps: 5 * shortRun, MaxMemory: runMemory}, State: start})
	if exception, ok := errors.AsType[*interpreter.Exception](err); ok {
		return result.State, loops[exception.Name]
	}
	return nil, nil
}
