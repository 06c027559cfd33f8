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
	checked     kind = "the assert succeeds"
	neverAborts kind = "this abort is never reached"
	counting    kind = "the test is true while turns are left"
	counted     kind = "the test is false when no turn is left"
	established kind = "the postcondition holds at the end"
)

// An obligation is a verification condition.
type obligation struct {
	kind       kind
	span       source.Span
	annotation while.Node  // the assertion or the variant that it is about; may be nil
	loop       *loop       // whose invariant or variant that is
	guessed    bool        // whether it is about the loop's guesses
	given      *logic.Term // what is known there
	broken     *logic.Term // satisfiable just when the condition fails
	from       *origin
	before     state // at the start of the turn, if it is about a turn of a loop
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
	entries     map[*loop]path
	end         path
	handlers    []*handler // outermost first
	scope       *scope     // nil unless steps are marked one by one
}

// anyException is what a try handles.
const anyException = "*"

// A handler collects the paths that raise its exception.
type handler struct {
	exception string
	raised    []path
}

// generate returns the conditions of a triple. Given a number of unrollings and
// a lowered triple, it leaves out the runs in which a loop turns more often, so
// that every way to break a condition is a real run.
func generate(t *triple, unrollings int) *generator { return newGenerator(t, unrollings).whole() }

func newGenerator(t *triple, unrollings int) *generator {
	g := &generator{triple: t, unrollings: unrollings, budget: unrolledBudget, entries: map[*loop]path{}}
	if unrollings == annotated {
		g.budget = annotatedBudget
	}
	return g
}

// P ⇒ wp(S, Q)
func (g *generator) whole() *generator {
	start := startOf(g.initial)
	if g.scope != nil {
		g.scope.facts, start.from = start.facts, &origin{braced(g.pre), g.initial}
	}
	g.end = g.stmt(g.program.Body, start.knowing(g.assertion(g.pre)))
	if g.program.Post != nil {
		g.check(obligation{kind: established, span: g.post.Span()}, g.post, g.end)
	}
	return g
}

func (g *generator) exhausted() bool { return g.budget < 0 }

func (g *generator) formulas() []*logic.Term { return formulasOf(g.obligations) }

func formulasOf(obligations []obligation) []*logic.Term {
	formulas := make([]*logic.Term, len(obligations))
	for i, o := range obligations {
		formulas[i] = o.broken
	}
	return formulas
}

// fork returns a copy of p whose state can change on its own.
func (g *generator) fork(p path) path {
	g.budget -= len(p.state)
	return path{p.facts, slices.Clone(p.state), p.from}
}

// require adds the obligation that goal holds at the end of p.
func (g *generator) require(o obligation, goal *logic.Term, p path) {
	o.broken, o.state = logic.All(p.facts.all, logic.Negate(goal)), g.fork(p).state
	o.given, o.from = p.facts.all, p.from
	g.obligations = append(g.obligations, o)
}

// check adds the obligation that an assertion holds at the end of p.
func (g *generator) check(o obligation, a while.Bexp, p path) {
	o.annotation = a
	g.require(o, g.in(p.state).truth(a), p)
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
		return p
	case *while.If:
		return g.conditional(s, p)
	case *while.While:
		if g.unrollings != annotated {
			return g.unroll(s, p, g.unrollings)
		}
		return g.while(g.loops[s], p)
	case *while.Handle:
		return g.handle(s.Body, s.Exception, s.Handler, p)
	case *while.Raise:
		return g.raiseUnless(logic.False, s.Exception, obligation{kind: neverRaised, span: s.Span()}, p)
	case *while.Assert:
		return g.assert(s, p)
	}
	return g.extension(s, p)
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
func (g *generator) handle(body while.Stmt, exception string, recovery while.Stmt, p path) path {
	h := &handler{exception: exception}
	caught := g.fork(p).taking(logic.False)
	g.handlers = append(g.handlers, h)
	normal := g.stmt(body, p)
	g.handlers = g.handlers[:len(g.handlers)-1]
	for _, raised := range slices.Backward(h.raised) {
		caught = join(raised, caught)
	}
	return join(normal, g.stmt(recovery, caught))
}

// raiseUnless sends the runs that fail a test to the nearest handler of an
// exception, and returns the others. With no handler, none may fail it:
// wp(raise e, Q) = false.
func (g *generator) raiseUnless(test *logic.Term, exception string, uncaught obligation, p path) path {
	for _, h := range slices.Backward(g.handlers) {
		if h.exception == exception || h.exception == anyException {
			h.raised = append(h.raised, g.fork(p).taking(logic.Negate(test)))
			return p.taking(test)
		}
	}
	if !g.excused(exception) {
		g.require(uncaught, test, p)
	}
	return p.taking(test)
}

// wp({A}, Q) = A ∧ (A ⇒ Q)
func (g *generator) assert(s *while.Assert, p path) path {
	for _, name := range g.namings[s] {
		g.remember(name, p)
	}
	g.check(obligation{kind: asserted, span: s.Span()}, s.Cond, p)
	p = g.forget(p, braced(s.Cond))
	return p.knowing(g.in(p.state).truth(s.Cond))
}

// remember gives a logical variable the value that an expression has at the end of p.
func (g *generator) remember(name *while.Assign, p path) {
	p.state[g.index[name.Name]] = g.in(p.state).value(name.Value)
}
