package lua

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"denote/props/needs"
	"denote/syntax/source"
)

// faulty returns programs that reach each syntax error of each version.
func faulty() []string {
	names := func(n int) string {
		list := make([]string, n)
		for i := range list {
			list[i] = "v" + strconv.Itoa(i)
		}
		return strings.Join(list, ",")
	}
	return []string{
		"x=\x01", "x=\x00", "x=\x7f", "x=\xc8", "x=~1", "x='a\nb'", "x='a\\n\\65b", "x='a\\", "x='a\\t\\300'", "x=[==a",
		"x=[[a", "--[[a\n", "--[[\n[[ ]]", "x=1..2", "x=1e", "x=0x", "x=0xg", "x=1e+5x", "x=.5.", "x=0x1p-1", "x=1_0",
		"x=0x_1", "x=1 'a\\tb'", "x=1 [=[\na\r\nb]=]", "x=1 'a\\0b'", "break", "while 1 do break x() end",
		"while 1 do function f() break end end", "function f() return ... end", "for a b", "f(", "a,f()=1", "(a)=1", "a.b",
		"f()=1", "function f(a,) end", "function f(...,a) end", "function a:b.c() end", "x={a=}", "x={a\n\n;;}",
		"return 1;;", ";", "local function", "x=a:b", "if x then\nelse\nelse", "repeat\nx()", "f\n(1)", "x={f\n(1)} 1",
		"goto\n(1)", "x={a\n\n'x\n", "x=" + strings.Repeat("(", 300), strings.Repeat("do ", 300),
		"x=a" + strings.Repeat("..a", 300), "local " + names(201) + "\n\nx",
		"local " + names(197) + "\nfor i\n=", "local " + names(196) + "\nfor i,\nj\nin",
		"\nfunction f(" + names(200) + ",...\n) end", "local " + names(200) + "\nlocal function f\n() end",
		"local " + names(61) + "\nfunction f()\nreturn function() return " + names(61) + "\nend end",
		"x=1xyz", "x=3e+", "x=0x1.p", `x='\u{110000000}'`, `x='\xg'`, `x='\x1`, `x='a\qb'`, `x='\u1'`, `x='\u{}'`, `x='\u{1'`,
		`x='\256a'`, "x=a<<", "x=a//=", "x=a&", "x=goto", "f(),a=1", "function f()\nbreak\nend\nx=1", "local x <foo> =\n1",
		"local x <const> = 1\nx\n=\n2", "local x <close>,y<close>\n=\n1", "local x <const> = {} function x()\n\nend\n\nx=1",
		"local <const> a", "for i=1,2 do i\n=1 end", "for i,j in x do j=1 i=1 end", "local " + names(200) + "\nlocal c <const> =\n1\nx=1",
		"global x; y\n=1", "global x<close>\n=1", "global _ENV,a\na\n=1", "global<const>*\nfunction\nf()\nend\n\nx=1",
		"global function a.b() end", "global <const> function f() end", "global\nx,\n1", "function f(... t, a) end",
		"function f(...t) t=1 end", "global *, a", "global *; global x; y=1", "global x; global<const> *; x=1 y=1",
		"local " + names(150) + "\nfunction f() local w" + strings.ReplaceAll(names(150), "v", "w") +
			"\nreturn function() return " + strings.ReplaceAll(names(150), ",", "+") + strings.NewReplacer(",", "+", "v", "w").Replace(","+names(150)) + " end end",
	}
}

// faultyAfter51 returns those that 5.1 as C has it would refuse for another reason.
func faultyAfter51() []string {
	return []string{
		"goto a\n\nx=1", "function f()\ngoto a\nend\n\nx=1", "::a::\n::a::\n\nx=1", "::a::\ndo ::a::\n;\n::b::\nx=1 end",
		"do ::a:: end ::a::", "goto a\nlocal x\n::a::\n\nx=1\n\ny=2", "repeat goto a\nlocal x\n::a::\nuntil x", "break goto a",
		"global x; goto a; global y ::a:: x=1", "goto a; global * ::a:: x=1", "a=f(x" + strings.Repeat(",x", 260) + ")",
	}
}

// mutations returns copies of text with a few words dropped, swapped or put on a new line.
func mutations(text string, count int) []string {
	words := regexp.MustCompile(`\w+|\s+|.`).FindAllString(text, -1)
	random := rand.New(rand.NewPCG(1, 2))
	list := make([]string, count)
	for i := range list {
		changed := slices.Clone(words)
		for range 1 + random.IntN(2) {
			choices := []string{"", "\n", words[random.IntN(len(words))]}
			changed[random.IntN(len(words))] = choices[random.IntN(len(choices))]
		}
		list[i] = strings.Join(changed, "")
	}
	return list
}

func pipe(t *testing.T, input, tool string, args ...string) string {
	t.Helper()
	cmd := exec.Command(needs.Tool(t, tool), args...)
	cmd.Stdin = strings.NewReader(input)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", tool, err, out)
	}
	return string(out)
}

func TestErrorsAreThoseOfCLua(t *testing.T) {
	eachVersion(t, func(t *testing.T, v Version) {
		programs := faulty()
		if v != Lua51 {
			programs = append(programs, faultyAfter51()...)
		}
		firstMutation := len(programs)
		programs = append(programs, slices.DeleteFunc(mutations(tourOf(t, v), 2000), func(text string) bool {
			return v == Lua51 && strings.Contains(text, "::")
		})...)
		opener := regexp.MustCompile(` \(to close '\(' at line \d+\)`)
		var script strings.Builder
		for _, text := range programs {
			fmt.Fprintf(&script, "io.write(select(2, (loadstring or load)(%s, '=')) or '', '\\0')\n", Quote(text))
		}
		messages := strings.Split(pipe(t, script.String(), "lua"+v.String(), "-"), "\x00")
		for i, text := range programs {
			got, want := "", messages[i]
			if _, err := v.Parse(source.New("t.lua", text)); err != nil {
				e, _ := errors.AsType[*SyntaxError](err)
				got = fmt.Sprintf(":%d: %s", e.Line, e.Message)
			}
			if strings.HasPrefix(want, "C stack overflow") { // which comes with no position
				want = ":1: C stack overflow"
			}
			if v == Lua54 { // before 5.4.6, a call's parenthesis has the line of the call's start
				got, want = opener.ReplaceAllString(got, ""), opener.ReplaceAllString(want, "")
			}
			// We look at gotos last, so of two faults we may name the other.
			if got != want && (i < firstMutation || !strings.Contains(want, "<goto") || got == "") {
				t.Errorf("%q:\n got %q\nwant %q", text, got, want)
			}
		}
	})
}

func TestConstantsAreThoseOfCLua(t *testing.T) {
	operands := strings.Fields(`0 1 -7 3 64 0.0 2.0 -0.5 1e100 0x7fffffffffffffff nil true "1" k x`)
	var exprs []string
	for _, a := range operands {
		exprs = append(exprs, "not "+a, "- "+a, "~"+a, "#"+a)
		for op := range strings.FieldsSeq("+ - * / // % & | ~ << >> .. < and or") {
			for _, b := range operands {
				exprs = append(exprs, "("+a+") "+op+" "+b)
			}
		}
	}
	var script strings.Builder
	for _, e := range exprs {
		text := "local k <const> = 5 local c <const> = " + e + " return function() return c end"
		c, err := Lua54.Parse(source.New("t.lua", text))
		if err != nil {
			t.Fatal(err)
		}
		value := "variable"
		if literal := c.Main.Body.Stmts[1].(*LocalStmt).Names[0].Constant; literal != nil {
			value = Lua54.Format(literal)
		}
		fmt.Fprintf(&script, "check(%s, %s)\n", Quote(text), value)
	}
	const check = `variable = {}
		function check(text, want)
			local ok, f = pcall(load(text))
			local got = variable
			if ok and not debug.getupvalue(f, 1) then got = f() end
			if got ~= want or tostring(got) ~= tostring(want) then print(text, got, want) end
		end `
	if out := pipe(t, check+script.String(), "lua5.4", "-"); out != "" {
		t.Error(out)
	}
}

func TestNestingLimitIsThatOfLua51(t *testing.T) {
	nested := func(n int) string { return "x=" + strings.Repeat("(", n) + "1" + strings.Repeat(")", n) }
	const deepest = 197
	pipe(t, nested(deepest), "lua5.1", "-")
	mustParse(t, nested(deepest))
	if got := syntaxError(t, nested(deepest+1)).Message; got != tooDeep {
		t.Errorf("one level more gives %q", got)
	}
}

// operations counts, as "kind@line", the operations under v that can fail.
func operations(v reflect.Value, counts map[string]int) {
	note := func(kind string, line int32) { counts[fmt.Sprintf("%s@%d", kind, line)]++ }
	switch v.Kind() {
	case reflect.Interface, reflect.Pointer:
		operations(v.Elem(), counts)
	case reflect.Slice:
		for i := range v.Len() {
			operations(v.Index(i), counts)
		}
	case reflect.Struct:
		switch n := v.Interface().(type) {
		case Global:
			if len(n.Values) == 0 {
				return
			}
		case LocalStmt:
			if n.Names[len(n.Names)-1].Constant != nil {
				operations(reflect.ValueOf(n.Values[:len(n.Values)-1]), counts)
				return
			}
		case Name:
			if n.Local == nil {
				note("table", n.Line)
			}
		case Index:
			note("table", n.Line)
		case Field:
			if n.Key != nil {
				note("table", n.Line)
			}
		case Call:
			note("call", n.Line)
		case MethodCall:
			note("self", n.MethodLine)
			note("call", n.Line)
		case Unary:
			if n.Op != Not {
				note("operator", n.Line)
			}
		case Binary:
			if right, ok := unwrap(n.Right).(*Binary); n.Op != And && n.Op != Or && (!ok || right.Op != Concat) {
				note("operator", n.Line)
			}
		case NumericFor:
			note("forprep", n.CheckLine)
		case GenericFor:
			note("tforloop", n.CallLine)
		case Function:
			note(fmt.Sprint("function from ", n.Line), n.LastLine)
		}
		for field, value := range v.Fields() {
			if field.Name != "Constant" {
				operations(value, counts)
			}
		}
	}
}

// TestLinesAreThoseOfCLua leaves out 5.4, whose lines are 5.5's: before 5.4.6 a
// call had the line on which its function's expression starts.
func TestLinesAreThoseOfCLua(t *testing.T) {
	kinds := map[string]string{}
	for kind, ops := range map[string]string{
		"table": "GETGLOBAL SETGLOBAL GETTABUP SETTABUP GETTABLE SETTABLE GETFIELD SETFIELD GETI SETI GETVARG",
		"self":  "SELF", "call": "CALL TAILCALL", "forprep": "FORPREP", "tforloop": "TFORLOOP",
		"operator": "ADD SUB MUL DIV MOD POW UNM LEN CONCAT EQ LT LE",
	} {
		for op := range strings.FieldsSeq(ops) {
			kinds[op] = kind
		}
	}
	compareLines(t, Lua51, "luac5.1", kinds)

	for op := range strings.FieldsSeq("ADD SUB MUL DIV MOD POW TFORLOOP") {
		delete(kinds, op)
	}
	for op := range strings.FieldsSeq("MMBIN MMBINI MMBINK BNOT EQK EQI LTI LEI GTI GEI") {
		kinds[op] = "operator"
	}
	kinds["TFORCALL"] = "tforloop"
	lua55, _ := filepath.EvalSymlinks(needs.Tool(t, "lua5.5"))
	compareLines(t, Lua55, filepath.Join(filepath.Dir(lua55), "luac"), kinds)
}

func compareLines(t *testing.T, v Version, luac string, kinds map[string]string) {
	instruction := regexp.MustCompile(`\[(\d+)\]\s+(\w+)|<stdin:(\d+),(\d+)>`)
	// The second program has a line end at each place that allows one.
	spread := regexp.MustCompile(`([\w)\]}])([,)\]}:]| [^(])`).ReplaceAllString(Format(mustParseAs(t, v, tourOf(t, v))), "$1\n$2")
	for _, text := range []string{tourOf(t, v), strings.Replace(spread, "]\n]", "]]", 1)} {
		want, got := map[string]int{}, map[string]int{}
		for _, m := range instruction.FindAllStringSubmatch(pipe(t, text, luac, "-l", "-p", "-"), -1) {
			if kind, ok := kinds[m[2]]; ok {
				want[kind+"@"+m[1]]++
			} else if m[3] != "" {
				want["function from "+m[3]+"@"+m[4]]++
			}
		}
		operations(reflect.ValueOf(mustParseAs(t, v, text).Main), got)
		maps.DeleteFunc(got, func(key string, n int) bool { want[key] -= n; return want[key] == 0 })
		if maps.DeleteFunc(want, func(_ string, n int) bool { return n == 0 }); len(want) > 0 {
			t.Errorf("%s\nLua %s has these many more: %v", text, v, want)
		}
	}
}
