package lib

import (
	"denote/denote/internal/stream"
	"denote/values"
)

// A Module stands in for a module written in C.
type Module struct {
	Name string // as require knows it

	// Pure says that it touches nothing outside the state. No other is there
	// in the sandbox, or in a state with its own FS.
	Pure bool

	// Open makes the module, when it is first required.
	Open func(*Runtime) (values.Value, error)
}

// A Builtin defines a function written in Go. values.Native describes Call and Quick.
type Builtin struct {
	Name  string
	Call  func(args []values.Value) ([]values.Value, error)
	Quick func(args []values.Value) values.Value // or nil

	// FirstOnly says that Quick's answer may be one of several results, or stand for none.
	FirstOnly bool
}

// Define stores functions in t.
func (rt *Runtime) Define(t *values.Table, builtins []Builtin) {
	natives := make([]struct {
		function values.Function
		code     values.Native
	}, len(builtins))
	for i, b := range builtins {
		n := &natives[i]
		n.function = values.Function{Env: rt.Globals, Code: &n.code}
		n.code = values.Native{Call: b.Call, Quick: b.Quick, Single: !b.FirstOnly}
		t.SetString(b.Name, n.function.Value())
	}
}

// Functions returns a new table of functions, with room for a few more entries.
func (rt *Runtime) Functions(builtins []Builtin) *values.Table {
	t := rt.Heap.NewTable(0, len(builtins)+8)
	rt.Define(t, builtins)
	return t
}

// Function returns a function whose Go closure keeps some values alive.
func (rt *Runtime) Function(call func([]values.Value) ([]values.Value, error), holds ...values.Value) values.Value {
	return values.NewNative(rt.Globals, values.Native{Call: call, Holds: holds}).Value()
}

// Register makes t the global called name, and what require(name) returns.
func (rt *Runtime) Register(name string, t *values.Table) {
	rt.Globals.SetString(name, t.Value())
	rt.Loaded.SetString(name, t.Value())
}

// A Handle is the data of a file of the io library.
type Handle struct {
	*stream.Stream
	Standard, Piped, Closed bool
}

// AsHandle returns the file that v is, or nil.
func AsHandle(v values.Value) *Handle {
	if u := v.Userdata(); u != nil {
		f, _ := u.Data.(*Handle)
		return f
	}
	return nil
}

// Handle reads a file, open or closed.
func (a *Arguments) Handle(n int) *Handle {
	f := AsHandle(a.At(n))
	if f == nil {
		a.Mismatch(n, "FILE*")
	}
	return f
}

// File reads an open file.
func (a *Arguments) File(n int) *Handle {
	f := a.Handle(n)
	if f != nil && f.Closed {
		a.Fail("attempt to use a closed file")
	}
	return f
}

// A Light is the data of what C would make a light userdata. The zero Light is NULL.
type Light struct{ Set bool }

// IsLight reports whether v is a light userdata.
func IsLight(v values.Value) bool {
	if u := v.Userdata(); u != nil {
		_, light := u.Data.(Light)
		return light
	}
	return false
}
