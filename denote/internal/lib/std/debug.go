package std

import (
	"strings"

	"denote/denote/internal/lib"
	"denote/values"
)

func (rt *state) openDebug() {
	rt.library("debug", []lib.Builtin{
		{Name: "debug", Call: rt.debugPrompt},
		{Name: "getfenv", Call: rt.debugGetfenv},
		{Name: "gethook", Call: rt.gethook},
		{Name: "getinfo", Call: rt.getinfo},
		{Name: "getlocal", Call: rt.inside(getlocal)},
		{Name: "getmetatable", Call: rt.debugGetmetatable},
		{Name: "getregistry", Call: rt.getregistry},
		{Name: "getupvalue", Call: rt.inside(getupvalue)},
		{Name: "setfenv", Call: rt.debugSetfenv},
		{Name: "sethook", Call: rt.sethook},
		{Name: "setlocal", Call: rt.inside(setlocal)},
		{Name: "setmetatable", Call: rt.debugSetmetatable},
		{Name: "setupvalue", Call: rt.inside(setupvalue)},
		{Name: "traceback", Call: rt.traceback},
	})
}

// inside defines a function that needs the evaluator to be a Debugger.
func (rt *state) inside(f func(lib.Debugger, arguments) ([]values.Value, error)) func([]values.Value) ([]values.Value, error) {
	return func(args []values.Value) ([]values.Value, error) {
		if d, ok := rt.Evaluator.(lib.Debugger); ok {
			return f(d, rt.arguments(args))
		}
		return nil, rt.Errorf(noDebugger)
	}
}

const noDebugger = "this style has no hooks, locals or upvalues to debug; use --style cps"

// coroutine reads the optional first argument of a debug function, and returns the number of the next.
func (a *arguments) coroutine() (co *values.Coroutine, next int) {
	if co = a.At(1).Coroutine(); co != nil {
		return co, 2
	}
	return a.rt.Evaluator.Running(), 1
}

// level reads the level of a call that is in progress in co.
func (a *arguments) level(co *values.Coroutine, n int) int {
	level := a.Int(n)
	_, ok := a.rt.Evaluator.Frame(co, max(level, 0))
	a.Check(ok && level >= 0, n, "level out of range")
	return level
}

func (rt *state) getinfo(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	co, first := a.coroutine()
	options, frame := a.OptionalName(first+1, "flnSu"), lib.Frame{Function: a.At(first).Function(), Line: -1}
	if x, isLevel := a.At(first).ToNumber(); isLevel {
		if level := int(int32(lib.ToLong(x))); level >= 0 {
			var ok bool
			if frame, ok = rt.Evaluator.Frame(co, level); !ok {
				return a.Returning(values.Value{})
			}
		}
	} else {
		a.Check(frame.Function != nil, first, "function or level expected")
	}
	if a.Check(strings.Trim(options, "SlunLf") == "", first+1, "invalid option"); a.Err != nil {
		return nil, a.Err
	}
	info := rt.Heap.NewTable(0, 4)
	for _, option := range "SlunLf" {
		if strings.ContainsRune(options, option) {
			rt.describe(info, option, frame)
		}
	}
	return a.Returning(info.Value())
}

// describe stores the fields that one option of getinfo asks for.
func (rt *state) describe(info *values.Table, option rune, frame lib.Frame) {
	switch o := rt.Origin(frame.Function); option {
	case 'S':
		info.SetString("source", values.String(o.Source))
		info.SetString("short_src", values.String(o.ID))
		info.SetString("linedefined", values.Int(o.FirstLine))
		info.SetString("lastlinedefined", values.Int(o.LastLine))
		info.SetString("what", values.String(o.What))
	case 'l':
		info.SetString("currentline", values.Int(frame.Line))
	case 'u':
		info.SetString("nups", values.Int(o.Upvalues))
	case 'n':
		if frame.NameWhat != "" || frame.Function == nil {
			info.SetString("name", values.String(frame.Name))
		}
		info.SetString("namewhat", values.String(frame.NameWhat))
	case 'L':
		if d, ok := rt.Evaluator.(lib.Debugger); ok && rt.isLua(frame.Function) {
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

func getlocal(d lib.Debugger, a arguments) ([]values.Value, error) {
	co, first := a.coroutine()
	if level, n := a.level(co, first), a.Int(first+1); a.Err == nil {
		if name, v := d.Local(co, level, n); name != "" {
			return a.Returning(values.String(name), v)
		}
	}
	return a.Returning(values.Value{})
}

func setlocal(d lib.Debugger, a arguments) ([]values.Value, error) {
	co, first := a.coroutine()
	if level, v, n := a.level(co, first), a.Value(first+2), a.Int(first+1); a.Err == nil {
		if name := d.SetLocal(co, level, n, v); name != "" {
			return a.Returning(values.String(name))
		}
	}
	return a.Returning(values.Value{})
}

func getupvalue(d lib.Debugger, a arguments) ([]values.Value, error) {
	if n, f := a.Int(2), a.Function(1); a.Err == nil && a.rt.isLua(f) {
		if name, v := d.Upvalue(f, n); name != "" {
			return a.Returning(values.String(name), v)
		}
	}
	return nil, a.Err
}

func setupvalue(d lib.Debugger, a arguments) ([]values.Value, error) {
	if v, n, f := a.Value(3), a.Int(2), a.Function(1); a.Err == nil && a.rt.isLua(f) {
		if name := d.SetUpvalue(f, n, v); name != "" {
			return a.Returning(values.String(name))
		}
	}
	return nil, a.Err
}

// gethook and sethook need a Debugger only to set a hook: libraries save, clear
// and restore the hook around their own work.
func (rt *state) gethook(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	co, _ := a.coroutine()
	hook, mask := lib.Hook{}, ""
	if d, ok := rt.Evaluator.(lib.Debugger); ok {
		hook = d.Hook(co)
	}
	for i, on := range [...]bool{hook.Call, hook.Return, hook.Line} {
		if on {
			mask += "crl"[i : i+1]
		}
	}
	return a.Returning(hook.Function, values.String(mask), values.Int(hook.Count))
}

func (rt *state) sethook(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	co, first := a.coroutine()
	var hook lib.Hook
	if !a.At(first).IsNil() {
		mask := a.Name(first + 1)
		a.Function(first)
		hook = lib.Hook{
			Function: a.At(first), Count: max(a.OptionalInt(first+2, 0), 0),
			Call: strings.Contains(mask, "c"), Return: strings.Contains(mask, "r"), Line: strings.Contains(mask, "l"),
		}
	}
	if d, ok := rt.Evaluator.(lib.Debugger); ok && a.Err == nil {
		d.SetHook(co, hook)
	} else if !hook.Function.IsNil() {
		a.Fail(noDebugger)
	}
	return nil, a.Err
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

func (rt *state) debugGetmetatable(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	return a.Returning(tableOrNil(rt.Metatable(a.Value(1))))
}

func (rt *state) debugSetmetatable(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	switch v, meta := a.At(1), a.Metatable(2); {
	case a.Err != nil:
	case v.IsTable():
		v.Table().SetMeta(meta)
	case v.Userdata() != nil:
		v.Userdata().Meta = meta
	default:
		rt.Metatables[v.Type()] = meta
	}
	return a.Returning(values.Bool(true))
}

func (rt *state) getregistry(args []values.Value) ([]values.Value, error) {
	return append(args[:0], rt.Registry.Value()), nil
}

// debugPrompt runs lines of standard input until one is "cont".
func (rt *state) debugPrompt([]values.Value) ([]values.Value, error) {
	for prompt := ""; ; {
		_, _ = rt.files.stderr.WriteString(prompt + "lua_debug> ") // there is nowhere to report a fault
		line, err := rt.files.stdin.ReadLine()
		if err != nil || string(line) == "cont" {
			return nil, rt.fatalOnly(nil, err)
		}
		f, err := rt.LoadText("=(debug command)", string(line)+"\n")
		if err == nil {
			_, err = rt.Evaluator.Protect(f.Value(), nil, nil)
		}
		if prompt = ""; lib.AsThrown(err) != nil {
			prompt = err.Error() + "\n"
		} else if err != nil {
			return nil, err
		}
	}
}

func (rt *state) traceback(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	co, first := a.coroutine()
	level := 0
	if co == rt.Evaluator.Running() {
		level = 1
	}
	if x, ok := a.At(first + 1).ToNumber(); ok {
		level, args = int(int32(lib.ToLong(x))), args[:len(args)-1]
	}
	if len(args) < first {
		return a.Returning(values.String(rt.Traceback(co, level)))
	} else if !lib.IsText(a.At(first)) {
		return args[len(args)-1:], nil
	}
	message := a.String(first)
	if err := rt.Reserve(len(message) + lib.LargeSize/2); err != nil {
		return nil, err
	}
	return a.Returning(values.String(message + "\n" + rt.Traceback(co, level)))
}
