package while_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"denote/denote/style"
	"denote/denote/while"
)

// choosing are the styles that have rules for or.
var choosing = []style.Name{style.CPS, style.BigStep, style.SmallStep, style.Machine}

func TestMeaningsOfTheExtensions(t *testing.T) {
	for text, want := range map[string]string{
		"repeat x := x + 1 until true":                                 "[x:1]",
		"n := 3; for i := 1 to n do (n := n + 1; s := s + i)":          "[i:4 n:6 s:6]",
		"i := 2; for i := 0 to i do s := s + 1":                        "[i:3 s:3]",
		"for i := 5 to 1 do abort":                                     "[i:5]",
		"i_max := 7; for i := 1 to 2 do for j := i to 2 do s += i_max": "[i:3 i_max:7 j:3 s:21]",
		"try raise e catch x := 1; try y := 1 / 0 catch y := 2":        "[x:1 y:2]",
		"x := 1; try abort catch x := 2":                               "[x:1] " + string(while.Aborts),
		"try assert x = 1 catch skip":                                  "[] " + string(while.Fails),
		"try assume 1 / x = 1 catch assume x = 1":                      "[] " + string(while.Blocks),
		"int n, m; m = 1":                                              "[m:1 n:0]",

		"x := 1; begin var x := x + 1; var x := x * 3; var t := x; y := t end":                    "[x:1 y:6]",
		"x := 1; try begin var x := 2; proc p is raise e; call p end catch y := x":                "[x:1 y:1]",
		"begin proc p is skip; skip end; call p":                                                  "[] " + string(while.Undeclared),
		"proc e is if n = 0 then r := 1 else (n--; call o); proc o is (n--; call e); n=4; call e": "[n:0 r:1]",
	} {
		check(t, text, style.Limits{}, want)
	}
}

func TestScopes(t *testing.T) {
	for text, want := range map[string][3]string{
		`begin var x := 1; proc p is x := x * 10; proc q is call p;
		begin var x := 2; proc p is x := x + 1; call q; inner := x end; outer := x end`: {"inner:2 outer:10", "inner:20 outer:1", "inner:3 outer:1"},

		// A procedure hides another only from its own declaration on.
		"proc q is x := 1; begin proc p is call q; proc q is x := 2; call p end":                             {"x:1", "x:1", "x:2"},
		"proc q is x := 1; begin proc q is x := 2; proc p is call q; call p end":                             {"x:2", "x:2", "x:2"},
		"proc q is x := 1; begin proc p is call q; proc q is x := 2; proc r is (call q; call p); call r end": {"x:1", "x:1", "x:2"},
		"proc r is begin proc p is call q; proc q is x := 2; call p end; proc q is x := 1; call r":           {"x:1", "x:1", "x:2"},
	} {
		for i, scope := range []while.Scope{while.Static, while.Mixed, while.Dynamic} {
			for _, name := range styles {
				r, err := while.Run(t.Context(), parse(t, text), while.Options{Style: name, Scope: scope})
				if err != nil || fmt.Sprint(r.State) != "map["+want[i]+"]" {
					t.Errorf("%s\nwith %s scope in %s: %v, %v; want %s", text, scope, name, r.State, err, want[i])
				}
			}
		}
	}
}

func TestRecursionIsDeepAndBounded(t *testing.T) {
	check(t, "n := 10000; proc f is if n > 0 then begin var m := n; n--; call f; s += m end; call f", style.Limits{}, "[n:0 s:50005000]")
	check(t, "proc p is (call p; skip); call p", style.Limits{MaxMemory: 2 << 20}, "[] memory limit of 2097152 bytes reached")
}

func TestADeepTransitionCostsSteps(t *testing.T) {
	program := parse(t, "proc p is (n++; call p; skip); call p par skip")
	r, err := while.Run(t.Context(), program, while.Options{Limits: style.Limits{MaxSteps: 10_000}})
	if !errors.As(err, new(*style.LimitError)) || r.State["n"].Int64() > 1000 {
		t.Errorf("the work of 10,000 steps is the square of %v calls (%v)", r.State["n"], err)
	}
}

func TestOutcomes(t *testing.T) {
	const loops, aborts, blocks = string(while.Loops), string(while.Aborts), string(while.Blocks)
	for _, c := range []struct {
		text string
		name style.Name
		want []string
	}{
		{"x := 1 par (x := 2; x := x + 2)", "", []string{"[x:1]", "[x:3]", "[x:4]"}},
		{"(assume f = 1; x := y) par (y := 7; f := 1)", "", []string{"[f:1 x:7 y:7]"}},
		{"(assume x = 1; y := 1) par (assume y = 1; x := 1)", "", []string{blocks}},
		{"abort par while true do skip", "", []string{loops}},
		{"proc p is begin var t := x; x := t + 1 end; call p par call p", "", []string{"[x:2]"}},
		{"proc p is begin var t := 0; t := x; x := t + 1 end; call p par call p", "", []string{"[x:1]", "[x:2]"}},
		{"x := 0; while x = 0 do (skip or x := 1 or abort)", style.CPS, []string{"[x:1]", aborts, loops}},
		{"x := 0; while x = 0 do (skip or x := 1 or abort)", style.BigStep, []string{"[x:1]"}},
		{"x := 1 or (while x < 5000 do x++; while true do skip)", style.Machine, []string{"[x:1]", loops}},
		{"for i := 1 to 60 do (x++ or x--); x := x % 2", style.BigStep, []string{"[i:61 x:0]"}},
		{"proc p is (call p; skip); call p or x := 1", style.BigStep, []string{"[x:1]"}},
		{"proc p is (x := 1 - x; call p; skip); call p", style.BigStep, nil},
		{"proc p is skip; for i := 1 to 2 do (i--; call p; call p; i++)", style.BigStep, []string{"[i:3]"}},
		{"proc p is (x := 0 or (call p; x := (x + 1) % 5)); call p", style.BigStep, []string{"[x:0]", "[x:1]", "[x:2]", "[x:3]", "[x:4]"}},
	} {
		outcomes, err := while.Outcomes(t.Context(), parse(t, c.text), while.Options{Style: c.name})
		var got []string
		for _, o := range outcomes {
			if got = append(got, strings.TrimPrefix(fmt.Sprint(o.State), "map")); o.Err != nil {
				got[len(got)-1] = o.Err.Error()
			}
		}
		if slices.Sort(got); err != nil || !slices.Equal(got, c.want) {
			t.Errorf("%s in %q\n got %q, %v\nwant %q", c.text, c.name, got, err, c.want)
		}
	}
}

func TestAnEndlessSearchKeepsWhatItFound(t *testing.T) {
	for _, limits := range []style.Limits{{MaxSteps: 5000}, {MaxMemory: 100_000}} {
		for _, name := range choosing {
			outcomes, err := while.Outcomes(t.Context(), parse(t, "while f = 0 do (x++ or f := 1)"), while.Options{Style: name, Limits: limits})
			if _, limited := errors.AsType[*style.LimitError](err); !limited || len(outcomes) < 10 {
				t.Errorf("%s within %v: %d outcomes, %v", name, limits, len(outcomes), err)
			}
		}
	}
}

func TestOnlyAWatchedRunFindsItsLoop(t *testing.T) {
	for _, text := range []string{
		"while true do skip", "while x < 900 do x++; repeat x := (x + 1) % 700 until false", "for i := 1 to 2 do i := 0",
		"proc p is (x := 1 - x; call p); call p", "begin var t := 0; while true do try t := 1 / t catch t := 0 end",
	} {
		for _, name := range styles {
			o := while.Options{Style: name, Limits: style.Limits{MaxSteps: 20_000}}
			if _, err := while.Run(t.Context(), parse(t, text), o); !errors.As(err, new(*style.LimitError)) {
				t.Errorf("%s in %s: %v", text, name, err)
			}
			o.Watch = true
			if _, err := while.Run(t.Context(), parse(t, text), o); err == nil || err.Error() != string(while.Loops) {
				t.Errorf("%s in %s, watched: %v", text, name, err)
			}
		}
	}
}

func TestARepeatAfterAChoiceIsNoLoop(t *testing.T) {
	for _, c := range []struct {
		text  string
		names []style.Name
		want  string
	}{
		{"while x < 30 do (x++ or skip)", choosing, "<nil>"},
		{"proc p is if x < 30 then ((x++ or skip); call p; skip); call p", choosing, "<nil>"},
		{"while x < 30 do (x++ or skip); while true do skip", choosing, string(while.Loops)},
		{"(while x < 30 do skip) par (while x < 30 do x++)", []style.Name{style.SmallStep}, "<nil>"},
	} {
		for _, name := range c.names {
			for _, record := range []int{0, 10_000} {
				_, err := while.Run(t.Context(), parse(t, c.text), while.Options{Style: name, Watch: true, Record: record})
				if fmt.Sprint(err) != c.want {
					t.Errorf("%s in %s, with a record of %d: %v; want %s", c.text, name, record, err, c.want)
				}
			}
		}
	}
}

// BenchmarkInterleavings explores 101³ configurations.
func BenchmarkInterleavings(b *testing.B) {
	program := parse(b, "int a, b, c; (while a < 33 do a++) par (while b < 33 do b++) par (while c < 33 do c++)")
	for b.Loop() {
		if _, err := while.Outcomes(b.Context(), program, while.Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
