package rho_test

import (
	"errors"
	"strings"
	"sync"
	"testing"

	"denote/denote/rho"
	"denote/denote/style"
	syntax "denote/syntax/rho"
	"denote/syntax/source"
)

func parse(t testing.TB, text string) *syntax.Program {
	t.Helper()
	p, err := syntax.Parse(source.New("t.rho", text))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func inBothStyles(t *testing.T, test func(*testing.T, style.Name)) {
	for _, name := range []style.Name{style.CPS, style.SmallStep} {
		t.Run(string(name), func(t *testing.T) { test(t, name) })
	}
}

// expect runs each program. What it prints, and then its value or the type
// that it leaves uncaught, must be as given.
func expect(t *testing.T, cases [][2]string) {
	inBothStyles(t, func(t *testing.T, name style.Name) {
		for _, c := range cases {
			var out strings.Builder
			result, err := rho.Run(t.Context(), parse(t, c[0]), rho.Options{
				Style: name, Stdout: &out, Stdin: strings.NewReader("one\r\n\nlast"), Args: []string{"x"},
			})
			if uncaught, ok := errors.AsType[*rho.Uncaught](err); ok {
				result.Value = uncaught.Type.String()
			} else if err != nil {
				t.Fatal(err)
			}
			if got := strings.ReplaceAll(out.String(), "\n", "; ") + result.Value; got != c[1] {
				t.Errorf("%.200s\n got %.200s (%v)\nwant %s", c[0], got, err, c[1])
			}
		}
	})
}

func TestOperators(t *testing.T) {
	expect(t, [][2]string{
		{"[7 / 2, -7 / 2, 7 / -2, -7 / -2, -7 % 2, 7 % -2]", "[3, -4, -3, 4, 1, 1]"},
		{"[9223372036854775807 + 1, 1 << 64, -1 << 63, 3 << 62]", "[9223372036854775808, 18446744073709551616, -9223372036854775808, 13835058055282163712]"},
		{"[-5 >> 1, -(1 << 70) >> 999, 1 >> (1 << 70), 0 << (1 << 70), ~(1 << 64) & 0xff, 0b110 ^ 3 | 8, 010]", "[-3, -1, 0, 0, 255, 13, 10]"},
		{"[1 + 0.5, 7.0 / 2, -1.5 % 1, 2e3, 1e16, 0.1 + 0.2, -0.0]", "[1.5, 3.5, 0.5, 2000.0, 1e+16, 0.30000000000000004, 0.0]"},
		{`[1 == 1.0, (1 << 53) + 1 > 9007199254740992.0, 1 == "1", [1, [2]] == [1, [2]], [1] == [2], "a" < "b", unit == unit]`, "[true, true, false, true, false, true, true]"},
		{`["ab" + "c", "ab" * 3, 2 * [0], [1] * -1, [1] + [2]]`, `["abc", "ababab", [0, 0], [], [1, 2]]`},
		{"fn t(x) do print(x); x end; t(false) && t(true)", "false; true; false"},
		{"1 / 0", "ZeroDivision"},
		{"1.0 % 0", "ZeroDivision"},
		{"1e308 * 10", "SizeError"},
		{"1 << -1", "ValueError"},
		{"!1", "TypeError"},
		{"1.0 & 1", "TypeError"},
		{"[1] < [2]", "TypeError"},
	})
}

func TestBuiltins(t *testing.T) {
	expect(t, [][2]string{
		{`print(1, "a", ["a\n"], unit, len, fn () do end); print()`, `1 a ["a\n"] unit <fn len> <fn>; ; unit`},
		{`[len("ρσμ"), "ρσμ"[1], slice("aρσμ", 1, 3), range(2, 5), range(5, 2), len(range(0, 1 << 60))]`, `[3, "σ", "ρσ", [2, 3, 4], [], 1152921504606846976]`},
		{"let x = 0; [typeof(&x), typeof(len), typeof(range(0, 1)), typeof(iterator([]))]", `["Ref", "Fn", "List", "Iterator"]`},
		{`[int(" -12 "), int(-2.7), int(1e19), real("1e2"), real(3), str([1]), ord("a"), chr(961), abs(-2), sqrt(9)]`, `[-12, -2, 10000000000000000000, 100.0, 3.0, "[1]", 97, "ρ", 2, 3.0]`},
		{`[split("a,,b", ","), split("ρσ", ""), join([1, "a"], "-")]`, `[["a", "", "b"], ["ρ", "σ"], "1-a"]`},
		{"[args(), readLine(), readLine(), readLine(), readLine()]", `[["x"], "one", "", "last", unit]`},
		{"[1][-1]", "IndexError"},
		{"next(iterator([]))", "IndexError"},
		{"slice([1], 1, 0)", "IndexError"},
		{`int("0x1")`, "ValueError"},
		{`real("inf")`, "ValueError"},
		{"len(1, 2)", "ArityError"},
		{"print = 1", "ConstError"},
	})
}

func TestScope(t *testing.T) {
	expect(t, [][2]string{
		{"let x = 1; do let x = 2 end; if true do let x = 3 end; match 4 as x case _ => x end; x", "1"},
		{"let x = 1; try do let x = 2; throw 3 end catch Int do print(x) end; x", "1; 1"},
		{"let x = 1; match 2 as y case if false => 0 case _ => x + y end", "3"},
		{"let x = 1; fn f() do x end; let x = 2; f()", "1"},
		{"let x = 1; fn f() [x] do x = x + 1 end; f(); x", "2"},
		{"let x = 1; fn f() [] do fn () do x end end; f()()", "NameError"},
		{"let len = 1; fn f(n) [] do if n == 0 then len([]) else f(n - 1) end; f(2)", "0"},
		{"fn f() [missing] do end", "NameError"},
		{"fn f() do g() end; fn g() do end; f()", "NameError"},
		{"let it = 5; let next = 6; let subscript = 7; for x in [1] do print(it, next, [x][0]) end", "5 6 1; unit"},
		{"let i = 0; while i < 2 do i = i + 1; let i = 9 end; i", "2"},
		{"for x in [1] do x = 2 end", "ConstError"},
		{"const c = 1; store(&c, 2)", "ConstError"},
		{"const c = [1]; c[0] = 2", "ConstError"},
		{"fn f = 1", "TypeError"},
		{"let a = [[1], [2]]; let b = a; b[1][0] = 3; [a, b]", "[[[1], [2]], [[1], [3]]]"},
		{"let a = [0, 0]; fn f() do a[1] = 2; 1 end; a[0] = f(); a", "[1, 2]"},
	})
}

func TestControl(t *testing.T) {
	expect(t, [][2]string{
		{"fn f(b) do if b do 1 end end; fn g() do let x = 1 end; [f(true), f(false), g()]", "[1, unit, unit]"},
		{"fn f() do for x in [1, 2] do try do return x end catch _ do end end end; f()", "1"},
		{"for x in [1, 2] do while true do do break end end; print(x) end", "1; 2; unit"},
		{`fn f() -> Int do try do return "a" end catch _ do 0 end end; f()`, "TypeError"},
		{"match 1 case 2 do print(2) end end", "unit"},
		{"match 1 case 2 => 2 end", "MatchFailure"},
		{`try do throw 1 end catch Int do throw "a" end catch String do 0 end`, "String"},
		{"try do try do 1 / 0 end catch Int do 1 end end catch ZeroDivision as e do typeof(e) end", `"ZeroDivision"`},
		{"let x = 1; try (fn () do x = 2; throw 0 end)() else x", "2"},
		{"if 1 do end", "TypeError"},
		{"1()", "TypeError"},
	})
}

func TestUncaughtMessages(t *testing.T) {
	inBothStyles(t, func(t *testing.T, name style.Name) {
		for text, want := range map[string]string{
			"try do\n  throw \"no\"\nend catch Int do end": `t.rho:2:3: uncaught String: "no"`,
			"fn f() do 1 / 0 end\nf()":                     "t.rho:1:13: uncaught ZeroDivision: division by zero  in f, called at t.rho:2:1\n",
			"typeof(1) == Int":                             `write typeof(x) == "Int"`,
			"let total = 1; totla":                         "did you mean total?",
			"f()\nfn f() do end":                           "it is declared later, on line 2",
			"do let x = 1 end\nx":                          "the x of line 1 is not in scope here",
			"x = 1":                                        "x is not defined; declare it with let, const or fn",
		} {
			_, err := rho.Run(t.Context(), parse(t, text), rho.Options{Style: name})
			if u, ok := errors.AsType[*rho.Uncaught](err); !ok || !strings.Contains(u.Error()+u.Traceback(), want) {
				t.Errorf("%q: got %v, want %q", text, err, want)
			}
		}
	})
}

func TestConcurrentRunsShareAProgram(t *testing.T) {
	p := parse(t, "let sum = 0; for i in range(0, 100) do sum = sum + [i][0] end; sum")
	inBothStyles(t, func(t *testing.T, name style.Name) {
		var runs sync.WaitGroup
		for range 4 {
			runs.Go(func() {
				if result, err := rho.Run(t.Context(), p, rho.Options{Style: name}); result.Value != "4950" {
					t.Errorf("got %s, %v", result.Value, err)
				}
			})
		}
		runs.Wait()
	})
}
