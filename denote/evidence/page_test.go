//go:build !wasm

package evidence_test

import (
	"context"
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"denote/denote/evidence"
	"denote/denote/style"
	"denote/denote/while"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

// The comment puts a character of two UTF-16 units before every span.
const factorial = "// n! 🙂\r\ny := 1;\r\nwhile x > 1 do (\r\n  y := y * x;\r\n  x := x - 1\r\n)\r\n"

const largestPage = 5_000_000

func allStyles() []style.Name {
	return []style.Name{style.CPS, style.BigStep, style.SmallStep, style.Machine, style.Direct}
}

// explained returns the first 10,000 entries of a While program's evidence in some styles.
func explained(t *testing.T, text string, x int64, styles ...style.Name) evidence.Report {
	t.Helper()
	r := evidence.Report{File: source.New("test.while", text), Language: "while"}
	program, err := syntax.Parse(r.File)
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range styles {
		result, err := while.Run(t.Context(), program, while.Options{Style: name, Limits: style.Limits{MaxSteps: 100_000}, State: while.State{"x": big.NewInt(x)}, Record: 10_000})
		if _, cut := errors.AsType[*style.LimitError](err); err != nil && !cut {
			t.Fatal(err)
		}
		r.Panes = append(r.Panes, evidence.Pane{Title: string(name), Evidence: result.Evidence, Outcome: "normal", Steps: result.Steps})
	}
	return r
}

func TestPage(t *testing.T) {
	browser := startBrowser(t)
	for name, test := range map[string]func(context.Context, *testing.T){
		"steps": pageSteps, "folds": pageFolds, "draws a tree": pageDrawsTree, "draws configurations": pageDrawsConfigurations,
		"chooses panes": pageChooses, "draws what did not run": pageDrawsUnusedCode,
		"moves the panes together": pageAligns,
		"keeps text as text":       pageKeepsText, "holds a long run": pageHoldsLongRun,
	} {
		t.Run(name, func(t *testing.T) { test(browser, t) })
	}
}

func pageSteps(browser context.Context, t *testing.T) {
	b := openTab(browser, t, explained(t, factorial, 3, style.CPS))
	b.expect("#source .current .gutter", "2")
	b.expect("#source .keyword", "while|do")
	b.press(kb.ArrowRight, kb.ArrowRight)
	b.expect("#position", "step 3 of 8")
	b.expect("#source .current .gutter", "4")
	b.expect("#source .here", "y := y * x")
	b.expect(".now .state", "[x ↦ 3, y ↦ 3]")
	b.expect(".now mark", "y ↦ 3")
	b.expect(".graph .node.current text", "y := y * x")
	b.expect(".graph .edge.current title", "next, taken 2×")
	b.click("#forward")
	b.expect("#source .here", "x := x - 1")
	b.click(`#source [data-line="4"]`)
	b.expect(".now .state", "[x ↦ 2, y ↦ 6]")
	b.slide(1)
	b.expect("#source .current .gutter", "3")
	b.press(kb.End, kb.ArrowRight)
	b.expect("#position", "step 8 of 8")
	b.expect(".now .state", "[x ↦ 1, y ↦ 6]")
}

func pageFolds(browser context.Context, t *testing.T) {
	b := openTab(browser, t, explained(t, factorial, 3, style.BigStep))
	b.press("o")
	all := b.count(".tree .row")
	b.click(".tree .row:nth-child(4) button.fold") // the body's first turn
	b.expect(".tree .row.current .tag", "+2 hidden")
	if shown := b.count(".tree .row"); shown != all-2 {
		t.Errorf("%d of %d rows show after folding two", shown, all)
	}
	b.press(kb.ArrowRight) // over the fold, to the second turn
	b.expect("#source .current .gutter", "3")
	b.expect(".now .state", "[x ↦ 2, y ↦ 3]|[x ↦ 1, y ↦ 6]")
	b.press(kb.ArrowLeft, "f")
	if shown := b.count(".tree .row"); shown != all {
		t.Errorf("%d of %d rows show after unfolding", shown, all)
	}
}

// misdrawn counts the pairs of texts in a drawing that overlap, and the bars that have vanished.
const misdrawn = `((boxes) => boxes.flatMap((a, i) => boxes.slice(i + 1).filter((b) =>
	Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2)).length)
	([...document.querySelectorAll(".sheet > div:not(.bar)")].map((e) => e.getBoundingClientRect())) +
	[...document.querySelectorAll(".bar")].filter((e) => e.getBoundingClientRect().height < 1).length`

func (b tab) expectTrue(what, script string) {
	b.Helper()
	if b.evaluate(script) != "true" {
		b.Errorf("it is not so that %s", what)
	}
}

func pageDrawsTree(browser context.Context, t *testing.T) {
	b := openTab(browser, t, explained(t, factorial, 5, style.BigStep))
	all := b.count(".conclusion")
	b.expectTrue("nothing overlaps", misdrawn+" === 0")
	b.evaluate(`window.box = () => document.querySelector(".conclusion.current").getBoundingClientRect(), window.root = box()`)
	b.press(kb.ArrowUp, kb.ArrowRight, kb.ArrowUp)
	b.expect("#source .here", "y := y * x;|x := x - 1")
	b.expectTrue("a premise is over its conclusion", "box().bottom < root.top")
	b.press("f")
	if b.expect(".stub", "⋮ 2 hidden"); b.count(".conclusion") != all-2 {
		t.Errorf("%d of %d judgements show after folding two", b.count(".conclusion"), all)
	}
	b.click(".stub")
	b.press(kb.ArrowDown)
	if b.expect(".now > .rule", "while-tt"); b.count(".conclusion") != all {
		t.Errorf("%d of %d judgements show after unfolding", b.count(".conclusion"), all)
	}
	const fits = `((box) => box.scrollWidth <= box.clientWidth)(document.querySelector(".viewport"))`
	b.press("++")
	b.expectTrue("it has outgrown its box", "!"+fits)
	b.press("0")
	b.expectTrue("it fits", fits+" && "+misdrawn+" === 0")
}

func pageDrawsConfigurations(browser context.Context, t *testing.T) {
	g, run := &evidence.Graph{}, &evidence.Sequence{}
	for _, state := range []string{"[x ↦ 0]", "[x ↦ 1]", "[x ↦ 2]"} {
		g.Add("", evidence.State(state))
	}
	g.Add("final", evidence.State("[x ↦ 3]"))
	for _, e := range [][2]int{{0, 1}, {0, 2}, {1, 0}, {1, 1}, {2, 3}} {
		g.Link(e[0], evidence.Edge{To: e[1], Rules: []string{"or"}})
	}
	run.Start(evidence.State("[x ↦ 0]"))
	run.Step(source.Span{}, []string{"or"}, evidence.State("[x ↦ 2]"))
	b := openTab(browser, t, evidence.Report{Panes: []evidence.Pane{{Title: "all", Evidence: g}, {Title: "one", Evidence: run}}})
	if b.expect(".vertex.final .state", "[x ↦ 3]"); b.count(".edge") != 5 || b.count(".edge.current") != 2 {
		t.Errorf("there are %d edges, and %d are lit", b.count(".edge"), b.count(".edge.current"))
	}
	b.expectTrue("nothing overlaps", misdrawn+" === 0")
	b.press(kb.ArrowDown)
	b.expect(".vertex.current .state", "[x ↦ 1]")
	b.press("l", kb.End)
	b.expect(".vertex.current .state", "[x ↦ 2]")
}

func pageChooses(browser context.Context, t *testing.T) {
	b := openTab(browser, t, explained(t, factorial, 3, allStyles()...))
	const shown = ".pane:not([hidden]) .title"
	b.expect(shown, "cps|bigstep")
	b.slide(5)
	b.press("1", "s", "3")
	b.expect(shown, "bigstep|smallstep")
	b.expect(`#choices [aria-pressed="true"]`, "bigstep|smallstep")
	b.expect(`[data-style="smallstep"] .now .state`, "[x ↦ 2, y ↦ 6]")
	b.expect(".leader .title", "bigstep")
	b.press("l")
	b.expect(".leader .title", "smallstep")

	r := explained(t, factorial, 3, style.SmallStep)
	r.Panes = append([]evidence.Pane{{Title: "cps", Outcome: "no rule"}, {Title: "direct", Outcome: "no rule"}}, r.Panes...)
	b = openTab(browser, t, r)
	b.expect(shown, "smallstep")
	b.expect(`[data-style="cps"] h2`, "cpsno rule")
}

func pageDrawsUnusedCode(browser context.Context, t *testing.T) {
	b := openTab(browser, t, explained(t, "if x = 0 then y := 1; if x > 0 then y := 2", 3, style.CPS))
	b.expect(".node text", "if x = 0|y := 1|if x > 0|y := 2|end")
	b.expect(".node.unused text", "y := 1")
	b.expect(".edge.current text", "false")
}

func pageAligns(browser context.Context, t *testing.T) {
	r := explained(t, factorial, 3, allStyles()...)
	r.Verdict = "agree: in all styles"
	b := openTab(browser, t, r)
	b.expect("header + #verdict.good", r.Verdict)
	b.press("345o")
	secondProduct := func() {
		t.Helper()
		const state = "[x ↦ 2, y ↦ 6]"
		b.expect("#source .here", "y := y * x")
		b.expect(".trace .now .state, .tree .now .result .state, .sequence .now .state", strings.Repeat("|"+state, 4)[1:])
		b.expect(".instructions .current", "  STORE-y")
		b.expect(".chains .now sup", "2")
	}
	b.slide(5)
	secondProduct()
	b.click(`[data-style="machine"] h2`)
	b.press(kb.ArrowLeft, kb.ArrowLeft)
	b.expect(".stack .cell", "3|2")
	b.press(kb.Home)
	b.expect(".trace .now .code", "y := 1")
	b.click(`[data-style="bigstep"] .row:nth-child(9)`)
	secondProduct()

	b.do(chromedp.EmulateViewport(360, 700))
	if b.evaluate("document.documentElement.scrollWidth <= innerWidth") != "true" {
		t.Error("the page is wider than a phone")
	}
}

func pageKeepsText(browser context.Context, t *testing.T) {
	b := openTab(browser, t, everywhere(markup))
	b.evaluate(`document.querySelectorAll("#choices [aria-pressed=false]").forEach((choice) => choice.click())`)
	b.click(".sequence h2")
	b.press(kb.End)
	if b.evaluate("window.ran") != "undefined" || b.count("img") != 0 || b.count("script") != 2 {
		t.Error("the program's text became markup")
	}
	for _, selector := range []string{"h1", "#verdict", "#source", ".tree .now", ".sequence .now", ".chains .now", ".trace .now", ".graph", ".output", ".message"} {
		if !strings.Contains(b.text(selector), "</script><script>window.ran = 1</script>") {
			t.Errorf("%s does not show the text", selector)
		}
	}
}

// A step is quick because the page holds few rows, however many steps there are.
func pageHoldsLongRun(browser context.Context, t *testing.T) {
	b := openTab(browser, t, explained(t, "while true do x := x + 1", 0, allStyles()...))
	b.press("345", kb.End)
	b.expect("#position", "cps: step 10000 of 10000")
	b.expect(".trace .now .state", "[x ↦ 5000]")
	if rows := b.count(".row, .conclusion"); rows > 1500 || b.size > largestPage {
		t.Errorf("the page has %d rows and %d bytes", rows, b.size)
	}
}

func TestPageOfHugeStatesIsSmall(t *testing.T) {
	r := explained(t, "y := 1; while true do (x := x + 1; y := y * x)", 0, style.SmallStep)
	if size := len(written(t, r.WriteHTML)); size > largestPage {
		t.Errorf("the page has %d bytes", size)
	}
}
