package evidence_test

import (
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"denote/denote/evidence"
	"denote/syntax/source"
)

func writers(r evidence.Report) map[string]func(io.Writer) error {
	return map[string]func(io.Writer) error{"text": r.WriteText, "latex": r.WriteLaTeX, "json": r.WriteJSON, "html": r.WriteHTML}
}

func expectText(t *testing.T, r evidence.Report, want string) {
	t.Helper()
	if got := written(t, r.WriteText); got != want[1:] {
		t.Errorf("got\n%s\nwant%s", got, want)
	}
}

func TestText(t *testing.T) {
	expectText(t, countdown(1), `
== bigstep
line  derivation: each conclusion, then its premises
   1  [comp] ⟨y := 0; …, [x ↦ 1, y ↦ 0]⟩ → [x ↦ 0, y ↦ 0]
   1  ├─[ass] ⟨y := 0, [x ↦ 1, y ↦ 0]⟩ → [x ↦ 1, y ↦ 0]
   2  └─[while-tt] ⟨while x > 0 do …, [x ↦ 1, y ↦ 0]⟩ → [x ↦ 0, y ↦ 0]
   3    ├─[ass] ⟨x := x - 1, [x ↦ 1, y ↦ 0]⟩ → [x ↦ 0, y ↦ 0]
   2    └─[while-ff] ⟨while x > 0 do …, [x ↦ 0, y ↦ 0]⟩ → [x ↦ 0, y ↦ 0]
              since B⟦x > 0⟧s = ff

== smallstep
0   ⟨y := 0; …, [x ↦ 1, y ↦ 0]⟩
1 ⇒ ⟨while x > 0 do …, [x ↦ 1, y ↦ 0]⟩
      by [comp] [ass] on line 1
2 ⇒ ⟨while x > 0 do …, [x ↦ 0, y ↦ 0]⟩
      by [comp] [ass] on line 3; now x ↦ 0

== direct
line 2: FIX F for while x > 0 do x := x - 1
  at s = [x ↦ 1, y ↦ 0]
  F⁰(⊥) s = ⊥ [x ↦ 1, y ↦ 0] = undefined
  F¹(⊥) s = ⊥ [x ↦ 0, y ↦ 0] = undefined
  F²(⊥) s = [x ↦ 0, y ↦ 0]

== cps
step  line  statement   continuation
   1     1  y := 0      next  x ↦ 1, y ↦ 0
   2     3  x := x - 1  next  x ↦ 0
`)
}

func TestPrune(t *testing.T) {
	tree := only(countdown(2), 0)
	expectText(t, tree.Prune(evidence.Filter{Depth: 1}), `
line  derivation: each conclusion, then its premises
   1  [comp] ⟨y := 0; …, [x ↦ 2, y ↦ 0]⟩ → [x ↦ 0, y ↦ 0]
          … 6 judgements not shown
`)
	expectText(t, tree.Prune(evidence.Filter{FirstLine: 3, LastLine: 3}), `
line  derivation: each conclusion, then its premises
   3  [ass] ⟨x := x - 1, [x ↦ 2, y ↦ 0]⟩ → [x ↦ 1, y ↦ 0]
   3  [ass] ⟨x := x - 1, [x ↦ 1, y ↦ 0]⟩ → [x ↦ 0, y ↦ 0]
`)
	expectText(t, tree.Prune(evidence.Filter{FirstLine: 4}), "\nNothing was recorded on these lines.\n")
	expectText(t, only(countdown(1), 1).Prune(evidence.Filter{Depth: 1, FirstLine: 2}), `
0   ⟨y := 0; …, [x ↦ 1, y ↦ 0]⟩
    ⋮
2 ⇒ ⟨while x > 0 do …, [x ↦ 0, y ↦ 0]⟩
      by […] [ass] on line 3
`)
	if written(t, tree.WriteText) != written(t, only(countdown(2), 0).WriteText) {
		t.Error("pruning changed the report")
	}
}

func TestLongStateShowsWhatTheStatementTouches(t *testing.T) {
	others := strings.Repeat("other ↦ {1, 2}, ", 10)
	d := &evidence.Derivation{}
	d.Begin(source.Span{}, evidence.Config(evidence.Code("f(y)"), evidence.State("["+others+`x ↦ 1, y ↦ "a, b"]`))...)
	d.End(evidence.Notation(" → "), evidence.State("["+others+`x ↦ 2, y ↦ "a, b"]`))
	expectText(t, evidence.Report{Panes: []evidence.Pane{{Evidence: d}}}, `
line  derivation: each conclusion, then its premises
      ⟨f(y), [y ↦ "a, b", …]⟩ → [x ↦ 2, y ↦ "a, b", …]
`)
}

func TestFullRecorderLeavesAnUnfinishedTree(t *testing.T) {
	d := &evidence.Derivation{Budget: evidence.Budget{Limit: 2}}
	for _, name := range []string{"a", "b", "c"} {
		d.Begin(source.Span{}, evidence.Code(name))
	}
	d.EndTo(0, evidence.Value("wrong"))
	expectText(t, evidence.Report{Panes: []evidence.Pane{{Evidence: d}}}, `
line  derivation: each conclusion, then its premises
      a  (unfinished)
      └─b  (unfinished)
Only the first 2 entries were recorded.
`)
}

func TestNilRecordersCostNothing(t *testing.T) {
	var (
		d     *evidence.Derivation
		q     *evidence.Sequence
		c     *evidence.Chains
		trace *evidence.Trace
	)
	if n := testing.AllocsPerRun(10, func() {
		d.Begin(source.Span{}, evidence.Code("S"))
		d.Rule("rule")
		d.End(evidence.State("s"))
		q.Step(source.Span{}, []string{"rule"}, evidence.State("s"))
		c.Enter(source.Span{}, "S", "s").Undefined("s")
		trace.Record(evidence.Transfer{})
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
	for _, e := range []evidence.Evidence{nil, d, q, c, trace} {
		for name, write := range writers(evidence.Report{Panes: []evidence.Pane{{Evidence: e}}}.Prune(evidence.Filter{Depth: 1})) {
			if !strings.Contains(strings.ReplaceAll(written(t, write), `\ `, " "), "nothing to show") {
				t.Errorf("%s of a nil %T does not say that it is empty", name, e)
			}
		}
	}
}

// recursion nests through first premises, which no layout can flatten.
func recursion(depth int) evidence.Report {
	d := &evidence.Derivation{}
	for range depth {
		d.Begin(source.Span{}, evidence.Code("f(n - 1)"))
	}
	for range depth {
		d.Begin(source.Span{End: 1}, evidence.Code("1"))
		d.Rule("value")
		d.End()
		d.End(evidence.Notation(" ⇓ "), evidence.Value(strings.Repeat("12345 ", 20)))
	}
	return evidence.Report{Panes: []evidence.Pane{{Evidence: d}}}
}

func TestOutputIsLinearAndTextIsNarrow(t *testing.T) {
	for _, build := range []func(int) evidence.Report{countdown, recursion} {
		small, large := writers(build(1000)), writers(build(4000))
		for name := range small {
			if a, b := len(written(t, small[name])), len(written(t, large[name])); b > 5*a {
				t.Errorf("%s grows from %d to %d bytes for four times the run", name, a, b)
			}
		}
		for line := range strings.Lines(written(t, large["text"])) {
			if utf8.RuneCountInString(line) > 80+len("\n") {
				t.Fatalf("too wide: %s", line)
			}
		}
	}
}

func TestTextUsesItsColumns(t *testing.T) {
	statement := "total := " + strings.Repeat("price * count + ", 6) + "0"
	d, trace := &evidence.Derivation{}, &evidence.Trace{}
	d.Begin(source.Span{}, evidence.Config(evidence.Code(statement), evidence.State("[]"))...)
	trace.Record(evidence.Transfer{Statement: statement, Took: evidence.Next})
	r := evidence.Report{Panes: []evidence.Pane{{Evidence: d}, {Evidence: trace}}}
	for columns, whole := range map[int]int{50: 0, 80: 0, 140: 2} {
		r.Columns = columns
		text := written(t, r.WriteText)
		if strings.Count(text, statement) != whole {
			t.Errorf("in %d columns, want the whole statement %d times:\n%s", columns, whole, text)
		}
		for line := range strings.Lines(text) {
			if utf8.RuneCountInString(line) > columns+len("\n") {
				t.Errorf("wider than %d: %s", columns, line)
			}
		}
	}
}

func TestAnOperandIsIndentedInADeepTree(t *testing.T) {
	d := &evidence.Derivation{}
	for i := range source.Pos(14) { // a + (a + (a + ...
		d.Begin(source.Span{Start: i, End: 20}, evidence.Code("sum"))
		d.Rule("binop")
		d.Begin(source.Span{Start: i, End: i + 1}, evidence.Code("a"))
		d.End()
	}
	if text := written(t, evidence.Report{Panes: []evidence.Pane{{Evidence: d}}}.WriteText); strings.Count(text, "└─[binop]") != 13 {
		t.Errorf("a premise stands at its parent's depth:\n%s", text)
	}
}

func TestLaTeXSplitsOnlyWhatDoesNotFit(t *testing.T) {
	for turns, split := range map[int]bool{1: false, 4: false, 30: true} {
		if got := strings.Count(written(t, only(countdown(turns), 0).WriteLaTeX), `\begin{prooftree}`); got > 1 != split {
			t.Errorf("%d turns make %d trees", turns, got)
		}
	}
}

func TestTextHoldsNoControlCharacters(t *testing.T) {
	text := written(t, everywhere(markup).WriteText)
	if !utf8.ValidString(text) || strings.ContainsFunc(text, func(r rune) bool { return r != '\n' && !unicode.IsPrint(r) }) {
		t.Errorf("a terminal could act on %q", text)
	}
}

type tree struct {
	Rule, Conclusion string
	Premises         []tree
}

func (n tree) shape() string {
	var premises []string
	for _, p := range n.Premises {
		premises = append(premises, p.shape())
	}
	return n.Rule + "(" + strings.Join(premises, " ") + ")"
}

func decoded[T any](t *testing.T, r evidence.Report) (result T) {
	t.Helper()
	if err := json.Unmarshal([]byte(written(t, r.WriteJSON)), &result); err != nil {
		t.Fatal(err)
	}
	return result
}

func TestJSON(t *testing.T) {
	r := countdown(2)
	if got, want := decoded[tree](t, r).shape(), "comp(ass() while-tt(ass() while-tt(ass() while-ff())))"; got != want {
		t.Errorf("the tree is %s, want %s", got, want)
	}
	if got, want := decoded[tree](t, r.Prune(evidence.Filter{FirstLine: 3})).shape(), "(ass() ass())"; got != want {
		t.Errorf("the forest is %s, want %s", got, want)
	}
	type sequence struct {
		Steps []struct{ Rule, Config string }
	}
	if s := decoded[sequence](t, only(r, 1)).Steps; len(s) != 4 || s[0].Rule != "" || s[0].Config != "⟨y := 0; …, [x ↦ 2, y ↦ 0]⟩" || s[1].Rule != "comp ass" {
		t.Errorf("the steps are %q", s)
	}
	if s := decoded[sequence](t, only(r, 3)).Steps; len(s) != 4 || s[3].Rule != "next" || s[3].Config != "⟨x := x - 1, [x ↦ 0, y ↦ 0]⟩" {
		t.Errorf("the transfers are %q", s)
	}
	chain := decoded[struct {
		Chains []struct{ Approximations []struct{ Value *string } }
	}](t, only(r, 2)).Chains[0].Approximations
	if len(chain) != 4 || chain[2].Value != nil || *chain[3].Value != "[x ↦ 0, y ↦ 0]" {
		t.Errorf("the chain is %v", chain)
	}
	if more := decoded[struct{ More []sequence }](t, r).More; len(more) != 3 || len(more[0].Steps) != 4 {
		t.Errorf("the other panes are %q", more)
	}
	for pane := range 4 {
		if got := decoded[struct{ Output string }](t, only(everywhere(markup), pane)).Output; got != strings.ToValidUTF8(markup, "\ufffd") {
			t.Errorf("the output reads back as %q", got)
		}
	}
}

type brokenWriter struct{}

func (brokenWriter) Write([]byte) (int, error) { return 0, io.ErrClosedPipe }

func TestFailedWriteIsReported(t *testing.T) {
	for name, write := range writers(countdown(100)) {
		if err := write(brokenWriter{}); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestLaTeXListsClaimsAndShowsTheNextInstructions(t *testing.T) {
	claims := &evidence.Derivation{Roots: []*evidence.Node{
		{Subject: evidence.Formula{evidence.Notation("one")}},
		{Subject: evidence.Formula{evidence.Notation("two")}, Status: evidence.Fails},
	}}
	loop := "LOOP(" + strings.Repeat("TRUE : ", 20) + "NEG, NOOP)"
	run := &evidence.Sequence{Code: []evidence.Instruction{{Text: "ADD"}}}
	run.Start(evidence.Code("ADD : SUB : " + loop))
	run.Step(source.Span{}, []string{"ADD"}, evidence.Code("SUB : "+loop))
	got := written(t, evidence.Report{Panes: []evidence.Pane{{Evidence: claims}, {Evidence: run}}}.WriteLaTeX)
	for _, want := range []string{
		`\textrm{one}\quad\textbf{holds}`, `\textrm{two}\quad\textbf{fails}`,
		`\texttt{ADD\ :\ SUB\ :\ }$c_{1}$`, `\texttt{SUB\ :\ }$c_{1}$`,
	} {
		if !strings.Contains(got, want) {
			t.Errorf("no %s in\n%s", want, got)
		}
	}
}

// CI has no TeX, so this test alone runs only where pdflatex is found.
func TestLaTeXCompilesAndFits(t *testing.T) {
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("pdflatex is not installed")
	}
	var characters strings.Builder
	for r := range rune(0x250) {
		characters.WriteRune(r)
	}
	wide := &evidence.Node{Rule: "block"}
	for range 40 {
		wide.Premises = append(wide.Premises, &evidence.Node{Subject: evidence.Formula{evidence.Code(strings.Repeat("x", 300))}})
	}
	r := everywhere(markup)
	r.File.Name = "a_b%c.lua"
	r.Panes = append(r.Panes, evidence.Pane{Evidence: &evidence.Derivation{Roots: []*evidence.Node{wide}}, Output: characters.String()})
	r.Panes = append(append(r.Panes, countdown(20).Panes...), recursion(30).Panes...)
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "page.tex"), []byte(written(t, r.WriteLaTeX)), 0o600); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), "pdflatex", "-halt-on-error", "-no-shell-escape", "page.tex")
	cmd.Dir = dir
	log, err := cmd.CombinedOutput()
	if err != nil || strings.Contains(string(log), "Overfull") || strings.Contains(string(log), "Warning") {
		t.Errorf("pdflatex: %v\n%s", err, log)
	}
}
