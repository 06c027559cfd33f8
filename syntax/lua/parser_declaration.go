package lua

// newLocal reads the name of the nth local that one construct declares.
func (p *parser) newLocal(nth int) *Local {
	l := p.locals.new()
	l.Span = p.tok.Span
	l.Name = p.word()
	p.foresee(nth)
	return l
}

// moreLocals reads the rest of a list of names, of which first is the nth local.
func (p *parser) moreLocals(first *Local, nth int) []*Local {
	mark := p.declared.open()
	for p.declared.add(first); p.accept(','); {
		nth++
		p.declared.add(p.newLocal(nth))
	}
	return p.declared.close(mark)
}

// local ::= 'local' [attribute] name [attribute] {',' name [attribute]} ['=' expressions]
// local ::= 'local' 'function' name body
func (p *parser) localStmt(at Loc) Stmt {
	p.next()
	if p.accept(tFunction) {
		name := p.newLocal(1)
		p.declare(name)
		f := p.functionBody(Loc{at.Span, p.line}, false)
		return &LocalFunction{Loc: p.since(at), Name: name, Func: f}
	}
	var common Attribute
	if p.declarations {
		common = p.attribute(0)
	}
	s, mark, closes := p.localStmts.new(), p.declared.open(), false
	for nth := 1; nth == 1 || p.accept(','); nth++ {
		l := p.newLocal(nth)
		if l.Attribute = p.attribute(common); l.Attribute == Close {
			p.require(!closes, manyCloses)
			closes = true
		}
		p.declared.add(l)
	}
	s.Names = p.declared.close(mark)
	if p.accept('=') {
		s.Values = p.expressions()
	}
	s.Loc, s.LastLine = p.since(at), p.lastLine
	p.declareLocals(s)
	return s
}

// attribute ::= '<' name '>'
//
// If there is none, it returns otherwise.
func (p *parser) attribute(otherwise Attribute) Attribute {
	if !p.attributes || !p.accept('<') {
		return otherwise
	}
	name := p.word()
	p.expect('>')
	if name == "const" {
		return Const
	}
	if name != "close" {
		p.fail("unknown attribute '" + name + "'")
	}
	return Close
}

// declarationFollows reports whether the word global starts a declaration.
// Otherwise it is a name like any other.
func (p *parser) declarationFollows() bool {
	k := p.peek()
	return k == tName || k == tFunction || k == '<' || k == '*'
}

// global ::= 'global' [attribute] name [attribute] {',' name [attribute]} ['=' expressions]
// global ::= 'global' [attribute] '*' | 'global' 'function' name body
func (p *parser) globalStmt(at Loc) Stmt {
	p.next()
	s := &Global{Function: p.accept(tFunction)}
	if s.Function {
		s.Names, s.ReadOnly = []*Name{p.globalName()}, []bool{false}
		s.Names[0].Line = at.Line
		p.declareGlobals(s)
		p.useGlobal(s.Names[0])
		s.Values = p.exprs.one(p.functionBody(Loc{at.Span, p.line}, false))
	} else {
		p.globalList(s)
		p.declareGlobals(s)
	}
	s.Loc = p.since(at)
	return s
}

func (p *parser) globalList(s *Global) {
	common := p.readOnly(false)
	if p.accept('*') {
		s.ReadOnly = []bool{common}
		return
	}
	for more := true; more; more = p.accept(',') {
		s.Names = append(s.Names, p.globalName())
		s.ReadOnly = append(s.ReadOnly, p.readOnly(common))
	}
	if p.accept('=') {
		for _, n := range s.Names {
			n.Line = p.line
			p.useGlobal(n)
		}
		s.Values = p.expressions()
		s.LastLine = p.lastLine
	}
}

func (p *parser) globalName() *Name {
	n := p.names.new()
	n.Loc = p.here()
	n.Name = p.word()
	return n
}

// readOnly reads the attribute of a global, and reports whether it is <const>.
func (p *parser) readOnly(otherwise bool) bool {
	a := p.attribute(0)
	p.require(a != Close, "global variables cannot be to-be-closed")
	return a == Const || otherwise
}
