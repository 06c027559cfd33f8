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
	gc       *gc.Collector
	tostring *values.Function // the original, which print need not call
	files    files
	random   cmath.Rand
	patterns pattern.Cache
	matcher  pattern.Matcher
	operands [4]values.Value // room for the arguments of a call, which the evaluator copies
}

// New returns a state with the standard library, less what its evaluator adds.
func New(options lib.Options) *lib.Runtime {
	rt := &state{Runtime: lib.New(options)}
	rt.gc = gc.New(rt.Runtime)
	rt.Collector, rt.Files = rt.gc, rt
	rt.matcher.Poll = func(work int) error { return rt.Spend(work / lib.BytesPerStep) }

	rt.openBase()
	rt.openPackage()
	rt.openTable()
	rt.openIO()
	rt.openOS()
	rt.openString()
	rt.openMath()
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

// arguments adds the readers that only the standard library needs.
type arguments struct {
	lib.Arguments
	rt *state
}

func (rt *state) arguments(args []values.Value) arguments { return arguments{rt.Arguments(args), rt} }
