package hoare

import (
	"slices"

	"denote/denote/hoare/internal/logic"
	"denote/syntax/source"
	"denote/syntax/while"
)

// The weakest precondition of a statement copies the postcondition into every
// branch, and so doubles at each conditional. Flanagan and Saxe's form of it does not:
//
//	wp(S, Q) = (no check inside S fails) ∧ (N(S) ⇒ Q)
//
// where N(S) describes the runs of S that end normally. The generator computes N
// as a path, and keeps each check as an obligation of its own.

// A kind is what an obligation claims.
type kind string

// The kinds, as the report words them.
const (
	onEntry     kind = "the invariant holds on entry to the loop"
	kept        kind = "the body keeps the invariant"
	hasVariant  kind = "the loop has a variant"
	bounded     kind = "the variant is not negative while the loop runs"
	decreased   kind = "the body decreases the variant"
	asserted    kind = "the assertion holds"
	divisible   kind = "no divisor is zero"
	neverRaised kind = "this exception, which nothing handles, is never raised"
	established kind = "the postcondition holds at the end"
)

// An obligation is a verification condition.
type obligation struct {
	kind       kind
	span       source.Span
	annotation while.Node  // the assertion or the variant that it is about; may be nil
	broken     *logic.Term // satisfiable just when the condition fails
	before     state       // at the start of the turn, if it is about a turn of a loop
	state      state
}

// annotated is the number of unrollings that means none: loops go by their invariants.
const annotated = -1

// The generator's budgets, in statements visited and variables copied.
const (
	annotatedBudget = 50_000_000
	unrolledBudget  = 50_000
)

type generator struct {
	*triple
	unrollings int
	budget     int

	obligations []obligation
	loops       []*loop    // in the order of the text
	enclosing   []*loop    // outermost first
	handlers    []*handler // outermost first
}

// A loop is what the proof tree needs to know of one.
type loop struct {
	*while.While
	entry     path
	assigned  map[int]bool
	enclosing []*loop
	variant   *logic.Term // at the start of a turn; nil if termination is not at stake
	z         *logic.Term // the logical variable that stands for it in the tree
}

// A handler collects the paths that raise its exception.
type handler struct {
	exception string
	raised    []path
}

// generate returns the conditions of a triple. Given a number of unrollings, it
// ignores the annotations and leaves out the runs in which a loop turns more
// often, so that every way to break a condition is a real run.
func generate(t *triple, unrollings int) *generator {
	g := &generator{triple: t, unrollings: unrollings, budget: unrolledBudget}
	if unrollings == annotated {
		g.budget = annotatedBudget
	}
	start := startOf(t.initial).knowing(t.in(t.initial).truth(t.pre))
	g.assert(established, t.post, g.stmt(t.program.Body, start))
	return g
}

func (g *generator) exhausted() bool { return g.budget < 0 }

func (g *generator) formulas() []*logic.Term {
	formulas := make([]*logic.Term, len(g.obligations))
	for i, o := range g.obligations {
		formulas[i] = o.broken
	}
	return formulas
}

// fork returns a copy of p whose state can change on its own.
func (g *generator) fork(p path) path {
	g.budget -= len(p.state)
	return path{p.facts, slices.Clone(p.state)}
}

// require adds the obligation that goal holds at the end of p.
func (g *generator) require(o obligation, goal *logic.Term, p path) {
	o.broken, o.state = logic.All(p.facts.all, logic.Negate(goal)), g.fork(p).state
	g.obligations = append(g.obligations, o)
}

func (g *generator) assert(k kind, a while.Bexp, p path) path {
	goal := g.in(p.state).truth(a)
	g.require(obligation{kind: k, span: a.Span(), annotation: a}, goal, p)
	return p.knowing(goal)
}

// stmt returns the runs that go on from p through s and end normally. It uses up the state of p.
func (g *generator) stmt(s while.Stmt, p path) path {
	if g.budget--; g.exhausted() {
		return p
	}
	switch s := s.(type) {
	case *while.Assign:
		return g.assign(s, p)
	case *while.Seq:
		for _, s := range s.Stmts {
			p = g.stmt(s, p)
		}
	case *while.If:
		return g.conditional(s, p)
	case *while.While:
		if g.unrollings != annotated {
			return g.unroll(s, p, g.unrollings)
		}
		return g.loop(s, p)
	case *while.Handle:
		return g.handle(s, p)
	case *while.Raise:
		return g.raiseUnless(logic.False, s.Exception, obligation{kind: neverRaised, span: s.Span()}, p)
	case *while.Assert:
		if g.unrollings == annotated {
			return g.assert(asserted, s.Cond, p) // wp({A}, Q) = A ∧ (A ⇒ Q)
		}
	}
	return p
}

// evaluate returns the value of an expression, and the runs in which it has one.
func (g *generator) evaluate(n while.Node, p path) (*logic.Term, path) {
	if g.unrollings != annotated {
		g.budget -= int(n.Span().End - n.Span().Start)
	}
	value, defined := g.in(p.state).evaluate(n)
	if defined == logic.True {
		return value, p
	}
	return value, g.raiseUnless(defined, while.DivByZero, obligation{kind: divisible, span: n.Span()}, p)
}

// wp(x := a, Q) = Q[a/x]
func (g *generator) assign(s *while.Assign, p path) path {
	value, p := g.evaluate(s.Value, p)
	p.state[g.index[s.Name]] = value
	return p
}

// wp(if b then S₁ else S₂, Q) = (b ⇒ wp(S₁, Q)) ∧ (¬b ⇒ wp(S₂, Q))
func (g *generator) conditional(s *while.If, p path) path {
	b, p := g.evaluate(s.Cond, p)
	then := g.stmt(s.Then, g.fork(p).taking(b))
	return join(then, g.stmt(s.Else, p.taking(logic.Negate(b))))
}

// wp(while b invariant I variant v do S, Q) = I ∧ ∀ what S assigns.
// (I ∧ b ⇒ v ≥ 0 ∧ wp(S, I ∧ v < v before S)) ∧ (I ∧ ¬b ⇒ Q)
func (g *generator) loop(s *while.While, p path) path {
	l := &loop{While: s, entry: g.fork(p), assigned: g.assigned(s.Body), enclosing: slices.Clone(g.enclosing)}
	g.loops = append(g.loops, l)
	if s.Invariant != nil {
		g.assert(onEntry, s.Invariant, p)
	}
	for i := range l.assigned {
		p.state[i] = logic.NewFree(g.names[i])
	}
	b, head := g.evaluate(s.Cond, p.knowing(g.in(p.state).truth(s.Invariant)))
	before, turn := g.fork(head).state, g.fork(head).taking(b)
	if g.program.Total && s.Variant == nil {
		g.require(obligation{kind: hasVariant, span: s.Cond.Span()}, logic.False, turn)
	} else if g.program.Total {
		l.variant = g.in(before).value(s.Variant)
		g.require(obligation{kind: bounded, span: s.Variant.Span(), annotation: s.Variant}, logic.Ge.Of(l.variant, logic.Int(0)), turn)
	}

	g.enclosing = append(g.enclosing, l)
	end := g.stmt(s.Body, turn)
	g.enclosing = g.enclosing[:len(g.enclosing)-1]

	if s.Invariant != nil {
		g.require(obligation{kind: kept, span: s.Invariant.Span(), annotation: s.Invariant, before: before}, g.in(end.state).truth(s.Invariant), end)
	}
	if l.variant != nil {
		lower := logic.Lt.Of(g.in(end.state).value(s.Variant), l.variant)
		g.require(obligation{kind: decreased, span: s.Variant.Span(), annotation: s.Variant, before: before}, lower, end)
	}
	return head.taking(logic.Negate(b))
}

// assigned returns the indices of the variables that s may change.
func (g *generator) assigned(s while.Stmt) map[int]bool {
	indices := map[int]bool{}
	while.Inspect(s, func(n while.Node) bool {
		if a, ok := n.(*while.Assign); ok {
			indices[g.index[a.Name]] = true
		}
		_, isStmt := n.(while.Stmt)
		return isStmt
	})
	return indices
}

// while b do S = if b then (S; while b do S) else skip
func (g *generator) unroll(s *while.While, p path, turns int) path {
	b, p := g.evaluate(s.Cond, p)
	if turns == 0 || g.exhausted() {
		return p.taking(logic.Negate(b))
	}
	again := g.unroll(s, g.stmt(s.Body, g.fork(p).taking(b)), turns-1)
	return join(again, p.taking(logic.Negate(b)))
}

// wp(begin S₁ handle e: S₂ end, Q) = wp(S₁, Q), in which wp(raise e, _) = wp(S₂, Q)
func (g *generator) handle(s *while.Handle, p path) path {
	h := &handler{exception: s.Exception}
	caught := g.fork(p).taking(logic.False)
	g.handlers = append(g.handlers, h)
	normal := g.stmt(s.Body, p)
	g.handlers = g.handlers[:len(g.handlers)-1]
	for _, raised := range slices.Backward(h.raised) {
		caught = join(raised, caught)
	}
	return join(normal, g.stmt(s.Handler, caught))
}

// raiseUnless sends the runs that fail a test to the nearest handler of an
// exception, and returns the others. With no handler, none may fail it:
// wp(raise e, Q) = false.
func (g *generator) raiseUnless(test *logic.Term, exception string, uncaught obligation, p path) path {
	for _, h := range slices.Backward(g.handlers) {
		if h.exception == exception {
			h.raised = append(h.raised, g.fork(p).taking(logic.Negate(test)))
			return p.taking(test)
		}
	}
	g.require(uncaught, test, p)
	return p.taking(test)
}
