package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"denote/denote"
	"denote/denote/bigstep"
	"denote/denote/evidence"
	"denote/denote/inspect"
	"denote/denote/style"
	"denote/syntax/lua"
	"denote/syntax/source"
	"denote/syntax/term"
)

func luaLanguage() *language {
	return &language{
		name:       "lua",
		title:      "Lua",
		extensions: []string{".lua"},
		styles:     []style.Name{style.CPS, style.BigStep},
		explained:  style.BigStep,
		formats:    []string{"source", "term"},
		isLua:      true,
		parse:      func(file *source.File) (program, error) { return parseLua(file) },
	}
}

func luaEvaluator(name style.Name) denote.Evaluator {
	if name == style.BigStep {
		return bigstep.Evaluator
	}
	return denote.Engine
}

// A luaProgram is a Lua chunk, from source, from terms or from string.dump.
type luaProgram struct {
	file     *source.File
	tree     *lua.Chunk // nil for a dump
	compiled *denote.Program
	args     []string // the arguments that it has unless the command line gives some

	// outside holds the first run's dealings with the world, for the next to replay.
	outside denote.Recording
}

func newLuaProgram(tree *lua.Chunk, args []string) *luaProgram {
	return &luaProgram{file: tree.File, tree: tree, compiled: compileLua(tree), args: args}
}

func parseLua(file *source.File) (*luaProgram, error) {
	if strings.HasPrefix(file.Text, "\x1b") {
		compiled, err := denote.Compile("@"+file.Name, file.Text)
		return &luaProgram{file: file, compiled: compiled}, err
	}
	tree, err := lua.Parse(lua.SkipShebang(file))
	if err != nil {
		return nil, err
	}
	return newLuaProgram(tree, nil), nil
}

func (p *luaProgram) show(format string, args []string) (string, error) {
	switch {
	case p.tree == nil:
		return "", usagef("%s is a precompiled chunk; parse needs its source", p.file.Name)
	case format == "term":
		return term.Format(term.Program{Chunk: p.tree, Args: p.arguments(args)}), nil
	}
	return lua.Format(p.tree), nil
}

// run serves compare and explain. The run command has a luaSession instead.
func (p *luaProgram) run(j job) (result, error) {
	evaluator, record := p.evaluator(j)
	state := denote.NewState(denote.Options{
		Stdin: j.stdin, Stdout: j.stdout, Stderr: j.stdout,
		Trusted: !j.sandbox, Limits: j.limits, Evaluator: evaluator, Recording: &p.outside,
	})
	if err := setArg(state, []string{"denote", p.file.Name}, p.arguments(j.args)); err != nil {
		return result{}, err
	}
	values, err := p.call(j.ctx, state, j.args)
	res := result{steps: state.Steps(), evidence: record}
	if err == nil {
		res.values, err = showValues(j.ctx, state, values)
	}
	if err == nil {
		err = state.Finalize(j.ctx)
	}
	if exit, ok := errors.AsType[*denote.ExitError](err); ok && exit.Code == 0 {
		err = nil
	}
	err = cmp.Or(err, state.Close())
	res.effects = lines(p.outside.Effects())
	return res, err
}

// evaluator returns the evaluator for a job, and the record that it will keep.
func (p *luaProgram) evaluator(j job) (denote.Evaluator, evidence.Evidence) {
	budget := evidence.Budget{Limit: j.record}
	switch {
	case j.record == 0:
		return luaEvaluator(j.style), nil
	case j.style == style.BigStep:
		derivation := &evidence.Derivation{Budget: budget}
		return bigstep.Recording(derivation, p.file), derivation
	}
	trace := &evidence.Trace{Budget: budget}
	return inspect.Tracing(denote.Engine, trace, p.file), trace
}

func (p *luaProgram) arguments(given []string) []string {
	if len(given) > 0 {
		return given
	}
	return p.args
}

// call runs p in state.
func (p *luaProgram) call(ctx context.Context, state *denote.State, given []string) ([]denote.Value, error) {
	var args []any
	for _, arg := range p.arguments(given) {
		args = append(args, arg)
	}
	return state.Run(ctx, p.compiled, args...)
}

// compileLua names a chunk as lua5.1 would.
func compileLua(tree *lua.Chunk) *denote.Program {
	switch name := tree.File.Name; name {
	case "stdin", "(command line)", "LUA_INIT":
		return denote.CompileTree("="+name, tree)
	default:
		return denote.CompileTree("@"+name, tree)
	}
}

// setArg makes the table arg. The script, which ends command, is at index 0.
func setArg(state *denote.State, command, args []string) error {
	if err := state.SetGlobal("arg", append([]string{}, args...)); err != nil {
		return err
	}
	for i, word := range command {
		v, err := state.Encode(word)
		if err != nil {
			return err
		}
		state.Global("arg").Table().SetInt(i+1-len(command), v)
	}
	return nil
}

// showValues returns the line that print would write for values, or "" for none.
func showValues(ctx context.Context, state *denote.State, values []denote.Value) (string, error) {
	if len(values) == 0 {
		return "", nil
	}
	texts := make([]string, len(values))
	for i, v := range values {
		var err error
		if texts[i], err = state.ToString(ctx, v); err != nil {
			return "", err
		}
	}
	return strings.Join(texts, "\t") + "\n", nil
}

// luaError returns err as the run command reports it: with its traceback, or as
// the status that os.exit asked for.
func luaError(err error) error {
	if exit, ok := errors.AsType[*denote.ExitError](err); ok {
		return exitStatus(exit.Code)
	}
	if e, ok := errors.AsType[*denote.Error](err); ok && e.Traceback != "" && !is[*style.LimitError](err) {
		return fmt.Errorf("%w\n%s", err, e.Traceback)
	}
	if lost, ok := errors.AsType[*fs.PathError](err); ok && !is[*denote.Error](err) && !is[usageError](err) {
		return usagef("cannot write %s: %w", lost.Path, lost.Err) // in the flush that ends a run
	}
	return err
}
