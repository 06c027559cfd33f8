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
	Stmt      = equations.Stmt
	Env       = equations.Env
	Condition = equations.Condition
)

// A Simple is a simple statement. This package has its fast half, and the compiler adds the other.
type Simple interface {
	// Try returns a first step that may give up and continue with slow, or else nil.
	Try(env Env, cont, errcont, slow Cont) Cont

	// General compiles the statement's meaning.
	General(env Env) Stmt
}

// Speculate returns the Stmt that means s, and tries its fast path first. The
// general meaning is compiled when it first runs, which for most is never. No
// Env is kept for it meanwhile, since a simple statement has no break or goto.
func Speculate(s Simple) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		if env.Traced {
			return s.General(env)(env, cont, errcont)
		}
		g, step := env.Graph, env.NewStep(env.At)
		step.Cont = s.Try(env, cont, errcont, func(t *Thread) Cont {
			if step.Slow == nil {
				step.Slow = afterMiss(g, step.At, func(env Env) Cont { return s.General(env)(env, cont, errcont) })
				return orElse(step.Slow, errcont)
			}
			return step.Slow(t)
		})
		if step.Cont == nil {
			return s.General(env)(env, cont, errcont)
		}
		return step.Cont
	}
}

// A Test is a simple expression that chooses a continuation.
type Test interface {
	Expr() lua.Expr
	General(env Env) Condition
}

// SpeculateTest is Speculate for a condition.
func SpeculateTest(b Test) Condition {
	return func(env Env, yes, no, errcont Cont) Cont {
		if env.Traced {
			return b.General(env)(env, yes, no, errcont)
		}
		g, at, to := env.Graph, env.At, env.NewBranch(yes, no)
		to.Slow = func(*Thread) Cont {
			k := afterMiss(g, at, func(env Env) Cont { return b.General(env)(env, yes, no, errcont) })
			to.Slow = orElse(k, to.Slow)
			return orElse(k, errcont)
		}
		return g.Note(at, specialiserOf(env).test(b.Expr(), to))
	}
}

// afterMiss applies a general meaning. It gives nil if that meets a limit.
func afterMiss(g *machine.Graph, at *machine.Place, apply func(Env) Cont) Cont {
	g.Missed = g.Thread.Frame
	defer func() { g.Missed = nil }()
	return g.Thread.Build(g.Code.Chunk, func() Cont { return apply(equations.NewEnv(g, at)) })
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
