package hoare

import (
	"errors"
	"strings"
	"testing"

	"denote/denote/evidence"
	"denote/denote/hoare/internal/logic"
	"denote/denote/internal/integer"
	"denote/syntax/source"
)

func TestStrict(t *testing.T) {
	const counting = "{n>=0} i:=0; {i<=n} while i<n do {i<=n and i<n} i:=i+1 {i<=n} end {i<=n and not (i<n)} {i=n}"
	const ending = "{x>=0} while x>0 do {x>=0 ∧ x>0 ∧ x=Z} ⊨ {x-1>=0 ∧ x-1<Z} x:=x-1 {⇓ x>=0 ∧ x<Z} end {⇓ x=0}"
	const family = "predicate P(z) = x = z\n[z ∈ ℕ, P(z)] while x != 0 do [P(z+1)] x := x - 1 [P(z)] od [P(0)]"
	for text, failing := range map[string]string{
		counting: "",
		ending:   "",
		family:   "",
		"[x >= 0] while x > 0 variant x do {x >= 0 and x > 0} x := x - 1 {x >= 0} od [x = 0]":  "",
		"{true} if x > 0 then {x > 0} y := x {y > 0} else {x <= 0} y := 1 {y = 1} fi {y >= 1}": "",

		"{x=1} x:=x+1; {x>0} x:=x+1 {x=3}":                                     "{x = 3} follows from {x > 0}",
		"{n>0} x:=1; {x=1} y:=n {y>0}":                                         "{y > 0} follows from {x = 1}",
		"{x>0} if y > 0 then {x>0} skip {x>0} else {x>0} skip {true} fi {x>0}": "{x > 0} follows from the assertions before it",
		"{x>0} if y > 0 then {x>0} skip {true} else {x>0} skip {x>0} fi {x>0}": "{x > 0} follows from the assertions before it",
		"{k=1} i:=0; {k=1} while i<n do {i<n} i:=i+1 {true} end {k=1}":         "{k = 1} follows from the invariant",
		strings.Replace(counting, "i:=i+1 {i<=n}", "i:=i+1 {i<=n+1}", 1):       string(kept),
		strings.NewReplacer("x-1<Z", "x-1<=Z", "x<Z", "x<=Z").Replace(ending):  string(decreased),
	} {
		t.Run(text, func(t *testing.T) {
			t.Parallel()
			options := patient
			options.Strict = true
			r := prove(t, text, options)
			if failing == "" && r.Verdict != Proved || failing != "" && (r.Verdict != NotProved || !strings.Contains(r.Reason, failing)) {
				t.Errorf("%s: %s; want %q to fail first", r.Verdict, r.Reason, failing)
			}
			if failing == "" || !strings.Contains(failing, "variant") {
				expect(t, prove(t, text, patient), Proved, nil, "") // each triple is true
			}
		})
	}
}

func TestLemmas(t *testing.T) {
	const sums = "function s(n) = n <= 0 ? 0 : s(n - 1) + n^3\nfunction t(n) = n <= 0 ? 0 : t(n - 1) + n\n"
	for _, text := range []string{
		"lemma add(a, m, n): m >= 0 and n >= 0 => a^(m + n) = a^m * a^n\n{i >= 0 and j >= 0 and p = x^i and q = x^j} r := p * q {r = x^(i + j)}",
		sums + "lemma gauss(n): n >= 0 => 2 * t(n) = n * (n + 1)\nlemma cubes(n): s(n) = t(n)^2\n{x = t(k)} y := x * x {y = s(k)}",
		"function fib(n) = n <= 0 ? 0 : n = 1 ? 1 : fib(n - 1) + fib(n - 2)\nlemma slow(n): fib(n) < 2^n\nx := 0 {fib(k) < 2^k + x}",
	} {
		expect(t, prove(t, text, patient), Proved, nil, "")
	}
	const l kind = "the lemma l holds"
	expect(t, prove(t, "lemma l(n): n! > n\nskip {true}", patient), NotProved, []kind{l}, "It is false at [n = 1]")
	expect(t, prove(t, "lemma l(n): n / 1000 > -777\nskip {x / 1000 > -777}", patient), Refuted, []kind{l, established}, "")
}

// The laws of the functions that are built in are not proved, so they are tested.
func TestAxioms(t *testing.T) {
	triple, err := newTriple(parse(t, "skip {true}"))
	if err != nil {
		t.Fatal(err)
	}
	var e logic.Evaluator
	for _, l := range triple.axioms {
		for i := range int64(41 * 41) {
			m := logic.Model{l.params[len(l.params)-1]: integer.New(i/41 - 20), l.params[0]: integer.New(i%41 - 20)}
			if e.Holds(l.claim, m) != logic.Yes {
				t.Fatalf("%s is not true at %d, %d", format(l.claim), i%41-20, i/41-20)
			}
		}
	}
}

func TestInference(t *testing.T) {
	options := patient
	options.Infer = true
	for text, want := range map[string]string{
		"{n >= 0} i := 0; s := 0; while i < n do (i := i + 1; s := s + 2) {s = 2 * n}": "invariant s = 2 * i and i <= n",
		"[x = n and n >= 0] y := 1; while x > 0 do (y := y * x; x := x - 1) [y = n!]":  "variant x",
	} {
		expect(t, prove(t, text, options), Proved, nil, want)
	}
	// No run that is tried gets this far, so the guess s = i fits them all.
	const late = "{n >= 0} i := 0; s := 0; while i < n do (i := i + 1; if i / 1000 != 9999 then s := s + 1) {s = n}"
	options.Timeout = 0
	expect(t, prove(t, late, options), NotProved, []kind{established}, "could be inferred")
}

func TestNoRule(t *testing.T) {
	for text, want := range map[string]string{"x := 1 par x := 2 {true}": "no rule for 'par'", "begin proc p is skip; call p end {true}": "no rule for procedures"} {
		_, err := Prove(t.Context(), parse(t, text), Options{})
		if _, ok := errors.AsType[*source.Error](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func TestTreeRepeatsNoConjunct(t *testing.T) {
	options := patient
	options.Tree = true
	var visit func(*evidence.Node)
	visit = func(n *evidence.Node) {
		if text := n.Subject.String(); strings.Contains(text, "x > 0 and x > 0") {
			t.Error(text)
		}
		for _, premise := range n.Premises {
			visit(premise)
		}
	}
	visit(prove(t, "{x > 0} if x > 0 then y := x else y := 1 {y > 0 and x > 0}", options).Tree)
}
