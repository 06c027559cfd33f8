package denote

import (
	"errors"
	"fmt"
	"runtime/debug"
	"strconv"

	"denote/denote/internal/lib"
	"denote/denote/style"
	"denote/values"
)

// An Error is the end of a run that failed: a Lua error that nothing caught, a
// limit, or cancellation. It wraps its cause, if it has one in Go: a host
// function's error, a *PanicError, a *style.LimitError or the context's cause.
type Error struct {
	Message string // as lua5.1 would print it, usually "file:line: ..."
	Value   Value  // what was thrown; nil for a limit or cancellation

	// File and Line are where the innermost Lua function was, and Traceback is
	// as debug.traceback gives it. They are zero if no Lua code was running.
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

// locate notes where the running coroutine is.
func (e *Error) locate(rt *lib.Runtime) {
	co := rt.Evaluator.Running()
	const reach = 1000 // finding a frame costs its level
	for level := range reach {
		frame, ok := rt.Evaluator.Frame(co, level)
		if !ok {
			return
		}
		if frame.Function == nil {
			continue
		}
		if chunk, _ := rt.Evaluator.Source(frame.Function); chunk != nil {
			e.File, e.Line, e.Traceback = chunk.ID, frame.Line, rt.Traceback(co, 0)
			return
		}
	}
}

// explain completes e, which is located already, with what err says.
func (s *State) explain(e *Error, err error) error {
	if exit, ok := errors.AsType[*lib.StatusError](err); ok {
		return &ExitError{Code: exit.Code}
	}
	thrown, ok := errors.AsType[*lib.Thrown](err)
	if !ok {
		e.Message, e.cause = err.Error(), err
		return e
	}
	e.Value, e.cause, e.origin = thrown.Value, thrown.Cause, s
	if e.Message, ok = e.Value.ToString(); ok {
		return e
	}
	e.Message = "(error object is not a string)"
	if show := s.runtime.Metamethod(e.Value, values.String("__tostring")); !show.IsNil() {
		if shown, err := s.runtime.Evaluator.Protect(show, []Value{e.Value}, nil); err == nil && len(shown) > 0 && shown[0].IsString() {
			e.Message = shown[0].Str()
		}
	}
	return e
}
