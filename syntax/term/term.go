// Package term writes Lua programs in Prolua's abstract syntax, two Prolog
// clauses, and reads them back:
//
//	chunk([return([binop(add, numbertype(1), '...')])]).
//	arguments([stringtype('41')]).
//
// docs/terms.md lists the terms.
package term

import (
	"errors"
	"fmt"

	"denote/syntax/lua"
	"denote/syntax/source"
)

// A Program is a chunk, and the arguments to run it with.
type Program struct {
	Chunk *lua.Chunk // resolved
	Args  []string
}

const only51 = "terms stand for Lua 5.1 only"

// Check reports why c has no term: it is of a later version than 5.1. If it has
// syntax that 5.1 lacks, the error is a *source.Error at the first of that.
func Check(c *lua.Chunk) error {
	if c.Version == lua.Lua51 {
		return nil
	}
	if c.File != nil {
		_, err := lua.Parse(c.File)
		if fault, ok := errors.AsType[*source.Error](err); ok {
			return c.File.Errorf(fault.Pos, "%s, and this is syntax of Lua %s", only51, c.Version)
		}
	}
	return fmt.Errorf("%s, and this program was read as Lua %s", only51, c.Version)
}

// Format returns p as Prolog text, in ASCII whatever bytes its strings hold.
// For a chunk that Check refuses, the text is only a comment that says so.
func Format(p Program) string {
	if Check(p.Chunk) != nil {
		return "% " + only51 + "\n"
	}
	args := make([]*term, len(p.Args))
	for i, arg := range p.Args {
		args[i] = compound("stringtype", quoted(arg))
	}
	chunk := compound("chunk", newEncoder().block(p.Chunk.Main.Body))
	nameHidden(chunk)
	return formatClause(chunk) + formatClause(compound("arguments", list(args...)))
}

// Parse reads a program. Its nodes are located in file, so run-time errors name
// lines of the term. A syntax error is, or wraps, a *source.Error.
func Parse(file *source.File) (Program, error) { return parse(file, newIdioms()) }

// parse reads a program, and turns the given idioms back into what they stand for.
func parse(file *source.File, known idioms) (_ Program, err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *source.Error:
			err = r
		default:
			panic(r)
		}
	}()
	d := &decoder{file: file, idioms: known}
	p := d.program(readClauses(file))
	if err := lua.Resolve(p.Chunk); err != nil {
		return Program{}, err
	}
	return p, nil
}

// A term is a Prolog term. It may be as deep as its text is long, so whatever
// walks one keeps its own stack.
type term struct {
	kind   kind
	quoted bool // an atom that is written in quotes
	inline bool // a list of statements that is written on one line
	span   source.Span
	name   string // of an atom, a variable or a functor; a number's text
	args   []*term
}

type kind uint8

const (
	atomKind kind = iota
	numberKind
	compoundKind
	listKind
	variableKind // only in an idiom's pattern
	tailKind     // the variable after | in a pattern's list
	hiddenKind   // a name that the translation needs, and has yet to choose
)

func atom(name string) *term    { return &term{name: name} }
func quoted(name string) *term  { return &term{name: name, quoted: true} }
func list(items ...*term) *term { return &term{kind: listKind, args: items} }
func compound(name string, args ...*term) *term {
	return &term{kind: compoundKind, name: name, args: args}
}

// is reports whether t is name/arity.
func (t *term) is(name string, arity int) bool {
	return (t.kind == atomKind || t.kind == compoundKind) && t.name == name && len(t.args) == arity
}

// walk visits t and every term inside it, in written order.
func walk(t *term, visit func(*term)) {
	for pending := []*term{t}; len(pending) > 0; {
		t, pending = pending[len(pending)-1], pending[:len(pending)-1]
		visit(t)
		for i := len(t.args) - 1; i >= 0; i-- {
			pending = append(pending, t.args[i])
		}
	}
}

// namesIn returns the names of variables that t itself mentions or declares.
func namesIn(t *term) []*term {
	switch {
	case t.is("variable", 1), t.is("localvariable", 1), t.is("localvariable", 2):
		return t.args[:1]
	case t.is("functiondef", 2):
		return t.args[0].args
	}
	return nil
}

// countNames returns how often each name of a variable occurs in t.
func countNames(t *term) map[string]int {
	counts := map[string]int{}
	walk(t, func(t *term) {
		for _, name := range namesIn(t) {
			if name.kind == atomKind {
				counts[name.name]++
			}
		}
	})
	return counts
}
