package lib

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"denote/denote/internal/numeric"
	"denote/values"
)

// Where returns "chunk:line: " for the call at this level, or "" if that is not in Lua code.
func (rt *Runtime) Where(level int) string { return string(rt.AppendWhere(nil, level)) }

// AppendWhere appends Where(level).
func (rt *Runtime) AppendWhere(b []byte, level int) []byte {
	frame, ok := rt.Evaluator.Frame(rt.Evaluator.Running(), level)
	if !ok || frame.Function == nil || frame.Line <= 0 {
		return b
	}
	chunk, _ := rt.Evaluator.Source(frame.Function)
	b = append(append(b, chunk.ID...), ':')
	return append(strconv.AppendInt(b, int64(frame.Line), 10), ": "...)
}

// Errorf returns a Lua error whose message starts with the position of the native's caller.
func (rt *Runtime) Errorf(format string, args ...any) error {
	return Throw(rt.Where(1) + fmt.Sprintf(format, args...))
}

// Throw returns a Lua error whose value is the message as it stands.
func Throw(message string) error { return &Thrown{Value: values.String(message)} }

// ArgError returns the error for argument n, from 1, of the running native.
func (rt *Runtime) ArgError(n int, message string) error {
	frame, _ := rt.Evaluator.Frame(rt.Evaluator.Running(), 0)
	if n <= frame.ExtraArguments && rt.Recent {
		return rt.Errorf("bad extra argument #%d to '%s' (%s)", n, rt.calledBy(frame), message)
	} else if rt.Recent {
		n -= frame.ExtraArguments
	}
	if frame.NameWhat == "method" {
		if n--; n == 0 {
			return rt.Errorf("calling '%s' on bad self (%s)", frame.Name, message)
		}
	}
	return rt.Errorf("bad argument #%d to '%s' (%s)", n, rt.calledBy(frame), message)
}

// calledBy returns the name of a native, for a message about its arguments.
func (rt *Runtime) calledBy(frame Frame) string {
	if frame.NameWhat != "" {
		return frame.Name
	}
	return cmp.Or(rt.loadedName(frame.Function), "?")
}

// TypeError is ArgError for an argument that is not of the expected type.
func (rt *Runtime) TypeError(args []values.Value, n int, expected string) error {
	got := "no value"
	if n <= len(args) {
		if got = rt.TypeName(args[n-1]); rt.Revised && IsLight(args[n-1]) {
			got = "light userdata"
		}
	}
	return rt.ArgError(n, expected+" expected, got "+got)
}

// Arguments reads the arguments of a native, which are numbered from 1. It
// keeps the first fault, so a function reads them all and tests once.
type Arguments struct {
	rt    *Runtime
	List  []values.Value
	Err   error
	Quiet bool // there is no call frame to describe, so any fault is errQuiet
}

var errQuiet = errors.New("bad argument")

// Start makes a zero a the reader of the arguments of the running native. To
// copy one that is returned would take longer than most natives do.
func (a *Arguments) Start(rt *Runtime, args []values.Value) { a.rt, a.List = rt, args }

// Returning replaces the arguments with results, unless there was a fault.
func (a *Arguments) Returning(results ...values.Value) ([]values.Value, error) {
	list := a.List[:0]
	for _, v := range results { //nolint:staticcheck // quicker than a copy, for so few
		list = append(list, v)
	}
	return list, a.Err
}

// Check finds fault with argument n unless ok.
func (a *Arguments) Check(ok bool, n int, message string) {
	if !ok && a.faulting() {
		a.Err = a.rt.ArgError(n, message)
	}
}

// Mismatch finds that argument n is not of the expected type.
func (a *Arguments) Mismatch(n int, expected string) {
	if a.faulting() {
		a.Err = a.rt.TypeError(a.List, n, expected)
	}
}

// Fail finds a fault that is no one argument's.
func (a *Arguments) Fail(message string) {
	if a.faulting() {
		a.Err = Throw(a.rt.Where(1) + message)
	}
}

// faulting reports whether a fault that has just been found is to be described.
func (a *Arguments) faulting() bool {
	if a.Err == nil && a.Quiet {
		a.Err = errQuiet
	}
	return a.Err == nil
}

// At returns argument n, or nil if there is none.
func (a *Arguments) At(n int) values.Value {
	if uint(n-1) < uint(len(a.List)) {
		return a.List[n-1]
	}
	return values.Value{}
}

// Value returns argument n, which may be nil but must be there.
func (a *Arguments) Value(n int) values.Value {
	a.Check(n <= len(a.List), n, "value expected")
	return a.At(n)
}

// Number reads a number, or a string that spells one, as a float.
func (a *Arguments) Number(n int) float64 { return a.Numeric(n).Float() }

// Numeric is Number, but leaves an integer one.
func (a *Arguments) Numeric(n int) values.Value {
	x, ok := numeric.Coerce(a.rt.Version, a.At(n))
	if !ok {
		a.Mismatch(n, "number")
		return values.Int(0)
	}
	return x
}

// Long reads an integer. Lua 5.1 truncates any number to one.
func (a *Arguments) Long(n int) int64 {
	v := a.At(n)
	if v.IsInteger() {
		return v.Integer()
	} else if !v.IsFloat() {
		v = a.Numeric(n)
	}
	if !a.rt.Heap.Integers {
		return ToLong(v.Float())
	}
	i, ok := numeric.ToInteger(v)
	a.Check(ok, n, "number has no integer representation")
	return i
}

// Int is Long, cut to C's int.
func (a *Arguments) Int(n int) int { return int(int32(a.Long(n))) }

// OptionalLong is Long, or absent for nil.
func (a *Arguments) OptionalLong(n int, absent int64) int64 {
	if a.At(n).IsNil() {
		return absent
	}
	return a.Long(n)
}

// OptionalInt is Int, or absent for nil.
func (a *Arguments) OptionalInt(n, absent int) int {
	return int(int32(a.OptionalLong(n, int64(absent))))
}

// String reads a string, or a number as one.
func (a *Arguments) String(n int) string {
	v := a.At(n)
	if v.IsString() {
		return v.Str()
	} else if v.IsNumber() {
		return a.rt.Text(v)
	}
	a.Mismatch(n, "string")
	return ""
}

// Name reads a string that C would end at its first zero byte.
func (a *Arguments) Name(n int) string { return CString(a.String(n)) }

// OptionalName is Name, or absent for nil.
func (a *Arguments) OptionalName(n int, absent string) string {
	if a.At(n).IsNil() {
		return absent
	}
	return a.Name(n)
}

// Option returns the place among choices of a name, which is required if absent is "".
func (a *Arguments) Option(n int, absent string, choices ...string) int {
	name := absent
	if absent == "" || !a.At(n).IsNil() {
		name = a.Name(n)
	}
	i := slices.Index(choices, name)
	if i < 0 {
		a.Check(false, n, "invalid option '"+name+"'")
	}
	return i
}

// Table reads a table.
func (a *Arguments) Table(n int) *values.Table {
	t := a.At(n).Table()
	if t == nil {
		a.Mismatch(n, "table")
	}
	return t
}

// Function reads a function.
func (a *Arguments) Function(n int) *values.Function {
	f := a.At(n).Function()
	if f == nil {
		a.Mismatch(n, "function")
	}
	return f
}

// Metatable reads a table or an explicit nil.
func (a *Arguments) Metatable(n int) *values.Table {
	if ok := n <= len(a.List) && (a.At(n).IsNil() || a.At(n).IsTable()); !ok && a.rt.Revised {
		a.Mismatch(n, "nil or table")
	} else {
		a.Check(ok, n, "nil or table expected")
	}
	return a.At(n).Table()
}

// ToLong converts as x86-64 does: what does not fit becomes the least long.
func ToLong(x float64) int64 {
	if math.Abs(x) < 1<<63 {
		return int64(x)
	}
	return math.MinInt64
}

// CString returns s up to its first zero byte.
func CString(s string) string {
	if i := strings.IndexByte(s, 0); i >= 0 {
		return s[:i]
	}
	return s
}

// ResultSpace returns room for n results, which the next call of a native may reuse.
func (rt *Runtime) ResultSpace(args []values.Value, n int) []values.Value {
	if n <= cap(args) {
		return args[:max(n, 0)]
	}
	if n > len(rt.results) {
		rt.results = make([]values.Value, 2*n)
	}
	return rt.results[:n]
}
