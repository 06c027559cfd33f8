package hoare

import (
	"cmp"

	"denote/denote/hoare/internal/logic"
	"denote/denote/hoare/internal/lower"
	"denote/syntax/source"
	"denote/syntax/while"
)

// wp(while b invariant I variant v do S, Q) = I ∧ ∀ what S assigns.
// (I ∧ b ⇒ v ≥ 0 ∧ wp(S, I ∧ v < v before S)) ∧ (I ∧ ¬b ⇒ Q)
func (g *generator) while(l *loop, p path) path {
	if l.counter != "" {
		return g.countedLoop(l, p)
	}
	b, head := g.test(l, g.anyTurn(l, p))
	turn := g.fork(head).taking(b)
	if g.requireVariant(l, turn); g.program.Total && len(l.variant) == 1 {
		v := l.variant[0]
		g.require(obligation{kind: bounded, span: l.spanOf(v), annotation: v, loop: l}, logic.Ge.Of(g.in(turn.state).value(v), logic.Int(0)), turn)
	}
	before := g.startTurn(l, turn)
	end := g.stmt(l.body, turn)
	if l.step != nil {
		g.remember(l.step, end)
	}
	g.endTurn(l, before, end)
	return head.taking(logic.Negate(b))
}

// test returns the value of a loop's test, and the runs in which it has one.
// That of a for loop always has: its bound was evaluated before.
func (g *generator) test(l *loop, p path) (*logic.Term, path) {
	if l.step != nil {
		return g.in(p.state).truth(l.test), p
	}
	return g.evaluate(l.test, p)
}

// anyTurn requires the invariant on entry to l, and returns the runs that come to the start of any turn.
func (g *generator) anyTurn(l *loop, p path) path {
	g.requireInvariant(obligation{kind: onEntry, loop: l}, p)
	p = g.havoc(l, p)
	return p.knowing(g.in(p.state).truth(l.known()))
}

// havoc returns p, knowing nothing of what l assigns.
func (g *generator) havoc(l *loop, p path) path {
	g.entries[l] = g.fork(p)
	for name := range l.assigned {
		p.state[g.index[name]] = logic.NewFree(name)
	}
	return g.forget(p, "the invariant and the loop's test")
}

// requireInvariant adds an obligation for each line of the invariant.
func (g *generator) requireInvariant(o obligation, p path) {
	l := o.loop
	var lines []while.Bexp
	for _, c := range conjuncts(l.invariant) {
		if last := len(lines) - 1; last >= 0 && g.line(l.spanOf(lines[last])) == g.line(l.spanOf(c)) {
			lines[last] = lower.All(lines[last], c)
		} else {
			lines = append(lines, c)
		}
	}
	for _, line := range lines {
		o.span = l.spanOf(line)
		g.check(o, line, p)
	}
	if len(l.guesses) > 0 {
		o.span, o.guessed = l.Span(), true
		g.check(o, lower.All(l.guesses...), p)
	}
}

// requireVariant requires that no run takes p, if l has to end and nothing says why it does.
func (g *generator) requireVariant(l *loop, p path) {
	if g.program.Total && l.lacksVariant() {
		g.require(obligation{kind: hasVariant, span: l.spanOf(l.test), loop: l}, logic.False, p)
	}
}

// startTurn sets the logical variables of a turn, and returns the state that it starts in.
func (g *generator) startTurn(l *loop, turn path) state {
	for _, name := range l.namings {
		g.remember(name, turn)
		if turn.from != nil {
			g.remember(name, path{state: turn.from.state})
		}
	}
	return g.fork(turn).state
}

func (g *generator) endTurn(l *loop, before state, end path) {
	g.requireInvariant(obligation{kind: kept, loop: l, before: before}, end)
	if g.program.Total && len(l.variant) > 0 {
		o := obligation{kind: decreased, span: l.spanOf(l.variant[0]), annotation: tuple(l.variant), loop: l, before: before}
		g.require(o, l.lowers(g.in(end.state), g.in(before)), end)
	}
}

// lowers says that the variant is lower now than it was, in lexicographic order.
// The part that falls must not have been negative. Where that is known from a
// condition of its own, it is left unsaid.
func (l *loop) lowers(now, then env) *logic.Term {
	_, repeats := l.Stmt.(*while.Repeat)
	lowered, equal := logic.False, logic.True
	for i, v := range l.variant {
		after, before := now.value(v), then.lookup(l.former[i])
		fell := falls(before, after)
		if len(l.variant) == 1 && !repeats {
			fell = logic.Lt.Of(after, before)
		}
		lowered, equal = logic.Any(lowered, logic.All(equal, fell)), logic.All(equal, logic.Eq.Of(after, before))
	}
	return lowered
}

// [P(z+1)] S [P(z)], P(z+1) ⊨ b and P(0) ⊨ ¬b give [∃z ∈ ℕ. P(z)] while b do S [P(0)]
func (g *generator) countedLoop(l *loop, p path) path {
	zero, span := logic.Int(0), l.spanOf(l.invariant)
	g.require(obligation{kind: onEntry, span: span, loop: l}, l.someCount(g.in(p.state)), p)
	p = g.havoc(l, p)
	left := p.state[g.index[l.counter]]
	natural := logic.Ge.Of(left, zero)
	b, head := g.evaluate(l.test, p.knowing(natural).knowing(g.in(p.state).truth(l.invariant)))
	g.require(obligation{kind: counting, span: span, annotation: l.test}, b, head.knowing(logic.Gt.Of(left, zero)))
	g.require(obligation{kind: counted, span: span}, logic.Negate(b), head.knowing(logic.Eq.Of(left, zero)))

	turn := g.fork(head).taking(b).knowing(logic.Gt.Of(left, zero))
	turn.state[g.index[l.counter]] = logic.Sub.Of(left, logic.Int(1))
	if g.scope != nil {
		defer func(outer *scope) { g.scope = outer }(g.scope)
		g.scope = &scope{path{facts: g.scope.facts}.knowing(logic.Gt.Of(left, zero)).facts, g.scope.changing}
	}
	before := g.fork(turn).state
	g.check(obligation{kind: kept, span: span, before: before}, l.invariant, g.stmt(l.body, turn))
	return head.taking(logic.Negate(b)).knowing(logic.Eq.Of(left, zero))
}

// someCount is ∃z ∈ ℕ. P(z).
func (l *loop) someCount(e env) *logic.Term {
	z := logic.NewBound(l.counter)
	return logic.Exists.Of(z, logic.All(logic.Ge.Of(z, logic.Int(0)), e.bind(l.counter, z).truth(l.invariant)))
}

// tuple returns a variant as it is written.
func tuple(parts []while.Aexp) while.Aexp {
	if len(parts) == 1 {
		return parts[0]
	}
	return &while.Call{Name: while.Tuple, Args: parts}
}

// known returns all that holds at the start of a turn.
func (l *loop) known() while.Bexp {
	return lower.All(append([]while.Bexp{l.invariant, l.bounds}, l.guesses...)...)
}

func (l *loop) lacksVariant() bool { return len(l.variant) == 0 && l.bounds == nil && l.counter == "" }

// spanOf returns where an annotation was written, or else where the loop was.
func (l *loop) spanOf(annotation while.Node) source.Span { return cmp.Or(annotation.Span(), l.Span()) }
