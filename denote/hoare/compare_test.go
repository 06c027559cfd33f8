package hoare

import (
	"fmt"
	"strings"
	"testing"

	"denote/props/needs"
)

func TestCompare(t *testing.T) {
	const loop = "while x != 0 do (y := y + x; x := x - 1)"
	for _, c := range []struct {
		a, b, on, given string
		verdict         Verdict
		words           string
	}{
		{"y := x", "if x = 918273 then y := 0 else y := x", "", "", Different, "[x = 918273, y = 0]"},
		{"y := x", "if x / 1000 = 777 and x % 1000 = 5 then y := 0 else y := x", "", "", Different, "x = 777005"},
		{"skip", "while x / 1000 = 777 do skip", "", "", Different, "never ends"},
		{"skip", "while true do x := x + 1", "", "", Different, "never ends"},
		{"y := x / x", "y := 1", "", "", Different, "raises div_by_zero"},
		{"x := 1 or x := 2", "x := 1", "", "", Different, "ends in [x = 2]"},
		{"x := 1", "x := 1 or if y / 1000 = 777 then x := 2 else x := 1", "", "", Different, "ends in [x = 2"},
		{"x := 1 par x := x + 1", "x := 1; x := x + 1", "", "", Different, "ends in [x = 1]"},
		{"t := x; x := y; y := t", "x := x + y; y := x - y; x := x - y", "", "", Different, "name the others with --on"},
		{"t := x; x := y; y := t", "x := x + y; y := x - y; x := x - y", "x,y", "", Equivalent, "on x, y"},
		{"x := 1 or x := 2", "x := 2 or (x := 1 or assume false)", "", "", Equivalent, "every path"},
		{"for i := 1 to 6 do y := y + x", "y := y + 6 * x", "y", "", Equivalent, "unfolded"},
		{loop, "if x != 0 then (y := x + y; x := x - 1; " + loop + ")", "", "", Equivalent, "in step"},
		{loop, "while x != 0 do (y := y + x; x := x - 1; if x != 0 then (y := y + x; x := x - 1))", "", "", Equivalent, "in step"},
		{"for i := 1 to n do s := s + i", "j := 0; while j < n do (j := j + 1; s := s + j)", "s", "", Equivalent, "in step"},
		{"while x != 0 do x := x - 1", "x := 0", "", "x >= 0", Equivalent, "in which x >= 0"},
		{"while x != 0 do x := x - 1", "x := 0", "", "", Unknown, "stopped unfinished"},
		{"x := 1 par x := 2", "x := 1 or x := 2", "", "", Unknown, "no proof rule for par"},
	} {
		t.Run(c.b, func(t *testing.T) {
			t.Parallel()
			needs.Tool(t, "z3")
			options := CompareOptions{Timeout: patient.Timeout, Given: c.given}
			if c.on != "" {
				options.On = strings.Split(c.on, ",")
			}
			got, err := Compare(t.Context(), parse(t, c.a), parse(t, c.b), options)
			if err != nil || got.Verdict != c.verdict || !strings.Contains(fmt.Sprint(got), c.words) {
				t.Errorf("got %+v, %v; want %s, with %q", got, err, c.verdict, c.words)
			}
		})
	}
}

func TestCompareWithoutASolver(t *testing.T) {
	for b, want := range map[string]Verdict{"y := x": Unknown, "y := 0": Different} {
		if got, err := Compare(t.Context(), parse(t, "y := x"), parse(t, b), CompareOptions{Solver: "no-such-solver"}); err != nil || got.Verdict != want {
			t.Errorf("%s: got %+v, %v", b, got, err)
		}
	}
}

func TestCompareRefusesWhatItWouldIgnore(t *testing.T) {
	for _, options := range []CompareOptions{{On: []string{"Y"}}, {Given: "X > 0"}, {Given: "x >"}, {Given: "true} x := 1 {true"}} {
		if got, err := Compare(t.Context(), parse(t, "y := x"), parse(t, "y := 0"), options); err == nil {
			t.Errorf("%+v: got %+v", options, got)
		}
	}
}
