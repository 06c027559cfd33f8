package evidence_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"denote/denote/evidence"
	"denote/syntax/source"
)

const countdownText = "y := 0;\nwhile x > 0 do\n  x := x - 1\n"

// countdown returns a report with a pane of each kind, as the styles would
// record the loop of countdownText.
func countdown(turns int) evidence.Report {
	file := source.New("countdown.while", countdownText)
	whole, first, loop, body := source.Span{End: 35}, source.Span{End: 6}, source.Span{Start: 8, End: 35}, source.Span{Start: 25, End: 35}
	state := func(x int) evidence.Part { return evidence.State(fmt.Sprintf("[x ↦ %d, y ↦ 0]", x)).Named("state") }
	d, q, c, trace := &evidence.Derivation{}, &evidence.Sequence{}, &evidence.Chains{}, &evidence.Trace{}
	begin := func(rule string, span source.Span, x int) {
		d.Begin(span, evidence.Config(evidence.Quote(file, span), state(x))...)
		d.Rule(rule)
	}
	assign := func(span source.Span, from, to int) {
		begin("ass", span, from)
		d.End(evidence.Notation(" → "), state(to))
		q.Step(span, []string{"comp", "ass"}, evidence.Quote(file, loop).Named("code"), state(to))
		trace.Record(evidence.Transfer{Statement: evidence.Quote(file, span).Text, Span: span, Took: evidence.Next, State: []evidence.Part{state(to)}})
	}
	q.Start(evidence.Quote(file, whole).Named("code"), state(turns))
	begin("comp", whole, turns)
	assign(first, turns, turns)
	chain := c.Enter(loop, "while x > 0 do x := x - 1", state(turns).Text)
	for x := turns; x > 0; x-- {
		begin("while-tt", loop, x)
		chain.Undefined(state(x).Text)
		assign(body, x, x-1)
	}
	begin("while-ff", loop, 0)
	d.Provided("B⟦x > 0⟧s = ff")
	d.EndTo(0, evidence.Notation(" → "), state(0))
	chain.Undefined(state(0).Text)
	chain.Defined(state(0).Text)
	return evidence.Report{File: file, Language: "while", Panes: []evidence.Pane{
		{Title: "bigstep", Evidence: d}, {Title: "smallstep", Evidence: q}, {Title: "direct", Evidence: c}, {Title: "cps", Evidence: trace},
	}}
}

// markup is text that HTML, LaTeX, JSON or a terminal would act on, or refuse.
const markup = `</script><script>window.ran = 1</script><!--<img src="data:," onerror="window.ran = 1">` +
	`\end{document}$x_1^2 & #1 % ~ ]} "' ` + "`" + " é 中 😀 \u2028\u202e\x1b[31m\x00\xff\n"

// everywhere returns a report with text in each place that can hold a user's.
func everywhere(text string) evidence.Report {
	span := source.Span{End: source.Pos(len(text))}
	parts := []evidence.Part{evidence.Code(text).Named(text), evidence.State(text), evidence.Value(text), evidence.Assertion(text), evidence.Notation(text)}
	d, c, trace := &evidence.Derivation{}, &evidence.Chains{}, &evidence.Trace{}
	d.Begin(span, parts...)
	d.Rule(text)
	d.Provided(text)
	q := &evidence.Sequence{Code: []evidence.Instruction{{Text: text, Span: span}}}
	q.Start(parts...)
	q.Step(span, []string{text}, parts...)
	chain := c.Enter(span, text, text)
	chain.Undefined(text)
	chain.Defined(text)
	trace.Record(evidence.Transfer{Statement: text, Span: span, Took: evidence.Error, Detail: text, State: parts})
	r := evidence.Report{File: source.New(text, text), Language: "lua", Verdict: "disagree: " + text, Detail: text}
	for _, e := range []evidence.Evidence{d, q, c, trace} {
		r.Panes = append(r.Panes, evidence.Pane{Title: "style", Evidence: e, Outcome: "error", Message: text, Output: text})
	}
	return r
}

func only(r evidence.Report, pane int) evidence.Report {
	r.Panes = r.Panes[pane : pane+1]
	return r
}

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var b strings.Builder
	if err := write(&b); err != nil {
		t.Fatal(err)
	}
	return b.String()
}
