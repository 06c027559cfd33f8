package while_test

import (
	"errors"
	"strings"
	"testing"

	"denote/syntax/source"
	"denote/syntax/while"
)

func parse(text string) (*while.Program, error) { return while.Parse(source.New("t.while", text)) }

func mustParse(t *testing.T, text string) *while.Program {
	t.Helper()
	program, err := parse(text)
	if err != nil {
		t.Fatalf("%.200s\n%v", text, err)
	}
	return program
}

func TestSpellings(t *testing.T) {
	for want, texts := range map[string][]string{
		"while not (x = 1) do (y := y * x; x := x - 1); z := y": {
			"while ¬(x=1) do (y:=y⋆x; x:=x−1); z:=y",
			"while !(x == 1) { y = y * x; x = x - 1; } z = y;",
			"while (~(x = 1))\n{\n\ty = y * x\n\tx = x - 1\n}\nz = y",
			"while not x = 1 do y := y * x; x := x - 1 od;; z := y",
			"while not x = 1 do\r  y := y * x\r  x := x - 1\rend\rz := y\r",
			"while not x = 1 do begin y := y * x; x := x - 1; end; z := y",
			"while not x = 1 do { y := y * x; x := x - 1 }; z := y",
			"while not x = 1 do\n  (y := y * x;\n   x := x - 1); z := y",
			"WHILE NOT x = 1 DO y := y * x; x := x - 1 END; z := y",
			"while not x = 1 do y := y * x; x := x - 1 done; z := y",
			"# a\nwhile /* b\n */ not x = 0b1 do ( // \xe9\n y := y\n * x\n x := x -\n 01\n)\nz := y",
		},
		"while a < b do a := a + 1; c := 1": {
			"while a < b do a := a + 1; c := 1",
			"while a < b do\n  a := a + 1;\nc := 1",
			"while (a < b) a = a + 1; c = 1;",
			"(while a < b do a := a + 1;\n c := 1)",
			"begin while a < b do\n        a := a + 1;\n      c := 1\nend",
		},
		"while a != b do (if a <= b then b := 1 else skip; c := 2)": {
			"while a <> b do if a ≤ b then b := 1 fi; c := 2 od",
			"while a ≠ b do if a <= b then b := 1 end; c := 2 end",
			"while a != b do if a <= b then b := 1; c := 2 od",
			"while a != b do (if a <= b then b := 1 fi; c := 2)",
			"while a != b do if a <= b then b := 1 end; c := 2 od",
			"while a != b do\n  if a <= b then b := 1\n  c := 2\nend",
			"while a != b do (\n  if a <= b then\n    b := 1\n  end\n  c := 2\n)",
			"while (a != b) { if (a <= b) { b = 1 } else { } c = 2 }",
			"while (a != b) { if a <= b then b := 1; else skip; c := 2 }",
		},
		"if a > 0 then x := 1 else if a >= 0 then x := 2 else x := 3": {
			"if (a > 0) { x = 1 } else if (a ≥ 0) { x = 2 } else { x = 3 }",
			"if (a > 0) x = 1; else if (a >= 0) x = 2; else x = 3;",
			"if a > 0 then x := 1 else if a >= 0 then x := 2 else x := 3 fi fi",
			"if a > 0 then\n  x := 1\nelse if a >= 0 then\n  x := 2\nelse\n  x := 3\nend",
		},
		"if true or false and not true then skip else skip": {
			"if true || false && !true then skip", "if True ∨ (false ∧ ¬true) then skip", "if true or false & ~true then skip",
		},
		"if a > 0 then if b > 0 then x := 1 else x := 2 else skip": {"if a > 0 then if b > 0 then x := 1 else x := 2"},
		"if 0 <= x and x < n then skip else skip":                  {"if 0 <= x < n then skip"},
		"x := -a * b - (c - d) / 2 % --e":                          {"x := (((-a) * b) - (((c - d) / 2) % (-(-e))))"},
		"x := (a + b) * c + (let y = 1 in y * 2)":                  {"x = (a + b) * c + let y = 1 in y * 2"},
		"begin x := 1; raise done handle done: x := 2; skip end":   {"begin\n x := 1\n raise done\nhandle done:\n x := 2\n skip\nend"},
		"variant := function + forall; END := x'":                  {"variant := function + forall\nEND := x'"},
		"skip": {"", "// nothing", ";", "begin end"},
	} {
		for _, text := range append(texts, want) {
			if got := while.Format(mustParse(t, text).Body); got != want {
				t.Errorf("%s\n got %s\nwant %s", text, got, want)
			}
		}
	}
}

func TestAnnotations(t *testing.T) {
	for text, want := range map[string]string{
		"function f(n) decreases n + 1 = if n <= 0 then 1 else n * f(n - 1) [x = n] while x > 0 invariant y = f(x) variant x do skip [y = f(n)]": "function f(n) decreases n + 1 = if n <= 0 then 1 else n * f(n - 1)\n\n[x = n]\nwhile x > 0 invariant y = f(x) variant x do\n  skip\n[y = f(n)]\n",

		"{true} while b > 0 do {b >= 0} b := b - 1 {b = 0}":       "{true}\nwhile b > 0 invariant b >= 0 do\n  b := b - 1\n{b = 0}\n",
		"while b > 0 {b >= 0} do skip":                            "while b > 0 invariant b >= 0 do\n  skip\n",
		"x := 1 {x = 1} y := 2":                                   "x := 1;\n{x = 1}\ny := 2\n",
		"if a > 0 then {a > 0} skip {true} else skip":             "if a > 0 then (\n  {a > 0}\n  skip;\n  {true}\n) else\n  skip\n",
		"skip {∀ i, j. i < j => exists k. k = j ⇒ false}":         "skip\n{forall i. forall j. i < j => (exists k. k = j => false)}\n",
		"skip {(true => false) => if a > 0 then true else false}": "skip\n{(true => false) => (a > 0 => true) and (not (a > 0) => false)}\n",
		"function even(n) = n % 2 = 0\nskip {even(x)}":            "function even(n) = if n % 2 = 0 then 1 else 0\n\nskip\n{even(x) = 1}\n",
	} {
		for _, text := range []string{text, want} {
			if got := while.Print(mustParse(t, text)); got != want {
				t.Errorf("%s\n got %q\nwant %q", text, got, want)
			}
		}
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"while x > 0 do\n  y := y + 1;\n  x := x - 1":              "3:3: ambiguous body",
		"while x > 0 do\n\ty := y + 1\n\tx := x - 1":               "3:2: ambiguous body",
		"while x > 0 do\n  y := (y + 1); x := x - 1":               "2:17: ambiguous body",
		"while x > 0 do y := 1;\n               x := 0":            "2:16: ambiguous body",
		"y := 1; while x > 0 do\n  y := 2;\n  x := 0":              "3:3: ambiguous body",
		"if x > 0 then skip else\n  y := 1;\n  x := 0":             "3:3: ambiguous body",
		"if a > 0 then\n  if b > 0 then skip\nelse skip":           "3:1: ambiguous 'else'",
		"if a > 0 then x := 1; y := 2 else skip":                   "1:30: this 'else' belongs to no 'if'",
		"while x > 0 do { x = x - 1 }":                             "1:16: these braces hold an assertion",
		"while x > 0 do { x = x - 1 }\ny = 2":                      "1:16: these braces hold an assertion",
		"if x > 0 then { x = 1 } else { x = 2 }":                   "1:15: these braces hold an assertion",
		"while a > 0 do skip od; while b > 0 do skip":              "expected 'od' to close the 'while' of line 1",
		"while a > 0 do\n  if b > 0 then\n    skip\n  end\n  skip": "expected 'end' to close the 'while' of line 1",
		"skip end":                          "1:6: this 'end' closes nothing",
		"(skip":                             "1:6: expected ')' to close the '(' of line 1",
		"x := 1 y := 2":                     "1:8: expected ';' or a new line, found 'y'",
		"x := 1 +\n":                        "1:9: expected an expression, found the end of the file",
		"x := y < 2":                        "a variable holds an integer",
		"while x do skip":                   "as in 'x != 0'",
		"if x => 1 then skip":               "'at least' is '>='",
		"begin local x := 1; skip end":      "1:7: 'local' is an extension of the language: While has no such declaration",
		"x := f(1)":                         "While has no calls",
		"a[1] := 2":                         "no arrays",
		"end := 1":                          "'end' is a keyword",
		"x := 1.5":                          "integers only",
		"x := 0b12":                         "not a numeral",
		"x :=\u00a01":                       "1:5: a no-break space",
		"x := y – 1":                        "1:8: a typographic dash",
		"skip; (* x *) skip":                "1:7: '(*' starts no comment",
		"-- it's x\nskip":                   "1:1: '--' starts no comment",
		"while (x > 0)\n  y = 1;\n  x = 0;": "3:3: ambiguous body",
		"while x > 0 x := 0":                "1:13: expected 'do'",
		"skip /* x":                         "never closed",
		"{true} skip [true]":                "not a mixture",
		"skip {f(x) = 1}":                   "1:7: no function f",
		"function f(n) = m skip":            "uses m",
		"function f(n) = n skip {f() = 1}":  "has 1 parameter(s), but is given 0",
		"function f(n) = n skip {f(1)}":     "gives an integer",
		strings.Repeat("(", 5000):           "nested more than 1000",
		"x := " + strings.Repeat("-", 5000): "nested more than 1000",
	} {
		if _, err := parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80s\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestLenientParseSkipsAssertionsItCannotRead(t *testing.T) {
	program, warnings, err := while.ParseLenient(source.New("t", "{x = n} y := 1; { it's 100% so } x := 0 {y is even}"))
	if err != nil || len(warnings) != 2 || while.Print(program) != "{x = n}\ny := 1;\nx := 0\n" {
		t.Errorf("got %v, %v, %v", program, warnings, err)
	}
}

func TestLongIsNotNested(t *testing.T) {
	const n = 100_000
	for _, text := range []string{
		"skip" + strings.Repeat("; while x > 0 do x := 0", n),
		"x := 1" + strings.Repeat(" + y * 2", n),
		"while true" + strings.Repeat(" and x = 1", n) + " do skip",
		strings.Repeat("while true do (skip; ", while.MaxNesting) + "skip" + strings.Repeat(")", while.MaxNesting),
	} {
		body := mustParse(t, text).Body
		if while.Format(while.Indices(while.Subst(body, map[string]while.Aexp{"z": &while.Var{Name: "w"}}))) != text {
			t.Errorf("%.40s... was changed", text)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"while not (a = b) do\n  if a <= b then b := b - a else a := a - b",
		"begin x = let y = 0b1 in y / 0 handle e: raise f end",
		"program P(x); int x, y = 2; proc p is (x++ or abort); try call p catch repeat x /= 2 until x /= 0; return x",
		"for i := 1 to n do begin var t := let y 1 y; assert t = 1 par assume true end // 2",
		"while (x > 0) { if x ≠ 1 then skip fi } while true do skip od",
		"function f(n) decreases n = if n < 1 then 1 else f(n - 1) [forall i. i = i] while x > 0 variant x do {f(x) > 0} skip [true]",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if _, _, err := while.ParseLenient(source.New("t", text)); err != nil {
			if _, ok := errors.AsType[*source.Error](err); !ok {
				t.Fatalf("%v has no position", err)
			}
		}
		program, err := parse(text)
		if err != nil {
			return
		}
		printed := while.Print(program)
		if again := while.Print(mustParse(t, printed)); again != printed {
			t.Fatalf("printed\n%s\nthen\n%s", printed, again)
		}
	})
}
