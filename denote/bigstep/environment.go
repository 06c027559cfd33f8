package bigstep

import (
	"slices"

	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/values"
)

// A variable is a location with a name. Closures share it by pointer.
type variable struct {
	name  string
	value value
}

// A context is a list of variables, in which a later one hides an earlier.
type context []*variable

func (c context) find(name string) *variable {
	for _, v := range slices.Backward(c) {
		if v.name == name {
			return v
		}
	}
	return nil
}

// bindings returns the variables that a program can name, in order.
func (c context) bindings() []lib.Binding {
	var list []lib.Binding
	for _, v := range c {
		if lua.IsName(v.name) {
			list = append(list, lib.Binding{Name: v.name, Value: v.value})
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
	varargs  []value // or a native's arguments

	caller   *frame   // nil only in a thread's base frame, which is no call
	site     lua.Node // the call or for loop in caller that made it, or nil
	line     int32    // of the operation in progress, or -1 in a native
	depth    int      // the number of calls in progress, this one included
	replaced int      // how many calls it has replaced by tail calls
	held     int      // where its intermediate values start in thread.held
}

// declare adds a fresh local.
func (f *frame) declare(name string, v value) *variable {
	local := &variable{name, v}
	f.locals = append(f.locals, local)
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
	if v := f.locals.find(name); v != nil {
		return v, "local"
	}
	if v := f.closure.upvalues.find(name); v != nil {
		return v, "upvalue"
	}
	return nil, "global"
}

// globals returns the table in which f's global names are looked up.
func (f *frame) globals() operand { return operand{value: f.function.Env.Value()} }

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
	for _, v := range c {
		visit(v.value)
	}
	return variableSize * len(c)
}

// A thread is the state of the rules in one coroutine.
type thread struct {
	*evaluator
	coroutine
	frame   *frame
	catcher catcher
	// held has the values of the expressions in each frame's current statement.
	// Lua's collector cannot see them in Go's variables.
	held []value
	// chain has the expressions that wait for their leftmost operand.
	chain []lua.Expr
	// nesting counts the judgements in progress. At stackBase of them, the rules
	// last moved to a fresh Go stack.
	nesting, stackBase int
	barriers           int         // calls from Go in progress, which a yield cannot cross
	judgements         []judgement // in progress, while a derivation is recorded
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
	visitAll(t.body)
	for f := t.frame; f.caller != nil; f = f.caller {
		visit(f.function.Value())
		visitAll(f.varargs...)
		size += frameSize + f.locals.references(visit)
	}
	return size
}
