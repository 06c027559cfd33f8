// Package standalone is what lua5.1 and its successors put around the language:
// their command line, the table arg, LUA_INIT, the prompt, and reports of errors.
package standalone

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"time"

	"denote/cmd/denote/internal/console"
	"denote/denote"
	"denote/denote/bigstep"
	"denote/denote/inspect"
	"denote/denote/language"
	"denote/denote/style"
	"denote/syntax/lua"
	"denote/syntax/source"
)

// A Command is a command line, parsed.
type Command struct {
	Language *language.Language // Lua's source, or terms
	Settings language.Settings
	Style    style.Name
	Release  string // denote's own version

	Preludes []Prelude
	Program  []string // the script and its arguments, which end os.Args

	Interactive, Banner bool // -i and -v
	Results, Env        bool // print what the program returns, and the variables that it leaves

	Sandbox bool
	Limits  style.Limits
	Context func() (context.Context, context.CancelFunc) // of a run, or of an entry at the prompt
}

// A Prelude is a flag that is carried out before the script: -e or -l.
type Prelude struct {
	Flag rune
	Text string
}

// A session is the one state in which all that a command line names is run.
type session struct {
	Command
	console *console.Console
	state   *denote.State
	input   promptInput // nil unless the prompt will open

	environment inspect.Environment // for Env
}

// Run carries out a command line. The error decides the exit code.
func Run(c *console.Console, command Command) error {
	s := &session{Command: command, console: c}
	idle := len(s.Program) == 0 && !s.Banner && !s.Interactive && !slices.ContainsFunc(s.Preludes, isChunk)
	if idle && console.IsTerminal(c.Stdin) {
		s.Interactive, idle = true, false
	}
	if banner := "Lua 5.1 on denote " + s.Release + "\n"; s.Interactive || s.Banner && len(s.Program)+len(s.Preludes) > 0 {
		c.Errorf("%s", banner)
	} else if s.Banner {
		c.Printf("%s", banner)
	}

	var stdin io.Reader = c.Stdin
	if s.Interactive {
		s.input = newPromptInput(s)
		stdin = s.input
	}
	var evaluator denote.Evaluator = denote.Engine
	if s.Style == style.BigStep {
		evaluator = bigstep.Evaluator
	}
	if s.Env {
		evaluator = s.environment.Watch(evaluator)
	}
	s.state = denote.NewState(denote.Options{
		Stdin: stdin, Stdout: c.Stdout.File, Stderr: c.Stderr.File,
		Trusted: !s.Sandbox, Limits: s.Limits, Evaluator: evaluator,
	})

	ctx, stop := s.enforced()
	defer func() { stop() }()
	err := s.prepare(ctx)
	if err == nil && (idle || len(s.Program) > 0) {
		err = s.runScript(ctx)
	}
	if err == nil && s.Interactive {
		stop()
		err = s.prompt()
		ctx, stop = s.enforced()
	}
	return s.close(ctx, err)
}

func isChunk(p Prelude) bool { return p.Flag == 'e' }

// enforced returns the context of a run, and ends the process if the run
// outlives its deadline by a second, as comparisons of vast strings can.
func (s *session) enforced() (context.Context, context.CancelFunc) {
	ctx, stop := s.Context()
	deadline, bounded := ctx.Deadline()
	if !bounded {
		return ctx, stop
	}
	timer := time.AfterFunc(time.Until(deadline)+time.Second, func() {
		if errors.Is(ctx.Err(), context.DeadlineExceeded) {
			os.Exit(s.console.Finish(&style.LimitError{Resource: style.Time}))
		}
	})
	return ctx, func() { timer.Stop(); stop() }
}

// prepare runs LUA_INIT, and then each -e and -l.
func (s *session) prepare(ctx context.Context) error {
	if init := os.Getenv("LUA_INIT"); init != "" && !s.Sandbox {
		file := source.New("LUA_INIT", init)
		if path, named := strings.CutPrefix(init, "@"); named {
			var err error
			if file, err = s.console.ReadSource(path); err != nil {
				return err
			}
			file = lua.SkipShebang(file)
		}
		if err := s.runSource(ctx, file, false); err != nil {
			return err
		}
	}
	for i, p := range s.Preludes {
		var err error
		if isChunk(p) {
			isProgram := len(s.Program) == 0 && !slices.ContainsFunc(s.Preludes[i+1:], isChunk)
			err = s.runSource(ctx, source.New("(command line)", p.Text), isProgram)
		} else {
			_, err = s.state.Call(ctx, s.state.Global("require"), p.Text)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// runSource runs a chunk. With no script, the last -e is the program.
func (s *session) runSource(ctx context.Context, file *source.File, isProgram bool) error {
	tree, err := lua.Parse(file)
	if err != nil {
		return err
	}
	if isProgram {
		return s.runProgram(ctx, compile(tree), nil)
	}
	_, err = s.state.Run(ctx, compile(tree))
	return err
}

// compile names a chunk as lua5.1 would.
func compile(tree *lua.Chunk) *denote.Program {
	switch name := tree.File.Name; name {
	case "stdin", "(command line)", "LUA_INIT":
		return denote.CompileTree("="+name, tree)
	default:
		return denote.CompileTree("@"+name, tree)
	}
}

// runScript runs the file on the command line, or else standard input.
func (s *session) runScript(ctx context.Context) error {
	path, given := "-", []string(nil)
	if len(s.Program) > 0 {
		path, given = s.Program[0], s.Program[1:]
	}
	file, err := s.console.ReadSource(path)
	if err != nil {
		return err
	}
	p, err := s.Language.Parse(file, s.Settings)
	if err != nil {
		return err
	}
	program, args := p.Lua()
	if len(given) > 0 {
		args = given
	}
	if len(s.Program) > 0 {
		if err := s.setArg(os.Args[:len(os.Args)-len(given)], args); err != nil {
			return err
		}
	}
	return s.runProgram(ctx, program, args)
}

// setArg makes the table arg. The last word of command is at index 0.
func (s *session) setArg(command, args []string) error {
	if err := s.state.SetGlobal("arg", append([]string{}, args...)); err != nil {
		return err
	}
	for i, word := range command {
		v, err := s.state.Encode(word)
		if err != nil {
			return err
		}
		s.state.Global("arg").Table().SetInt(i+1-len(command), v)
	}
	return nil
}

// runProgram runs the main program, and prints what Results and Env ask for.
func (s *session) runProgram(ctx context.Context, p *denote.Program, args []string) error {
	if s.Env {
		s.environment.Begin()
	}
	var varargs []any
	for _, arg := range args {
		varargs = append(varargs, arg)
	}
	results, err := s.state.Run(ctx, p, varargs...)
	environment := ""
	if s.Env {
		environment = s.environment.String() // before a __tostring can change it
	}
	if err == nil && s.Results {
		err = s.print(ctx, results)
	}
	s.console.Printf("%s", environment)
	_ = s.console.Stdout.Flush() // before Lua writes again; a failure is kept for the last flush
	return err
}

// print shows values, if there are any, as Lua's print would.
func (s *session) print(ctx context.Context, values []denote.Value) error {
	texts := make([]string, len(values))
	for i, v := range values {
		var err error
		if texts[i], err = s.state.ToString(ctx, v); err != nil {
			return err
		}
	}
	if len(texts) > 0 {
		s.console.Printf("%s\n", strings.Join(texts, "\t"))
	}
	return s.console.Stdout.Flush()
}

// close reports how the session ended and then, as lua5.1 does unless the script
// called os.exit, runs the finalisers that are left.
func (s *session) close(ctx context.Context, err error) error {
	if console.ExitCode(err) == console.ExitUsage && !errors.As(err, new(console.ExitStatus)) {
		_ = s.state.Close() // all that was written has been flushed
		return err
	}
	err = luaError(err)
	s.console.Report(err)
	status := console.ExitStatus(console.ExitCode(err))
	if errors.Is(err, console.ErrInterrupted) {
		status = console.ExitFault // in Lua it is an error like any other
	}
	if !errors.As(err, new(console.ExitStatus)) && status != console.ExitNoAnswer && ctx.Err() == nil {
		if late := luaError(s.state.Finalize(ctx)); late != nil {
			s.console.Report(late)
			status = console.ExitStatus(console.ExitCode(late))
		}
	}
	if lost := s.state.Close(); lost != nil && status == console.ExitOK {
		return console.Usagef("cannot write the output: %w", console.Reason(lost))
	}
	return status
}

// luaError returns err as the command reports it: with its traceback, or as the
// status that os.exit asked for.
func luaError(err error) error {
	if exit, ok := errors.AsType[*denote.ExitError](err); ok {
		return console.ExitStatus(exit.Code)
	}
	e, raised := errors.AsType[*denote.Error](err)
	if raised && e.Traceback != "" && !errors.As(err, new(*style.LimitError)) {
		return fmt.Errorf("%w\n%s", err, e.Traceback)
	}
	if lost, ok := errors.AsType[*fs.PathError](err); ok && !raised && !errors.As(err, new(*language.UsageError)) {
		return console.Usagef("cannot write %s: %w", lost.Path, lost.Err) // in the flush that ends a run
	}
	return err
}
