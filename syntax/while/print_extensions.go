package while

import "strings"

// preamble writes what a program says before its statements.
func (p *printer) preamble(program *Program) {
	if program.Name != "" {
		if p.write("program ", program.Name); program.Shown != nil {
			p.write("(", strings.Join(program.Shown, ", "), ")")
		}
		p.write(";\n")
	}
	if program.Declared != nil {
		p.write("int ", strings.Join(program.Declared, ", "), ";\n")
	}
}

// results writes what a program shows, unless its header has said so.
func (p *printer) results(program *Program) {
	for i := 0; program.Name == "" && i < len(program.Shown); i++ {
		p.write(";\nprint ", program.Shown[i])
	}
}

func (p *printer) extendedStmt(s Stmt) {
	switch s := s.(type) {
	case *Abort:
		p.write("abort")
	case *Repeat:
		p.enclosed("repeat", s.Body, "until ")
		p.expr(s.Cond, loosest)
		p.loopAnnotations(s.Invariant, s.Variant)
	case *For:
		p.part("for "+s.Name+" := ", s.From, loosest)
		p.part(" to ", s.To, loosest)
		p.loopAnnotations(s.Invariant, s.Variant)
		p.write(" do")
		p.body(s.Body)
	case *Check:
		p.part("assert ", s.Cond, loosest)
	case *Assume:
		p.part("assume ", s.Cond, loosest)
	case *Try:
		p.enclosed("try", s.Body, "catch")
		p.body(s.Handler)
	case *Choice:
		_, chained := s.Right.(*Choice)
		p.operands(s.Left, " or ", s.Right, chained)
	case *Par:
		_, chained := s.Right.(*Par)
		p.operands(s.Left, " par ", s.Right, chained)
	case *Block:
		p.block(s)
	case *Invoke:
		p.write("call ", s.Name)
	}
}

func (p *printer) loopAnnotations(invariant Bexp, variant Aexp) {
	if invariant != nil {
		p.part(" invariant ", invariant, loosest)
	}
	if variant != nil {
		p.part(" variant ", variant, loosest)
	}
}

func (p *printer) enclosed(opener string, body Stmt, closer string) {
	p.write(opener)
	p.indented(body, " ")
	p.line(" ")
	p.write(closer)
}

func (p *printer) operands(left Stmt, op string, right Stmt, chained bool) {
	p.operand(left)
	if p.write(op); chained {
		p.stmt(right)
	} else {
		p.operand(right)
	}
}

// operand writes a side of an "or" or a "par", in parentheses unless it plainly ends.
func (p *printer) operand(s Stmt) {
	switch s.(type) {
	case *Assign, *Skip, *Raise, *Abort, *Invoke, *Handle, *Block:
		p.stmt(s)
	default:
		p.grouped(s)
	}
}

func (p *printer) block(b *Block) {
	p.write("begin")
	p.indent++
	for i := 0; i < len(b.Vars) && !p.full(); i++ {
		p.line(" ")
		p.part("var "+b.Vars[i].Name+" := ", b.Vars[i].Value, loosest)
		p.write(";")
	}
	for i := 0; i < len(b.Procs) && !p.full(); i++ {
		p.line(" ")
		p.write("proc ", b.Procs[i].Name, " is")
		p.body(b.Procs[i].Body)
		p.write(";")
	}
	p.indent--
	p.enclosed("", b.Body, "end")
}
