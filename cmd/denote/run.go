package main

import (
	"errors"

	"github.com/alecthomas/kong"

	"denote/cmd/denote/internal/console"
	"denote/cmd/denote/internal/standalone"
	"denote/denote/language"
	"denote/denote/style"
)

// runCmd runs a program in one style.
type runCmd struct {
	langFlag
	settingFlags
	Style   string `placeholder:"STYLE" help:"The semantics: cps (the default), bigstep, smallstep, machine or direct."`
	Execute texts  `short:"e" placeholder:"TEXT" help:"Run TEXT: in Lua before the file, and otherwise in place of one. May be repeated."`
	limitFlags
	sandboxFlag
	console.OutputFlag

	All bool `group:"While" help:"Follow every choice, and list each final state and whether a run can loop or abort."`

	Require       texts `group:"Lua" short:"l" placeholder:"NAME" help:"Require the module NAME first; after 5.1, G=NAME keeps it in the global G. May be repeated."`
	Interactive   bool  `group:"Lua" short:"i" help:"Open the prompt afterwards."`
	Banner        bool  `group:"Lua" short:"v" help:"Show the version of Lua."`
	Warnings      bool  `group:"Lua" short:"W" help:"Turn warnings on."`
	NoEnvironment bool  `group:"Lua" short:"E" help:"Ignore LUA_INIT and LUA_PATH."`
	Results       bool  `group:"Lua" help:"Print the values that the program returns."`
	Env           bool  `group:"Lua" help:"Print the final variables, and the tables and functions that they reach."`

	Program []string `arg:"" optional:"" passthrough:"partial" name:"file" help:"The program, or - for standard input, and then its arguments."`

	preludes []standalone.Prelude
	luaOnly  string // a flag that was given and that no other language has
}

func (runCmd) Help() string {
	return `Flags go before the file; all that follows it belongs to the program. With no file,
denote opens the Lua prompt on a terminal and otherwise runs standard input.

Examples:

	denote script.lua one two
	denote -l json -e 'print(json.encode{1, 2})'
	denote --style machine gcd.while a=21 b=70
	denote --lang while -e 'y := x * x' x=7
	denote --sandbox --timeout 2s --max-memory 64MB untrusted.lua`
}

// texts collects the values of a flag, even those that start with a dash, as a
// Lua comment does.
type texts []string

func (t *texts) Decode(ctx *kong.DecodeContext) error {
	token := ctx.Scan.Pop()
	if token.IsEOL() {
		return errors.New("expected a value")
	}
	*t = append(*t, token.String())
	return nil
}

// AfterApply notes the order of the flags that Lua runs one after another.
func (r *runCmd) AfterApply(ctx *kong.Context) error {
	r.preludes = nil
	chunks, modules := r.Execute, r.Require
	for _, step := range ctx.Path {
		f := step.Flag
		if f == nil {
			continue
		}
		switch f.Short {
		case 'e':
			r.preludes, chunks = append(r.preludes, standalone.Prelude{Flag: f.Short, Text: chunks[0]}), chunks[1:]
		case 'l':
			r.preludes, modules = append(r.preludes, standalone.Prelude{Flag: f.Short, Text: modules[0]}), modules[1:]
		case 'W':
			r.preludes = append(r.preludes, standalone.Prelude{Flag: f.Short})
		}
		if f.Group != nil && f.Group.Key == "Lua" && f.Name != "results" {
			if r.luaOnly = "--" + f.Name; f.Short != 0 {
				r.luaOnly = "-" + string(f.Short)
			}
		}
	}
	return nil
}

func (r *runCmd) Run(c *console.Console) error {
	if len(r.Program) > 0 && r.Program[0] == "--" {
		r.Program = r.Program[1:]
	}
	program := programFlags{langFlag: r.langFlag, settingFlags: r.settingFlags, Execute: r.Execute}
	if len(r.Program) > 0 {
		program.File, program.Args = r.Program[0], r.Program[1:]
	} else if len(r.Execute) == 0 {
		program.File = "-"
	}
	typed := len(r.Program)+len(r.Execute) == 0 && console.IsTerminal(c.Stdin)
	if r.ToFile() && (r.Interactive || typed) {
		return console.Usagef("-o does not go with the prompt")
	} else if err := r.Spare(program.File); err != nil {
		return err
	}
	l, err := language.Find(r.Lang, program.File)
	if err != nil {
		return err
	}
	name, err := l.Style(r.Style)
	if err != nil {
		return err
	}
	return r.Redirect(c, func() error {
		_, chooses := l.Settings["seed"]
		switch _, isLua := l.Settings["lua"]; {
		case r.All && !chooses:
			return console.Usagef("--all is for While, not %s", l.Title)
		case isLua:
			return r.runLua(c, l, name)
		case r.luaOnly != "":
			return console.Usagef("%s is for Lua, not %s", r.luaOnly, l.Title)
		case r.Lang == "" && len(r.Execute) > 0:
			return console.Usagef("-e stands in place of a %s file; write --lang %s -e TEXT", l.Title, l.Name)
		case typed:
			return console.Usagef("only Lua has a prompt; name a file, or - to type a %s program and end it with Ctrl-D", l.Title)
		}
		return r.run(c, program, name)
	}, console.ExitOK)
}

func (r *runCmd) run(c *console.Console, program programFlags, name style.Name) error {
	p, args, err := program.load(c, r.OutputFlag)
	if err != nil {
		return err
	}
	ctx, stop := interruptible()
	defer stop()
	o := r.options(c, 0, args, r.Sandbox)
	o.Style, o.All = name, r.All
	res, err := p.Run(ctx, o)
	c.Printf("%s", res.State)
	if r.Results {
		c.Printf("%s", res.Values)
	}
	return console.Advised(err, p.Language.Advise(err, p.File, p.Settings))
}

// runLua does what the standalone interpreter does with its command line.
func (r *runCmd) runLua(c *console.Console, l *language.Language, name style.Name) error {
	return standalone.Run(c, standalone.Command{
		Language: l, Settings: r.settings(l), Style: name, Release: versionNumber(),
		Preludes: r.preludes, Program: r.Program,
		Interactive: r.Interactive, Banner: r.Banner, Results: r.Results, Env: r.Env,
		IgnoreEnvironment: r.NoEnvironment, Sandbox: r.Sandbox, Limits: r.limits(0), Context: r.context,
	})
}
