package hoare

import (
	"denote/denote/hoare/internal/logic"
	"denote/syntax/while"
)

// extension is stmt for the statements that courses add to While.
func (g *generator) extension(s while.Stmt, p path) path {
	switch s := s.(type) {
	case *while.Abort:
		return g.abort(s, p)
	case *while.Repeat:
		return g.repeat(g.loops[s], p)
	case *while.For:
		return g.forLoop(s, p)
	case *while.Check:
		return g.checkStmt(s, p)
	case *while.Assume:
		return g.assume(s, p)
	case *while.Try:
		return g.handle(s.Body, anyException, s.Handler, p)
	case *while.Choice:
		return g.choice(s, p)
	case *while.Block:
		return g.block(s.Vars, s, p)
	}
	return p
}

// wp(abort, Q) = false, and wlp(abort, Q) = true
func (g *generator) abort(s *while.Abort, p path) path {
	if g.program.Total {
		g.require(obligation{kind: neverAborts, span: s.Span()}, logic.False, p)
	}
	return p.taking(logic.False)
}

// wp(repeat S until b invariant I variant v, Q) = I ∧ ∀ what S assigns.
// I ⇒ wp(S, (b ⇒ Q) ∧ (¬b ⇒ I ∧ v is lower than before S))
func (g *generator) repeat(l *loop, p path) path {
	turn := g.anyTurn(l, p)
	before := g.startTurn(l, turn)
	b, end := g.evaluate(l.test, g.stmt(l.body, turn))
	again := end.taking(logic.Negate(b))
	g.requireVariant(l, again)
	g.endTurn(l, before, again)
	return end.taking(b)
}

// wp(for x := a to b do S, Q) = wp(n := b; x := a; while x <= n do (S; x := x + 1), Q)
func (g *generator) forLoop(s *while.For, p path) path {
	l := g.loops[s]
	_, p = g.evaluate(s.To, p)
	first, p := g.evaluate(s.From, p)
	for _, bound := range l.setup {
		g.remember(bound, p)
	}
	if p.state[g.index[s.Name]] = first; len(l.setup) > 0 {
		defer g.within(p, s)()
	}
	return g.while(l, p)
}

// wp(assert b, Q) = b ∧ Q
func (g *generator) checkStmt(s *while.Check, p path) path {
	b, p := g.evaluate(s.Cond, p)
	g.require(obligation{kind: checked, span: s.Span(), annotation: s.Cond}, b, p)
	return p.taking(b)
}

// wp(assume b, Q) = b ⇒ Q
func (g *generator) assume(s *while.Assume, p path) path {
	b, p := g.evaluate(s.Cond, p)
	return p.taking(b)
}

// wp(S₁ or S₂, Q) = wp(S₁, Q) ∧ wp(S₂, Q)
func (g *generator) choice(s *while.Choice, p path) path {
	first := coin()
	left := g.stmt(s.Left, g.fork(p).taking(first))
	return join(left, g.stmt(s.Right, p.taking(logic.Negate(first))))
}

// wp(begin var x := a; S end, Q) = wp(y := x; x := a; S; x := y, Q), however S ends
func (g *generator) block(vars []*while.Local, s *while.Block, p path) path {
	if len(vars) == 0 {
		defer g.within(p, s.Body, s.Vars...)()
		return g.stmt(s.Body, p)
	}
	value, p := g.evaluate(vars[0].Value, p)
	x := g.index[vars[0].Name]
	outer := p.state[x]
	p.state[x], p.state[g.index[g.saved[vars[0]]]] = value, outer

	raisedBefore := make([]int, len(g.handlers))
	for i, h := range g.handlers {
		raisedBefore[i] = len(h.raised)
	}
	p = g.block(vars[1:], s, p)
	for i, h := range g.handlers {
		for _, raised := range h.raised[raisedBefore[i]:] {
			raised.state[x] = outer
		}
	}
	p.state[x] = outer
	return p
}
