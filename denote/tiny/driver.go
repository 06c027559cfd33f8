package main

import (
	"denote/denote/style"
	"denote/denote/tiny"
	"denote/syntax/source"
	syntax "denote/syntax/tiny"
)

func tinyLanguage() *language {
	return &language{
		name:       "tiny",
		title:      "Tiny",
		extensions: []string{".tiny"},
		styles:     []style.Name{style.CPS, style.BigStep},
		explained:  style.BigStep,
		formats:    []string{"source"},
		parse: func(file *source.File) (program, error) {
			tree, err := syntax.Parse(file)
			return tinyProgram{tree}, err
		},
	}
}

type tinyProgram struct{ tree *syntax.Program }

func (p tinyProgram) run(j job) (result, error) {
	initial, err := initialState(j.args)
	if err != nil {
		return result{}, err
	}
	res, err := tiny.Run(j.ctx, p.tree, tiny.Options{Style: j.style, Limits: j.limits, State: initial, Record: j.record})
	r := result{steps: res.Steps, evidence: res.Evidence}
	if err == nil { // no rule gives a run that goes wrong a final state
		r.state = formatState(res.State)
	}
	return r, err
}

func (p tinyProgram) show(string, []string) (string, error) { return p.tree.String(), nil }
