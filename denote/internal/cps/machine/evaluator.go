package machine

import (
	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/values"
)

// This file is the engine as the library sees it: a lib.Evaluator.

type evaluator struct{ t *Thread }

// New returns the machine of a state, which runs what its compilers make of each function.
func New(rt *lib.Runtime, newCompiler func() Compiler) lib.Evaluator {
	t := &Thread{Runtime: rt, dialect: dialects[rt.Version], newCompiler: newCompiler}
	for event, name := range eventNames {
		t.events[event] = values.NewField(values.String(name))
	}
	t.stringIndex = t.events[IndexEvent]
	t.Sites.init(t.revised)
	t.main = t.newCoroutine(rt.Globals)
	t.switchTo(t.main)
	rt.Globals.SetString("pcall", t.builtinFunction(pcall))
	rt.Globals.SetString("xpcall", t.builtinFunction(xpcall))
	t.openCoroutines()
	return evaluator{t}
}

func (e evaluator) Load(chunk *lib.Chunk, tree *lua.Function, env *values.Table) *values.Function {
	c, _ := newClosure(len(tree.Upvalues), 0)
	c.Env, c.Code = env, new(arena).newCode(chunk, tree)
	for i := range tree.Upvalues {
		*c.Upvalue(i) = new(values.Value)
	}
	if e.t.Runtime.Version.HasEnv() {
		if c.Env = nil; len(tree.Upvalues) > 0 {
			**c.Upvalue(0) = env.Value()
		}
	}
	return &c.Function
}

func (e evaluator) Call(f values.Value, args []values.Value) ([]values.Value, error) {
	results := e.t.callBack(f, args)
	return results, e.t.takeError()
}

func (e evaluator) Protect(f values.Value, args []values.Value, inspect func(*lib.Thrown)) ([]values.Value, error) {
	results := e.t.reenter(e.t.boundary(byHost, inspect), f, args)
	return results, e.t.takeError()
}

func (t *Thread) takeError() error {
	err := t.Err
	t.Err = nil
	return err
}

// call1 calls a handler from Go, at a place.
func (t *Thread) call1(at *Place, f values.Value, args ...values.Value) values.Value {
	if t.Err != nil {
		return values.Value{}
	}
	t.At = at
	return FirstOf(t.callBack(f, args))
}

// boundary returns the site for the next call from Go. Both its continuations
// are nil, which ends the trampoline that makes the call.
func (t *Thread) boundary(by catcher, inspect func(*lib.Thrown)) *Site {
	for len(t.boundaries) <= t.depth {
		t.boundaries = append(t.boundaries, &Site{Want: All})
	}
	s := t.boundaries[t.depth]
	s.At, s.catcher, s.inspect = t.place(), by, inspect
	return s
}

// reenter calls f on a trampoline of its own, above all that the running
// function has on the stack. It leaves any error on the thread.
func (t *Thread) reenter(site *Site, f values.Value, args []values.Value) []values.Value {
	if t.depth == 0 {
		t.Count = 0
		t.resetLimit() // the observer may have changed
	}
	count, paused, top := t.Count, t.paused, t.top().Plus(spareSlots)
	t.At, t.paused = site.At, nil
	t.depth++
	switch {
	case t.depth > maxHandlerDepth:
		t.Err = &lib.Thrown{Value: values.String(handlerFailure), Handled: true}
	case t.depth > lib.MaxNativeDepth && !t.hasHeadroom():
		t.fail(site.At, nativeOverflow)
	case !t.Reserve(top + FirstSlot.Plus(len(args)+spareSlots)):
		t.fail(site.At, stackOverflow)
	default:
		callee := t.Frame.FrameAt(top)
		callee.Function = f
		for i, v := range args {
			*callee.At(FirstSlot.Plus(i)) = v
		}
		t.run(t.Call(site, top, len(args)))
	}
	var results []values.Value
	if t.Err == nil {
		results = t.Frame.Values(top, t.Count)
	} else if site.catcher != passes {
		t.handle(site)
	}
	t.Count, t.paused, t.At = count, paused, site.At
	if t.depth--; t.depth == 0 {
		t.settle()
	}
	return results
}

// top returns a slot beyond all that the running function may be using.
func (t *Thread) top() Slot {
	top := FirstSlot
	if code := t.Frame.luaCode(); code != nil {
		top = code.extent
	}
	return top.Plus(t.Count)
}

func (e evaluator) Index(o, k values.Value) (values.Value, error) {
	v, handler := e.t.index(nil, o, k, nil)
	if !handler.IsNil() {
		v = e.t.call1(nil, handler, v, k)
	}
	return v, e.t.takeError()
}

func (e evaluator) SetIndex(o, k, v values.Value) error {
	if o, handler := e.t.setIndex(nil, o, k, v, nil); !handler.IsNil() {
		e.t.call1(nil, handler, o, k, v)
	}
	return e.t.takeError()
}

func (e evaluator) Less(a, b values.Value) (bool, error) {
	less, handler := e.t.compare(lua.Lt, a, b)
	if !handler.IsNil() {
		less = e.t.call1(nil, handler, a, b)
	} else if less.IsMiss() {
		e.t.orderError(nil, a, b)
	}
	return less.Truth(), e.t.takeError()
}

func (e evaluator) Running() *values.Coroutine { return &e.t.running.Coroutine }

func (e evaluator) Source(f *values.Function) (*lib.Chunk, *lua.Function) {
	if code, ok := f.Code.(*Code); ok {
		return code.Chunk, code.tree
	}
	return nil, nil
}

func (e evaluator) Roots(visit func(values.Value)) {
	e.t.joined.Reset()
	for co := e.t.running; co != nil; co = co.resumer {
		visit(co.Value())
	}
}

func (e evaluator) Close() {}

// callBack is reenter for a caller that catches nothing. It enters a Lua
// function itself if that needs no preparation and is near no limit.
func (t *Thread) callBack(f values.Value, args []values.Value) []values.Value {
	function, depth := f.Function(), t.depth
	if function == nil || t.paused != nil || depth == 0 || depth >= lib.MaxNativeDepth {
		return t.reenter(t.boundary(passes, nil), f, args)
	}
	top := t.top().Plus(spareSlots)
	link := t.Frame.LinkAt(top)
	code, ok := function.Code.(*Code)
	if !ok || link >= TooDeep || !t.Fits(top+code.Size) || len(args) < code.Params || len(args) > spareSlots {
		return t.reenter(t.boundary(passes, nil), f, args)
	}
	callee := t.Frame.FrameAt(top)
	callee.Function = f
	for i, v := range args {
		*callee.At(FirstSlot.Plus(i)) = v
	}
	if code.Quick != nil {
		if v := code.Quick(callee); !v.IsMiss() {
			callee.Function = v
			return callee.Values(slotSize, 1)
		}
	}
	site, count := t.boundary(passes, nil), t.Count
	callee.Site, callee.Link, t.Frame = site, link, callee
	t.Count, t.depth = len(args), depth+1
	t.run(code.Entry)
	n := t.Count
	if t.Count, t.depth, t.At = count, depth, site.At; t.Err != nil {
		return nil
	}
	return t.Frame.Values(top, n)
}
