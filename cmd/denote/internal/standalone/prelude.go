package standalone

import (
	"context"
	"os"
	"slices"
	"strings"

	"denote/denote"
	"denote/syntax/lua"
	"denote/syntax/source"
)

// A Prelude is a flag that is carried out before the script: -e, -l or -W.
type Prelude struct {
	Flag rune
	Text string
}

// commandLine is the name of the chunk of an -e.
const commandLine = "(command line)"

func isChunk(p Prelude) bool { return p.Flag == 'e' }

// prepare runs LUA_INIT, and then the preludes. With no script, the last -e is the program.
func (s *session) prepare(ctx context.Context) error {
	if s.revised() {
		s.setArg(nil)
		_, _ = s.state.Call(ctx, s.state.Global("collectgarbage"), "generational") // a limit is met again below
	}
	warn := s.state.Global("warn")
	err := s.runInit(ctx)
	for i, p := range s.Preludes {
		switch {
		case err != nil:
		case p.Flag == 'l':
			err = s.require(ctx, p.Text)
		case p.Flag == 'W' && s.revised():
			_, err = s.state.Call(ctx, warn, "@on")
		case isChunk(p):
			isProgram := len(s.Program) == 0 && !slices.ContainsFunc(s.Preludes[i+1:], isChunk)
			err = s.runSource(ctx, "=", source.New(commandLine, p.Text), isProgram)
		}
	}
	return err
}

// runInit runs the chunk or the @file that LUA_INIT_5_4 or LUA_INIT holds.
func (s *session) runInit(ctx context.Context) error {
	variable := "LUA_INIT_" + strings.ReplaceAll(s.version.String(), ".", "_")
	if _, set := os.LookupEnv(variable); !set || !s.revised() {
		variable = "LUA_INIT"
	}
	init := os.Getenv(variable)
	if init == "" || s.Sandbox || s.IgnoreEnvironment {
		return nil
	}
	path, named := strings.CutPrefix(init, "@")
	if !named {
		return s.runSource(ctx, "=", source.New(variable, init), false)
	}
	file, err := s.console.ReadSource(path)
	if err != nil {
		return err
	}
	return s.runSource(ctx, "@", lua.SkipShebang(file), false)
}

// runSource runs a chunk, whose name is mark and then the file's.
func (s *session) runSource(ctx context.Context, mark string, file *source.File, isProgram bool) error {
	tree, err := s.version.Parse(file)
	if err != nil {
		return err
	}
	s.latest = file
	program := denote.CompileTree(mark+file.Name, tree)
	if isProgram {
		return s.runProgram(ctx, program, nil)
	}
	_, err = s.run(ctx, program)
	return err
}

// require carries out -l. After 5.1 it keeps the module in a global: g for g=mod,
// and otherwise the module's name up to any dash.
func (s *session) require(ctx context.Context, text string) error {
	global, module, named := strings.Cut(text, "=")
	if !named || !s.revised() {
		global, _, _ = strings.Cut(text, "-")
		module = text
	}
	results, err := s.fromC(ctx, func() ([]denote.Value, error) { return s.state.Call(ctx, s.state.Global("require"), module) })
	if err != nil || !s.revised() {
		return err
	}
	return s.state.SetGlobal(global, append(results, denote.Value{})[0])
}
