package main

import (
	"errors"
	"strings"
	"testing"

	"denote/denote/style"
)

func TestJudge(t *testing.T) {
	limit := &style.LimitError{Resource: style.Steps, Limit: 5}
	long := strings.Repeat("é", 200)
	for _, c := range []struct {
		name    string
		a, b    trial
		verdict verdict
		detail  string
	}{
		{"steps do not count", trial{result: result{steps: 1}}, trial{result: result{steps: 2}}, verdictAgree, ""},
		{"the same error", trial{err: errors.New("e")}, trial{err: errors.New("e")}, verdictAgree, ""},
		{"another error", trial{err: errors.New("e")}, trial{err: errors.New("f")}, verdictDisagree, "an error: f"},
		{"an error in one", trial{}, trial{err: errors.New("e")}, verdictDisagree, "a normal end"},
		{"output", trial{output: "a\nb\n"}, trial{output: "a\nc\n"}, verdictDisagree, "line 2 of the output:\n  cps:       b\n  bigstep:   c\n"},
		{"less output", trial{output: "a\n"}, trial{output: "a\nb"}, verdictDisagree, "(nothing)\n  bigstep:   b (no line break)"},
		{"a space at the end", trial{output: "a \n"}, trial{output: "a\n"}, verdictDisagree, `"a "`},
		{"a long line", trial{output: long + "a\n"}, trial{output: long + "b\n"}, verdictDisagree, " ..." + long[:60] + "b\n"},
		{"output that was not kept", trial{overflow: 1}, trial{overflow: 2}, verdictDisagree, "after 32 MiB"},
		{"state", trial{result: result{state: "x = 1\n"}}, trial{result: result{state: "x = 2\n"}}, verdictDisagree, "x = 2"},
		{"results", trial{result: result{values: "1\n"}}, trial{}, verdictDisagree, "the results"},
		{"a limit", trial{output: "a\n", err: limit}, trial{output: "a\nb\n"}, verdictUndecided, ""},
		{"a limit after too much", trial{output: "a\nb\n", err: limit}, trial{output: "a\n"}, verdictDisagree, "line 2"},
		{"a limit after other output", trial{output: "a\n", err: limit}, trial{output: "b\n", err: limit}, verdictDisagree, "line 1"},
	} {
		c.a.style, c.b.style = style.CPS, style.BigStep
		if j := judge([]trial{c.a, c.b}); j.verdict != c.verdict || !strings.Contains(j.detail(), c.detail) {
			t.Errorf("%s: got %s and %q, want %s and %q", c.name, j.verdict, j.detail(), c.verdict, c.detail)
		}
	}
}
