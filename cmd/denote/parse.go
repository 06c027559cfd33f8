package main

import (
	"strings"

	"denote/cmd/denote/internal/console"
	"denote/denote/language"
)

// parseCmd shows a program without running it.
type parseCmd struct {
	programFlags
	Format string   `placeholder:"FORMAT" help:"source (the default), term for Lua, machine or indices for While."`
	Free   bool     `help:"List the free variables instead, one a line."`
	Subst  []string `placeholder:"X=A" sep:"none" help:"Replace the variable X by the expression A first, avoiding capture. May be repeated."`
	console.OutputFlag
}

func (parseCmd) Help() string {
	return `Examples:

	denote parse --format term script.lua
	denote parse --format machine gcd.while -o gcd.am
	denote parse --subst 'x=y+1' let.while`
}

func (cmd *parseCmd) Run(c *console.Console) error {
	p, args, err := cmd.load(c, cmd.OutputFlag)
	if err != nil {
		return err
	}
	if len(args) > 0 && !strings.EqualFold(cmd.Format, "term") {
		return console.Usagef("unexpected argument %s: parse reads one file, and only --format term records arguments", args[0])
	}
	text, err := p.Show(language.View{Format: cmd.Format, Args: args, Substitutions: cmd.Subst, Free: cmd.Free})
	if err != nil {
		return err
	}
	return cmd.WriteString(c, text)
}
