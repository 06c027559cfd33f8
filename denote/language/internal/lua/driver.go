// Package lua is the driver of Lua, from source or from Prolua's terms.
package lua

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"denote/denote"
	"denote/denote/bigstep"
	"denote/denote/evidence"
	"denote/denote/inspect"
	"denote/denote/internal/driver"
	"denote/denote/internal/lib"
	"denote/denote/style"
	"denote/syntax/lua"
	"denote/syntax/source"
	"denote/syntax/term"
	"denote/values"
)

// Driver reads Lua's source, or what string.dump gave.
func Driver() driver.Language {
	return driver.Language{
		Name:       "lua",
		Title:      "Lua",
		Extensions: []string{".lua"},
		Styles:     []style.Name{style.CPS, style.BigStep},
		Explained:  style.BigStep,
		Formats:    []string{"source", "term"},
		Settings:   []driver.Setting{{Name: setting, Values: versionNames()}},
		Parse:      parse,
		Advise:     advise,
	}
}

// TermDriver reads Prolua's terms.
func TermDriver() driver.Language {
	l := Driver()
	l.Name, l.Title, l.Extensions = "term", "Lua in terms", []string{".term"}
	l.Settings, l.Advise = []driver.Setting{{Name: setting, Values: []string{lua.Lua51.String()}}}, nil
	l.Parse = func(file *source.File, _ map[string]string, _ func(string)) (driver.Program, error) {
		p, err := term.Parse(file)
		if err != nil {
			return nil, err
		}
		return newProgram(p.Chunk, p.Args), nil
	}
	return l
}

// A Program is a Lua chunk.
type Program struct {
	Compiled *denote.Program
	Args     []string // the arguments that it has unless a job gives some

	file *source.File
	tree *lua.Chunk // nil for a dump
}

// newProgram names a chunk as the standalone interpreter would.
func newProgram(tree *lua.Chunk, args []string) *Program {
	name := "@" + tree.File.Name
	switch tree.File.Name {
	case "stdin", "(command line)":
		name = "=" + tree.File.Name
	}
	return &Program{denote.CompileTree(name, tree), args, tree.File, tree}
}

func parse(file *source.File, settings map[string]string, _ func(string)) (driver.Program, error) {
	p := &Program{file: file}
	if lib.IsBinary(file.Text) {
		var err error
		if p.Compiled, err = denote.Compile("@"+file.Name, file.Text); err != nil {
			return nil, err
		}
		if own, asked := p.Compiled.Lua().String(), settings[setting]; asked != "" && asked != own {
			return nil, fmt.Errorf("%s was precompiled for Lua %s, not %s", file.Name, own, asked)
		}
	} else {
		tree, err := parseAs(settings[setting], file)
		if err != nil {
			return nil, err
		}
		p = newProgram(tree, nil)
	}
	settings[setting] = p.Compiled.Lua().String()
	return p, nil
}

// Show implements driver.Program.
func (p *Program) Show(format string, args []string) (string, error) {
	switch {
	case p.tree == nil:
		return "", driver.Usagef("%s is a precompiled chunk; parse needs its source", p.file.Name)
	case format == "term":
		if err := term.Check(p.tree); err != nil {
			return "", err
		}
		return term.Format(term.Program{Chunk: p.tree, Args: p.arguments(args)}), nil
	}
	return lua.Format(p.tree), nil
}

// Run implements driver.Program.
func (p *Program) Run(ctx context.Context, j driver.Job) (driver.Result, error) {
	var res driver.Result
	options := denote.Options{Lua: p.Compiled.Lua(), Stdin: j.Stdin, Stdout: j.Stdout, Stderr: j.Stderr, Trusted: j.Trusted, Limits: j.Limits}
	options.Evaluator, res.Evidence = p.evaluator(j)
	if j.World != nil {
		j.World.Recording = cmp.Or[any](j.World.Recording, new(denote.Recording))
		options.Recording, _ = j.World.Recording.(*denote.Recording)
	}
	if j.Locate {
		l := &locator{out: j.Stdout}
		options.Stdout, options.Stderr, options.Evaluator, res.Origin = l, l, l.watch(options.Evaluator), l.origin
	}
	state := denote.NewState(options)
	if j.Watch || j.Unbuffered { // a watched run may be given up with no chance to flush
		unbuffer(state)
	}
	results, err := p.call(ctx, state, p.arguments(j.Args))
	res.Steps = state.Steps()
	if err == nil {
		res.Values, err = showValues(ctx, state, results)
	}
	if err == nil {
		err = state.Finalize(ctx)
	}
	if exit, ok := errors.AsType[*denote.ExitError](err); ok && exit.Code == 0 {
		err = nil
	}
	err = cmp.Or(err, state.Close())
	if options.Recording != nil {
		res.Effects = driver.Lines(options.Recording.Effects())
	}
	return res, err
}

// evaluator returns the evaluator for a job, and the record that it will keep.
func (p *Program) evaluator(j driver.Job) (denote.Evaluator, evidence.Evidence) {
	budget := evidence.Budget{Limit: j.Record}
	switch {
	case j.Style == style.BigStep && j.Record == 0:
		return bigstep.Evaluator, nil
	case j.Style == style.BigStep:
		derivation := &evidence.Derivation{Budget: budget}
		return bigstep.Recording(derivation, p.file), derivation
	case j.Record == 0:
		return denote.Engine, nil
	}
	trace := &evidence.Trace{Budget: budget}
	return inspect.Tracing(denote.Engine, trace, p.file), trace
}

func (p *Program) arguments(given []string) []string {
	if len(given) > 0 {
		return given
	}
	return p.Args
}

// call runs p as the standalone interpreter would: from inside a C function, with
// args as its `...` and in the table arg.
func (p *Program) call(ctx context.Context, state *denote.State, args []string) (results []denote.Value, err error) {
	table, varargs := map[int]string{-1: "denote", 0: p.file.Name}, []any(nil)
	for i, arg := range args {
		table[i+1], varargs = arg, append(varargs, arg)
	}
	if err := state.SetGlobal("arg", table); err != nil {
		return nil, err
	}
	main := values.NewNative(state.Globals(), values.Native{Call: func([]denote.Value) ([]denote.Value, error) {
		results, err = state.Run(ctx, p.Compiled, varargs...)
		return nil, err
	}})
	_, outer := state.Call(ctx, main.Value())
	return results, cmp.Or(err, outer)
}

// showValues returns the line that print would write for results, or "" for none.
func showValues(ctx context.Context, state *denote.State, results []denote.Value) (string, error) {
	if len(results) == 0 {
		return "", nil
	}
	texts := make([]string, len(results))
	for i, v := range results {
		var err error
		if texts[i], err = state.ToString(ctx, v); err != nil {
			return "", err
		}
	}
	return strings.Join(texts, "\t") + "\n", nil
}
