package lua

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os/exec"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"denote/props/needs"
)

// faulty returns programs that reach each of lua5.1's syntax errors.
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
	return slices.DeleteFunc(list, func(text string) bool { return strings.Contains(text, "::") })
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

func TestErrorsAreThoseOfLua51(t *testing.T) {
	programs := append(faulty(), mutations(tour(t), 3000)...)
	var script strings.Builder
	for _, text := range programs {
		fmt.Fprintf(&script, "io.write(select(2, loadstring(%s, '=')) or '', '\\0')\n", Quote(text))
	}
	messages := strings.Split(pipe(t, script.String(), "lua5.1", "-"), "\x00")
	for i, text := range programs {
		got := ""
		if _, err := parse(text); err != nil || i < len(faulty()) {
			e := syntaxError(t, text)
			got = fmt.Sprintf(":%d: %s", e.Line, e.Message)
		}
		if got != messages[i] {
			t.Errorf("%q:\n got %q\nwant %q", text, got, messages[i])
		}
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
		case Name:
			if n.Local == nil {
				note("global", n.Line)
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
			if right, ok := n.Right.(*Binary); n.Op < And && (!ok || right.Op != Concat) {
				note("operator", n.Line)
			}
		case NumericFor:
			note("forprep", n.CheckLine)
		case GenericFor:
			note("tforloop", n.CallLine)
		case Function:
			note(fmt.Sprint("function from ", n.Line), n.LastLine)
		}
		for _, field := range v.Fields() {
			operations(field, counts)
		}
	}
}

func TestLinesAreThoseOfLua51(t *testing.T) {
	kinds := map[string]string{
		"GETGLOBAL": "global", "SETGLOBAL": "global", "GETTABLE": "table", "SETTABLE": "table", "SELF": "self",
		"CALL": "call", "TAILCALL": "call", "FORPREP": "forprep", "TFORLOOP": "tforloop",
	}
	for op := range strings.FieldsSeq("ADD SUB MUL DIV MOD POW UNM LEN CONCAT EQ LT LE") {
		kinds[op] = "operator"
	}
	instruction := regexp.MustCompile(`\[(\d+)\]\s+(\w+)|<stdin:(\d+),(\d+)>`)
	// The second program has a line end at each place that allows one.
	spread := regexp.MustCompile(`([\w)\]}])([,)\]}:]| [^(])`).ReplaceAllString(Format(mustParse(t, tour(t))), "$1\n$2")
	for _, text := range []string{tour(t), strings.Replace(spread, "]\n]", "]]", 1)} {
		want, got := map[string]int{}, map[string]int{}
		for _, m := range instruction.FindAllStringSubmatch(pipe(t, text, "luac5.1", "-l", "-p", "-"), -1) {
			if kind, ok := kinds[m[2]]; ok {
				want[kind+"@"+m[1]]++
			} else if m[3] != "" {
				want["function from "+m[3]+"@"+m[4]]++
			}
		}
		operations(reflect.ValueOf(mustParse(t, text).Main), got)
		if !maps.Equal(got, want) {
			t.Errorf("%s\n got %v\nwant %v", text, got, want)
		}
	}
}
