// Package equations is the continuation semantics of Lua: one function a
// construct, under its equation. Read statement.go, loop.go, expression.go and
// function.go beside the rules of package bigstep, which are in the same order.
//
// In an equation, ρ is the Env, k the continuation and σ the store. The error
// continuation χ is passed down unchanged unless it is shown. The compiler has
// given each operation a statement of its own, so its operands a, b are atoms.
package equations

import (
	"denote/denote/internal/cps/machine"
	"denote/denote/internal/lib"
	"denote/syntax/lua"
)

// The domains that the machine defines.
type (
	Cont   = machine.Cont
	Thread = machine.Thread
	Frame  = machine.Frame
	Slot   = machine.Slot
	Place  = machine.Place
)

// A Stmt is the meaning of a statement: given what follows it and what follows
// an error, it says what follows from here.
//
//	S : Stm → Env → Cont → Cont → Cont
//
// A statement is compiled to its Stmt once, whatever number of states run it.
// Each state applies the Stmt once, and runs the resulting graph of Conts.
type Stmt func(env Env, cont, errcont Cont) Cont

// A Condition is the meaning of an expression that chooses a continuation.
type Condition func(env Env, yes, no, errcont Cont) Cont

// An Env holds the continuations that a statement can jump to.
type Env struct {
	*machine.Graph        // the application that this is part of
	At             *Place // the statement's line and the variables in scope
	brk            Cont   // after the innermost loop
	ret            Cont   // leave the function with the thread's pending values
	tail           Cont   // leave it by calling the thread's pending function
	labels         *labels

	// Guarded means that ret has something to do before it leaves.
	Guarded bool
}

// NewEnv returns the Env of a statement that is in no loop and sees no label.
func NewEnv(g *machine.Graph, at *Place) Env {
	return Env{Graph: g, At: at, ret: g.Finishing(machine.ReturnPending), tail: g.Finishing(machine.CallPending)}
}

// A guard puts something in front of a way out of a statement.
type guard func(how lib.Exit, k Cont) Cont

// guarded returns g ∘ ρ, g k and g χ: every way out, with g in front of it.
func (env Env) guarded(g guard, cont, errcont Cont) (Env, Cont, Cont) {
	env.brk, env.ret, env.tail = env.Passing(env.brk, g(lib.ExitBreak, env.brk)), g(lib.ExitReturn, env.ret), g(lib.ExitReturn, env.tail)
	env.labels, env.Guarded = &labels{guard: g, outer: env.labels}, true
	return env, env.Passing(cont, g(lib.ExitNext, cont)), g(lib.ExitError, errcont)
}

// labels is a list of the blocks around a statement, innermost first. Each has
// either labels of its own, or a guard for the gotos that leave it.
type labels struct {
	own   map[*lua.Label]*machine.Knot
	guard guard
	outer *labels
}

// follow returns ρ(l).
func (env Env) follow(block *labels, l *lua.Label) Cont {
	switch target := block.own[l]; {
	case block.guard != nil:
		k := env.follow(block.outer, l)
		return env.Passing(k, block.guard(lib.ExitGoto, k))
	case target == nil:
		return env.follow(block.outer, l)
	case target.Target != nil:
		return target.Target
	default:
		return env.JumpBack(target.Cont)
	}
}

// knot returns the variable of a fixed point, which is to be tied.
func (env Env) knot() *machine.Knot {
	k := env.NewKnot()
	k.Cont = func(*Thread) Cont { return k.Target }
	env.StandsFor(k.Cont, &k.Target)
	return k
}
