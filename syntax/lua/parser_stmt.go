package lua

func (p *parser) atBlockEnd() bool {
	k := p.tok.kind
	return k == tEnd || k == tElse || k == tElseif || k == tUntil || k == tEOF
}

// statements ::= {statement | ';'} [return [';']]
//
// In 5.1 a semicolon can only follow a statement, and a break must come last.
func (p *parser) statements() Block {
	p.enter()
	mark := p.stmts.open()
	for last := false; !last && !p.atBlockEnd(); p.accept(';') {
		if k := p.tok.kind; k != ';' || !p.revised {
			last = k == tReturn || k == tBreak && !p.revised
			p.stmts.add(p.statement())
		}
	}
	p.depth--
	return Block{Stmts: p.stmts.close(mark), EndLine: p.line, LastLine: p.lastLine}
}

// block reads statements in a scope of their own.
func (p *parser) block() Block {
	outside := p.openBlock()
	b := p.statements()
	p.closeBlock(outside)
	return b
}

func (p *parser) loopBody() Block {
	p.fn.loops++
	b := p.statements()
	p.fn.loops--
	return b
}

// loopEnd reads a body up to the end of the loop that opener began at at, and leaves its scope.
func (p *parser) loopEnd(opener kind, at Loc, outside scope) Block {
	b := p.loopBody()
	p.closeBlock(outside)
	p.expectCloser(tEnd, opener, at.Line)
	return b
}

func (p *parser) statement() Stmt {
	at := p.here()
	switch p.tok.kind {
	case tLocal:
		return p.localStmt(at)
	case tDo:
		return p.doStmt(at)
	case tWhile:
		return p.whileStmt(at)
	case tRepeat:
		return p.repeatStmt(at)
	case tIf:
		return p.ifStmt(at)
	case tFor:
		return p.forStmt(at)
	case tFunction:
		return p.functionStmt(at)
	case tReturn:
		return p.returnStmt(at)
	case tBreak:
		return p.breakStmt(at)
	case tGoto:
		return p.gotoStmt(at)
	case tLabel:
		return p.labelStmt(at)
	case tName:
		if p.spelling() == "goto" && p.nameFollows() {
			return p.gotoStmt(at)
		}
		if p.spelling() == "global" && p.declarations && p.declarationFollows() {
			return p.globalStmt(at)
		}
	}
	return p.callOrAssign(at)
}

// callOrAssign ::= call | target {',' target} '=' expressions
func (p *parser) callOrAssign(at Loc) Stmt {
	e := p.suffixed()
	if IsMulti(e) && (!p.revised || p.tok.kind != '=' && p.tok.kind != ',') {
		s := p.callStmts.new()
		s.Loc, s.Call = p.since(at), e
		return s
	}
	if p.revised && p.tok.kind != '=' && p.tok.kind != ',' {
		panic(p.errorAtToken("syntax error"))
	}
	mark := p.exprs.open()
	for count := 1; ; count++ {
		if !p.assignTo(e) {
			panic(p.errorAtToken("syntax error"))
		}
		if p.exprs.add(e); !p.accept(',') {
			break
		}
		if e = p.suffixed(); count > MaxNesting-p.depth {
			if p.revised {
				p.tooDeep()
			}
			p.exceed(p.fn.Function, MaxNesting-p.depth, "variables in assignment")
		}
	}
	s := p.assigns.new()
	s.Targets = p.exprs.close(mark)
	p.expect('=')
	s.Values = p.expressions()
	for _, target := range s.Targets {
		setAccessLine(target, p.lastLine)
	}
	s.Loc = p.since(at)
	return s
}

// do ::= 'do' block 'end'
func (p *parser) doStmt(at Loc) Stmt {
	p.next()
	body := p.block()
	p.expectCloser(tEnd, tDo, at.Line)
	return &Do{Loc: p.since(at), Body: body}
}

// while ::= 'while' expression 'do' block 'end'
func (p *parser) whileStmt(at Loc) Stmt {
	p.next()
	cond := p.expression()
	p.expect(tDo)
	body := p.loopEnd(tWhile, at, p.openBlock())
	return &While{Loc: p.since(at), Cond: cond, Body: body}
}

// repeat ::= 'repeat' statements 'until' expression
func (p *parser) repeatStmt(at Loc) Stmt {
	p.next()
	outside := p.openBlock()
	body := p.loopBody()
	p.expectCloser(tUntil, tRepeat, at.Line)
	cond := p.expression()
	body.LastLine = p.lastLine
	p.closeBlock(outside)
	return &Repeat{Loc: p.since(at), Body: body, Cond: cond}
}

// if ::= 'if' expression 'then' block {'elseif' expression 'then' block} ['else' block] 'end'
func (p *parser) ifStmt(at Loc) Stmt {
	s, mark := p.ifs.new(), p.clauses.open()
	for more := true; more; more = p.tok.kind == tElseif {
		p.next()
		cond := p.expression()
		if p.expect(tThen); p.revised && !p.checksLate {
			setAccessLine(cond, p.lastLine)
		}
		p.clauses.add(Clause{cond, p.block()})
	}
	s.Clauses = p.clauses.close(mark)
	if p.accept(tElse) {
		s.Else = new(p.block())
	}
	p.expectCloser(tEnd, tIf, at.Line)
	s.Loc = p.since(at)
	return s
}

func (p *parser) forStmt(at Loc) Stmt {
	p.next()
	first := p.newLocal(0)
	switch p.tok.kind {
	case '=':
		return p.numericFor(at, first)
	case ',', tIn:
		return p.genericFor(at, first)
	}
	panic(p.errorAtToken("'=' or 'in' expected"))
}

// for ::= 'for' name '=' expression ',' expression [',' expression] 'do' block 'end'
func (p *parser) numericFor(at Loc, variable *Local) Stmt {
	p.foresee(p.numericSlots + 1)
	p.next()
	s := &NumericFor{Var: variable, Init: p.expression()}
	p.expect(',')
	s.Limit = p.expression()
	if p.accept(',') {
		s.Step = p.expression()
	}
	p.expect(tDo)
	s.CheckLine = p.lastLine
	s.Body = p.loopEnd(tFor, at, p.openFor(p.numericSlots, variable))
	s.Loc = p.since(at)
	return s
}

// for ::= 'for' names 'in' expressions 'do' block 'end'
func (p *parser) genericFor(at Loc, first *Local) Stmt {
	p.foresee(p.genericSlots + 1)
	s := &GenericFor{Names: p.moreLocals(first, p.genericSlots+1)}
	p.expect(tIn)
	s.CallLine = p.line
	s.Values = p.expressions()
	p.expect(tDo)
	s.CheckLine = p.lastLine
	s.Body = p.loopEnd(tFor, at, p.openFor(p.genericSlots, s.Names...))
	s.Loc = p.since(at)
	return s
}

// function ::= 'function' name {'.' name} [':' name] body
func (p *parser) functionStmt(at Loc) Stmt {
	p.next()
	s := &FunctionStmt{Target: p.variable()}
	for !s.Method && (p.tok.kind == '.' || p.tok.kind == ':') {
		s.Method = p.tok.kind == ':'
		s.Target = p.dotted(s.Target, s.Target.Location().Start)
	}
	if p.checksLate {
		p.assignTo(s.Target)
	}
	setAccessLine(s.Target, at.Line)
	s.Func = p.functionBody(at, s.Method)
	p.assignTo(s.Target)
	s.Loc = p.since(at)
	return s
}

// return ::= 'return' [expressions]
func (p *parser) returnStmt(at Loc) Stmt {
	p.next()
	s := p.returns.new()
	if !p.atBlockEnd() && p.tok.kind != ';' {
		s.Values = p.expressions()
	}
	if len(s.Values) >= maxRegisters && p.checksLate {
		p.exceed(p.fn.Function, maxRegisters, "returns")
	}
	s.Loc, s.LastLine = p.since(at), p.lastLine
	return s
}

// break ::= 'break'
func (p *parser) breakStmt(at Loc) Stmt {
	stray := p.fn.loops == 0
	if stray && p.checksLate {
		panic(p.errorAtToken("break outside loop"))
	}
	if p.next(); stray && !p.revised {
		err := p.errorAtToken(strayBreak)
		err.Incomplete, err.cause.Pos = false, at.Start
		panic(err)
	}
	p.fn.hasJumps = p.fn.hasJumps || stray // 5.4 finds it among the gotos that have no label
	return &Break{at}
}

// nameFollows reports whether the next token is a name. Unlike peek, it leaves
// the line alone, so that a variable called goto reads just as in lua5.1.
func (p *parser) nameFollows() bool {
	ahead := p.lexer
	return ahead.peek() == tName
}

// goto ::= 'goto' name
func (p *parser) gotoStmt(at Loc) Stmt {
	p.next()
	name := p.word()
	p.fn.hasJumps = true
	return &Goto{Loc: p.since(at), Name: name}
}

// label ::= '::' name '::'
func (p *parser) labelStmt(at Loc) Stmt {
	p.next()
	name := p.word()
	p.expect(tLabel)
	p.fn.hasJumps = true
	return &Label{Loc: p.since(at), Name: name}
}
