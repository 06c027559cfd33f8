// Package fast adds speed and no meaning. A simple statement, one that makes no
// call before its end, first tries a closure that is specialised to the forms of
// its operands. That handles numbers, tables without metamethod calls and so on,
// and has no effect until it knows that it will succeed. Otherwise it continues
// with the statement's general meaning, which starts afresh.
//
// When Go inlines a function that makes a closure, it inlines nothing into that
// copy of the closure. Hence go:noinline on the makers of busy steps.
package fast

//go:generate go run ./specialise

import (
	"denote/denote/internal/cps/equations"
	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
)

// The domains of the rooms below.
type (
	Cont      = machine.Cont
	Thread    = machine.Thread
	Frame     = machine.Frame
	Slot      = machine.Slot
	Attempt   = machine.Attempt
	Stmt      = equations.Stmt
	Env       = equations.Env
	Condition = equations.Condition
)

// A Simple is a simple statement. This package has its fast half, and the compiler adds the other.
type Simple interface {
	// Try returns a first step that goes on to a.Yes or gives up, or else nil.
	Try(env Env, a *Attempt) Cont

	// General compiles the statement's meaning.
	General(env Env) Stmt
}

// Speculate returns the Stmt that means s, and tries its fast path first.
func Speculate[S Simple](s S) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		if !env.Traced {
			a := env.NewAttempt(env.At, statement[S]{s}, cont, nil, errcont)
			if a.Cont = s.Try(env, a); a.Cont != nil {
				return a.Cont
			}
		}
		return s.General(env)(env, cont, errcont)
	}
}

// A statement is a machine.Fallback. It keeps no Env, since a simple statement has no break or goto.
type statement[S Simple] struct{ simple S }

func (s statement[S]) Apply(g *machine.Graph, a *Attempt) Cont {
	env := equations.NewEnv(g, a.At)
	return s.simple.General(env)(env, a.Yes, a.Errcont)
}

// A Test is a simple expression that chooses a continuation.
type Test interface {
	Expr() lua.Expr
	General(env Env) Condition
}

// SpeculateTest is Speculate for a condition. The fast path of a ~= b is that of a == b.
func SpeculateTest[B Test](b B) Condition {
	return func(env Env, yes, no, errcont Cont) Cont {
		if env.Traced {
			return b.General(env)(env, yes, no, errcont)
		} else if isUnequal(b.Expr()) {
			yes, no = no, yes
		}
		a := env.NewAttempt(env.At, condition[B]{b}, yes, no, errcont)
		a.Cont = specialiserOf(env).test(b.Expr(), a)
		return a.Cont
	}
}

type condition[B Test] struct{ test B }

func (c condition[B]) Apply(g *machine.Graph, a *Attempt) Cont {
	env, yes, no := equations.NewEnv(g, a.At), a.Yes, a.No
	if isUnequal(c.test.Expr()) {
		yes, no = no, yes
	}
	return c.test.General(env)(env, yes, no, a.Errcont)
}

func isUnequal(e lua.Expr) bool {
	b, ok := machine.Bare(e).(*lua.Binary)
	return ok && b.Op == lua.Ne
}

func orElse(k, otherwise Cont) Cont {
	if k == nil {
		return otherwise
	}
	return k
}

// A specialiser is the part of an Env that a fast path needs.
type specialiser struct {
	*machine.Graph
	at *machine.Place
}

func specialiserOf(env Env) specialiser { return specialiser{env.Graph, env.At} }
