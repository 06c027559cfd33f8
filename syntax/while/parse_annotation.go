package while

import (
	"math/big"
	"slices"

	"denote/syntax/source"
)

// program reads a file: functions, and a statement between two optional assertions.
func (p *parser) program() *Program {
	program := &Program{File: p.file}
	stmts := p.sequence()
	for p.atFunction() {
		program.Functions = append(program.Functions, p.function())
		stmts = append(stmts, p.sequence()...)
	}
	if !p.at(eof) {
		p.unopened(p.peek())
	}
	p.checkNotAllAssertions(stmts)
	var brackets []source.Pos
	if len(stmts) > 0 {
		if pre, ok := stmts[0].(*Assert); ok {
			program.Pre, stmts, brackets = pre.Cond, stmts[1:], append(brackets, pre.Start)
		}
		if post, ok := stmts[len(stmts)-1].(*Assert); ok {
			program.Post, stmts, brackets = post.Cond, stmts[:len(stmts)-1], append(brackets, post.Start)
		}
	}
	program.Body = p.join(stmts)
	program.Total = len(brackets) > 0 && p.file.Text[brackets[0]] == '['
	p.annotation(func() {
		if len(brackets) == 2 && p.file.Text[brackets[0]] != p.file.Text[brackets[1]] {
			p.failf(brackets[1], "a triple is {P} S {Q} for partial correctness or [P] S [Q] for total, not a mixture")
		}
		p.checkFunctions(program.Functions)
	})
	return program
}

// annotation runs read with the forms of assertions allowed. If the parser is
// lenient, a fault is only a warning.
func (p *parser) annotation(read func()) (ok bool) {
	depth, calls := p.depth, len(p.calls)
	p.annotating = true
	fault := p.try(read)
	p.annotating, p.depth = false, depth
	if fault != nil && !p.lenient {
		panic(fault)
	}
	if fault != nil {
		p.warnings, p.calls = append(p.warnings, fault), p.calls[:calls]
	}
	return fault == nil
}

// assertionLength returns the number of tokens in the assertion that starts n
// tokens ahead. It is 0 if there is none: braces round what can only be
// statements are a block wherever they stand.
func (p *parser) assertionLength(n int) int {
	closer := "}"
	if open := p.ahead(n).kind; open == "[" {
		closer = "]"
	} else if open != "{" {
		return 0
	}
	for i := n + 1; ; i++ {
		switch kind := p.ahead(i).kind; kind {
		case closer:
			if i == n+1 {
				return 0
			}
			return i + 1 - n
		case ":=":
			if p.ahead(i-2).kind != "let" {
				return 0
			}
		case eof, "{", ";", "skip", "while", "raise", "begin":
			return 0
		}
	}
}

func (p *parser) atAssertion() bool { return p.assertionLength(0) > 0 }

// assertion reads "{A}" or "[A]". Cond is nil if a lenient parser could not read it.
func (p *parser) assertion() *Assert {
	end := p.next + p.assertionLength(0)
	open := p.take()
	var cond Bexp
	if !p.annotation(func() { cond = p.bexp(); p.close(open, p.tokens[end-1].kind) }) {
		cond = nil
	}
	p.next = end
	return &Assert{p.since(open.Start), cond}
}

// loopAnnotations reads what stands between a loop's condition and its body.
func (p *parser) loopAnnotations(invariant *Bexp, variant *Aexp) {
	defer func() { p.annotating = false }()
	for {
		p.annotating = true
		switch length := p.assertionLength(0); {
		case p.atWord("invariant") && p.assertionLength(1) > 0:
			p.take()
			*invariant = conjoin(*invariant, p.assertion().Cond)
		case p.atWord("invariant"):
			p.take()
			*invariant = conjoin(*invariant, p.bexp())
		case p.atWord("variant"), p.atWord("decreases"):
			if keyword := p.take(); *variant != nil {
				p.failf(keyword.Start, "a loop has one variant")
			}
			*variant = p.aexp()
		case length > 0 && p.ahead(length).kind == "do":
			*invariant = conjoin(*invariant, p.assertion().Cond)
		default:
			return
		}
	}
}

// conjoin returns "a and b", where either may be missing.
func conjoin(a, b Bexp) Bexp {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	}
	return &Logic{At{a.Span().Start, b.Span().End}, And, a, b}
}

func (p *parser) atFunction() bool { return p.atWord("function") && p.ahead(1).kind == name }

func (p *parser) function() *Function {
	p.annotating = true
	defer func() { p.annotating = false }()
	keyword := p.take()
	f := &Function{Name: p.text(p.take())}
	p.list(func() {
		param := p.expect(name)
		if slices.Contains(f.Params, p.text(param)) {
			p.failf(param.Start, "%s has two parameters called %s", f.Name, p.describe(param))
		}
		f.Params = append(f.Params, p.text(param))
	})
	if p.atWord("decreases") {
		p.take()
		f.Decreases = p.aexp()
	}
	if !p.accept("=") && !p.accept(":=") {
		p.failf(p.peek().Start, "expected '=' and an expression: a function is for assertions, and While has no procedures")
	}
	switch body := p.expr(loosest).(type) {
	case Aexp:
		f.Body = body
	case Bexp:
		at := At(body.Span())
		f.Body = &Conditional{at, body, &Num{at, big.NewInt(1)}, &Num{at, big.NewInt(0)}}
		if p.predicates == nil {
			p.predicates = map[*Function]bool{}
		}
		p.predicates[f] = true
	}
	f.At = p.since(keyword.Start)
	return f
}

// checkFunctions checks that each function is closed, and that each call fits one.
func (p *parser) checkFunctions(functions []*Function) {
	defined := map[string]*Function{}
	for _, f := range functions {
		if defined[f.Name] != nil {
			p.failf(f.Start, "the function %s is defined twice", f.Name)
		}
		defined[f.Name] = f
		for _, x := range FreeVars(f.Body, f.Decreases) {
			if !slices.Contains(f.Params, x) {
				p.failf(f.Start, "the function %s uses %s, which is not one of its parameters", f.Name, x)
			}
		}
	}
	for _, call := range p.calls {
		switch f := defined[call.Name]; {
		case f == nil:
			p.failf(call.Start, "no function %s is defined; write 'function %[1]s(...) = ...' before the program", call.Name)
		case len(f.Params) != len(call.Args):
			p.failf(call.Start, "the function %s has %d parameter(s), but is given %d", f.Name, len(f.Params), len(call.Args))
		case p.asked[call] && !p.predicates[f]:
			p.failf(call.Start, "expected a condition, but the function %s gives an integer", f.Name)
		}
	}
}
