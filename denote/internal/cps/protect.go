package cps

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
type builtinSites struct{ varargs, pcall, xpcall, coroutine site }

func (s *builtinSites) init() {
	s.varargs = site{want: lifted, errcont: unwind}
	s.pcall = site{want: all, cont: succeeded, errcont: failed(&s.pcall), catcher: byPcall}
	s.xpcall = site{want: all, cont: succeeded, errcont: failed(&s.xpcall), catcher: byXpcall}
	s.coroutine = site{want: all, cont: coroutineReturned, errcont: coroutineFailed, catcher: byResume}
}

const (
	stackOverflow  = "stack overflow"
	nativeOverflow = "C stack overflow"
	handlerFailure = "error in error handling"
)

// fail raises an error at a place in the running function, unless one is raised.
func (t *thread) fail(at *place, message string) {
	if t.err == nil {
		t.at = at
		t.err = &lib.Thrown{Value: values.String(t.runtime.Where(0) + message)}
	}
}

// thrown returns the error that has been raised, if it is a Lua error.
func (t *thread) thrown() (*lib.Thrown, bool) {
	thrown, ok := t.err.(*lib.Thrown) //nolint:errorlint // one that is wrapped is not Lua's to catch
	return thrown, ok
}

// overflow raises a stack overflow at t.at, and continues with errcont.
func (t *thread) overflow(errcont Cont) Cont {
	t.fail(t.at, stackOverflow)
	return errcont
}

// mayOverflow lets a message handler go a little beyond the depth limit.
func (t *thread) mayOverflow(link int64) bool {
	return t.handling > 0 && link < tooDeep+lib.MaxNativeDepth<<32
}

// unwind is the error continuation of every function: it leaves the frame for
// its caller's error continuation.
func unwind(t *thread) Cont {
	t.handle(nil)
	site := t.frame.site
	t.moveTo(t.frame.caller())
	t.at = site.at
	return site.errcont
}

// handle shows a new error to whoever will catch it, while the stack still has
// the calls that failed. If the running function is the catcher, by is its site.
func (t *thread) handle(by *site) {
	thrown, ok := t.thrown()
	if !ok || thrown.Handled {
		return
	}
	thrown.Handled = true
	f := t.frame
	for ; (by == nil || by.catcher == passes) && !f.isBase(); f = f.caller() {
		by = f.site
	}
	switch {
	case by == nil:
	case by.catcher == byXpcall:
		t.runHandler(*f.at(firstSlot), thrown)
	case by.catcher == byResume:
		t.running.frame, t.running.at = t.frame, t.at
	case by.inspect != nil:
		t.inspect(by, thrown)
	}
}

func (t *thread) runHandler(handler values.Value, thrown *lib.Thrown) {
	if !handler.IsFunction() {
		thrown.Value = values.String(handlerFailure)
		return
	}
	t.err = nil
	t.handling++
	result := t.call1(t.at, handler, thrown.Value)
	t.handling--
	if t.err == nil {
		thrown.Value, t.err = result, thrown
	}
}

func (t *thread) inspect(by *site, thrown *lib.Thrown) {
	err, inspect := t.err, by.inspect
	t.err, by.inspect = nil, nil
	t.handling++
	inspect(thrown)
	t.handling--
	t.err = err
}

// catch returns the error that has been raised, if Lua may catch it.
func (t *thread) catch(by *site) (*lib.Thrown, bool) {
	t.handle(by)
	thrown, ok := t.thrown()
	if ok {
		t.err = nil
	}
	return thrown, ok
}

// throw raises err in the running built-in function.
func (t *thread) throw(err error) Cont {
	t.err = err
	return unwind
}

// args returns the arguments of the running built-in function.
func (t *thread) args() []values.Value { return t.frame.values(firstSlot, t.count) }

// S⟦pcall(f, …)⟧ k x = S⟦f(…)⟧ (λvs. k (true, vs)) (λe. k (false, e))
func pcall(t *thread) Cont {
	n := t.count
	if n == 0 {
		return t.throw(t.runtime.ArgError(1, "value expected"))
	}
	if !t.reserve(firstSlot.plus(n + 2)) {
		return t.overflow(unwind)
	}
	moved := t.frame.values(firstSlot, n+2)
	for i := n - 1; i >= 0; i-- {
		moved[i+2] = moved[i]
	}
	return t.call(&t.sites.pcall, firstSlot.plus(1), n-1)
}

// S⟦xpcall(f, h)⟧ k x = S⟦f()⟧ (λvs. k (true, vs)) (λe. k (false, h(e)))
func xpcall(t *thread) Cont {
	if t.count < 2 {
		return t.throw(t.runtime.ArgError(2, "value expected"))
	}
	slots := t.frame.values(firstSlot, 3)
	slots[0], slots[2] = slots[1], slots[0]
	return t.call(&t.sites.xpcall, firstSlot.plus(1), 0)
}

func succeeded(t *thread) Cont {
	results := t.frame.values(firstSlot, 1+t.count)
	results[0] = values.Bool(true)
	return t.leave(results)
}

//go:noinline
func failed(by *site) Cont {
	return func(t *thread) Cont {
		thrown, ok := t.catch(by)
		if !ok {
			return unwind
		}
		return t.leaveWith(values.Bool(false), thrown.Value)
	}
}

// leaveWith returns a few values from the running built-in function.
func (t *thread) leaveWith(results ...values.Value) Cont {
	slots := t.frame.values(firstSlot, len(results))
	for i, v := range results { //nolint:staticcheck // for a few, this is faster than copy
		slots[i] = v
	}
	return t.leave(slots)
}
