package main

import (
	"context"

	"denote/denote/style"
)

// runCmd runs a program in one style.
type runCmd struct {
	langFlag
	Style string `placeholder:"STYLE" help:"The semantics: cps (the default), bigstep, smallstep, machine or direct."`
	limitFlags

	Program []string `arg:"" optional:"" passthrough:"partial" name:"file" help:"The program, or - for standard input, and then its arguments."`
}

func (r *runCmd) Run(c *console) error {
	if len(r.Program) > 0 && r.Program[0] == "--" {
		r.Program = r.Program[1:]
	}
	path, args := "-", []string(nil)
	if len(r.Program) > 0 {
		path, args = r.Program[0], r.Program[1:]
	}
	l, err := findLanguage(r.Lang, path)
	if err != nil {
		return err
	}
	name, err := l.findStyle(r.Style, l.styles[0])
	if err != nil {
		return err
	}
	_, p, err := c.load(l, path)
	if err != nil {
		return err
	}
	ctx, stop := r.context()
	defer stop()
	res, err := p.run(c.job(ctx, name, r.limits(0), args))
	c.printf("%s", res.state)
	return err
}

// job returns a job on the console's streams.
func (c *console) job(ctx context.Context, name style.Name, limits style.Limits, args []string) job {
	return job{ctx: ctx, style: name, limits: limits, args: args, stdin: c.stdin, stdout: c.stdout, warn: c.warn}
}
