package while

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"denote/denote/internal/driver"
	"denote/denote/style"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

// Driver is exported only for package language.
func Driver() driver.Language {
	return driver.Language{
		Name:       "while",
		Title:      "While",
		Extensions: []string{".while", ".imp", ".w", ".wl"},
		Styles:     []style.Name{style.CPS, style.BigStep, style.SmallStep, style.Machine, style.Direct},
		Explained:  style.BigStep,
		Formats:    []string{"source", "machine", "indices"},
		Parse:      parseWhile,
	}
}

// A whileProgram is a statement or, for the parse command, an expression.
type whileProgram struct {
	tree         *syntax.Program
	expression   syntax.Node // set in place of tree
	notStatement error       // why expression cannot be run
}

func parseWhile(file *source.File, _ map[string]string, warn func(string)) (driver.Program, error) {
	tree, skipped, err := syntax.ParseLenient(file)
	if err != nil {
		expression, notOne := syntax.ParseExpr(file)
		if notOne != nil {
			return nil, err
		}
		return whileProgram{expression: expression, notStatement: err}, nil
	}
	for _, fault := range skipped {
		warn(fault.Error() + "; the assertion is ignored")
	}
	return whileProgram{tree: tree}, nil
}

func (p whileProgram) Run(ctx context.Context, j driver.Job) (driver.Result, error) {
	if p.tree == nil {
		return driver.Result{}, p.notStatement
	}
	initial, err := driver.InitialState(j.Args)
	if err != nil {
		return driver.Result{}, err
	}
	res, err := Run(ctx, p.tree, Options{Style: j.Style, Limits: j.Limits, State: initial, Record: j.Record})
	return whileResult(j, p.tree.File, res, err)
}

// whileResult gives the warnings of a run, and its error a place in the file.
func whileResult(j driver.Job, file *source.File, res Result, err error) (driver.Result, error) {
	for _, x := range res.Unset {
		j.Warn(fmt.Sprintf("%s is read before it is set, and counts as 0; give it a value with %[1]s=N after the file", x))
	}
	r := driver.Result{Steps: res.Steps, Evidence: res.Evidence}
	if exception, ok := errors.AsType[*Exception](err); ok {
		err = file.Errorf(exception.Span.Start, "%v", err)
	} else if stuck, ok := errors.AsType[*Stuck](err); ok {
		err = file.Errorf(stuck.Span.Start, "%v", err)
	} else if err != nil {
		return r, err // a run that was cut short has no final state
	}
	r.State = driver.FormatState(res.State)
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

func (p whileProgram) Show(format string, _ []string) (string, error) {
	switch format {
	case "machine":
		code, err := Compile(p.parts()[0])
		return syntax.PrintCode(code), err
	case "indices":
		p = p.rewritten(syntax.Indices)
	}
	if p.tree == nil {
		return syntax.Format(p.expression) + "\n", nil
	}
	return syntax.Print(p.tree), nil
}

func (p whileProgram) Free() []string { return syntax.FreeVars(p.parts()...) }

func (p whileProgram) Substitute(substitution string) (driver.OpenProgram, error) {
	name, text, found := strings.Cut(substitution, "=")
	name = strings.TrimSpace(strings.TrimSuffix(name, ":"))
	if !found || !syntax.IsName(name) {
		return nil, fmt.Errorf("--subst %q: write a variable, = and an expression, such as 'x=y+1'", substitution)
	}
	a, err := syntax.ParseAexp(source.New("--subst", text))
	if err != nil {
		return nil, err
	}
	if _, err := Compile(a); err != nil {
		return nil, fmt.Errorf("--subst: %w", err)
	}
	return p.rewritten(func(n syntax.Node) syntax.Node { return syntax.Subst(n, map[string]syntax.Aexp{name: a}) }), nil
}

// MachineDriver is exported only for package language.
func MachineDriver() driver.Language {
	return driver.Language{
		Name:       "machine",
		Title:      "machine code",
		Extensions: []string{".am"},
		Styles:     []style.Name{style.Machine},
		Explained:  style.Machine,
		Formats:    []string{"source", "machine"},
		Parse: func(file *source.File, _ map[string]string, _ func(string)) (driver.Program, error) {
			code, err := syntax.ParseCode(file)
			return machineProgram{file, code}, err
		},
	}
}

type machineProgram struct {
	file *source.File
	code syntax.Code
}

func (p machineProgram) Run(ctx context.Context, j driver.Job) (driver.Result, error) {
	initial, err := driver.InitialState(j.Args)
	if err != nil {
		return driver.Result{}, err
	}
	res, err := Execute(ctx, p.code, Options{Limits: j.Limits, State: initial, Record: j.Record})
	if len(res.Stack) > 0 {
		j.Warn("the code ends with " + driver.Shorten(strings.Join(res.Stack, " : "), 0) + " on the stack")
	}
	return whileResult(j, p.file, res, err)
}

func (p machineProgram) Show(string, []string) (string, error) { return syntax.PrintCode(p.code), nil }
