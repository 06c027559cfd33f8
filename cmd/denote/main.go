// Denote runs programs in Lua and in the teaching languages While, Tiny and
// Rho, in several styles of semantics, and compares and explains the runs.
//
// Each command is a struct whose fields are its flags, with a method
// Run(*console.Console) error. The error decides the exit code; see console.ExitCode.
package main

import (
	"errors"
	"io/fs"
	"os"
	"reflect"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"denote/cmd/denote/internal/console"
)

// commands is the grammar of the command line.
type commands struct {
	running

	Compare compareCmd `cmd:"" help:"Run a program in every style and say whether they agree."`

	Explain explainCmd `cmd:"" help:"Show how one style gives a program its meaning."`

	Parse parseCmd `cmd:"" help:"Show a program as source, terms, machine code or indices."`

	Check checkCmd `cmd:"" help:"Test the styles against each other on random programs."`

	Prove proveCmd `cmd:"" help:"Prove or refute a Hoare triple."`

	Verify verifyCmd `cmd:"" help:"Check a derivation of a While program that someone wrote."`

	Equiv equivCmd `cmd:"" help:"Decide whether two While programs are equivalent."`

	Completion completionCmd `cmd:"" help:"Print the completion script for bash, zsh or fish."`
	Complete   completeCmd   `cmd:"" name:"__complete" hidden:""`
}

// running is the part of the grammar that a line which opens with a flag can use.
type running struct {
	Run runCmd `cmd:"" default:"withargs" help:"Run a program. This is the default command."`

	Version versionFlag `help:"Show the version."`
}

func main() {
	tuneCollector()
	watchRoom()
	c := console.New()
	if name, _, standalone := luaName(); standalone {
		c.Name = name
	}
	os.Exit(execute(c, os.Args[1:]))
}

// execute carries out a command line and returns its exit code.
func execute(c *console.Console, args []string) (code int) {
	defer func() {
		if fault := recover(); fault != nil {
			code = c.Finish(console.Recovered(fault))
		}
	}()
	return c.Finish(dispatch(c, args))
}

func dispatch(c *console.Console, args []string) error {
	if err := checkLuaVariable(); err != nil {
		return err
	}
	// Building the grammar takes longer than a short script does, and a line
	// that opens with a path has no flags to parse.
	if len(args) > 0 && !strings.HasPrefix(args[0], "-") && strings.ContainsAny(args[0], "./") {
		return (&runCmd{Program: args}).Run(c)
	}
	_, _, standalone := luaName()
	if !standalone && len(args) > 0 && args[0] == "help" {
		if len(args) > 1 && !strings.HasPrefix(args[1], "-") {
			if names := everyCommand(c); !slices.Contains(names, args[1]) {
				return suggestCommand(console.Usagef("there is no command %q; 'denote help' lists them", args[1]), args[1], names)
			}
		}
		args = append(args[1:len(args):len(args)], "--help")
	}
	var grammar commands
	var parser *kong.Kong
	if standalone || len(args) > 0 && strings.HasPrefix(args[0], "-") && args[0] != "-h" && args[0] != "--help" {
		args, parser = append([]string{"run"}, args...), newParser(c, &grammar.running) // no word is a command
	} else {
		parser = newParser(c, &grammar)
	}
	parsed, err := parser.Parse(args)
	if err != nil {
		return misuse(err)
	}
	err = parsed.Run(c)
	if program := grammar.Run.Program; len(program) > 0 && console.ExitCode(err) == console.ExitUsage && errors.Is(err, fs.ErrNotExist) {
		return suggestCommand(err, program[0], everyCommand(c))
	}
	return err
}

func everyCommand(c *console.Console) []string {
	return commandNames(newParser(c, new(commands)).Model.Node)
}

func newParser[Grammar commands | running](c *console.Console, grammar *Grammar) *kong.Kong {
	return kong.Must(grammar,
		kong.Name("denote"),
		kong.Description(description),
		kong.Writers(c.Stdout, c.Stderr),
		kong.Exit(func(code int) { panic(console.ExitStatus(code)) }),
		kong.Help(printHelp),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 100}),
		kong.KindMapper(reflect.String, kong.MapperFunc(decodeBytes)),
	)
}

// decodeBytes takes an argument byte for byte, where kong would mend invalid UTF-8.
func decodeBytes(ctx *kong.DecodeContext, target reflect.Value) error {
	token, err := ctx.Scan.PopValue("string")
	if err == nil {
		target.SetString(token.String())
	}
	return err
}
