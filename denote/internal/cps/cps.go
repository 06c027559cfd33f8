// Package cps is Lua in continuation style. Its rooms, each of which imports
// only those after it, are compile, fast, equations and machine.
package cps

import (
	"denote/denote/internal/cps/compile"
	"denote/denote/internal/cps/machine"
	"denote/denote/internal/lib"
)

// New returns the engine for a state.
func New(rt *lib.Runtime) lib.Evaluator { return machine.New(rt, compile.New) }
