package denote

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"

	"denote/denote/internal/convert"
	"denote/denote/internal/lib"
	"denote/denote/style"
	"denote/values"
)

// A Call is the arguments and results of a host function of type
//
//	func(*Call) error
//
// which is called with no reflection and no allocation. Its errors and panics
// are treated as any host function's are.
//
// Arguments are numbered from 1. A method that cannot convert one does not
// return: it ends the function with Lua's "bad argument" error. A Call is valid
// only on the function's goroutine, until the function returns.
type Call struct {
	state         *State
	args, results []Value
}

// State returns the state that makes the call.
func (c *Call) State() *State { return c.state }

// Context returns the context of the run.
func (c *Call) Context() context.Context { return c.state.runtime.Meter.Context() }

// Len returns the number of arguments.
func (c *Call) Len() int { return len(c.args) }

// Value returns argument n, or nil if there is none.
func (c *Call) Value(n int) Value { return convert.At(c.args, n) }

// Float returns argument n as a float64.
func (c *Call) Float(n int) float64 {
	if v := c.Value(n); v.IsNumber() {
		return v.Float()
	}
	return argument[float64](c, n)
}

// Int returns argument n as an int.
func (c *Call) Int(n int) int {
	if i, ok := convert.Int(c.Value(n)); ok {
		return i
	}
	return argument[int](c, n)
}

// Str returns argument n as a string.
func (c *Call) Str(n int) string {
	if v := c.Value(n); v.IsString() {
		return v.Str()
	}
	return argument[string](c, n)
}

func argument[T any](c *Call, n int) (x T) {
	c.Decode(n, &x)
	return x
}

// Decode stores argument n in what target points to, as State.Decode does.
func (c *Call) Decode(n int, target any) {
	if err := c.state.converter.Argument(c.args, n, target); err != nil {
		panic(badArgument{err})
	}
}

// A badArgument is the panic by which a Call's method ends the function.
type badArgument struct{ err error }

// Return sets the function's results, and returns nil for the function to return.
// The arguments are gone after it. A values.Integer is a float in Lua 5.1.
func (c *Call) Return(results ...Value) error {
	if c.args != nil {
		c.args, c.results = nil, c.args
	}
	c.results = c.results[:0]
	for _, v := range results {
		c.state.converter.Made += len(v.Str())
		c.results = append(c.results, c.state.converter.Admit(v))
	}
	return nil
}

// Throw returns the error by which a host function throws x, converted by Encode,
// in place of a message: a table, say. The error may be wrapped, to give it a cause in Go.
func Throw(x any) error { return &throwing{x} }

type throwing struct{ x any }

func (*throwing) Error() string { return "a value thrown to Lua" }

// host is a State as its converter sees it.
type host struct{ *State }

func (h host) Body(f any) convert.Body {
	direct, ok := f.(func(*Call) error)
	if !ok {
		return nil
	}
	var spare *Call // so that only a recursive call needs another
	return func(args []Value) ([]Value, error) {
		c := spare
		if spare = nil; c == nil {
			c = &Call{state: h.State}
		}
		c.args = args
		err := direct(c)
		results := c.results
		c.args, c.results, spare = nil, nil, c
		return results, err
	}
}

func (h host) Function(body convert.Body) Value {
	s := h.State
	call := func(args []Value) (results []Value, err error) {
		returned := false
		defer func() {
			if !returned {
				err = s.recovered(recover())
			}
		}()
		results, err = body(args)
		returned = true
		if err != nil {
			return nil, s.throw(err)
		}
		return results, s.checkLimits()
	}
	return values.NewNative(s.runtime.Globals, values.Native{Call: call}).Value()
}

func (s *State) recovered(fault any) error {
	if bad, ok := fault.(badArgument); ok {
		return s.throw(bad.err)
	}
	return s.throw(&PanicError{Value: fault, Stack: debug.Stack()})
}

// checkLimits follows a host function, which is one step however much time and memory it took.
func (s *State) checkLimits() error {
	if s.unusable != nil { // since a call that the function made
		return s.unusable
	}
	if made := s.converter.Made; made >= lib.LargeSize {
		s.converter.Made = 0
		if err := s.runtime.Hold(int64(made)); err != nil {
			return err
		}
	}
	return s.runtime.CheckLimits()
}

// throw turns a host's error into what its Lua caller meets. An error that came
// out of Lua goes back as the value that it was, and the end of the run stays so.
func (s *State) throw(err error) (thrown error) {
	defer func() { // err's own methods may panic, as those of a nil pointer do
		switch fault := recover().(type) {
		case nil:
		case *style.LimitError:
			panic(fault)
		default:
			cause := &PanicError{Value: fault, Stack: debug.Stack()}
			thrown = s.thrown(values.String(s.runtime.Where(1)+fmt.Sprintf("bad error value (a %T: %v)", err, cause)), cause)
		}
	}()
	if over := s.checkLimits(); over != nil {
		return over
	}
	switch e := err.(type) { //nolint:errorlint // a wrapped one has a new message
	case *lib.Thrown:
		return e
	case *Error:
		if e.origin == s {
			return s.thrown(e.Value, e.cause)
		}
	}
	if wait, ok := errors.AsType[*suspension](err); ok {
		return s.suspend(wait.request)
	}
	if exit, ok := errors.AsType[*ExitError](err); ok {
		return &lib.StatusError{Code: exit.Code}
	}
	if limit, ok := errors.AsType[*style.LimitError](err); ok && limit.Resource != style.Time && s.reached == limit {
		if limit.Resource == style.Steps {
			return &style.LimitError{Resource: style.Steps, Limit: s.meter.Limits().MaxSteps}
		}
		return limit
	}
	var x any
	if t, ok := errors.AsType[*throwing](err); ok {
		x = t.x
	} else if s.converter.IsDeclared(err) {
		x = err
	} else {
		x = s.runtime.Where(1) + err.Error()
	}
	v, failure := s.Encode(x)
	if failure != nil {
		v = values.String(s.runtime.Where(1) + "bad error value (" + failure.Error() + ")")
	}
	return s.thrown(v, err)
}
