package std_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"denote/denote"
	"denote/denote/style"
	"denote/syntax/lua"
)

// run returns the results of a text in a new state, with spaces between.
func run(t *testing.T, options denote.Options, text string) (string, error) {
	t.Helper()
	program, err := denote.CompileFor(options.Lua, "=test", text)
	if err != nil {
		t.Fatal(err)
	}
	state := denote.NewState(options)
	results, err := state.Run(t.Context(), program)
	return strings.Trim(fmt.Sprint(results), "[]"), errors.Join(err, state.Close())
}

func expect(t *testing.T, options denote.Options, text, want string) {
	t.Helper()
	if got, err := run(t, options, text); err != nil || got != want {
		t.Errorf("Lua %v: %s\ngives %s, %v\n want %s", options.Lua, text, got, err, want)
	}
}

func TestLimitsHoldInTheLaterLibraries(t *testing.T) {
	options := denote.Options{Lua: lua.Lua55, Limits: style.Limits{MaxMemory: 2 << 20, MaxSteps: 300_000}}
	for resource, texts := range map[style.Resource][]string{
		style.Steps: {
			`table.move({}, 1, 1 << 50, 2)`,
			`table.insert(setmetatable({}, {__len = function() return 1 << 50 end}), 1, 0)`,
			`table.sort(setmetatable({}, {__len = function() return 1 << 30 end}), rawequal)`,
			`local s = (" "):rep(1e6) for i = 1, 100 do string.packsize(s) end`,
			`local s = ("1"):rep(1e6) for i = 1, 100 do local n = tonumber(s) end`,
			`local s = ("a"):rep(1e6) for i = 1, 100 do utf8.len(s) end`,
			`setmetatable({}, {__gc = function() while true do end end}) collectgarbage()`,
		},
		style.Memory: {
			`table.create(1e7)`, `table.create(0, 1e6)`,
			`table.move(setmetatable({}, {__index = rawequal}), 1, 1 << 50, 1, {})`,
			`string.pack("c1000000000", "")`,
			`("x"):rep(1e6, "a long separator")`,
			`package.searchpath(("x"):rep(1e5), ("?;"):rep(100))`,
			`load(("f()"):rep(1e5))`,
			`local m = {} function m.__gc(o) setmetatable(o, m) end for i = 1, 1e5 do setmetatable({("x"):rep(200)}, m) end`,
		},
	} {
		for _, text := range texts {
			_, err := run(t, options, "pcall(function() "+text+" end)")
			if limit, ok := errors.AsType[*style.LimitError](err); !ok || limit.Resource != resource {
				t.Errorf("%s gives %v, want the %s limit", text, err, resource)
			}
		}
	}
	expect(t, options, `return type(load(("-- a remark\n"):rep(5e4)))`, "function")
	expect(t, options, `local w = setmetatable({}, {__mode = "k"}) for i = 1, 200 do w[{}] = ("x"):rep(1e5) end return 1`, "1")
}

// The sizes pass what an int holds in a 32-bit build.
func TestAStringThatCannotBeIsALuaError(t *testing.T) {
	for version, texts := range map[lua.Version][]string{
		lua.Lua51: {
			`string.rep("ab", 2^30)`, `string.rep("abcd", 2^30)`, `string.rep("a", 2^40)`,
			`local t = {} for i = 1, 4096 do t[i] = "" end table.concat(t, ("x"):rep(2^20 + 2^10))`,
		},
		lua.Lua55: {`string.rep("ab", 1 << 30, "cd")`, `string.pack("c4294967296", "")`, `table.create(1 << 28)`},
	} {
		for _, text := range texts {
			expect(t, denote.Options{Lua: version}, "return pcall(function() "+text+" end)", "false not enough memory")
		}
	}
}

func TestEveryVersionHasTheSandbox(t *testing.T) {
	for _, version := range lua.Versions() {
		expect(t, denote.Options{Lua: version}, `
			return io.open or io.popen or io.tmpfile or dofile or loadfile or debug or os.execute or os.getenv or os.remove,
				(pcall(io.lines, "limits_test.go")), package.searchpath and package.searchpath("limits_test", "?.go") or nil`,
			"nil false nil")
	}
}

func TestPathsFromTheEnvironment(t *testing.T) {
	const ends = `return package.path:sub(1, 7), package.path:sub(-14)`
	t.Setenv("LUA_PATH", "all/?;;")
	t.Setenv("LUA_PATH_5_4", ";;own/?")
	t.Setenv("LUA_PATH_5_5", "first/?;;")
	expect(t, denote.Options{Trusted: true}, ends, "all/?;. .1/?/init.lua;")
	expect(t, denote.Options{Trusted: true, Lua: lua.Lua54}, ends, "/usr/lo init.lua;own/?")
	expect(t, denote.Options{Trusted: true, Lua: lua.Lua55}, ends, "first/? a;./?/init.lua")
	expect(t, denote.Options{Trusted: true, Lua: lua.Lua55, IgnoreEnvironment: true}, ends, "/usr/lo a;./?/init.lua")
}

func TestAColourCodeIsNotCalledBytecode(t *testing.T) {
	expect(t, denote.Options{}, `return loadstring("\27[31mprint(1)", "=pasted")`,
		"nil pasted: it starts with a terminal's escape code, such as a colour; save it as plain text")
}

func TestRecordedRunsShareSeedsAndAddresses(t *testing.T) {
	const text = `return math.random(0), ("%p %s"):format({}, print), math.randomseed()`
	options := denote.Options{Lua: lua.Lua54, Recording: new(denote.Recording)}
	first, err := run(t, options, text)
	if err != nil || !strings.Contains(first, " 0x00000001 function: 0x00000002 ") {
		t.Fatalf("the first run gives %s, %v", first, err)
	}
	expect(t, options, text, first)
}
