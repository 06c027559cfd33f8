package main

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"denote/cmd/denote/internal/console"
	"denote/denote/hoare"
	"denote/denote/language"
	"denote/denote/style"
	"denote/denote/while"
	"denote/denote/while/verify"
)

// verifyCmd checks a derivation that a person wrote.
type verifyCmd struct {
	Program  string   `placeholder:"FILE" help:"The While program that the derivation must be about."`
	Style    string   `placeholder:"STYLE" help:"The style that it must be in: bigstep, smallstep or machine."`
	Scope    string   `placeholder:"SCOPE" help:"The scope that it must follow: static, mixed or dynamic. By default any will do."`
	Complete bool     `help:"Refuse a sequence that stops before its run ends, is stuck or repeats."`
	Format   string   `placeholder:"FORMAT" help:"text (the default) or json."`
	Timeout  duration `group:"Limits" placeholder:"TIME" help:"Give up after this long, such as 500ms or 2s."`
	bodiesFlag
	console.OutputFlag

	File string   `arg:"" help:"The derivation, in plain text, or - for standard input."`
	Args []string `arg:"" optional:"" name:"arg" help:"The state that it must start in: x=5 y=-7."`
}

func (verifyCmd) Help() string {
	return `It reads a tree of natural semantics, a small-step sequence or a run of the
machine, in Unicode or ASCII. Rule names are optional:

	<x := 1; y := x, []> => <y := x, [x -> 1]> => [x -> 1, y -> 1]

The last line is the verdict: valid (exit code 0), invalid or unreadable (1), or
unknown (3).

Examples:

	denote verify tree.txt
	denote verify --program swap.while --complete --format json answer.txt x=5 y=7
	denote explain --style smallstep swap.while x=5 y=7 | denote verify -`
}

func (cmd *verifyCmd) Run(c *console.Console) error {
	format := cmp.Or(strings.ToLower(cmd.Format), "text")
	if format != "text" && format != "json" {
		return console.Usagef("verify has no format %q; it has text and json", cmd.Format)
	}
	if err := cmp.Or(cmd.Spare(cmd.File), cmd.Spare(cmd.Program)); err != nil {
		return err
	}
	options, err := cmd.options(c)
	if err != nil {
		return err
	}
	file, err := c.ReadSource(cmd.File)
	if err != nil {
		return err
	}
	ctx, stop := limitFlags{Timeout: cmd.Timeout}.context()
	defer stop()
	result, err := verify.Check(ctx, file, options)
	if err != nil {
		return err
	}
	if err := cmd.Write(c, func(s *console.Stream) error {
		if format == "json" {
			return writeJSON(s, result)
		}
		_, err := s.Write([]byte(result.String()))
		return err
	}); err != nil {
		return err
	}
	if cmd.ToFile() {
		c.Printf("%s: %s\n", result.Verdict, result.Reason)
	}
	switch result.Verdict {
	case verify.Valid:
		return nil
	case verify.Unknown:
		return console.ExitStatus(console.ExitNoAnswer)
	}
	return console.ExitStatus(console.ExitFault)
}

func (cmd *verifyCmd) options(c *console.Console) (o verify.Options, err error) {
	o.Complete, o.Scope = cmd.Complete, while.Scope(cmd.Scope)
	if !slices.Contains([]while.Scope{"", while.Static, while.Mixed, while.Dynamic}, o.Scope) {
		return o, console.Usagef("--scope is static, mixed or dynamic, not %q", cmd.Scope)
	}
	if cmd.Style != "" {
		l, err := language.Find("while", "")
		if err != nil {
			return o, err
		}
		if o.Style, err = l.Style(cmd.Style); err != nil || !slices.Contains([]style.Name{style.BigStep, style.SmallStep, style.Machine}, o.Style) {
			return o, console.Usagef("verify checks the styles bigstep, smallstep and machine, not %q", cmd.Style)
		}
	}
	if len(cmd.Args) > 0 {
		if o.State, err = verify.ParseState(cmd.Args...); err != nil {
			return o, err
		}
	}
	if cmd.Program != "" {
		o.Program, err = whileFlags{bodiesFlag: cmd.bodiesFlag}.load(c, "verify", cmd.Program, true)
	}
	return o, err
}

// writeJSON writes a value on one line, with < and > as they are.
func writeJSON[T *verify.Result | *hoare.Comparison](s *console.Stream, value T) error {
	encoder := json.NewEncoder(s)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
