package machine

import (
	"denote/denote/internal/lib"
	"denote/values"
)

// This file raises errors and catches them. To catch is only to call with a
// new error continuation.

// A catcher is the kind of a site whose errcont stops a Lua error.
type catcher uint8

const (
	passes catcher = iota
	byPcall
	byXpcall
	byResume
	byHost
)

// builtinSites are the calls that built-in functions make.
type builtinSites struct{ Varargs, pcall, xpcall, abandoned, coroutine Site }

func (s *builtinSites) init(revised bool) {
	s.Varargs = Site{Want: lifted, Errcont: Unwind}
	s.pcall = Site{Want: All, Cont: succeeded, Errcont: failed(&s.pcall), catcher: byPcall}
	s.xpcall = Site{Want: All, Cont: succeeded, Errcont: failed(&s.xpcall), catcher: byXpcall}
	s.abandoned = Site{Want: All, Errcont: Unwind}
	s.coroutine = Site{Want: All, Cont: coroutineReturned, Errcont: coroutineFailed, catcher: byResume}
	if revised { // they nest as deep as metamethods
		s.pcall.Event, s.xpcall.Event = callEvent, callEvent
	}
}

const (
	stackOverflow  = "stack overflow"
	nativeOverflow = "C stack overflow"
	handlerFailure = "error in error handling"

	// maxHandlerDepth lets a message handler go a little beyond lib.MaxNativeDepth.
	maxHandlerDepth = lib.MaxNativeDepth + lib.MaxNativeDepth/8
)

// fail raises an error at a place in the running function, unless one is raised.
func (t *Thread) fail(at *Place, message string) {
	if t.Err != nil {
		return
	}
	thrown, overflow := &lib.Thrown{}, t.revised && (message == stackOverflow || message == nativeOverflow)
	if code := t.Frame.luaCode(); overflow && t.overflowing {
		message, thrown.Handled = handlerFailure, true
	} else if code != nil && at != nil && (at.Line > 0 || t.revised) {
		message = code.Chunk.Position(int(at.Line)) + message
	}
	if thrown.Value = values.String(message); overflow {
		t.overflow = thrown
	}
	t.At, t.Err = at, thrown
}

// Fail raises an error at a place in the running function, and continues with errcont.
func (t *Thread) Fail(at *Place, message string, errcont Cont) Cont {
	t.fail(at, message)
	return errcont
}

// thrown returns the error that has been raised, if it is a Lua error.
func (t *Thread) thrown() (*lib.Thrown, bool) {
	thrown, ok := t.Err.(*lib.Thrown) //nolint:errorlint // one that is wrapped is not Lua's to catch
	return thrown, ok
}

// Overflow raises a stack overflow at t.at, and continues with errcont.
func (t *Thread) Overflow(errcont Cont) Cont { return t.Fail(t.At, stackOverflow, errcont) }

// hasHeadroom reports whether a message handler is running that may go a little
// beyond the limits: in 5.1 any, and later one for an overflow.
func (t *Thread) hasHeadroom() bool { return t.overflowing || t.handling > 0 && !t.revised }

func (t *Thread) mayOverflow(link int64) bool {
	return t.hasHeadroom() && link < TooDeep+lib.MaxNativeDepth*callUnit
}

// mayNest reports whether there is room for a call that would take C's stack, and fails if not.
func (t *Thread) mayNest(at *Place) bool {
	return t.Frame.metamethods()+t.depth < lib.MaxNativeDepth || t.mayNestDeeper(at)
}

func (t *Thread) mayNestDeeper(at *Place) bool {
	if !t.hasHeadroom() || t.Frame.metamethods()+t.depth >= maxHandlerDepth {
		t.fail(at, nativeOverflow)
	}
	return t.Err == nil
}

// Unwind is the error continuation of every function: it leaves the frame for
// its caller's error continuation.
func Unwind(t *Thread) Cont {
	t.handle(nil)
	site := t.Frame.Site
	t.Frame = t.Frame.Caller()
	t.At = site.At
	return site.Errcont
}

// handle shows a new error to whoever will catch it, while the stack still has
// the calls that failed. If the running function is the catcher, by is its site.
func (t *Thread) handle(by *Site) {
	thrown, ok := t.thrown()
	if !ok || thrown.Handled {
		return
	}
	thrown.Handled = true
	f := t.Frame
	for ; (by == nil || by.catcher == passes) && !f.isBase(); f = f.Caller() {
		by = f.Site
	}
	switch {
	case by == nil:
	case by.catcher == byXpcall:
		t.runHandler(*f.At(FirstSlot), thrown)
	case by.catcher == byResume:
		if co := t.running; co.closing == nil {
			co.frame, co.at, co.failure = t.Frame, t.At, thrown
		}
	case by.inspect != nil:
		t.inspect(by, thrown)
	}
	if t.namesNil && thrown.Value.IsNil() {
		thrown.Value = values.String("<no error object>")
	}
}

func (t *Thread) runHandler(handler values.Value, thrown *lib.Thrown) {
	if !handler.IsFunction() {
		thrown.Value = values.String(handlerFailure)
		return
	}
	t.Err = nil
	leave, site := t.enterHandler(thrown), t.boundary(passes, nil)
	if failed := t.miscalled; failed != nil && failed.At == t.At {
		site.Source = failed.Source // C names the handler as it would have named the callee
	}
	result := t.call1(t.At, handler, thrown.Value)
	site.Source = nil
	leave()
	if again, ok := t.thrown(); ok && !again.Handled && t.revised { // there was no room to call it
		again.Handled = true
		t.runHandler(handler, again)
	} else if t.Err == nil {
		thrown.Value, t.Err = result, thrown
	}
}

func (t *Thread) enterHandler(thrown *lib.Thrown) (leave func()) {
	before := t.overflowing
	t.handling, t.overflowing = t.handling+1, before || thrown == t.overflow
	return func() { t.handling, t.overflowing = t.handling-1, before }
}

func (t *Thread) inspect(by *Site, thrown *lib.Thrown) {
	err, inspect := t.Err, by.inspect
	t.Err, by.inspect = nil, nil
	leave := t.enterHandler(thrown)
	inspect(thrown)
	leave()
	t.Err = err
}

// catch returns the error that has been raised, if Lua may catch it.
func (t *Thread) catch(by *Site) (*lib.Thrown, bool) {
	t.handle(by)
	thrown, ok := t.thrown()
	if ok {
		t.Err = nil
	}
	return thrown, ok
}

// throw raises err in the running built-in function.
func (t *Thread) throw(err error) Cont {
	t.Err = err
	return Unwind
}

// args returns the arguments of the running built-in function.
func (t *Thread) args() []values.Value { return t.Frame.Values(FirstSlot, t.Count) }

// S⟦pcall(f, …)⟧ k χ = S⟦f(…)⟧ (λvs. k (true, vs)) (λe. k (false, e))
func pcall(t *Thread) Cont {
	n := t.Count
	if n == 0 {
		return t.throw(t.Runtime.ArgError(1, "value expected"))
	}
	if !t.Reserve(FirstSlot.Plus(n + 2)) {
		return t.Overflow(Unwind)
	}
	moved := t.Frame.Values(FirstSlot, n+2)
	for i := n - 1; i >= 0; i-- {
		moved[i+2] = moved[i]
	}
	return t.protect(&t.Sites.pcall, n-1)
}

// S⟦xpcall(f, h, …)⟧ k χ = S⟦f(…)⟧ (λvs. k (true, vs)) (λe. k (false, h(e)))
func xpcall(t *Thread) Cont {
	n := t.Count
	switch {
	case t.revised && (n < 2 || !t.args()[1].IsFunction()):
		return t.throw(t.Runtime.TypeError(t.args(), 2, "function"))
	case n < 2:
		return t.throw(t.Runtime.ArgError(2, "value expected"))
	case !t.revised:
		n = 2
	case !t.Reserve(FirstSlot.Plus(n + 1)):
		return t.Overflow(Unwind)
	}
	slots := t.Frame.Values(FirstSlot, n+1)
	copy(slots[3:], slots[2:])
	slots[0], slots[2] = slots[1], slots[0]
	return t.protect(&t.Sites.xpcall, n-2)
}

func (t *Thread) protect(site *Site, n int) Cont {
	if site.Event != 0 && !t.mayNest(nil) {
		return site.Errcont
	}
	return t.Call(site, FirstSlot.Plus(1), n)
}

func succeeded(t *Thread) Cont {
	results := t.Frame.Values(FirstSlot, 1+t.Count)
	results[0] = values.Bool(true)
	return t.Leave(results)
}

//go:noinline
func failed(by *Site) Cont {
	return func(t *Thread) Cont {
		thrown, ok := t.catch(by)
		if !ok {
			return Unwind
		}
		return t.LeaveWith(values.Bool(false), thrown.Value)
	}
}

// LeaveWith returns a few values from the running built-in function.
func (t *Thread) LeaveWith(results ...values.Value) Cont {
	slots := t.Frame.Values(FirstSlot, len(results))
	for i, v := range results { //nolint:staticcheck // for a few, this is faster than copy
		slots[i] = v
	}
	return t.Leave(slots)
}
