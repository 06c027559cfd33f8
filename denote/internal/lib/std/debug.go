package lib

import (
	"strings"

	"denote/values"
)

func (rt *Runtime) openDebug() {
	rt.library("debug", []builtin{
		{"debug", rt.debugPrompt, nil},
		{"getfenv", rt.debugGetfenv, nil},
		{"gethook", rt.gethook, nil},
		{"getinfo", rt.getinfo, nil},
		{"getlocal", rt.inside(getlocal), nil},
		{"getmetatable", rt.debugGetmetatable, nil},
		{"getregistry", rt.getregistry, nil},
		{"getupvalue", rt.inside(getupvalue), nil},
		{"setfenv", rt.debugSetfenv, nil},
		{"sethook", rt.sethook, nil},
		{"setlocal", rt.inside(setlocal), nil},
		{"setmetatable", rt.debugSetmetatable, nil},
		{"setupvalue", rt.inside(setupvalue), nil},
		{"traceback", rt.traceback, nil},
	})
}

// inside defines a function that needs the evaluator to be a Debugger.
func (rt *Runtime) inside(f func(Debugger, arguments) ([]values.Value, error)) func([]values.Value) ([]values.Value, error) {
	return func(args []values.Value) ([]values.Value, error) {
		if d, ok := rt.Evaluator.(Debugger); ok {
			return f(d, rt.arguments(args))
		}
		return nil, rt.Errorf(noDebugger)
	}
}

const noDebugger = "this style has no hooks, locals or upvalues to debug; use --style cps"

// coroutine reads the optional first argument of a debug function, and returns the number of the next.
func (a *arguments) coroutine() (co *values.Coroutine, next int) {
	if co = a.at(1).Coroutine(); co != nil {
		return co, 2
	}
	return a.rt.Evaluator.Running(), 1
}

// level reads the level of a call that is in progress in co.
func (a *arguments) level(co *values.Coroutine, n int) int {
	level := a.int(n)
	_, ok := a.rt.Evaluator.Frame(co, max(level, 0))
	a.check(ok && level >= 0, n, "level out of range")
	return level
}

func (rt *Runtime) getinfo(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	co, first := a.coroutine()
	options, frame := a.optionalName(first+1, "flnSu"), Frame{Function: a.at(first).Function(), Line: -1}
	if x, isLevel := a.at(first).ToNumber(); isLevel {
		if level := int(int32(toLong(x))); level >= 0 {
			var ok bool
			if frame, ok = rt.Evaluator.Frame(co, level); !ok {
				return a.returning(values.Value{})
			}
		}
	} else {
		a.check(frame.Function != nil, first, "function or level expected")
	}
	if a.check(strings.Trim(options, "SlunLf") == "", first+1, "invalid option"); a.err != nil {
		return nil, a.err
	}
	info := rt.Heap.NewTable(0, 4)
	for _, option := range "SlunLf" {
		if strings.ContainsRune(options, option) {
			rt.describe(info, option, frame)
		}
	}
	return a.returning(info.Value())
}

// describe stores the fields that one option of getinfo asks for.
func (rt *Runtime) describe(info *values.Table, option rune, frame Frame) {
	switch o := rt.origin(frame.Function); option {
	case 'S':
		info.SetString("source", values.String(o.source))
		info.SetString("short_src", values.String(o.id))
		info.SetString("linedefined", values.Int(o.firstLine))
		info.SetString("lastlinedefined", values.Int(o.lastLine))
		info.SetString("what", values.String(o.what))
	case 'l':
		info.SetString("currentline", values.Int(frame.Line))
	case 'u':
		info.SetString("nups", values.Int(o.upvalues))
	case 'n':
		if frame.NameWhat != "" || frame.Function == nil {
			info.SetString("name", values.String(frame.Name))
		}
		info.SetString("namewhat", values.String(frame.NameWhat))
	case 'L':
		if d, ok := rt.Evaluator.(Debugger); ok && rt.isLua(frame.Function) {
			lines := rt.Heap.NewTable(0, 0)
			for _, line := range d.ActiveLines(frame.Function) {
				lines.SetInt(line, values.Bool(true))
			}
			info.SetString("activelines", lines.Value())
		}
	case 'f':
		if frame.Function != nil {
			info.SetString("func", frame.Function.Value())
		}
	}
}

func getlocal(d Debugger, a arguments) ([]values.Value, error) {
	co, first := a.coroutine()
	if level, n := a.level(co, first), a.int(first+1); a.err == nil {
		if name, v := d.Local(co, level, n); name != "" {
			return a.returning(values.String(name), v)
		}
	}
	return a.returning(values.Value{})
}

func setlocal(d Debugger, a arguments) ([]values.Value, error) {
	co, first := a.coroutine()
	if level, v, n := a.level(co, first), a.value(first+2), a.int(first+1); a.err == nil {
		if name := d.SetLocal(co, level, n, v); name != "" {
			return a.returning(values.String(name))
		}
	}
	return a.returning(values.Value{})
}

func getupvalue(d Debugger, a arguments) ([]values.Value, error) {
	if n, f := a.int(2), a.function(1); a.err == nil && a.rt.isLua(f) {
		if name, v := d.Upvalue(f, n); name != "" {
			return a.returning(values.String(name), v)
		}
	}
	return nil, a.err
}

func setupvalue(d Debugger, a arguments) ([]values.Value, error) {
	if v, n, f := a.value(3), a.int(2), a.function(1); a.err == nil && a.rt.isLua(f) {
		if name := d.SetUpvalue(f, n, v); name != "" {
			return a.returning(values.String(name))
		}
	}
	return nil, a.err
}

// gethook and sethook need a Debugger only to set a hook: libraries save, clear
// and restore the hook around their own work.
func (rt *Runtime) gethook(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	co, _ := a.coroutine()
	hook, mask := Hook{}, ""
	if d, ok := rt.Evaluator.(Debugger); ok {
		hook = d.Hook(co)
	}
	for i, on := range [...]bool{hook.Call, hook.Return, hook.Line} {
		if on {
			mask += "crl"[i : i+1]
		}
	}
	return a.returning(hook.Function, values.String(mask), values.Int(hook.Count))
}

func (rt *Runtime) sethook(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	co, first := a.coroutine()
	var hook Hook
	if !a.at(first).IsNil() {
		mask := a.name(first + 1)
		a.function(first)
		hook = Hook{
			Function: a.at(first), Count: max(a.optionalInt(first+2, 0), 0),
			Call: strings.Contains(mask, "c"), Return: strings.Contains(mask, "r"), Line: strings.Contains(mask, "l"),
		}
	}
	if d, ok := rt.Evaluator.(Debugger); ok && a.err == nil {
		d.SetHook(co, hook)
	} else if !hook.Function.IsNil() {
		a.fail(noDebugger)
	}
	return nil, a.err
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

func (rt *Runtime) debugGetfenv(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if env := environment(a.value(1)); env != nil {
		return a.returning(tableOrNil(*env))
	}
	return a.returning(values.Value{})
}

func (rt *Runtime) debugSetfenv(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t, env := a.table(2), environment(a.at(1))
	if env == nil {
		a.fail("'setfenv' cannot change environment of given object")
	} else if a.err == nil {
		*env = t
	}
	return a.returning(a.at(1))
}

func (rt *Runtime) debugGetmetatable(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	return a.returning(tableOrNil(rt.Metatable(a.value(1))))
}

func (rt *Runtime) debugSetmetatable(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	switch v, meta := a.at(1), a.metatable(2); {
	case a.err != nil:
	case v.IsTable():
		v.Table().SetMeta(meta)
	case v.Userdata() != nil:
		v.Userdata().Meta = meta
	default:
		rt.Metatables[v.Type()] = meta
	}
	return a.returning(values.Bool(true))
}

func (rt *Runtime) getregistry(args []values.Value) ([]values.Value, error) {
	return append(args[:0], rt.Registry.Value()), nil
}

// debugPrompt runs lines of standard input until one is "cont".
func (rt *Runtime) debugPrompt([]values.Value) ([]values.Value, error) {
	for prompt := ""; ; {
		_, _ = rt.files.stderr.WriteString(prompt + "lua_debug> ") // there is nowhere to report a fault
		line, err := rt.files.stdin.ReadLine()
		if err != nil || string(line) == "cont" {
			return nil, rt.fatalOnly(nil, err)
		}
		f, err := rt.loadText("=(debug command)", string(line)+"\n")
		if err == nil {
			_, err = rt.Evaluator.Protect(f.Value(), nil, nil)
		}
		if prompt = ""; asThrown(err) != nil {
			prompt = err.Error() + "\n"
		} else if err != nil {
			return nil, err
		}
	}
}
