package main

import (
	"errors"
	"fmt"
	"runtime/debug"
	"strings"

	"github.com/alecthomas/kong"

	"denote/cmd/denote/internal/console"
)

const description = "Runs Lua 5.1, 5.4 and 5.5, While, Tiny and Rho programs, and compares styles of semantics on them. " +
	"The extension picks the language: .lua, .term, .while, .imp, .w, .wl, .am, .tiny or .rho."

const examples = `
Examples:
  denote script.lua one two              Run a Lua script, as lua5.1 would
  denote --lua 5.4 script.lua            Run it as lua5.4 would
  denote                                 Open the Lua prompt
  denote --timeout 2s --sandbox x.lua    Run a script that you do not trust
  denote gcd.while a=21 b=70             Run While from an initial state
  denote compare gcd.while a=21 b=70     See whether the five styles agree
  denote explain gcd.while a=21 b=70     Show the derivation tree
  denote check --lang lua --for 10s      Test the styles on random programs
  denote prove factorial.while           Prove a Hoare triple
  denote verify tree.txt                 Check a derivation that you wrote
  denote equiv a.while b.while           See whether two programs are equivalent

Exit codes: 0 ran, agreed or proved; 1 the program is at fault; 2 the command is
at fault; 3 no answer.
`

// printHelp adds examples to the top page of kong's help.
func printHelp(options kong.HelpOptions, ctx *kong.Context) error {
	if err := kong.DefaultHelpPrinter(options, ctx); err != nil || ctx.Selected() != nil {
		return err
	}
	_, err := fmt.Fprint(ctx.Stdout, examples)
	return err
}

// misuse words a fault that kong found in the command line.
func misuse(err error) error {
	help := "denote --help"
	if parse, ok := errors.AsType[*kong.ParseError](err); ok && parse.Context != nil && parse.Context.Selected() != nil {
		help = "denote " + parse.Context.Selected().Name + " --help"
	}
	message := strings.NewReplacer(
		`expected "<file>"`, "which file? Name one, or - for standard input",
		`expected "<shell>"`, "which shell? Name bash, zsh or fish",
		"expected value value", "expected a value",
		"expected string value", "expected a value",
		`"EOL" (<EOL>)`, "nothing",
	).Replace(err.Error())
	return console.Usagef("%s\nTry '%s'.", message, help)
}

// suggestCommand adds to err, which says that word is no file, the command that was meant.
func suggestCommand(err error, word string, commands []string) error {
	for _, name := range commands {
		switch {
		case word == name:
			return fmt.Errorf("%w\nThe command goes before its flags: 'denote %s ...'.", err, name) //nolint:staticcheck,revive // a sentence
		case editDistance(strings.ToLower(word), name) <= len(name)/3, len(word) > 2 && strings.HasPrefix(name, word):
			return fmt.Errorf("%w\nDid you mean 'denote %s'?", err, name)
		}
	}
	return err
}

// editDistance counts the insertions, deletions, changes and swaps that turn a into b.
func editDistance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				d[i][j] = 1 + min(d[i-2][j-2], d[i-1][j], d[i][j-1])
			default:
				d[i][j] = 1 + min(d[i-1][j-1], d[i-1][j], d[i][j-1])
			}
		}
	}
	return d[len(a)][len(b)]
}

// release is the version of a build that carries no tag.
const release = "0.1.0"

func versionNumber() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		if tag, tagged := strings.CutPrefix(info.Main.Version, "v"); tagged && !strings.HasPrefix(tag, "0.0.0-") {
			return tag
		}
	}
	return release
}

type versionFlag bool

// BeforeReset prints the version in place of any command.
func (versionFlag) BeforeReset(app *kong.Kong) error {
	_, err := fmt.Fprintf(app.Stdout, "denote %s (Lua 5.1, 5.4, 5.5)\n", versionNumber())
	if err == nil {
		app.Exit(console.ExitOK)
	}
	return err
}

// list joins words as a sentence would: "a, b or c".
func list(words []string, conjunction string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}
