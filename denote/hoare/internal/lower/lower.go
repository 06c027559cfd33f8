// Package lower writes the extensions of While in its deterministic core:
// assignment, skip, sequence, if, while, raise and handle. A program in the core
// is easy to watch, to unroll and to run side by side with another.
//
// Every name that it makes starts with '#', as none in a program can.
package lower

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"denote/syntax/while"
)

// The exceptions that stand for the other ways in which a run can stop.
const (
	Aborted = "#abort"
	Failed  = "#assert"
	Blocked = "#assume"
)

// Choices is the variable whose binary digits settle each "or" in turn, the lowest first.
const Choices = "#choices"

// Made reports whether a name is one of this package's, and not the program's.
func Made(name string) bool { return strings.HasPrefix(name, "#") }

// Beyond returns the first statement of s that the core cannot express, or nil:
// a par, a call, or a block that declares a procedure.
func Beyond(s while.Stmt) while.Stmt {
	for _, s := range Find[while.Stmt](s) {
		switch s := s.(type) {
		case *while.Par, *while.Invoke:
			return s
		case *while.Block:
			if len(s.Procs) > 0 {
				return s
			}
		}
	}
	return nil
}

// A Scope gives the new names of the variables that have one.
type Scope map[string]while.Aexp

// Name returns the name that x has in the lowered program.
func (s Scope) Name(x string) string {
	if v, ok := s[x].(*while.Var); ok {
		return v.Name
	}
	return x
}

// A Lowering is how to lower a statement. The zero value is ready.
type Lowering struct {
	// Probe, if it is set, gives a statement to run wherever a loop's invariant should hold.
	Probe func(loop while.Stmt, in Scope) while.Stmt

	made int
}

// Stmt returns s in the core, without its annotations and with its variables renamed.
func (l *Lowering) Stmt(s while.Stmt, in Scope) while.Stmt {
	lower := func(s while.Stmt) while.Stmt { return l.Stmt(s, in) }
	switch s := s.(type) {
	case *while.Assign:
		return &while.Assign{At: s.At, Name: in.Name(s.Name), Value: while.Subst(s.Value, in)}
	case *while.If:
		return &while.If{At: s.At, Cond: while.Subst(s.Cond, in), Then: lower(s.Then), Else: lower(s.Else)}
	case *while.While:
		return l.loop(s, in, while.Subst(s.Cond, in), lower(s.Body))
	case *while.Assert:
		return &while.Skip{At: s.At}
	case *while.Abort:
		return &while.Raise{At: s.At, Exception: Aborted}
	case *while.Check:
		return When(Not(while.Subst(s.Cond, in)), &while.Raise{At: s.At, Exception: Failed})
	case *while.Assume:
		return When(Not(while.Subst(s.Cond, in)), &while.Raise{At: s.At, Exception: Blocked})
	case *while.Repeat:
		return l.repeat(s, in)
	case *while.For:
		return l.forLoop(s, in)
	case *while.Try:
		return l.try(lower(s.Body), lower(s.Handler))
	case *while.Choice:
		choices := in.Name(Choices)
		digit, shift := Arith(Var(choices), while.Mod, Num(2)), Assign(choices, Arith(Var(choices), while.Div, Num(2)))
		return &while.If{At: s.At, Cond: Compare(digit, while.Eq, Num(0)), Then: Seq(shift, lower(s.Left)), Else: Seq(shift, lower(s.Right))}
	case *while.Block:
		return l.block(s, in)
	}
	return Map(s, lower)
}

func (l *Lowering) fresh(stem string) string {
	l.made++
	return fmt.Sprint("#", stem, l.made)
}

func (l *Lowering) probe(loop while.Stmt, in Scope) while.Stmt {
	if l.Probe == nil {
		return nil
	}
	return l.Probe(loop, in)
}

func (l *Lowering) loop(s while.Stmt, in Scope, test while.Bexp, body while.Stmt) while.Stmt {
	probe := l.probe(s, in)
	return Seq(probe, &while.While{At: while.At(s.Span()), Cond: test, Body: Seq(body, probe)})
}

// repeat S until b = go := 1; while go = 1 do (S; if b then go := 0 else go := 1)
func (l *Lowering) repeat(s *while.Repeat, in Scope) while.Stmt {
	again := l.fresh("again")
	test := &while.If{Cond: while.Subst(s.Cond, in), Then: Assign(again, Num(0)), Else: Assign(again, Num(1))}
	return Seq(Assign(again, Num(1)), &while.While{At: s.At, Cond: Is(again, 1), Body: Seq(l.probe(s, in), l.Stmt(s.Body, in), test)})
}

// for x := a to b do S = n := b; x := a; while x <= n do (S; x := x + 1)
func (l *Lowering) forLoop(s *while.For, in Scope) while.Stmt {
	x, n := in.Name(s.Name), l.fresh("to")
	body := Seq(l.Stmt(s.Body, in), Assign(x, Arith(Var(x), while.Add, Num(1))))
	return Seq(Assign(n, while.Subst(s.To, in)), Assign(x, while.Subst(s.From, in)), l.loop(s, in, Compare(Var(x), while.Le, Var(n)), body))
}

// try S₁ catch S₂ = (S₁; caught := 0), with caught := 1 to handle each of its exceptions; if caught = 1 then S₂
func (l *Lowering) try(body, handler while.Stmt) while.Stmt {
	caught := l.fresh("caught")
	exceptions := map[string]bool{while.DivByZero: true}
	for _, raise := range Find[*while.Raise](body) {
		if !Made(raise.Exception) {
			exceptions[raise.Exception] = true
		}
	}
	body = Seq(body, Assign(caught, Num(0)))
	for _, e := range slices.Sorted(maps.Keys(exceptions)) {
		body = &while.Handle{Body: body, Exception: e, Handler: Assign(caught, Num(1))}
	}
	return Seq(body, When(Is(caught, 1), handler))
}

// begin var x := a; S end = y := a; S[y/x], for a new y
func (l *Lowering) block(s *while.Block, outer Scope) while.Stmt {
	in := Scope{}
	maps.Copy(in, outer)
	var stmts []while.Stmt
	for _, x := range s.Vars {
		y := l.fresh(x.Name + ".")
		stmts, in[x.Name] = append(stmts, Assign(y, while.Subst(x.Value, in))), Var(y)
	}
	return Seq(append(stmts, l.Stmt(s.Body, in))...)
}
