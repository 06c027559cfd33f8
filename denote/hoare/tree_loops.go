package hoare

import (
	"slices"

	"denote/denote/evidence"
	"denote/denote/hoare/internal/logic"
	"denote/denote/hoare/internal/lower"
	"denote/syntax/while"
)

// invariant returns that of l, with as much of its frame as the tree carries.
func (b *builder) invariant(l *loop) *logic.Term {
	invariant := b.assertion(lower.All(append([]while.Bexp{l.invariant}, l.guesses...)...))
	if b.cuts = true; b.framing == unframed {
		return invariant
	}
	frame := append(logic.Conjuncts(b.assertion(l.bounds)), b.frame(l)...)
	if b.framing == plainFrames {
		frame = slices.DeleteFunc(frame, func(f *logic.Term) bool { return f.Op == logic.Exists })
	}
	return b.joined(invariant, frame)
}

// naming makes variables live until the function that it returns is called, and says what they stand for.
func (b *builder) naming(namings []*while.Assign) (equations *logic.Term, done func()) {
	outer := b.live
	equations = logic.True
	for _, z := range namings {
		b.live, equations = append(b.live, z.Name), logic.All(equations, logic.Eq.Of(b.in(b.initial).value(z.Value), b.variable(z.Name)))
	}
	return equations, func() { b.live = outer }
}

// progress returns what a turn must achieve besides the invariant.
func (b *builder) progress(l *loop) *logic.Term {
	if !b.program.Total || len(l.variant) == 0 {
		return logic.True
	}
	return l.lowers(b.in(b.initial), b.in(b.initial))
}

// {I ∧ b} S {I} gives {I} while b do S {I ∧ ¬b}
// [I ∧ b ∧ v = z] S [I ∧ v < z] and I ∧ b ⊨ v ≥ 0 give [I] while b do S [I ∧ ¬b]
func (b *builder) while(l *loop, q post) proof {
	if l.counter != "" {
		return b.countedLoop(l, q)
	}
	invariant := b.invariant(l)
	test, defined := b.in(b.initial).evaluate(l.test)
	premises := b.testable(invariant, defined, q)
	more, body := b.turn(l, logic.All(invariant, defined, test), invariant, q)
	return b.rule("while", invariant, l.Stmt, q.with(logic.All(invariant, defined, logic.Negate(test))), append(premises, more...)...).
		showing(&while.While{Cond: l.test, Body: b.decorated(body)})
}

// turn returns the premises about a turn of a while or a for loop, and the proof of the body among them.
func (b *builder) turn(l *loop, before, invariant *logic.Term, q post) (premises []*evidence.Node, body proof) {
	if b.program.Total && len(l.variant) == 1 {
		premises = b.entails(before, logic.Ge.Of(b.in(b.initial).value(l.variant[0]), logic.Int(0)))
	} else if b.program.Total && l.lacksVariant() {
		premises = b.entails(before, logic.False)
	}
	named, done := b.naming(l.namings)
	defer done()
	after := logic.All(invariant, b.progress(l))
	if l.step != nil {
		after = b.replace(after, l.step.Name, b.in(b.initial).value(l.step.Value))
	}
	body = b.stmt(logic.All(before, named), l.body, q.with(after))
	return append(premises, body.Node), body
}

// [P(z+1)] S [P(z)], P(z+1) ⊨ b and P(0) ⊨ ¬b give [∃z ∈ ℕ. P(z)] while b do S [P(0)]
func (b *builder) countedLoop(l *loop, q post) proof {
	z, family := b.variable(l.counter), b.invariant(l)
	natural := logic.Ge.Of(z, logic.Int(0))
	next, last := logic.All(natural, b.replace(family, l.counter, logic.Add.Of(z, logic.Int(1)))), b.replace(family, l.counter, logic.Int(0))
	test, defined := b.in(b.initial).evaluate(l.test)
	next, last = logic.All(next, defined), logic.All(last, defined)
	premises := slices.Concat(b.testable(logic.All(natural, family), defined, q), b.entails(next, test), b.entails(last, logic.Negate(test)))
	b.live, b.natural = append(b.live, l.counter), append(b.natural, natural)
	body := b.stmt(next, l.body, q.with(family))
	b.live, b.natural = b.live[:len(b.live)-1], b.natural[:len(b.natural)-1]
	some := logic.Quantify(logic.Exists, []*logic.Term{z}, logic.All(natural, family))
	return b.rule("while", some, l.Stmt, q.with(last), append(premises, body.Node)...).showing(&while.While{Cond: l.test, Body: b.decorated(body)})
}

// {I} S {(b ⇒ Q) ∧ (¬b ⇒ I)} gives {I} repeat S until b {Q}
func (b *builder) repeat(l *loop, q post) proof {
	invariant := b.invariant(l)
	named, done := b.naming(l.namings)
	defer done()
	again := logic.All(invariant, b.progress(l))
	if b.program.Total && l.lacksVariant() {
		again = logic.False
	}
	test, defined := b.in(b.initial).evaluate(l.test)
	after := unlessZero(defined, logic.All(logic.Imply(test, q.normal), logic.Imply(logic.Negate(test), again)), q)
	body := b.stmt(logic.All(invariant, named), l.body, q.with(after))
	return b.rule("repeat", invariant, l.Stmt, q, body.Node).showing(&while.Repeat{Cond: l.test, Body: b.decorated(body)})
}

// {I ∧ x ≤ n} S {I[x+1/x]} gives {I[a/x, b/n]} for x := a to b do S {I ∧ x > n}
func (b *builder) forLoop(s *while.For, q post) proof {
	l := b.loops[s]
	named, done := b.naming(l.setup)
	defer done()
	invariant, test := b.invariant(l), b.assertion(l.test)
	premises, body := b.turn(l, logic.All(invariant, test), invariant, q)

	first, firstDefined := b.in(b.initial).evaluate(s.From)
	_, lastDefined := b.in(b.initial).evaluate(s.To)
	start := map[*logic.Term]*logic.Term{b.variable(s.Name): first}
	for _, bound := range l.setup {
		start[b.variable(bound.Name)] = b.in(b.initial).value(bound.Value)
	}
	pre := unlessZero(logic.All(lastDefined, firstDefined), logic.Replace(invariant, start), q)
	outline := &while.For{Name: s.Name, From: s.From, To: s.To, Invariant: b.wording(invariant), Variant: s.Variant, Body: b.decorated(body)}
	return b.rule("for", pre, s, q.with(logic.All(invariant, logic.Negate(test))), premises...).
		showing(append(b.says(logic.All(pre, named)), outline)...)
}
