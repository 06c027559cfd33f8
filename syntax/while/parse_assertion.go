package while

import (
	"cmp"
	"math/big"
	"slices"
)

// This file reads the forms of expression that only annotations have. Their
// signs are illegal characters to the scanner, as they are in a statement.

// maxExpansion is the most nodes that a substitution may leave in an assertion.
const maxExpansion = 10_000

// acceptSign reads a sign of the assertions, if one is being read.
func (p *parser) acceptSign(text string) bool {
	if !p.annotating || p.text(p.peek()) != text {
		return false
	}
	p.take()
	return true
}

// assertionOperand reads an operand with what binds tighter than a unary minus:
// n!, a^b and A[x ↦ a].
func (p *parser) assertionOperand() Node {
	start := p.peek().Start
	var n Node
	switch {
	case p.acceptSign("|"):
		n = p.absolute()
	case p.at(name) && p.text(p.ahead(1)) == "∈":
		n = p.membership()
	default:
		n = p.plainOperand()
	}
	depth := p.depth
	defer func() { p.depth = depth }()
	for ; !p.peek().first; p.nest() {
		switch {
		case p.acceptSign("!"):
			n = &Call{p.since(start), Factorial, []Aexp{p.arithmetic(n)}}
		case p.acceptSign("^"):
			leave := p.nest()
			base, exponent := p.arithmetic(n), p.arithmetic(p.operand())
			n = &Call{p.since(start), Power, []Aexp{base, exponent}}
			leave()
		case p.substitutionLength(0) > 0:
			n = p.substituted(n)
		default:
			return n
		}
	}
	return n
}

// absolute reads "|a|", after its first bar.
func (p *parser) absolute() Aexp {
	defer p.nest()()
	open := p.previous()
	operand := p.arithmetic(p.expr(loosest))
	if !p.acceptSign("|") {
		p.close(open, "|")
	}
	return &Call{p.since(open.Start), Absolute, []Aexp{operand}}
}

// membership reads "z ∈ ℕ", and "z ∈ ℕ, A", which says that A holds of some such z.
func (p *parser) membership() Bexp {
	defer p.nest()()
	z := p.take()
	in := p.domain(z)
	if !p.accept(",") {
		return cmp.Or[Bexp](in, &Bool{p.since(z.Start), true})
	}
	body := conjoin(in, p.bexp())
	return &Quantified{p.since(z.Start), Exists, p.text(z), body}
}

// domain reads any "∈ ℕ" or "∈ ℤ" after the variable z, and returns what it says of z, or nil.
func (p *parser) domain(z token) Bexp {
	if !p.acceptSign("∈") && !p.accept("in") {
		return nil
	}
	switch set := p.expect(name); p.text(set) {
	case "ℕ", "N", "nat", "Nat":
		at := p.since(z.Start)
		return &Compare{at, Ge, &Var{At(z.Span), p.text(z)}, &Num{at, new(big.Int)}}
	case "ℤ", "Z", "int", "Int":
	default:
		p.failf(set.Start, "a variable ranges over ℕ or ℤ, not %s", p.describe(set))
	}
	return nil
}

func (p *parser) atQuantifierWord() bool {
	return (p.atWord(string(Forall)) || p.atWord(string(Exists))) && p.ahead(1).kind == name && !p.ahead(1).first
}

// quantified reads "x, y ∈ ℕ. A", after its quantifier. The domain is optional,
// and ':' or ',' may stand for the dot.
func (p *parser) quantified(q Quantifier, keyword token) Bexp {
	p.onlyInAnnotations(keyword)
	depth := p.depth
	defer func() { p.depth = depth }()
	var bound []token
	for more := true; more; more = p.at(name) || p.atBinder() && p.accept(",") {
		p.nest()
		bound = append(bound, p.expect(name))
	}
	var domains Bexp
	for _, z := range bound {
		end := p.next
		if domains = conjoin(domains, p.domain(z)); z != bound[len(bound)-1] {
			p.next = end
		}
	}
	if !p.accept(":") && !p.accept(",") {
		p.expect(".")
	}
	body := p.bexp()
	if domains != nil && q == Forall {
		body = &Logic{p.since(keyword.Start), Implies, domains, body}
	} else {
		body = conjoin(domains, body)
	}
	for _, z := range slices.Backward(bound) {
		body = &Quantified{p.since(keyword.Start), q, p.text(z), body}
	}
	return body
}

// atBinder reports whether a quantifier binds one more variable after the comma that comes next.
func (p *parser) atBinder() bool {
	after := p.ahead(2)
	return p.ahead(1).kind == name && (slices.Contains([]string{".", ":", ",", "in", name}, after.kind) || p.text(after) == "∈")
}

// conditional reads an if-expression.
func (p *parser) conditional() Node {
	keyword := p.take()
	p.onlyInAnnotations(keyword)
	cond := p.bexp()
	p.expect("then")
	return p.branches(keyword, cond, "else")
}

// branches reads the rest of "if b then e else e" or "b ? e : e". A choice
// between conditions is two implications.
func (p *parser) branches(first token, cond Bexp, separator string) Node {
	defer p.nest()()
	then := p.expr(loosest)
	p.expect(separator)
	reach := loosest
	a, isInteger := then.(Aexp)
	if isInteger && (separator == "else" || !p.atTernary()) {
		reach = sum
	}
	otherwise := p.expr(reach)
	at := p.since(first.Start)
	if b, ok := otherwise.(Aexp); ok && isInteger {
		return &Conditional{at, cond, a, b}
	}
	return &Logic{at, And,
		&Logic{at, Implies, cond, p.boolean(then)},
		&Logic{at, Implies, &Not{at, cond}, p.boolean(otherwise)}}
}

// atTernary reports whether the expression that comes next, on this line, is "b ? e : e".
func (p *parser) atTernary() bool {
	for n, depth := 0, 0; depth >= 0 && n < maxExpansion; n++ {
		switch t := p.ahead(n); {
		case t.kind == "(":
			depth++
		case t.kind == ")":
			depth--
		case depth == 0 && p.text(t) == "?":
			return true
		case depth == 0 && (t.kind == ":" || t.kind == ","), n > 0 && t.first, t.kind == eof, t.kind == "}", t.kind == "]":
			return false
		}
	}
	return false
}

// substitutionLength returns the number of tokens of the "[x ↦ a]", "[x |-> a]"
// or "[a/x]" that starts n tokens ahead, or 0 if there is none.
func (p *parser) substitutionLength(n int) int {
	if p.ahead(n).kind != "[" {
		return 0
	}
	for i := n + 1; ; i++ {
		switch kind := p.ahead(i).kind; {
		case kind == "]" && (p.mapsTo(n+2) || p.ahead(i-2).kind == "/" && p.ahead(i-1).kind == name):
			return i + 1 - n
		case kind == "]", kind == "[", kind == eof, precedenceOf(kind) == comparison:
			return 0
		}
	}
}

// mapsTo reports whether ↦ or |-> stands n tokens ahead.
func (p *parser) mapsTo(n int) bool {
	return p.text(p.ahead(n)) == "↦" || p.text(p.ahead(n)) == "|" && p.text(p.ahead(n+1)) == "->"
}

// substituted reads a substitution, and returns n with it carried out.
func (p *parser) substituted(n Node) Node {
	end := p.next + p.substitutionLength(0)
	open := p.take()
	x := p.tokens[end-2]
	var value Aexp
	if p.mapsTo(1) {
		if x = p.expect(name); p.acceptSign("|") {
			p.take()
		} else {
			p.acceptSign("↦")
		}
		value = p.aexp()
	} else {
		slash := &p.tokens[end-3]
		slash.kind = "]" // for now, so that it is not read as a division
		defer func() { slash.kind = "/" }()
		value = p.aexp()
		p.expect("]")
		p.expect(name)
	}
	p.close(open, "]")
	return p.expand(open, n, map[string]Aexp{p.text(x): value})
}

// expand substitutes in n. Repeated, that could outgrow any memory.
func (p *parser) expand(at token, n Node, with map[string]Aexp) Node {
	n, size := Subst(n, with), 0
	if Inspect(n, func(Node) bool { size++; return size <= maxExpansion }); size > maxExpansion {
		p.failf(at.Start, "written out, this assertion has more than %d parts", maxExpansion)
	}
	return n
}

// call reads "f(a, ...)". A predicate on the state is written out in its place.
func (p *parser) call() Node {
	defer p.nest()()
	callee := p.take()
	if !p.annotating {
		p.failf(callee.Start, "While has no calls: only an assertion can use the function %s", p.describe(callee))
	}
	call := &Call{Name: p.text(callee)}
	p.list(func() { call.Args = append(call.Args, p.arithmetic(p.expr(loosest))) })
	call.At = p.since(callee.Start)
	f := p.abbreviations[call.Name]
	if f == nil {
		p.calls = append(p.calls, call)
		return call
	}
	p.checkArguments(call, len(f.Params))
	with := map[string]Aexp{}
	for i, param := range f.Params {
		with[param] = call.Args[i]
	}
	return placed(p.expand(callee, f.Body.(*Conditional).Cond, with).(Bexp), call.At)
}

// placed returns b as if it and its conjuncts were written at another place.
func placed(b Bexp, at At) Bexp {
	switch b := b.(type) {
	case *Logic:
		return &Logic{at, b.Op, placed(b.Left, at), placed(b.Right, at)}
	case *Compare:
		return &Compare{at, b.Op, b.Left, b.Right}
	case *Not:
		return &Not{at, b.Operand}
	case *Quantified:
		return &Quantified{at, b.Quantifier, b.Name, b.Body}
	}
	return b
}

// variant reads "a", or "a, b, ..." with or without parentheses.
func (p *parser) variant() Aexp {
	start, bracketed := p.peek().Start, false
	for n, depth := 0, 0; n == 0 || depth > 0 && p.ahead(n).kind != eof && !bracketed; n++ {
		switch p.ahead(n).kind {
		case "(":
			depth++
		case ")":
			depth--
		case ",":
			bracketed = depth == 1
		}
	}
	var parts []Aexp
	if bracketed {
		p.list(func() { parts = append(parts, p.aexp()) })
	}
	for more := !bracketed; more; more = p.accept(",") {
		parts = append(parts, p.aexp())
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return &Call{p.since(start), Tuple, parts}
}
