package main

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"

	"github.com/alecthomas/kong"

	"denote/denote"
	"denote/denote/inspect"
	"denote/denote/style"
	"denote/syntax/lua"
	"denote/syntax/source"
)

// luaFlags are lua5.1's flags, and ours that only Lua has.
type luaFlags struct {
	Execute     luaText `group:"Lua" short:"e" placeholder:"CHUNK" help:"Run CHUNK first. May be repeated."`
	Require     luaText `group:"Lua" short:"l" placeholder:"NAME" help:"Require the module NAME first. May be repeated."`
	Interactive bool    `group:"Lua" short:"i" help:"Open the prompt afterwards."`
	Banner      bool    `group:"Lua" short:"v" help:"Show the version of Lua."`
	Results     bool    `group:"Lua" help:"Print the values that the program returns."`
	Env         bool    `group:"Lua" help:"Print the final variables, and the tables and functions that they reach."`

	order []rune // 'e' or 'l' for each -e and -l
}

// luaText collects the values of a flag, even those that start with a dash, as
// a Lua comment does.
type luaText []string

func (t *luaText) Decode(ctx *kong.DecodeContext) error {
	token := ctx.Scan.Pop()
	if token.IsEOL() {
		return errors.New("expected a value")
	}
	*t = append(*t, token.String())
	return nil
}

// AfterApply notes the order of -e and -l, which is the order in which they run.
func (r *runCmd) AfterApply(ctx *kong.Context) error {
	r.order = nil
	for _, step := range ctx.Path {
		if f := step.Flag; f != nil && (f.Short == 'e' || f.Short == 'l') {
			r.order = append(r.order, f.Short)
		}
	}
	return nil
}

// luaOnly names a flag that was given and that no other language has.
func (f luaFlags) luaOnly() string {
	switch {
	case len(f.order) > 0:
		return "-" + string(f.order[0])
	case f.Interactive:
		return "-i"
	case f.Banner:
		return "-v"
	case f.Env:
		return "--env"
	}
	return ""
}

// A luaSession is the one state in which all that a command line names is run.
type luaSession struct {
	*runCmd
	console *console
	state   *denote.State
	input   promptInput // nil unless the prompt will open

	environment inspect.Environment // for --env
}

// runLua does what lua5.1 does with its command line.
func (r *runCmd) runLua(c *console, l *language, name style.Name) error {
	idle := len(r.Program) == 0 && len(r.Execute) == 0 && !r.Banner && !r.Interactive
	if idle && isTerminal(c.stdin) {
		r.Interactive, idle = true, false
	}
	if banner := "Lua 5.1 on denote " + versionNumber() + "\n"; r.Interactive || r.Banner && len(r.Program)+len(r.order) > 0 {
		c.errorf("%s", banner)
	} else if r.Banner {
		c.printf("%s", banner)
	}

	s := &luaSession{runCmd: r, console: c}
	var stdin io.Reader = c.stdin
	if r.Interactive {
		s.input = newPromptInput(s)
		stdin = s.input
	}
	evaluator := luaEvaluator(name)
	if r.Env {
		evaluator = s.environment.Watch(evaluator)
	}
	s.state = denote.NewState(denote.Options{
		Stdin: stdin, Stdout: c.stdout.file, Stderr: c.stderr.file,
		Trusted: !r.Sandbox, Limits: r.limits(0), Evaluator: evaluator,
	})

	ctx, stop := r.context()
	defer func() { stop() }()
	release := c.enforce(ctx)
	defer func() { release() }()
	err := s.prepare(ctx)
	if err == nil && (idle || len(r.Program) > 0) {
		err = s.runScript(ctx, l)
	}
	if err == nil && r.Interactive {
		release()
		stop()
		err = s.prompt()
		ctx, stop = r.context()
		release = c.enforce(ctx)
	}
	return s.close(ctx, err)
}

// prepare runs LUA_INIT, and then each -e and -l.
func (s *luaSession) prepare(ctx context.Context) error {
	if init := os.Getenv("LUA_INIT"); init != "" && !s.Sandbox {
		file := source.New("LUA_INIT", init)
		if path, named := strings.CutPrefix(init, "@"); named {
			var err error
			if file, err = s.console.readSource(path); err != nil {
				return err
			}
			file = lua.SkipShebang(file)
		}
		if _, err := s.runSource(ctx, file); err != nil {
			return err
		}
	}
	chunks, modules := s.Execute, s.Require
	for _, flag := range s.order {
		var err error
		if flag == 'l' {
			_, err = s.state.Call(ctx, s.state.Global("require"), modules[0])
			modules = modules[1:]
		} else {
			err = s.runChunk(ctx, chunks[0], len(chunks) == 1 && len(s.Program) == 0)
			chunks = chunks[1:]
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// runChunk runs the text of an -e. With no script, the last one is the program.
func (s *luaSession) runChunk(ctx context.Context, text string, isProgram bool) error {
	file := source.New("(command line)", text)
	if !isProgram {
		_, err := s.runSource(ctx, file)
		return err
	}
	tree, err := lua.Parse(file)
	if err != nil {
		return err
	}
	return s.runProgram(ctx, newLuaProgram(tree, nil), nil)
}

func (s *luaSession) runSource(ctx context.Context, file *source.File) ([]denote.Value, error) {
	tree, err := lua.Parse(file)
	if err != nil {
		return nil, err
	}
	return s.state.Run(ctx, compileLua(tree))
}

// runScript runs the file on the command line, or else standard input.
func (s *luaSession) runScript(ctx context.Context, l *language) error {
	path, args := "-", []string(nil)
	if len(s.Program) > 0 {
		path, args = s.Program[0], s.Program[1:]
	}
	_, loaded, err := s.console.load(l, path)
	if err != nil {
		return err
	}
	p := loaded.(*luaProgram) //nolint:forcetypeassert // as isLua promises
	if len(s.Program) > 0 {
		if err := setArg(s.state, os.Args[:len(os.Args)-len(args)], p.arguments(args)); err != nil {
			return err
		}
	}
	return s.runProgram(ctx, p, args)
}

// runProgram runs the main program, and prints what --results and --env ask for.
func (s *luaSession) runProgram(ctx context.Context, p *luaProgram, args []string) error {
	if s.Env {
		s.environment.Begin()
	}
	results, err := p.call(ctx, s.state, args)
	environment := ""
	if s.Env {
		environment = s.environment.String() // before a __tostring can change it
	}
	if err == nil && s.Results {
		err = s.print(ctx, results)
	}
	s.console.printf("%s", environment)
	_ = s.console.stdout.Flush() // before Lua writes again; a failure is kept for the last flush
	return err
}

// print shows values, if there are any, as Lua's print would.
func (s *luaSession) print(ctx context.Context, values []denote.Value) error {
	text, err := showValues(ctx, s.state, values)
	if err != nil {
		return err
	}
	s.console.printf("%s", text)
	return s.console.stdout.Flush()
}

// close reports how the session ended and then, as lua5.1 does unless the script
// called os.exit, runs the finalisers that are left.
func (s *luaSession) close(ctx context.Context, err error) error {
	if is[usageError](err) {
		_ = s.state.Close() // all that was written has been flushed
		return err
	}
	err = luaError(err)
	s.console.report(err)
	status := exitStatus(exitCode(err))
	if errors.Is(err, errInterrupted) {
		status = exitFault // in Lua it is an error like any other
	}
	if !is[exitStatus](err) && status != exitNoAnswer && ctx.Err() == nil {
		if late := luaError(s.state.Finalize(ctx)); late != nil {
			s.console.report(late)
			status = exitStatus(exitCode(late))
		}
	}
	if lost := s.state.Close(); lost != nil && status == exitOK {
		return usagef("cannot write the output: %w", reason(lost))
	}
	return status
}
