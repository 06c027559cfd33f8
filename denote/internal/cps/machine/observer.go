package machine

import (
	"denote/syntax/lua"
	"denote/values"
)

// This file answers an observer that follows the tree, and so knows which
// locals are in scope: between statements the thread's own place is not kept.

// Variable returns the value of x, a local in scope in the Lua function at a level of co.
func (e evaluator) Variable(co *values.Coroutine, level int, x *lua.Local) values.Value {
	if x.Constant != nil {
		v, _ := Constant(x.Constant)
		return v
	}
	a, _ := coroutineOf(co.Value()).activation(level)
	code := a.luaCode()
	if v := *a.Cell(e.t.compiled(code.Chunk, code.tree).Locals[x.Index].Slot); v.Type() != values.TypeNil {
		return v
	}
	return values.Value{}
}

// Throwing reports whether the failure in progress is a Lua error, and not a
// limit or os.exit, which end the run by the same path.
func (e evaluator) Throwing() bool {
	_, thrown := e.t.thrown()
	return thrown
}
