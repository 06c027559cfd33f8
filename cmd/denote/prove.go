package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"denote/cmd/denote/internal/console"
	"denote/denote/evidence"
	"denote/denote/hoare"
	"denote/denote/language"
	"denote/syntax/source"
	"denote/syntax/while"
)

// proveCmd proves or refutes the Hoare triple that a While program is annotated with.
type proveCmd struct {
	Format        string   `placeholder:"FORMAT" help:"text (the default), latex, json, html, or smt for the solver's input."`
	Brief         bool     `help:"Leave out the proof tree."`
	Solver        string   `placeholder:"COMMAND" help:"The SMT solver: z3 (the default), cvc5, or any that reads SMT-LIB from standard input."`
	SolverTimeout duration `group:"Limits" placeholder:"TIME" help:"Give up on a condition after this long. The default is 5s."`
	Timeout       duration `group:"Limits" placeholder:"TIME" help:"Give up on all that is left after this long, such as 500ms or 2s."`
	langFlag
	console.OutputFlag

	File string `arg:"" help:"The annotated While program, or - for standard input."`
}

func (proveCmd) Help() string {
	return `{P} S {Q} claims partial correctness and [P] S [Q] total. A loop is written
"while b invariant I variant V do S". The last line is the verdict: proved,
refuted (a run breaks the triple), not proved (an annotation is too weak or
wrong) or unknown.

Examples:

	denote prove factorial.while
	denote prove --format latex -o proof.tex factorial.while
	denote prove --solver cvc5 --brief factorial.while`
}

func (cmd *proveCmd) Run(c *console.Console) error {
	if err := cmd.Spare(cmd.File); err != nil {
		return err
	}
	formats, format := []string{"text", "latex", "json", "html", "smt"}, cmp.Or(strings.ToLower(cmd.Format), "text")
	if !slices.Contains(formats, format) {
		return console.Usagef("prove has no format %q; it has %s", cmd.Format, list(formats, "and"))
	}
	program, err := cmd.load(c)
	if err != nil {
		return err
	}
	ctx, stop := limitFlags{Timeout: cmd.Timeout}.context()
	defer stop()
	proof, err := hoare.Prove(ctx, program, hoare.Options{
		Solver: cmd.Solver, Timeout: time.Duration(cmd.SolverTimeout), Tree: !cmd.Brief && format != "smt", Scripts: format == "smt",
	})
	if errors.Is(err, hoare.ErrTooLarge) {
		c.Printf("%s: %v\n", hoare.Unknown, err)
		return console.ExitStatus(console.ExitNoAnswer)
	} else if err != nil {
		return err
	}
	if format == "smt" {
		return cmd.WriteString(c, proof.Script(program.File))
	}
	report := proof.Report(program.File)
	if err := cmd.Write(c, func(s *console.Stream) error {
		switch format {
		case "latex":
			report.Panes = report.Panes[:1] // the tree, or failing that the conditions
			return report.WriteLaTeX(s)
		case "json":
			return report.WriteJSON(s)
		case "html":
			return report.WriteHTML(s)
		}
		return writeProof(s, program.File, proof)
	}); err != nil {
		return err
	}
	if cmd.ToFile() {
		c.Printf("%s\n", report.Verdict)
	}
	switch proof.Verdict {
	case hoare.Proved:
		return nil
	case hoare.Unknown:
		return console.ExitStatus(console.ExitNoAnswer)
	}
	return console.ExitStatus(console.ExitFault)
}

// load reads the file as While, unless its extension or --lang says that it is something else.
func (cmd *proveCmd) load(c *console.Console) (*while.Program, error) {
	l, err := language.Find(cmd.Lang, cmd.File)
	if err != nil {
		return nil, err
	}
	named := cmd.Lang != "" || slices.ContainsFunc(l.Extensions, func(e string) bool { return strings.HasSuffix(strings.ToLower(cmd.File), e) })
	if named && l.Name != "while" {
		return nil, console.Usagef("prove is for While programs, not %s", l.Title)
	}
	file, err := c.ReadSource(cmd.File)
	if err != nil {
		return nil, err
	}
	return while.Parse(file)
}

// writeProof writes the conditions, the tree, any advice, and last the verdict.
func writeProof(s *console.Stream, file *source.File, proof *hoare.Result) error {
	const margin = "                 "
	fmt.Fprintf(s, "line  %-9s  condition\n", "status")
	for _, condition := range proof.Conditions {
		status := s.Paint(console.Green, "holds    ")
		switch condition.Status {
		case evidence.Fails:
			status = s.Paint(console.Red, "FAILS    ")
		case evidence.Unknown:
			status = s.Paint(console.Yellow, "undecided")
		}
		fmt.Fprintf(s, "%4d  %s  %s", file.Line(condition.Span.Start), status, fillProse(margin, condition.Claim)[len(margin):])
		for _, sentence := range condition.Detail {
			fmt.Fprint(s, fillProse(margin+"  ", sentence))
		}
	}
	fmt.Fprintln(s)
	report := proof.Report(file)
	if proof.Tree != nil {
		if err := (evidence.Report{File: file, Language: report.Language, Panes: report.Panes[:1]}).WriteText(s); err != nil {
			return err
		}
		fmt.Fprintln(s)
	}
	for line := range strings.Lines(report.Detail) {
		fmt.Fprint(s, fillProse("", strings.TrimSuffix(line, "\n")))
	}
	if run := proof.Run; run != nil && run.End != nil && file.Name != "stdin" {
		fmt.Fprintln(s, "To see it:", replayCommand(file.Name, run))
	}
	if report.Detail != "" {
		fmt.Fprintln(s)
	}
	paint := map[hoare.Verdict]console.Colour{hoare.Proved: console.Green, hoare.Unknown: console.Yellow}[proof.Verdict]
	fmt.Fprintf(s, "%s: %s\n", s.Paint(cmp.Or(paint, console.Red), string(proof.Verdict)), proof.Reason)
	return nil
}

// replayCommand returns the shell command that makes a run.
func replayCommand(path string, run *hoare.Run) string {
	words := []string{"denote", "run", path}
	if l, _ := language.Find("", path); l.Name != "while" {
		words = slices.Insert(words, 2, "--lang", "while")
	}
	for _, name := range slices.Sorted(maps.Keys(run.Start)) {
		words = append(words, name+"="+run.Start[name].String())
	}
	for i, word := range words {
		if strings.ContainsAny(word, " '\"$`\\&;|<>()*?!#~[]{}") {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}

// fillProse breaks text into lines of 80 columns that each start with margin.
func fillProse(margin, text string) string {
	var b strings.Builder
	line := margin
	for i, word := range strings.Split(text, " ") {
		if i > 0 && utf8.RuneCountInString(line+word) >= 80 {
			b.WriteString(line + "\n")
			line = margin
		} else if i > 0 {
			line += " "
		}
		line += word
	}
	return b.String() + line + "\n"
}
