package hoare

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"denote/denote/hoare/internal/logic"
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
// It runs to a late turn of some loop, and then again to see if that turn comes back.
func (t *triple) cycle(ctx context.Context, start interpreter.State) string {
	const lateTurn = 1000
	turns := &while.Var{Name: turnsVariable}
	late := &while.Compare{Op: while.Eq, Left: turns, Right: &while.Num{Value: big.NewInt(lateTurn)}}
	s, loop := t.runUntil(ctx, start, func(*while.While) while.Bexp { return late })
	if loop == nil {
		return ""
	}
	var back while.Bexp = &while.Compare{Op: while.Gt, Left: turns, Right: late.Right}
	steering := t.steering()
	for _, name := range steering {
		back = &while.Logic{Op: while.And, Left: back, Right: &while.Compare{Op: while.Eq, Left: &while.Var{Name: name}, Right: &while.Num{Value: s[name]}}}
	}
	if _, again := t.runUntil(ctx, start, func(l *while.While) while.Bexp {
		if l != loop {
			return &while.Bool{}
		}
		return back
	}); again == nil {
		return ""
	}
	state := bindings(steering, steering, func(name string) string { return s[name].String() })
	if len(steering) < len(t.names) {
		state += ", and no other variable affects a test"
	}
	return fmt.Sprintf("The run never ends: the loop on line %d comes back to the state %s.", t.line(loop.Span()), state)
}

// steering returns the variables on which a test or a divisor may depend, sorted.
func (t *triple) steering() []string {
	var pending []string
	sources := map[string][]string{}
	while.Inspect(while.Erase(t.program.Body), func(n while.Node) bool {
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
	count := &while.Assign{Name: turnsVariable, Value: &while.Arith{Op: while.Add, Left: &while.Var{Name: turnsVariable}, Right: &while.Num{Value: big.NewInt(1)}}}
	loops := map[string]*while.While{} // by the exception that stops them
	var watch func(while.Stmt) while.Stmt
	watch = func(s while.Stmt) while.Stmt {
		switch s := s.(type) {
		case *while.Seq:
			seq := &while.Seq{}
			for _, part := range s.Stmts {
				seq.Stmts = append(seq.Stmts, watch(part))
			}
			return seq
		case *while.If:
			return &while.If{Cond: s.Cond, Then: watch(s.Then), Else: watch(s.Else)}
		case *while.Handle:
			return &while.Handle{Body: watch(s.Body), Exception: s.Exception, Handler: watch(s.Handler)}
		case *while.While:
			exception := fmt.Sprint(stopException, len(loops))
			loops[exception] = s
			check := &while.If{Cond: stop(s), Then: &while.Raise{Exception: exception}, Else: &while.Skip{}}
			return &while.While{Cond: s.Cond, Body: &while.Seq{Stmts: []while.Stmt{count, check, watch(s.Body)}}}
		}
		return s
	}
	result, err := interpreter.Run(ctx, &while.Program{Body: watch(t.program.Body)}, interpreter.Options{Style: style.CPS, Limits: style.Limits{MaxSteps: 5 * shortRun, MaxMemory: runMemory}, State: start})
	if exception, ok := errors.AsType[*interpreter.Exception](err); ok {
		return result.State, loops[exception.Name]
	}
	return nil, nil
}
