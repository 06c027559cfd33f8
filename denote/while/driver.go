package main

import (
	"errors"
	"fmt"
	"strings"

	"denote/denote/style"
	"denote/denote/while"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

func whileLanguage() *language {
	return &language{
		name:       "while",
		title:      "While",
		extensions: []string{".while", ".imp"},
		styles:     []style.Name{style.CPS, style.BigStep, style.SmallStep, style.Machine, style.Direct},
		explained:  style.BigStep,
		formats:    []string{"source", "machine", "indices"},
		parse:      func(file *source.File) (program, error) { return parseWhile(file) },
	}
}

// A whileProgram is a statement or, for the parse command, an expression.
type whileProgram struct {
	tree       *syntax.Program
	expression syntax.Node // set in place of tree
	warnings   []string
}

func parseWhile(file *source.File) (whileProgram, error) {
	tree, skipped, err := syntax.ParseLenient(file)
	p := whileProgram{tree: tree}
	for _, fault := range skipped {
		p.warnings = append(p.warnings, fault.Error()+"; the assertion is ignored")
	}
	return p, err
}

// whileToShow reads a file for the parse command, which also takes one
// expression, and whose result would lose an assertion that it cannot read.
func whileToShow(file *source.File, warn func(string)) (program, error) {
	p, err := parseWhile(file)
	if err != nil {
		expression, notOne := syntax.ParseExpr(file)
		if notOne != nil {
			return nil, err
		}
		p.expression = expression
	}
	for _, warning := range p.warnings {
		warn(warning)
	}
	return p, nil
}

func (p whileProgram) run(j job) (result, error) {
	initial, err := initialState(j.args)
	if err != nil {
		return result{}, err
	}
	for _, warning := range p.warnings {
		j.warn(warning)
	}
	res, err := while.Run(j.ctx, p.tree, while.Options{Style: j.style, Limits: j.limits, State: initial, Record: j.record})
	return whileResult(j, p.tree.File, res, err)
}

// whileResult gives the warnings of a run, and its error a place in the file.
func whileResult(j job, file *source.File, res while.Result, err error) (result, error) {
	for _, x := range res.Unset {
		j.warn(fmt.Sprintf("%s is read before it is set, and counts as 0; give it a value with %[1]s=N after the file", x))
	}
	r := result{steps: res.Steps, evidence: res.Evidence}
	if exception, ok := errors.AsType[*while.Exception](err); ok {
		err = file.Errorf(exception.Span.Start, "%v", err)
	} else if stuck, ok := errors.AsType[*while.Stuck](err); ok {
		err = file.Errorf(stuck.Span.Start, "%v", err)
	} else if err != nil {
		return r, err // a run that was cut short has no final state
	}
	r.state = formatState(res.State)
	return r, err
}

// parts returns what the program says about states: all but its functions, which are closed.
func (p whileProgram) parts() []syntax.Node {
	if p.tree == nil {
		return []syntax.Node{p.expression}
	}
	return []syntax.Node{p.tree.Body, p.tree.Pre, p.tree.Post}
}

// rewritten returns the program with f applied to each of its parts.
func (p whileProgram) rewritten(f func(syntax.Node) syntax.Node) whileProgram {
	if p.tree == nil {
		return whileProgram{expression: f(p.expression)}
	}
	tree := *p.tree
	tree.Body = f(tree.Body).(syntax.Stmt)
	tree.Pre, _ = f(tree.Pre).(syntax.Bexp)
	tree.Post, _ = f(tree.Post).(syntax.Bexp)
	return whileProgram{tree: &tree}
}

func (p whileProgram) show(format string, _ []string) (string, error) {
	switch format {
	case "machine":
		code, err := while.Compile(p.parts()[0])
		return syntax.PrintCode(code), err
	case "indices":
		p = p.rewritten(syntax.Indices)
	}
	if p.tree == nil {
		return syntax.Format(p.expression) + "\n", nil
	}
	return syntax.Print(p.tree), nil
}

func (p whileProgram) free() []string { return syntax.FreeVars(p.parts()...) }

func (p whileProgram) substitute(name, text string) (openProgram, error) {
	a, err := syntax.ParseAexp(source.New("--subst", text))
	if err != nil {
		return nil, err
	}
	if _, err := while.Compile(a); err != nil {
		return nil, fmt.Errorf("--subst: %w", err)
	}
	return p.rewritten(func(n syntax.Node) syntax.Node { return syntax.Subst(n, map[string]syntax.Aexp{name: a}) }), nil
}

func machineLanguage() *language {
	return &language{
		name:       "machine",
		title:      "machine code",
		extensions: []string{".am"},
		styles:     []style.Name{style.Machine},
		explained:  style.Machine,
		formats:    []string{"source", "machine"},
		parse: func(file *source.File) (program, error) {
			code, err := syntax.ParseCode(file)
			return machineProgram{file, code}, err
		},
	}
}

type machineProgram struct {
	file *source.File
	code syntax.Code
}

func (p machineProgram) run(j job) (result, error) {
	initial, err := initialState(j.args)
	if err != nil {
		return result{}, err
	}
	res, err := while.Execute(j.ctx, p.code, while.Options{Limits: j.limits, State: initial, Record: j.record})
	if len(res.Stack) > 0 {
		j.warn("the code ends with " + shorten(strings.Join(res.Stack, " : "), 0) + " on the stack")
	}
	return whileResult(j, p.file, res, err)
}

func (p machineProgram) show(string, []string) (string, error) { return syntax.PrintCode(p.code), nil }
