package lua

import "strings"

// Format returns source text for a chunk, a statement or an expression, with
// one statement a line and no comments. A chunk's text ends with a line end.
//
// The text of a tree from Parse parses back to that tree, positions aside. For
// a tree built by hand, Format adds the parentheses that the grammar needs,
// and do ... end around a return or break that is not last in its block.
//
// A chunk is written in its own version, and any other node in Lua 5.1.
func Format(n Node) string {
	if c, ok := n.(*Chunk); ok {
		return c.Version.Format(c)
	}
	return Lua51.Format(n)
}

// Format is like the function Format, for a node of this version.
func (v Version) Format(n Node) string {
	p := printer{dialect: &dialects[v]}
	switch n := n.(type) {
	case *Chunk:
		for i := range n.Main.Body.Stmts {
			p.stmtOf(n.Main.Body.Stmts, i)
			p.write("\n")
		}
	case Stmt:
		p.stmt(n)
	case Expr:
		p.expr(n)
	}
	return p.out.String()
}

type printer struct {
	*dialect
	out    strings.Builder
	indent int
}

func (p *printer) write(texts ...string) {
	for _, text := range texts {
		p.out.WriteString(text)
	}
}

func (p *printer) newline() {
	p.write("\n")
	for range p.indent {
		p.write("  ")
	}
}

// block writes b, then the word that closes it.
func (p *printer) block(b Block, closer string) {
	if len(b.Stmts) == 0 {
		p.write(" ", closer)
		return
	}
	p.indent++
	for i := range b.Stmts {
		p.newline()
		p.stmtOf(b.Stmts, i)
	}
	p.indent--
	p.newline()
	p.write(closer)
}

// stmtOf writes list[i] so that the statement after it can follow.
func (p *printer) stmtOf(list []Stmt, i int) {
	s := list[i]
	if i == len(list)-1 {
		p.stmt(s)
		return
	}
	_, returns := s.(*Return)
	if _, breaks := s.(*Break); returns || breaks && !p.revised {
		p.write("do ")
		p.stmt(s)
		p.write(" end")
	} else {
		p.stmt(s)
	}
	if opensWithParen(list[i+1]) {
		p.write(";")
	}
}

func opensWithParen(s Stmt) bool {
	switch s := s.(type) {
	case *CallStmt:
		return !startsWithName(s.Call)
	case *Assign:
		return !startsWithName(s.Targets[0])
	}
	return false
}

func startsWithName(e Expr) bool {
	for isPrefix(e) && Spine(e) != nil {
		e = Spine(e)
	}
	_, ok := e.(*Name)
	return ok
}

func (p *printer) stmt(s Stmt) {
	switch s := s.(type) {
	case *LocalStmt:
		p.write("local ", nameList(s.Names))
		p.exprsAfter(" = ", s.Values...)
	case *Assign:
		p.exprsAfter("", s.Targets...)
		p.exprsAfter(" = ", s.Values...)
	case *CallStmt:
		p.expr(s.Call)
	case *Do:
		p.write("do")
		p.block(s.Body, "end")
	case *While:
		p.exprsAfter("while ", s.Cond)
		p.loopBody(s.Body)
	case *Repeat:
		p.write("repeat")
		p.block(s.Body, "until ")
		p.expr(s.Cond)
	case *If:
		p.ifStmt(s)
	case *NumericFor:
		p.exprsAfter("for "+s.Var.Name+" = ", s.Init, s.Limit)
		if s.Step != nil {
			p.exprsAfter(", ", s.Step)
		}
		p.loopBody(s.Body)
	case *GenericFor:
		p.exprsAfter("for "+nameList(s.Names)+" in ", s.Values...)
		p.loopBody(s.Body)
	case *FunctionStmt:
		p.functionStmt(s)
	case *LocalFunction:
		p.write("local function ", s.Name.Name)
		p.function(s.Func, s.Func.Params)
	case *Global:
		p.global(s)
	case *Return:
		p.write("return")
		p.exprsAfter(" ", s.Values...)
	case *Break:
		p.write("break")
	case *Goto:
		p.write("goto ", s.Name)
	case *Label:
		p.write("::", s.Name, "::")
	}
}

func (p *printer) loopBody(b Block) {
	p.write(" do")
	p.block(b, "end")
}

func (p *printer) ifStmt(s *If) {
	p.write("if ")
	for i, c := range s.Clauses {
		p.expr(c.Cond)
		p.write(" then")
		switch {
		case i < len(s.Clauses)-1:
			p.block(c.Body, "elseif ")
		case s.Else != nil:
			p.block(c.Body, "else")
			p.block(*s.Else, "end")
		default:
			p.block(c.Body, "end")
		}
	}
}

func (p *printer) functionStmt(s *FunctionStmt) {
	params := s.Func.Params
	if index, ok := s.Target.(*Index); ok && s.Method {
		name, _ := keyName(index.Key)
		p.exprsAfter("function ", index.Object)
		p.write(":", name)
		params = params[1:]
	} else {
		p.exprsAfter("function ", s.Target)
	}
	p.function(s.Func, params)
}

func (p *printer) global(s *Global) {
	if s.Function {
		f := s.Values[0].(*Function)
		p.write("global function ", s.Names[0].Name)
		p.function(f, f.Params)
		return
	}
	p.write("global")
	for i, readOnly := range s.ReadOnly {
		if i > 0 {
			p.write(",")
		}
		if len(s.Names) > 0 {
			p.write(" ", s.Names[i].Name)
		}
		if readOnly {
			p.write(attributes[Const])
		}
	}
	if len(s.Names) == 0 {
		p.write(" *")
	}
	p.exprsAfter(" = ", s.Values...)
}

var attributes = [...]string{Const: " <const>", Close: " <close>"}

func (p *printer) function(f *Function, params []*Local) {
	p.write("(", nameList(params))
	if f.Vararg && len(params) > 0 {
		p.write(", ")
	}
	if f.Vararg {
		p.write("...")
	}
	if f.Rest != nil {
		p.write(f.Rest.Name)
	}
	p.write(")")
	p.block(f.Body, "end")
}

func nameList(locals []*Local) string {
	names := make([]string, len(locals))
	for i, l := range locals {
		names[i] = l.Name + attributes[l.Attribute]
	}
	return strings.Join(names, ", ")
}
