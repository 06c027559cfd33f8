package denote_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"reflect"
	"strings"
	"testing"

	"denote/denote"
	"denote/denote/style"
	"denote/syntax/lua"
	"denote/values"
)

func setGlobals(t *testing.T, state *denote.State, globals map[string]any) {
	t.Helper()
	for name, x := range globals {
		if err := state.SetGlobal(name, x); err != nil {
			t.Fatal(err)
		}
	}
}

// withEachVersion is withEachEvaluator for every version of Lua.
func withEachVersion(t *testing.T, options denote.Options, test func(*testing.T, *denote.State)) {
	for _, options.Lua = range lua.Versions() {
		t.Run(options.Lua.String(), func(t *testing.T) { withEachEvaluator(t, options, test) })
	}
}

// reflected returns a func that does what f does, but has no shortcut, since it is variadic.
func reflected(f any) any {
	x := reflect.ValueOf(f)
	var in, out []reflect.Type
	for p := range x.Type().Ins() {
		in = append(in, p)
	}
	for r := range x.Type().Outs() {
		out = append(out, r)
	}
	typ := reflect.FuncOf(append(in, reflect.TypeFor[[]denote.Value]()), out, true)
	return reflect.MakeFunc(typ, func(args []reflect.Value) []reflect.Value { return x.Call(args[:len(in)]) }).Interface()
}

func TestShortcutsAgreeWithReflection(t *testing.T) {
	failing := errors.New("failed")
	funcs := []any{
		func() {}, func() error { return failing }, func() int64 { return 1<<53 + 1 },
		func(x float64) float64 { return x / 2 }, func(b bool) bool { return !b }, func(v denote.Value) denote.Value { return v },
		func(a, b int) int { return a - b }, func(a, b int64) (int64, error) { return a % b, nil },
		func(s string, n int) (string, error) { return fmt.Sprint(s, n), nil }, func(string) (int, error) { return 1, failing },
		func(ctx context.Context, s string) bool { return ctx != nil && s != "" },
		func(a, b, c string) string { return c + b + a }, func(a, b, c float64) {},
	}
	withEachVersion(t, denote.Options{}, func(t *testing.T, state *denote.State) {
		for _, f := range funcs {
			expect(t, state, `local quick, general = ...
				local function show(...) local t = {select("#", ...), ...} for i = 1, t[1] + 1 do t[i] = type(t[i]) .. tostring(t[i]) end return table.concat(t, " ") end
				local function check(...)
					local a, b = show(pcall(quick, ...)), show(pcall(general, ...))
					assert(a == b, a .. " / " .. b)
				end
				local samples = {3, 2.0, 0.5, 2^63, -1, "7", "x", true, {}, nil}
				check()
				for i = 1, 10 do
					check(samples[i])
					for j = 1, 10 do check(samples[i], samples[j], samples[j]) end
				end`, "", f, reflected(f))
		}
	})
}

func TestCallsAllocateLittle(t *testing.T) {
	state := denote.NewState(denote.Options{})
	expect(t, state, `function loop(f) for i = 1, 100 do f(i, 2) end end function add(a, b) return a + b end`, "")
	for name, f := range map[string]any{
		"ordinary": func(a, b float64) float64 { return a + b },
		"direct":   func(c *denote.Call) error { return c.Return(values.Number(c.Float(1) + c.Float(2))) },
	} {
		v, _ := state.Encode(f)
		args, loop := []any{v}, state.Global("loop")
		if n := testing.AllocsPerRun(10, func() { _, _ = state.Call(t.Context(), loop, args...) }); n > 1 {
			t.Errorf("100 calls of the %s form make %v allocations", name, n)
		}
	}
	if n := testing.AllocsPerRun(10, func() { _, _ = state.Call(t.Context(), state.Global("add"), 1, 2) }); n > 1 {
		t.Errorf("Call makes %v allocations, want at most one for its results", n)
	}
}

func TestDirectFunctions(t *testing.T) {
	withEachVersion(t, denote.Options{}, func(t *testing.T, state *denote.State) {
		setGlobals(t, state, map[string]any{
			"count": func(c *denote.Call) error {
				list := make([]denote.Value, c.Int(1))
				for i := range list {
					list[i] = values.Integer(int64(i + 1))
				}
				return c.Return(list...)
			},
			"swap":  func(c *denote.Call) error { return c.Return(c.Value(2), values.String(c.Str(1))) },
			"fail":  func(c *denote.Call) error { _ = c.Return(c.Value(1)); return fs.ErrClosed },
			"crash": func(*denote.Call) error { panic("oops") },
			"after": func(c *denote.Call) error {
				_, err := c.State().Call(c.Context(), c.Value(1))
				return errors.Join(err, c.Return(c.Value(2)))
			},
		})
		expect(t, state, `return select("#", count(0)), select("#", count("300")), count(2)`, "0 300 1 2")
		expect(t, state, `local _, two = count(2) return two + 1, swap(1, true)`, "3 true 1")
		expect(t, state, `count()`, "error: main.lua:1: bad argument #1 to 'count' (number expected, got no value)")
		expect(t, state, `return pcall(fail, 1)`, "false file already closed")
		expect(t, state, `return pcall(crash)`, "false panic: oops")
		expect(t, state, `local function deep(n) if n > 0 then return (deep(n - 1)) end return after(function() end, "inner") end
			return after(function() deep(1000) end, "outer")`, "outer")
	})
}

func TestModulesAndThrownValues(t *testing.T) {
	withEachVersion(t, denote.Options{}, func(t *testing.T, state *denote.State) {
		err := state.SetModule("my.web", map[string]any{
			"get": func() error { return fmt.Errorf("%w: %w", fs.ErrNotExist, denote.Throw(map[string]int{"status": 404})) },
			"odd": func() error { return denote.Throw(make(chan int)) },
		})
		if err != nil {
			t.Fatal(err)
		}
		expect(t, state, `return select(2, pcall(require("my.web").get)).status, my`, "404 nil")
		expect(t, state, `require("my.web").odd()`, "error: main.lua:1: bad error value (no Lua value stands for a chan int)")
		_, err = run(t, state, `local _, e = pcall(require("my.web").get) error(e)`)
		if e, ok := errors.AsType[*denote.Error](err); !ok || !errors.Is(err, fs.ErrNotExist) || !e.Value.IsTable() {
			t.Errorf("got %#v", err)
		}
		if _, err = run(t, state, `pcall(require("my.web").get) error({})`); errors.Is(err, fs.ErrNotExist) {
			t.Error("another error has taken the cause of one that was caught")
		}
	})
}

func TestSmallResultsCountAgainstMemory(t *testing.T) {
	withEachEvaluator(t, denote.Options{Limits: style.Limits{MaxMemory: 1 << 20}}, func(t *testing.T, state *denote.State) {
		calls := 0
		setGlobals(t, state, map[string]any{"text": func(c *denote.Call) error {
			calls++
			return c.Return(values.String(strings.Repeat("x", 4000)))
		}})
		if expectLimit(t.Context(), t, state, "local t = {} for i = 1, 1e4 do t[i] = text() end", style.Memory); calls > 300 {
			t.Errorf("%d kB were made under a limit of 1024", 4*calls)
		}
	})
}

func TestIntegers(t *testing.T) {
	withEachEvaluator(t, denote.Options{Lua: lua.Lua54}, func(t *testing.T, state *denote.State) {
		expect(t, state, `local i, f, t = ... return math.type(i), i, math.type(f), math.type(t[1]), (next(t))`,
			"integer 9223372036854775807 float integer 1", int64(math.MaxInt64), 2.0, []uint16{3})
		expect(t, state, `return (...)(9007199254740993, 2.0)`, "9007199254740995", func(a int64, b uint8) int64 { return a + int64(b) })
		expect(t, state, `return (...)(2.0), (...)(2)`, "2.0 2", strings.TrimSpace)
		expect(t, state, `local f = ... f(2.5)`, "error: main.lua:1: bad argument #1 to 'f' (number has no integer representation)", func(int) {})
		expect(t, state, `local f = ... f(io.stdout)`, "error: main.lua:1: bad argument #1 to 'f' (number expected, got FILE*)", func(int) {})
		expect(t, state, `error({})`, "error: (error object is a table value)")
		expect(t, state, `error(1.0)`, "error: 1.0")
		expect(t, state, `v = {1, 1.0}`, "")
		var got any
		if err := state.Decode(state.Global("v"), &got); err != nil || !reflect.DeepEqual(got, []any{int64(1), 1.0}) {
			t.Errorf("got %#v, %v", got, err)
		}
		if text, err := state.ToString(t.Context(), values.Number(3)); text != "3.0" {
			t.Errorf("got %s, %v", text, err)
		}
		if _, err := state.Run(t.Context(), mustCompile(``)); err == nil || err.Error() != "main.lua: a program compiled for Lua 5.1 cannot run as Lua 5.4" {
			t.Errorf("got %v", err)
		}
		expect(t, state, `setmetatable({}, {__gc = function() closed = true end}) os.exit(3, true)`, "error: exit status 3")
		expect(t, state, `return closed`, "true")
	})
	if _, err := denote.NewState(denote.Options{Lua: 54}).Run(t.Context(), mustCompile(``)); err == nil {
		t.Error("a state of no version has run")
	}
}

type unmarshallable struct{}

func (unmarshallable) MarshalText() ([]byte, error) { panic("no text") }
func (*unmarshallable) UnmarshalText([]byte) error  { return nil }

func TestAnErrorThatPanicsIsCaught(t *testing.T) {
	withEachVersion(t, denote.Options{}, func(t *testing.T, state *denote.State) {
		var missing *fs.PathError
		for name, f := range map[string]any{
			"nil pointer":      func() error { return missing },
			"in the fast form": func(*denote.Call) error { return missing },
			"as a panic":       func() { panic(missing) },
			"thrown":           func() error { return denote.Throw(unmarshallable{}) },
		} {
			setGlobals(t, state, map[string]any{"f": f})
			if got := outcome(t, state, "return select(2, pcall(f))"); !strings.HasPrefix(got, "bad error value (") {
				t.Errorf("%s: pcall gives %s", name, got)
			}
			if _, err := run(t, state, "f()"); !errors.As(err, new(*denote.PanicError)) {
				t.Errorf("%s: the error is %v", name, err)
			}
		}
	})
}
