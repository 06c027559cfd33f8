package denote

import (
	"cmp"
	"errors"
	"fmt"
	"runtime/debug"
	"strconv"
	"strings"

	"denote/denote/internal/lib"
	"denote/denote/style"
	"denote/values"
)

// An Error is the end of a run that failed: a Lua error that nothing caught, a
// limit, or cancellation. It wraps its cause, if it has one in Go: a host
// function's error, a *PanicError, a *style.LimitError or the context's cause.
type Error struct {
	Message string // as the C interpreter would print it, usually "file:line: ..."
	Value   Value  // what was thrown; nil for a limit or cancellation

	// File and Line are where the innermost Lua function was, and Traceback is
	// as debug.traceback gives it. They are zero if no Lua code was running.
	// For a host function's error they reach into the coroutine that called it.
	File      string
	Line      int
	Traceback string

	cause  error
	origin *State // nil unless Value was thrown, and so can be thrown on
}

func (e *Error) Error() string { return e.Message }

// Unwrap returns the cause, or nil.
func (e *Error) Unwrap() error { return e.cause }

// An ExitError says that a script called os.exit. The process goes on.
type ExitError struct{ Code int }

func (e *ExitError) Error() string { return "exit status " + strconv.Itoa(e.Code) }

// A PanicError is the cause of an error that was a Go panic.
type PanicError struct {
	Value any
	Stack []byte // of the goroutine, when it panicked
}

func (e *PanicError) Error() string { return fmt.Sprint("panic: ", e.Value) }

// Unwrap returns Value, if that is an error.
func (e *PanicError) Unwrap() error {
	err, _ := e.Value.(error)
	return err
}

var errClosed = errors.New("the state is closed")

// fatal returns the error for a panic in an evaluator, which leaves it unusable.
func fatal(fault any) error {
	if limit, ok := fault.(*style.LimitError); ok {
		return &Error{Message: limit.Error(), cause: limit}
	}
	return fmt.Errorf("internal error: %w", &PanicError{Value: fault, Stack: debug.Stack()})
}

// A place is where a run failed, as an Error tells it.
type place struct {
	file      string
	line      int
	traceback string
}

// locate returns where co is, or nil if it runs no Lua code.
func locate(rt *lib.Runtime, co *values.Coroutine) *place {
	const reach = 1000 // finding a frame costs its level
	for level := range reach {
		frame, ok := rt.Evaluator.Frame(co, level)
		if !ok {
			break
		}
		if frame.Function == nil {
			continue
		}
		if chunk, _ := rt.Evaluator.Source(frame.Function); chunk != nil {
			return &place{chunk.ID, frame.Line, rt.Traceback(co, 0)}
		}
	}
	return nil
}

// A hostFailure is a Go error that was thrown to Lua. A script that catches its
// value and throws it on, as assert(coroutine.resume(co)) does, loses nothing.
type hostFailure struct {
	value Value
	cause error
	place *place // if that was in a coroutine, whose calls may be gone by the end
}

// thrown returns the Lua error v, and remembers its cause.
func (s *State) thrown(v Value, cause error) error {
	if cause != nil {
		s.failure = hostFailure{value: v, cause: cause}
		if co := s.runtime.Evaluator.Running(); co != s.main {
			s.failure.place = locate(s.runtime, co)
		}
	}
	return &lib.Thrown{Value: v, Cause: cause}
}

// became reports whether v is the failure's value, perhaps after more positions.
func (f hostFailure) became(v Value) bool {
	if f.cause == nil {
		return false
	}
	return values.Equal(f.value, v) || f.value.Str() != "" && strings.HasSuffix(v.Str(), ": "+f.value.Str())
}

// explain returns the API's error for one that ended a run at a place.
func (s *State) explain(err error, at *place) error {
	e := &Error{Message: err.Error(), cause: err}
	switch err := err.(type) { //nolint:errorlint // the evaluators wrap nothing
	case *ExitError, *Error: // from a call within a values.Native
		return err
	case *lib.StatusError:
		if err.Close {
			_ = s.runtime.Finalize() // the run is over, whatever stops these
		}
		return &ExitError{Code: err.Code}
	case *lib.Thrown:
		e.Value, e.cause, e.origin = err.Value, err.Cause, s
		if f := s.failure; f.became(e.Value) {
			e.cause, at = f.cause, f.place.within(at)
		}
		e.Message = s.message(e.Value)
	}
	if at != nil {
		e.File, e.Line, e.Traceback = at.file, at.line, at.traceback
	}
	return e
}

// within returns p, in a coroutine, with the calls of the place that it was resumed from.
func (p *place) within(outer *place) *place {
	if p == nil || outer == nil || *p == *outer {
		return cmp.Or(p, outer)
	}
	return &place{p.file, p.line, p.traceback + strings.TrimPrefix(outer.traceback, "stack traceback:")}
}

// message returns a thrown value as the standalone interpreter prints it.
func (s *State) message(v Value) string {
	rt := s.runtime
	if lib.IsText(v) {
		return rt.Text(v)
	}
	if show := rt.Metamethod(v, values.String("__tostring")); !show.IsNil() {
		if shown, err := rt.Evaluator.Protect(show, []Value{v}, nil); err == nil && len(shown) > 0 && shown[0].IsString() {
			return shown[0].Str()
		}
	}
	if rt.Revised {
		return "(error object is a " + v.Type().String() + " value)"
	}
	return "(error object is not a string)"
}
