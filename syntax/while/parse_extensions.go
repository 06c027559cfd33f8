package while

import (
	"math/big"
	"slices"
	"strings"

	"denote/syntax/source"
)

// The words of the extensions are not reserved. One is a keyword where a
// statement starts or ends, unless it is assigned to there.

// wordAhead returns the keyword that the name n tokens ahead may be, or "".
func (p *parser) wordAhead(n int) string {
	if p.ahead(n).kind != name || isAssignment(p.ahead(n+1).kind) || p.updateAhead(n+1) != "" {
		return ""
	}
	return strings.ToLower(p.text(p.ahead(n)))
}

func (p *parser) acceptWord(word string) bool {
	if p.wordAhead(0) != word {
		return false
	}
	p.take()
	return true
}

// sequenceEnds reports whether the token n ahead continues or closes something.
func (p *parser) sequenceEnds(n int) bool {
	word := p.wordAhead(n)
	return endsSequence(p.ahead(n).kind) || word == "until" || word == "catch"
}

// extendedStatement returns the reader of the statement whose word comes n tokens ahead, if one does.
func (p *parser) extendedStatement(n int) func(keyword token) Stmt {
	switch p.wordAhead(n) {
	case "abort":
		return func(keyword token) Stmt { return &Abort{At(keyword.Span)} }
	case "repeat":
		return p.repeatStmt
	case "for":
		return p.forStmt
	case "assert":
		return func(keyword token) Stmt { cond := p.lastCondition(); return &Check{p.since(keyword.Start), cond} }
	case "assume":
		return func(keyword token) Stmt { cond := p.lastCondition(); return &Assume{p.since(keyword.Start), cond} }
	case "try":
		return p.tryStmt
	case "call":
		return p.invoke
	}
	return nil
}

func (p *parser) repeatStmt(keyword token) Stmt {
	defer p.nest()()
	loop := &Repeat{}
	annotations := func() {
		if word := p.wordAhead(0); word == "invariant" || word == "variant" || word == "decreases" {
			p.loopAnnotations(&loop.Invariant, &loop.Variant)
		}
	}
	annotations()
	loop.Body = p.bodyUpTo(keyword, "until")
	loop.Cond = p.lastCondition()
	annotations()
	loop.At = p.since(keyword.Start)
	return loop
}

func (p *parser) forStmt(keyword token) Stmt {
	defer p.nest()()
	if !p.at(name) || !isAssignment(p.ahead(1).kind) {
		p.expected("a loop of the form 'for x := a to b do S'")
	}
	loop := &For{Name: p.text(p.take())}
	p.take()
	if loop.From = p.aexp(); !p.acceptWord("to") {
		p.expected("'to'")
	}
	loop.To = p.aexp()
	p.loopAnnotations(&loop.Invariant, &loop.Variant)
	if p.at("{") {
		loop.Body = p.group()
	} else if p.expect("do"); p.loopCloser == "" {
		loop.Body = p.join(p.openBody(keyword))
	} else {
		loop.Body = p.join(p.sequence())
		p.closeConstruct(keyword, p.loopCloser)
	}
	loop.At = p.since(keyword.Start)
	return loop
}

func (p *parser) tryStmt(keyword token) Stmt {
	defer p.nest()()
	braced := p.bracesReach("catch")
	s := &Try{Body: p.bodyUpTo(keyword, "catch")}
	switch {
	case braced && p.at("{"):
		s.Handler = p.group()
	case p.loopCloser == "end" && p.ifCloser == "end":
		s.Handler = p.join(p.sequence())
		p.closeConstruct(keyword, "end")
	default:
		s.Handler = p.join(p.openBody(keyword))
	}
	s.At = p.since(keyword.Start)
	return s
}

// bodyUpTo reads statements, and the word that ends them.
func (p *parser) bodyUpTo(keyword token, word string) (body Stmt) {
	if p.bracesReach(word) {
		body = p.group()
	} else {
		body = p.join(p.sequence())
	}
	if !p.acceptWord(word) {
		p.close(keyword, word)
	}
	return body
}

// bracesReach reports whether a pair of braces comes next, and then word.
func (p *parser) bracesReach(word string) bool {
	for n, open := 0, 0; p.at("{") && p.ahead(n).kind != eof; n++ {
		switch p.ahead(n).kind {
		case "{":
			open++
		case "}":
			if open--; open == 0 {
				return p.wordAhead(n+1) == word
			}
		}
	}
	return false
}

// atPlainBlock reports whether the braces that come next, as if round an
// assertion, start as a statement does and have no body of keyword after them.
func (p *parser) atPlainBlock(keyword token) bool {
	if !p.at("{") || p.ahead(1).kind != name || p.bodyAhead(p.assertionLength(0), keyword) {
		return false
	}
	next := p.ahead(2).kind
	return p.updateAhead(2) != "" && next != "!=" || p.extendedStatement(1) != nil && (next == name || next == "}")
}

func (p *parser) bodyAhead(n int, keyword token) bool {
	t := p.ahead(n)
	outdented := t.first && t.kind != "(" && t.kind != "begin" && t.kind != "{" && t.column <= keyword.indent
	return t.kind != ";" && !p.sequenceEnds(n) && !outdented
}

// atChoice and atPar report whether the operator "or", or "par", comes next.
// Between statements, "||" is the second.
func (p *parser) atChoice() bool { return p.at("or") && !p.atPar() }

func (p *parser) atPar() bool {
	return p.wordAhead(0) == "par" || p.text(p.peek()) == "||" || p.at("∥")
}

// lastCondition reads a condition that ends its statement, so that an "or" may join either.
func (p *parser) lastCondition() Bexp {
	p.trailing = true
	cond := p.bexp()
	p.trailing = false
	return cond
}

// orStatement reports whether an "or" comes next that a statement follows, and
// no condition, as in "assume b or x := 1".
func (p *parser) orStatement() bool {
	if !p.trailing || !p.at("or") {
		return false
	}
	n := 1
	for p.ahead(n).kind == "(" {
		n++
	}
	next := p.ahead(n + 1).kind
	switch p.ahead(n).kind {
	case "skip", "if", "while", "raise", "begin", "{":
		return true
	case name:
		return next == ":=" || next != "!=" && p.updateAhead(n+1) != "" || precedenceOf(next) == loosest && p.extendedStatement(n) != nil
	}
	return false
}

// parallel reads the rest of "S or S par S", whose first operand, left, began at
// start. Within the body of keyword, it leaves an operator that is laid out as
// outside that body.
func (p *parser) parallel(start source.Pos, left Stmt, keyword *token) Stmt {
	if left = p.choice(start, left, keyword); !p.atPar() || p.leavesBody(keyword) {
		return left
	}
	defer p.nest()()
	p.take()
	next := p.peek().Start
	right := p.parallel(next, p.statement(), keyword)
	return &Par{p.since(start), left, right}
}

func (p *parser) choice(start source.Pos, left Stmt, keyword *token) Stmt {
	if !p.atChoice() || p.leavesBody(keyword) {
		return left
	}
	defer p.nest()()
	p.take()
	next := p.peek().Start
	right := p.choice(next, p.statement(), keyword)
	return &Choice{p.since(start), left, right}
}

func (p *parser) leavesBody(keyword *token) bool {
	return keyword != nil && p.peek().first && p.peek().column <= keyword.indent
}

// updateAhead returns the operator of the "+=" or "++", or the like, that is n tokens ahead, or "".
func (p *parser) updateAhead(n int) ArithOp {
	op, next := p.ahead(n), p.ahead(n+1)
	if op.kind == "!=" && p.text(op) == "/=" {
		return Div
	}
	if precedenceOf(op.kind) < sum || next.Start != op.End {
		return ""
	}
	after := p.ahead(n + 2)
	ends := after.first || endsSequence(after.kind) || slices.Contains([]string{";", "or", "||", "∥", "par", "until", "catch"}, p.text(after))
	counts := next.kind == op.kind && precedenceOf(op.kind) == sum && ends
	if next.kind != "=" && !counts {
		return ""
	}
	return ArithOp(op.kind)
}

// update reads "+= a" or "++", or the like, as an assignment to target.
func (p *parser) update(target token) Stmt {
	op := p.updateAhead(0)
	var operand Aexp
	if first := p.take(); first.kind == "!=" || p.take().kind == "=" {
		operand = p.aexp()
	} else {
		operand = &Num{p.since(first.Start), big.NewInt(1)}
	}
	at, x := p.since(target.Start), p.text(target)
	return &Assign{at, x, &Arith{at, op, &Var{At(target.Span), x}, operand}}
}
