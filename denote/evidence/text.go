package evidence

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"denote/syntax/source"
)

// The text form's measures, in columns.
const (
	usualWidth = 80
	leastWidth = 40
	shortCode  = 48 // the least of a statement that a judgement or a machine's step shows
)

// WriteText writes r for a terminal of r.Columns: each pane's evidence and
// output, then the verdict.
func (r Report) WriteText(w io.Writer) error {
	t := &textWriter{Writer: bufio.NewWriter(w), file: r.File, columns: max(cmp.Or(r.Columns, usualWidth), leastWidth)}
	for i, pane := range r.Panes {
		if i > 0 {
			t.line("")
		}
		if len(r.Panes) > 1 {
			t.wrap("== ", "   ", pane.Title)
		}
		t.pane(pane)
	}
	if r.Verdict != "" {
		t.line("")
		for _, line := range append(textLines(r.Detail), r.Verdict) {
			t.line(visible(line))
		}
	}
	return t.Flush()
}

// A textWriter leaves a failed write for Flush to report.
type textWriter struct {
	*bufio.Writer
	file    *source.File
	columns int
}

// twoLines is the room for the code that remains in a configuration.
func (t *textWriter) twoLines() int { return 2*t.columns - 24 }

func (t *textWriter) line(text string) {
	_, _ = t.WriteString(strings.TrimRight(text, " ") + "\n")
}

// wrap writes text after first, and what does not fit on more lines after rest.
func (t *textWriter) wrap(first, rest, text string) {
	text = visible(text)
	for prefix := first; ; prefix = rest {
		end := breakPoint(text, max(t.columns-width(prefix), t.columns/4))
		t.line(prefix + text[:end])
		if text = strings.TrimLeft(text[end:], " "); text == "" {
			return
		}
	}
}

func (t *textWriter) pane(p Pane) {
	e, note := p.contents()
	switch e := e.(type) {
	case *Derivation:
		t.derivation(e)
	case *Sequence:
		t.sequence(e)
	case *Chains:
		t.chains(e)
	case *Trace:
		t.trace(e)
	case *Graph:
		t.graph(e)
	case *Table:
		t.table(e)
	}
	if note != "" {
		t.wrap("", "", note)
	}
	if p.Output != "" {
		t.line("\noutput")
		for _, line := range textLines(p.Output) {
			t.wrap("  ", "    ", line)
		}
	}
}

// brief returns f with its code cut to columns.
func brief(f Formula, columns int) string {
	var b strings.Builder
	for _, p := range f {
		if p.role == codeRole {
			p.Text = clip(p.Text, columns)
		}
		b.WriteString(p.Text)
	}
	return b.String()
}

func widthBesideCode(f Formula) (columns int) {
	for _, p := range f {
		if p.role != codeRole {
			columns += width(p.Text)
		}
	}
	return columns
}

// lineNumber returns the line of span as text, or "" if it has none.
func (t *textWriter) lineNumber(span source.Span) string {
	if line := lineOf(t.file, span); line > 0 {
		return strconv.Itoa(line)
	}
	return ""
}

// lineDigits returns the width of a column of line numbers under its heading.
func (t *textWriter) lineDigits() int {
	if t.file == nil {
		return len("line")
	}
	return max(len("line"), len(strconv.Itoa(t.file.Line(source.Pos(len(t.file.Text))))))
}

func (t *textWriter) sequence(q *Sequence) {
	if len(q.Code) > 0 {
		digits := t.lineDigits()
		t.line(fmt.Sprintf("%*s  code", digits, "line"))
		for _, in := range q.Code {
			prefix := fmt.Sprintf("%*s  %*s", digits, t.lineNumber(in.Span), 2*min(in.Depth, maxIndent), "")
			t.wrap(prefix, strings.Repeat(" ", len(prefix)+2), in.Text)
		}
		t.line("")
	}
	digits := len(strconv.Itoa(q.Steps[len(q.Steps)-1].Number))
	margin := strings.Repeat(" ", digits+2+width(q.arrow()))
	for i, step := range q.Steps {
		adjacent := i > 0 && q.Steps[i-1].Number == step.Number-1
		if i > 0 && !adjacent {
			t.line(margin + "⋮")
		}
		first := fmt.Sprintf("%*d %s ", digits, step.Number, q.arrow())
		if step.Number == 0 {
			first = fmt.Sprintf("%*d", digits, 0) + margin[digits:]
		}
		config := q.news(i)
		codeWidth := t.twoLines()
		if len(q.Code) > 0 { // it is all listed above, so it gets what is left of one line
			codeWidth = max(shortCode, t.columns-width(first)-widthBesideCode(configuration(config)))
		} else if adjacent {
			nearChange(q.Steps[i-1].Config, config, codeWidth)
		}
		t.wrap(first, margin+" ", brief(configuration(config), codeWidth))
		if len(step.Rules) == 0 {
			continue
		}
		reason := "by [" + strings.Join(withCase(step.Rules, step.Case), "] [") + "]"
		if line := t.lineNumber(step.Span); line != "" {
			reason += " on line " + line
		}
		if adjacent {
			if changed := changes(q.Steps[i-1].Config, step.Config); len(changed) > 0 {
				reason += "; now " + strings.Join(changed, ", ")
			}
		}
		t.wrap(margin+"  ", margin+"     ", reason)
	}
}

// nearChange makes long code in now start near where it first differs from before.
func nearChange(before, now []Part, columns int) {
	const lead = 24 // bytes of code before the change
	for i, p := range now {
		if len(before) != len(now) || p.role != codeRole || p == before[i] || width(p.Text) <= columns {
			continue
		}
		same := 0
		for same < min(len(p.Text), len(before[i].Text)) && p.Text[same] == before[i].Text[same] {
			same++
		}
		if same <= columns-lead {
			continue
		}
		if space := strings.LastIndexByte(p.Text[:same-lead], ' '); space > 0 {
			now[i].Text = "…" + p.Text[space:]
		}
	}
}

func (t *textWriter) chains(c *Chains) {
	for i, chain := range c.Loops {
		if i > 0 {
			t.line("")
		}
		title := "FIX F for "
		if line := t.lineNumber(chain.Span); line != "" {
			title = "line " + line + ": " + title
		}
		t.wrap("", "    ", title+clip(chain.Loop, t.twoLines()))
		t.wrap("  at s = ", "         ", chain.Entry)
		columns := width(approximation(len(chain.Reached)))
		entry := func(n int, value string) {
			prefix := fmt.Sprintf("  %-*s s = ", columns, approximation(n))
			t.wrap(prefix, strings.Repeat(" ", width(prefix)), value)
		}
		for n, reached := range chain.Reached {
			entry(n, undefined(reached).String())
		}
		if chain.Result != "" {
			entry(len(chain.Reached), chain.Result)
		} else {
			t.line("  ⋮" + c.unless(" (unfinished: no approximation so far is defined at s)"))
		}
	}
}

// undefined is the value of an approximation that applied ⊥ to a state.
func undefined(reached string) Formula {
	if reached == "" {
		return Formula{Notation("undefined")}
	}
	return Formula{Notation("⊥ "), State(reached), Notation(" = undefined")}
}

// trace gives the statements what room the continuations leave, and at least 45% of it.
func (t *textWriter) trace(trace *Trace) {
	const maxCalls = 6
	steps := max(len("step"), len(strconv.Itoa(trace.Transfers[len(trace.Transfers)-1].Number)))
	lines, earlier := t.lineDigits(), trace.earlier()
	statements, taken := make([]string, len(trace.Transfers)), make([]string, len(trace.Transfers))
	columns, needed := len("statement"), len("continuation")
	for i, transfer := range trace.Transfers {
		indent := strings.Repeat("· ", min(transfer.Depth, maxCalls))
		if transfer.Depth > maxCalls {
			indent = fmt.Sprintf("%-*s", 2*maxCalls, "· ×"+strconv.Itoa(transfer.Depth)+" ")
		}
		var before []Part
		if earlier[i] >= 0 {
			before = trace.Transfers[earlier[i]].State
		}
		statements[i], taken[i] = indent+visible(transfer.Statement), transfer.label()
		if changed := changes(before, transfer.State); len(changed) > 0 {
			taken[i] += "  " + strings.Join(changed, ", ")
		}
		needed = max(needed, min(width(taken[i]), t.columns/3))
	}
	room := max(t.columns*45/100, t.columns-steps-lines-needed-3*len("  "))
	for i := range statements {
		statements[i] = clip(statements[i], room)
		columns = max(columns, width(statements[i]))
	}
	t.line(fmt.Sprintf("%*s  %*s  %-*s  continuation", steps, "step", lines, "line", columns, "statement"))
	for i, transfer := range trace.Transfers {
		prefix := fmt.Sprintf("%*d  %*s  %s%*s  ", steps, transfer.Number, lines, t.lineNumber(transfer.Span),
			statements[i], columns-width(statements[i]), "")
		t.wrap(prefix, strings.Repeat(" ", width(prefix)+2), taken[i])
	}
}
