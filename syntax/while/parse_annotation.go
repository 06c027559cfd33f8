package while

import (
	"math/big"
	"slices"
)

// program reads a file: functions, and a statement between two optional assertions.
func (p *parser) program() *Program {
	program := &Program{File: p.file}
	stmts := p.sequence()
	for p.atFunction() {
		p.definition(program)
		stmts = append(stmts, p.sequence()...)
	}
	if !p.at(eof) {
		p.unopened(p.peek())
	}
	p.checkNotAllAssertions(stmts)
	var ends []*Assert
	if len(stmts) > 0 {
		if pre, ok := stmts[0].(*Assert); ok {
			program.Pre, stmts, ends = pre.Cond, stmts[1:], append(ends, pre)
		}
		if post, ok := stmts[len(stmts)-1].(*Assert); ok {
			program.Post, stmts, ends = post.Cond, stmts[:len(stmts)-1], append(ends, post)
		}
	}
	program.Body = p.join(stmts)
	program.Total = slices.ContainsFunc(ends, p.claimsTermination)
	p.annotation(func() {
		if len(ends) == 2 && p.file.Text[ends[0].Start] != p.file.Text[ends[1].Start] {
			p.failf(ends[1].Start, "a triple is {P} S {Q} for partial correctness or [P] S [Q] for total, not a mixture")
		}
		p.checkDefinitions(program)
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
		case "[":
			i += max(p.substitutionLength(i)-1, 0)
		case ":=":
			if i < n+2 || p.ahead(i-2).kind != "let" {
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
				p.failf(keyword.Start, "a loop has one variant; for a lexicographic order, write 'variant a, b'")
			}
			*variant = p.variant()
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

// atFunction reports whether a function, a predicate or a lemma comes next.
func (p *parser) atFunction() bool {
	return (p.atWord("function") || p.atWord("predicate") || p.atWord("lemma")) && p.ahead(1).kind == name
}

// definition reads a function or a lemma into program.
func (p *parser) definition(program *Program) {
	p.annotating = true
	defer func() { p.annotating = false }()
	keyword := p.take()
	f := &Function{Name: p.text(p.take())}
	if p.abbreviations[f.Name] != nil {
		p.failf(keyword.Start, "the function %s is defined twice", f.Name)
	}
	if p.text(keyword) != "lemma" || !p.at(":") {
		p.list(func() {
			param := p.expect(name)
			if slices.Contains(f.Params, p.text(param)) {
				p.failf(param.Start, "%s has two parameters called %s", f.Name, p.describe(param))
			}
			f.Params = append(f.Params, p.text(param))
		})
	}
	if p.atWord("decreases") {
		p.take()
		f.Decreases = p.aexp()
	}
	if p.text(keyword) == "lemma" {
		p.expect(":")
		claim := p.bexp()
		program.Lemmas = append(program.Lemmas, &Lemma{p.since(keyword.Start), f.Name, f.Params, f.Decreases, claim})
		return
	}
	calls := len(p.calls)
	p.functionBody(f)
	f.At = p.since(keyword.Start)
	recursive := slices.ContainsFunc(p.calls[calls:], func(c *Call) bool { return c.Name == f.Name })
	if p.predicates[f] && !recursive && stranger(f.Params, f.Body) != "" {
		p.abbreviations[f.Name] = f
	} else {
		program.Functions = append(program.Functions, f)
	}
}

func (p *parser) functionBody(f *Function) {
	if !p.accept("=") && !p.accept(":=") {
		p.failf(p.peek().Start, "expected '=' and an expression: a function is for assertions; for statements, write 'proc p is S'")
	}
	switch body := p.expr(loosest).(type) {
	case Aexp:
		f.Body = body
	case Bexp:
		at := At(body.Span())
		f.Body = &Conditional{at, body, &Num{at, big.NewInt(1)}, &Num{at, big.NewInt(0)}}
		if p.predicates == nil {
			p.predicates, p.abbreviations = map[*Function]bool{}, map[string]*Function{}
		}
		p.predicates[f] = true
	}
}

// stranger returns a free variable of nodes that is not one of params, or "".
func stranger(params []string, nodes ...Node) string {
	for _, x := range FreeVars(nodes...) {
		if !slices.Contains(params, x) {
			return x
		}
	}
	return ""
}

// checkDefinitions checks that each function and lemma is closed, and that each call fits a function.
func (p *parser) checkDefinitions(program *Program) {
	defined := map[string]*Function{}
	for _, f := range program.Functions {
		if defined[f.Name] != nil || p.abbreviations[f.Name] != nil {
			p.failf(f.Start, "the function %s is defined twice", f.Name)
		}
		defined[f.Name] = f
		if x := stranger(f.Params, f.Body, f.Decreases); x != "" {
			p.failf(f.Start, "the function %s uses %s, which is not one of its parameters", f.Name, x)
		}
	}
	for _, l := range program.Lemmas {
		if x := stranger(l.Params, l.Claim, l.Decreases); x != "" {
			p.failf(l.Start, "the lemma %s uses %s, which is not one of its parameters", l.Name, x)
		}
	}
	for _, call := range p.calls {
		f := defined[call.Name]
		switch {
		case f != nil:
			p.checkArguments(call, len(f.Params))
		case call.Name == "abs":
			p.checkArguments(call, 1)
		case call.Name == "gcd", call.Name == "min", call.Name == "max":
			p.checkArguments(call, max(len(call.Args), 2))
		case p.abbreviations[call.Name] != nil:
			p.failf(call.Start, "the predicate %s speaks of the state, so it must be defined before it is used", call.Name)
		default:
			p.failf(call.Start, "no function %s is defined; write 'function %[1]s(...) = ...' before the program", call.Name)
		}
		if p.asked[call] && !p.predicates[f] {
			p.failf(call.Start, "expected a condition, but the function %s gives an integer", call.Name)
		}
	}
}

func (p *parser) checkArguments(call *Call, params int) {
	if params != len(call.Args) {
		p.failf(call.Start, "the function %s has %d parameter(s), but is given %d", call.Name, params, len(call.Args))
	}
}
