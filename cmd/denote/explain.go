package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"denote/cmd/denote/internal/console"
	"denote/denote/evidence"
	"denote/denote/style"
	"denote/syntax/source"
)

// explainSteps bounds the run that explain shows.
const explainSteps = 10_000

// explainCmd shows how one style gives a program its meaning.
type explainCmd struct {
	programFlags
	Style  string    `placeholder:"STYLE" help:"The semantics: bigstep (the default; smallstep for Rho), cps, smallstep, machine or direct."`
	Format string    `default:"text" enum:"text,latex,json,html" placeholder:"FORMAT" help:"text (the default), latex, json or html."`
	Depth  count     `placeholder:"N" help:"Show only N levels of premises, calls or rules."`
	Lines  lineRange `placeholder:"FROM-TO" help:"Show only what starts on these lines: 5, 3-10 or 20-."`
	console.OutputFlag
	limitFlags
	sandboxFlag
}

func (explainCmd) Help() string {
	return `The run stops after 10,000 steps unless --max-steps says otherwise, and explain shows what it has.

Examples:

	denote explain gcd.while a=21 b=70
	denote explain gcd.while a=21 b=70 --style machine
	denote explain script.lua --depth 3 --lines 10-20
	denote explain script.lua --style cps --format html -o script.html`
}

func (cmd *explainCmd) Run(c *console.Console) error {
	p, args, err := cmd.load(c, cmd.OutputFlag)
	if err != nil {
		return err
	}
	if last := p.File.Line(source.Pos(len(p.File.Text) - 1)); cmd.Lines.first > last {
		return console.Usagef("--lines starts at %d, but %s ends at line %d", cmd.Lines.first, p.File.Name, last)
	}
	ctx, stop := interruptible()
	defer stop()
	o := cmd.options(c, explainSteps, args, cmd.Sandbox)
	o.Style = style.Name(cmd.Style)
	report, ending := p.Explain(ctx, o)
	if len(report.Panes) == 0 {
		return ending
	}
	report = report.Prune(evidence.Filter{Depth: int(min(cmd.Depth.n, math.MaxInt32)), FirstLine: cmd.Lines.first, LastLine: cmd.Lines.last})
	if err := cmd.Write(c, func(out *console.Stream) error { return render(report, cmd.Format, out) }); err != nil {
		return err
	}
	if limit, ok := errors.AsType[*style.LimitError](ending); ok && limit.Resource == style.Steps && !cmd.MaxSteps.given {
		return fmt.Errorf("%w; --max-steps raises it", ending)
	}
	return console.Advised(ending, p.Language.Advise(ending, p.File, p.Settings))
}

func render(report evidence.Report, format string, out *console.Stream) error {
	switch format {
	case "latex":
		return report.WriteLaTeX(out)
	case "json":
		return report.WriteJSON(out)
	case "html":
		return report.WriteHTML(out)
	}
	report.Columns = out.Columns()
	return report.WriteText(out)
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
