package main

import (
	"cmp"
	"slices"
	"strings"

	"denote/syntax/while"
)

// parseCmd shows a program without running it.
type parseCmd struct {
	langFlag
	Format string   `placeholder:"FORMAT" help:"source (the default), term for Lua, machine or indices for While."`
	Free   bool     `help:"List the free variables instead, one a line."`
	Subst  []string `placeholder:"X=A" sep:"none" help:"Replace the variable X by the expression A first, avoiding capture. May be repeated."`
	outputFlag

	File string   `arg:"" help:"The program, or - for standard input."`
	Args []string `arg:"" optional:"" name:"arg" help:"The arguments to record in a term."`
}

func (parseCmd) Help() string {
	return `Examples:

	denote parse --format term script.lua
	denote parse --format machine gcd.while -o gcd.am
	denote parse --subst 'x=y+1' let.while`
}

func (cmd *parseCmd) Run(c *console) error {
	if err := cmd.spare(cmd.File); err != nil {
		return err
	}
	l, err := findLanguage(cmd.Lang, cmd.File)
	if err != nil {
		return err
	}
	format := cmp.Or(strings.ToLower(cmd.Format), l.formats[0])
	if !slices.Contains(l.formats, format) {
		return usagef("%s has no format %q; it has %s", l.title, cmd.Format, list(l.formats, "and"))
	}
	if len(cmd.Args) > 0 && format != "term" {
		return usagef("unexpected argument %s: parse reads one file, and only --format term records arguments", cmd.Args[0])
	}
	p, err := cmd.load(c, l)
	if err != nil {
		return err
	}
	if cmd.Free || len(cmd.Subst) > 0 {
		open, ok := p.(openProgram)
		if !ok {
			return usagef("--free and --subst are for While, not %s", l.title)
		}
		if open, err = substitute(open, cmd.Subst); err != nil {
			return err
		}
		if p = open; cmd.Free {
			return cmd.writeString(c, lines(open.free()))
		}
	}
	text, err := p.show(format, cmd.Args)
	if err != nil {
		return err
	}
	return cmd.writeString(c, text)
}

func (cmd *parseCmd) load(c *console, l *language) (program, error) {
	file, err := c.readSource(cmd.File)
	if err != nil {
		return nil, err
	}
	if l.name == whileLanguage().name {
		return whileToShow(file, c.warn)
	}
	return l.parse(file)
}

// substitute applies substitutions, each written x=a, from left to right.
func substitute(p openProgram, substitutions []string) (openProgram, error) {
	for _, s := range substitutions {
		name, text, found := strings.Cut(s, "=")
		name = strings.TrimSpace(strings.TrimSuffix(name, ":"))
		if !found || !while.IsName(name) {
			return nil, usagef("--subst %q: write a variable, = and an expression, such as 'x=y+1'", s)
		}
		var err error
		if p, err = p.substitute(name, text); err != nil {
			return nil, usageError{err}
		}
	}
	return p, nil
}

// lines ends each of texts with a line break.
func lines(texts []string) string {
	if len(texts) == 0 {
		return ""
	}
	return strings.Join(texts, "\n") + "\n"
}
