package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"denote/cmd/denote/internal/console"
	"denote/denote/hoare"
	"denote/syntax/while"
)

// equivCmd decides whether two While programs are equivalent.
type equivCmd struct {
	On     []string `placeholder:"X,Y" help:"Compare only these variables at the end."`
	Given  string   `placeholder:"ASSERTION" help:"Start only in states that satisfy this, such as 'n >= 0'."`
	Format string   `placeholder:"FORMAT" help:"text (the default) or json."`
	solverFlags
	whileFlags
	console.OutputFlag

	First  string `arg:"" help:"A While program, or - for standard input."`
	Second string `arg:"" help:"Another."`
}

func (equivCmd) Help() string {
	return `Two programs are equivalent if from every start state they have the same
outcomes. The last line is the verdict: equivalent (exit code 0) with a proof,
different (1) with a start state that shows it, or unknown (3).

Examples:

	denote equiv model.while answer.while
	denote equiv --on y --given 'x >= 0' model.while answer.while`
}

func (cmd *equivCmd) Run(c *console.Console) error {
	format := cmp.Or(strings.ToLower(cmd.Format), "text")
	if format != "text" && format != "json" {
		return console.Usagef("equiv has no format %q; it has text and json", cmd.Format)
	} else if cmd.First == "-" && cmd.Second == "-" {
		return console.Usagef("only one of the programs can come from standard input")
	}
	var programs [2]*while.Program
	for i, path := range []string{cmd.First, cmd.Second} {
		err := cmd.Spare(path)
		if err != nil {
			return err
		}
		if programs[i], err = cmd.load(c, "equiv", path, true); err != nil {
			return err
		}
	}
	for i, name := range cmd.On {
		cmd.On[i] = strings.TrimSpace(name)
	}
	ctx, stop := limitFlags{Timeout: cmd.Timeout}.context()
	defer stop()
	options := hoare.CompareOptions{Solver: cmd.Solver, Timeout: time.Duration(cmd.SolverTimeout), On: cmd.On, Given: cmd.Given}
	comparison, err := hoare.Compare(ctx, programs[0], programs[1], options)
	switch {
	case errors.Is(err, hoare.ErrTooLarge):
		comparison = &hoare.Comparison{Verdict: hoare.Unknown, Reason: err.Error()}
	case err != nil && errors.Is(ctx.Err(), context.Canceled):
		return err
	case err != nil:
		return console.Usagef("%v", err)
	}
	if err := cmd.Write(c, func(s *console.Stream) error {
		if format == "json" {
			return writeJSON(s, comparison)
		}
		cmd.writeComparison(s, programs, comparison)
		return nil
	}); err != nil {
		return err
	}
	if cmd.ToFile() {
		c.Printf("%s: %s\n", comparison.Verdict, comparison.Reason)
	}
	return exitOf(comparison.Verdict)
}

func (cmd *equivCmd) writeComparison(s *console.Stream, programs [2]*while.Program, comparison *hoare.Comparison) {
	for i, outcomes := range comparison.Outcomes {
		name := programs[i].File.Name
		fmt.Fprintf(s, "%s %s\n", name, cmp.Or(strings.Join(outcomes, "\n  or "), "has no run that its assumptions allow"))
		if name != "stdin" {
			fmt.Fprintln(s, "  To see it:", cmd.replayCommand(programs[i], comparison.Start))
		}
	}
	for _, note := range comparison.Notes {
		fmt.Fprint(s, fillProse("", note))
	}
	fmt.Fprintln(s)
	writeVerdict(s, comparison.Verdict, comparison.Reason)
}
