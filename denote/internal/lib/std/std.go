// Package std is Lua's standard library, with a file or a few for each module.
package std

import (
	"denote/denote/internal/cmath"
	"denote/denote/internal/lib"
	"denote/denote/internal/lib/gc"
	"denote/denote/internal/pattern"
	"denote/values"
)

// A state is what the standard library keeps for one Runtime.
type state struct {
	*lib.Runtime
	gc         *gc.Collector
	tuning     tuning
	warnings   bool // are on
	files      files
	patterns   pattern.Cache
	matcher    pattern.Matcher
	rand       cmath.Rand
	xoshiro    xoshiro
	lastOffset int          // from UTC, that os.time found
	tostring   values.Value // the original, which print need not call
	debug      debugState
	operands   [4]values.Value // room for the arguments of a call, which the evaluator copies

	// events are the names that are often looked up.
	events struct{ gc, index, newIndex, length, pairs, tostring, metatable, count values.Field }
}

// pick returns what belongs to the state's version: 5.1, 5.4 or 5.5.
func pick[T any](rt *state, original, revised, recent T) T {
	if rt.Recent {
		return recent
	} else if rt.Revised {
		return revised
	}
	return original
}

// New returns a state with the standard library, less what its evaluator adds.
func New(options lib.Options) *lib.Runtime {
	rt := &state{Runtime: lib.New(options)}
	rt.gc = gc.New(rt.Runtime)
	rt.Collector, rt.Files = rt.gc, rt
	rt.matcher.Poll = func(work int) error { return rt.Spend(work / lib.BytesPerStep) }

	rt.patterns.Revised = rt.Revised
	rt.tuneCollector()
	e, field := &rt.events, func(name string) values.Field { return values.NewField(values.String(name)) }
	e.gc, e.index, e.newIndex, e.length = field("__gc"), field("__index"), field("__newindex"), field("__len")
	e.pairs, e.tostring, e.metatable, e.count = field("__pairs"), field("__tostring"), field("__metatable"), field("n")

	rt.openBase()
	rt.openPackage()
	rt.openTable()
	rt.openIO()
	rt.openOS()
	rt.openString()
	rt.openMath()
	if rt.Revised {
		rt.openUTF8()
	}
	if !rt.Sandboxed() {
		rt.openDebug()
	}
	return rt.Runtime
}

func (rt *state) hasFiles() bool { return !rt.Sandboxed() || rt.Options.FS != nil }

// library registers a table of functions.
func (rt *state) library(name string, builtins []lib.Builtin) *values.Table {
	t := rt.Functions(builtins)
	rt.Register(name, t)
	return t
}

// ofValue defines a function of any one value, which cannot fail.
//
//go:noinline
func (rt *state) ofValue(name string, f func(values.Value) values.Value) lib.Builtin {
	return lib.Builtin{Name: name, Call: func(args []values.Value) ([]values.Value, error) {
		a := rt.arguments(args)
		return a.Returning(f(a.Value(1)))
	}, Quick: func(args []values.Value) values.Value {
		if len(args) == 0 {
			return values.Miss()
		}
		return f(args[0])
	}}
}

// event returns a raw field of v's metatable, or nil.
func (rt *state) event(v values.Value, name *values.Field) values.Value {
	if meta := rt.Metatable(v); meta != nil {
		return name.Raw(meta)
	}
	return values.Value{}
}

func (rt *state) isLua(f *values.Function) bool {
	if f == nil {
		return false
	}
	chunk, _ := rt.Evaluator.Source(f)
	return chunk != nil
}

// arguments adds the readers that only the standard library needs.
type arguments struct {
	lib.Arguments
	rt *state
}

// arguments allocates unless it is inlined. Hence go:noinline on the makers of natives:
// Go inlines nothing into a closure whose maker was inlined.
func (rt *state) arguments(args []values.Value) *arguments {
	a := &arguments{rt: rt}
	a.Start(rt.Runtime, args)
	return a
}

func (a *arguments) optionalString(n int, absent string) string {
	if a.At(n).IsNil() {
		return absent
	}
	return a.String(n)
}

// extend appends text to a buffer, unless there has been a fault.
func (a *arguments) extend(b []byte, text string) []byte {
	if a.Err == nil {
		b, a.Err = a.rt.Extend(b, text)
	}
	return b
}

// substring returns s[start:end], unless there has been a fault.
func (a *arguments) substring(s string, start, end int64) values.Value {
	if a.Err == nil {
		a.Err = a.rt.Reserve(int(end - start))
	}
	if a.Err != nil {
		return values.Value{}
	}
	return a.rt.Substring(s, int(start), int(end))
}
