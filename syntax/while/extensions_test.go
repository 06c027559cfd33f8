package while_test

import (
	"fmt"
	"strings"
	"testing"

	"denote/syntax/source"
	"denote/syntax/while"
)

func TestSpellingsOfTheExtensions(t *testing.T) {
	for want, texts := range map[string][]string{
		"repeat x := x + 1; y := y / 2 until x != 3; abort": {
			"repeat\n  x ::= x + 1\n  y /= 2\nuntil (x /= 3)\nabort", "REPEAT { x++; y /= 2 } UNTIL x <> 3; ABORT",
		},
		"for i := 1 to n do (s := s * (i + 1); n := n - 1)": {
			"for i = 1 to (n) { s *= i + 1; n-- }", "for i := 1 to n do s *= i + 1; n -= 1 od", "for i := 1 to n do\n s *= i + 1\n n--\nend",
		},
		"try a := 1; a := 1 / a catch a := 8; skip": {
			"try\n  a := 1;\n  a := 1 / a;\ncatch\n  a := 8\nskip", "try { a = 1; a = 1 / a } catch { a = 8 } skip", "try a := 1; a := 1 / a catch a := 8 end; skip",
		},
		"assume n >= 0; if n = 0 then abort else assert n > 0 or n < 0": {
			"assume (n >= 0); if (n == 0) abort; else assert(n > 0 || n < 0)", "assume n >= 0; if n = 0 then {abort} else {assert n > 0 or n < 0}",
		},
		"(x := 1 or x := 2) par y := 1 par (y := 2; y := 3); skip":         {"x := 1 or x := 2 || y := 1 ∥ (y := 2; y := 3); skip"},
		"while x < 3 do x := 1 or x := 2":                                  {"while x < 3 do\n  x := 1\n  or x := 2"},
		"(while x < 3 do x := 1) par (while y < 3 do skip)":                {"while x < 3 do\n  x := 1\npar\nwhile y < 3 do skip"},
		"begin var x := 1; var y := 0; proc p is call p; call p; skip end": {"{ int x = 1, y; proc p() { call p() } call p; skip }"},
		"begin proc p is skip; call p end":                                 {"proc p is skip; call p"},
		"while a < 9 do (a := 1; begin var t := a; a := a + t end)":        {"while a < 9 { a = 1; int t = a; a += t; }"},
		"begin var t := 1; a := t end; skip":                               {"var t := 1 in a := t end; skip"},
		"x := let y = z in let z = 1 + y in y * z":                         {"x := let y z (let z 1 + y (y * z))"},

		"for := 1; abort := for; to := to + 1; par := until; call := 2; int := var; return := 1": {
			"for = 1\nabort = for\nto += 1\npar := until\ncall = 2\nint = var\nreturn = 1",
		},
		"for to := to to to do repeat until := 1 until until = 1": nil,
	} {
		for _, text := range append(texts, want) {
			program := mustParse(t, text)
			if got := while.Format(mustParse(t, while.Print(program)).Body); got != want {
				t.Errorf("%s\n got %s\nwant %s", text, got, want)
			}
		}
	}
}

func TestAnOrAfterAConditionJoinsWhatFollows(t *testing.T) {
	for _, left := range []string{"assume x = 0", "assert x = 0", "repeat skip until x = 0"} {
		for right, isStatement := range map[string]bool{
			"abort": true, "(x := 1; skip)": true, "call p": true, "x++": true, "x *= 2": true, "assert (x > 0)": true,
			"if true then skip": true, "for i := 1 to 2 do skip": true, "{ x = 1 }": true,
			"x = 1": false, "x /= 1": false, "(abort + 1) > 0": false, "call < 1": false, "x--1 > 0": false,
		} {
			body := mustParse(t, "proc p is skip; "+left+" or "+right).Body.(*while.Block).Body
			if _, chooses := body.(*while.Choice); chooses != isStatement {
				t.Errorf("%s or %s is read as a %T", left, right, body)
			}
		}
	}
}

func TestPreambles(t *testing.T) {
	for text, want := range map[string]string{
		"program Halve(n, k); n := 9":                      "program Halve(n, k);\nn := 9\n",
		"program P(x); begin var x := 1; skip end":         "program P(x);\nx := 1;\nskip\n",
		"int n, s = 1; n = 4;":                             "int n;\ns := 1;\nn := 4\n",
		"input a, b\nc := a + b\nprint c":                  "c := a + b;\nprint c\n",
		"int a = 2; return a + 1;":                         "a := 2;\nreturn := a + 1;\nprint return\n",
		"{x = 0} proc p is x := 1; call p {x = 1}":         "{x = 0}\nbegin\n  proc p is\n    x := 1;\n  call p\nend\n{x = 1}\n",
		"repeat invariant x > 0 skip until true variant x": "repeat\n  skip\nuntil true invariant x > 0 variant x\n",
	} {
		for _, text := range []string{text, want} {
			if got := while.Print(mustParse(t, text)); got != want {
				t.Errorf("%s\n got %q\nwant %q", text, got, want)
			}
		}
	}
}

func TestFaultsOfTheExtensions(t *testing.T) {
	for text, want := range map[string]string{
		"call p":            "1:1: no procedure p is declared",
		"proc p(x) is skip": "1:8: parameters are an extension",
		"begin proc p is skip; proc p is skip end": "already has a procedure p",
		"if x = 0 or y := 1 then skip":             "1:15: expected a condition, found an assignment",
		"repeat skip":                              "expected 'until' to close the 'repeat' of line 1",
		"skip; until true":                         "1:7: this 'until' belongs to nothing",
		"for (i = 0; i < 1; i++) skip":             "'for x := a to b do S'",
		"return x; x := 1":                         "can only end the program",
		"if true then return x":                    "no jumps but",
		"while true do var x := 1":                 "a declaration starts a statement of a block",
		"proc p is\n  skip;\n  skip":               "'proc p is (S1; S2)', or --bodies indented",
		"x := 1 -- the size":                       "'--' subtracts a negative",
		"if x // 2 = 1 then skip":                  "'//' starts a comment",
		strings.Repeat("skip or ", 5000):           "nested more than 1000",
		"(" + strings.Repeat("var x; skip;", 5000): "nested more than 1000",
	} {
		if _, err := parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80s\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestOtherReadingsAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"w := 10 -- size":         "[t.while:1:9: '--' subtracts",
		"y := x // 2":             "[t.while:1:8: '//' starts a comment",
		"y := x // (x + 1); skip": "[t.while:1:8: '//' starts a comment",
		"q := a // b":             "[t.while:1:8: '//' starts a comment",
		"w := 10 - -s; w := --s":  "[]",
		"y := x // counter":       "[]",
		"y := x // x is kept":     "[]",
		"y := 5 // y = 5":         "[]",
		"y := x; // 2":            "[]",
	} {
		if got := fmt.Sprint(mustParse(t, text).Warnings); !strings.HasPrefix(got, want) {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestIndentedBodies(t *testing.T) {
	for text, want := range map[string]string{
		"while x > 0 do\n  y := 1;\n  x := 0;\nz := 1":                            "while x > 0 do (y := 1; x := 0); z := 1",
		"while x > 0 do\n  if y > 0 then\n    y := 1\n    y := 2\n  x := 0\nskip": "while x > 0 do (if y > 0 then (y := 1; y := 2) else skip; x := 0); skip",
		"if a > 0 then\n  if b > 0 then skip\nelse\n  a := 1;\n  b := 1":          "if a > 0 then if b > 0 then skip else skip else (a := 1; b := 1)",
	} {
		program, _, err := while.ParseWith(source.New("t", text), while.Options{Indented: true})
		if err != nil || while.Format(program.Body) != want {
			t.Errorf("%s\n got %v, %v\nwant %s", text, program, err, want)
		}
	}
}

func TestBlocksBind(t *testing.T) {
	body := mustParse(t, "x := y; begin var x := x; proc p is x := y; begin var y := x; proc p is call p; call p end end").Body
	for want, got := range map[string]while.Stmt{
		"x := y; begin var x₁ := x; proc p is x₁ := y; begin var y₁ := x₁; proc p₁ is call p₁; call p₁ end end": while.Apart(body, true),
		"x := y; begin var x := x; proc p is x := y; begin var y := x; proc p₁ is call p₁; call p₁ end end":     while.Apart(body, false),
		"x := x; begin var x1 := x; proc p is x1 := x; begin var y := x1; proc p is call p; call p end end":     while.Subst(body, map[string]while.Aexp{"y": &while.Var{Name: "x"}}),
	} {
		if while.Format(got) != want {
			t.Errorf(" got %s\nwant %s", while.Format(got), want)
		}
	}
	if got := fmt.Sprint(while.FreeVars(mustParse(t, "begin var a := b; a := c; for i := 1 to a do skip end").Body)); got != "[b c i]" {
		t.Errorf("the free variables are %s", got)
	}
}

func TestBracesBeforeABodyStayAnAssertion(t *testing.T) {
	program, skipped, err := while.ParseLenient(source.New("t", "while x = 0 do {abort} x := 1"))
	if err != nil || len(skipped) != 1 || while.Format(program.Body) != "while x = 0 do x := 1" {
		t.Errorf("got %v, %v, %v", program, skipped, err)
	}
}
