package main

import (
	"denote/syntax/source"
	"denote/syntax/term"
)

// termLanguage is Lua, read from Prolua's terms.
func termLanguage() *language {
	l := luaLanguage()
	l.name, l.extensions = "term", []string{".term"}
	l.parse = func(file *source.File) (program, error) {
		p, err := term.Parse(file)
		if err != nil {
			return nil, err
		}
		return newLuaProgram(p.Chunk, p.Args), nil
	}
	return l
}
