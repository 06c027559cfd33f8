package while

import (
	"math/big"
	"strings"
)

// A precedence says how tightly an operator binds.
type precedence int

const (
	loosest precedence = iota // let, if and the quantifiers, which reach as far right as they can
	equivalence
	implication
	disjunction
	conjunction
	negation
	comparison
	sum
	product
	unary
)

// precedenceOf returns the precedence of an infix operator, or else loosest.
func precedenceOf(op string) precedence {
	switch op {
	case string(Iff):
		return equivalence
	case "=>":
		return implication
	case "or":
		return disjunction
	case "and":
		return conjunction
	case "=", "==", "!=", "<=", "<", ">=", ">":
		return comparison
	case "+", "-":
		return sum
	case "*", "/", "%":
		return product
	}
	return loosest
}

func (p *parser) aexp() Aexp { return p.arithmetic(p.expr(sum)) }
func (p *parser) bexp() Bexp { return p.boolean(p.expr(loosest)) }

func (p *parser) arithmetic(n Node) Aexp {
	a, ok := n.(Aexp)
	if !ok {
		p.failf(n.Span().Start, "expected an integer, found a condition")
	}
	return a
}

func (p *parser) boolean(n Node) Bexp {
	switch n := n.(type) {
	case Bexp:
		return n
	case *Call:
		if !IsName(n.Name) {
			break
		}
		if p.asked == nil {
			p.asked = map[*Call]bool{}
		}
		p.asked[n] = true
		return &Compare{n.At, Eq, n, &Num{n.At, big.NewInt(1)}}
	}
	if p.at(":=") {
		p.failf(p.peek().Start, "expected a condition, found an assignment; compare with '='")
	}
	p.failf(n.Span().Start, "expected a condition, found an integer; compare it, as in '%s != 0'", Abbreviate(n, 40))
	return nil
}

// expr reads an expression of either sort whose operators bind at least as
// tightly as least. One grammar for both spares a guess at what '(' opens.
func (p *parser) expr(least precedence) Node {
	first := p.peek()
	start, left := first.Start, p.operand()
	var compared Aexp // the middle of a <= b <= c
	for {
		op := p.peek()
		level := precedenceOf(op.kind)
		if _, ok := left.(Aexp); ok {
			p.doubtDivision()
		}
		if least == loosest && p.acceptSign("?") {
			return p.branches(first, p.boolean(left), ":")
		} else if level == loosest || level < least || p.orStatement() {
			return left
		}
		p.doubtComment(p.take())
		switch level {
		case sum, product:
			l, r := p.arithmetic(left), p.arithmetic(p.expr(level+1))
			left = &Arith{p.since(start), ArithOp(op.kind), l, r}
		case comparison:
			relation := CompareOp(strings.Replace(op.kind, "==", "=", 1))
			ordering := relation != Eq && relation != Ne
			right := p.aexp()
			if compared != nil && ordering {
				link := &Compare{p.since(compared.Span().Start), relation, compared, right}
				left = &Logic{p.since(start), And, p.boolean(left), link}
			} else {
				left = &Compare{p.since(start), relation, p.arithmetic(left), right}
			}
			if compared = nil; ordering {
				compared = right
			}
		case equivalence, implication:
			p.onlyInAnnotations(op)
			leave := p.nest()
			l, r := p.boolean(left), p.boolean(p.expr(implication))
			left = &Logic{p.since(start), LogicOp(op.kind), l, r}
			leave()
		default:
			l, r := p.boolean(left), p.boolean(p.expr(level+1))
			left = &Logic{p.since(start), LogicOp(op.kind), l, r}
		}
	}
}

func (p *parser) operand() Node {
	if p.annotating {
		return p.assertionOperand()
	}
	return p.plainOperand()
}

func (p *parser) plainOperand() Node {
	t := p.peek()
	switch {
	case t.kind == numeral:
		return p.numeral()
	case t.kind == "true", t.kind == "false":
		return &Bool{At(p.take().Span), t.kind == "true"}
	case t.kind == string(Forall), t.kind == string(Exists):
		return p.quantified(Quantifier(p.take().kind), t)
	case p.atQuantifierWord():
		return p.quantified(Quantifier(p.text(p.take())), t)
	case t.kind == name && p.ahead(1).kind == "(" && !p.ahead(1).first && !p.juxtaposed:
		return p.call()
	case t.kind == name && p.ahead(1).kind == "[" && p.ahead(1).Start == t.End && (!p.annotating || p.substitutionLength(1) == 0):
		p.extension(p.ahead(1), "arrays")
	case t.kind == name:
		return &Var{At(p.take().Span), p.text(t)}
	}
	defer p.nest()()
	switch {
	case p.accept("-"):
		operand := p.arithmetic(p.operand())
		return &Neg{p.since(t.Start), operand}
	case p.accept("not"):
		operand := p.boolean(p.expr(comparison))
		return &Not{p.since(t.Start), operand}
	case p.accept("("):
		inner := p.expr(loosest)
		p.close(t, ")")
		return inner
	case p.at("let"):
		return p.let()
	case p.at("if"):
		return p.conditional()
	}
	p.expected("an expression")
	return nil
}

func (p *parser) numeral() *Num {
	t := p.take()
	digits, base := p.text(t), 10
	if len(digits) > 2 && strings.EqualFold(digits[:2], "0b") {
		digits, base = digits[2:], 2
	}
	value, ok := new(big.Int).SetString(digits, base)
	if !ok {
		p.failf(t.Start, "%s is not a numeral: write decimal digits, or binary ones after 0b", p.describe(t))
	}
	if p.at(".") && p.peek().Start == t.End && p.ahead(1).kind == numeral {
		p.failf(t.Start, "While has integers only")
	}
	return &Num{At(t.Span), value}
}

// let reads "let x = a in a", or "let x a a".
func (p *parser) let() Aexp {
	start := p.take().Start
	bound := p.text(p.expect(name))
	outer := p.juxtaposed
	bare := !p.accept(":=") && !p.accept("=")
	p.juxtaposed = outer || bare
	value := p.aexp()
	if p.juxtaposed = outer; !bare {
		p.expect("in")
	}
	body := p.aexp()
	return &Let{p.since(start), bound, value, body}
}

func (p *parser) onlyInAnnotations(t token) {
	if t.kind == "=>" && !p.annotating {
		p.failf(t.Start, "%s is implication, which only an assertion can use; 'at least' is '>='", p.describe(t))
	}
	if !p.annotating {
		p.failf(t.Start, "only an assertion can use %s in an expression", p.describe(t))
	}
}

// list reads "(item, item, ...)".
func (p *parser) list(item func()) {
	open := p.expect("(")
	for more := !p.at(")"); more; more = p.accept(",") {
		item()
	}
	p.close(open, ")")
}
