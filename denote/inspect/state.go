package inspect

import (
	"slices"
	"strings"

	"denote/denote/evidence"
	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/values"
)

// state returns the upvalues and the given locals of the innermost Lua function
// of s, less those that are hidden, and then the program's globals if it has any.
func (t *tracer) state(s *strand, locals []*lua.Local) []evidence.Part {
	var variables, globals []lib.Binding
	bind := func(name string, v values.Value) {
		variables = slices.DeleteFunc(variables, func(b lib.Binding) bool { return b.Name == name })
		variables = append(variables, lib.Binding{Name: name, Value: v})
	}
	if level, f, tree := t.innermost(s.co); tree != nil {
		for n := range tree.Upvalues {
			if name, v := t.engine.Upvalue(f, n+1); !isUsualEnv(t.rt, name, v) {
				bind(name, v)
			}
		}
		for _, x := range locals {
			bind(x.Name, t.engine.Variable(s.co, level, x))
		}
	}
	state := []evidence.Part{t.bindings(variables).Named("locals")}
	if len(t.globals) == 0 {
		return state
	}
	for _, name := range t.globals {
		globals = append(globals, lib.Binding{Name: name, Value: t.rt.Globals.GetString(name)})
	}
	return append(state, t.bindings(globals).Named("globals"))
}

// innermost returns the innermost Lua function in progress in co, or nils.
func (t *tracer) innermost(co *values.Coroutine) (level int, f *values.Function, tree *lua.Function) {
	for ; ; level++ {
		frame, ok := t.engine.Frame(co, level)
		if !ok {
			return 0, nil, nil
		}
		if frame.Function == nil {
			continue
		}
		if _, tree := t.engine.Source(frame.Function); tree != nil {
			return level, frame.Function, tree
		}
	}
}

// noteGlobals adds those that s assigns to the state.
func (t *tracer) noteGlobals(s lua.Stmt) {
	const mostGlobals = evidence.MaxText / len("x ↦ 1, ") // no more could be shown
	var targets []lua.Expr
	switch s := s.(type) {
	case *lua.Assign:
		targets = s.Targets
	case *lua.Global:
		for i := 0; i < len(s.Names) && len(s.Values) > 0; i++ {
			targets = append(targets, s.Names[i])
		}
	case *lua.FunctionStmt:
		targets = []lua.Expr{s.Target}
	}
	for _, target := range targets {
		if name, ok := target.(*lua.Name); ok && name.Local == nil && len(t.globals) < mostGlobals && !slices.Contains(t.globals, name.Name) {
			t.globals = append(t.globals, name.Name)
		}
	}
}

func (t *tracer) bindings(list []lib.Binding) evidence.Part {
	const longestString = 120
	var shown []string
	for size := 0; len(list) > 0 && size <= evidence.MaxText; list = list[1:] {
		text, v := list[0].Name+" ↦ ", list[0].Value
		if v.IsString() && len(v.Str()) > longestString {
			text += lua.Quote(v.Str()[:longestString]) + "…"
		} else {
			text += t.addresses.Show(v)
		}
		shown, size = append(shown, text), size+len(text)
	}
	return evidence.State("[" + strings.Join(shown, ", ") + "]")
}
