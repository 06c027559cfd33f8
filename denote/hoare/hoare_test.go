package hoare

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"denote/denote/evidence"
	"denote/denote/hoare/internal/logic"
	"denote/props/needs"
	"denote/syntax/source"
	"denote/syntax/while"
)

// patient leaves the solver time on a busy machine.
var patient = Options{Timeout: 20 * time.Second}

func parse(t *testing.T, text string) *while.Program {
	t.Helper()
	program, err := while.Parse(source.New("triple.while", text))
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func prove(t *testing.T, text string, options Options) *Result {
	t.Helper()
	if options.Solver == "" {
		needs.Tool(t, "z3")
	}
	result, err := Prove(t.Context(), parse(t, text), options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// expect checks the verdict, that just these conditions fail, and that the report has some words.
func expect(t *testing.T, r *Result, verdict Verdict, failing []kind, words string) {
	t.Helper()
	var failed []kind
	for _, c := range r.with(evidence.Fails) {
		failed = append(failed, kind(c.Claim))
	}
	report := slices.Concat([]string{r.Reason}, r.Notes, r.Run.lines())
	for _, c := range r.Conditions {
		report = append(append(report, c.Claim), c.Detail...)
	}
	if text := strings.Join(report, "\n"); r.Verdict != verdict || !slices.Equal(failed, failing) || !strings.Contains(text, words) {
		t.Errorf("%s, failing %q; want %s, failing %q, with %q in\n%s", r.Verdict, failed, verdict, failing, words, text)
	}
}

func sample(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("../../samples/hoare", name+".while"))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// The samples as they stand are proved by package samples.
func TestBrokenSamples(t *testing.T) {
	for _, c := range []struct {
		sample, old, new string
		verdict          Verdict
		failing          []kind
		words            string
	}{
		{"swap", "y := z", "y := x", Refuted, []kind{established}, "At the end y = a is false"},
		{"maximum", "x <= y", "x >= y", Refuted, []kind{established}, "At the end m >= "},
		{"division", "y > 0]", "y >= 0]", Refuted, []kind{decreased}, "The run never ends"},
		{"division", " and r >= 0", "", NotProved, []kind{established}, "It fails in the state"},
		{"sum", "i < n\n", "i <= n\n", Refuted, []kind{kept}, "There i <= n is false"},
		{"sum", "variant n - i", "variant i", NotProved, []kind{bounded, decreased}, "There the variant i is -1"},
		{"square-root", "n + 1;", "n;", Refuted, []kind{onEntry}, "n < high * high is false"},
		{"power", "p := 1", "p := 0", Refuted, []kind{onEntry}, "the left is 0 and the right is 1"},
		{"fast-power", "e % 2 = 1", "e % 2 = 0", Refuted, []kind{kept}, "At the end p = pow(x, n) is false"},
		{"factorial", "y := y * x;\n  x := x - 1", "x := x - 1;\n  y := y * x", Refuted, []kind{kept}, "start: [n = 1, x = 1, y = 0]"},
		{"factorial", "  variant x\n", "", NotProved, []kind{hasVariant}, "Write 'variant V' before 'do'"},
		{"fibonacci", "a := b - a", "a := b", Refuted, []kind{kept}, "a = fib(i) is false"},
		{"gcd", "y := y - x", "y := y - 1", Refuted, []kind{kept}, "gcd(x, y) = gcd(m, n) is false"},
		{"product", "j := 0", "j := 1", Refuted, []kind{onEntry}, "At the end p = m * n is false"},
		{"handler", "handle found", "handle lost", Refuted, []kind{neverRaised}, "raises found, and nothing handles it"},
	} {
		t.Run(c.sample, func(t *testing.T) {
			t.Parallel()
			text := sample(t, c.sample)
			if strings.Count(text, c.old) != 1 {
				t.Fatalf("%q is not in the sample once", c.old)
			}
			expect(t, prove(t, strings.Replace(text, c.old, c.new, 1), Options{}), c.verdict, c.failing, c.words)
		})
	}
}

// valid has a triple for each rule and each way to write an annotation.
var valid = map[string]string{
	"no precondition":           "x := 1 {x = 1}",
	"steps":                     "{x = a and y = b} x := x + y; {x = a + b}; y := x - y; {y = a}; x := x - y {x = b and y = a}",
	"invariant in braces":       "{x >= 0} while x > 0 do {x >= 0} x := x - 1 {x = 0}",
	"endless and partial":       "{true} while true do skip {false}",
	"loop that never runs":      "[x = 0] while x > 0 invariant x = 0 do x := x + 1 [x = 0]",
	"frame":                     "[n > 0] k := n + 1; x := 5; while x > 0 variant x do x := x - 1 [k > 1]",
	"frame of a past value":     "[x > 3] k := x * 2; while x > 0 variant x do x := x - 1 [k % 2 = 0 and k > 6]",
	"nested variants":           "[true] while x > 0 variant x do (y := x; while y > 0 variant y do y := y - 1; x := x - 1) [x <= 0]",
	"let shadows":               "{x = 1} y := (let x = x + 1 in let x = x * 3 in x) + x {y = 7}",
	"no capture":                "{true} x := k {exists k. k = x + 1}",
	"parity":                    "{exists k. x = 2 * k} x := x + 2 {exists k. x = 2 * k}",
	"Euclidean division":        "{x = -7} q := x / 2; r := x % -2 {q = -4 and r = 1}",
	"zero divisor caught":       "{true} begin x := 6 / y; z := 1 handle div_by_zero: z := 0 end {(y = 0 => z = 0) and (y = 2 => x = 3)}",
	"zero divisor in a test":    "[x >= 0] begin while 6 / x >= 0 invariant x >= 0 variant x do x := x - 1 handle div_by_zero: y := 1 end [x = 0 and y = 1]",
	"nearest handler":           "{true} begin begin raise e handle e: x := 1 end handle e: x := 2 end {x = 1}",
	"raise in a handler":        "{true} begin begin raise e handle e: (x := 1; raise e) end handle e: x := x + 1 end {x = 2}",
	"other handler":             "{true} begin (begin raise e handle f: x := 1 end; x := 3) handle e: x := 2 end {x = 2}",
	"SMT keywords":              "function ite(mod) = mod + 1\n{Int = 1 and assert = 2} div := Int + assert; distinct := div; t := 0 {distinct = ite(2) + t}",
	"Ackermann":                 "function a(m, n) = if m <= 0 then n + 1 else if n <= 0 then a(m - 1, 1) else a(m - 1, a(m, n - 1))\nx := 9 {x = a(2, 3)}",
	"mutual recursion":          "function ev(n) = if n <= 0 then 1 else od'(n - 1)\nfunction od'(n) = if n <= 0 then 0 else ev(n - 1)\nx := 4 {ev(x) = 1}",
	"named measure":             "function f(i, n) decreases 2 * n - i = if i / 2 >= n then 0 else 1 + f(i + 1, n)\nx := 4 {x = f(0, 2)}",
	"remainder":                 "[x >= 0 and y > 0] q := 0; r := x; while r >= y invariant x = q * y + r and r >= 0 variant r do (r := r - y; q := q + 1) [r = x % y]",
	"multiple":                  "{a > 0 and b >= 0} p := b * a {p % a = 0 and p / a = b}",
	"operators":                 "{a = -4 and b = 6} x := 2 {gcd(a, b) = x and |a|! = 24 and x^b = 64 and max(a, b, x) = (a < 0 ? b : 0) and (a = b <=> false)}",
	"lexicographic":             "[x >= 0 and y >= 0] while x > 0 or y > 0 invariant x >= 0 and y >= 0 variant x, y do if y > 0 then y := y - 1 else (x := x - 1; y := 9) [x + y = 0]",
	"P(z)":                      "[x = n and n >= 0] y := 1; while x != 0 invariant x = z and y * x! = n! variant z do (y := y * x; x := x - 1) [y = n!]",
	"P(z) in the triple":        "[∃z ∈ ℕ. x + z = n] while x != n do x := x + 1 [x = n]",
	"repeat":                    "[x > 0] repeat x := x - 1 until x <= 0 invariant x > 0 variant x [x = 0]",
	"repeat, after each turn":   "[x > 0] repeat x := x - 1 until x <= 0 invariant x >= 0 variant x [x = 0]",
	"for":                       "[n >= 0] s := 0; for i := 1 to n invariant s = 2 * (i - 1) do s := s + 2 [s = 2 * n]",
	"bound read once":           "[n = k and k >= 0] s := 0; for i := 1 to n invariant s = i - 1 do (s := s + 1; n := 0) [s = k]",
	"or, assume and try":        "[true] (x := 1 or x := 2); assume x > 1; assert x = 2; try (y := 1 / z; raise e) catch y := 5 [y = 5 and x = 2]",
	"asserts for a triple":      "assume (n >= 0); i := 0; while i < n do {i <= n} i := i + 1 od; assert (i = n)",
	"abort":                     "{true} if x > 0 then abort {x <= 0}",
	"block":                     "[x = a] begin var x := 1; var t := x + 1; y := t; while x > 0 variant x do x := x - 1 end [x = a and y = 2]",
	"raise out of a block":      "{x = 5} try begin var x := 1; raise e end catch y := x {y = 5}",
	"first is the invariant":    "{true} i := 0; {i = 0} while i < 5 do {i <= 5} i := i + 1; {i > -9 or i <= 0} od {i = 5}",
	"assertion is no invariant": "{true} x := 5; {x = 5} while x > 0 do x := x - 1 {x <= 0}",
	"closed form":               "function sum(n) = if n <= 0 then 0 else n + sum(n - 1)\n{n >= 0} s := n * (n + 1) / 2 {s = sum(n)}",
}

// The tree that the prover falls back on is not put to the solver, so that is done here.
func TestValidTriples(t *testing.T) {
	for name, text := range valid {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			options := patient
			options.Outline = true
			r := prove(t, text, options)
			if expect(t, r, Proved, nil, ""); strings.Contains(strings.Join(r.Notes, ""), "may not accept") {
				t.Errorf("a step of the outline does not follow:\n%s", r.Outline)
			}
			if strings.Contains(name, "after each") || strings.Contains(name, " is ") { // the first reading fails
				return
			}
			triple, err := newTriple(parse(t, text))
			if err != nil {
				t.Fatal(err)
			}
			for _, entailment := range triple.read(outlined).buildTree(fullFrames).entailments {
				if m := newQuery(logic.Negate(entailment), noLaws).search(triple.numerals, lastTests); m != nil {
					t.Errorf("the tree rests on %s, which is false", format(entailment))
				}
			}
		})
	}
}

func TestInvalidTriples(t *testing.T) {
	for _, c := range []struct {
		name, text string
		verdict    Verdict
		failing    []kind
		words      string
	}{
		{"unset variables are any", "{true} y := x {y = 0}", Refuted, []kind{established}, "start: [x = "},
		{"one state in many", "{true} if x * 3 = 370371 then y := 1 else y := 0 {y = 0}", Refuted, []kind{established}, "x = 123457"},
		{"false step", "{true} x := 1; {x = 2}; skip {x = 1}", NotProved, []kind{asserted}, "the left is 1 and the right is 2"},
		{"no invariant", "{x >= 0} while x > 0 do x := x - 1 {x = 0}", NotProved, []kind{established}, "Write 'while x > 0 invariant I do'"},
		{"no invariant, and wrong", "{x >= 0} while x > 0 do x := x - 2 {x = 0}", Refuted, []kind{established}, "end:   [x = -1]"},
		{"no variant, and endless", "[true] while x > 0 do x := 3 - x % 3 [true]", Refuted, []kind{hasVariant}, "The run never ends"},
		{"endless without a cycle", "[x = 1] while x > 0 variant x do x := x + 1 [true]", NotProved, []kind{decreased}, "stopped unfinished"},
		{"steered from afar", "[z = 0] while x = 0 variant 0 do (x := y / 9000; y := z; z := z + 1) [true]", NotProved, []kind{decreased}, ""},
		{"steered by a divisor", "[y = 1500] begin while true variant 0 do (x := 1 / y; y := y - 1) handle div_by_zero: skip end [true]", NotProved, []kind{decreased}, ""},
		{"variant below zero", "[true] while x != 0 variant x do x := x - 1 [true]", NotProved, []kind{bounded}, "There the variant x is -1"},
		{"assigned in a handler", "{y = 0} while x > 0 do begin raise e handle e: (y := 1; x := 0) end {y = 0}", Refuted, []kind{established}, ""},
		{"unused quotient", "{true} x := let y = 1 / x in 3 {x = 3}", Refuted, []kind{divisible}, "raises div_by_zero"},
		{"strict and", "{true} if y != 0 and 1 / y = 1 then skip {true}", Refuted, []kind{divisible}, "start: [y = 0]"},
		{"zero divisor in an assertion", "{true} skip {1 / 0 = 0}", NotProved, []kind{established}, "An annotation divides by zero"},
		{"capture", "{true} x := k {forall k. k = x}", Refuted, []kind{established}, ""},
		{"parity", "{exists k. x = 2 * k} x := x + 1 {exists k. x = 2 * k}", Refuted, []kind{established}, ""},
		{"either choice", "{true} (x := 1 or x := 2); (y := 1 or y := 2) {x + y != 4}", Refuted, []kind{established}, "end:   [x = 2, y = 2]"},
		{"abort", "[true] if x > 0 then abort [true]", Refuted, []kind{neverAborts}, "Line 1 aborts"},
		{"assert", "{true} try assert x > 0 catch skip {true}", Refuted, []kind{checked}, "The assert on line 1 fails"},
		{"local", "{y = 0} begin var y := 1; skip end {y = 1}", Refuted, []kind{established}, "end:   [y = 0]"},
		{"for that is held back", "[true] for i := 1 to 2 do i := i - 1 [true]", Refuted, []kind{decreased}, "never ends"},
		{"minor part below zero", "[true] while x > 0 variant x, y do y := y - 1 [true]", Refuted, []kind{decreased}, "from 0 or more"},
		{"miscounted", "[x = 2] while x > 1 invariant x = z variant z do x := x - 1 [x = 0]", Refuted, []kind{counting}, ""},
		{"Z is not fresh", "[Z = 0] skip; {true} while x > 0 do {x > 0 and x = Z} x := x - 1 {x < Z} od [true]", NotProved, []kind{hasVariant, asserted}, ""},
		{"a count is no variant", "[∃zz ∈ ℕ. x = zz] while x != 0 do repeat skip until true variant x [true]", Refuted, []kind{kept}, "never ends"},
		{"tight factorial", "{x = n} y := 1 {y*x!=n!}", Refuted, []kind{established}, "leave a space"},
		{"remainder below zero", "{y / 1000 = 777 and x = q * y - 1} skip {x % y = -1 or x / y = q}", Refuted, []kind{established}, ""},
		{"law that fails late", "function f(n) = if n <= 0 then 0 else if n = 900 then -5 else f(n - 1)\n{true} skip {f(n) >= 0}", Refuted, []kind{established}, "n = 900"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			expect(t, prove(t, c.text, Options{}), c.verdict, c.failing, c.words)
		})
	}
}

func TestEndlessFunctionsAreRefused(t *testing.T) {
	for _, functions := range []string{
		"f(n) = f(n) + 1",
		"f(n) = f(n - 1) + 1",
		"f(n) = if n = 0 then 1 else n * f(n - 1)",
		"f(n) = if f(n) = 0 then 1 else 0",
		"f(n) = if forall k. f(k) = 0 then 1 else 0",
		"f(n) = if n <= 0 then 0 else if n = 123457 then f(n) + 1 else f(n - 1)",
		"f(n) decreases f(n) = f(n + 1) + 1",
		"f(n) = g(n) + 1\nfunction g(n) = f(n)",
		"f(m, n) = if m < 0 or n < 0 then 0 else 1 + f(m - 1, n + 1) + f(m + 1, n - 1)",
	} {
		r := prove(t, "function "+functions+"\n{true} skip {true}", patient)
		if r.Verdict != NotProved || !strings.Contains(r.Reason, "is refused") {
			t.Errorf("%s: %s: %s", functions, r.Verdict, r.Reason)
		}
	}
}

func TestNotes(t *testing.T) {
	expect(t, prove(t, "{x > 0 and x < 1} skip {false}", patient), Proved, nil, "No state satisfies the precondition")
	expect(t, prove(t, "{x = 0} while x > 0 invariant x >= 0 do x := x - 1 {x = 0}", patient), Proved, nil, "line 1 is never entered")
	expect(t, prove(t, "{true} assume x > x {false}", patient), Proved, nil, "No run reaches the end")
	expect(t, prove(t, "{n >= 0} i := 0; s := 0;\nwhile i < n\ninvariant i <= n\ninvariant s = i\ndo (i := i + 1; s := s + 2) {i = n}", patient),
		NotProved, []kind{kept}, "the body keeps the invariant (line 4)")
	expect(t, prove(t, "{true} while x > 0 variant 0 do skip {true}", patient), Proved, nil, "The variant on line 1 was not checked")
}

func TestConditionalsGrowLinearly(t *testing.T) {
	program := func(n, most int) string {
		text := "{s = 0}\n"
		for i := range n {
			text += fmt.Sprintf("if x%d > s then s := s + 1 else t := t + s;\n", i)
		}
		return text + fmt.Sprintf("{0 <= s and s <= %d}", most)
	}
	options := patient
	options.Scripts = true
	size := func(n int) int {
		r := prove(t, program(n, n), options)
		expect(t, r, Proved, nil, "")
		return len(r.Conditions[0].Script)
	}
	if half, whole := size(25), size(50); whole > half*5/2 {
		t.Errorf("25 conditionals take %d bytes, and 50 take %d", half, whole)
	}
	expect(t, prove(t, program(50, 49), patient), Refuted, []kind{established}, "the left is 50 and the right is 49")
}

func TestOtherSolver(t *testing.T) {
	options := patient
	options.Solver = needs.Tool(t, "cvc5")
	for _, text := range []string{sample(t, "factorial"), valid["SMT keywords"], valid["zero divisor caught"]} {
		expect(t, prove(t, text, options), Proved, nil, "")
	}
	expect(t, prove(t, "{x * 3 = -370371} skip {x + y != 7 or y < 0}", options), Refuted, []kind{established}, "x = -123457")
}

func TestTalkativeSolvers(t *testing.T) {
	options := patient
	chatty := filepath.Join(t.TempDir(), "chatty")
	script := "#!/bin/sh\necho '; a banner'; echo unsupported; " + needs.Tool(t, "z3") + " -in smtlib2_compliant=true | sed 's/$/ ; so/'\n"
	if err := os.WriteFile(chatty, []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	for _, options.Solver = range []string{"z3 smtlib2_compliant=true", chatty} {
		expect(t, prove(t, valid["invariant in braces"], options), Proved, nil, "")
		expect(t, prove(t, "{x / 1000 = -777 and x % 1000 = 5} skip {false}", options), Refuted, []kind{established}, "x = -776995")
	}
}

func TestNoSolver(t *testing.T) {
	options := Options{Solver: filepath.Join(t.TempDir(), "absent")}
	for _, text := range []string{"{true} skip {true}", sample(t, "factorial")} {
		expect(t, prove(t, text, options), Unknown, nil, "apt install z3")
	}
	expect(t, prove(t, "{x > 0} y := x * x {y > x}", options), Refuted, []kind{established}, "start: [x = 1, y = 0]")
}

// Only "unsat" proves a condition, and only a state that can be checked disproves one.
func TestFaultySolvers(t *testing.T) {
	needs.Tool(t, "sh")
	cases := []struct{ name, script, words string }{
		{"unsure", "echo unknown", "could neither confirm it"},
		{"liar", "echo sat; echo '((x@0 5))'", "could neither confirm it"},
		{"mute", "true", "it gave no answer"},
		{"crash", "echo 'out of memory' >&2; exit 1", "out of memory"},
		{"complains", "echo '(error \"line 1\")'; echo unsat", "it said"},
		{"hangs", "sleep 600; echo unsat", "had no answer within"},
		{"z3-hangs", "sleep 600; echo unsat", "had no answer within"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			options := patient
			if options.Solver = filepath.Join(t.TempDir(), c.name); strings.HasSuffix(c.name, "hangs") {
				options.Timeout = 100 * time.Millisecond
			}
			if err := os.WriteFile(options.Solver, []byte("#!/bin/sh\n"+c.script+"\n"), 0o700); err != nil {
				t.Fatal(err)
			}
			expect(t, prove(t, "{x > 0} skip {x >= 0}", options), Unknown, nil, c.words)
		})
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Prove(ctx, parse(t, sample(t, "sum")), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the cause", err)
	}
	ctx, cancel = context.WithDeadline(t.Context(), time.Now())
	defer cancel()
	if r, err := Prove(ctx, parse(t, sample(t, "sum")), Options{}); err != nil || r.Verdict != Unknown {
		t.Errorf("past the deadline: %+v, %v", r, err)
	}
}
