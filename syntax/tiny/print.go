package tiny

import (
	"math"
	"strings"
)

// String returns the program's source, an instruction a line. Parsing it gives the same tree.
func (p *Program) String() string {
	var out printer
	out.lines(p.Body, "")
	return out.String()
}

// String returns the instructions on one line.
func (b Block) String() string { return b.Prefix(math.MaxInt) }

// Prefix is String, but leaves out the instructions that start past so many bytes.
func (b Block) Prefix(limit int) string {
	var out printer
	out.inline(b, limit)
	return out.String()
}

func (i *Assign) String() string   { return Block{i}.String() }
func (i *While) String() string    { return Block{i}.String() }
func (e *Number) String() string   { return e.Value.String() }
func (e *Variable) String() string { return e.Name }

func (e *Apply) String() string {
	var out printer
	out.expr(e)
	return out.String()
}

type printer struct{ strings.Builder }

func (p *printer) lines(b Block, indent string) {
	for _, i := range b {
		p.WriteString(indent)
		p.head(i)
		if loop, ok := i.(*While); ok {
			p.WriteString("\n")
			p.lines(loop.Body, indent+"  ")
			p.WriteString(indent + "}")
		}
		p.WriteString("\n")
	}
}

func (p *printer) inline(b Block, limit int) {
	for n, i := range b {
		if p.Len() > limit {
			return
		}
		if n > 0 {
			p.WriteString("; ")
		}
		p.head(i)
		if loop, ok := i.(*While); ok {
			if len(loop.Body) > 0 {
				p.WriteString(" ")
				p.inline(loop.Body, limit)
			}
			p.WriteString(" }")
		}
	}
}

// head prints an assignment, or a loop up to its opening brace.
func (p *printer) head(i Instr) {
	switch i := i.(type) {
	case *Assign:
		p.WriteString(i.Name + " = ")
		p.expr(i.Value)
	case *While:
		p.WriteString("while (")
		p.expr(i.Cond)
		p.WriteString(") {")
	}
}

func (p *printer) expr(e Expr) {
	a, ok := e.(*Apply)
	if !ok {
		p.WriteString(e.String())
		return
	}
	first, chain := a.Chain()
	for n := len(chain) - 1; n >= 0; n-- {
		if a := chain[n]; !a.infix() {
			p.WriteString(a.Op.Name + "(")
		} else if binding(a.Left) < binding(a) {
			p.WriteString("(")
		}
	}
	p.expr(first)
	for _, a := range chain {
		p.afterLeft(a)
	}
}

// afterLeft prints what follows the left operand of a.
func (p *printer) afterLeft(a *Apply) {
	before, after := ", ", ")"
	if a.infix() {
		before, after = " "+a.Op.Name+" ", ""
		if binding(a.Left) < binding(a) {
			before = ")" + before
		}
		if binding(a.Right) <= binding(a) {
			before, after = before+"(", ")"
		}
	}
	p.WriteString(before)
	p.expr(a.Right)
	p.WriteString(after)
}

func (e *Apply) infix() bool { return precedence(e.Op.Name) != precOperand }

// binding returns how tightly the printed form of e holds together. A bare
// operator symbol does not at all: as an operand it is put in brackets.
func binding(e Expr) int {
	switch e := e.(type) {
	case *Apply:
		return precedence(e.Op.Name)
	case *Variable:
		if precedence(e.Name) != precOperand {
			return 0
		}
	}
	return precOperand
}
