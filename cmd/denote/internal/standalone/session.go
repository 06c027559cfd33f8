// Package standalone is what lua5.1 and its successors put around the language:
// their command line, the table arg, LUA_INIT, the prompt, and reports of errors.
package standalone

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"time"

	"denote/cmd/denote/internal/console"
	"denote/denote"
	"denote/denote/bigstep"
	"denote/denote/inspect"
	"denote/denote/language"
	"denote/denote/style"
	"denote/syntax/lua"
	"denote/syntax/source"
	"denote/values"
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

	IgnoreEnvironment bool // -E

	Sandbox bool
	Limits  style.Limits
	Context func() (context.Context, context.CancelFunc) // of a run, or of an entry at the prompt
}

// A session is the one state in which all that a command line names is run.
type session struct {
	Command
	console *console.Console
	version lua.Version
	state   *denote.State
	script  *script      // nil until it is loaded
	input   promptInput  // nil unless the prompt will open
	latest  *source.File // of the chunk that was started last

	environment inspect.Environment // for Env
}

// Run carries out a command line. The error decides the exit code.
func Run(c *console.Console, command Command) error {
	if name := command.Settings["lua"]; name != "" {
		if _, err := lua.ParseVersion(name); err != nil {
			return console.Usagef("--lua: %w", err)
		}
	}
	s := &session{Command: command, console: c}
	idle := len(s.Program) == 0 && !s.Banner && !s.Interactive && !slices.ContainsFunc(s.Preludes, isChunk)
	if idle && console.IsTerminal(c.Stdin) {
		s.Interactive, idle = true, false
	}
	s.chooseVersion(idle || len(s.Program) > 0)
	s.greet()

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
		Lua: s.version, Stdin: stdin, Stdout: c.Stdout.File, Stderr: c.Stderr.File,
		Trusted: !s.Sandbox, IgnoreEnvironment: s.IgnoreEnvironment, Limits: s.Limits, Evaluator: evaluator,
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

// greet shows the version for -v and -i. lua5.1 shows it on standard error;
// a plain denote -v answers on standard output, as --version does.
func (s *session) greet() {
	banner := "Lua " + s.version.String() + " on denote " + s.Release + "\n"
	switch {
	case !s.Banner && !s.Interactive:
	case s.revised() || !s.Interactive && len(s.Program)+len(s.Preludes) == 0 && s.console.Name == "denote":
		s.console.Printf("%s", banner)
		_ = s.console.Stdout.Flush() // before Lua writes; a failure is kept for the last flush
	default:
		s.console.Errorf("%s", banner)
	}
}

// run runs a chunk above a C function.
func (s *session) run(ctx context.Context, p *denote.Program, args ...any) ([]denote.Value, error) {
	return s.fromC(ctx, func() ([]denote.Value, error) { return s.state.Run(ctx, p, args...) })
}

// fromC makes a call from inside a C function, as the standalone interpreter does.
// Scripts look for that function to tell being run from being required.
func (s *session) fromC(ctx context.Context, call func() ([]denote.Value, error)) (results []denote.Value, err error) {
	main := values.NewNative(s.state.Globals(), values.Native{Call: func([]denote.Value) ([]denote.Value, error) {
		results, err = call()
		return nil, err
	}})
	_, outer := s.state.Call(ctx, main.Value())
	return results, cmp.Or(err, outer)
}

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
