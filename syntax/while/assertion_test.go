package while_test

import (
	"strings"
	"testing"

	"denote/syntax/while"
)

func TestAssertionForms(t *testing.T) {
	for text, want := range map[string]string{
		"y * x! = n!":                           "y * x! = n!",
		"x!=n":                                  "x != n",
		"-a^b^c = (n-1)! * (-2)^(k+1)":          "-a^(b^c) = (n - 1)! * (-2)^(k + 1)",
		"|x|=3 || |x - |y| | > 0":               "|x| = 3 or |(x - |y|)| > 0",
		"gcd(a, b) = min(a, b, max(1, abs(c)))": "gcd(a, b) = min(a, b, max(1, abs(c)))",
		"m = (a < b ? b : a < 0 ? 0 : a)":       "m = (if a < b then b else if a < 0 then 0 else a)",
		"a < b ? m = b : m = a":                 "(a < b => m = b) and (not (a < b) => m = a)",
		"a = 0 -> b = 0 <=> c = 0 <-> true":     "a = 0 => b = 0 <=> c = 0 <=> true",
		"a = 0 => (b = 0 ⇔ c = 0)":              "a = 0 => (b = 0 <=> c = 0)",
		"∃z ∈ ℕ. x = z":                         "exists z. z >= 0 and x = z",
		"z ∈ ℕ, x = z":                          "exists z. z >= 0 and x = z",
		"forall i, j in nat: i + j >= 0":        "forall i. forall j. i >= 0 and j >= 0 => i + j >= 0",
		"exists k, x = 2 * k":                   "exists k. x = 2 * k",
		"(x < y)[x + 1/x] [y |-> 2][z ↦ 3]":     "x + 1 < 2",
	} {
		for _, text := range []string{text, want} {
			for _, triple := range []string{"skip {" + text + "}", "skip [" + text + "]", "skip {{ " + text + " }}"} {
				if got := while.Format(mustParse(t, triple).Post); got != want {
					t.Errorf("%s\n got %s\nwant %s", triple, got, want)
				}
			}
		}
	}
}

func TestOutlines(t *testing.T) {
	const outlined = "{x > 0}\nwhile x > 0 do (\n  {true and x > 0}\n  x := 0;\n  {true}\n)\n{x <= 0}\n"
	for text, want := range map[string]string{
		"{a = 1} |= {a = 2} ⊨ {a = 3} => {a = 4} ->> {a = 5} skip": "{a = 1}\n{a = 2}\n{a = 3}\n{a = 4}\n{a = 5}\nskip\n",

		"{x > 0} while x > 0 do {true and x > 0} x := 0 {true} end {x <= 0}": outlined,
		"{x > 0} while x > 0 do {true and x > 0} x := 0 {true} {x <= 0}":     outlined,
		"{x > 0} while (x > 0) {{true and x > 0} x = 0; {true}} {x <= 0}":    outlined,

		"{true} skip {⇓ true}":                               "[true]\nskip\n[true]\n",
		"while x > 0 variant x, (y) do skip":                 "while x > 0 variant (x, y) do\n  skip\n",
		"lemma l(n) decreases -n: n! > 0\n[true] skip":       "lemma l(n) decreases -n: n! > 0\n\n[true]\nskip\n",
		"predicate P(z) = x = z and y > 0\nskip {P(z + 1)}":  "skip\n{x = z + 1 and y > 0}\n",
		"if a > 0 then skip {a > 0} |= {true} else skip":     "if a > 0 then (\n  skip;\n  {a > 0}\n  {true}\n) else\n  skip\n",
		"lemma := predicate + 1; while (x > 0) {{ x = 0; }}": "lemma := predicate + 1;\nwhile x > 0 do\n  x := 0\n",
	} {
		for _, text := range []string{text, want} {
			if got := while.Print(mustParse(t, text)); got != want {
				t.Errorf("%s\n got %q\nwant %q", text, got, want)
			}
		}
	}
}

func TestAssertionFaults(t *testing.T) {
	for text, want := range map[string]string{
		"x := 2^n":                   "While has no '^'",
		"{ := 1}":                    "expected a statement",
		"skip {|x > 0}":              "expected an integer",
		"skip {n!}":                  "expected a condition",
		"skip {gcd(x) = 1}":          "has 2 parameter(s)",
		"lemma l(n): n = m\nskip":    "the lemma l uses m",
		"skip {exists z in R. true}": "ranges over",
		"skip {(x > 0)" + strings.Repeat("[x + x/x]", 40) + "}": "written out",
		"skip {x" + strings.Repeat("!", 5000) + " > 0}":         "nested more than",
		"skip {x" + strings.Repeat("^x", 5000) + " > 0}":        "nested more than",
	} {
		if _, err := parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80s\n got %v\nwant %s", text, err, want)
		}
	}
}
