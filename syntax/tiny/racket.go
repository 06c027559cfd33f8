package tiny

import (
	"math/big"
	"slices"
	"strings"
	"unicode"

	"denote/syntax/source"
)

// A program may also be written as its tree, in Racket:
//
//	p ::= (list i ...) | (cons i p) | empty | '()
//	i ::= (i:assign x e) | (i:while e p)
//	e ::= (e:number n) | x | (e:binop x e e)
//	x ::= (e:variable 'name)

// A datum is an atom, or a list in brackets.
type datum struct {
	At
	atom  string
	items []datum
}

// form returns the atom that d starts with, if it is a list.
func (d datum) form() string {
	if len(d.items) == 0 {
		return ""
	}
	return d.items[0].atom
}

// A racketReader keeps its first error, and from then on reads nothing.
type racketReader struct {
	file *source.File
	rest string
	err  *source.Error

	warnings []*source.Error
}

func isRacket(file *source.File) bool {
	r := racketReader{file: file, rest: file.Text}
	r.skipSpace()
	return strings.IndexAny(r.rest, "(['") == 0
}

// parseRacket reads the programs of a file, bare or in a define, as one.
func parseRacket(file *source.File) (*Program, error) {
	r, program := &racketReader{file: file, rest: file.Text}, &Program{File: file}
	for r.skipSpace(); r.rest != ""; r.skipSpace() {
		switch d := r.datum(0); {
		case d.form() == "struct", d.form() == "require", d.form() == "provide":
		case d.form() == "define" && len(d.items) == 3 && d.items[1].atom != "":
			program.Body = append(program.Body, r.program(d.items[2])...)
		default:
			program.Body = append(program.Body, r.program(d)...)
		}
	}
	if r.err != nil {
		return nil, r.err
	}
	program.Warnings = r.warnings
	return program, nil
}

func (r *racketReader) pos() source.Pos { return source.Pos(len(r.file.Text) - len(r.rest)) }

func (r *racketReader) fail(at source.Pos, format string, args ...any) {
	if r.rest = ""; r.err == nil {
		r.err = r.file.Errorf(at, format, args...)
	}
}

func (r *racketReader) warn(at source.Pos, message string) {
	r.warnings = append(r.warnings, r.file.Errorf(at, "%s", message))
}

func (r *racketReader) skipSpace() {
	for {
		r.rest = strings.TrimLeftFunc(r.rest, unicode.IsSpace)
		if comment, ok := strings.CutPrefix(r.rest, "#|"); ok && strings.Contains(comment, "|#") {
			_, r.rest, _ = strings.Cut(comment, "|#")
		} else if strings.HasPrefix(r.rest, ";") || strings.HasPrefix(r.rest, "#lang") {
			r.rest = r.rest[span(r.rest, func(c rune) bool { return c != '\n' && c != '\r' }):]
		} else {
			return
		}
	}
}

func (r *racketReader) datum(depth int) datum {
	if strings.HasPrefix(r.rest, "'()") {
		r.rest = r.rest[len("'()"):]
		return datum{At: At{r.pos() - 3, r.pos()}, atom: "empty"}
	}
	start, bracket := r.pos(), strings.IndexByte("([", r.rest[0])
	if bracket < 0 {
		n := span(r.rest, func(c rune) bool { return !unicode.IsSpace(c) && !strings.ContainsRune("()[];", c) })
		if stray := source.Stray(r.rest); stray != "" {
			r.fail(start, "%s", stray)
		} else if n == 0 {
			r.fail(start, "this '%s' closes nothing", r.rest[:1])
		} else {
			r.rest = r.rest[n:]
		}
		return datum{At: At{start, r.pos()}, atom: r.file.Text[start:r.pos()]}
	}
	closer := ")]"[bracket : bracket+1]
	if r.rest = r.rest[1:]; depth > maxNesting {
		r.fail(start, "the program is nested more than %d levels deep", maxNesting)
	}
	var d datum
	for r.skipSpace(); !strings.HasPrefix(r.rest, closer); r.skipSpace() {
		if r.rest == "" && depth == 0 && d.form() == "list" {
			r.warn(start, "this bracket is never closed, so the program is all that follows it")
			return d
		} else if r.rest == "" {
			r.fail(start, "this bracket is never closed")
			return d
		}
		d.items = append(d.items, r.datum(depth+1))
	}
	r.rest = r.rest[1:]
	d.At = At{start, r.pos()}
	return d
}

func (r *racketReader) program(d datum) Block {
	switch {
	case d.form() == "list":
		return r.instrs(d.items[1:])
	case d.form() == "cons" && len(d.items) == 3:
		return append(Block{r.instr(d.items[1])}, r.program(d.items[2])...)
	case strings.HasPrefix(d.form(), "i:"):
		return Block{r.instr(d)}
	case d.atom != "empty" && d.atom != "null":
		r.fail(d.Start, "expected a program, such as (list (i:assign (e:variable 'x) (e:number 1)))")
	}
	return nil
}

// instrs reads the items of a list. Words that only spell out the instruction
// after them are a comment that has lost its ';', as text from a PDF may.
func (r *racketReader) instrs(items []datum) (block Block) {
	for len(items) > 0 {
		n := max(slices.IndexFunc(items, func(d datum) bool { return d.atom == "" }), 0)
		instr := r.instr(items[n])
		if n > 0 && r.err == nil {
			words, spelled := r.file.Text[items[0].Start:items[n-1].End], (&Program{Body: Block{instr}}).String()
			if slices.Equal(strings.Fields(words), strings.Fields(spelled)) {
				r.warn(items[0].Start, "this repeats the instruction after it, and is passed over; a comment starts with ';'")
			} else {
				r.instr(items[0])
			}
		}
		block, items = append(block, instr), items[n+1:]
	}
	return block
}

func (r *racketReader) instr(d datum) Instr {
	switch {
	case d.form() == "i:assign" && len(d.items) == 3:
		return &Assign{d.At, r.variable(d.items[1]).Name, r.expr(d.items[2])}
	case d.form() == "i:while" && len(d.items) == 3:
		return &While{d.At, r.expr(d.items[1]), r.program(d.items[2])}
	case d.atom != "":
		r.fail(d.Start, "expected an instruction, found '%.30s'; a comment starts with ';'", d.atom)
	}
	r.fail(d.Start, "expected (i:assign x e) or (i:while e p)")
	return nil
}

func (r *racketReader) expr(d datum) Expr {
	switch {
	case d.form() == "e:number" && len(d.items) == 2:
		n, ok := new(big.Int).SetString(d.items[1].atom, 10)
		if !ok {
			r.fail(d.items[1].Start, "a numeral is a whole number in decimal digits")
		}
		return &Number{d.At, n}
	case d.form() == "e:variable":
		return r.variable(d)
	case d.form() == "e:binop" && len(d.items) == 4:
		return &Apply{d.At, *r.variable(d.items[1]), r.expr(d.items[2]), r.expr(d.items[3])}
	}
	r.fail(d.Start, "expected (e:number n), (e:variable 'x) or (e:binop x e e)")
	return nil
}

func (r *racketReader) variable(d datum) *Variable {
	if d.form() == "e:variable" && len(d.items) == 2 {
		if name, quoted := strings.CutPrefix(d.items[1].atom, "'"); quoted && name != "" {
			return &Variable{d.At, name}
		}
	}
	r.fail(d.Start, "expected (e:variable 'x)")
	return &Variable{}
}
