package main

import (
	"context"
	"fmt"

	"denote/cmd/denote/internal/console"
	"denote/denote/language"
	"denote/denote/style"
	"denote/syntax/source"
)

// compareSteps bounds each run of compare, so that an endless loop is undecided.
const compareSteps = 10_000_000

// compareCmd runs a program in every style of its language, or under several settings.
type compareCmd struct {
	programFlags
	Style  []string `placeholder:"STYLE" help:"Only these styles, such as cps,bigstep."`
	Format string   `default:"text" enum:"text,json,html" placeholder:"FORMAT" help:"text (the default), json or html."`
	console.OutputFlag
	limitFlags
	sandboxFlag
}

func (compareCmd) Help() string {
	return `Each style has the limits to itself, and 10 million steps unless --max-steps says otherwise.
A setting with several values, such as --lua 5.1,5.4, compares those in place of the styles.

Examples:

	denote compare gcd.while a=21 b=70
	denote compare script.lua --format json
	denote compare --lua 5.1,5.4 script.lua
	denote compare gcd.while a=21 b=70 --format html -o gcd.html`
}

// verdicts says how the command shows each verdict, and how it ends.
var verdicts = map[language.Verdict]struct {
	colour console.Colour
	status console.ExitStatus
}{
	language.Agree:     {console.Green, console.ExitOK},
	language.Disagree:  {console.Red, console.ExitFault},
	language.Undecided: {console.Yellow, console.ExitNoAnswer},
}

func (cmd *compareCmd) Run(c *console.Console) error {
	l, file, args, err := cmd.read(c, cmd.OutputFlag)
	if err != nil {
		return err
	}
	ctx, stop := interruptible()
	defer stop()
	comparison, err := cmd.compare(ctx, c, l, file, cmd.options(c, compareSteps, args, cmd.Sandbox))
	if err != nil {
		return err
	}
	verdict := verdicts[comparison.Verdict]
	err = cmd.Write(c, func(out *console.Stream) error {
		switch cmd.Format {
		case "json":
			return comparison.WriteJSON(out)
		case "html":
			return comparison.Report().WriteHTML(out)
		}
		_, err := fmt.Fprintf(out, "%s%s: %s\n", comparison.Table(), out.Paint(verdict.colour, string(comparison.Verdict)), comparison.Reason)
		return err
	})
	if err != nil {
		return err
	}
	return verdict.status
}

func (cmd *compareCmd) compare(ctx context.Context, c *console.Console, l *language.Language, file *source.File, o language.Options) (*language.Comparison, error) {
	o.Evidence = cmd.Format == "html"
	var styles []style.Name
	for _, name := range cmd.Style {
		o.Style, styles = style.Name(name), append(styles, style.Name(name))
	}
	settings := cmd.settings(l).Variants()
	if len(settings) > 1 && len(styles) > 1 {
		return nil, console.Usagef("compare either styles or settings: give --style one value")
	} else if len(settings) > 1 {
		return l.Compare(ctx, file, o, settings...)
	}
	p, err := parse(c, l, file, settings[0])
	if err != nil {
		return nil, err
	}
	return p.Compare(ctx, o, styles...)
}
