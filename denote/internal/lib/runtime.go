// Package lib is the core of Lua's library: the state that an evaluator and the
// library share, and what a function written in Go needs. That is a reader of
// its arguments, the limits, and the system outside. The standard modules are
// in package std, and each built-in module is a package beside that.
package lib

import (
	"context"
	"errors"
	"io"
	"io/fs"

	"denote/denote/internal/numeric"
	"denote/denote/style"
	"denote/syntax/lua"
	"denote/values"
)

// A Runtime is one interpreter state, apart from its evaluator.
type Runtime struct {
	Version lua.Version
	Dialect
	Heap      values.Heap
	Globals   *values.Table
	Evaluator Evaluator
	Meter     *style.Meter // of the current run; never nil
	Observer  Observer

	// Stopping, if not nil, is called where a limit or a cancellation ends the
	// run, perhaps more than once.
	Stopping func(error)

	// HostRoots, if not nil, visits the values that only the host holds.
	HostRoots func(visit func(values.Value))

	// Metatables holds the metatable of each type but table and userdata.
	Metatables [values.TypeThread + 1]*values.Table

	// Pairs and Ipairs are here so that a for loop can recognise them.
	Pairs, Ipairs Traversal

	// Registry is what debug.getregistry returns. What it holds is never collected.
	Registry *values.Table

	Loaded *values.Table // package.loaded

	Options Options

	// The standard library supplies these.
	Collector
	Files

	scratch []byte         // see TakeBuffer
	results []values.Value // see ResultSpace
	unspent int            // steps of library work that the meter has yet to hear of
}

// A Traversal is a function that, given a table t with no __pairs, returns Iterator, t and Start.
type Traversal struct {
	Function, Iterator *values.Function
	Step               *values.Native // the code of Iterator
	Start              values.Value
}

// A Collector gives Lua's view of garbage.
type Collector interface {
	// CollectIfDue may run finalisers, and return the error of one.
	CollectIfDue() error
	// Hold enforces the memory limit on what is live and extra bytes more. It runs no Lua code.
	Hold(extra int64) error
	// Track has the __gc of a table or userdata called once nothing reaches it.
	Track(v values.Value)
	// Finaliser returns the __gc that is running, or nil.
	Finaliser() values.Value
	// Finalize runs every finaliser that is left, as the end of a program does.
	Finalize() error
}

// Files are the files that a state has open.
type Files interface {
	// Flush passes on all that the program has written, to every file.
	Flush() error
	CloseFiles() error
}

// Options say what a Runtime can reach outside itself. The zero Options give a
// sandbox with no input and no output.
type Options struct {
	Version lua.Version

	Stdin          io.Reader
	Stdout, Stderr io.Writer

	// System is the machine. If it is nil, the functions for files, processes
	// and the environment are absent, and so is the debug library.
	System System

	// FS, if not nil, holds the only files there are, and they can only be read.
	FS fs.FS

	// IgnoreEnvironment leaves LUA_PATH, LUA_CPATH and their kind unread.
	IgnoreEnvironment bool

	// Steady, if not nil, supplies what would otherwise differ from run to run.
	Steady Steady
}

// A Steady gives several runs the same addresses and seeds.
type Steady interface {
	Address(v values.Value) string
	Seed() int64
}

// New returns a state with no library. Package std completes it.
func New(options Options) *Runtime {
	rt := &Runtime{Version: options.Version, Dialect: dialects[options.Version], Options: options, Meter: style.NewMeter(context.Background(), style.Limits{})}
	rt.Heap.Growing, rt.Heap.Integers = needRoom, rt.Version.HasIntegers()
	rt.Globals, rt.Registry, rt.Loaded = rt.Heap.NewTable(0, 64), rt.Heap.NewTable(0, 2), rt.Heap.NewTable(0, 16)
	rt.Registry.SetString("_LOADED", rt.Loaded.Value())
	return rt
}

// Attach gives the state its evaluator.
func (rt *Runtime) Attach(e Evaluator) {
	rt.Evaluator = e
	if rt.Options.IgnoreEnvironment {
		rt.Registry.SetString("LUA_NOENV", values.Bool(true))
	}
	if main, globals := e.Running().Value(), rt.Globals.Value(); rt.Recent {
		rt.Registry.SetList(1, []values.Value{values.Bool(false), globals, main})
	} else if rt.Revised {
		rt.Registry.SetList(1, []values.Value{main, globals})
	}
}

// Sandboxed reports whether the state has no System.
func (rt *Runtime) Sandboxed() bool { return rt.Options.System == nil }

// Close flushes and closes every file, and closes the evaluator. It runs no Lua
// code: call Finalize first.
func (rt *Runtime) Close() error {
	if rt.Evaluator != nil {
		defer rt.Evaluator.Close()
	}
	return rt.CloseFiles()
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

var nameField = values.String("__name")

// TypeName returns what messages call the type of v: from 5.4 on, its __name if it has one.
func (rt *Runtime) TypeName(v values.Value) string {
	if name := rt.Metamethod(v, nameField); rt.Revised && name.IsString() {
		return name.Str()
	}
	return v.Type().String()
}

// Whole returns a count or an index: an integer, in a version that has them.
func (rt *Runtime) Whole(i int64) values.Value {
	if rt.Heap.Integers {
		return values.Integer(i)
	}
	return values.Number(float64(i))
}

// Text returns a string as it is, a number as this version writes it, and "" for anything else.
func (rt *Runtime) Text(v values.Value) string { return numeric.Text(rt.Version, v) }

// CallOne calls f for its first result. The arguments must not be on Go's
// stack if the call is to allocate nothing.
func (rt *Runtime) CallOne(f values.Value, args ...values.Value) (values.Value, error) {
	results, err := rt.Evaluator.Call(f, args)
	if err != nil || len(results) == 0 {
		return values.Value{}, err
	}
	return results[0], nil
}

// Field is o[name], with metamethods.
func (rt *Runtime) Field(o *values.Table, name string) (values.Value, error) {
	return rt.Evaluator.Index(o.Value(), values.String(name))
}

// SetField is o[name] = v, with metamethods.
func (rt *Runtime) SetField(o *values.Table, name string, v values.Value) error {
	return rt.Evaluator.SetIndex(o.Value(), values.String(name), v)
}

// RunningGlobals returns the table of globals of the running coroutine.
func (rt *Runtime) RunningGlobals() *values.Table { return rt.Evaluator.Running().Env }

// AsThrown returns the Lua error that err is, or nil.
func AsThrown(err error) *Thrown {
	thrown, _ := errors.AsType[*Thrown](err)
	return thrown
}
