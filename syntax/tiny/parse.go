package tiny

import (
	"math/big"

	"denote/syntax/source"
)

// maxNesting is the deepest that loops, brackets and signs nest.
const maxNesting = 1000

// Parse reads a program, which may be written as a term of Racket. Its error is a *source.Error.
func Parse(file *source.File) (*Program, error) {
	p := &parser{file: file, scanner: scanner{text: file.Text}}
	p.advance()
	body := p.block()
	if p.token.kind != endOfFile {
		p.fail(p.token.pos, "this '}' closes no loop")
	}
	if p.err != nil && isRacket(file) {
		return parseRacket(file)
	} else if p.err != nil {
		return nil, p.err
	}
	return &Program{File: file, Body: body}, nil
}

// A parser keeps its first error and from then on sees the end of the file,
// so that every rule winds up without testing for one.
type parser struct {
	file     *source.File
	scanner  scanner
	token    token
	end      source.Pos // of the token before it
	depth    int
	brackets int // open round brackets, inside which a line end is a space
	err      *source.Error
}

func (p *parser) fail(at source.Pos, format string, args ...any) {
	if p.err == nil {
		p.err = p.file.Errorf(at, format, args...)
	}
	p.token = token{kind: endOfFile, pos: at}
}

func (p *parser) expected(what string) {
	p.fail(p.token.pos, "expected %s, found %s", what, p.token)
}

// advance returns the current token and moves to the next.
func (p *parser) advance() token {
	t := p.token
	p.end = source.Pos(p.scanner.offset)
	for p.err == nil {
		if p.token = p.scanner.scan(); p.token.kind == invalid {
			p.fail(p.token.pos, "%s", p.token.text)
		}
		if p.token.kind != lineEnd || p.brackets == 0 {
			break
		}
	}
	return t
}

// since returns the place of all that has been read from start on.
func (p *parser) since(start source.Pos) At { return At{start, p.end} }

func (p *parser) skipLineEnds() {
	for p.token.kind == lineEnd {
		p.advance()
	}
}

func (p *parser) expect(mark string) {
	if !p.token.is(mark) {
		p.expected("'" + mark + "'")
	}
	p.advance()
}

func (p *parser) nest() {
	if p.depth++; p.depth > maxNesting {
		p.fail(p.token.pos, "the program is nested more than %d levels deep", maxNesting)
	}
}

func (p *parser) open() {
	p.nest()
	p.brackets++
	p.expect("(")
}

func (p *parser) close() {
	p.depth--
	p.brackets--
	p.expect(")")
}

// p ::= { i }
func (p *parser) block() Block {
	var block Block
	for p.token.kind != endOfFile && !p.token.is("}") {
		switch {
		case p.token.kind == lineEnd, p.token.is(";"):
			p.advance()
		case p.token.kind == keyword:
			block = append(block, p.loop())
		default:
			block = append(block, p.assignment())
		}
	}
	return block
}

// i ::= x = e
func (p *parser) assignment() Instr {
	if p.token.kind != name && p.token.kind != operator {
		p.expected("an assignment or a loop")
	}
	target := p.advance()
	if !p.token.is("=") {
		p.fail(p.token.pos, "expected '=' after %s, found %s; Tiny has only x = e and while (e) { p }", target, p.token)
	}
	p.advance()
	value := p.expr(precCompare)
	if t := p.token; t.kind != lineEnd && t.kind != endOfFile && !t.is(";") && !t.is("}") {
		p.expected("an operator or the end of the line")
	}
	return &Assign{p.since(target.pos), target.text, value}
}

// i ::= while ( e ) { p }
func (p *parser) loop() Instr {
	start, loop := p.advance().pos, &While{}
	p.open()
	loop.Cond = p.expr(precCompare)
	p.close()
	p.skipLineEnds()
	brace := p.token
	p.nest()
	p.expect("{")
	loop.Body = p.block()
	if !p.token.is("}") {
		p.fail(brace.pos, "this '{' is never closed")
	}
	p.depth--
	p.advance()
	loop.At = p.since(start)
	return loop
}

// expr reads operands joined by operators that bind at least as tightly as lowest.
func (p *parser) expr(lowest int) Expr {
	start := p.token.pos
	left := p.operand()
	for p.token.kind == operator && precedence(p.token.text) >= lowest {
		op := p.variable()
		p.skipLineEnds()
		right := p.expr(precedence(op.Name) + 1)
		left = &Apply{p.since(start), op, left, right}
	}
	return left
}

// e ::= n | ( e ) | x | x ( e , e ) | - e
func (p *parser) operand() Expr {
	switch t := p.token; {
	case t.kind == numeral:
		return p.number(t.pos, "")
	case t.is("("):
		p.open()
		defer p.close()
		return p.expr(precCompare)
	case t.kind != name && t.kind != operator:
		p.expected("an expression")
		return &Variable{}
	}
	x := p.variable()
	switch {
	case p.token.is("("):
		return p.application(x)
	case x.Name == "-" && p.token.kind == numeral:
		return p.number(x.Start, "-")
	case x.Name == "-" && p.token.kind == name:
		p.nest()
		defer func() { p.depth-- }()
		return p.negation(x, p.operand())
	}
	return &x
}

func (p *parser) variable() Variable {
	t := p.advance()
	return Variable{p.since(t.pos), t.text}
}

func (p *parser) application(op Variable) Expr {
	p.open()
	left := p.expr(precCompare)
	if op.Name == "-" && p.token.is(")") {
		p.close()
		return p.negation(op, left)
	}
	if !p.token.is(",") {
		p.expected("',' and a second operand")
	}
	p.advance()
	right := p.expr(precCompare)
	if p.token.is(",") {
		p.fail(p.token.pos, "an operator takes exactly two operands")
	}
	p.close()
	return &Apply{p.since(op.Start), op, left, right}
}

func (p *parser) number(start source.Pos, sign string) Expr {
	n, _ := new(big.Int).SetString(sign+p.advance().text, 10) // the scanner saw only digits
	return &Number{p.since(start), n}
}

func (p *parser) negation(minus Variable, e Expr) Expr {
	return &Apply{p.since(minus.Start), minus, &Number{minus.At, new(big.Int)}, e}
}
