package main

import (
	"denote/denote/rho"
	"denote/denote/style"
	syntax "denote/syntax/rho"
	"denote/syntax/source"
)

func rhoLanguage() *language {
	return &language{
		name:       "rho",
		title:      "Rho",
		extensions: []string{".rho"},
		styles:     []style.Name{style.CPS, style.SmallStep},
		explained:  style.SmallStep,
		formats:    []string{"source"},
		parse: func(file *source.File) (program, error) {
			tree, err := syntax.Parse(file)
			return rhoProgram{tree}, err
		},
	}
}

type rhoProgram struct{ tree *syntax.Program }

func (p rhoProgram) run(j job) (result, error) {
	res, err := rho.Run(j.ctx, p.tree, rho.Options{
		Style: j.style, Limits: j.limits, Args: j.args, Stdin: j.stdin, Stdout: j.stdout, Record: j.record,
	})
	if res.Value != "" {
		res.Value += "\n"
	}
	return result{values: res.Value, steps: res.Steps, evidence: res.Evidence}, err
}

func (p rhoProgram) show(string, []string) (string, error) { return p.tree.String(), nil }
