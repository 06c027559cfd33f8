package bigstep

import (
	"slices"

	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/values"
)

// A variable is a location. Closures share it by pointer.
type variable struct {
	value  value
	closes lua.Stmt // that declares it <close>, until it is closed
}

// A binding gives a name to a variable or, with none, declares the name global.
type binding struct {
	name string
	*variable
}

// A context is a list of bindings, in which a later one hides an earlier.
type context []binding

func (c context) find(name string) (v *variable, bound bool) {
	for i := len(c) - 1; i >= 0; i-- {
		if c[i].name == name {
			return c[i].variable, true
		}
	}
	return nil, false
}

// bindings returns the variables that a program can name, in order.
func (c context) bindings() []lib.Binding {
	var list []lib.Binding
	for _, b := range c {
		if b.variable != nil && lua.IsName(b.name) {
			list = append(list, lib.Binding{Name: b.name, Value: b.value})
		}
	}
	return list
}

// A frame is a call in progress. For a Lua function it is the environment of
// the rules: its locals, then its closure's upvalues, then the table of globals.
type frame struct {
	function *values.Function
	closure  *closure // nil if function is native
	locals   context
	varargs  []value       // or a native's arguments
	rest     *values.Table // that holds the varargs instead, if they have a name

	caller      *frame   // nil only in a thread's base frame, which is no call
	site        lua.Node // the call, for loop or event in caller that made it, or nil
	line        int32    // of the operation in progress, or -1 in a native
	depth       int      // the number of calls in progress, this one included
	replaced    int      // how many calls it has replaced by tail calls
	delegations int      // how many __call metamethods led to function
	held        int      // where its intermediate values start in thread.held
}

// declare adds a fresh local.
func (f *frame) declare(name string, v value) *variable {
	local := &variable{value: v}
	f.locals = append(f.locals, binding{name, local})
	return local
}

// bind declares names, with nil for those that vs does not reach.
func (f *frame) bind(names []*lua.Local, vs []value) {
	for i, l := range names {
		f.declare(l.Name, at(vs, i))
	}
}

// lookup returns the variable that name means, nil for a global, and its kind
// as an error message puts it.
func (f *frame) lookup(name string) (v *variable, kind string) {
	v, bound := f.locals.find(name)
	if kind = "local"; !bound {
		v, _ = f.closure.upvalues.find(name)
		kind = "upvalue"
	}
	if v == nil {
		return nil, "global"
	}
	return v, kind
}

const envName = "_ENV"

// globals returns what the global x is a field of: _ENV, or in 5.1 the function's environment.
func (t *thread) globals(x *lua.Name) operand {
	if !t.version.HasEnv() {
		return operand{value: t.frame.function.Env.Value()}
	}
	env, _ := t.frame.lookup(envName)
	return operand{value: env.value, expr: x.Env, late: env}
}

// at returns vs[i], or nil if the list is shorter.
func at(vs []value, i int) value {
	if i < len(vs) {
		return vs[i]
	}
	return value{}
}

// A closure is a function literal with the variables that it can see.
type closure struct {
	values.Function
	unit     *unit
	literal  *lua.Function
	upvalues context
}

func newClosure(u *unit, literal *lua.Function, env *values.Table) *closure {
	c := &closure{unit: u, literal: literal}
	c.Function = values.Function{Env: env, Code: c}
	return c
}

// Rough sizes in bytes, for the memory limit.
const (
	closureSize  = 64
	variableSize = 40
	valueSize    = 16
	frameSize    = 2048 // with the Go stack that its rules use
)

// References implements values.Code.
func (c *closure) References(_ *values.Function, visit func(value)) int {
	return closureSize + c.upvalues.references(visit)
}

func (c context) references(visit func(value)) int {
	for _, b := range c {
		if b.variable != nil {
			visit(b.value)
		}
	}
	return variableSize * len(c)
}

// A position is how far into its calls a thread is.
type position struct {
	frame    *frame
	barriers int // calls from Go in progress, which a yield cannot cross
	nested   int // those, and the calls of metamethods: what takes C stack in C Lua
}

// A thread is the state of the rules in one coroutine.
type thread struct {
	*evaluator
	coroutine
	position
	catcher catcher
	// held has the values of the expressions in each frame's current statement.
	// Lua's collector cannot see them in Go's variables.
	held []value
	// chain has the expressions that wait for their leftmost operand.
	chain []lua.Expr
	// nesting counts the judgements in progress. At stackBase of them, the rules
	// last moved to a fresh Go stack.
	nesting, stackBase int
	below              int  // the nested calls of the threads that wait for this one
	overflowing        bool // a message handler is running for a stack overflow
	// abandoned has the values of <close> variables whose scope ended with the
	// thread itself, in the order in which to close them.
	abandoned  []value
	judgements []judgement // in progress, while a derivation is recorded
}

// hold returns a copy of vs that lasts until the frame's next statement.
func (t *thread) hold(vs ...value) []value {
	start := len(t.held)
	t.held = append(t.held, vs...)
	return slices.Clip(t.held[start:])
}

// References implements values.Stack.
func (t *thread) References(visit func(value)) int {
	size := 0
	visitAll := func(vs ...value) {
		for _, v := range vs {
			visit(v)
		}
		size += valueSize * len(vs)
	}
	visitAll(t.held...)
	visitAll(t.abandoned...)
	visitAll(t.body)
	if e := thrown(t.err); e != nil {
		visitAll(e.Value)
	}
	for f := t.frame; f.caller != nil; f = f.caller {
		visit(f.function.Value())
		visitAll(f.varargs...)
		size += frameSize + f.locals.references(visit)
	}
	return size
}
