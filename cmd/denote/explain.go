package main

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"denote/denote/evidence"
	"denote/denote/style"
	"denote/syntax/source"
)

// explainSteps bounds the run that explain shows, and the evidence on a page of compare.
const explainSteps = 10_000

// explainCmd shows how one style gives a program its meaning.
type explainCmd struct {
	langFlag
	Style  string    `placeholder:"STYLE" help:"The semantics: bigstep (the default; smallstep for Rho), cps, smallstep, machine or direct."`
	Format string    `default:"text" enum:"text,latex,json,html" placeholder:"FORMAT" help:"text (the default), latex, json or html."`
	Depth  count     `placeholder:"N" help:"Show only N levels of premises, calls or rules."`
	Lines  lineRange `placeholder:"FROM-TO" help:"Show only what starts on these lines: 5, 3-10 or 20-."`
	outputFlag
	limitFlags
	sandboxFlag

	File string   `arg:"" help:"The program, or - for standard input."`
	Args []string `arg:"" optional:"" name:"arg" help:"Lua's arguments, or the initial state: x=5 y=-7."`
}

func (explainCmd) Help() string {
	return `The run stops after 10,000 steps unless --max-steps says otherwise, and explain shows what it has.

Examples:

	denote explain gcd.while a=21 b=70
	denote explain gcd.while a=21 b=70 --style machine
	denote explain script.lua --depth 3 --lines 10-20
	denote explain script.lua --style cps --format html -o script.html`
}

func (cmd *explainCmd) Run(c *console) error {
	if err := cmd.spare(cmd.File); err != nil {
		return err
	}
	l, err := findLanguage(cmd.Lang, cmd.File)
	if err != nil {
		return err
	}
	name, err := l.findStyle(cmd.Style, l.explained)
	if err != nil {
		return err
	}
	file, p, err := c.load(l, cmd.File)
	if err != nil {
		return err
	}
	if last := file.Line(source.Pos(len(file.Text) - 1)); cmd.Lines.first > last {
		return usagef("--lines starts at %d, but %s ends at line %d", cmd.Lines.first, file.Name, last)
	}
	ctx, stop := cmd.context()
	defer stop()
	j := c.job(ctx, name, cmd.limits(explainSteps), cmd.Args)
	j.sandbox, j.record = cmd.Sandbox, mostEntries(j.limits)
	t := c.try(p, j)
	if t.void() {
		return t.err
	}
	report := evidence.Report{File: file, Language: l.name, Panes: []evidence.Pane{t.pane()}}.
		Prune(evidence.Filter{Depth: int(min(cmd.Depth.n, math.MaxInt32)), FirstLine: cmd.Lines.first, LastLine: cmd.Lines.last})
	if err := cmd.write(c, func(out *stream) error { return render(report, cmd.Format, out) }); err != nil {
		return err
	}
	if t.outcome() == outcomeLimit && !cmd.MaxSteps.given && t.steps >= explainSteps {
		return fmt.Errorf("%w; --max-steps raises it", t.err)
	}
	return t.err
}

// mostEntries bounds the memory that evidence takes. A step leaves several
// entries, and one that evaluates a vast expression would leave millions.
func mostEntries(limits style.Limits) int {
	const entrySize, perStep, most = 512, 20, 2_000_000
	steps := min(max(cmp.Or(limits.MaxSteps, most), explainSteps), most)
	return int(max(1, min(most, perStep*steps, cmp.Or(limits.MaxMemory, math.MaxInt64)/entrySize)))
}

func render(report evidence.Report, format string, out *stream) error {
	switch format {
	case "latex":
		return report.WriteLaTeX(out)
	case "json":
		return report.WriteJSON(out)
	case "html":
		return report.WriteHTML(out)
	}
	return report.WriteText(out)
}

func (t trial) pane() evidence.Pane {
	return evidence.Pane{
		Title: string(t.style), Evidence: t.evidence,
		Outcome: string(t.outcome()), Message: t.message(), Steps: t.steps, Output: t.output,
	}
}

// A lineRange is written 5, 3-10, 3:10, 3..10 or 20-. Zero leaves an end open.
type lineRange struct{ first, last int }

func (r *lineRange) UnmarshalText(text []byte) error {
	from, to, ranged := strings.Cut(strings.NewReplacer("..", "-", ":", "-", ",", "-").Replace(string(text)), "-")
	if !ranged {
		to = from
	}
	first, badFirst := strconv.Atoi(cmp.Or(from, "1"))
	last, badLast := strconv.Atoi(cmp.Or(to, "0"))
	if badFirst != nil || badLast != nil || from+to == "" || first < 1 || to != "" && last < first {
		return fmt.Errorf("%q is not a range of lines, such as 5, 3-10 or 20-", text)
	}
	*r = lineRange{first, last}
	return nil
}
