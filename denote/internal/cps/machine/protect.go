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
type builtinSites struct{ Varargs, pcall, xpcall, coroutine Site }

func (s *builtinSites) init() {
	s.Varargs = Site{Want: lifted, Errcont: Unwind}
	s.pcall = Site{Want: All, Cont: succeeded, Errcont: failed(&s.pcall), catcher: byPcall}
	s.xpcall = Site{Want: All, Cont: succeeded, Errcont: failed(&s.xpcall), catcher: byXpcall}
	s.coroutine = Site{Want: All, Cont: coroutineReturned, Errcont: coroutineFailed, catcher: byResume}
}

const (
	stackOverflow  = "stack overflow"
	nativeOverflow = "C stack overflow"
	handlerFailure = "error in error handling"
)

// fail raises an error at a place in the running function, unless one is raised.
func (t *Thread) fail(at *Place, message string) {
	if t.Err == nil {
		t.At = at
		t.Err = &lib.Thrown{Value: values.String(t.Runtime.Where(0) + message)}
	}
}

// thrown returns the error that has been raised, if it is a Lua error.
func (t *Thread) thrown() (*lib.Thrown, bool) {
	thrown, ok := t.Err.(*lib.Thrown) //nolint:errorlint // one that is wrapped is not Lua's to catch
	return thrown, ok
}

// Overflow raises a stack overflow at t.at, and continues with errcont.
func (t *Thread) Overflow(errcont Cont) Cont {
	t.fail(t.At, stackOverflow)
	return errcont
}

// mayOverflow lets a message handler go a little beyond the depth limit.
func (t *Thread) mayOverflow(link int64) bool {
	return t.handling > 0 && link < TooDeep+lib.MaxNativeDepth<<32
}

// Unwind is the error continuation of every function: it leaves the frame for
// its caller's error continuation.
func Unwind(t *Thread) Cont {
	t.handle(nil)
	site := t.Frame.Site
	t.MoveTo(t.Frame.Caller())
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
		t.running.frame, t.running.at = t.Frame, t.At
	case by.inspect != nil:
		t.inspect(by, thrown)
	}
}

func (t *Thread) runHandler(handler values.Value, thrown *lib.Thrown) {
	if !handler.IsFunction() {
		thrown.Value = values.String(handlerFailure)
		return
	}
	t.Err = nil
	t.handling++
	result := t.call1(t.At, handler, thrown.Value)
	t.handling--
	if t.Err == nil {
		thrown.Value, t.Err = result, thrown
	}
}

func (t *Thread) inspect(by *Site, thrown *lib.Thrown) {
	err, inspect := t.Err, by.inspect
	t.Err, by.inspect = nil, nil
	t.handling++
	inspect(thrown)
	t.handling--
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

// S⟦pcall(f, …)⟧ k x = S⟦f(…)⟧ (λvs. k (true, vs)) (λe. k (false, e))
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
	return t.Call(&t.Sites.pcall, FirstSlot.Plus(1), n-1)
}

// S⟦xpcall(f, h)⟧ k x = S⟦f()⟧ (λvs. k (true, vs)) (λe. k (false, h(e)))
func xpcall(t *Thread) Cont {
	if t.Count < 2 {
		return t.throw(t.Runtime.ArgError(2, "value expected"))
	}
	slots := t.Frame.Values(FirstSlot, 3)
	slots[0], slots[2] = slots[1], slots[0]
	return t.Call(&t.Sites.xpcall, FirstSlot.Plus(1), 0)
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
