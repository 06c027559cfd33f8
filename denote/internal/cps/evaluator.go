package cps

import (
	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/values"
)

// This file is the engine as the library sees it: a lib.Evaluator.

// New returns the engine for a state.
func New(rt *lib.Runtime) lib.Evaluator {
	t := &thread{runtime: rt}
	for event, name := range eventNames {
		t.events[event] = values.NewField(values.String(name))
	}
	t.sites.init()
	t.main = t.newCoroutine(rt.Globals)
	t.switchTo(t.main)
	rt.Globals.SetString("pcall", t.builtinFunction(pcall))
	rt.Globals.SetString("xpcall", t.builtinFunction(xpcall))
	t.openCoroutines()
	return t
}

func (t *thread) Load(chunk *lib.Chunk, tree *lua.Function, env *values.Table) *values.Function {
	c, _ := newClosure(len(tree.Upvalues), 0)
	c.Env, c.Code = env, newCode(chunk, tree)
	for i := range tree.Upvalues {
		*c.upvalue(i) = new(values.Value)
	}
	return &c.Function
}

func (t *thread) Call(f values.Value, args []values.Value) ([]values.Value, error) {
	results := t.callBack(f, args)
	return results, t.takeError()
}

func (t *thread) Protect(f values.Value, args []values.Value, inspect func(*lib.Thrown)) ([]values.Value, error) {
	results := t.reenter(t.boundary(byHost, inspect), f, args)
	return results, t.takeError()
}

func (t *thread) takeError() error {
	err := t.err
	t.err = nil
	return err
}

// call1 calls a metamethod or handler for the operation at a place.
func (t *thread) call1(at *place, f values.Value, args ...values.Value) values.Value {
	if t.err != nil {
		return values.Value{}
	}
	t.at = at
	return first(t.callBack(f, args))
}

// boundary returns the site for the next call from Go. Both its continuations
// are nil, which ends the trampoline that makes the call.
func (t *thread) boundary(by catcher, inspect func(*lib.Thrown)) *site {
	for len(t.boundaries) <= t.depth {
		t.boundaries = append(t.boundaries, &site{want: all})
	}
	s := t.boundaries[t.depth]
	s.at, s.catcher, s.inspect = t.place(), by, inspect
	return s
}

// reenter calls f on a trampoline of its own, above all that the running
// function has on the stack. It leaves any error on the thread.
func (t *thread) reenter(site *site, f values.Value, args []values.Value) []values.Value {
	if t.depth == 0 {
		t.count = 0
		t.resetLimit() // the observer may have changed
	}
	count, paused, top := t.count, t.paused, t.top().plus(spareSlots)
	t.at, t.paused = site.at, nil
	t.depth++
	switch {
	case t.depth > lib.MaxNativeDepth+lib.MaxNativeDepth/8:
		t.err = &lib.Thrown{Value: values.String(handlerFailure), Handled: true}
	case t.depth > lib.MaxNativeDepth && t.handling == 0:
		t.fail(site.at, nativeOverflow)
	case !t.reserve(top + firstSlot.plus(len(args)+spareSlots)):
		t.fail(site.at, stackOverflow)
	default:
		callee := t.frame.frameAt(top)
		callee.function = f
		for i, v := range args {
			*callee.at(firstSlot.plus(i)) = v
		}
		t.run(t.call(site, top, len(args)))
	}
	var results []values.Value
	if t.err == nil {
		results = t.frame.values(top, t.count)
	} else if site.catcher != passes {
		t.handle(site)
	}
	t.count, t.paused, t.at = count, paused, site.at
	if t.depth--; t.depth == 0 {
		t.settle()
	}
	return results
}

// top returns a slot beyond all that the running function may be using.
func (t *thread) top() slot {
	top := firstSlot
	if code := t.frame.luaCode(); code != nil {
		top = code.plain.size
	}
	return top.plus(t.count)
}

func (t *thread) Index(o, k values.Value) (values.Value, error) {
	v := t.index(nil, o, k, nil)
	return v, t.takeError()
}

func (t *thread) SetIndex(o, k, v values.Value) error {
	t.setIndex(nil, o, k, v, nil)
	return t.takeError()
}

func (t *thread) Less(a, b values.Value) (bool, error) {
	less := t.compare(nil, lua.Lt, a, b)
	return less, t.takeError()
}

func (t *thread) Running() *values.Coroutine { return &t.running.Coroutine }

func (t *thread) Source(f *values.Function) (*lib.Chunk, *lua.Function) {
	if code, ok := f.Code.(*code); ok {
		return code.chunk, code.tree
	}
	return nil, nil
}

func (t *thread) Roots(visit func(values.Value)) {
	t.joined = nil
	for co := t.running; co != nil; co = co.resumer {
		visit(co.Value())
	}
}

func (t *thread) Close() {}
