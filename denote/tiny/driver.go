package tiny

import (
	"context"

	"denote/denote/internal/driver"
	"denote/denote/style"
	"denote/syntax/source"
	syntax "denote/syntax/tiny"
)

func init() { driver.Tiny = language }

func language() driver.Language {
	return driver.Language{
		Name:       "tiny",
		Title:      "Tiny",
		Extensions: []string{".tiny"},
		Styles:     []style.Name{style.CPS, style.BigStep},
		Explained:  style.BigStep,
		Formats:    []string{"source"},
		Parse: func(file *source.File, _ map[string]string, warn func(string)) (driver.Program, error) {
			tree, err := syntax.Parse(file)
			if err != nil {
				return nil, err
			}
			for _, slip := range tree.Warnings {
				warn(slip.Error())
			}
			return tinyProgram{tree}, nil
		},
	}
}

type tinyProgram struct{ tree *syntax.Program }

func (p tinyProgram) Run(ctx context.Context, j driver.Job) (driver.Result, error) {
	return driver.OverRanges(ctx, j, p.run)
}

func (p tinyProgram) run(ctx context.Context, j driver.Job) (driver.Result, error) {
	initial, err := driver.InitialState(j.Args)
	if err != nil {
		return driver.Result{}, err
	}
	res, err := Run(ctx, p.tree, Options{Style: j.Style, Limits: j.Limits, State: initial, Record: j.Record})
	r := driver.Result{Steps: res.Steps, Evidence: res.Evidence}
	if err == nil { // no rule gives a run that goes wrong a final state
		r.State = driver.FormatState(res.State)
	}
	return r, err
}

func (p tinyProgram) Show(string, []string) (string, error) { return p.tree.String(), nil }
