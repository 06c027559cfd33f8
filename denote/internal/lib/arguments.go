package lib

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"denote/values"
)

// Where returns "chunk:line: " for the call at this level, or "" if that is not in Lua code.
func (rt *Runtime) Where(level int) string {
	frame, ok := rt.Evaluator.Frame(rt.Evaluator.Running(), level)
	if !ok || frame.Function == nil || frame.Line <= 0 {
		return ""
	}
	chunk, _ := rt.Evaluator.Source(frame.Function)
	return chunk.ID + ":" + strconv.Itoa(frame.Line) + ": "
}

// Errorf returns a Lua error whose message starts with the position of the native's caller.
func (rt *Runtime) Errorf(format string, args ...any) error {
	return throw(rt.Where(1) + fmt.Sprintf(format, args...))
}

func throw(message string) error { return &Thrown{Value: values.String(message)} }

// ArgError returns the error for argument n, from 1, of the running native.
func (rt *Runtime) ArgError(n int, message string) error {
	frame, _ := rt.Evaluator.Frame(rt.Evaluator.Running(), 0)
	if frame.NameWhat == "method" {
		if n--; n == 0 {
			return rt.Errorf("calling '%s' on bad self (%s)", frame.Name, message)
		}
	}
	if frame.NameWhat == "" {
		frame.Name = "?"
	}
	return rt.Errorf("bad argument #%d to '%s' (%s)", n, frame.Name, message)
}

// TypeError is ArgError for an argument that is not of the expected type.
func (rt *Runtime) TypeError(args []values.Value, n int, expected string) error {
	got := "no value"
	if n <= len(args) {
		got = args[n-1].Type().String()
	}
	return rt.ArgError(n, expected+" expected, got "+got)
}

// arguments reads the arguments of a native, which are numbered from 1. It
// keeps the first fault, so a function reads them all and tests once.
type arguments struct {
	rt    *Runtime
	list  []values.Value
	err   error
	quiet bool // there is no call frame to describe, so any fault is errQuiet
}

var errQuiet = errors.New("bad argument")

func (rt *Runtime) arguments(args []values.Value) arguments { return arguments{rt: rt, list: args} }

// returning replaces the arguments with results, unless there was a fault.
func (a *arguments) returning(results ...values.Value) ([]values.Value, error) {
	list := a.list[:0]
	for _, v := range results { //nolint:staticcheck // quicker than a copy, for so few
		list = append(list, v)
	}
	return list, a.err
}

func (a *arguments) check(ok bool, n int, message string) {
	if !ok && a.faulting() {
		a.err = a.rt.ArgError(n, message)
	}
}

func (a *arguments) mismatch(n int, expected string) {
	if a.faulting() {
		a.err = a.rt.TypeError(a.list, n, expected)
	}
}

func (a *arguments) fail(message string) {
	if a.faulting() {
		a.err = throw(a.rt.Where(1) + message)
	}
}

// faulting reports whether a fault that has just been found is to be described.
func (a *arguments) faulting() bool {
	if a.err == nil && a.quiet {
		a.err = errQuiet
	}
	return a.err == nil
}

// at returns argument n, or nil if there is none.
func (a *arguments) at(n int) values.Value {
	if uint(n-1) < uint(len(a.list)) {
		return a.list[n-1]
	}
	return values.Value{}
}

// value returns argument n, which may be nil but must be there.
func (a *arguments) value(n int) values.Value {
	a.check(n <= len(a.list), n, "value expected")
	return a.at(n)
}

func (a *arguments) number(n int) float64 {
	x, ok := a.at(n).ToNumber()
	if !ok {
		a.mismatch(n, "number")
	}
	return x
}

// long reads a number as C's long, and int as C's int.
func (a *arguments) long(n int) int64 { return toLong(a.number(n)) }

func (a *arguments) int(n int) int { return int(int32(a.long(n))) }

func (a *arguments) optionalLong(n int, absent int64) int64 {
	if a.at(n).IsNil() {
		return absent
	}
	return a.long(n)
}

func (a *arguments) optionalInt(n, absent int) int {
	return int(int32(a.optionalLong(n, int64(absent))))
}

func (a *arguments) string(n int) string {
	v := a.at(n)
	if v.IsString() {
		return v.Str()
	} else if v.IsNumber() {
		return v.String()
	}
	a.mismatch(n, "string")
	return ""
}

// name reads a string that C would end at its first zero byte.
func (a *arguments) name(n int) string { return cString(a.string(n)) }

func (a *arguments) optionalName(n int, absent string) string {
	if a.at(n).IsNil() {
		return absent
	}
	return a.name(n)
}

// option returns the place among choices of a name, which is required if absent is "".
func (a *arguments) option(n int, absent string, choices ...string) int {
	name := absent
	if absent == "" || !a.at(n).IsNil() {
		name = a.name(n)
	}
	i := slices.Index(choices, name)
	if i < 0 {
		a.check(false, n, "invalid option '"+name+"'")
	}
	return i
}

func (a *arguments) table(n int) *values.Table {
	t := a.at(n).Table()
	if t == nil {
		a.mismatch(n, "table")
	}
	return t
}

func (a *arguments) function(n int) *values.Function {
	f := a.at(n).Function()
	if f == nil {
		a.mismatch(n, "function")
	}
	return f
}

// metatable reads a table or an explicit nil.
func (a *arguments) metatable(n int) *values.Table {
	a.check(n <= len(a.list) && (a.at(n).IsNil() || a.at(n).IsTable()), n, "nil or table expected")
	return a.at(n).Table()
}

// toLong converts as x86-64 does: what does not fit becomes the least long.
func toLong(x float64) int64 {
	if math.Abs(x) < 1<<63 {
		return int64(x)
	}
	return math.MinInt64
}

func cString(s string) string {
	for i := range len(s) {
		if s[i] == 0 {
			return s[:i]
		}
	}
	return s
}

// maxResults is how many arguments and results together a native of lua5.1 can have.
const maxResults = 8000

func tableOrNil(t *values.Table) values.Value {
	if t == nil {
		return values.Value{}
	}
	return t.Value()
}

// failure returns nil and a message, as many functions do rather than raise an error.
func failure(args []values.Value, message string) ([]values.Value, error) {
	return append(args[:0], values.Value{}, values.String(message)), nil
}
