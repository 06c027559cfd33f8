package std

import (
	"cmp"
	"strings"

	"denote/values"
)

// This file holds the functions of Lua 5.1 that deal in environments.

// subject returns the function that the first argument of getfenv or setfenv means.
func (a *arguments) subject(level int) *values.Function {
	if a.Check(level >= 0, 1, "level must be non-negative"); a.Err != nil {
		return nil
	}
	frame, ok := a.rt.Evaluator.Frame(a.rt.Evaluator.Running(), level)
	if a.Check(ok, 1, "invalid level"); ok && frame.Function == nil {
		a.Err = a.rt.Errorf("no function environment for tail call at level %d", level)
	}
	return frame.Function
}

func (rt *state) getfenv(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	f := a.At(1).Function()
	if f == nil {
		f = a.subject(a.OptionalInt(1, 1))
	}
	if rt.isLua(f) {
		return a.Returning(f.Env.Value())
	}
	return a.Returning(rt.RunningGlobals().Value())
}

func (rt *state) setfenv(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	env, f := a.Table(2), a.At(1).Function()
	if f == nil {
		f = a.subject(a.Int(1))
	}
	switch level, isLevel := a.At(1).ToNumber(); {
	case a.Err != nil:
		return nil, a.Err
	case isLevel && level == 0:
		rt.Evaluator.Running().Env = env
		return nil, nil
	case !rt.isLua(f):
		return nil, rt.Errorf("'setfenv' cannot change environment of given object")
	}
	f.Env = env
	return a.Returning(f.Value())
}

// environment returns where v keeps its environment, or nil if its type has none.
func environment(v values.Value) **values.Table {
	if f := v.Function(); f != nil {
		return &f.Env
	} else if u := v.Userdata(); u != nil {
		return &u.Env
	} else if co := v.Coroutine(); co != nil {
		return &co.Env
	}
	return nil
}

func (rt *state) debugGetfenv(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if env := environment(a.Value(1)); env != nil {
		return a.Returning(tableOrNil(*env))
	}
	return a.Returning(values.Value{})
}

func (rt *state) debugSetfenv(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t, env := a.Table(2), environment(a.At(1))
	if env == nil {
		a.Fail("'setfenv' cannot change environment of given object")
	} else if a.Err == nil {
		*env = t
	}
	return a.Returning(a.At(1))
}

func (rt *state) module(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	name := a.Name(1)
	if a.Err != nil {
		return nil, a.Err
	}
	t, err := rt.moduleTable(name)
	if err != nil {
		return nil, err
	}
	if known, err := rt.Field(t, "_NAME"); err != nil {
		return nil, err
	} else if known.IsNil() {
		if err := cmp.Or(
			rt.SetField(t, "_M", t.Value()),
			rt.SetField(t, "_NAME", values.String(name)),
			rt.SetField(t, "_PACKAGE", values.String(name[:strings.LastIndexByte(name, '.')+1])),
		); err != nil {
			return nil, err
		}
	}
	caller, _ := rt.Evaluator.Frame(rt.Evaluator.Running(), 1)
	if !rt.isLua(caller.Function) {
		return nil, rt.Errorf("'module' not called from a Lua function")
	}
	caller.Function.Env = t
	for _, option := range args[1:] {
		if _, err := rt.CallOne(option, t.Value()); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// moduleTable returns the module that is loaded under a dotted name, or else
// finds or makes it among the globals.
func (rt *state) moduleTable(name string) (*values.Table, error) {
	if known, err := rt.Field(rt.Loaded, name); err != nil || known.IsTable() {
		return known.Table(), err
	}
	t := rt.RunningGlobals()
	for part := range strings.SplitSeq(name, ".") {
		inner := t.GetString(part)
		if inner.IsNil() {
			inner = rt.Heap.NewTable(0, 0).Value()
			if err := rt.SetField(t, part, inner); err != nil {
				return nil, err
			}
		}
		if t = inner.Table(); t == nil {
			return nil, rt.Errorf("name conflict for module '%s'", name)
		}
	}
	return t, rt.SetField(rt.Loaded, name, t.Value())
}

func (rt *state) seeall(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t := a.Table(1)
	if a.Err != nil {
		return nil, a.Err
	} else if t.Meta() == nil {
		t.SetMeta(rt.Heap.NewTable(0, 1))
	}
	return nil, rt.SetField(t.Meta(), "__index", rt.RunningGlobals().Value())
}
