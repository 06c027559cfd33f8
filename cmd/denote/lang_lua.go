package main

import (
	"denote/denote/style"
	"denote/syntax/source"
)

func luaLanguage() *language {
	return &language{
		name:       "lua",
		title:      "Lua",
		extensions: []string{".lua"},
		styles:     []style.Name{style.CPS, style.BigStep},
		explained:  style.BigStep,
		formats:    []string{"source", "term"},
		parse: func(*source.File) (program, error) {
			return nil, usagef("this build has no Lua evaluator")
		},
	}
}
