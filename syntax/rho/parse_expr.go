package rho

import (
	"slices"

	"denote/syntax/source"
)

func (p *parser) expr() Expr { return p.tighter(open) }

// tighter reads an expression whose operators all bind tighter than floor.
func (p *parser) tighter(floor int) Expr {
	start := p.tok.start
	return p.binary(start, p.unary(), floor)
}

// enclosed reads an expression that a symbol will end, so it may span lines.
func (p *parser) enclosed() Expr {
	defer p.leave(p.nest(true))
	return p.expr()
}

// trailing reads the expression that ends an if, a try or a throw.
func (p *parser) trailing() Expr {
	defer p.leave(p.nest(p.joinLines))
	return p.expr()
}

// continued reads the rest of the expression that starts with first.
func (p *parser) continued(first Expr) Expr {
	start := first.Span().Start
	return p.binary(start, p.postfix(start, first), open)
}

// continues reports whether the next token may go on with the expression before it.
func (p *parser) continues() bool { return p.joinLines || !p.tok.opensLine }

// binary reads, after e, the operators that bind tighter than floor.
func (p *parser) binary(start source.Pos, e Expr, floor int) Expr {
	for p.tok.kind == operator && p.continues() && floor < p.tok.op.precedence() && p.tok.op.precedence() < prefix {
		t := p.next()
		if p.at("=") && p.tok.start == t.end {
			p.failAt(t.start, "there is no %s= operator; %s", t.text, longhand(t.op))
		}
		right := p.tighter(t.op.precedence())
		e = &Binary{p.since(start), t.op, t.start, e, right}
	}
	return e
}

func longhand(op Op) string {
	if op == Eq || op == Ne {
		return "write " + op.String()
	}
	return "write x = x " + op.String() + " e"
}

// unary = {"+" | "-" | "!" | "~"} postfix
func (p *parser) unary() Expr {
	var ops []token
	for p.tok.kind == operator && p.tok.op.isUnary() {
		ops = append(ops, p.next())
	}
	start := p.tok.start
	e := p.postfix(start, p.primary())
	for _, t := range slices.Backward(ops) {
		e = &Unary{p.since(t.start), t.op, e}
	}
	return e
}

// postfix = primary {"(" exprs ")" | "[" expr "]"}
func (p *parser) postfix(start source.Pos, e Expr) Expr {
	for p.continues() {
		switch opener := p.tok; {
		case p.accept("("):
			args := p.exprs(opener, ")")
			e = &Call{p.since(start), e, args}
		case p.accept("["):
			index := p.enclosed()
			p.close("]", opener)
			e = &Subscript{p.since(start), e, index}
		default:
			return e
		}
	}
	return e
}

// items = [item {"," item} [","]] closer
func (p *parser) items(opener token, closer string, item func()) {
	for !p.at(closer) && p.tok.kind != endOfFile {
		if item(); !p.accept(",") {
			break
		}
	}
	p.close(closer, opener)
}

func (p *parser) exprs(opener token, closer string) (list []Expr) {
	p.items(opener, closer, func() { list = append(list, p.enclosed()) })
	return list
}

func (p *parser) literal() *Literal {
	t := p.next()
	return &Literal{p.since(t.start), t.typ, t.text}
}

func (p *parser) primary() Expr {
	switch first := p.tok; {
	case first.kind == literal:
		return p.literal()
	case first.kind == name:
		p.next()
		if first.text == "not" && !p.tok.opensLine && (p.tok.kind == name || p.tok.kind == literal) {
			p.failAt(first.start, "'not' is not a keyword; %s", foreignWord(first.text))
		}
		return &Var{p.since(first.start), first.text}
	case first.kind == operator && first.op == BitAnd:
		p.next()
		name := p.name("a name after '&'")
		if p.at("[") && p.continues() {
			p.fail("'&' takes a name; an item of a list has no location of its own")
		}
		return &Ref{p.since(first.start), name}
	case p.accept("("):
		e := p.enclosed()
		p.close(")", first)
		return e
	case p.accept("["):
		items := p.exprs(first, "]")
		return &List{p.since(first.start), items}
	case p.accept("fn"):
		return p.function(first, "")
	case p.accept("if"):
		return p.ifExpr(first, p.enclosed())
	case p.accept("match"):
		m, _ := p.matching(first, true)
		return &MatchExpr{p.since(first.start), m}
	case p.accept("throw"):
		value := p.trailing()
		return &Throw{p.since(first.start), value}
	case p.accept("try"):
		return p.tryElse(first)
	}
	p.fail("expected an expression, found %s", p.found())
	return &Var{}
}

// function = "(" names ")" ["[" names "]"] ["->" type] body
func (p *parser) function(first token, name string) *Fn {
	defer p.leave(p.context)
	p.inLoop, p.inFn = false, true
	fn := &Fn{Name: name}
	opener, seen := p.tok, map[string]bool{}
	p.expect("(", "to start the parameters")
	p.items(opener, ")", func() {
		start := p.tok.start
		param := p.declared("a parameter")
		if seen[param] && param != "_" {
			p.failAt(start, "there are two parameters named '%s'", param)
		}
		seen[param], fn.Params = true, append(fn.Params, param)
	})
	if opener = p.tok; p.accept("[") {
		fn.Closed = true
		p.items(opener, "]", func() {
			start := p.tok.start
			captured := p.name("a name to capture")
			fn.Captures = append(fn.Captures, &Var{p.since(start), captured})
		})
	}
	if p.accept("->") {
		fn.ResultPos = p.tok.start
		fn.Result = p.typeName("a type after '->'")
	}
	fn.Body = p.body(first, "to start the function's body")
	fn.Extent = p.since(first.start)
	return fn
}

func (p *parser) ifExpr(first token, cond Expr) Expr {
	p.expect("then", "after the condition of an if expression")
	const statement = "an if statement is written if c do ... end"
	if p.at("let") || p.at("const") || p.at("return") || p.at("break") || p.at("while") || p.at("for") || p.at("do") {
		p.fail("expected an expression after 'then', found %s; %s", p.found(), statement)
	}
	then := p.enclosed()
	if !p.accept("else") {
		p.fail("expected the 'else' of an if expression, found %s; %s", p.found(), statement)
	}
	otherwise := p.trailing()
	return &IfExpr{p.since(first.start), cond, then, otherwise}
}

func (p *parser) tryElse(first token) Expr {
	body := p.enclosed()
	if !p.accept("else") {
		p.fail("expected the 'else' of a try expression, found %s; a try statement is written try do ... end catch T as x do ... end", p.found())
	}
	otherwise := p.trailing()
	return &TryElse{p.since(first.start), body, otherwise}
}
