package values

import (
	"fmt"
	"strconv"
)

// A Type is one of Lua's eight types.
type Type uint8

// The types.
const (
	TypeNil Type = iota
	TypeBoolean
	TypeNumber
	TypeString
	TypeTable
	TypeFunction
	TypeUserdata
	TypeThread
)

var typeNames = [...]string{"nil", "boolean", "number", "string", "table", "function", "userdata", "thread"}

// String returns the name that Lua's type function gives.
func (t Type) String() string { return typeNames[t] }

// taggedTypes are in the order of the tags.
var taggedTypes = [...]Type{
	TypeBoolean, TypeBoolean, TypeTable, TypeFunction, TypeUserdata, TypeThread,
}

// Type returns the type of v.
func (v Value) Type() Type {
	switch {
	case v.IsNumber():
		return TypeNumber
	case v.n > 0:
		return TypeString
	case uint64(tagFalse-v.n) < uint64(len(taggedTypes)):
		return taggedTypes[tagFalse-v.n]
	}
	return TypeNil
}

// String returns v as tostring shows it when there is no __tostring. A float
// is shown as in Lua 5.1.
func (v Value) String() string {
	switch t := v.Type(); t {
	case TypeNil:
		return "nil"
	case TypeBoolean:
		if v.Truth() {
			return "true"
		}
		return "false"
	case TypeNumber:
		if v.IsInteger() {
			return strconv.FormatInt(v.Integer(), 10)
		}
		var buffer [32]byte
		return string(AppendNumber(buffer[:0], v.Float()))
	case TypeString:
		return v.str()
	default:
		return fmt.Sprintf("%s: 0x%08x", t, v.Address())
	}
}

// Equal is Lua's rawequal.
func Equal(a, b Value) bool {
	switch {
	case a.IsFloat() && b.IsFloat():
		return a.RawFloat() == b.RawFloat()
	case a.IsFloat() || b.IsFloat():
		i, aIsWhole := integerKey(a)
		j, bIsWhole := integerKey(b)
		return aIsWhole && bIsWhole && i == j
	}
	return sameKey(a, b)
}

// A Function is a Lua closure or a function written in Go. An evaluator
// embeds it in a closure type of its own, or points to one from Code.
type Function struct {
	Env  *Table // where its global names are looked up
	Code Code
}

// Code is what a function does: a *Native, or an evaluator's form of a body.
type Code interface {
	// References visits each value that f, whose code this is, keeps alive
	// besides its environment, and returns about how many bytes f takes.
	References(f *Function, visit func(Value)) int
}

// A Native is the code of a function written in Go. For the engine: a host gives
// denote's Encode a Go function, whose errors Lua can catch and whose panics are contained.
type Native struct {
	// Call returns the function's results. It owns args until it returns, and
	// `append(args[:0], results...)` allocates nothing for up to eight. The
	// caller copies the results before it calls anything else.
	Call func(args []Value) ([]Value, error)

	// Quick, if there is one, is a shortcut that is tried first, with no call
	// frame, where at most one result is wanted. It returns the first result of
	// Call (nil if there is none), or Miss() having done nothing. It cannot
	// fail, change or keep args, or call Lua.
	Quick func(args []Value) Value

	// Single says that Call has exactly one result whenever Quick has an answer,
	// so that Quick can also be tried where all results are wanted.
	Single bool

	// Holds lists the values that the Go closures keep alive.
	Holds []Value
}

// References implements Code.
func (n *Native) References(_ *Function, visit func(Value)) int {
	for _, v := range n.Holds {
		visit(v)
	}
	return 80 + 16*len(n.Holds)
}

// NewNative returns a function whose code is n.
func NewNative(env *Table, n Native) *Function {
	both := &struct {
		function Function
		native   Native
	}{native: n}
	both.function = Function{Env: env, Code: &both.native}
	return &both.function
}

// A Userdata is a Go value that Lua can hold.
type Userdata struct {
	Data any
	Meta *Table // or nil
	Env  *Table
}

// A Coroutine is a value of type thread.
type Coroutine struct {
	Env   *Table // its table of globals
	Stack Stack
}

// A Stack is an evaluator's record of the calls in progress in a coroutine.
type Stack interface {
	// References visits each value that those calls keep alive, and returns
	// about how many bytes they take.
	References(visit func(Value)) int
}
