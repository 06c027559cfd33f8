package modules_test

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"denote/denote"
	"denote/denote/bigstep"
	"denote/denote/style"
	"denote/props/needs"
	"denote/syntax/lua"
)

// run returns what a program prints.
func run(ctx context.Context, t *testing.T, options denote.Options, source string) (string, error) {
	t.Helper()
	program, err := denote.CompileFor(options.Lua, "test", source)
	if err != nil {
		t.Fatal(err)
	}
	var output strings.Builder
	options.Stdout = &output
	state := denote.NewState(options)
	_, err = state.Run(ctx, program)
	err = errors.Join(err, state.Close())
	return output.String(), err
}

// eachScript runs a test on each script of testdata, in an empty folder. The
// script's lines keep their numbers, and it finds no module on the path.
func eachScript(t *testing.T, test func(t *testing.T, name string, version lua.Version, source string)) {
	if runtime.GOOS != "linux" {
		t.Skip("the scripts expect Linux's messages")
	}
	shared, _ := filepath.Abs("testdata/expect.lua")
	for _, name := range []string{"cjson", "lfs", "lpeg", "lpeg_own", "system", "system_own"} {
		text, err := os.ReadFile("testdata/" + name + ".lua")
		if err != nil {
			t.Fatal(err)
		}
		for _, version := range lua.Versions() {
			t.Run(name+"/"+version.String(), func(t *testing.T) {
				t.Chdir(t.TempDir())
				test(t, name, version, "dofile([["+shared+"]]) "+string(text))
			})
		}
	}
}

func TestScripts(t *testing.T) {
	for name, evaluator := range map[string]denote.Evaluator{"cps": denote.Engine, "bigstep": bigstep.Evaluator} {
		t.Run(name, func(t *testing.T) {
			eachScript(t, func(t *testing.T, _ string, version lua.Version, source string) {
				options := denote.Options{Lua: version, Trusted: true, Evaluator: evaluator}
				if _, err := run(t.Context(), t, options, "package.path = '' "+source); err != nil {
					t.Error(err)
				}
			})
		})
	}
}

func TestScriptsOnTheCModules(t *testing.T) {
	eachScript(t, func(t *testing.T, name string, version lua.Version, source string) {
		if strings.HasSuffix(name, "_own") || version == lua.Lua55 {
			return // Debian has no such module
		}
		command := "lua" + version.String()
		cmd := exec.CommandContext(t.Context(), needs.Tool(t, command), "-")
		cmd.Stdin = strings.NewReader(source)
		if output, err := cmd.CombinedOutput(); strings.Contains(string(output), "' not found:") && os.Getenv("CI") != "true" {
			t.Skipf("%s lacks a module", command)
		} else if err != nil {
			t.Errorf("%v\n%s", err, output)
		}
	})
}

func TestWhichAreFound(t *testing.T) {
	const source = `for name in ("cjson cjson.safe lfs lpeg re system.core term.core"):gmatch("%S+") do
		local ok, module = pcall(require, name)
		io.write(ok and (module.mine or "built-in") or "no", " ")
	end`
	own := fstest.MapFS{"lpeg.lua": {Data: []byte("return {mine = 'mine'}")}}
	for want, options := range map[string]denote.Options{
		"built-in built-in no built-in built-in no no ":                   {},
		"built-in built-in no mine built-in no no ":                       {FS: own, Trusted: true},
		"built-in built-in built-in built-in built-in built-in built-in ": {Trusted: true},
	} {
		if got, err := run(t.Context(), t, options, source); got != want || err != nil {
			t.Errorf("got %q, want %q: %v", got, want, err)
		}
	}
}

func TestLimitsHoldInside(t *testing.T) {
	const prelude = `local m, re, json = require("lpeg"), require("re"), require("cjson")
		local function doubling(last) local g = {[41] = last} for i = 1, 40 do g[i] = m.V(i + 1) * m.V(i + 1) end return m.P(g) end
		local function shared(depth) local t = {1} for i = 1, depth do t = {t, t} end return t end
		`
	steps, memory := style.Limits{MaxSteps: 1e5}, style.Limits{MaxMemory: 4 << 20}
	for _, c := range []struct {
		source string
		limits style.Limits
		want   style.Resource
	}{
		{`re.match(("a"):rep(100), "s <- 'a' s 'b' / 'a' s 'c' / 'a'")`, steps, style.Steps},
		{`re.match(("a"):rep(100), "s <- 'a' s 'b' / 'a' s 'c' / 'a'")`, style.Limits{}, style.Time},
		{`re.match(("a"):rep(1e6), "(!(.* 'b') .)*")`, steps, style.Steps},
		{`doubling(m.P(true)):match("")`, steps, style.Steps},
		{`doubling(m.Cp()):match("")`, memory, style.Memory},
		{`local p = m.Cg(m.Cc(1), "k") for i = 1, 60 do p = p * m.Cg(m.Cb("k") * m.Cb("k"), "k") end (p * m.Cb("k")):match("")`, memory, style.Memory},
		{`local p = m.C(1) for i = 1, 60 do p = p / "%1%1" end p:match("a")`, memory, style.Memory},
		{`m.Ct((m.Ct(m.Cc(1, 2, 3, 4, 5, 6, 7, 8)) * 1)^0):match(("a"):rep(4e4))`, memory, style.Memory},
		{`m.setmaxstack(2e7) re.match(("a"):rep(1e6), "s <- 'a' s 'b'")`, memory, style.Memory},
		{`local t = {} for i = 1, 1e6 do t[i] = m.P(1)^-1000 end`, memory, style.Memory},
		{`re.compile(("'a'^-1000 "):rep(1000))`, memory, style.Memory},
		{`json.encode(shared(60))`, steps, style.Steps},
		{`json.encode(shared(60))`, memory, style.Memory},
		{`json.encode_sparse_array(false, 0) json.encode({[2^31 - 1] = 1})`, style.Limits{}, style.Time},
		{`json.decode("[" .. ("{},"):rep(3e5) .. "1]")`, memory, style.Memory},
		{`json.decode("[" .. ("1,"):rep(2e6) .. "1]")`, steps, style.Steps},
		{`require("system.core").sleep(1e9)`, style.Limits{}, style.Time},
	} {
		patience := time.Minute
		if c.want == style.Time {
			patience = 30 * time.Millisecond
		}
		ctx, cancel := context.WithTimeout(t.Context(), patience)
		_, err := run(ctx, t, denote.Options{Limits: c.limits, Trusted: c.want == style.Time}, prelude+"pcall(function() "+c.source+" end)")
		if limit, ok := errors.AsType[*style.LimitError](err); !ok || limit.Resource != c.want {
			t.Errorf("%s ends with %v, want the limit of %v", c.source, err, c.want)
		}
		cancel()
	}
}

func TestDepthIsBoundedWhateverTheSetting(t *testing.T) {
	got, err := run(t.Context(), t, denote.Options{}, `local json, cycle = require("cjson.safe"), {}
		cycle[1] = cycle
		json.decode_max_depth(2^31 - 1)
		json.encode_max_depth(2^31 - 1)
		print(json.decode(("["):rep(1e6)))
		print(json.encode(cycle))`)
	const want = "nil\tFound too many nested data structures (100001) at character 100001\nnil\tCannot serialise, excessive nesting (100001)\n"
	if got != want || err != nil {
		t.Errorf("got %q: %v", got, err)
	}
}

func TestReplayAnswersAlikeAndChangesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	const source = `local lfs, system = require("lfs"), require("system.core")
		print(lfs.attributes("d"), lfs.mkdir("d"), lfs.chdir("d"), lfs.currentdir(), lfs.attributes(".", "ino"))
		print(assert(lfs.lock(io.open("f", "w"), "w")), system.gettime(), system.monotime(), system.random(8):byte(1, -1))
		for name in lfs.dir(".") do print(name) end
		print(lfs.chdir(".."))`
	recording := new(denote.Recording)
	first, err := run(t.Context(), t, denote.Options{Trusted: true, Recording: recording}, source)
	effects := recording.Effects()
	if err := errors.Join(err, os.RemoveAll("d")); err != nil || !slices.Contains(effects, `make the directory "d"`) {
		t.Fatalf("the effects are %q: %v", effects, err)
	}
	second, err := run(t.Context(), t, denote.Options{Trusted: true, Recording: recording, Evaluator: bigstep.Evaluator}, source)
	if first != second || err != nil || !slices.Equal(effects, recording.Effects()) {
		t.Errorf("recorded\n%sand replayed\n%swith effects %q: %v", first, second, recording.Effects(), err)
	}
	if _, err := os.Stat("d"); err == nil {
		t.Error("the replay made the directory")
	}
}

// FuzzRe gives the parser, compiler and matcher any text, which must end in a result or a Lua error.
func FuzzRe(f *testing.F) {
	f.Add(`s <- {| {:k: %a+ :} ([^,%s] / <t>)* =k |} t <- &. {~ (. -> '%0x')^-2 ~} !.`, "ab,ab")
	f.Add(`({.} ({} >> f)*) ~> f => f / "x"^+2 -> 1 -- note`, "xxy")
	program, err := denote.Compile("fuzz", `local text, subject = ...
		pcall(function() require("re").compile(text, {f = function(_, ...) return ... end}):match(subject) end)`)
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, text, subject string) {
		state := denote.NewState(denote.Options{Limits: style.Limits{MaxSteps: 1e5, MaxMemory: 16 << 20}})
		defer state.Close()
		_, err := state.Run(t.Context(), program, text, subject)
		if _, limited := errors.AsType[*style.LimitError](err); err != nil && !limited {
			t.Fatal(err)
		}
	})
}
