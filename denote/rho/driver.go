package rho

import (
	"context"

	"denote/denote/internal/driver"
	"denote/denote/style"
	syntax "denote/syntax/rho"
	"denote/syntax/source"
)

func init() { driver.Rho = language }

func language() driver.Language {
	return driver.Language{
		Name:       "rho",
		Title:      "Rho",
		Extensions: []string{".rho"},
		Styles:     []style.Name{style.CPS, style.SmallStep},
		Explained:  style.SmallStep,
		Formats:    []string{"source"},
		Parse: func(file *source.File, _ map[string]string, _ func(string)) (driver.Program, error) {
			tree, err := syntax.Parse(file)
			return rhoProgram{tree}, err
		},
	}
}

type rhoProgram struct{ tree *syntax.Program }

func (p rhoProgram) Run(ctx context.Context, j driver.Job) (driver.Result, error) {
	res, err := Run(ctx, p.tree, Options{
		Style: j.Style, Limits: j.Limits, Args: j.Args, Stdin: j.Stdin, Stdout: j.Stdout, Record: j.Record,
	})
	if res.Value != "" {
		res.Value += "\n"
	}
	return driver.Result{Values: res.Value, Steps: res.Steps, Evidence: res.Evidence}, err
}

func (p rhoProgram) Show(string, []string) (string, error) { return p.tree.String(), nil }
