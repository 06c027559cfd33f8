package while

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Print returns the text of a program, one statement a line. Parse reads it
// back as the same tree.
func Print(program *Program) string {
	p := printer{limit: math.MaxInt, multiline: true}
	p.preamble(program)
	p.definitions(program)
	condition := func(b Bexp) {
		if b != nil && program.Total {
			p.write("[", Format(b), "]\n")
		} else if b != nil {
			p.write("{", Format(b), "}\n")
		}
	}
	condition(program.Pre)
	if seq, ok := program.Body.(*Seq); ok &&
		(program.Pre == nil && isAssert(seq.Stmts[0]) || program.Post == nil && isAssert(seq.Stmts[len(seq.Stmts)-1])) {
		p.grouped(seq) // or the assertion would be read as part of the triple
	} else {
		p.stmt(program.Body)
	}
	p.results(program)
	p.write("\n")
	condition(program.Post)
	return p.String()
}

// Format returns the text of an expression or a statement, on one line.
func Format(n Node) string { return Abbreviate(n, math.MaxInt) }

// Abbreviate is Format, but cuts the text to "…" after limit bytes.
func Abbreviate(n Node, limit int) string {
	p := printer{limit: limit}
	if s, ok := n.(Stmt); ok {
		p.stmt(s)
	} else {
		p.expr(n, loosest)
	}
	return p.cut()
}

type printer struct {
	strings.Builder
	limit     int
	multiline bool
	indent    int
}

func (p *printer) full() bool { return p.Len() > p.limit }

// cut returns what was written, up to the limit.
func (p *printer) cut() string {
	text, end := p.String(), p.limit
	if !p.full() {
		return text
	}
	for end > 0 && !utf8.RuneStart(text[end]) {
		end--
	}
	return text[:end] + "…"
}

func (p *printer) write(texts ...string) {
	for _, text := range texts {
		p.WriteString(text)
	}
}

// line starts a new line, or writes inline if all is on one line.
func (p *printer) line(inline string) {
	if p.multiline {
		p.write("\n", strings.Repeat("  ", p.indent))
	} else {
		p.write(inline)
	}
}

func isAssert(s Stmt) bool {
	_, ok := s.(*Assert)
	return ok
}

func (p *printer) stmt(s Stmt) {
	if p.full() {
		return
	}
	switch s := s.(type) {
	case *Assign:
		p.write(s.Name, " := ")
		p.expr(s.Value, loosest)
	case *Skip:
		p.write("skip")
	case *Seq:
		p.seq(s)
	case *If:
		p.ifStmt(s)
	case *While:
		p.whileStmt(s)
	case *Handle:
		p.write("begin")
		p.indented(s.Body, " ")
		p.line(" ")
		p.write("handle ", s.Exception, ":")
		p.indented(s.Handler, " ")
		p.line(" ")
		p.write("end")
	case *Raise:
		p.write("raise ", s.Exception)
	case *Assert:
		p.write("{")
		p.expr(s.Cond, loosest)
		p.write("}")
	default:
		p.extendedStmt(s)
	}
}

func (p *printer) seq(s *Seq) {
	for i, part := range s.Stmts {
		if p.full() {
			return
		}
		if i > 0 {
			if !isAssert(s.Stmts[i-1]) {
				p.write(";")
			}
			p.line(" ")
		}
		if _, nested := part.(*Seq); nested {
			p.grouped(part)
		} else {
			p.stmt(part)
		}
	}
}

func (p *printer) ifStmt(s *If) {
	p.write("if ")
	p.expr(s.Cond, loosest)
	p.write(" then")
	if p.body(s.Then) {
		p.write(" ")
	} else {
		p.line(" ")
	}
	p.write("else")
	if _, chained := s.Else.(*If); chained {
		p.write(" ")
		p.stmt(s.Else)
	} else {
		p.body(s.Else)
	}
}

func (p *printer) whileStmt(s *While) {
	p.write("while ")
	p.expr(s.Cond, loosest)
	p.loopAnnotations(s.Invariant, s.Variant)
	p.write(" do")
	p.body(s.Body)
}

// body writes a branch or the body of a loop, and reports whether it needed parentheses.
func (p *printer) body(s Stmt) (grouped bool) {
	if _, grouped = s.(*Seq); grouped {
		p.write(" ")
		p.grouped(s)
	} else {
		p.indented(s, " ")
	}
	return grouped
}

func (p *printer) grouped(s Stmt) {
	p.write("(")
	p.indented(s, "")
	p.line("")
	p.write(")")
}

func (p *printer) indented(s Stmt, inline string) {
	p.indent++
	p.line(inline)
	p.stmt(s)
	p.indent--
}

// binding returns the precedence of an expression's outermost operator.
func binding(n Node) precedence {
	switch n := n.(type) {
	case *Let, *Conditional, *Quantified:
		return loosest
	case *Logic:
		return precedenceOf(string(n.Op))
	case *Not:
		return negation
	case *Compare:
		return comparison
	case *Arith:
		return precedenceOf(string(n.Op))
	}
	return unary
}

// expr writes n, in parentheses if it binds less tightly than least.
func (p *printer) expr(n Node, least precedence) {
	if p.full() {
		return
	}
	if binding(n) < least {
		p.write("(")
		defer p.write(")")
	}
	switch n := n.(type) {
	case *Num:
		p.write(n.Value.String())
	case *Var:
		p.write(n.Name)
	case *Bound:
		p.write("#", strconv.Itoa(n.Index))
	case *Bool:
		p.write(strconv.FormatBool(n.Value))
	case *Neg:
		p.part("-", n.Operand, unary)
	case *Not:
		if _, twice := n.Operand.(*Not); twice {
			p.part("not ", n.Operand, negation)
		} else {
			p.part("not ", n.Operand, unary)
		}
	case *Compare:
		p.expr(n.Left, sum)
		p.part(" "+string(n.Op)+" ", n.Right, sum)
	case *Arith:
		first, links := n.Chain()
		printChain(p, first, links, func(a *Arith) (string, Node) { return string(a.Op), a.Right })
	case *Logic:
		first, links := n.Chain()
		printChain(p, first, links, func(b *Logic) (string, Node) { return string(b.Op), b.Right })
	case *Let:
		if p.write("let "); n.Name != "" {
			p.write(n.Name, " = ")
		}
		p.expr(n.Value, sum)
		p.part(" in ", n.Body, loosest)
	case *Conditional:
		p.part("if ", n.Cond, loosest)
		p.part(" then ", n.Then, sum)
		p.part(" else ", n.Else, loosest)
	case *Quantified:
		p.part(string(n.Quantifier)+" "+n.Name+". ", n.Body, loosest)
	case *Call:
		p.application(n)
	}
}

func (p *printer) part(before string, n Node, least precedence) {
	p.write(before)
	p.expr(n, least)
}

// operandBindings returns how tightly the operands of an infix operator must
// bind. Only implication groups to the right.
func operandBindings(n Node) (left, right precedence) {
	level := binding(n)
	if level == implication {
		return level + 1, level
	}
	return level, level + 1
}

func printChain[Link Node](p *printer, first Node, links []Link, split func(Link) (op string, right Node)) {
	bracketed := func(i int) bool {
		if i+1 == len(links) {
			return false
		}
		left, _ := operandBindings(links[i+1])
		return binding(links[i]) < left
	}
	for i := range links {
		if bracketed(i) {
			p.write("(")
		}
	}
	left, _ := operandBindings(links[0])
	p.expr(first, left)
	for i := 0; i < len(links) && !p.full(); i++ {
		op, operand := split(links[i])
		_, right := operandBindings(links[i])
		p.part(" "+op+" ", operand, right)
		if bracketed(i) {
			p.write(")")
		}
	}
}
