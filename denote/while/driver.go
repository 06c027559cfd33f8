package while

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"denote/denote/internal/driver"
	"denote/denote/style"
	"denote/denote/while/internal/bigstep"
	"denote/denote/while/internal/core"
	"denote/denote/while/internal/cps"
	"denote/denote/while/internal/explore"
	"denote/denote/while/internal/machine"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

func init() { driver.While, driver.Machine = whileLanguage, machineLanguage }

func whileLanguage() driver.Language {
	return driver.Language{
		Name:       "while",
		Title:      "While",
		Extensions: []string{".while", ".imp", ".w", ".wl"},
		Styles:     []style.Name{style.CPS, style.BigStep, style.SmallStep, style.Machine, style.Direct},
		Explained:  style.BigStep,
		Formats:    []string{"source", "machine", "indices"},
		Settings: []driver.Setting{
			{Name: "scope", Values: []string{string(Static), string(Mixed), string(Dynamic)}},
			{Name: "bodies", Values: []string{"single", "indented"}},
			{Name: "seed"},
		},
		Parse: parseWhile,
	}
}

// A whileProgram is a statement or an expression.
type whileProgram struct {
	tree       *syntax.Program
	expression syntax.Node // set in place of tree
	setup
}

func parseWhile(file *source.File, settings map[string]string, warn func(string)) (driver.Program, error) {
	setup, err := newSetup(file, settings)
	if err != nil {
		return nil, err
	}
	tree, skipped, err := syntax.ParseWith(file, syntax.Options{Lenient: true, Indented: settings["bodies"] == "indented"})
	if err != nil {
		expression, notOne := syntax.ParseExpr(file)
		if notOne != nil {
			return nil, err
		}
		return whileProgram{expression: expression, setup: setup}, nil
	}
	for _, fault := range skipped {
		warn(fault.Error() + "; the assertion is ignored")
	}
	for _, doubt := range tree.Warnings {
		warn(doubt.Error())
	}
	setup.shown = tree.Shown
	return whileProgram{tree: tree, setup: setup}, nil
}

func (p whileProgram) Run(ctx context.Context, j driver.Job) (driver.Result, error) {
	if p.tree == nil {
		return driver.OverRanges(ctx, j, p.evaluate)
	}
	explains := j.Record > 0 && !j.All
	if j.Unchosen && (core.Has[*syntax.Par](p.tree.Body) || explains && chooses(p.tree.Body)) {
		j.Style = style.SmallStep
	}
	r, err := driver.OverRanges(ctx, j, func(ctx context.Context, j driver.Job) (driver.Result, error) {
		return p.carryOut(j, chooses(p.tree.Body), func(o Options) (subject, error) {
			m, body, s, err := start(ctx, p.tree, o)
			return subject{m, body, s}, err
		})
	})
	if r.Style = j.Style; j.Style == style.Direct {
		r = withApproximations(r)
	}
	return r, err
}

// evaluate gives the value of an expression.
func (p whileProgram) evaluate(ctx context.Context, j driver.Job) (driver.Result, error) {
	o, err := p.options(j)
	if err != nil {
		return driver.Result{}, err
	}
	code, err := Compile(p.expression)
	if err != nil {
		return driver.Result{}, p.file.Errorf(p.expression.Span().Start, "%v: only an assertion can use it", err)
	}
	var value string
	s := newState(ctx, o)
	switch {
	case j.Style == style.Machine:
		var stack []string
		stack, err = machine.Run(s, code)
		value = strings.Join(stack, "")
	case j.Style == style.CPS && j.Record == 0:
		value, err = cps.Expression(s, p.expression)
	default: // the others share A and B
		value, err = bigstep.Expression(s, p.expression)
	}
	r, err := p.result(j, s, err)
	if r.State = ""; err == nil {
		r.State = value + "\n"
	}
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
		p.expression = f(p.expression)
		return p
	}
	tree := *p.tree
	tree.Body = f(tree.Body).(syntax.Stmt)
	tree.Pre, _ = f(tree.Pre).(syntax.Bexp)
	tree.Post, _ = f(tree.Post).(syntax.Bexp)
	p.tree = &tree
	return p
}

func (p whileProgram) Show(format string, _ []string) (string, error) {
	switch format {
	case "machine":
		code, err := compile(p.parts()[0], p.scope)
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

func machineLanguage() driver.Language {
	return driver.Language{
		Name:       "machine",
		Title:      "machine code",
		Extensions: []string{".am"},
		Styles:     []style.Name{style.Machine},
		Explained:  style.Machine,
		Formats:    []string{"source", "machine"},
		Settings:   []driver.Setting{{Name: "seed"}},
		Parse: func(file *source.File, settings map[string]string, _ func(string)) (driver.Program, error) {
			setup, err := newSetup(file, settings)
			if err != nil {
				return nil, err
			}
			code, err := syntax.ParseCode(file)
			return machineProgram{code, setup}, err
		},
	}
}

type machineProgram struct {
	code syntax.Code
	setup
}

func (p machineProgram) Run(ctx context.Context, j driver.Job) (driver.Result, error) {
	m, _ := semanticsOf(style.Machine)
	m.all = func(s *core.State, _ syntax.Stmt) ([]explore.Outcome, error) { return machine.All(s, p.code) }
	m.run = func(s *core.State, _ syntax.Stmt) error {
		stack, err := machine.Run(s, p.code)
		if len(stack) > 0 {
			j.Warn("the code ends with " + driver.Shorten(strings.Join(stack, " : "), 0) + " on the stack")
		}
		return err
	}
	return driver.OverRanges(ctx, j, func(ctx context.Context, j driver.Job) (driver.Result, error) {
		return p.carryOut(j, codeChooses(p.code), func(o Options) (subject, error) { return subject{m, nil, newState(ctx, o)}, nil })
	})
}

func codeChooses(code syntax.Code) bool {
	return slices.ContainsFunc(code, func(in *syntax.Instruction) bool {
		return in.Op == syntax.OpChoose || slices.ContainsFunc(in.Blocks(), codeChooses)
	})
}

func (p machineProgram) Show(string, []string) (string, error) { return syntax.PrintCode(p.code), nil }
