package machine

import (
	"denote/denote/internal/lib"
	"denote/values"
)

// A coroutine is a stack of frames. While it is not running, its top frame is
// that of yield or resume, whose site holds the continuation to go on with.
type coroutine struct {
	values.Coroutine
	thread *Thread
	base   *Frame
	size   Slot // of the stack

	frame *Frame // the top one, while it is not running

	// If an error has ended it, its frames stay as they were until it is closed.
	failure *lib.Thrown
	at      *Place // in the top frame
	unwind  Cont   // where closing starts in that frame, if that has anything to close

	closing  *lib.Thrown // stands for no error, while it is being closed
	byItself bool        // so an error in closing is kept, as one that ended it

	status  status
	wrapped bool       // it was last resumed by a function that wrap made
	depth   int        // the thread's, when it was last resumed
	resumer *coroutine // while it is running or normal
	hook    *hook
}

type status uint8

const (
	suspended status = iota
	running
	normal
	dead
)

var statusNames = [...]string{"suspended", "running", "normal", "dead"}

func (t *Thread) newCoroutine(globals *values.Table) *coroutine {
	co := &coroutine{thread: t, base: baseFrame(make([]values.Value, initialStack)), size: Slot(0).Plus(initialStack)}
	co.Env, co.Stack, co.frame = globals, co, co.base
	return co
}

// switchTo runs the next steps on co's stack.
func (t *Thread) switchTo(co *coroutine) {
	t.running, t.Frame, co.status = co, co.frame, running
	t.resetLimit()
}

func (t *Thread) openCoroutines() {
	rt := t.Runtime
	wrapper := builtin(func(t *Thread) Cont {
		return t.resume(coroutineOf(**t.Frame.Closure().Upvalue(0)), t.args(), true)
	})
	wrapper.upvalues = 1

	library := rt.Heap.NewTable(0, 8)
	native := func(name string, call func([]values.Value) ([]values.Value, error)) {
		library.SetString(name, values.NewNative(rt.Globals, values.Native{Call: call}).Value())
	}
	native("create", t.create)
	native("wrap", func(args []values.Value) ([]values.Value, error) {
		results, err := t.create(args)
		if err == nil {
			wrapped, cells := newClosure(1, 1)
			cells[0] = results[0]
			wrapped.Env, wrapped.Code, *wrapped.Upvalue(0) = t.running.Env, wrapper, &cells[0]
			results[0] = wrapped.Value()
		}
		return results, err
	})
	native("status", func(args []values.Value) ([]values.Value, error) {
		co, err := t.coroutineArg(args)
		if err != nil {
			return nil, err
		}
		return append(args[:0], values.String(statusNames[co.status])), nil
	})
	native("running", func(args []values.Value) ([]values.Value, error) {
		if t.revised {
			return append(args[:0], t.running.Value(), values.Bool(t.running == t.main)), nil
		} else if t.running == t.main {
			return append(args[:0], values.Value{}), nil
		}
		return append(args[:0], t.running.Value()), nil
	})
	library.SetString("resume", t.builtinFunction(resume))
	library.SetString("yield", t.builtinFunction(yield))
	if t.revised {
		library.SetString("close", t.builtinFunction(closeCoroutine))
		native("isyieldable", func(args []values.Value) ([]values.Value, error) {
			co, err := t.running, error(nil)
			if len(args) > 0 {
				co, err = t.coroutineArg(args)
			}
			return append(args[:0], values.Bool(co != t.main && (co != t.running || t.canYield()))), err
		})
	}
	rt.Register("coroutine", library)
}

func (t *Thread) builtinFunction(entry Cont) values.Value {
	return (&values.Function{Env: t.Runtime.Globals, Code: builtin(entry)}).Value()
}

func coroutineOf(v values.Value) *coroutine {
	if c := v.Coroutine(); c != nil {
		co, _ := c.Stack.(*coroutine)
		return co
	}
	return nil
}

func (t *Thread) coroutineArg(args []values.Value) (*coroutine, error) {
	if co := coroutineOf(FirstOf(args)); co != nil {
		return co, nil
	} else if t.revised {
		return nil, t.Runtime.TypeError(args, 1, "thread")
	}
	return nil, t.Runtime.ArgError(1, "coroutine expected")
}

func (t *Thread) create(args []values.Value) ([]values.Value, error) {
	if body := FirstOf(args).Function(); t.revised && body == nil {
		return nil, t.Runtime.TypeError(args, 1, "function")
	} else if !t.revised && (body == nil || !IsLua(body)) {
		return nil, t.Runtime.ArgError(1, "Lua function expected")
	}
	co := t.newCoroutine(t.running.Env)
	co.base.FrameAt(FirstSlot).Function = args[0]
	return append(args[:0], co.Value()), nil
}

func resume(t *Thread) Cont {
	args := t.args()
	co, err := t.coroutineArg(args)
	if err != nil {
		return t.throw(err)
	}
	return t.resume(co, args[1:], false)
}

// S⟦resume(co, vs)⟧ k = k' vs, where k' is the continuation that co saved; k is saved in turn
func (t *Thread) resume(co *coroutine, args []values.Value, wrapped bool) Cont {
	switch {
	case co.status != suspended && co.status != dead && t.revised:
		return t.resumeFailed(&lib.Thrown{Value: values.String("cannot resume non-suspended coroutine")}, wrapped)
	case co.status != suspended:
		return t.resumeFailed(&lib.Thrown{Value: values.String("cannot resume " + statusNames[co.status] + " coroutine")}, wrapped)
	case t.depth >= lib.MaxNativeDepth:
		return t.resumeFailed(&lib.Thrown{Value: values.String(nativeOverflow)}, wrapped)
	}
	if t.enter(co, wrapped); !t.Frame.isBase() {
		return t.Leave(args)
	}
	if !t.Put(FirstSlot.Plus(2), All, args) {
		return t.Overflow(coroutineFailed)
	}
	return t.Call(&t.Sites.coroutine, FirstSlot, len(args))
}

func (t *Thread) enter(co *coroutine, wrapped bool) {
	t.depth++
	co.resumer, co.wrapped, co.depth = t.running, wrapped, t.depth
	t.running.frame, t.running.status = t.Frame, normal
	t.switchTo(co)
}

// canYield reports whether nothing that C could not suspend lies between the running function and its resume.
func (t *Thread) canYield() bool { return t.mayYield(t.running, t.Frame, t.depth) }

// mayYield is canYield for a coroutine with this top frame, at this depth of calls from Go.
func (t *Thread) mayYield(co *coroutine, top *Frame, depth int) bool {
	return co != t.main && co.depth == depth && co.closing == nil && (t.revised || top.metamethods() == 0)
}

// S⟦yield(vs)⟧ k = k' (true, vs), where k' is the continuation of resume; k is saved in turn
func yield(t *Thread) Cont {
	switch {
	case t.canYield():
		return t.yield(suspended)
	case t.running == t.main && t.revised:
		return t.Fail(nil, "attempt to yield from outside a coroutine", Unwind)
	}
	return t.Fail(nil, t.word("attempt to yield across metamethod/C-call boundary", "attempt to yield across a C-call boundary"), Unwind)
}

// yield hands the pending values of the top frame to the resumer.
func (t *Thread) yield(then status) Cont {
	co, results := t.running, t.args()
	co.frame = t.Frame
	if t.suspend(then); co.wrapped {
		return t.Leave(results)
	}
	if !t.Put(FirstSlot.Plus(1), All, results) {
		return t.Overflow(Unwind)
	}
	return succeeded
}

func (t *Thread) suspend(then status) {
	co := t.running
	t.switchTo(co.resumer)
	co.status, co.resumer = then, nil
	t.depth--
}

func coroutineReturned(t *Thread) Cont { return t.yield(dead) }

// coroutineFailed leaves the frames as the error found them, for debug.traceback
// and coroutine.close. A coroutine of wrap is closed at once.
func coroutineFailed(t *Thread) Cont {
	co := t.running
	thrown, ok := t.catch(&t.Sites.coroutine)
	if ok && co.wrapped && co.closing == nil && t.revised && !co.frame.isBase() {
		t.Frame = co.frame
		return t.abandon()
	}
	if !ok || co.closing != nil {
		co.frame = co.base
	}
	if ok && co.byItself && !co.wrapped && thrown != co.closing {
		co.failure = thrown
	}
	switch t.suspend(dead); {
	case !ok:
		return Unwind
	case thrown != co.closing:
		return t.resumeFailed(thrown, co.wrapped)
	case co.wrapped:
		return t.Leave(nil)
	}
	return t.LeaveWith(values.Bool(true))
}

func (t *Thread) resumeFailed(thrown *lib.Thrown, wrapped bool) Cont {
	v := thrown.Value
	if !wrapped {
		return t.LeaveWith(values.Bool(false), v)
	}
	if message, ok := v.ToString(); v.IsString() || ok && !t.revised {
		v = values.String(t.Runtime.Where(1) + message)
	}
	return t.throw(&lib.Thrown{Value: v, Cause: thrown.Cause})
}
