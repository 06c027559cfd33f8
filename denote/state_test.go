package denote_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"denote/denote"
	"denote/denote/bigstep"
	"denote/denote/style"
	"denote/syntax/source"
)

// withEachEvaluator runs a test of the API on the engine and on the reference.
func withEachEvaluator(t *testing.T, options denote.Options, test func(*testing.T, *denote.State)) {
	for name, evaluator := range map[string]denote.Evaluator{"cps": nil, "bigstep": bigstep.Evaluator} {
		t.Run(name, func(t *testing.T) {
			options.Evaluator = evaluator
			state := denote.NewState(options)
			test(t, state)
			if err := state.Close(); err != nil {
				t.Error(err)
			}
		})
	}
}

func run(t *testing.T, state *denote.State, text string, args ...any) ([]denote.Value, error) {
	t.Helper()
	program, err := denote.CompileFor(state.Lua(), "main.lua", text)
	if err != nil {
		t.Fatal(err)
	}
	return state.Run(t.Context(), program, args...)
}

// outcome runs text, and returns its results or its error as text.
func outcome(t *testing.T, state *denote.State, text string, args ...any) string {
	t.Helper()
	results, err := run(t, state, text, args...)
	if err != nil {
		return "error: " + err.Error()
	}
	return strings.Trim(fmt.Sprint(results), "[]")
}

func expect(t *testing.T, state *denote.State, text, want string, args ...any) {
	t.Helper()
	if got := outcome(t, state, text, args...); got != want {
		t.Errorf("%s\ngives %s\n want %s", text, got, want)
	}
}

func TestCompileReportsThePlace(t *testing.T) {
	_, err := denote.Compile("x.lua", "\ufeff#!shebang\nx = = 1")
	if _, ok := errors.AsType[*source.Error](err); !ok || err.Error() != "x.lua:2:5: unexpected symbol near '='" {
		t.Errorf("got %v", err)
	}
}

func TestOneProgramInConcurrentStates(t *testing.T) {
	program := mustCompile(`
		local id = ...
		local Point = {}; Point.__index = Point
		function Point:norm() return self.x + self.y end
		local gen = coroutine.wrap(function()
			for i = 1, 200 do coroutine.yield(setmetatable({x = i, y = id}, Point)) end
		end)
		total = 0
		for p in gen do total = total + p:norm() end
		local _, message = pcall(function() return id.field end)
		print(total, (("%d"):format(id):gsub("%d", "<%0>")), message:match("^main.lua:10:") ~= nil)`)
	var wg sync.WaitGroup
	for id := range 100 {
		wg.Go(func() {
			var out strings.Builder
			state := denote.NewState(denote.Options{Stdout: &out})
			_, err := state.Run(t.Context(), program, id)
			digits := strings.Join(strings.Split(fmt.Sprint(id), ""), "><")
			if want := fmt.Sprintf("%d\t<%s>\ttrue\n", 20100+200*id, digits); err != nil || out.String() != want {
				t.Errorf("state %d prints %q, %v; want %q", id, out.String(), err, want)
			}
		})
	}
	wg.Wait()
}

func TestZeroOptionsAreASandbox(t *testing.T) {
	dir := t.TempDir()
	secret := filepath.Join(dir, "secret.lua")
	if err := os.WriteFile(secret, []byte("return 'secret'"), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("DENOTE_SECRET", "secret")
	attempts := []string{
		`io.open(path)`, `io.open(path .. "2", "w")`, `io.lines(path)`, `io.input(path)`, `io.output(path .. "3")`,
		`io.tmpfile()`, `io.popen("true")`, `os.execute("true") == 0`, `os.remove(path)`, `os.rename(path, path .. "4")`,
		`os.tmpname()`, `os.getenv("DENOTE_SECRET")`, `dofile(path)`, `loadfile(path)`, `debug.getregistry()`,
		`require("debug").getupvalue`, `(function() package.path = path return require("secret") end)()`,
	}
	withEachEvaluator(t, denote.Options{}, func(t *testing.T, state *denote.State) {
		for _, attempt := range attempts {
			expect(t, state, `local path = ... local ok, got = pcall(function() return `+attempt+` end) return not (ok and got)`, "true", secret)
		}
		expect(t, state, `print("unseen") return io.read()`, "nil")
	})
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("the folder now holds %v", entries)
	}
	withEachEvaluator(t, denote.Options{Trusted: true}, func(t *testing.T, state *denote.State) {
		expect(t, state, `return dofile(...), os.getenv("DENOTE_SECRET")`, "secret secret", secret)
	})
}

func TestLimitsEndARunAndKeepTheState(t *testing.T) {
	limits := style.Limits{MaxSteps: 1_000_000, MaxMemory: 2 << 20}
	withEachEvaluator(t, denote.Options{Limits: limits}, func(t *testing.T, state *denote.State) {
		for text, want := range map[string]style.Resource{
			`while true do pcall(function() while true do end end) end`:            style.Steps,
			`coroutine.resume(coroutine.create(function() while true do end end))`: style.Steps,
			`pcall(string.find, ("a"):rep(40), ("a*"):rep(40) .. "b")`:             style.Steps,
			`pcall(string.rep, "x", 1e8)`:                                          style.Memory,
			`local s = "x" while true do s = s .. s end`:                           style.Memory,
		} {
			_, err := state.Run(t.Context(), mustCompile(text))
			if limit, ok := errors.AsType[*style.LimitError](err); !ok || limit.Resource != want {
				t.Errorf("%s gives %v, want the %s limit", text, err, want)
			}
			expect(t, state, `return pcall(error, 1, 0)`, "false 1")
		}
	})
}

func TestCancellation(t *testing.T) {
	withEachEvaluator(t, denote.Options{}, func(t *testing.T, state *denote.State) {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := state.Run(ctx, mustCompile("kept = 1\nlocal cancel = ... cancel()\nwhile true do end"), cancel)
		if e, ok := errors.AsType[*denote.Error](err); !ok || !errors.Is(err, context.Canceled) || e.Line != 2 {
			t.Errorf("got %#v", err)
		}
		if _, err := state.Run(ctx, mustCompile("kept = 2")); !errors.Is(err, context.Canceled) {
			t.Errorf("a run after the end gives %v", err)
		}
		ctx, cancel = context.WithTimeout(t.Context(), time.Millisecond)
		defer cancel()
		if _, err := state.Run(ctx, mustCompile("while true do end")); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("got %v", err)
		}
		expect(t, state, "return kept", "1")
	})
}

func TestUncaughtErrors(t *testing.T) {
	withEachEvaluator(t, denote.Options{}, func(t *testing.T, state *denote.State) {
		expect(t, state, `error("plain", 0)`, "error: plain")
		expect(t, state, `error({})`, "error: (error object is not a string)")
		expect(t, state, `error(setmetatable({}, {__tostring = function() return "shown" end}))`, "error: shown")
		expect(t, state, `error(setmetatable({}, {__tostring = error}))`, "error: (error object is not a string)")

		_, err := state.Run(t.Context(), mustCompile("\nerror({code = 7})"))
		if e, ok := errors.AsType[*denote.Error](err); !ok || e.Line != 2 || e.Value.Table().GetString("code").Float() != 7 {
			t.Errorf("got %#v", err)
		}
		_, err = state.Run(t.Context(), mustCompile("pcall(os.exit, 4)"))
		if exit, ok := errors.AsType[*denote.ExitError](err); !ok || exit.Code != 4 {
			t.Errorf("got %#v", err)
		}
		if _, err := state.Call(t.Context(), state.Global("missing")); err == nil || err.Error() != "attempt to call a nil value" {
			t.Errorf("got %v", err)
		}
	})
}

func TestHostFunctions(t *testing.T) {
	withEachEvaluator(t, denote.Options{Limits: style.Limits{MaxSteps: 100_000}}, func(t *testing.T, state *denote.State) {
		sum := func(first int, rest ...int) (int, int) {
			for _, n := range rest {
				first += n
			}
			return first, len(rest)
		}
		expect(t, state, `local sum = ... return sum(1), sum(1, "2", 3)`, "1 6 2", sum)
		expect(t, state, `local sum = ... sum(1, 2.5)`, "error: main.lua:1: bad argument #2 to 'sum' (integer expected, got 2.5)", sum)
		expect(t, state, `return pcall(...)`, "false panic: oops", func() { panic("oops") })
		expect(t, state, `return (...)()`, "true", func(ctx context.Context) bool { return ctx == t.Context() })

		apply := func(f func() error) error { return f() }
		expect(t, state, `local e = {} return select(2, pcall(..., function() error(e) end)) == e`, "true", apply)
		expect(t, state, `local apply = ... local function f() apply(f) end return (select(2, pcall(f)):match("stack overflow"))`, "stack overflow", apply)
		expect(t, state, `pcall(..., function() while true do end end)`, "error: step limit of 100000 reached", apply)
		expect(t, state, `pcall(..., function() os.exit(2) end)`, "error: exit status 2", apply)
		ignore := func(f func() error) { _ = f() }
		expect(t, state, `while true do (...)(function() while true do end end) end`, "error: step limit of 100000 reached", ignore)

		_, err := state.Run(t.Context(), mustCompile(`(...)()`), func() { _ = []int{}[len(t.Name())] })
		if p, ok := errors.AsType[*denote.PanicError](err); !ok || !strings.Contains(string(p.Stack), "state_test.go") {
			t.Errorf("got %v", err)
		}
	})
}

func TestLimitsHoldAcrossHostFunctions(t *testing.T) {
	withEachEvaluator(t, denote.Options{Limits: style.Limits{MaxMemory: 4 << 20}}, func(t *testing.T, state *denote.State) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		calls := 0
		if err := state.SetGlobal("host", map[string]any{
			"text":   func() string { calls++; return strings.Repeat("x", 1<<20) },
			"list":   func() []int { calls++; return make([]int, 1<<16) },
			"cancel": func() { calls++; cancel() },
		}); err != nil {
			t.Fatal(err)
		}
		for _, name := range []string{"text", "list"} {
			calls = 0
			expectLimit(ctx, t, state, "local t = {} for i = 1, 100 do t[i] = host."+name+"() end", style.Memory)
			if calls > 5 {
				t.Errorf("%s gave %d MB under a limit of 4", name, calls)
			}
			expect(t, state, `return #("x"):rep(3e6)`, "3000000")
		}
		calls = 0
		if _, err := state.Run(ctx, mustCompile("while true do host.cancel() end")); !errors.Is(err, context.Canceled) || calls != 1 {
			t.Errorf("the run ends with %v after %d calls, want cancellation after one", err, calls)
		}
	})
}

func TestAHostFunctionMayCancelItsOwnCall(t *testing.T) {
	withEachEvaluator(t, denote.Options{}, func(t *testing.T, state *denote.State) {
		briefly := func(ctx context.Context, f denote.Value) error {
			ctx, cancel := context.WithTimeout(ctx, time.Millisecond)
			defer cancel()
			_, err := state.Call(ctx, f)
			return err
		}
		expect(t, state, `return pcall(..., function() while true do end end)`, "false time limit reached", briefly)
	})
}

func TestFinalizeAndClose(t *testing.T) {
	withEachEvaluator(t, denote.Options{}, func(t *testing.T, state *denote.State) {
		expect(t, state, `proxy = newproxy(true) getmetatable(proxy).__gc = function() finalized = true end`, "")
		if err := state.Finalize(t.Context()); err != nil || !state.Global("finalized").Truth() {
			t.Errorf("the finaliser did not run: %v", err)
		}
		if err := state.Close(); err != nil {
			t.Error(err)
		}
		expect(t, state, "return 1", "error: the state is closed")
	})
}
