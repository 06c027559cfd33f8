package wiring_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"denote/denote/evidence"
	"denote/denote/language"
	"denote/denote/style"
	"denote/syntax/source"
)

// traced returns the record of a program in continuation style.
func traced(t *testing.T, name, text string) *evidence.Trace {
	t.Helper()
	file := source.New(name, text)
	l, err := language.Find("", name)
	if err != nil {
		t.Fatal(err)
	}
	p, err := l.Parse(file, nil)
	if err != nil {
		t.Fatal(err)
	}
	report, err := p.Explain(t.Context(), language.Options{Style: style.CPS, Limits: style.Limits{MaxSteps: 10_000}})
	if len(report.Panes) == 0 {
		t.Fatal(err)
	}
	return report.Panes[0].Evidence.(*evidence.Trace)
}

// Whatever statement a run goes on to within a function, the graph has that edge.
func TestRunsFollowTheGraph(t *testing.T) {
	var paths []string
	for _, pattern := range []string{"lua/*.lua", "explain/*.lua", "tiny/*.tiny", "while/handlers.while", "while/let.while"} {
		found, _ := filepath.Glob("../../../samples/" + pattern)
		paths = append(paths, found...)
	}
	checked := 0
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		trace := traced(t, path, string(text))
		points := trace.Points()
		for i, now := range trace.Transfers[1:] {
			before := trace.Transfers[i]
			from := slices.IndexFunc(points, func(p evidence.Point) bool { return p.Span == before.Span })
			if before.Depth != now.Depth || before.Took == evidence.Error || before.Took == evidence.Return || before.Span.End == 0 || now.Span.End == 0 {
				continue
			}
			if checked++; from < 0 || !slices.ContainsFunc(points[from].Exits, func(e evidence.Exit) bool {
				return e.Took == before.Took && (points[e.To].Span == now.Span || points[e.To].Span.End == 0)
			}) {
				t.Errorf("%s: no edge from %q to %q", path, before.Statement, now.Statement)
			}
		}
	}
	if checked < 500 {
		t.Errorf("only %d transfers were checked", checked)
	}
}

func TestGraphs(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"a.while", "x := 0; begin while x < 2 do (x := x + 1; if x = 5 then raise e) handle e: y := 1 / x end; repeat x := x - 1 until x = 0", `
			0 x := 0: next 1
			1 while x < 2: false 6, true 2
			2 x := x + 1: next 3
			3 if x = 5: false 1, true 4
			4 raise e: e 5
			5 y := 1 / x: div_by_zero 8, next 6
			6 x := x - 1: next 7
			7 until x = 0: false 6, true 8
			8 end:`},
		{"a.lua", `local function f(n) if n then return 1 elseif f then n = 2 end end
			local function unused() return 2 end
			for i = 1, 3 do
				if i == 1 then goto continue end
				do local g <close> = nil if i == 9 then break end end
				f()
				::continue::
			end
			repeat local x = 1 until x`, `
			0 local function f(n) if n then return 1 elseif f then n = 2 end end: next 1
			1 local function unused() return 2 end: next 2
			2 for i = 1, 3 do: false 9, true 3
			3 if i == 1 then: false 5, true 4
			4 goto continue: goto 2
			5 local g <close> = nil: next 6
			6 if i == 9 then: false 8, true 7
			7 break: break 9
			8 f(): next 2
			9 local x = 1: next 10
			10 until x: false 9, true 11
			11 end:
			12 if n then: elseif 1 14, false 15, true 13
			13 return 1: return 15
			14 n = 2: next 15
			15 the caller:`},
		{"a.tiny", "x = 1; while (x) { x = 0; }", `
			0 x = 1: next 1
			1 while (x): false 3, true 2
			2 x = 0: next 1
			3 end:`},
	} {
		var got strings.Builder
		for i, p := range traced(t, c.name, c.text).Points() {
			var exits []string
			for _, e := range p.Exits {
				if e.Detail == "" {
					e.Detail = string(e.Took)
				}
				exits = append(exits, fmt.Sprint(" ", e.Detail, " ", e.To))
			}
			slices.Sort(exits)
			fmt.Fprintf(&got, "\n\t\t\t%d %s:%s", i, p.Statement, strings.Join(exits, ","))
		}
		if got.String() != c.want {
			t.Errorf("%s has the graph%s\nwant%s", c.name, &got, c.want)
		}
	}
}
