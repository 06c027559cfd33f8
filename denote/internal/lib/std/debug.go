package std

import (
	"strings"
	"weak"

	"denote/denote/internal/lib"
	"denote/values"
)

// debugState is what the debug library keeps.
type debugState struct {
	templates map[string]*values.Template                     // of getinfo's tables, by its options
	ids       map[weak.Pointer[values.Value]]*values.Userdata // of upvalues
	crowded   int                                             // how many ids call for a clearing
}

func (rt *state) openDebug() {
	t := rt.library("debug", []lib.Builtin{
		{Name: "debug", Call: rt.debugPrompt},
		{Name: "gethook", Call: rt.gethook},
		{Name: "getinfo", Call: rt.getinfo},
		{Name: "getlocal", Call: rt.getlocal},
		{Name: "getmetatable", Call: rt.debugGetmetatable},
		{Name: "getregistry", Call: rt.getregistry},
		{Name: "getupvalue", Call: rt.getupvalue},
		{Name: "sethook", Call: rt.sethook},
		{Name: "setlocal", Call: rt.setlocal},
		{Name: "setmetatable", Call: rt.debugSetmetatable},
		{Name: "setupvalue", Call: rt.setupvalue},
		{Name: "traceback", Call: rt.traceback},
	})
	if !rt.Revised {
		rt.Define(t, []lib.Builtin{{Name: "getfenv", Call: rt.debugGetfenv}, {Name: "setfenv", Call: rt.debugSetfenv}})
		return
	}
	rt.Define(t, []lib.Builtin{
		{Name: "getuservalue", Call: rt.getuservalue},
		{Name: "setuservalue", Call: rt.setuservalue},
		{Name: "upvalueid", Call: rt.upvalueid},
		{Name: "upvaluejoin", Call: rt.upvaluejoin},
	})
	if !rt.Recent {
		rt.Define(t, []lib.Builtin{{Name: "setcstacklimit", Call: rt.setcstacklimit}})
	}
}

const noDebugger = "this style has no hooks or locals to debug; use --style cps"

// coroutine reads the optional first argument of a debug function, and returns the number of the next.
func (a *arguments) coroutine() (co *values.Coroutine, next int) {
	if co = a.At(1).Coroutine(); co != nil {
		return co, 2
	}
	return a.rt.Evaluator.Running(), 1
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
	if rt.Revised && hook.Function.IsNil() {
		return a.Returning(hook.Function)
	}
	for i, on := range [...]bool{hook.Call, hook.Return, hook.Line} {
		if on {
			mask += "crl"[i : i+1]
		}
	}
	return a.Returning(hook.Function, values.String(mask), rt.Heap.Whole(hook.Count))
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
		rt.registerHook(co, hook.Function)
	} else if !hook.Function.IsNil() {
		a.Fail(noDebugger)
	}
	return nil, a.Err
}

// registerHook shows a coroutine's hook in the registry, where C Lua keeps it from 5.4 on.
func (rt *state) registerHook(co *values.Coroutine, hook values.Value) {
	if !rt.Revised {
		return
	}
	hooks := rt.Registry.GetString("_HOOKKEY").Table()
	if hooks == nil {
		hooks = rt.Heap.NewTable(0, 2)
		hooks.SetString("__mode", values.String("k"))
		rt.setMetatable(hooks, hooks)
		rt.Registry.SetString("_HOOKKEY", hooks.Value())
	}
	hooks.Set(co.Value(), hook)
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
		rt.setMetatable(v.Table(), meta)
	case v.Userdata() != nil:
		if v.Userdata().Meta = meta; rt.Revised && !rt.event(v, &rt.events.gc).IsNil() {
			rt.gc.Track(v)
		}
	default:
		rt.Metatables[v.Type()] = meta
	}
	return a.Returning(pick(rt, values.Bool(true), a.At(1), a.At(1)))
}

// Only C can give a userdata room for user values, so none here has any.

func (rt *state) getuservalue(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	a.OptionalInt(2, 1)
	return a.Returning(values.Value{})
}

func (rt *state) setuservalue(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if a.OptionalInt(3, 1); a.At(1).Userdata() == nil || lib.IsLight(a.At(1)) {
		a.Mismatch(1, "userdata")
	}
	a.Value(2)
	return a.Returning(values.Value{})
}

// setcstacklimit only reports the limit, as in Lua 5.4 since 5.4.3.
func (rt *state) setcstacklimit(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	a.Int(1)
	return a.Returning(values.Integer(lib.MaxNativeDepth))
}

func (rt *state) getregistry(args []values.Value) ([]values.Value, error) {
	return append(args[:0], rt.Registry.Value()), nil
}

// debugPrompt runs lines of standard input until one is "cont".
func (rt *state) debugPrompt([]values.Value) ([]values.Value, error) {
	for prompt := ""; ; {
		_, _ = rt.files.stderr.WriteString(prompt + "lua_debug> ") // there is nowhere to report a fault
		line, err := rt.files.stdin.ReadWholeLine()
		if err != nil || string(line) == "cont\n" {
			return nil, rt.fatalOnly(nil, err)
		}
		f, err := rt.LoadText("=(debug command)", string(line))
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
	if message := a.At(first); rt.Revised && (message.IsNil() || lib.IsText(message)) {
		if level = a.OptionalInt(first+1, level); message.IsNil() {
			args = nil
		}
	} else if rt.Revised {
		return a.Returning(message)
	} else if x, ok := a.At(first + 1).ToNumber(); ok {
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
