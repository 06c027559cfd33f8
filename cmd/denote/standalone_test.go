package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"denote/props/needs"
)

// A commandLine is one use of a standalone Lua.
type commandLine struct {
	args  []string
	stdin string
	env   []string
	later bool // Lua 5.1 lacks it, or denote does more than lua5.1
}

func chunk(text string) commandLine { return commandLine{args: []string{"-e", text}} }

const showArg = `for i = -3, 4 do print(i, arg and arg[i]) end print(...)`

var commandLines = map[string]commandLine{
	"traceback":          chunk(`local function f() error("x") end f()`),
	"nil error":          chunk(`error()`),
	"table error":        chunk(`error({})`),
	"number error":       chunk(`error(12, 0)`),
	"below main":         chunk(`print(debug.getinfo(2).what, debug.getinfo(3), (pcall(debug.getlocal, 2, 1)), debug.traceback("here"))`),
	"arg with no script": chunk(showArg),
	"arg":                {args: []string{"-e", "x=1", "--", "arg.lua", "-v", ""}},
	"module":             {args: []string{"-l", "m", "-e", "print(type(m))"}},
	"initialisation":     {args: []string{"-e", ""}, env: []string{"LUA_INIT=print(1)", "LUA_INIT_5_4=print(debug.getinfo(1).source, arg[1])"}},

	"error with text": {later: true, args: []string{"-e", `error(setmetatable({}, {__tostring = function() return "T" end}))`}},
	"changed arg":     {later: true, args: []string{"-e", `arg[1] = "changed"`, "arg.lua", "a", "b"}},
	"no arg":          {later: true, args: []string{"-e", `arg = nil`, "arg.lua"}},
	"standard input":  {later: true, args: []string{"-W"}, stdin: showArg},
	"named module":    {later: true, args: []string{"-l", "g=m", "-e", "print(type(g), m)"}},
	"warnings":        {later: true, args: []string{"-e", `warn("a")`, "-W", "-e", `warn("b", "c")`}},
	"collector":       {later: true, args: []string{"-e", `print(collectgarbage("incremental"))`}},
	"no environment": {
		later: true, env: []string{"LUA_INIT=print(1)", "LUA_PATH=zz"},
		args: []string{"-E", "-e", `print(package.path == "zz", debug.getregistry().LUA_NOENV)`},
	},
	"closing exit": {later: true, args: []string{"-e", `local g = setmetatable({}, {__gc = function() print("gc") end})
		local c <close> = setmetatable({}, {__close = function() print("closed") end}) os.exit(3, true)`}},
	"prompt": {later: true, args: []string{"-e", "_PROMPT, _PROMPT2 = '', ''", "-i"}, stdin: `io.stderr:write(1, "\n");
		local x = 1
		error("a")
		error()
		print = function(...) io.stderr:write("[", ...) end
		1 + 1, "b"
		print = nil
		6
	`},
}

// TestStandalone holds the command, under the name of each C interpreter, to that interpreter.
func TestStandalone(t *testing.T) {
	denote, err := exec.LookPath("denote")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"lua5.1", "lua5.4", "lua5.5"} {
		t.Run(name, func(t *testing.T) {
			if _, err := exec.LookPath(name); err != nil && name == "lua5.5" {
				t.Skip("lua5.5 is not installed")
			}
			judge, dir := needs.Tool(t, name), t.TempDir()
			for file, text := range map[string]string{"arg.lua": showArg, "m.lua": "return {}"} {
				if err := os.WriteFile(filepath.Join(dir, file), []byte(text), 0o600); err != nil {
					t.Fatal(err)
				}
			}
			for what, line := range commandLines {
				if line.later && name == "lua5.1" {
					continue
				}
				if got, want := line.run(t, denote, name, dir), line.run(t, judge, name, dir); got != want {
					t.Errorf("%s: got\n%s\nwant\n%s", what, got, want)
				}
			}
		})
	}
}

// run returns all that the program at path prints when it is called name, and its status.
func (l commandLine) run(t *testing.T, path, name, dir string) string {
	var stdout, stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), path, l.args...)
	cmd.Args[0], cmd.Dir, cmd.Env = name, dir, append([]string{"HOME=" + dir}, l.env...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(strings.ReplaceAll(l.stdin, "\t", "")), &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	if l.args[len(l.args)-1] == "-i" {
		stdout.Reset() // the banner, and what readline echoes
	}
	return stdout.String() + stderr.String() + cmd.ProcessState.String()
}
