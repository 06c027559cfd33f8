package while

// sequence reads statements and assertions up to a token that starts neither.
func (p *parser) sequence() []Stmt {
	defer func(outer bool) { p.awaitElse = outer }(p.awaitElse)
	p.awaitElse = false
	var stmts []Stmt
	for {
		for p.accept(";") {
		}
		switch {
		case isKeyword(p.peek().kind) && isAssignment(p.ahead(1).kind):
			p.failf(p.peek().Start, "%s is a keyword, so it cannot name a variable", p.describe(p.peek()))
		case p.sequenceEnds(0), p.depth == 0 && p.atFunction():
			return stmts
		case p.atAssertion():
			stmts = append(stmts, p.assertion())
		default:
			stmts = p.item(stmts)
		}
	}
}

// item reads a declaration or a statement of a sequence, and adds it to stmts.
func (p *parser) item(stmts []Stmt) []Stmt {
	if p.depth == 0 {
		if stmts, found := p.outermost(stmts); found {
			return stmts
		}
	}
	if p.atVariables() || p.atProcedure() {
		return append(stmts, p.block())
	}
	start := p.peek().Start
	stmts = append(stmts, p.parallel(start, p.statement(), nil))
	p.checkSeparated()
	return stmts
}

func endsSequence(kind string) bool {
	switch kind {
	case eof, ")", "}", "end", "od", "fi", "else", "handle":
		return true
	}
	return false
}

// checkSeparated checks that what follows a statement may do so.
func (p *parser) checkSeparated() {
	t := p.peek()
	switch {
	case t.first, t.kind == ";", p.sequenceEnds(0), p.atAssertion(), p.previous().kind == "}":
	case precedenceOf(t.kind) != loosest:
		p.failf(t.Start, "unexpected %s: a variable holds an integer, not a condition", p.describe(t))
	default:
		p.checkExtension(t)
		p.expected("';' or a new line")
	}
}

// join makes one statement of a sequence that has just been read.
func (p *parser) join(stmts []Stmt) Stmt {
	p.checkNotAllAssertions(stmts)
	kept := stmts[:0]
	for _, s := range stmts {
		if a, ok := s.(*Assert); !ok || a.Cond != nil {
			kept = append(kept, s)
		}
	}
	switch len(kept) {
	case 0:
		return &Skip{}
	case 1:
		return kept[0]
	}
	return &Seq{At{kept[0].Span().Start, kept[len(kept)-1].Span().End}, kept}
}

func (p *parser) statement() Stmt {
	t := p.peek()
	switch t.kind {
	case name:
		if read := p.extendedStatement(0); read != nil {
			return read(p.take())
		}
		return p.assignment()
	case "skip":
		return &Skip{At(p.take().Span)}
	case "raise":
		p.take()
		exception := p.text(p.expect(name))
		return &Raise{p.since(t.Start), exception}
	case "do":
		p.extension(t, "do-while loops; write 'repeat S until b'")
	case "let":
		p.failf(t.Start, "'let' is an expression, as in 'y := let x = 1 in x + x'; declare a variable with 'begin var x := 1; S end'")
	}
	p.checkForeignComment()
	defer p.nest()()
	switch t.kind {
	case "if":
		return p.ifStmt()
	case "while":
		return p.whileStmt()
	case "(", "{", "begin":
		return p.group()
	}
	p.expected("a statement")
	return nil
}

func (p *parser) assignment() Stmt {
	target := p.take()
	if p.updateAhead(0) != "" {
		return p.update(target)
	}
	if !isAssignment(p.peek().kind) {
		p.notAnAssignment(target)
	}
	p.take()
	value := p.aexp()
	return &Assign{p.since(target.Start), p.text(target), value}
}

// group reads "( S )", "{ S }", "begin S end" or "begin S handle e: S end".
func (p *parser) group() Stmt {
	open := p.take()
	stmts := p.sequence()
	switch {
	case open.kind == "(":
		p.close(open, ")")
	case open.kind == "{":
		p.close(open, "}")
	case p.accept("handle"):
		exception := p.text(p.expect(name))
		p.expect(":")
		handler := p.sequence()
		if p.at("handle") {
			p.failf(p.peek().Start, "a block has one handler; put it inside another 'begin ... handle ... end' for a second")
		}
		p.close(open, "end")
		return &Handle{p.since(open.Start), p.join(stmts), exception, p.join(handler)}
	default:
		p.close(open, "end")
	}
	return p.join(stmts)
}

func (p *parser) whileStmt() Stmt {
	keyword := p.take()
	loop := &While{Cond: p.bexp()}
	p.loopAnnotations(&loop.Invariant, &loop.Variant)
	if p.at("{") {
		loop.Body = p.group()
		loop.At = p.since(keyword.Start)
		return loop
	}
	if p.loopCloser != "" || !p.atBareBody() {
		p.expect("do")
	}
	var stmts []Stmt
	invariant := p.atAssertion()
	if p.loopCloser == "" {
		stmts = p.openBody(keyword)
	} else {
		stmts = p.sequence()
		p.closeConstruct(keyword, p.loopCloser)
	}
	if invariant {
		var leading Bexp
		leading, stmts = p.leadingInvariant(loop.Cond, stmts)
		loop.Invariant = conjoin(loop.Invariant, leading)
	}
	loop.At, loop.Body = p.since(keyword.Start), p.join(stmts)
	return loop
}

func (p *parser) ifStmt() Stmt {
	keyword := p.take()
	s := &If{Cond: p.bexp(), Else: &Skip{}}
	switch {
	case p.at("{"):
		p.bracedBranches(s, keyword)
	case p.ifCloser == "":
		p.openBranches(s, keyword)
	default:
		p.closedBranches(s, keyword)
	}
	s.At = p.since(keyword.Start)
	return s
}

// bracedBranches reads "{ S } else { S }".
func (p *parser) bracedBranches(s *If, keyword token) {
	s.Then = p.group()
	switch {
	case !p.acceptElse():
	case p.at("{"):
		s.Else = p.group()
	default:
		s.Else = p.join(p.openBody(keyword))
	}
}

// openBranches reads "then S else S".
func (p *parser) openBranches(s *If, keyword token) {
	if !p.atBareBody() {
		p.expect("then")
	}
	outer := p.awaitElse
	p.awaitElse = true
	s.Then = p.join(p.openBody(keyword))
	p.awaitElse = outer
	if outers := p.indented && p.dangles(keyword, p.ahead(p.semicolons(0))); !outers && p.acceptElse() {
		p.checkDanglingElse(keyword, p.previous())
		s.Else = p.join(p.openBody(keyword))
	}
}

// closedBranches reads "then S else S fi", or the same with end.
func (p *parser) closedBranches(s *If, keyword token) {
	p.expect("then")
	s.Then = p.join(p.sequence())
	if p.accept("else") {
		if p.sharedCloser && p.at("if") && !p.peek().first {
			s.Else = p.statement()
			return
		}
		s.Else = p.join(p.sequence())
	}
	p.closeConstruct(keyword, p.ifCloser)
}

// atBareBody reports whether a statement follows a bracketed condition
// directly, as in C: "while (b) x = a".
func (p *parser) atBareBody() bool {
	if p.previous().kind != ")" {
		return false
	}
	switch p.peek().kind {
	case "if", "while", "skip", "raise":
		return true
	}
	return p.at(name) && (p.wordAhead(0) == "" || p.extendedStatement(0) != nil)
}

// acceptElse reads an else, and any semicolons before it.
func (p *parser) acceptElse() bool {
	n := p.semicolons(0)
	if p.ahead(n).kind != "else" {
		return false
	}
	p.next += n + 1
	return true
}

// semicolons returns how far ahead the first token is, from n on, that is not ';'.
func (p *parser) semicolons(n int) int {
	for p.ahead(n).kind == ";" {
		n++
	}
	return n
}

// openBody reads a body that nothing closes: one statement, with the assertions
// around it. If the parser follows the layout, it is all that are indented.
func (p *parser) openBody(keyword token) []Stmt {
	first := p.peek()
	stmts := p.bodyStatement(keyword, first)
	for next, inside := p.indentedNext(keyword, first); inside; next, inside = p.indentedNext(keyword, first) {
		if !p.indented {
			p.ambiguousBody(keyword, next)
		}
		p.next += p.semicolons(0)
		stmts = append(stmts, p.bodyStatement(keyword, first)...)
	}
	return stmts
}

func (p *parser) bodyStatement(keyword, first token) []Stmt {
	var stmts []Stmt
	for p.atAssertion() && !p.atPlainBlock(keyword) {
		stmts = append(stmts, p.assertion())
	}
	if len(stmts) > 0 {
		p.checkAssertionIsNoBlock(keyword, stmts)
	}
	read, start := p.statement, p.peek().Start
	if p.at("(") || p.at("{") || p.at("begin") {
		read = p.group // brackets round a body are not a level of their own
	}
	stmts = append(stmts, p.parallel(start, read(), &keyword))
	for p.atAssertion() && p.assertionEndsBody(keyword, first) {
		stmts = append(stmts, p.assertion())
	}
	return stmts
}
