package generate

import (
	"strconv"
	"time"

	"denote/props/quick"
	"denote/syntax/lua"
)

// A Process is a program that needs the standard streams and the end of the run to itself.
type Process struct{ Source, Input string }

// Whole draws a Process. Its only file is from os.tmpname, and its commands only list, copy, exit or kill their own shell.
func Whole(t *quick.Source, v lua.Version) Process {
	g := newGenerator(t, Dialect{Version: v, Judge: PUC})
	input, _ := strconv.Unquote(g.expand("input")) // the phrase is a literal of Go too
	source := "kept = {}\n"
	for range 2 + g.below(14) {
		source += g.one(processSteps) + "\n"
	}
	return Process{g.withHelpers(source + g.one(processEndings) + "\n"), input}
}

// Wait is how long the commands of a Waiting program sleep.
const Wait = 6 * time.Second

// Waiting draws a program that writes "before", calls its argument with a delay, and then waits.
func Waiting(t *quick.Source, v lua.Version) string {
	g := newGenerator(t, Dialect{Version: v, Judge: PUC})
	return g.withHelpers(g.fill("local soon = ...\nio.stdout:setvbuf($buffering)\nio.write(\"before\")\n") + g.sheltered("soon($bigSize % 3000) $waiting") + "\n")
}

func processPhrases() map[string]phrase {
	return map[string]phrase{
		"input":   lines(`"$chunk$chunk$chunk$chunk$chunk"`, `"$typed\n$typed\n$typed\n"`),
		"typed":   words(`print(1) error('e') x= cont return(2) io.write(io.read())`),
		"warning": words(`"a" "" "\64on" "\64off" "\64other" 1`),
		"status":  {leaves: []rule{{3, 0, "$digit"}, {1, 0, "nil"}, {1, 0, "{}"}, {3, modern, "$boolean"}}},
		"exiting": lines(`"exit $digit"`, `"echo a"`, `"kill -9 $$"`),
		"waiting": lines(`io.read($everything)`, `io.read("*n")`, "for line in io.lines() do end", "dofile()", "debug.debug()", "$endless", "os.execute($sleeping)",
			"io.popen($sleeping):read($everything)", "io.popen($sleeping):close()", `io.popen($sleeping, "w"):write(("x"):rep(2 ^ 18))`),
		"sleeping": lines(`"sleep 6"`, `"sleep 6; :"`),
		"lastWish": lines("print($digit)", "print($digit)", "error($value)", "io.write($word)"),
	}
}

var processSteps = []rule{
	{4, 0, "print(pcall(io.read, $readings))"},
	{1, 0, "print(io.read())"},
	{1, 0, "for line in io.lines() do print(line) if #line > $digit then break end end"},
	{1, modern, "print(pcall(function() return io.lines(nil, $readings)() end))"},
	{1, 0, "print(io.stdin:seek($whence, $digit))"},
	{4, 0, "print(pcall(function() local r = io.write($written, $written, $value) return r == io.stdout end))"},
	{2, 0, "print(pcall(function() local r = io.stdout:write($written, $contents) return r == io.stdout end))"},
	{1, 0, "do local at = io.stdout:seek() io.write((\"x\"):rep($length)) print(io.stdout:seek() - at) end"},
	{1, 0, "io.stdout:setvbuf($buffering)"},
	{1, 0, "io.stderr:write($digit, $word, \"\\n\")"},
	{1, 0, "debug.debug()"},
	{1, 0, `io.stdout:flush() do
  local temp = os.tmpname()
  if $boolean then os.remove(temp) io.open(temp, "w"):close() end
  os.execute("ls -l " .. temp .. " | cut -c 1-10") os.remove(temp)
end`},
	{1, 0, "print(pcall(function() return type(loadfile()) end))"},
	{3, modern, "warn(\"\\64on\")"},
	{3, modern, "warn($warning) warn($warning, $word)"},
	{4, 0, "kept[#kept + 1] = finalised(function() $lastWish end)"},
	{2, 0, "do (function() finalised(function() $lastWish end) end)() print(pcall(collectgarbage)) end"},
	{3, modern, "local c <close> = closer($digit, $closing)"},
	{2, modern, "local c <close> = setmetatable({}, {__close = function(_, e) collectgarbage() print(e) $lastWish end})"},
	{1, 0, "io.stdout:flush() print(os.execute($exiting)) print(os.execute())"},
	{1, 0, "io.stdout:flush() do local f = io.popen(\"cat\", \"w\") f:write($contents) print(f:close()) end"},
	{1, 0, "do local f = io.popen($exiting) print(f:read(\"*a\"), f:seek()) print(f:close()) end"},
	{1, 0, "print(pcall(function() return io.popen(\"true\", \"rw\") end))"},
	{1, 0, "print(_VERSION < \"Lua 5.5\" and package.path .. package.cpath)"},
}

var processEndings = []rule{
	{3, 0, "return"},
	{2, 0, "error($word)"},
	{3, 0, "print(pcall(os.exit, $status))"},
	{3, modern, "os.exit($status, $boolean)"},
	{2, modern, "drive(function() local d <close> = closer(9) os.exit($digit, true) end)"},
}
