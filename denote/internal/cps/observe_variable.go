package cps

import (
	"denote/syntax/lua"
	"denote/values"
)

// This file answers an observer that follows the tree, and so knows which
// locals are in scope: between statements the thread's own place is not kept.

// Variable returns the value of x, a local in scope in the Lua function at a level of co.
func (t *thread) Variable(co *values.Coroutine, level int, x *lua.Local) values.Value {
	a, _ := coroutineOf(co.Value()).activation(level)
	code := a.luaCode()
	if v := *a.cell(compiled(code.chunk, code.tree).locals[x.Index].slot); v.Type() != values.TypeNil {
		return v
	}
	return values.Value{}
}

// Throwing reports whether the failure in progress is a Lua error, and not a
// limit or os.exit, which end the run by the same path.
func (t *thread) Throwing() bool {
	_, thrown := t.thrown()
	return thrown
}
