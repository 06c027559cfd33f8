package cps

import "denote/syntax/lua"

// A Cont is the rest of the program. It does one step and returns what to do
// next, since Go has no tail calls; nil means that nothing is left.
type Cont func(*thread) Cont

// A Stmt is the meaning of a statement: given what follows it and what follows
// an error, it says what follows from here.
//
//	S : Stm → Env → Cont → Cont → Cont
//
// A statement is compiled to its Stmt once, whatever number of states run it.
// Each state applies the Stmt once, and runs the resulting graph of Conts.
type Stmt func(env Env, cont, errcont Cont) Cont

// A condition is the meaning of an expression that chooses a continuation.
type condition func(env Env, yes, no, errcont Cont) Cont

// An Env holds the continuations that a statement can jump to.
type Env struct {
	*graph        // the application that this is part of
	at     *place // the statement's line and the variables in scope
	brk    Cont   // after the innermost loop
	ret    Cont   // leave the function with the thread's pending values
	tail   Cont   // leave it by calling the thread's pending function
	labels *label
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
	graph  *graph
	since  int // how many branches the graph had when the knot was made
}

func (env Env) knot() *knot {
	k := &knot{graph: env.graph, since: len(env.branches)}
	k.cont = func(*thread) Cont { return k.target }
	return k
}

// tie defines k as target, and returns that.
func (k *knot) tie(target Cont) Cont {
	k.target = target
	k.graph.redirect(k.since, k.cont, target)
	return target
}
