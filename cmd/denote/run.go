package main

import (
	"context"
	"errors"
	"os"
	"time"

	"denote/denote/style"
)

// runCmd runs a program in one style.
type runCmd struct {
	langFlag
	Style string `placeholder:"STYLE" help:"The semantics: cps (the default), bigstep, smallstep, machine or direct."`
	limitFlags
	sandboxFlag
	outputFlag
	luaFlags

	Program []string `arg:"" optional:"" passthrough:"partial" name:"file" help:"The program, or - for standard input, and then its arguments."`
}

func (runCmd) Help() string {
	return `Flags go before the file; all that follows it belongs to the program. With no file,
denote opens the Lua prompt on a terminal and otherwise runs standard input.

Examples:

	denote script.lua one two
	denote -l json -e 'print(json.encode{1, 2})'
	denote --style machine gcd.while a=21 b=70
	denote --sandbox --timeout 2s --max-memory 64MB untrusted.lua`
}

func (r *runCmd) Run(c *console) error {
	if len(r.Program) > 0 && r.Program[0] == "--" {
		r.Program = r.Program[1:]
	}
	path, args := "-", []string(nil)
	if len(r.Program) > 0 {
		path, args = r.Program[0], r.Program[1:]
	}
	if r.toFile() && (r.Interactive || len(r.Program)+len(r.Execute) == 0 && isTerminal(c.stdin)) {
		return usagef("-o does not go with the prompt")
	} else if err := r.spare(path); err != nil {
		return err
	}
	return r.redirect(c, func() error { return r.run(c, path, args) }, exitOK)
}

func (r *runCmd) run(c *console, path string, args []string) error {
	l, err := findLanguage(r.Lang, path)
	if err != nil {
		return err
	}
	name, err := l.findStyle(r.Style, l.styles[0])
	if err != nil {
		return err
	}
	if l.isLua {
		return r.runLua(c, l, name)
	}
	if flag := r.luaOnly(); flag != "" {
		return usagef("%s is for Lua, not %s", flag, l.title)
	}
	if len(r.Program) == 0 && isTerminal(c.stdin) {
		return usagef("only Lua has a prompt; name a file, or - to type a %s program and end it with Ctrl-D", l.title)
	}
	_, p, err := c.load(l, path)
	if err != nil {
		return err
	}
	ctx, stop := r.context()
	defer stop()
	defer c.enforce(ctx)()
	res, err := p.run(c.job(ctx, name, r.limits(0), args))
	c.printf("%s", res.state)
	if r.Results {
		c.printf("%s", res.values)
	}
	return err
}

// job returns a job on the console's streams.
func (c *console) job(ctx context.Context, name style.Name, limits style.Limits, args []string) job {
	return job{ctx: ctx, style: name, limits: limits, args: args, stdin: c.stdin, stdout: c.stdout, warn: c.warn}
}

// enforce ends the process if a run outlives its deadline by a second, as one
// multiplication of vast numbers can. The function returned calls that off.
func (c *console) enforce(ctx context.Context) (release func()) {
	deadline, bounded := ctx.Deadline()
	if !bounded {
		return func() {}
	}
	timer := time.AfterFunc(time.Until(deadline)+time.Second, func() {
		if errors.Is(ctx.Err(), context.DeadlineExceeded) {
			os.Exit(c.finish(&style.LimitError{Resource: style.Time}))
		}
	})
	return func() { timer.Stop() }
}
