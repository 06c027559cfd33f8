package bigstep

import (
	"errors"

	"denote/denote/internal/lib"
	"denote/values"
)

// A catcher is what the innermost protected call wants done at the place where
// an error is raised. For pcall that is nothing.
type catcher struct {
	handler  *value // xpcall's message handler
	handling int    // how many calls of it are in progress
	inspect  func(*lib.Thrown)
}

// maxHandlers is how deep a message handler may fail and be called again.
const maxHandlers = lib.MaxNativeDepth

// headroom is how far a message handler may go past the limits on depth, so
// that it can run after an overflow.
func (c *catcher) headroom() int {
	if c.handling > 0 {
		return 10 * maxHandlers
	}
	return 0
}

// thrown returns err if it is a Lua error, which a program may catch.
func thrown(err error) *lib.Thrown {
	e, _ := errors.AsType[*lib.Thrown](err)
	return e
}

// protect runs body, which raises its errors to c.
func (t *thread) protect(c catcher, body func() ([]value, error)) ([]value, error) {
	outer := t.catcher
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
	case !c.handler.IsFunction() || c.handling >= maxHandlers:
		e.Value = values.String("error in error handling")
	default:
		c.handling++
		e.Value, err = t.callMetamethod(*c.handler, e.Value)
		c.handling--
		if err != nil {
			return t.raise(err)
		}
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
	return caught(t.protect(catcher{}, func() ([]value, error) { return t.call(nil, args[0], args[1:]) }))
}

// f() ⇓ ws ⊢ xpcall(f, h) ⇓ true ws
// f() ⇓ error v, h(v) ⇓ w where v was raised ⊢ xpcall(f, h) ⇓ false w
func (ev *evaluator) xpcall(args []value) ([]value, error) {
	if len(args) < 2 {
		return nil, ev.rt.ArgError(2, "value expected")
	}
	t := ev.thread()
	return caught(t.protect(catcher{handler: &args[1]}, func() ([]value, error) { return t.call(nil, args[0], nil) }))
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
