package core

import (
	"fmt"

	"denote/denote/style"
	syntax "denote/syntax/rho"
	"denote/syntax/source"
)

// A Fault is the value thrown by an operation that has no result.
type Fault struct {
	kind    syntax.Type
	Message string
	Name    string // the name that a NameError is about
}

func (f *Fault) Error() string { return f.kind.String() + ": " + f.Message }

func faultf(kind syntax.Type, format string, args ...any) error {
	return &Fault{kind: kind, Message: fmt.Sprintf(format, args...)}
}

// describe names a value and its type in a message.
func describe(v Value) string {
	if Is(v, syntax.UnitType) {
		return "unit"
	}
	return "the " + v.Type().String() + " " + Brief(v, 40)
}

// An Exception is a thrown value on its way to a handler.
type Exception struct {
	Value Value
	Pos   source.Pos
	Calls []CallSite // the innermost of the calls that it has left
	Depth int        // how many it has left in all
}

// A CallSite is a call of a named function.
type CallSite struct {
	Name string
	Pos  source.Pos
}

// Throw returns the exception that err stands for, or nil if err ends the run.
func Throw(err error, at source.Pos) *Exception {
	if f, ok := err.(*Fault); ok { //nolint:errorlint // faults are never wrapped
		return &Exception{Value: f, Pos: at}
	}
	return nil
}

// Leave notes that the exception has left a call.
func (e *Exception) Leave(callee *Closure, call source.Pos) {
	const kept = 8
	if e.Depth++; e.Depth <= kept {
		e.Calls = append(e.Calls, CallSite{callee.Name(), call})
	}
}

// Unbound is the fault of using a name that is not in scope.
func Unbound(name string) error {
	return &Fault{kind: syntax.NameError, Message: name + " is not defined", Name: name}
}

// NoMatch is the fault of a match expression that has no case for v.
func NoMatch(v Value) error { return faultf(syntax.MatchFailure, "no case matches %s", describe(v)) }

// Truth returns the value of a condition or a guard.
func Truth(v Value) (bool, error) {
	b, ok := v.(Bool)
	if !ok {
		return false, faultf(syntax.TypeError, "a condition must be a Bool, not %s", describe(v))
	}
	return bool(b), nil
}

// CheckFn checks the value of `fn f = e`.
func CheckFn(v Value) error {
	if !Is(v, syntax.FnType) {
		return faultf(syntax.TypeError, "fn binds a function, not %s; use const", describe(v))
	}
	return nil
}

// CheckCall checks a call with so many arguments, inside so many other calls.
func (c *Closure) CheckCall(args, depth int) error {
	if args != len(c.Fn.Params) {
		return wrongArity(c.Name(), len(c.Fn.Params), args)
	}
	if depth >= style.MaxCallDepth {
		return faultf(syntax.StackOverflow, "stack overflow: calls are nested more than %d deep", style.MaxCallDepth)
	}
	return nil
}

// CheckResult checks v against the function's `-> T`.
func (c *Closure) CheckResult(v Value) error {
	if !Is(v, c.Fn.Result) {
		return faultf(syntax.TypeError, "%s must return %s, not %s", c.Name(), c.Fn.Result, describe(v))
	}
	return nil
}

func wrongArity(name string, want, got int) error {
	if want == 1 {
		return faultf(syntax.ArityError, "%s takes 1 argument, not %d", name, got)
	}
	return faultf(syntax.ArityError, "%s takes %d arguments, not %d", name, want, got)
}

func wrongArgument(name, want string, got Value) error {
	return faultf(syntax.TypeError, "%s needs %s, not %s", name, want, describe(got))
}
