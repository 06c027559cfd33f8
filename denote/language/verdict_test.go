package language

import (
	"errors"
	"strings"
	"testing"

	"denote/denote/internal/driver"
	"denote/denote/style"
)

func TestJudge(t *testing.T) {
	limit := &style.LimitError{Resource: style.Steps, Limit: 5}
	ends := func(outcomes ...string) trial { return trial{Result: driver.Result{Outcomes: outcomes}} }
	long := strings.Repeat("é", 200)
	for _, c := range []struct {
		name    string
		a, b    trial
		verdict Verdict
		detail  string
	}{
		{"steps do not count", trial{Result: driver.Result{Steps: 1}}, trial{Result: driver.Result{Steps: 2}}, Agree, ""},
		{"the same error", trial{err: errors.New("e")}, trial{err: errors.New("e")}, Agree, ""},
		{"another error", trial{err: errors.New("e")}, trial{err: errors.New("f")}, Disagree, "an error: f"},
		{"an error in one", trial{}, trial{err: errors.New("e")}, Disagree, "a normal end"},
		{"output", trial{output: "a\nb\n"}, trial{output: "a\nc\n"}, Disagree, "line 2 of the output:\n  cps:       b\n  bigstep:   c\n"},
		{"less output", trial{output: "a\n"}, trial{output: "a\nb"}, Disagree, "(nothing)\n  bigstep:   b (no line break)"},
		{"a space at the end", trial{output: "a \n"}, trial{output: "a\n"}, Disagree, `"a "`},
		{"a long line", trial{output: long + "a\n"}, trial{output: long + "b\n"}, Disagree, " ..." + long[:60] + "b\n"},
		{"output that was not kept", trial{overflow: 1}, trial{overflow: 2}, Disagree, "after 32 MiB"},
		{"state", trial{Result: driver.Result{State: "x = 1\n"}}, trial{Result: driver.Result{State: "x = 2\n"}}, Disagree, "x = 2"},
		{"results", trial{Result: driver.Result{Values: "1\n"}}, trial{}, Disagree, "the results"},
		{"the same set", ends("x = 1", "loops"), ends("loops", "x = 1"), Agree, ""},
		{"a larger set", ends("x = 1"), ends("x = 1", "x = 2"), Disagree, "(no such outcome)\n  bigstep:   x = 2"},
		{"a hidden outcome", ends("loops"), trial{Result: driver.Result{Outcomes: []string{}, Hidden: []string{"loops"}}}, Agree, ""},
		{"no rule", ends("x = 1"), trial{err: driver.Inexpressible("no par")}, Agree, ""},
		{"a limit", trial{output: "a\n", err: limit}, trial{output: "a\nb\n"}, Undecided, ""},
		{"a limit after too much", trial{output: "a\nb\n", err: limit}, trial{output: "a\n"}, Disagree, "line 2"},
		{"a limit after other output", trial{output: "a\n", err: limit}, trial{output: "b\n", err: limit}, Disagree, "line 1"},
	} {
		c.a.title, c.b.title = "cps", "bigstep"
		if j := judge([]trial{c.a, c.b}, "styles"); j.Verdict != c.verdict || !strings.Contains(j.detail(), c.detail) {
			t.Errorf("%s: got %s and %q, want %s and %q", c.name, j.Verdict, j.detail(), c.verdict, c.detail)
		}
	}
}
