package rho

import (
	"strings"
	"testing"

	"denote/syntax/source"
)

func parse(text string) (*Program, error) { return Parse(source.New("t.rho", text)) }

func TestShapes(t *testing.T) {
	for text, want := range map[string]string{
		"((1+2))*3 - (4-5)":                         "(1 + 2) * 3 - (4 - 5)",
		"a || (b && (c | (d ^ (e & (f == g)))))":    "a || b && c | d ^ e & f == g",
		"a != (b < (c << (d + (e % (-f)))))":        "a != b < c << d + e % -f",
		"-(f(1)[2]); (-f)(1); a & &b":               "-f(1)[2]; (-f)(1); a & &b",
		"1 + if a then b else c + 2":                "1 + (if a then b else c + 2)",
		"a\n(b)\n[c]\n-d":                           "a; b; [c]; -d",
		"a +\n b; (a\n + b); f(a,\n b,\n)":          "a + b; a + b; f(a, b)",
		"f(fn () do a\n(b) end)":                    "f(fn () do a; b end)",
		"if a\nthen b\nelse c":                      "if a then b else c",
		"if a do try b else c else d end":           "if a do try b else c else d end",
		"match a case -1 => b; case _ => c end + 1": "match a case -1 => b case _ => c end + 1",
		"try do a end\ncatch Int do b end":          "try do a end catch Int do b end",
		"fn f() do return\n1 end":                   "fn f() do return; 1 end",
		"#!/usr/bin/env denote\r;;a\r\n// \xff\nb;": "a; b",
		`größe[0][1] = "\u{3c1}\t\'" + 1_000`:       `größe[0][1] = "ρ\t'" + 1000`,
	} {
		p, err := parse(text)
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := Brief(p.Body, 200); got != want {
			t.Errorf("%q reads as %s, want %s", text, got, want)
		}
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"let = 1":                               "1:5: expected a name after 'let', found '='",
		"let end = 1":                           "1:5: expected a name after 'let', found the keyword 'end'",
		"while a do\n  b\n":                     "2:4: expected 'end' to close the 'while' of line 1, found the end of the file",
		"f(1\nlet x = 2":                        "2:1: expected ')' to close the '(' of line 1, found 'let'",
		"if a = 1 do end":                       "1:6: expected 'do' or 'then' after the condition, found '='; to compare, write ==",
		"if a do b else if c do d end":          "takes an 'end' of its own",
		"if a then b end":                       "an if statement is written if c do ... end",
		"a end":                                 "1:3: unexpected 'end'",
		"a\n&& b":                               "2:1: a line break ends a statement",
		"for i = 1, 3 do end":                   "1:7: expected 'in' after the name, found '='; to count",
		"try do a catch Int do b end":           "1:10: expected 'end' before 'catch'",
		"print(not a)":                          "1:7: 'not' is not a keyword; the logical operators",
		"x += 1":                                "1:3: there is no += operator; write x = x + e",
		"var x = 1":                             "1:1: 'var' is not a keyword; declare a name with let or const",
		"if a and b do end":                     "the logical operators are &&, || and !",
		"f(x) = 1":                              "1:6: only a name, or an item",
		"break":                                 "1:1: 'break' outside a loop",
		"while a do fn () do break end end":     "1:21: 'break' outside a loop",
		"return 1":                              "1:1: 'return' outside a function",
		"fn f(a, a) do end":                     "1:9: there are two parameters named 'a'",
		"fn f() -> int do end":                  "1:11: unknown type 'int'; write Int",
		"match a case n => 1 end":               "1:14: expected a literal, a type or 'if' after 'case', found 'n'",
		"match a case 1 => 1 case 2 do end end": "1:28: expected '=>' in a case of a match expression",
		"&1":                                    "1:2: expected a name after '&'",
		"1.":                                    "1:1: malformed number",
		"1e999":                                 "1:1: this number is too large for a Real",
		`"a` + "\n":                             "1:1: this string is not closed on its line",
		`"\q"`:                                  "1:2: unknown escape",
		"\"\xe9\"":                              "1:2: byte 0xE9 is not UTF-8",
		"print(“a”)":                            "1:7: a curly quote",
		"let\u00a0x = 1":                        "1:4: a no-break space",
		"if a { b }":                            "1:6: unexpected character '{'; a block is written do ... end",
	} {
		if _, err := parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestNestingLimit(t *testing.T) {
	for _, pair := range [][2]string{{"(", ")"}, {"[", "]"}, {"f(", ")"}, {"do ", " end"}, {"throw ", ""}, {"fn () do ", " end"}, {"if a then b else ", ""}} {
		nested := func(n int) string { return strings.Repeat(pair[0], n) + "1" + strings.Repeat(pair[1], n) }
		if _, err := parse(nested(maxNesting)); err != nil {
			t.Errorf("%q at the limit: %v", pair, err)
		}
		if _, err := parse(nested(maxNesting + 1)); err == nil || !strings.Contains(err.Error(), "nested more than 1000") {
			t.Errorf("%q past the limit: %v", pair, err)
		}
	}
}

func TestLongChainsPrint(t *testing.T) {
	const n = 100_000
	for _, text := range []string{"1" + strings.Repeat(" + 1", n), strings.Repeat("-", n) + "1", "f" + strings.Repeat("()[0]", n)} {
		p, err := parse(text)
		if err != nil {
			t.Fatal(err)
		}
		if p.String() != text+"\n" {
			t.Errorf("%.20s... prints differently", text)
		}
		if brief := Brief(p.Body, 40); len(brief) > 44 || !strings.Contains(brief, "…") {
			t.Errorf("%.20s... is abbreviated to %s", text, brief)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("fn f(a) [b] -> Int do match a as x case -1 => 0x1f case if x < 2.5 => &x end end")
	f.Add(`for i in [1, "a\n"] do try do x[i] = throw ~i end catch _ as e do break end end`)
	f.Add("while if a then b else try c else d do match e case Int do skip end end end")
	f.Fuzz(func(t *testing.T, text string) {
		p, err := parse(text)
		if err != nil {
			return
		}
		again, err := parse(p.String())
		if err != nil && strings.Contains(err.Error(), "nested more than") {
			return // the printer's parentheses count too
		}
		if err != nil || again.String() != p.String() {
			t.Fatalf("%q prints as %q, which does not read back: %v", text, p, err)
		}
	})
}
