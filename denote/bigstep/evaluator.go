// Package bigstep is the reference evaluator for Lua: a natural semantics,
// after the rules of Prolua, written as a walk over the tree with one function
// a rule. It is what the continuation engine is tested against, so it is plain
// rather than fast, and finds variables by name with no help from the resolver.
//
// There are two judgements, each in an environment that the rule may change:
//
//	e ⇓ vs   an expression gives a list of values, or an error (expression.go)
//	s ⇓ o    a statement gives an outcome: continue, break, goto, return or error (statement.go)
//
// The rules in comments read "premises ⊢ conclusion". They leave out the
// environment, and that an error in a premise is the conclusion's error too.
// They serve every version of Lua, and say where one differs.
//
// Choose it with denote.Options{Evaluator: bigstep.Evaluator}. Each suspended
// coroutine is a goroutine, so close the state after use.
package bigstep

import (
	"errors"

	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/values"
)

type value = values.Value

// Evaluator returns the reference evaluator for a state.
func Evaluator(rt *lib.Runtime) lib.Evaluator { return newEvaluator(rt, &recorder{}) }

type evaluator struct {
	rt         *lib.Runtime
	version    lua.Version
	record     *recorder
	main       *values.Coroutine
	running    *values.Coroutine
	unpolled   int     // steps since the collector last had a turn
	parking    *thread // the root of a chain, while that is being parked
	goroutines goroutines
}

func newEvaluator(rt *lib.Runtime, record *recorder) *evaluator {
	ev := &evaluator{rt: rt, version: rt.Version, record: record}
	record.objects.Version = rt.Version
	ev.main = ev.newCoroutine(rt.Globals)
	ev.running = ev.main
	ev.thread().status = running

	rt.Globals.SetString("pcall", ev.native(ev.pcall))
	rt.Globals.SetString("xpcall", ev.native(ev.xpcall))
	rt.Register("coroutine", ev.coroutineLibrary())
	return ev
}

func (ev *evaluator) native(call func(args []value) ([]value, error), holds ...value) value {
	return values.NewNative(ev.rt.Globals, values.Native{Call: call, Holds: holds}).Value()
}

func threadOf(co *values.Coroutine) *thread { return co.Stack.(*thread) }

// thread returns the thread that is running.
func (ev *evaluator) thread() *thread { return threadOf(ev.running) }

// isOutside reports whether t is the main thread, and neither f nor its callers are Lua functions.
func (t *thread) isOutside(f *frame) bool {
	for f != nil && f.closure == nil {
		f = f.caller
	}
	return f == nil && t == threadOf(t.main)
}

// The methods below are the library's view of an evaluator: see lib.Evaluator.

func (ev *evaluator) Load(chunk *lib.Chunk, fn *lua.Function, env *values.Table) *values.Function {
	c := newClosure(&unit{Chunk: chunk}, fn, env)
	// A function loaded apart from its chunk has no environment to capture, and
	// only the resolver knows which of its free names were not globals.
	for _, l := range fn.Upvalues {
		c.upvalues = append(c.upvalues, binding{l.Name, &variable{}})
	}
	if ev.version.HasEnv() && len(c.upvalues) > 0 {
		c.upvalues[0].value = env.Value()
	}
	if fn != chunk.Tree.Main {
		for _, l := range fn.Constants() {
			c.upvalues = append(c.upvalues, binding{l.Name, &variable{value: literal(l.Constant)}})
		}
	}
	return &c.Function
}

func (ev *evaluator) Call(f value, args []value) ([]value, error) {
	t := ev.thread()
	if t.catcher.frame == nil && t == threadOf(ev.main) { // the host catches its errors
		return ev.Protect(f, args, nil)
	}
	return t.callFromGo(f, args...)
}

func (ev *evaluator) Protect(f value, args []value, inspect func(*lib.Thrown)) ([]value, error) {
	t := ev.thread()
	t.barriers++
	results, err := t.protect(catcher{inspect: inspect}, func() ([]value, error) { return t.callFromGo(f, args...) })
	t.barriers--
	if exit, ok := errors.AsType[*lib.StatusError](err); ok && exit.Close && t.isOutside(t.frame) {
		_ = t.closeAbandoned(nil) // the program is ending, so an error has nowhere to go
	}
	return results, err
}

func (ev *evaluator) Index(o, k value) (value, error) { return ev.thread().index(operand{value: o}, k) }

func (ev *evaluator) SetIndex(o, k, v value) error {
	return ev.thread().setIndex(operand{value: o}, k, v)
}

func (ev *evaluator) Less(a, b value) (bool, error) { return ev.thread().less(a, b) }

func (ev *evaluator) Running() *values.Coroutine { return ev.running }

func (ev *evaluator) Frame(co *values.Coroutine, level int) (lib.Frame, bool) {
	for f := threadOf(co).frame; f.caller != nil && level >= 0; f = f.caller {
		if level == 0 {
			return f.describe(), true
		}
		if level--; ev.rt.Revised {
			continue
		} else if level < f.replaced { // in 5.1, each call that a tail call replaced is a level
			return lib.Frame{Line: -1}, true
		}
		level -= f.replaced
	}
	return lib.Frame{}, false
}

func (f *frame) describe() lib.Frame {
	d := lib.Frame{Function: f.function, Line: int(f.line), TailCall: f.replaced > 0, ExtraArguments: f.delegations}
	if d.NameWhat, d.Name = f.caller.nameOfCallee(f.site); f.closure != nil && f.closure.unit.Stripped {
		d.Line = -1
	}
	return d
}

func (ev *evaluator) Source(f *values.Function) (*lib.Chunk, *lua.Function) {
	if c, ok := f.Code.(*closure); ok {
		return c.unit.Chunk, c.literal
	}
	return nil, nil
}

func (ev *evaluator) Roots(visit func(value)) {
	visit(ev.main.Value())
	visit(ev.running.Value())
}

func (ev *evaluator) Close() { ev.goroutines.stopAll() }
