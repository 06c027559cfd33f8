package inspect_test

import (
	"flag"
	"io"
	"os"
	"strings"
	"testing"

	"denote/denote"
	"denote/denote/bigstep"
	"denote/denote/evidence"
	"denote/denote/inspect"
	"denote/syntax/lua"
	"denote/syntax/source"
)

var update = flag.Bool("update", false, "rewrite the expected output")

func load(t *testing.T, name string) *source.File {
	t.Helper()
	text, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return source.New(name, string(text))
}

func expect(t *testing.T, name, got string) {
	t.Helper()
	if *update {
		if err := os.WriteFile("testdata/"+name, []byte(got), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if want := load(t, name).Text; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

// run runs a file, having called begin. The program may fail: what it leaves is the test.
func run(t *testing.T, file *source.File, evaluator denote.Evaluator, begin func()) {
	t.Helper()
	tree, err := lua.Parse(file)
	if err != nil {
		t.Fatal(err)
	}
	state := denote.NewState(denote.Options{Stdout: io.Discard, Evaluator: evaluator, Trusted: true})
	t.Cleanup(func() { _ = state.Close() })
	begin()
	_, _ = state.Run(t.Context(), denote.CompileTree("@"+file.Name, tree))
}

func TestEnvironmentIsTheSameUnderBothEvaluators(t *testing.T) {
	for _, name := range []string{"heap", "control"} {
		for _, evaluator := range []denote.Evaluator{denote.Engine, bigstep.Evaluator} {
			var e inspect.Environment
			run(t, load(t, name+".lua"), e.Watch(evaluator), e.Begin)
			expect(t, name+".env", e.String())
		}
	}
}

func TestLongListIsListedOnce(t *testing.T) {
	var e inspect.Environment
	run(t, source.New("list", "for i = 1, 50000 do list = {list} end"), e.Watch(denote.Engine), e.Begin)
	if n := strings.Count(e.String(), ", 1 reference\n"); n != 50000 {
		t.Errorf("%d tables are listed", n)
	}
}

func traced(t *testing.T, file *source.File, limit int) *evidence.Trace {
	t.Helper()
	trace := &evidence.Trace{Budget: evidence.Budget{Limit: limit}}
	run(t, file, inspect.Tracing(denote.Engine, trace, file), func() {})
	return trace
}

func TestTrace(t *testing.T) {
	file := load(t, "control.lua")
	var text strings.Builder
	if err := (evidence.Report{File: file, Panes: []evidence.Pane{{Evidence: traced(t, file, 0)}}}).WriteText(&text); err != nil {
		t.Fatal(err)
	}
	expect(t, "control.trace", text.String())
}

func TestFullTraceIsTheStartOfTheWholeOne(t *testing.T) {
	file := load(t, "control.lua")
	whole := traced(t, file, 0).Transfers
	for limit := 1; limit < len(whole); limit++ {
		if part := traced(t, file, limit); !part.Cut || len(part.Transfers) != limit || part.Transfers[limit-1].Span != whole[limit-1].Span {
			t.Fatalf("a limit of %d keeps %d transfers", limit, len(part.Transfers))
		}
	}
}
