package rho

import (
	"fmt"
	"slices"
	"strings"

	"denote/syntax/source"
)

// maxNesting is how deep brackets, blocks and keyword expressions may nest.
const maxNesting = 1000

// Parse reads a program. Its error is a *source.Error.
func Parse(file *source.File) (*Program, error) {
	p := &parser{scanner: scanner{file: file}}
	p.next()
	body := p.statements()
	if p.tok.kind != endOfFile {
		p.fail("unexpected %s: nothing that it could belong to is open", p.found())
	}
	if p.err != nil {
		return nil, p.err
	}
	return &Program{File: file, Body: body, Binders: p.binders}, nil
}

type parser struct {
	scanner
	tok     token
	lastEnd source.Pos // of the token before tok
	binders []*Var
	context
}

// A context is what the parser knows of the phrases around it.
type context struct {
	depth        int
	joinLines    bool // inside brackets, where a line break ends nothing
	inLoop, inFn bool
}

func (p *parser) next() token {
	t := p.tok
	p.lastEnd, p.tok = t.end, p.scan()
	return t
}

func (p *parser) failAt(at source.Pos, format string, args ...any) {
	p.scanner.failAt(at, format, args...)
	p.tok.kind = endOfFile
}

// fail reports a fault at the next token, or after the last if there is none.
func (p *parser) fail(format string, args ...any) {
	if p.tok.kind == endOfFile {
		p.failAt(p.lastEnd, format, args...)
	} else {
		p.failAt(p.tok.start, format, args...)
	}
}

// found describes the next token.
func (p *parser) found() string {
	switch {
	case p.tok.kind == endOfFile:
		return "the end of the file"
	case p.tok.typ == StringType:
		return "a string"
	}
	return fmt.Sprintf("'%.40s'", p.tok.text)
}

func (p *parser) at(text string) bool { return p.tok.kind == symbol && p.tok.text == text }

func (p *parser) accept(text string) bool {
	if !p.at(text) {
		return false
	}
	p.next()
	return true
}

// expect passes a symbol; where says where it belongs.
func (p *parser) expect(text, where string) {
	switch {
	case p.accept(text):
	case p.at("="):
		p.fail("expected '%s' %s, found '='; to compare, write ==", text, where)
	case p.tok.kind == name && foreignWord(p.tok.text) != "" && !p.tok.opensLine:
		p.fail("expected '%s' %s, found %s; %s", text, where, p.found(), foreignWord(p.tok.text))
	default:
		p.fail("expected '%s' %s, found %s", text, where, p.found())
	}
}

// close passes the symbol that ends what opener began.
func (p *parser) close(text string, opener token) {
	if text == "end" && opener.text == "try" && p.at("catch") {
		p.fail("expected 'end' before 'catch'; write try do ... end catch T as x do ... end")
	}
	if !p.accept(text) {
		p.expect(text, fmt.Sprintf("to close the '%s' of line %d", opener.text, p.file.Line(opener.start)))
	}
}

// nest enters a phrase inside the present one. Pass its result to leave.
func (p *parser) nest(joinLines bool) context {
	outer := p.context
	p.joinLines = joinLines
	if p.depth++; p.depth > maxNesting {
		p.fail("the program is nested more than %d levels deep", maxNesting)
	}
	return outer
}

func (p *parser) leave(outer context) { p.context = outer }

// since returns the extent from start to the last token passed.
func (p *parser) since(start source.Pos) Extent { return Extent{start, max(start, p.lastEnd)} }

func (p *parser) name(what string) string {
	switch {
	case p.tok.kind == name:
		return p.next().text
	case p.tok.typ != StringType && isKeyword(p.tok.text):
		p.fail("expected %s, found the keyword %s", what, p.found())
	default:
		p.fail("expected %s, found %s", what, p.found())
	}
	return ""
}

// declared reads a name that is being declared.
func (p *parser) declared(what string) string {
	start := p.tok.start
	name := p.name(what)
	p.binders = append(p.binders, &Var{p.since(start), name})
	return name
}

// binder = ["as" name]
func (p *parser) binder() string {
	if p.accept("as") {
		return p.declared("a name after 'as'")
	}
	return ""
}

func (p *parser) typeName(what string) Type {
	start := p.tok.start
	word := p.name(what)
	i := slices.IndexFunc(typeNames[:], func(n string) bool { return strings.EqualFold(n, word) })
	switch {
	case i < 0:
		p.failAt(start, "expected %s, found '%.40s'; the types are %s, and _ is any", what, word, strings.Join(typeNames[1:], ", "))
		return Any
	case typeNames[i] != word:
		p.failAt(start, "unknown type '%s'; write %s", word, typeNames[i])
	}
	return Type(i)
}

func (p *parser) atBlockEnd() bool {
	return p.tok.kind == endOfFile || p.at("end") || p.at("else") || p.at("case") || p.at("catch")
}

func (p *parser) atStatementEnd() bool { return p.tok.opensLine || p.at(";") || p.atBlockEnd() }

// statements = {statement (";" | line break)}
func (p *parser) statements() *Block {
	var stmts []Stmt
	for !p.atBlockEnd() {
		if p.accept(";") {
			continue
		}
		s := p.statement()
		if !p.atStatementEnd() {
			p.runOn(s)
		}
		stmts = append(stmts, s)
	}
	if len(stmts) == 0 {
		return &Block{Extent: p.since(p.lastEnd)}
	}
	return &Block{Extent{stmts[0].Span().Start, stmts[len(stmts)-1].Span().End}, stmts}
}

// runOn reports that something follows s on its line.
func (p *parser) runOn(s Stmt) {
	if v, ok := s.(*Var); ok {
		if hint := foreignWord(v.Name); hint != "" {
			p.failAt(v.Start, "'%s' is not a keyword; %s", v.Name, hint)
		} else if v.Name == "print" {
			p.fail("print is a function; write print(...)")
		}
	}
	if hint := foreignWord(p.tok.text); hint != "" && p.tok.kind == name {
		p.fail("%s is not a keyword; %s", p.found(), hint)
	}
	p.fail("expected a line break or ';' after the statement, found %s", p.found())
}

// foreignWord says how Rho writes a keyword of other languages.
func foreignWord(word string) string {
	switch word {
	case "var", "local", "val":
		return "declare a name with let or const"
	case "function", "func", "fun", "def":
		return "define a function with fn"
	case "elif", "elseif", "elsif":
		return "write else if ... end end, or use match with guards"
	case "raise":
		return "write throw"
	case "and", "or", "not":
		return "the logical operators are &&, || and !"
	}
	return ""
}

// block reads the statements of a nested block.
func (p *parser) block() *Block {
	defer p.leave(p.nest(false))
	return p.statements()
}

// body = "do" statements "end"
func (p *parser) body(opener token, where string) *Block {
	p.expect("do", where)
	b := p.block()
	p.close("end", opener)
	return b
}

func (p *parser) loopBody(opener token, where string) *Block {
	defer p.leave(p.context)
	p.inLoop = true
	return p.body(opener, where)
}

func (p *parser) statement() Stmt {
	if p.tok.kind != symbol {
		return p.simple()
	}
	switch p.tok.text {
	case "skip":
		return &Skip{p.since(p.next().start)}
	case "let", "const":
		first := p.next()
		return p.declaration(first, p.declared("a name after '"+first.text+"'"))
	case "do":
		first := p.tok
		body := p.body(first, "")
		return &Scope{p.since(first.start), body}
	case "fn":
		return p.fnStatement(p.next())
	case "if":
		return p.ifStatement(p.next())
	case "match":
		return p.matchStatement(p.next())
	case "while":
		first, cond := p.next(), p.enclosed()
		body := p.loopBody(first, "after the condition")
		return &While{p.since(first.start), cond, body}
	case "for":
		return p.forStatement(p.next())
	case "try":
		return p.tryStatement(p.next())
	case "return":
		return p.returnStatement(p.next())
	case "break":
		if !p.inLoop {
			p.fail("'break' outside a loop")
		}
		return &Break{p.since(p.next().start)}
	}
	return p.simple()
}

// simple = expr | name {"[" expr "]"} "=" expr
func (p *parser) simple() Stmt {
	if p.tok.kind == operator && p.tok.opensLine && !p.tok.op.isUnary() && p.tok.op != BitAnd {
		p.fail("a line break ends a statement; to go on, put %s at the end of the line above", p.found())
	}
	e := p.expr()
	if !p.at("=") || p.tok.opensLine {
		return e
	}
	var path []Expr
	for s, ok := e.(*Subscript); ok; s, ok = e.(*Subscript) {
		e, path = s.Seq, append(path, s.Index)
	}
	slices.Reverse(path)
	target, ok := e.(*Var)
	if !ok {
		p.fail("only a name, or an item such as xs[i], can be assigned; to compare, write ==")
		return e
	}
	p.next()
	value := p.expr()
	return &Assign{p.since(target.Start), target.Name, path, value}
}

func (p *parser) declaration(first token, name string) Stmt {
	p.expect("=", "and a value after the name")
	value := p.expr()
	return &Decl{p.since(first.start), DeclKind(first.text), name, value}
}

func (p *parser) fnStatement(first token) Stmt {
	if p.at("(") {
		return p.continued(p.function(first, ""))
	}
	name := p.declared("a name after 'fn'")
	if p.at("=") {
		return p.declaration(first, name)
	}
	fn := p.function(first, name)
	return &FnDef{fn.Extent, fn}
}

func (p *parser) ifStatement(first token) Stmt {
	s := &If{Cond: p.enclosed()}
	if p.at("then") {
		return p.ifExpr(first, s.Cond)
	}
	p.expect("do", "or 'then' after the condition")
	s.Then = p.block()
	if p.accept("else") {
		chained := (p.at("if") || p.at("do")) && !p.tok.opensLine
		word := p.tok.text
		if s.Else = p.block(); chained && !p.at("end") {
			p.expect("end", fmt.Sprintf("to close the 'if' of line %d (the '%s' after its 'else' takes an 'end' of its own)", p.file.Line(first.start), word))
		}
	}
	p.close("end", first)
	s.Extent = p.since(first.start)
	return s
}

func (p *parser) matchStatement(first token) Stmt {
	m, isExpr := p.matching(first, false)
	if isExpr {
		return p.continued(&MatchExpr{p.since(first.start), m})
	}
	return &Match{p.since(first.start), m}
}

// matching = expr binder {"case" test ("=>" expr | body)} "end"
//
// The first case decides whether it is an expression, unless isExpr has.
func (p *parser) matching(first token, isExpr bool) (Matching, bool) {
	m := Matching{Subject: p.enclosed(), Name: p.binder()}
	for p.skipSemicolons(); p.at("case"); p.skipSemicolons() {
		opener, c := p.next(), p.test()
		if isExpr = isExpr || len(m.Cases) == 0 && p.at("=>"); isExpr {
			p.expect("=>", "in a case of a match expression")
			c.Body = p.enclosed()
		} else if len(m.Cases) == 0 {
			c.Body = p.body(opener, "or '=>' after the pattern")
		} else {
			c.Body = p.body(opener, "in a case of a match statement")
		}
		m.Cases = append(m.Cases, c)
	}
	if !p.at("end") {
		p.expect("case", fmt.Sprintf("or the 'end' of the 'match' of line %d", p.file.Line(first.start)))
	}
	p.next()
	return m, isExpr
}

func (p *parser) skipSemicolons() {
	for p.at(";") {
		p.next()
	}
}

// test = "if" expr | ["-"] literal | type
func (p *parser) test() Case {
	switch {
	case p.accept("if"):
		return Case{Guard: p.enclosed()}
	case p.tok.kind == literal:
		return Case{Literal: p.literal()}
	case p.tok.kind == operator && p.tok.op == Sub:
		minus := p.next()
		if p.tok.typ != IntType && p.tok.typ != RealType {
			p.fail("expected a number after '-' in a pattern, found %s", p.found())
		}
		l := p.literal()
		l.Start, l.Text = minus.start, "-"+l.Text
		return Case{Literal: l}
	}
	return Case{Type: p.typeName("a literal, a type or 'if' after 'case'")}
}

func (p *parser) forStatement(first token) Stmt {
	name := p.declared("a name after 'for'")
	if p.at("=") {
		p.fail("expected 'in' after the name, found '='; to count, write for i in range(from, until)")
	}
	p.expect("in", "after the name")
	over := p.enclosed()
	body := p.loopBody(first, "to start the loop's body")
	return &For{p.since(first.start), name, over, body}
}

func (p *parser) tryStatement(first token) Stmt {
	if !p.at("do") {
		return p.tryElse(first)
	}
	s := &TryCatch{Body: p.body(first, "")}
	for p.at("catch") {
		opener := p.next()
		s.Catches = append(s.Catches, Catch{p.typeName("a type after 'catch'"), p.binder(), p.body(opener, "to start the handler")})
	}
	s.Extent = p.since(first.start)
	return s
}

func (p *parser) returnStatement(first token) Stmt {
	if !p.inFn {
		p.failAt(first.start, "'return' outside a function")
	}
	var value Expr
	if !p.atStatementEnd() {
		value = p.expr()
	}
	return &Return{p.since(first.start), value}
}
