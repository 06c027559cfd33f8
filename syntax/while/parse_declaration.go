package while

import (
	"math/big"
	"slices"
)

// A preamble is what a file says outside its statements.
type preamble struct {
	name            string
	shown, declared []string
	procs           []*Procedure // those outside any block, whose scope is the whole file
	ended           bool         // by a return or a print

	procNames map[string]bool
	invokes   []*Invoke
}

func (p *parser) atVariables() bool {
	word := p.wordAhead(0)
	return (word == "var" || word == "int") && p.ahead(1).kind == name
}

func (p *parser) atProcedure() bool {
	word := p.wordAhead(0)
	return (word == "proc" || word == "procedure") && p.ahead(1).kind == name
}

// variables reads "var x := a, y". A variable that is given no value has a nil Value.
func (p *parser) variables() (locals []*Local) {
	start := p.take().Start
	for more := true; more; more = p.accept(",") {
		local := &Local{Name: p.text(p.expect(name))}
		if p.accept(":=") || p.accept("=") {
			local.Value = p.aexp()
		} else if p.at("[") {
			p.extension(p.peek(), "arrays")
		}
		local.At = p.since(start)
		locals, start = append(locals, local), p.ahead(1).Start
	}
	return locals
}

// procedure reads "proc p is S", and adds it to those of its block.
func (p *parser) procedure(block []*Procedure) []*Procedure {
	defer p.nest()()
	keyword, named := p.take(), p.take()
	proc := &Procedure{Name: p.text(named)}
	if slices.ContainsFunc(block, func(other *Procedure) bool { return other.Name == proc.Name }) {
		p.failf(named.Start, "this block already has a procedure %s", proc.Name)
	}
	if p.noParameters(); p.at("{") {
		proc.Body = p.group()
	} else if !p.at("begin") && !p.acceptWord("is") && !p.accept("=") {
		p.expected("'is'")
	} else if start := p.peek().Start; p.at("begin") || p.at("(") {
		proc.Body = p.parallel(start, p.group(), &keyword) // its closer ends it, however the rest is indented
	} else {
		proc.Body = p.join(p.openBody(keyword))
	}
	proc.At = p.since(keyword.Start)
	if p.procNames == nil {
		p.procNames = map[string]bool{}
	}
	p.procNames[proc.Name] = true
	p.checkSeparated()
	return append(block, proc)
}

func (p *parser) invoke(keyword token) Stmt {
	call := &Invoke{Name: p.text(p.expect(name))}
	p.noParameters()
	call.At = p.since(keyword.Start)
	p.invokes = append(p.invokes, call)
	return call
}

func (p *parser) noParameters() {
	if !p.peek().first && p.accept("(") && !p.accept(")") {
		p.failf(p.peek().Start, "parameters are an extension of the language: a procedure of While has none, and uses the variables around it")
	}
}

// block reads declarations, and the rest of the sequence, which is their scope.
// That of "var x := a in S end" is S.
func (p *parser) block() Stmt {
	defer p.nest()()
	first, b := p.peek(), &Block{}
	closed := false
	for p.atVariables() && !closed {
		b.Vars = append(b.Vars, p.variables()...)
		if closed = p.accept("in"); !closed {
			p.checkSeparated()
			p.next += p.semicolons(0)
		}
	}
	for _, local := range b.Vars {
		if local.Value == nil {
			local.Value = &Num{local.At, new(big.Int)}
		}
	}
	for p.atProcedure() {
		b.Procs = p.procedure(b.Procs)
		p.next += p.semicolons(0)
	}
	b.Body = p.join(p.sequence())
	if closed {
		p.close(first, "end")
	}
	b.At = p.since(first.Start)
	return b
}

// outermost reads what only stands outside every block, if that comes next, and
// adds the assignments that it makes to stmts.
func (p *parser) outermost(stmts []Stmt) (_ []Stmt, found bool) {
	switch word := p.wordAhead(0); {
	case word == "return", word == "print", word == "write", word == "output":
		return p.result(stmts, word), true
	case p.ended:
		p.failf(p.peek().Start, "While has no output, and no jumps but 'raise e': a 'return' or a 'print' can only end the program, and say what to show of its last state")
	case word == "program" && p.next == 0:
		p.take()
		if p.name = p.text(p.expect(name)); p.at("(") && !p.peek().first {
			p.list(func() { p.shown = append(p.shown, p.text(p.expect(name))) })
		}
	case (word == "input" || word == "read") && len(stmts) == 0 && p.ahead(1).kind == name:
		p.take() // the variables of the first state
		for p.expect(name); p.accept(","); {
			p.expect(name)
		}
	case p.atProcedure():
		p.procs = p.procedure(p.procs)
	case p.atVariables():
		return p.globals(stmts), true
	default:
		return stmts, false
	}
	return stmts, true
}

func (p *parser) globals(stmts []Stmt) []Stmt {
	start := p.next
	locals := p.variables()
	if p.at("in") {
		p.next = start
		return append(stmts, p.block())
	}
	p.checkSeparated()
	for _, x := range locals {
		if x.Value == nil {
			p.declared = append(p.declared, x.Name)
		} else {
			stmts = append(stmts, &Assign{x.At, x.Name, x.Value})
		}
	}
	return stmts
}

// result reads "return x" or "print x". Any other value is shown under the word itself.
func (p *parser) result(stmts []Stmt, word string) []Stmt {
	keyword := p.take()
	value := p.aexp()
	p.checkSeparated()
	if x, ok := value.(*Var); ok {
		word = x.Name
	} else if slices.Contains(p.shown, word) {
		p.failf(keyword.Start, "While has no output: a program can end in several '%s's only if they name variables", word)
	} else {
		stmts = append(stmts, &Assign{p.since(keyword.Start), word, value})
	}
	p.shown, p.ended = append(p.shown, word), true
	return stmts
}

// finish adds to a program what its preamble says.
func (p *parser) finish(program *Program) *Program {
	for _, call := range p.invokes {
		if !p.procNames[call.Name] {
			p.failf(call.Start, "no procedure %s is declared; write 'begin proc %[1]s is S; ... end'", call.Name)
		}
	}
	program.Name, program.Shown, program.Declared, program.Warnings = p.name, p.shown, p.declared, p.doubts
	if b, ok := program.Body.(*Block); ok && slices.ContainsFunc(b.Vars, func(x *Local) bool { return slices.Contains(p.shown, x.Name) }) {
		program.Body = p.opened(b)
	}
	if p.procs != nil {
		at := At{p.procs[0].Start, max(p.procs[0].End, program.Body.Span().End)}
		program.Body = &Block{At: at, Procs: p.procs, Body: program.Body}
	}
	return program
}

// opened makes the variables of a block those of the program, which shows them.
func (p *parser) opened(b *Block) Stmt {
	var stmts []Stmt
	for _, x := range b.Vars {
		stmts = append(stmts, &Assign{x.At, x.Name, x.Value})
	}
	if b.Procs == nil {
		return p.join(append(stmts, b.Body))
	}
	return p.join(append(stmts, &Block{At: b.At, Procs: b.Procs, Body: b.Body}))
}
