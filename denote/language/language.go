package main

import (
	"context"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"denote/denote/evidence"
	"denote/denote/style"
	"denote/syntax/source"
)

// languages lists what the commands can load. The first is the default.
func languages() []*language {
	return []*language{
		luaLanguage(),

		termLanguage(),

		whileLanguage(),
		machineLanguage(),

		tinyLanguage(),

		rhoLanguage(),
	}
}

// A language joins a parser and its evaluators to the commands.
type language struct {
	name       string       // as --lang and evidence.Report spell it
	title      string       // as messages spell it
	extensions []string     // in lower case, with the dot
	styles     []style.Name // in the order of reports; the first is the default of run
	explained  style.Name   // the default of explain
	formats    []string     // what parse can show; the first is the default
	isLua      bool         // its programs are *luaProgram, and run takes lua5.1's flags

	// parse reads a program. A syntax error is a *source.Error.
	parse func(*source.File) (program, error)
}

// A program is a parsed file. Its methods are only asked for the styles and
// formats that its language lists.
type program interface {
	// run runs the program once. It returns what it has even with an error,
	// which is a *style.LimitError if there is no answer, one from usagef if the
	// arguments are wrong, and otherwise the program's fault. Styles that agree
	// give equal results but for steps and evidence, and errors with equal text.
	run(job) (result, error)

	// show returns the program in a format of parse, ending in a line break.
	show(format string, args []string) (string, error)
}

// An openProgram is a program with free variables, for parse --free and --subst.
type openProgram interface {
	program

	// free returns the free variables, sorted.
	free() []string

	// substitute replaces the variable name by the expression that text holds.
	substitute(name, text string) (openProgram, error)
}

// A job is one run of a program in one style.
type job struct {
	ctx    context.Context
	style  style.Name
	limits style.Limits
	args   []string             // what follows FILE; see initialState
	stdout io.Writer            // for what the program prints; buffered by the command
	warn   func(message string) // shows each distinct warning once
	record int                  // how many entries of evidence to keep; 0 keeps none

	stdin   io.Reader
	sandbox bool // keep the program from files, processes and the environment
}

// A result is what a run leaves besides its output.
type result struct {
	state  string // the final state, which run prints; see formatState
	values string // what the program returns, which compare compares and run --results prints
	steps  int64

	effects string // what it did to files and processes, one change a line

	evidence evidence.Evidence // nil unless the job asks for a record
}

// findLanguage returns the language that --lang names or, failing that, the one
// that the extension of path picks.
func findLanguage(name, path string) (*language, error) {
	all := languages()
	if name == "" {
		extension := strings.ToLower(filepath.Ext(path))
		i := slices.IndexFunc(all, func(l *language) bool { return slices.Contains(l.extensions, extension) })
		return all[max(i, 0)], nil
	}
	var names []string
	for _, l := range all {
		if strings.EqualFold(name, l.name) || slices.Contains(l.extensions, "."+strings.ToLower(name)) {
			return l, nil
		}
		names = append(names, l.name)
	}
	return nil, usagef("unknown language %q; choose %s", name, list(names, "or"))
}

// findStyle returns the style of l that --style names, or fallback if it names none.
func (l *language) findStyle(name string, fallback style.Name) (style.Name, error) {
	if name == "" {
		return fallback, nil
	}
	s, known := style.Parse(strings.ToLower(name))
	if !known {
		return "", usagef("unknown style %q; %s has %s", name, l.title, list(l.styles, "and"))
	}
	if !slices.Contains(l.styles, s) {
		return "", usagef("%s has no %s style; it has %s", l.title, s, list(l.styles, "and"))
	}
	return s, nil
}

// list joins words as a sentence would: "a, b or c".
func list[S ~string](words []S, conjunction string) string {
	var b strings.Builder
	for i, word := range words {
		switch {
		case i == 0:
		case i == len(words)-1:
			b.WriteString(" " + conjunction + " ")
		default:
			b.WriteString(", ")
		}
		b.WriteString(string(word))
	}
	return b.String()
}
