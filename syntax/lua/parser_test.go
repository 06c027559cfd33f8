package lua

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"runtime/debug"
	"strings"
	"testing"

	"denote/syntax/source"
)

func parse(text string) (*Chunk, error) { return Parse(source.New("t.lua", text)) }

func mustParse(tb testing.TB, text string) *Chunk {
	tb.Helper()
	return mustParseAs(tb, Lua51, text)
}

func mustParseAs(tb testing.TB, v Version, text string) *Chunk {
	tb.Helper()
	c, err := v.Parse(source.New("t.lua", text))
	if err != nil {
		tb.Fatal(err)
	}
	return c
}

func eachVersion(t *testing.T, test func(*testing.T, Version)) {
	for _, v := range Versions() {
		t.Run(v.String(), func(t *testing.T) { test(t, v) })
	}
}

func syntaxError(t *testing.T, text string) *SyntaxError {
	t.Helper()
	_, err := parse(text)
	e, ok := errors.AsType[*SyntaxError](err)
	if !ok {
		t.Fatalf("%q gives %v, not a syntax error", text, err)
	}
	return e
}

func returned(t *testing.T, expr string) Expr {
	t.Helper()
	return mustParse(t, "return "+expr).Main.Body.Stmts[0].(*Return).Values[0]
}

// tourOf returns a program with every construct of v, many of them split over lines.
func tourOf(tb testing.TB, v Version) (program string) {
	tb.Helper()
	for _, name := range []string{"tour.lua", "tour54.lua", "tour55.lua"}[:v+1] {
		text, err := os.ReadFile(filepath.Join("testdata", name))
		if err != nil {
			tb.Fatal(err)
		}
		program = string(text) + program
	}
	return program
}

func tour(tb testing.TB) string { return tourOf(tb, Lua51) }

// dump describes a tree without its positions, and with what resolution found.
func dump(c *Chunk) string {
	var b strings.Builder
	numbers := map[uintptr]int{}
	var walk func(v reflect.Value)
	walk = func(v reflect.Value) {
		switch v.Kind() {
		case reflect.Interface:
			walk(v.Elem())
		case reflect.Pointer:
			if n, seen := numbers[v.Pointer()]; seen || v.IsNil() {
				fmt.Fprintf(&b, "#%d ", n)
				return
			}
			numbers[v.Pointer()] = len(numbers) + 1
			walk(v.Elem())
		case reflect.Slice:
			fmt.Fprintf(&b, "%d: ", v.Len())
			for i := range v.Len() {
				walk(v.Index(i))
			}
		case reflect.Struct:
			b.WriteString(v.Type().Name() + "( ")
			for field, value := range v.Fields() {
				if field.Name != "Span" && !strings.HasSuffix(field.Name, "Line") {
					walk(value)
				}
			}
			b.WriteString(") ")
		default:
			fmt.Fprintf(&b, "%#v ", v)
		}
	}
	walk(reflect.ValueOf(c.Main))
	return b.String()
}

func TestNumerals(t *testing.T) {
	for text, want := range map[string]float64{
		"0": 0, "010": 10, "3.": 3, ".5": 0.5, "1e2": 100, "1E-2": 0.01, "5.e+1": 50, "0xfF": 255, "0X1p4": 16,
		"0x1e": 30, "12345678901234567890": 12345678901234567890, "0x1ffffffffffffffffff": 0x1p73, "1e999": math.Inf(1),
	} {
		if got := returned(t, text).(*Number).Value; got != want {
			t.Errorf("%s = %v, want %v", text, got, want)
		}
	}
}

func TestIntegersAndFloatsStayApart(t *testing.T) {
	const text = "return 1, 1., 1e2, 0xA, 0x.8, 9223372036854775807, 9223372036854775808, 0x1ffffffffffffffff"
	const want = "return 1, 1.0, 100.0, 10, 0.5, 9223372036854775807, 9.223372036854776e+18, 0xffffffffffffffff\n"
	if got := Format(mustParseAs(t, Lua54, text)); got != want {
		t.Errorf("got %s", got)
	}
}

func TestLaterEscapes(t *testing.T) {
	for text, want := range map[string]string{
		`"\x41\xfF"`: "A\xff", `"\u{0}\u{7FF}\u{20ac}\u{10000}"`: "\x00\u07ff€\U00010000", "'a\\z \n\t b'": "ab", `'\z'`: "",
		`"\u{7FFFFFFF}"`: "\xfd\xbf\xbf\xbf\xbf\xbf", "[[a[[b]]": "a[[b",
	} {
		if got := mustParseAs(t, Lua54, "return "+text).Main.Body.Stmts[0].(*Return).Values[0].(*String).Value; got != want {
			t.Errorf("%s = %q, want %q", text, got, want)
		}
	}
}

func TestStrings(t *testing.T) {
	for text, want := range map[string]string{
		`"a\tb\\\"\q"`: "a\tb\\\"q", `'\65\0659\0'`: "AA9\x00", "'a\\\r\nb'": "a\nb", "'\xff é'": "\xff é",
		"[[\nx]]": "x", "[[\r\n\r\nx\ry\n\r]]": "\nx\ny\n", "[==[]]]=]]==]": "]]]=]", "[=[[[]=]": "[[", `""`: "",
	} {
		if got := returned(t, text).(*String).Value; got != want {
			t.Errorf("%s = %q, want %q", text, got, want)
		}
	}
}

func TestPrecedence(t *testing.T) {
	var group func(e Expr) string
	group = func(e Expr) string {
		switch e := e.(type) {
		case *Binary:
			return fmt.Sprintf("(%s%s%s)", group(e.Left), e.Op, group(e.Right))
		case *Unary:
			return fmt.Sprintf("(%s%s)", e.Op, group(e.Operand))
		}
		return Format(e)
	}
	for text, want := range map[string]string{
		"1-2-3": "((1-2)-3)", "1^2^3": "(1^(2^3))", "1 ..2 ..3": "(1..(2..3))", "-1^2": "(-(1^2))", "1^-2*3": "((1^(-2))*3)",
		"1+2*3%4": "(1+((2*3)%4))", "1 or 2 and 3<4 ..5+6": "(1or(2and(3<(4..(5+6)))))", "not 1==#2": "((not1)==(#2))",
	} {
		if got := group(returned(t, text)); got != want {
			t.Errorf("%s groups as %s, want %s", text, got, want)
		}
	}
}

func TestSpans(t *testing.T) {
	c := mustParse(t, "local a = 1 -- one\n  while (a).b + f(2) do end ;")
	loop := c.Main.Body.Stmts[1].(*While)
	sum := loop.Cond.(*Binary)
	for want, n := range map[string]Node{
		"local a = 1": c.Main.Body.Stmts[0], "while (a).b + f(2) do end": loop,
		"(a).b + f(2)": sum, "(a).b": sum.Left, "f(2)": sum.Right,
	} {
		if at := n.Location(); c.File.Text[at.Start:at.End] != want {
			t.Errorf("span holds %q, want %q", c.File.Text[at.Start:at.End], want)
		}
	}
}

func TestErrorsForPeople(t *testing.T) {
	for text, want := range map[string]string{
		"x = 1\ny = = 2":      "t.lua:2:5: unexpected symbol near '='",
		"print(“hi”)":         `t.lua:1:7: unexpected symbol: a curly quote (U+201C); type " instead`,
		"print(\"hi”)\n":      `t.lua:1:10: unfinished string: this is a curly quote (U+201D); type " instead`,
		"local\u00a0x":        "t.lua:1:6: unexpected symbol: a no-break space (U+00A0); type a plain space instead",
		"größe = 1":           "t.lua:1:3: unexpected symbol 'ö' (U+00F6); outside strings and comments, Lua is written in ASCII",
		"x = 1\ny = [[a\nb\n": "t.lua:2:5: unfinished long string near '<eof>'",
		"x = 1 [[a\nb]]":      "t.lua:1:7: unexpected symbol near '[[a...'",
		"do\n  break\nend":    "t.lua:2:3: no loop to break near 'end'",

		"goto a":                              "t.lua:1:1: no visible label 'a' for <goto> at line 1",
		"goto a do ::a:: end":                 "t.lua:1:1: no visible label 'a' for <goto> at line 1",
		"::a:: function f() goto a end":       "t.lua:1:20: no visible label 'a' for <goto> at line 1",
		"::a::\n::a::":                        "t.lua:2:1: label 'a' already defined on line 1",
		"do goto a end local x, y ::a:: f()":  "t.lua:1:4: <goto a> at line 1 jumps into the scope of local 'x'",
		"repeat goto a local x ::a:: until x": "t.lua:1:8: <goto a> at line 1 jumps into the scope of local 'x'",
	} {
		e, ok := errors.AsType[*source.Error](syntaxError(t, text))
		if !ok || e.Error() != want {
			t.Errorf("%q:\n got %v\nwant %s", text, e, want)
		}
	}
}

func TestIncomplete(t *testing.T) {
	for text, want := range map[string]bool{
		"if x then": true, "x = [[a": true, "f(1,": true, "x = 'a\\": true, "--[[": true, "x =": true,
		"x = = 1": false, "return 1 1": false, "break": false, "x = 'a\n": false, "goto a": false,
	} {
		if got := syntaxError(t, text).Incomplete; got != want {
			t.Errorf("%q: Incomplete = %v", text, got)
		}
	}
}

func TestSkipShebang(t *testing.T) {
	const text = "#!/usr/bin/env denote [[\r\nreturn x"
	c, err := Parse(SkipShebang(source.New("t.lua", text)))
	if err != nil {
		t.Fatal(err)
	}
	if at := c.Main.Body.Stmts[0].Location(); at.Line != 2 || text[at.Start:at.End] != "return x" {
		t.Errorf("the statement is at %+v", at)
	}
	if got := syntaxError(t, text).Message; got != "unexpected symbol near '#'" {
		t.Errorf("without the helper: %s", got)
	}
}

func TestLongChainsAreNotNesting(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	const n = 100_000
	for _, text := range []string{
		"x = a" + strings.Repeat(" + a", n) + "\n",
		"x = a" + strings.Repeat(" and a or a", n) + "\n",
		"a" + strings.Repeat(".b[1]():m()", n) + "\n",
		"function a" + strings.Repeat(".b", n) + "() end\n",
		"if a then" + strings.Repeat(" elseif a then", n) + " end\n",
		"x = {1" + strings.Repeat(", 1", n) + "}\n",
		strings.Repeat("goto a\n", n) + "::a::\n",
	} {
		c := mustParse(t, text)
		if err := Resolve(c); err != nil {
			t.Error(err)
		}
		if Format(c) != text {
			t.Errorf("%.20s... is printed differently", text)
		}
	}
}

// FuzzParse checks that in each version any text is refused with a position, or
// else prints and parses back to the same tree, which Resolve resolves just as Parse did.
func FuzzParse(f *testing.F) {
	for _, v := range Versions() {
		f.Add(tourOf(f, v))
	}
	for _, text := range append(faulty(), faultyAfter51()...) {
		f.Add(text)
	}
	f.Add("for i = 1, 2 do goto a; local x ::a:: end ::b:: goto = goto; (f)() goto b")
	f.Add("global a, b <const> = 1, t['goto'] global function f(...t) return t[1], f end")
	f.Fuzz(func(t *testing.T, text string) {
		for _, v := range Versions() {
			c, err := v.Parse(source.New("t.lua", text))
			if err != nil {
				if e, ok := errors.AsType[*source.Error](err); !ok || e.Pos < 0 || int(e.Pos) > len(text) {
					t.Fatalf("%s: misplaced error %v", v, err)
				}
				continue
			}
			want, printed := dump(c), Format(c)
			if got := dump(mustParseAs(t, v, printed)); got != want {
				t.Fatalf("%s: printed as %q, which parses differently", v, printed)
			}
			if err := Resolve(c); err != nil || dump(c) != want {
				t.Fatalf("%s: Resolve differs from Parse: %v", v, err)
			}
		}
	})
}

func BenchmarkParse(b *testing.B) {
	file := source.New("t.lua", strings.Repeat("do\n"+tour(b)+"\nend\n", 400))
	b.SetBytes(int64(len(file.Text)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Parse(file); err != nil {
			b.Fatal(err)
		}
	}
}
