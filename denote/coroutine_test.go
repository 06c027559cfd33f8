package denote_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"denote/denote"
	"denote/denote/style"
	"denote/syntax/lua"
)

// start returns a coroutine of a script, in which ask(x) suspends with the request x.
func start(t *testing.T, state *denote.State, text string) *denote.Coroutine {
	t.Helper()
	setGlobals(t, state, map[string]any{"ask": func(request string) error { return denote.Suspend(request) }})
	program, err := denote.CompileFor(state.Lua(), "main.lua", text)
	if err != nil {
		t.Fatal(err)
	}
	main, err := state.Load(program)
	if err != nil {
		t.Fatal(err)
	}
	co, err := state.NewCoroutine(main)
	if err != nil {
		t.Fatal(err)
	}
	return co
}

// resume checks how co stands after a Resume, or after a Fail if it is given an error.
func resume(t *testing.T, co *denote.Coroutine, want string, args ...any) (ended struct{ err error }) {
	t.Helper()
	var results []denote.Value
	var err error
	if failure, ok := append(args, nil)[0].(error); ok {
		results, err = co.Fail(t.Context(), failure)
	} else {
		results, err = co.Resume(t.Context(), args...)
	}
	got := fmt.Sprint("yields ", results)
	if request, ok := co.Waiting(); err != nil {
		got = "error: " + err.Error()
	} else if ok {
		got = fmt.Sprint("waits for ", request)
	} else if co.Done() {
		got = fmt.Sprint("returns ", results)
	}
	if got != want {
		t.Errorf("the script %s, want that it %s", got, want)
	}
	ended.err = err
	return ended
}

func TestDrivingAScript(t *testing.T) {
	withEachVersion(t, denote.Options{}, func(t *testing.T, state *denote.State) {
		co := start(t, state, `local a, b = ask(...)
			local c = coroutine.yield(a + b)
			local ok, message = pcall(function() return ask(c) end)
			return message, ask("last")`)
		resume(t, co, "waits for first", "first")
		expect(t, state, `coroutine.resume, coroutine.status = nil return 1`, "1")
		resume(t, co, "error: bad argument #1 (no Lua value stands for a chan int)", make(chan int))
		ended, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := co.Resume(ended); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
		resume(t, co, "yields [3]", 1, 2)
		resume(t, co, "error: the coroutine is not waiting for a host function", fs.ErrClosed)
		resume(t, co, "waits for second", "second")
		resume(t, co, "waits for last", fs.ErrClosed)
		resume(t, co, "returns [main.lua:3: file already closed 1 2 3 4 5 6 7 8 9 10]", 1, 2, 3, 4, 5, 6, 7, 8, 9, 10)
		resume(t, co, "error: cannot resume dead coroutine")
	})
}

func TestSuspendingInsideTheScriptsOwnCoroutines(t *testing.T) {
	withEachVersion(t, denote.Options{}, func(t *testing.T, state *denote.State) {
		const text = `outer = coroutine.running()
			local function lines() return coroutine.wrap(function()
				inner = coroutine.running()
				for i = 1, 2 do coroutine.yield(select(2, coroutine.resume(coroutine.create(function() return ask("line " .. i) end)))) end
			end) end
			local next, all = lines(), ""
			for i = 1, 2 do all = all .. next() end
			return all`
		co, other := start(t, state, text), start(t, state, text)
		resume(t, co, "waits for line 1")
		resume(t, other, "waits for line 1")
		expect(t, state, `collectgarbage() return coroutine.status(outer), coroutine.status(inner), (coroutine.resume(outer)), (coroutine.resume(inner))`,
			"normal normal false false")
		within := func() { resume(t, co, "waits for line 2", "a") }
		expect(t, state, `coroutine.wrap(function(f) f() end)(...)`, "", within)
		resume(t, other, "waits for line 2", "x")
		resume(t, co, "returns [ab]", "b")
	})
}

func TestWhereAScriptCannotBeSuspended(t *testing.T) {
	withEachVersion(t, denote.Options{}, func(t *testing.T, state *denote.State) {
		setGlobals(t, state, map[string]any{"apply": func(f func() error) error { return f() }})
		for _, text := range []string{
			`table.sort({1, 2}, function() ask("") end)`,
			`apply(function() ask("") end)`,
			`apply(function() error(select(2, coroutine.resume(coroutine.create(function() ask("") end))), 0) end)`,
		} {
			resume(t, start(t, state, text), "error: main.lua:1: attempt to suspend a script across a call that cannot yield")
		}
		expect(t, state, `ask("")`, "error: main.lua:1: attempt to suspend a script that the host does not run as a coroutine")
		if _, err := state.NewCoroutine(state.Global("missing")); err == nil || err.Error() != "a coroutine needs a Lua function, not this nil value" {
			t.Errorf("got %v", err)
		}
	})
}

func TestErrorsThroughCoroutines(t *testing.T) {
	withEachVersion(t, denote.Options{}, func(t *testing.T, state *denote.State) {
		check := func(err error, cause error, line int, calls ...string) {
			t.Helper()
			e, ok := errors.AsType[*denote.Error](err)
			if !ok || !errors.Is(e.Unwrap(), cause) || e.Line != line {
				t.Fatalf("got %#v, want %v at line %d", err, cause, line)
			}
			for _, call := range calls {
				if strings.Count(e.Traceback, call) != 1 {
					t.Errorf("want %s once in\n%s", call, e.Traceback)
				}
			}
		}
		co := start(t, state, "local function read()\nask('')\nend\nread()")
		resume(t, co, "waits for ")
		check(resume(t, co, "error: main.lua:2: file already closed", fs.ErrClosed).err, fs.ErrClosed, 2, "main.lua:2:", "main.lua:4:")
		co = start(t, state, "\n\nerror('own')")
		if check(resume(t, co, "error: main.lua:3: own").err, nil, 3, "main.lua:3:"); !co.Done() {
			t.Error("a script goes on after its error")
		}
		setGlobals(t, state, map[string]any{"fail": func() error { return fs.ErrExist }})
		for _, caller := range []string{"coroutine.wrap(f)()", "assert(coroutine.resume(coroutine.create(f)))"} {
			_, err := run(t, state, "local function f()\nfail()\nend\n"+caller)
			check(err, fs.ErrExist, 2, "main.lua:2:", "main.lua:4:")
		}
	})
}

func TestLimitsOfSuspendedScripts(t *testing.T) {
	limits := style.Limits{MaxSteps: 10_000, MaxMemory: 1 << 20}
	withEachVersion(t, denote.Options{Limits: limits}, func(t *testing.T, state *denote.State) {
		co := start(t, state, `coroutine.wrap(function() ask("") while true do end end)()`)
		resume(t, co, "waits for ")
		if resume(t, co, "error: step limit of 10000 reached"); !co.Done() {
			t.Error("a script goes on after a limit")
		}
		const hoard = `coroutine.wrap(function() local s = ("x"):rep(6e5) ask("") return #s end)()`
		co = start(t, state, hoard)
		resume(t, co, "waits for ")
		resume(t, start(t, state, hoard), "error: memory limit of 1048576 bytes reached")
		if err := co.Close(t.Context()); err != nil || !co.Done() {
			t.Errorf("got %v", err)
		}
		resume(t, start(t, state, hoard), "waits for ")
	})
}

func TestClosingAScript(t *testing.T) {
	withEachEvaluator(t, denote.Options{Lua: lua.Lua54}, func(t *testing.T, state *denote.State) {
		expect(t, state, `log = "" function guard(name) return setmetatable({}, {__close = function() log = log .. name end}) end`, "")
		co := start(t, state, `local a <close> = guard("a")
			pcall(coroutine.wrap(function() local b <close> = guard("b") return setmetatable({}, {__index = function() ask("") end}).x end))
			log = "went on"`)
		resume(t, co, "waits for ")
		if err := co.Close(t.Context()); err != nil {
			t.Error(err)
		}
		resume(t, start(t, state, `local c <close> = guard("c") error("failed", 0)`), "error: failed")
		expect(t, state, `return log`, "bac")
	})
}

func TestDrivingACoroutineOfTheScripts(t *testing.T) {
	withEachVersion(t, denote.Options{}, func(t *testing.T, state *denote.State) {
		expect(t, state, `co = coroutine.create(function() coroutine.yield(coroutine.yield()) stop() end) coroutine.resume(co)`, "")
		co, err := state.NewCoroutine(state.Global("co"))
		if err != nil {
			t.Fatal(err)
		}
		setGlobals(t, state, map[string]any{"stop": func() error { return co.Close(t.Context()) }})
		resume(t, co, "yields [1]", 1)
		resume(t, co, "error: main.lua:1: cannot close a running coroutine")
	})
}

func TestSuspendingFromAnywhereThatCanYield(t *testing.T) {
	withEachEvaluator(t, denote.Options{Lua: lua.Lua54, Trusted: true}, func(t *testing.T, state *denote.State) {
		for _, text := range []string{
			`return ask("x")`,
			`return coroutine.wrap(ask)("x")`,
			`return select(2, xpcall(ask, print, "x"))`,
			`for v in ask, "x" do return v end`,
			`return setmetatable({}, {__concat = function() return ask("x") end}) .. ""`,
			`do local _ <close> = setmetatable({}, {__close = function() got = ask("x") end}) end return got`,
			`local _, v = pcall(function() local _ <close> = setmetatable({}, {__close = function() error(ask("x")) end}) error() end) return v`,
			`pcall(debug.sethook, function() collectgarbage() end, "crl") return (ask("x"))`,
			`local function deep(n, ...) if n == 0 then return ask("x") end return (deep(n - 1, n, n)) end return deep(2000)`,
		} {
			co := start(t, state, `me = coroutine.running() `+text)
			resume(t, co, "waits for x")
			expect(t, state, `collectgarbage() return type(debug.traceback(me)), (pcall(coroutine.close, me))`, "string false")
			resume(t, co, "returns [7]", 7)
		}
	})
}
