package console

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"syscall"

	"denote/denote"
	"denote/denote/language"
	"denote/denote/style"
	"denote/syntax/source"
)

// The exit codes.
const (
	ExitOK          = 0   // ran, agreed or proved
	ExitFault       = 1   // the program is at fault
	ExitUsage       = 2   // the command is at fault
	ExitNoAnswer    = 3   // a limit was reached, undecided, unknown
	ExitInterrupted = 130 // as a shell reports Ctrl-C
	ExitQuit        = 131 // as a shell reports Ctrl-\
	exitClosedPipe  = 141 // as a shell reports a write to a closed pipe
)

// An ExitStatus ends a command that has said all that it has to say.
type ExitStatus int

func (s ExitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// Usagef returns a fault of the command rather than of the program.
func Usagef(format string, args ...any) error {
	return &language.UsageError{Err: fmt.Errorf(format, args...)}
}

// ErrInterrupted is why a run's context ends on Ctrl-C. The wording is lua5.1's.
var ErrInterrupted = errors.New("interrupted!") //nolint:staticcheck,revive // see above

// is reports whether err is or wraps an E.
func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}

// ExitCode returns the code with which err ends the process.
func ExitCode(err error) int {
	if status, ok := errors.AsType[ExitStatus](err); ok {
		return int(status)
	}
	switch {
	case err == nil:
		return ExitOK
	case errors.Is(err, syscall.EPIPE):
		return exitClosedPipe
	case is[*language.UsageError](err):
		return ExitUsage
	case is[*style.LimitError](err):
		return ExitNoAnswer
	case errors.Is(err, ErrInterrupted):
		return ExitInterrupted
	}
	return ExitFault
}

// Recovered turns a panic into an error.
func Recovered(fault any) error {
	if status, ok := fault.(ExitStatus); ok {
		return status
	}
	return fmt.Errorf("internal error: %w", &denote.PanicError{Value: fault, Stack: debug.Stack()})
}

// Finish flushes the output, reports err and returns the exit code.
func (c *Console) Finish(err error) int {
	if lost := c.Stdout.Flush(); lost != nil && ExitCode(err) == ExitOK {
		err = Usagef("cannot write the output: %w", Reason(lost))
	}
	c.Report(err)
	return ExitCode(err)
}

// Report shows err on standard error.
func (c *Console) Report(err error) {
	if err == nil || is[ExitStatus](err) || errors.Is(err, syscall.EPIPE) {
		return
	}
	if !is[*source.Error](err) {
		c.Errorf("%s ", c.Stderr.Paint(Red, c.Name+":"))
	}
	c.Errorf("%s", c.Describe(err))
}

// A tracedError knows the calls that were in progress, as whole lines.
type tracedError interface {
	error
	Traceback() string
}

// An advisedError is shown with a last line of advice.
type advisedError struct {
	error
	advice string
}

func (e *advisedError) Unwrap() error { return e.error }

// Advised returns err with a line of advice to show last, if there is any.
func Advised(err error, advice string) error {
	if err == nil || advice == "" {
		return err
	}
	return &advisedError{err, advice}
}

// Describe returns the lines that tell of err, with a caret if it has a place.
func (c *Console) Describe(err error) string {
	if advised, ok := errors.AsType[*advisedError](err); ok {
		return c.Describe(advised.error) + c.Stderr.Paint(Yellow, "hint:") + " " + advised.advice + "\n"
	}
	if at, ok := errors.AsType[*source.Error](err); ok {
		text := c.Stderr.Paint(Bold, err.Error()) + "\n" + at.Excerpt()
		if calls, ok := errors.AsType[tracedError](err); ok {
			text += calls.Traceback()
		}
		return text
	}
	if bug, ok := errors.AsType[*denote.PanicError](err); ok {
		if os.Getenv("DENOTE_DEBUG") != "" {
			return err.Error() + "\n" + string(bug.Stack)
		}
		return err.Error() + "\nThis is a bug in denote. Please report it with the program that you ran.\n"
	}
	return err.Error() + "\n"
}
