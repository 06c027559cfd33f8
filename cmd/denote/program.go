package main

import (
	"strings"

	"denote/cmd/denote/internal/console"
	"denote/denote/language"
	"denote/syntax/source"
)

// langFlag gives a command --lang.
type langFlag struct {
	Lang string `placeholder:"LANG" help:"The language, whatever the extension: lua, term, while, am, tiny or rho."`
}

// settingFlags gives a command a flag for each setting that a language has.
type settingFlags struct {
	Lua string `placeholder:"VERSION" help:"The version of Lua: 5.1, 5.4 or 5.5. The default is the earliest that can read the script."`

	Scope  string `group:"While" placeholder:"SCOPE" help:"What the names in a procedure refer to: static (the default), mixed (static procedures, dynamic variables) or dynamic."`
	Bodies string `group:"While" placeholder:"HOW" help:"With indented, a body that nothing closes is all that is indented under it. The default, single, is one statement."`
	Seed   string `group:"While" placeholder:"N" help:"The seed of the choices that one run makes at an or or a par. The default is 0."`
}

// settings returns what the flags choose for a program in l.
func (f settingFlags) settings(l *language.Language) language.Settings {
	return language.Settings{
		"lua":    luaFor(l, f.Lua),
		"scope":  f.Scope,
		"bodies": f.Bodies,
		"seed":   f.Seed,
	}
}

// programFlags gives a command a program, from a file or from -e, and its arguments.
type programFlags struct {
	langFlag
	settingFlags
	Execute texts `short:"e" placeholder:"TEXT" help:"The program itself, in place of a file."`

	File string   `arg:"" optional:"" help:"The program, or - for standard input."`
	Args []string `arg:"" optional:"" name:"arg" help:"Its arguments, or the initial state: x=5 y=-7."`
}

// read returns the program's language, its text and its arguments. It refuses an
// -o that would replace the program.
func (f programFlags) read(c *console.Console, out console.OutputFlag) (*language.Language, *source.File, []string, error) {
	if len(f.Execute) > 0 {
		args := f.Args
		if f.File != "" {
			args = append([]string{f.File}, args...)
		}
		l, err := language.Find(f.Lang, "")
		return l, source.New("(command line)", strings.Join(f.Execute, "\n")), args, err
	}
	if f.File == "" {
		return nil, nil, nil, console.Usagef("which file? Name one, or - for standard input")
	}
	if err := out.Spare(f.File); err != nil {
		return nil, nil, nil, err
	}
	l, err := language.Find(f.Lang, f.File)
	if err != nil {
		return nil, nil, nil, err
	}
	file, err := c.ReadSource(f.File)
	return l, file, f.Args, err
}

// load reads and parses the program, and returns it with its arguments.
func (f programFlags) load(c *console.Console, out console.OutputFlag) (*language.Program, []string, error) {
	l, file, args, err := f.read(c, out)
	if err != nil {
		return nil, nil, err
	}
	p, err := parse(c, l, file, f.settings(l))
	return p, args, err
}

// parse parses a program, and shows the parser's warnings.
func parse(c *console.Console, l *language.Language, file *source.File, settings language.Settings) (*language.Program, error) {
	p, err := l.Parse(file, settings)
	if err != nil {
		return nil, console.Advised(err, l.Advise(err, file, settings))
	}
	for _, warning := range p.Warnings {
		c.Warn(warning)
	}
	return p, nil
}
