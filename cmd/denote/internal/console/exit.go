package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"syscall"

	"denote/denote"
	"denote/denote/style"
	"denote/syntax/source"
)

// The exit codes.
const (
	exitOK          = 0   // ran, agreed or proved
	exitFault       = 1   // the program is at fault
	exitUsage       = 2   // the command is at fault
	exitNoAnswer    = 3   // a limit was reached, undecided, unknown
	exitInterrupted = 130 // as a shell reports Ctrl-C
	exitQuit        = 131 // as a shell reports Ctrl-\
	exitClosedPipe  = 141 // as a shell reports a write to a closed pipe
)

// An exitStatus ends a command that has said all that it has to say.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// A usageError is a fault of the command rather than of the program.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// errInterrupted is why a run's context ends on Ctrl-C. The wording is lua5.1's.
var errInterrupted = errors.New("interrupted!") //nolint:staticcheck,revive // see above

// is reports whether err is or wraps an E.
func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}

// exitCode returns the code with which err ends the process.
func exitCode(err error) int {
	if status, ok := errors.AsType[exitStatus](err); ok {
		return int(status)
	}
	switch {
	case err == nil:
		return exitOK
	case errors.Is(err, syscall.EPIPE):
		return exitClosedPipe
	case is[usageError](err):
		return exitUsage
	case is[*style.LimitError](err):
		return exitNoAnswer
	case errors.Is(err, errInterrupted):
		return exitInterrupted
	}
	return exitFault
}

// recovered turns a panic into an error.
func recovered(fault any) error {
	if status, ok := fault.(exitStatus); ok {
		return status
	}
	return fmt.Errorf("internal error: %w", &denote.PanicError{Value: fault, Stack: debug.Stack()})
}

// finish flushes the output, reports err and returns the exit code.
func (c *console) finish(err error) int {
	if lost := c.stdout.Flush(); lost != nil && exitCode(err) == exitOK {
		err = usagef("cannot write the output: %w", reason(lost))
	}
	c.report(err)
	return exitCode(err)
}

// report shows err on standard error.
func (c *console) report(err error) {
	if err == nil || is[exitStatus](err) || errors.Is(err, syscall.EPIPE) {
		return
	}
	if !is[*source.Error](err) {
		c.errorf("%s ", c.stderr.paint(red, "denote:"))
	}
	c.errorf("%s", c.describe(err))
}

// A tracedError knows the calls that were in progress, as whole lines.
type tracedError interface {
	error
	Traceback() string
}

// describe returns the lines that tell of err, with a caret if it has a place.
func (c *console) describe(err error) string {
	if at, ok := errors.AsType[*source.Error](err); ok {
		text := c.stderr.paint(bold, err.Error()) + "\n" + at.Excerpt()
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
