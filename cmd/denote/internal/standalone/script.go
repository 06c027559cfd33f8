package standalone

import (
	"context"
	"errors"
	"maps"
	"os"
	"slices"
	"strings"

	"denote/denote"
	"denote/denote/language"
	"denote/syntax/lua"
	"denote/syntax/source"
	"denote/values"
)

// A script is the main program of a session, or why there is none.
type script struct {
	program *language.Program
	err     error
}

// chooseVersion settles the version: the one that was asked for, or else the
// earliest that takes the script and each -e. It may load the script to see.
func (s *session) chooseVersion(hasScript bool) {
	name := s.Settings["lua"]
	if name == "" {
		for _, p := range s.Preludes {
			if isChunk(p) {
				name = max(name, versionOf(source.New(commandLine, p.Text)))
			}
		}
		// A prelude may read standard input, or write the script.
		if hasScript && (s.path() != "-" || len(s.Preludes) == 0) {
			if s.script = s.load(); s.script.program != nil {
				if own := s.script.program.Settings["lua"]; own >= name {
					name = own
				} else {
					s.script.program, s.script.err = s.Language.Parse(s.script.program.File, language.Settings{"lua": name})
				}
			} else if errors.Is(s.script.err, os.ErrNotExist) {
				s.script = nil
			}
		}
	}
	s.version, _ = lua.ParseVersion(name) // with no name, the default
	s.Settings = maps.Clone(s.Settings)
	s.Settings["lua"] = s.version.String()
}

// versionOf returns the earliest version that reads a chunk, or else the one that reads furthest.
func versionOf(file *source.File) string {
	l := language.All()[0]
	chunk, furthest := l.Parse(file, nil)
	if furthest == nil {
		return chunk.Settings["lua"]
	}
	for _, name := range l.Settings["lua"] {
		if _, err := l.Parse(file, language.Settings{"lua": name}); err != nil && err.Error() == furthest.Error() {
			return name
		}
	}
	return ""
}

// revised reports whether the command is as it has been since Lua 5.2.
func (s *session) revised() bool { return s.version.HasEnv() }

func (s *session) path() string {
	if len(s.Program) == 0 {
		return "-"
	}
	return s.Program[0]
}

// load reads the file on the command line, or else standard input.
func (s *session) load() *script {
	file, err := s.console.ReadSource(s.path())
	if err != nil {
		return &script{err: err}
	}
	p, err := s.Language.Parse(file, s.Settings)
	return &script{p, err}
}

// runScript runs the script. Lua 5.1 makes the table arg only now; later versions
// made it at the start, and pass on what it then holds.
func (s *session) runScript(ctx context.Context) error {
	if s.script == nil {
		s.script = s.load()
	}
	if s.script.err != nil {
		return s.script.err
	}
	s.latest = s.script.program.File
	program, recorded := s.script.program.Lua()
	if len(s.Program) == 0 {
		return s.runProgram(ctx, program, nil)
	}
	if !s.revised() {
		s.setArg(recorded)
	}
	arg := s.state.Global("arg").Table()
	if arg == nil {
		return errors.New("'arg' is not a table")
	}
	var args []any
	for i := range arg.Len() {
		args = append(args, arg.GetInt(i+1))
	}
	return s.runProgram(ctx, program, args)
}

// setArg makes the table arg: the command line, with the script at index 0 if
// there is one. A script that was given no arguments has those that it records.
func (s *session) setArg(recorded []string) {
	words, zero := os.Args, 0
	if len(s.Program) > 0 {
		zero = len(words) - len(s.Program)
	}
	if len(s.Program) == 1 {
		words = slices.Concat(words, recorded)
	}
	_ = s.state.SetGlobal("arg", words[zero+1:]) // strings always convert
	for i, word := range words[:zero+1] {
		s.state.Global("arg").Table().SetInt(i-zero, values.String(word))
	}
}

// runProgram runs the main program, and prints what Results and Env ask for.
func (s *session) runProgram(ctx context.Context, p *denote.Program, args []any) error {
	if s.Env {
		s.environment.Begin()
	}
	results, err := s.run(ctx, p, args...)
	environment := ""
	if s.Env {
		environment = s.environment.String() // before a __tostring can change it
	}
	if err == nil && s.Results {
		err = s.show(ctx, results)
	}
	s.console.Printf("%s", environment)
	_ = s.console.Stdout.Flush() // before Lua writes again; a failure is kept for the last flush
	return err
}

// show prints values, if there are any, as Lua's print would.
func (s *session) show(ctx context.Context, results []denote.Value) error {
	texts := make([]string, len(results))
	for i, v := range results {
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
