package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"time"

	"denote/denote/evidence"
	"denote/syntax/source"
)

// compareSteps bounds each run of compare, so that an endless loop is undecided.
const compareSteps = 10_000_000

// compareCmd runs a program in every style of its language.
type compareCmd struct {
	langFlag
	Format string `default:"text" enum:"text,json,html" placeholder:"FORMAT" help:"text (the default), json or html."`
	outputFlag
	limitFlags
	sandboxFlag

	File string   `arg:"" help:"The program, or - for standard input."`
	Args []string `arg:"" optional:"" name:"arg" help:"Lua's arguments, or the initial state: x=5 y=-7."`
}

func (compareCmd) Help() string {
	return `Each style has the limits to itself, and 10 million steps unless --max-steps says otherwise.

Examples:

	denote compare gcd.while a=21 b=70
	denote compare script.lua --format json
	denote compare gcd.while a=21 b=70 --format html -o gcd.html`
}

func (cmd *compareCmd) Run(c *console) error {
	if err := cmd.spare(cmd.File); err != nil {
		return err
	}
	l, err := findLanguage(cmd.Lang, cmd.File)
	if err != nil {
		return err
	}
	file, p, err := c.load(l, cmd.File)
	if err != nil {
		return err
	}
	var trials []trial
	input := sharedInput{source: c.stdin}
	for _, name := range l.styles {
		ctx, stop := cmd.context()
		j := c.job(ctx, name, cmd.limits(compareSteps), cmd.Args)
		j.stdin, j.sandbox = input.rewound(), cmd.Sandbox
		if cmd.Format == "html" {
			j.record = explainSteps
		}
		t := c.try(p, j)
		stop()
		if t.void() {
			return t.err
		}
		trials = append(trials, t)
	}
	judgement := judge(trials)
	err = cmd.write(c, func(out *stream) error {
		switch cmd.Format {
		case "json":
			return judgement.writeJSON(out)
		case "html":
			return judgement.report(file, l).WriteHTML(out)
		}
		return judgement.writeText(out)
	})
	if err != nil {
		return err
	}
	return judgement.verdict.status()
}

// writeText writes a row a style, the first difference if any, and the verdict.
func (j judgement) writeText(out *stream) error {
	var b strings.Builder
	row := func(name, outcome, steps, time string) {
		fmt.Fprintf(&b, "%-9s  %-7s  %10s  %9s\n", name, outcome, steps, time)
	}
	row("style", "outcome", "steps", "time")
	for _, t := range j.trials {
		row(string(t.style), string(t.outcome()), fmt.Sprint(t.steps), fmt.Sprintf("%.2f ms", milliseconds(t.elapsed)))
	}
	fmt.Fprintf(&b, "%s%s: %s\n", j.detail(), out.paint(j.verdict.colour(), string(j.verdict)), j.reason)
	_, err := io.WriteString(out, b.String())
	return err
}

// detail returns the lines that show the first difference, if there is one.
func (j judgement) detail() string {
	d := j.difference
	if d == nil {
		return ""
	}
	text := "first difference, in " + d.Where + ":\n"
	for _, side := range d.Sides {
		text += fmt.Sprintf("  %-10s %s\n", side.Style+":", side.Text)
	}
	return text
}

func (j judgement) report(file *source.File, l *language) evidence.Report {
	report := evidence.Report{File: file, Language: l.name, Verdict: string(j.verdict) + ": " + j.reason, Detail: j.detail()}
	for _, t := range j.trials {
		report.Panes = append(report.Panes, t.pane())
	}
	return report
}

func (j judgement) writeJSON(out io.Writer) error {
	type row struct {
		Style        string  `json:"style"`
		Outcome      outcome `json:"outcome"`
		Steps        int64   `json:"steps"`
		Milliseconds float64 `json:"milliseconds"`
		Error        string  `json:"error,omitempty"`
	}
	report := struct {
		Verdict    verdict     `json:"verdict"`
		Styles     []row       `json:"styles"`
		Difference *difference `json:"difference,omitempty"`
	}{Verdict: j.verdict, Difference: j.difference}
	for _, t := range j.trials {
		report.Styles = append(report.Styles, row{string(t.style), t.outcome(), t.steps, milliseconds(t.elapsed), t.message()})
	}
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(report)
}

func milliseconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1000 }
