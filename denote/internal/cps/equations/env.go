package equations

import (
	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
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
	*machine.Graph                // the application that this is part of
	At             *machine.Place // the statement's line and the variables in scope
	brk            Cont           // after the innermost loop
	ret            Cont           // leave the function with the thread's pending values
	tail           Cont           // leave it by calling the thread's pending function
	labels         *label
}

// A label is a list of the labels in scope, innermost first. An entry with no
// statement is a boundary instead, with something to do on the way past.
type label struct {
	stmt   *lua.Label
	target *knot
	cross  func(Cont) Cont
	outer  *label
}

// A knot is a continuation that is used before it is defined: the variable of
// a fixed point.
type knot struct {
	cont   Cont // stands for target
	target Cont
	graph  *machine.Graph
	since  int // how many branches the graph had when the knot was made
}

func (env Env) knot() *knot {
	k := &knot{graph: env.Graph, since: len(env.Branches)}
	k.cont = func(*Thread) Cont { return k.target }
	return k
}

// tie defines k as target, and returns that.
func (k *knot) tie(target Cont) Cont {
	k.target = target
	k.graph.Redirect(k.since, k.cont, target)
	return target
}

// NewEnv returns the Env of a statement that is in no loop and sees no label.
func NewEnv(g *machine.Graph, at *machine.Place) Env {
	return Env{Graph: g, At: at, ret: g.Finishing(machine.ReturnPending), tail: g.Finishing(machine.CallPending)}
}

// Meaning gives a function's body its outermost continuations: those that leave the frame.
func Meaning(body Stmt) func(*machine.Graph) Cont {
	return func(g *machine.Graph) Cont { return body(NewEnv(g, g.Start), nil, g.Finishing(machine.Unwind)) }
}

// line returns the place on a line of the current statement.
func (env Env) line(line int32) *machine.Place {
	if line == env.At.Line {
		return env.At
	}
	return &machine.Place{Line: line, Scope: env.At.Scope}
}

// The domains that the machine defines.
type (
	Cont   = machine.Cont
	Thread = machine.Thread
	Frame  = machine.Frame
	Slot   = machine.Slot
)
