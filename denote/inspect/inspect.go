// Package inspect watches a Lua program run: which continuation each statement
// takes, and what environment the program leaves. Each watcher wraps an
// evaluator, for denote.Options.Evaluator, and serves one state.
package inspect

import (
	"denote/denote/internal/lib"
	"denote/values"
)

// An evaluator is denote.Engine, bigstep.Evaluator, or one of them wrapped.
type evaluator = func(*lib.Runtime) lib.Evaluator

func isObject(v values.Value) bool { return v.Type() >= values.TypeTable }

// isUsualEnv reports whether an upvalue is an _ENV that holds the globals, which goes without saying.
func isUsualEnv(rt *lib.Runtime, name string, v values.Value) bool {
	return name == "_ENV" && v.Table() == rt.Globals
}
