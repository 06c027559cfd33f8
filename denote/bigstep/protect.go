package bigstep

import (
	"errors"

	"denote/denote/internal/lib"
	"denote/values"
)

// A catcher is what the innermost protected call wants done at the place where
// an error is raised. For pcall that is nothing.
type catcher struct {
	position         // of the protected call; zero if an error ends the coroutine
	unwinding bool   // a __close is running for an error
	handler   *value // xpcall's message handler
	handling  int    // how many calls of it are in progress
	inspect   func(*lib.Thrown)
}

// maxHandlers is how deep a message handler may fail and be called again.
const maxHandlers = lib.MaxNativeDepth

// headroom is how far a message handler may go past the limits on depth, so
// that it can run after an overflow.
func (t *thread) headroom() int {
	if t.overflowing || t.catcher.handling > 0 && !t.rt.Revised {
		return 10 * maxHandlers
	}
	return 0
}

const (
	nativeOverflow = "C stack overflow"
	handlerFailure = "error in error handling"
)

// overflow returns the error for a call that is too deep.
func (t *thread) overflow() error {
	if t.overflowing {
		return &lib.Thrown{Value: values.String(handlerFailure), Handled: true}
	} else if !t.rt.Revised {
		return t.errorf("stack overflow")
	}
	t.overflowing = true
	err := t.raise(t.errorf("stack overflow"))
	t.overflowing = false
	return err
}

// checkNesting fails if the nested call that has just been counted is one too many.
func (t *thread) checkNesting() error {
	switch n := t.below + t.nested; {
	case !t.rt.Revised && n > lib.MaxNativeDepth+min(t.headroom(), maxHandlers):
		return t.errorf(nativeOverflow)
	case t.rt.Revised && n == lib.MaxNativeDepth:
		return t.raise(t.errorf(nativeOverflow))
	case t.rt.Revised && n >= lib.MaxNativeDepth*11/10: // only a message handler gets this far
		return &lib.Thrown{Value: values.String(handlerFailure), Handled: true}
	}
	return nil
}

// thrown returns err if it is a Lua error, which a program may catch.
func thrown(err error) *lib.Thrown {
	e, _ := errors.AsType[*lib.Thrown](err)
	return e
}

// protect runs body, which raises its errors to c.
func (t *thread) protect(c catcher, body func() ([]value, error)) ([]value, error) {
	outer := t.catcher
	c.position = t.position
	t.catcher = c
	results, err := body()
	if err != nil {
		err = t.raise(err)
	}
	t.catcher = outer
	return results, err
}

// raise shows a new error to the catcher, before the failing frame is left.
func (t *thread) raise(err error) error {
	e := thrown(err)
	if e == nil || e.Handled {
		return err
	}
	e.Handled = true
	c := &t.catcher
	switch {
	case c.inspect != nil:
		c.inspect(e)
	case c.handler == nil:
	case !c.handler.IsFunction() || c.handling >= maxHandlers && !t.rt.Revised:
		e.Value = values.String(handlerFailure)
	default:
		c.handling++
		vs, err := t.callFromGo(*c.handler, e.Value)
		c.handling--
		if err != nil {
			return t.raise(err)
		}
		e.Value = at(vs, 0)
	}
	if e.Value.IsNil() && t.rt.Recent {
		e.Value = values.String("<no error object>")
	}
	return e
}

// f(vs) ⇓ ws ⊢ pcall(f, vs) ⇓ true ws
// f(vs) ⇓ error v ⊢ pcall(f, vs) ⇓ false v
func (ev *evaluator) pcall(args []value) ([]value, error) {
	if len(args) < 1 {
		return nil, ev.rt.ArgError(1, "value expected")
	}
	t := ev.thread()
	return caught(t.protect(catcher{}, func() ([]value, error) { return t.callProtected(args[0], args[1:]) }))
}

// f(vs) ⇓ ws ⊢ xpcall(f, h, vs) ⇓ true ws
// f(vs) ⇓ error v, h(v) ⇓ w where v was raised ⊢ xpcall(f, h, vs) ⇓ false w
//
// 5.1 drops vs.
func (ev *evaluator) xpcall(args []value) ([]value, error) {
	var passed []value
	switch {
	case ev.rt.Revised && !at(args, 1).IsFunction():
		return nil, ev.rt.TypeError(args, 2, "function")
	case ev.rt.Revised:
		passed = args[2:]
	case len(args) < 2:
		return nil, ev.rt.ArgError(2, "value expected")
	}
	t := ev.thread()
	return caught(t.protect(catcher{handler: &args[1]}, func() ([]value, error) { return t.callProtected(args[0], passed) }))
}

// callProtected makes the call of pcall or xpcall. After 5.1 those nest no deeper than in C.
func (t *thread) callProtected(f value, args []value) ([]value, error) {
	if t.rt.Revised {
		return t.callNested(nil, f, args)
	}
	return t.call(nil, f, args)
}

// caught turns the end of a call into the results of pcall or resume.
func caught(results []value, err error) ([]value, error) {
	if e := thrown(err); e != nil {
		return []value{values.Bool(false), e.Value}, nil
	} else if err != nil {
		return nil, err
	}
	return append([]value{values.Bool(true)}, results...), nil
}
