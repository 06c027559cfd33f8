package bigstep_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"denote/denote"
	"denote/denote/bigstep"
	"denote/denote/evidence"
	"denote/denote/style"
	"denote/syntax/lua"
	"denote/syntax/source"
)

// run returns what a program prints.
func run(t *testing.T, options denote.Options, file *source.File) (string, error) {
	t.Helper()
	tree, err := lua.Parse(file)
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	options.Stdout, options.Trusted = &out, true
	if options.Evaluator == nil {
		options.Evaluator = bigstep.Evaluator
	}
	state := denote.NewState(options)
	defer state.Close()
	_, err = state.Run(t.Context(), denote.CompileTree(file.Name, tree))
	return out.String(), err
}

func expect(t *testing.T, name, text, want string) {
	t.Helper()
	if got, err := run(t, denote.Options{}, source.New(name, text)); got != want || err != nil {
		t.Errorf("%.200s\nprints\n%s%v\nwant\n%s", text, got, err, want)
	}
}

// TestScripts checks each testdata/NAME.lua against NAME.out, which is from lua5.1.
func TestScripts(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.lua")
	if err != nil || len(paths) == 0 {
		t.Fatal("no scripts", err)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		want, outErr := os.ReadFile(strings.TrimSuffix(path, "lua") + "out")
		if err := errors.Join(err, outErr); err != nil {
			t.Fatal(err)
		}
		expect(t, filepath.Base(path), string(text), string(want))
	}
}

func TestBeyondLua51(t *testing.T) {
	for text, want := range map[string]string{
		"for i = 1, 3 do if i == 2 then goto next end local x = i print(x) ::next:: end":                                             "1\n3\n",
		"local fs = {} ::top:: local x = #fs fs[x + 1] = function() return x end if x < 2 then goto top end print(fs[1](), fs[3]())": "0\t2\n",
		"x = 'global' local n = 0 ::top:: print(x) local x = 'local' n = n + 1 if n < 2 then goto top end":                           "global\nglobal\n",
		"for _ in pairs{1} do while true do goto out end end print 'skipped' ::out:: print 'out'":                                    "out\n",
		"local f = coroutine.wrap(function() print(pcall(function() error(coroutine.yield(1), 0) end)) end) print(f()) f('e')":       "1\nfalse\te\n",
		"local f = coroutine.wrap(function() for v in coroutine.yield do print(v) end end) f() f(5) f(nil)":                          "5\n",
	} {
		expect(t, "t.lua", text, want)
	}
}

func TestDepth(t *testing.T) {
	const endless = "local n = 0 local function f() n = n + 1 return %s end print(xpcall(f, string.upper)) print(%s)"
	const overflow = "false\tT.LUA:1: STACK OVERFLOW\ntrue\n"
	expect(t, "t.lua", fmt.Sprintf(endless, "1 + f()", fmt.Sprint("n == ", style.MaxCallDepth-2)), overflow)
	expect(t, "t.lua", fmt.Sprintf(endless, strings.Repeat("- ", 190)+"f()", "n > 1000"), overflow)
	expect(t, "t.lua", "local function f(n) if n == 0 then return 'done' end return f(n - 1) end print(f(300000))", "done\n")
	expect(t, "t.lua", "print((function(x) return x"+strings.Repeat(" + x", 299_999)+" end)(1))", "300000\n")
}

func TestLimitsCannotBeCaught(t *testing.T) {
	for _, endless := range []string{
		"while true do end", "repeat until false", "for i = 1, math.huge do end", "for _ in math.random, 1, 1 do end",
		"::a:: goto a", "local function f() return f() end f()",
	} {
		text := "print(pcall(coroutine.wrap(function() " + endless + " end)))"
		out, err := run(t, denote.Options{Limits: style.Limits{MaxSteps: 500}}, source.New("t.lua", text))
		if _, ok := errors.AsType[*style.LimitError](err); !ok || out != "" {
			t.Errorf("%s prints %q and ends with %v", endless, out, err)
		}
	}
}

func TestCloseLeavesNoGoroutine(t *testing.T) {
	before := runtime.NumGoroutine()
	expect(t, "t.lua", `
		local function dive(n) if n == 0 then pcall(coroutine.yield) print "woken" end dive(n - 1) end
		kept = {}
		for i = 1, 20 do kept[i] = coroutine.wrap(dive) kept[i](i * 200) end`, "")
	if after := runtime.NumGoroutine(); after > before {
		t.Errorf("%d goroutines are left", after-before)
	}
}

func TestUnreachableCoroutinesLoseTheirGoroutines(t *testing.T) {
	state := denote.NewState(denote.Options{Evaluator: bigstep.Evaluator})
	defer state.Close()
	abandon, err := denote.Compile("t.lua", `
		local function yield() while true do coroutine.yield() end end
		local kept = coroutine.wrap(yield)
		for _ = 1, 20000 do coroutine.wrap(yield)() kept() end`)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := state.Run(t.Context(), abandon); err != nil || runtime.NumGoroutine() > 5000 {
		t.Errorf("%d goroutines are left: %v", runtime.NumGoroutine(), err)
	}
}

// derive returns the derivation of a program, a judgement a line.
func derive(t *testing.T, text string, steps int64) string {
	t.Helper()
	var d evidence.Derivation
	file := source.New("t.lua", text)
	_, _ = run(t, denote.Options{Evaluator: bigstep.Recording(&d, file), Limits: style.Limits{MaxSteps: steps}}, file)
	var b strings.Builder
	var write func(nodes []*evidence.Node, indent string)
	write = func(nodes []*evidence.Node, indent string) {
		for _, n := range nodes {
			line := fmt.Sprintf("%d %s[%s] %s%s  %s", file.Line(n.Span.Start), indent, n.Rule, n.Subject, n.Result, n.Condition)
			b.WriteString("\n" + strings.TrimSpace(line))
			write(n.Premises, indent+" ")
		}
	}
	write(d.Roots, "")
	return b.String()
}

func TestDerivations(t *testing.T) {
	for _, c := range []struct {
		text  string
		steps int64
		want  string
	}{
		{text: "local x = 1\nwhile x do\ny = {} break end\nerror(y)", want: `
1 [chunk] ⟨local x = 1 …, []⟩ ⇓ ⟨error table#1, [x ↦ 1]⟩
1  [localvariable] ⟨local x = 1, []⟩ ⇓ ⟨continue, [x ↦ 1]⟩
1   [value] 1 ⇓ 1
2  [while] ⟨while x do …, [x ↦ 1]⟩ ⇓ continue
2   [local] x ⇓ 1
3   [turn] ⟨y = {} …, [x ↦ 1]⟩ ⇓ break
3    [assign] ⟨y = {}, [x ↦ 1]⟩ ⇓ continue  y ← table#1
3     [tableconstructor] {} ⇓ table#1
3    [break] ⟨break, [x ↦ 1]⟩ ⇓ break
4  [callstatement] ⟨error(y), [x ↦ 1]⟩ ⇓ error table#1
4   [functioncall] error(y) ⇓ error table#1
4    [global] error ⇓ function#2
4    [global] y ⇓ table#1`},
		{text: "local f = coroutine.wrap(function()\nreturn (coroutine.yield(1)) end)\nf()\nf(2)", want: `
1 [chunk] ⟨local f = coroutine.wrap(function() …, []⟩ ⇓ ⟨continue, [f ↦ function#4]⟩
1  [localvariable] ⟨local f = coroutine.wrap(function() …, []⟩ ⇓ ⟨continue, [f ↦ function#4]⟩
1   [functioncall] coroutine.wrap(function() … ⇓ function#4
1    [access] coroutine.wrap ⇓ function#2
1     [global] coroutine ⇓ table#1
1     [value] "wrap" ⇓ "wrap"
1    [functiondef] function() … ⇓ function#3
3  [callstatement] ⟨f(), [f ↦ function#4]⟩ ⇓ continue
3   [functioncall] f() ⇓ 1
3    [local] f ⇓ function#4
2    [body] ⟨return (coroutine.yield(1)), []⟩ ⇓ yield 1
2     [return] ⟨return (coroutine.yield(1)), []⟩ ⇓ yield 1
2      [enclosed] (coroutine.yield(1)) ⇓ yield 1
2       [functioncall] coroutine.yield(1) ⇓ yield 1
2        [access] coroutine.yield ⇓ function#5
2         [global] coroutine ⇓ table#1
2         [value] "yield" ⇓ "yield"
2        [value] 1 ⇓ 1
4  [callstatement] ⟨f(2), [f ↦ function#4]⟩ ⇓ continue
4   [functioncall] f(2) ⇓ 2
4    [local] f ⇓ function#4
4    [value] 2 ⇓ 2
2    [body] ⟨return (coroutine.yield(1)), []⟩ ⇓ return 2  resumed
2     [return] ⟨return (coroutine.yield(1)), []⟩ ⇓ return 2  resumed
2      [enclosed] (coroutine.yield(1)) ⇓ 2  resumed
2       [functioncall] coroutine.yield(1) ⇓ 2  resumed`},
		{text: "repeat until nil", steps: 2, want: `
1 [chunk] ⟨repeat until nil, []⟩
1  [repeat] ⟨repeat until nil, []⟩
1   [turn] ⟨ε, []⟩ ⇓ continue
1   [value] nil ⇓ nil`},
	} {
		if got := derive(t, c.text, c.steps); got != c.want {
			t.Errorf("%s\nhas the derivation%s", c.text, got)
		}
	}
}
