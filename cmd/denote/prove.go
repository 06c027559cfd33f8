package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"denote/cmd/denote/internal/console"
	"denote/denote/evidence"
	"denote/denote/hoare"
	"denote/denote/language"
	"denote/syntax/while"
)

// proveCmd proves or refutes the Hoare triple that a While program is annotated with.
type proveCmd struct {
	Format string `placeholder:"FORMAT" help:"text (the default), latex, json, html, outline for a full proof outline, or smt for the solver's input."`
	Brief  bool   `help:"Leave out the proof tree."`
	Strict bool   `help:"Mark each step of an outline from the assertion before it alone."`
	Infer  bool   `help:"Look for the invariants and variants that are missing."`
	solverFlags
	whileFlags
	console.OutputFlag

	File string `arg:"" help:"The annotated While program, or - for standard input."`
}

// solverFlags gives a command a solver, and limits on its time.
type solverFlags struct {
	Solver        string   `placeholder:"COMMAND" help:"The SMT solver: z3 (the default), cvc5, or any that reads SMT-LIB from standard input."`
	SolverTimeout duration `group:"Limits" placeholder:"TIME" help:"Give up on a condition after this long. The default is 5s."`
	Timeout       duration `group:"Limits" placeholder:"TIME" help:"Give up on all that is left after this long, such as 500ms or 2s."`
}

// whileFlags gives a command that is only for While the ways to read a file.
type whileFlags struct {
	langFlag
	bodiesFlag
}

type bodiesFlag struct {
	Bodies string `placeholder:"HOW" help:"With indented, a body that nothing closes is all that is indented under it. The default, single, is one statement."`
}

func (proveCmd) Help() string {
	return `{P} S {Q} claims partial correctness and [P] S [Q] total. A loop is written
"while b invariant I variant V do S". The last line is the verdict: proved,
refuted (a run breaks the triple), not proved (an annotation is too weak or
wrong) or unknown.

Examples:

	denote prove factorial.while
	denote prove --strict homework.while
	denote prove --infer --format outline sum.while
	denote prove --format latex -o proof.tex factorial.while
	denote prove --solver cvc5 --brief factorial.while`
}

func (cmd *proveCmd) Run(c *console.Console) error {
	if err := cmd.Spare(cmd.File); err != nil {
		return err
	}
	formats, format := []string{"text", "latex", "json", "html", "outline", "smt"}, cmp.Or(strings.ToLower(cmd.Format), "text")
	if !slices.Contains(formats, format) {
		return console.Usagef("prove has no format %q; it has %s", cmd.Format, list(formats, "and"))
	}
	program, err := cmd.load(c, "prove", cmd.File, false)
	if err != nil {
		return err
	}
	ctx, stop := limitFlags{Timeout: cmd.Timeout}.context()
	defer stop()
	proof, err := hoare.Prove(ctx, program, hoare.Options{
		Solver: cmd.Solver, Timeout: time.Duration(cmd.SolverTimeout), Strict: cmd.Strict, Infer: cmd.Infer,
		Tree: !cmd.Brief && format != "smt" && format != "outline", Scripts: format == "smt", Outline: format == "outline",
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
	if format == "outline" {
		return cmd.writeOutline(c, program, proof)
	}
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
		return cmd.writeProof(s, program, proof)
	}); err != nil {
		return err
	}
	if cmd.ToFile() {
		c.Printf("%s\n", report.Verdict)
	}
	return exitOf(proof.Verdict)
}

func exitOf(verdict hoare.Verdict) error {
	switch verdict {
	case hoare.Proved, hoare.Equivalent:
		return nil
	case hoare.Unknown:
		return console.ExitStatus(console.ExitNoAnswer)
	}
	return console.ExitStatus(console.ExitFault)
}

// writeOutline writes a program that prove reads back, so the notes go to standard error.
// Where there is no outline it prints the report, and leaves any output file alone.
func (cmd *proveCmd) writeOutline(c *console.Console, program *while.Program, proof *hoare.Result) error {
	if proof.Outline == "" {
		if err := new(console.OutputFlag).Write(c, func(s *console.Stream) error { return cmd.writeProof(s, program, proof) }); err != nil {
			return err
		}
		return cmp.Or[error](exitOf(proof.Verdict), console.ExitStatus(console.ExitNoAnswer))
	}
	for _, note := range proof.Notes {
		c.Errorf("%s\n", note)
	}
	if err := cmd.WriteString(c, proof.Outline); err != nil || !cmd.ToFile() {
		return err
	}
	c.Printf("%s: %s\n", proof.Verdict, proof.Reason)
	return nil
}

// load reads the file as While, unless its extension or --lang says that it is something else.
func (f whileFlags) load(c *console.Console, command, path string, lenient bool) (*while.Program, error) {
	l, err := language.Find(f.Lang, path)
	if err != nil {
		return nil, err
	}
	named := f.Lang != "" || slices.ContainsFunc(l.Extensions, func(e string) bool { return strings.HasSuffix(strings.ToLower(path), e) })
	if named && l.Name != "while" {
		return nil, console.Usagef("%s is for While programs, not %s", command, l.Title)
	} else if !slices.Contains([]string{"", "single", "indented"}, f.Bodies) {
		return nil, console.Usagef("--bodies is single or indented, not %q", f.Bodies)
	}
	file, err := c.ReadSource(path)
	if err != nil {
		return nil, err
	}
	program, _, err := while.ParseWith(file, while.Options{Lenient: lenient, Indented: f.Bodies == "indented"})
	if err != nil {
		return nil, err
	}
	for _, warning := range program.Warnings {
		c.Warn(warning.Error())
	}
	return program, nil
}

// writeProof writes the conditions, the tree, any advice, and last the verdict.
func (cmd *proveCmd) writeProof(s *console.Stream, program *while.Program, proof *hoare.Result) error {
	file := program.File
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
		if err := (evidence.Report{File: file, Language: report.Language, Panes: report.Panes[:1], Columns: s.Columns()}).WriteText(s); err != nil {
			return err
		}
		fmt.Fprintln(s)
	}
	for line := range strings.Lines(report.Detail) {
		fmt.Fprint(s, fillProse("", strings.TrimSuffix(line, "\n")))
	}
	if run := proof.Run; run != nil && run.End != nil && file.Name != "stdin" {
		fmt.Fprintln(s, "To see it:", cmd.replayCommand(program, run.Start))
	}
	if report.Detail != "" {
		fmt.Fprintln(s)
	}
	writeVerdict(s, proof.Verdict, proof.Reason)
	return nil
}

func writeVerdict(s *console.Stream, verdict hoare.Verdict, reason string) {
	paint := map[hoare.Verdict]console.Colour{hoare.Proved: console.Green, hoare.Equivalent: console.Green, hoare.Unknown: console.Yellow}[verdict]
	fmt.Fprintf(s, "%s: %s\n", s.Paint(cmp.Or(paint, console.Red), string(verdict)), reason)
}

// replayCommand returns the shell command that makes the runs from a state.
func (f whileFlags) replayCommand(program *while.Program, start map[string]*big.Int) string {
	words := []string{"denote", "run"}
	if l, _ := language.Find("", program.File.Name); l.Name != "while" {
		words = append(words, "--lang", "while")
	}
	if f.Bodies != "" {
		words = append(words, "--bodies", f.Bodies)
	}
	while.Inspect(program.Body, func(n while.Node) bool {
		switch n.(type) {
		case *while.Choice, *while.Par:
			words = append(words, "--all")
		}
		return !slices.Contains(words, "--all")
	})
	words = append(slices.Compact(words), program.File.Name)
	for _, name := range slices.Sorted(maps.Keys(start)) {
		words = append(words, name+"="+start[name].String())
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
