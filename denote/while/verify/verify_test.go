package verify_test

import (
	"context"
	"errors"
	"math/big"
	"strings"
	"testing"
	"time"

	"denote/denote/style"
	"denote/denote/while"
	"denote/denote/while/verify"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

func check(t *testing.T, text string, o verify.Options) *verify.Result {
	t.Helper()
	r, err := verify.Check(t.Context(), source.New("d", text), o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func expect(t *testing.T, text string, o verify.Options, verdict verify.Verdict, words ...string) {
	t.Helper()
	r := check(t, text, o)
	for _, want := range append(words, string(verdict)+": ") {
		if r.Verdict != verdict || !strings.Contains(r.String(), want) {
			t.Errorf("%.2000s\n\n%s\nwant %s, with %q", text, r, verdict, want)
			return
		}
	}
}

const (
	bars = `
 ------------------ [ass]   ------------------- [ass]
 <z:=x, s0> -> s1           <x:=y, s1> -> s2
 ------------------------------------------- [comp]    ----------------- ass
            <z:=x; x:=y, s0> -> s2                     <y:=z, s2> -> s3
 --------------------------------------------------------------------- [comp_ns]
                   <z:=x; x:=y; y:=z, s0> -> s3

where s0 = [x->5, y->7, z->0], s1 = s0[z->5], s2 = s1[x->7] and s3 = s2[y->5].`

	indented = `Let W = while ¬(x = 1) do (y := y ⋆ x; x := x − 1)
and s x = 2.

⟨y := 1; W, s⟩ → s[y ↦ 2][x ↦ 1]   (comp)
  ⟨y := 1, s⟩ → s[y ↦ 1] = s1       (ass)
  ⟨W, s1⟩ → s3                      (while-tt) since B⟦¬(x = 1)⟧s1 = tt
    ⟨y := y ⋆ x; x := x − 1, s1⟩ → s3
      ⟨y := y ⋆ x, s1⟩ → s2 = s[y ↦ 1*2]
      ⟨x := x − 1, s2⟩ → s3 = s2[x ↦ 1]
    ⟨W, s3⟩ → s3                    by WhileFalse`

	listed = `1. (x + 1, {x = 1}) ⇓ 2
2. (x := x + 1, {x = 1}) ⇓ {x = 2}
3. (y := x, {x = 2}) ⇓ {x = 2, y = 2}
4. (skip, {x = 2, y = 2}) ⇓ {x = 2, y = 2}
5. (y := x; skip, {x = 2}) ⇓ {x = 2, y = 2}   from 3 and 4
6. (x := x + 1; y := x; skip, {x = 1}) ⇓ {x = 2, y = 2}`

	sequence = `W = while x < 1 do x := x + 1   # so x -> 1
<W, [x |-> 0]>
=> <if x < 1 then (x := x + 1; W) else skip, [x |-> 0]>   [while_sos]
=> <x := x + 1; W, [x |-> 0]>   [if^tt]
=> <W, [x |-> 1]>   [comp2] [ass]
=>^2 <skip, [x |-> 1]>
=> [x |-> 1]`

	justified = `⟨x := 1, []⟩ ⇒ [x → 1]
---------------------------------------- [comp]
⟨x := 1; y := 2, []⟩ ⇒ ⟨y := 2, [x → 1]⟩

⟨y := 2, [x → 1]⟩ ⇒ [x → 1, y → 2]`

	run = `<CS[[x := x + 1]], ε, s> = <push-1 : fetch-x : add : store-x, ε, s>
|> <FETCH-x : ADD : STORE-x, 1, s>
|> <ADD : STORE-x, 3:1, s>   by FETCH
|> <STORE-x, 4, s> |> <ε, ε, s[x -> 4]>
s(x) = 3`
)

func TestValid(t *testing.T) {
	for text, want := range map[string]string{
		bars: "a derivation tree of 5 judgements", indented: "tree of 7", listed: "tree of 5", sequence: "sequence of 5 steps",
		justified: "sequence of 3", run: "a machine run",

		strings.ReplaceAll(bars, "\n", "\r\n"):                                             "tree of 5",
		"<x := 1 or x := 2, []> -> [x -> 2]\n <x := 2, []> -> [x -> 2]":                    "end:   [x ↦ 2]",
		"<x := 1 par x := 2, []> => <x := 1, [x -> 2]> => [x -> 1]":                        "end:   [x ↦ 1]",
		"<x := 1 par (x := 2; x := x + 2), []> =>* [x -> 3]":                               "end:   [x ↦ 3]",
		"<x := 1 / 0, []> -> <raised div_by_zero, []>":                                     "tree of 1",
		"A = x := 1, B = skip\n<A; B, []> => <B, [x -> 1]>":                                "unfinished",
		"<x := 1, s> -> s[x -> 1]":                                                         "end:   s[x ↦ 1]",
		"<skip; skip, []> => <skip, []>":                                                   "unfinished",
		"<skip; abort, []> => <abort, []>":                                                 "ends stuck",
		"<while true do skip, []> =>³ <while true do skip, []>":                            "comes back",
		"⟨NEG : BRANCH(NOOP, PUSH-1), tt, []⟩ ▷* ⟨ε, 1, []⟩":                               "end:   ⟨ε, 1, []⟩",
		"A⟦x + 1⟧[x ↦ 1] = 2\n  A⟦x⟧[x ↦ 1] = 1":                                           "2 values",
		"⟨begin var x := 1; y := x end, []⟩ → [y ↦ 1]\n⟨y := x, [x ↦ 1]⟩ → [x ↦ 1, y ↦ 1]": "tree of 2",
	} {
		expect(t, text, verify.Options{}, verify.Valid, want)
	}
}

func TestInvalid(t *testing.T) {
	for _, c := range []struct {
		text, old, new string
		words          []string
	}{
		{bars, "s1[x->7]", "s1[x->5]", []string{"d:3:29:", "x should be 7, not 5", "[assignment] gives [x ↦ 7, y ↦ 7, z ↦ 5]"}},
		{bars, "[comp] ", "[skip] ", []string{"d:5:13:", "not by [skip]"}},
		{bars, "<y:=z, s2> -> s3", "", []string{"d:7:", "lacks a premise", "⟨y := z, [x ↦ 7, y ↦ 7, z ↦ 5]⟩"}},
		{bars, "<y:=z, s2>", "<y:=z, s1>", []string{"d:5:56:", "starts in the wrong state"}},
		{indented, "WhileFalse", "WhileTrue", []string{"d:10:5:", "[while-ff] gives"}},
		{indented, "s1 = tt", "s1 = ff", []string{"d:6:3:", "the test is tt"}},
		{indented, "by WhileFalse", "\n      ⟨skip, s3⟩ → s3", []string{"d:11:7:", "no rule has this judgement as a premise"}},
		{listed, "⇓ 2", "⇓ 3", []string{"d:1:4:", "is 2, not 3"}},
		{sequence, "<x := x + 1; W, [x |-> 0]>", "<skip, [x |-> 0]>", []string{"d:4:4: step 2", "[if-tt] gives ⟨x := x + 1; while"}},
		{sequence, "=>^2", "=>", []string{"step 4", "[while] gives"}},
		{sequence, "=>^2", "=>^3", []string{"step 4"}},
		{sequence, "if^tt", "if^ff", []string{"not by [if-ff]"}},
		{justified, "\n\n⟨y := 2, [x → 1]⟩ ⇒ [x → 1,", "\n\n⟨y := 2, [x → 3]⟩ ⇒ [x → 3,", []string{"d:5:1:", "should go on from"}},
		{run, "3:1", "1:3", []string{"the stack should be 3 : 1", "[FETCH] gives"}},
		{"<x := 1 or x := 2, []> => <x := 3, []>", "", "", []string{"[or-left] gives ⟨x := 1, []⟩", "[or-right] gives"}},
		{"<while x < 2 do x := x + 1, []> -> []", "", "", []string{"since B⟦x < 2⟧s = tt, [while-tt] needs", "[while-tt] gives [x ↦ 2]"}},
		{"<while true do skip, []> -> []\n<skip, []> -> []", "", "", []string{"lacks a premise"}},
		{"<while true do skip, []> =>* []", "", "", []string{"do not lead there"}},
		{"<abort, []> -> []", "", "", []string{"no rule applies"}},
		{"<skip par skip, []> -> []", "", "", []string{"no rule for par"}},
		{"<x := 0, s> -> s", "", "", []string{"x should be 0, and is left out"}},
		{"<ADD, 1, []> |> <ε, 1, []>", "", "", []string{"no rule applies"}},
		{"<x := 1, []> -> [x -> 1] = [x -> 2]", "", "", []string{"not equal"}},
	} {
		if !strings.Contains(c.text, c.old) {
			t.Fatalf("%q is not in\n%s", c.old, c.text)
		}
		expect(t, strings.Replace(c.text, c.old, c.new, 1), verify.Options{}, verify.Invalid, c.words...)
	}
}

func TestUnreadable(t *testing.T) {
	for text, want := range map[string]string{
		"":                                         "no step to check",
		"x := 1; y := 2":                           "no step to check",
		"<x := 1, []>":                             "no step to check",
		"⟨x := 1, [x ↦ 0⟩ → [x ↦ 1]":               "does not end with",
		"<x := 1 []> -> [x -> 1]":                  "no configuration",
		"<x := 1, []> ->":                          "follows this arrow",
		"<x := , []> -> []":                        "cannot be read",
		"<x := 1, []> -> [x -> one]":               "does not give a variable an integer",
		"<x := 1, []> -> [x -> 2, x -> 1]":         "two values",
		"<x := 1, []> -> s1":                       "s1 is never defined",
		"<y := x, s> -> s[y -> 0]":                 "nothing says what s gives it",
		"<y := x, s> => s[y -> 0]":                 "nothing says what s gives it",
		"a = b[x->1]\nb = a[x->1]\n<skip, a> -> a": "in terms of itself",
		"W = skip; W\n<W, []> -> []":               "in terms of itself",
		"<x := 1; …, []> => <skip, [x -> 1]>":      "--program",
	} {
		expect(t, text, verify.Options{}, verify.Unreadable, want)
	}
}

func TestWhatWasAskedFor(t *testing.T) {
	parse := func(text string) *syntax.Program {
		program, err := syntax.Parse(source.New("p", text))
		if err != nil {
			t.Fatal(err)
		}
		return program
	}
	const text = "<y := x; ..., s> => <skip, s[y -> 2]>"
	asked := verify.Options{Program: parse("y := x; skip"), State: while.State{"x": big.NewInt(2)}}
	expect(t, text, asked, verify.Valid, "unfinished")
	asked.Complete = true
	expect(t, text, asked, verify.Invalid, "the run goes on")
	expect(t, bars, asked, verify.Invalid, "should start in [x ↦ 2]")
	expect(t, bars, verify.Options{Program: parse("z := x; x := y")}, verify.Invalid)
	expect(t, sequence, verify.Options{Style: style.BigStep}, verify.Invalid, "was asked for")
	expect(t, bars, verify.Options{Style: style.SmallStep}, verify.Invalid)

	const scoped = `<begin proc p is y := x; begin var x := 1; call p end end, []> -> [y -> 1]
 <begin var x := 1; call p end, []> -> [y -> 1]
  <call p, [x -> 1]> -> [x -> 1, y -> 1]
   <y := x, [x -> 1]> -> [x -> 1, y -> 1]`
	expect(t, scoped, verify.Options{}, verify.Valid, "under mixed scope")
	expect(t, scoped, verify.Options{Scope: while.Static}, verify.Invalid)
}

func TestLimits(t *testing.T) {
	late, stop := context.WithDeadline(t.Context(), time.Now())
	defer stop()
	if r, err := verify.Check(late, source.New("d", sequence), verify.Options{}); err != nil || r.Verdict != verify.Unknown {
		t.Errorf("past the deadline: %v, %v", r, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := verify.Check(ctx, source.New("d", bars), verify.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the cause", err)
	}
}

func FuzzCheck(f *testing.F) {
	for _, seed := range []string{bars, indented, listed, sequence, justified, run, "γ0 ⟨skip, []⟩\n ⇒ γ1\nγ1 []", "⟨abort, []⟩ (no derivation)"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		r, err := verify.Check(ctx, source.New("d", text), verify.Options{})
		if err != nil || r.String() == "" || (r.Fault != nil) != (r.Verdict == verify.Invalid || r.Verdict == verify.Unreadable) {
			t.Fatalf("%+v, %v", r, err)
		}
	})
}
