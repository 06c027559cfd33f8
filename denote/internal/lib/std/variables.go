package std

import (
	"maps"
	"weak"

	"denote/denote/internal/lib"
	"denote/values"
)

// This file holds the functions of the debug library that reach locals and upvalues.

// debugger returns the evaluator, if it can look inside a call.
func (a *arguments) debugger() lib.Debugger {
	d, ok := a.rt.Evaluator.(lib.Debugger)
	if !ok {
		a.Fail(noDebugger)
	}
	return d
}

// level reads the level of a call that is in progress in co.
func (a *arguments) level(co *values.Coroutine, n int) int {
	level := a.Int(n)
	_, ok := a.rt.Evaluator.Frame(co, max(level, 0))
	a.Check(ok && level >= 0, n, "level out of range")
	return level
}

func nameOrNil(name string) values.Value {
	if name == "" {
		return values.Value{}
	}
	return values.String(name)
}

func (rt *state) getlocal(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	co, first := a.coroutine()
	if rt.Revised {
		if n, f := a.Int(first+1), a.At(first).Function(); f != nil {
			return a.Returning(nameOrNil(rt.parameter(f, n)))
		}
	}
	if level, n, d := a.level(co, first), a.Int(first+1), a.debugger(); a.Err == nil {
		if name, v := d.Local(co, level, n); name != "" {
			return a.Returning(values.String(name), v)
		}
	}
	return a.Returning(values.Value{})
}

// parameter returns the name of a function's parameter n, or "".
func (rt *state) parameter(f *values.Function, n int) string {
	if chunk, fn := rt.Evaluator.Source(f); chunk != nil && !chunk.Stripped && 1 <= n && n <= len(fn.Params) {
		return fn.Params[n-1].Name
	}
	return ""
}

func (rt *state) setlocal(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	co, first := a.coroutine()
	if rt.Revised {
		a.Int(first)
		a.Int(first + 1)
	}
	if level, v, n, d := a.level(co, first), a.Value(first+2), a.Int(first+1), a.debugger(); a.Err == nil {
		return a.Returning(nameOrNil(d.SetLocal(co, level, n, v)))
	}
	return nil, a.Err
}

// An upvalue is one of a function's. Its cell is nil if there is no such.
type upvalue struct {
	function *values.Function
	n        int
	cell     *values.Value
	closures lib.Closures // nil for a function written in Go
}

// upvalue reads a function and the number of an upvalue. From 5.4 on, the values
// that a native holds are upvalues without a name.
func (a *arguments) upvalue(first int) (u upvalue) {
	if u.n, u.function = a.Int(first+1), a.Function(first); a.Err != nil {
		return u
	}
	if native, ok := u.function.Code.(*values.Native); ok && a.rt.Revised && 1 <= u.n && u.n <= len(native.Holds) {
		u.cell = &native.Holds[u.n-1]
	} else if closures, ok := a.rt.Evaluator.(lib.Closures); ok && a.rt.isLua(u.function) {
		u.closures, u.cell = closures, closures.UpvalueCell(u.function, u.n)
	}
	return u
}

func (rt *state) getupvalue(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	u := a.upvalue(1)
	if u.cell == nil {
		return nil, a.Err
	} else if u.closures == nil {
		return a.Returning(values.String(""), *u.cell)
	}
	name, v := u.closures.Upvalue(u.function, u.n)
	return a.Returning(values.String(name), v)
}

func (rt *state) setupvalue(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if v, u := a.Value(3), a.upvalue(1); u.cell != nil && u.closures != nil {
		return a.Returning(values.String(u.closures.SetUpvalue(u.function, u.n, v)))
	}
	return nil, a.Err
}

func (rt *state) upvalueid(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	u := a.upvalue(1)
	if u.cell == nil {
		return a.Returning(values.Value{})
	}
	return a.Returning(rt.debug.identify(u.cell).Value())
}

// identify returns the one userdata for a cell, and now and then forgets those of cells that are gone.
func (d *debugState) identify(cell *values.Value) *values.Userdata {
	key := weak.Make(cell)
	if d.ids[key] != nil {
		return d.ids[key]
	} else if d.ids == nil {
		d.ids = map[weak.Pointer[values.Value]]*values.Userdata{}
	} else if len(d.ids) >= d.crowded {
		maps.DeleteFunc(d.ids, func(key weak.Pointer[values.Value], _ *values.Userdata) bool { return key.Value() == nil })
		d.crowded = 2*len(d.ids) + 64
	}
	d.ids[key] = &values.Userdata{Data: lib.Light{Set: true}}
	return d.ids[key]
}

func (rt *state) upvaluejoin(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	u := a.upvalue(1)
	a.Check(u.cell != nil, 2, "invalid upvalue index")
	other := a.upvalue(3)
	a.Check(other.cell != nil, 4, "invalid upvalue index")
	a.Check(u.closures != nil, 1, "Lua function expected")
	if a.Check(other.closures != nil, 3, "Lua function expected"); a.Err == nil {
		u.closures.JoinUpvalue(u.function, u.n, other.function, other.n)
	}
	return nil, a.Err
}
