// Package lib is Lua's standard library, and the rest of what its evaluators
// share at run time.
package lib

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"math"

	"denote/denote/internal/cmath"
	"denote/denote/internal/pattern"
	"denote/denote/style"
	"denote/values"
)

// A Runtime is one interpreter state, apart from its evaluator.
type Runtime struct {
	Heap      values.Heap
	Globals   *values.Table
	Evaluator Evaluator
	Meter     *style.Meter // of the current run; never nil
	Observer  Observer

	// Stopping, if not nil, is called where a limit or a cancellation ends the
	// run, perhaps more than once.
	Stopping func(error)

	// Metatables holds the metatable of each type but table and userdata.
	Metatables [values.TypeThread + 1]*values.Table

	// Next and NextItem are the iterators that pairs and ipairs return, so
	// that a for loop can recognise them.
	Next, NextItem *values.Native

	// Registry is what debug.getregistry returns. What it holds is never collected.
	Registry *values.Table

	options  Options
	loaded   *values.Table
	tostring *values.Function // the original, which print need not call
	files    files
	gc       collector
	random   cmath.Rand
	patterns pattern.Cache
	matcher  pattern.Matcher
	scratch  []byte          // see takeBuffer
	results  []values.Value  // see resultSpace
	operands [4]values.Value // room for the arguments of a call, which the evaluator copies
	unspent  int             // steps of library work that the meter has yet to hear of
}

// Options say what a Runtime can reach outside itself. The zero Options give a
// sandbox with no input and no output.
type Options struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer

	// System is the machine. If it is nil, the functions for files, processes
	// and the environment are absent, and so is the debug library.
	System System

	// FS, if not nil, holds the only files there are, and they can only be read.
	FS fs.FS
}

// New returns a state with the standard library, less what its evaluator adds.
func New(options Options) *Runtime {
	rt := &Runtime{options: options, Meter: style.NewMeter(context.Background(), style.Limits{})}
	rt.Globals, rt.Registry, rt.loaded = rt.Heap.NewTable(0, 64), rt.Heap.NewTable(0, 2), rt.Heap.NewTable(0, 16)
	rt.Registry.SetString("_LOADED", rt.loaded.Value())
	rt.Heap.Growing = needRoom
	rt.gc.pause, rt.gc.stepMultiplier = 200, 200
	rt.matcher.Poll = func(work int) error { return rt.spend(work / bytesPerStep) }

	rt.openBase()
	rt.openPackage()
	rt.openTable()
	rt.openIO()
	rt.openOS()
	rt.openString()
	rt.openMath()
	if !rt.sandboxed() {
		rt.openDebug()
	}
	return rt
}

func (rt *Runtime) sandboxed() bool { return rt.options.System == nil }

func (rt *Runtime) hasFiles() bool { return !rt.sandboxed() || rt.options.FS != nil }

// Close flushes and closes every file, and closes the evaluator. It runs no Lua
// code: call Finalize first.
func (rt *Runtime) Close() error {
	if rt.Evaluator != nil {
		defer rt.Evaluator.Close()
	}
	return rt.closeFiles()
}

// Register makes t the global called name, and what require(name) returns.
func (rt *Runtime) Register(name string, t *values.Table) {
	rt.Globals.SetString(name, t.Value())
	rt.loaded.SetString(name, t.Value())
}

// A builtin defines a function of the library. Its quick may be nil.
type builtin struct {
	name  string
	call  func(args []values.Value) ([]values.Value, error)
	quick func(args []values.Value) values.Value
}

// A native is a function and its code, to be allocated as one.
type native struct {
	function values.Function
	code     values.Native
}

func (n *native) init(env *values.Table, code values.Native) values.Value {
	n.function, n.code = values.Function{Env: env, Code: &n.code}, code
	return n.function.Value()
}

// define stores functions in t.
func (rt *Runtime) define(t *values.Table, builtins []builtin) {
	natives := make([]native, len(builtins))
	for i, b := range builtins {
		t.SetString(b.name, natives[i].init(rt.Globals, values.Native{Call: b.call, Quick: b.quick, Single: !firstOnly(b.name)}))
	}
}

// library registers a table of functions, with room for a few more entries.
func (rt *Runtime) library(name string, builtins []builtin) *values.Table {
	t := rt.Heap.NewTable(0, len(builtins)+8)
	rt.define(t, builtins)
	rt.Register(name, t)
	return t
}

func (rt *Runtime) function(call func([]values.Value) ([]values.Value, error), holds ...values.Value) values.Value {
	return values.NewNative(rt.Globals, values.Native{Call: call, Holds: holds}).Value()
}

// Metatable returns the metatable of v, or nil.
func (rt *Runtime) Metatable(v values.Value) *values.Table {
	if t := v.Table(); t != nil {
		return t.Meta()
	} else if u := v.Userdata(); u != nil {
		return u.Meta
	}
	return rt.Metatables[v.Type()]
}

// Metamethod returns the raw field event of v's metatable, or nil.
func (rt *Runtime) Metamethod(v, event values.Value) values.Value {
	if meta := rt.Metatable(v); meta != nil {
		return meta.Get(event)
	}
	return values.Value{}
}

// callOne calls f for its first result. The arguments must not be on Go's
// stack if the call is to allocate nothing.
func (rt *Runtime) callOne(f values.Value, args ...values.Value) (values.Value, error) {
	results, err := rt.Evaluator.Call(f, args)
	if err != nil || len(results) == 0 {
		return values.Value{}, err
	}
	return results[0], nil
}

// field is o[name], with metamethods.
func (rt *Runtime) field(o *values.Table, name string) (values.Value, error) {
	return rt.Evaluator.Index(o.Value(), values.String(name))
}

// setField is o[name] = v, with metamethods.
func (rt *Runtime) setField(o *values.Table, name string, v values.Value) error {
	return rt.Evaluator.SetIndex(o.Value(), values.String(name), v)
}

// globals returns the table of globals of the running coroutine.
func (rt *Runtime) globals() *values.Table { return rt.Evaluator.Running().Env }

// asThrown returns the Lua error that err is, or nil.
func asThrown(err error) *Thrown {
	var thrown *Thrown
	errors.As(err, &thrown)
	return thrown
}

// Pow is Lua's x ^ y.
func Pow(x, y float64) float64 {
	if y == 2 {
		return x * x
	}
	return cmath.Pow(x, y)
}

// Mod is Lua's x % y.
func Mod(x, y float64) float64 { return x - float64(math.Floor(x/y)*y) }
