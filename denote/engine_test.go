package denote_test

import (
	"errors"
	"runtime"
	"strings"
	"testing"
	"weak"

	"denote/denote"
	"denote/denote/style"
	"denote/values"
)

// evaluate returns the first result of a chunk, and the state that ran it.
func evaluate(t *testing.T, text string) (*denote.State, denote.Value) {
	t.Helper()
	program, err := denote.Compile("=test", text)
	if err != nil {
		t.Fatal(err)
	}
	state := denote.NewState(denote.Options{})
	results, err := state.Run(t.Context(), program)
	if err != nil {
		t.Fatal(err)
	}
	return state, results[0]
}

func TestLoopsAllocateNothing(t *testing.T) {
	for name, body := range map[string]string{
		"arithmetic":  "x = (x + i * 0.5) % 1000",
		"call":        "x = add(x, i)",
		"tail call":   "x = forward(x, i)",
		"varargs":     "x = select('#', add(x, i), i)",
		"method":      "x = object:get() + i",
		"element":     "list[1] = list[2] + i",
		"pairs":       "for _, v in pairs(list) do x = v end",
		"pcall":       "pcall(add, x, i)",
		"yield":       "x = generate()",
		"metamethod":  "x = object + i",
		"library":     "x = math.floor(i / 3) + ('abc'):byte(2)",
		"a substring": "x = #('abcdef'):sub(2, 4)",
	} {
		state, loop := evaluate(t, `
			local function add(a, b) return a + b end
			local function forward(...) return add(...) end
			local class = {get = function(self) return self.n end, __add = function(_, b) return b end}
			class.__index = class
			local object, list = setmetatable({n = 1}, class), {1, 2}
			local generate = coroutine.wrap(function() while true do coroutine.yield(1) end end)
			return function(n) local x = 0 for i = 1, n do `+body+` end end`)
		allocations := func(turns int) float64 {
			return testing.AllocsPerRun(5, func() {
				if _, err := state.Call(t.Context(), loop, turns); err != nil {
					t.Fatal(err)
				}
			})
		}
		if few, many := allocations(1000), allocations(5000); many > few {
			t.Errorf("%s: %v allocations in 1000 turns, %v in 5000", name, few, many)
		}
	}
}

func TestLongChainsAreNotNesting(t *testing.T) {
	const n = 30_000
	repeat := func(s string) string { return strings.Repeat(s, n) }
	const prelude = "local t = {n = 30000} t.t = t local function one() return 1 end local function f() return f end\n"
	for name, text := range map[string]string{
		"sum":        "return 0" + repeat(" + 1"),
		"calls":      "return 0" + repeat(" + one()"),
		"fields":     "return t" + repeat(".t") + ".n",
		"call chain": "return f" + repeat("()") + " and t.n",
		"or":         "return false" + repeat(" or nil") + " or t.n",
		"condition":  "if true" + repeat(" and one()") + " then return t.n end",
		"elseif":     "if false then" + repeat(" elseif t.x then") + " else return t.n end",
		"statements": "local x = 0 " + repeat("x = x + 1 ") + "return x",
		"items":      "return #{" + repeat("one(), ") + "}",
	} {
		if _, got := evaluate(t, prelude+text); got.Float() != n {
			t.Errorf("%s: got %v; want %d", name, got, n)
		}
	}
}

func TestCallDepthLimit(t *testing.T) {
	_, got := evaluate(t, `
		local function depth(n) if n == 1 then return 1 end return 1 + depth(n - 1) end
		local function spread(n, ...) if n == 1 then return 1 end return 1 + spread(n - 1, ...) end
		return depth(199999) .. " " .. spread(199999, 1, 2) .. " " .. select(2, pcall(depth, 200000))`)
	if want := "199999 199999 test:2: stack overflow"; got.Str() != want {
		t.Errorf("got %q; want %q", got, want)
	}
}

func TestAClosureKeepsOnlyItsOwnUpvalues(t *testing.T) {
	const capture = "local own = {} first = first or own last = function() return shared, own end"
	for _, loop := range []string{
		"for _ = 1, 2 do " + capture + " end",
		"local n = 0 while n < 2 do n = n + 1 " + capture + " end",
		"local n = 0 repeat n = n + 1 " + capture + " until n == 2",
		"local n = 0 ::again:: n = n + 1 do " + capture + " end if n < 2 then goto again end",
	} {
		// The coroutine takes its stack with it.
		state, first := evaluate(t, "coroutine.wrap(function() local shared = 1 "+loop+" end)() return first")
		table := weak.Make(first.Table())
		state.Globals().SetString("first", denote.Value{})
		scrub := mustCompile("local a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p = 1")
		if _, err := state.Run(t.Context(), scrub); err != nil {
			t.Fatal(err)
		}
		if runtime.GC(); table.Value() != nil {
			t.Errorf("%s: the last closure keeps the first one's upvalue", loop)
		}
		runtime.KeepAlive(state)
	}
}

func TestLargeConstructorsCountAsSteps(t *testing.T) {
	for _, field := range []string{"{1, 2},", "x,", "[x or 1] = 1,"} {
		if state, _ := evaluate(t, "return {"+strings.Repeat(field, 16_000)+"}"); state.Steps() < 1000 {
			t.Errorf("16,000 of %s take %d steps", field, state.Steps())
		}
	}
}

func TestCompilingIsHeldToTheMemoryLimit(t *testing.T) {
	const limit = 24 << 20 // enough for each tree, and not for its closures
	for _, source := range []string{`("f(x)"):rep(9e4)`, `"return {" .. ("[x] = y,"):rep(6e4) .. "}"`} {
		state := denote.NewState(denote.Options{Limits: style.Limits{MaxMemory: limit}})
		if _, err := state.Run(t.Context(), mustCompile("f, x = type, 1 huge = loadstring("+source+")")); err != nil {
			t.Fatal(err)
		}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := state.Call(t.Context(), state.Global("huge"))
		runtime.ReadMemStats(&after)
		if _, ok := errors.AsType[*style.LimitError](err); !ok || after.TotalAlloc-before.TotalAlloc > limit {
			t.Errorf("%s: %v, after %d bytes", source, err, after.TotalAlloc-before.TotalAlloc)
		}
		state.Globals().SetString("huge", denote.Value{})
		if _, err := state.Run(t.Context(), mustCompile("f(x)")); err != nil {
			t.Errorf("afterwards: %v", err)
		}
	}
}

func TestReturnedCallsKeepNothingAlive(t *testing.T) {
	state, run := evaluate(t, `return function(watch, isGone)
		local function descend(n)
			if n > 0 then descend(n - 1) else local lost = {} watch(lost) end
		end
		descend(20)
		for _ = 1, 500 do
			for _ = 1, 20000 do end
			if isGone() then return true end
		end
		return false
	end`)
	var lost weak.Pointer[values.Table]
	watch := func(v denote.Value) { lost = weak.Make(v.Table()) }
	isGone := func() bool {
		runtime.GC()
		return lost.Value() == nil
	}
	if results, err := state.Call(t.Context(), run, watch, isGone); err != nil || !results[0].Truth() {
		t.Errorf("the local of a call that has returned is still held: %v", err)
	}
}
