package hoare

import (
	"maps"
	"slices"

	"denote/denote/hoare/internal/logic"
	"denote/denote/hoare/internal/lower"
	"denote/syntax/while"
)

// extension is stmt for the statements that courses add to While.
func (b *builder) extension(pre *logic.Term, s while.Stmt, q post) proof {
	var p proof
	switch s := s.(type) {
	case *while.Abort:
		p = b.abort(s, q)
	case *while.Repeat:
		p = b.repeat(b.loops[s], q)
	case *while.For:
		p = b.forLoop(s, q)
	case *while.Check: // {b ∧ Q} assert b {Q}
		test, defined := b.in(b.initial).evaluate(s.Cond)
		p = b.rule("assert", unlessZero(defined, logic.All(test, q.normal), q), s, q)
	case *while.Assume: // {b ⇒ Q} assume b {Q}
		test, defined := b.in(b.initial).evaluate(s.Cond)
		p = b.rule("assume", unlessZero(defined, logic.Imply(test, q.normal), q), s, q)
	case *while.Try:
		return b.try(pre, s, q)
	case *while.Choice:
		return b.choice(pre, s, q)
	case *while.Block:
		p = b.block(s, q)
	}
	return b.consequence(pre, p, q)
}

// {true} abort {Q}, and [false] abort [Q]
func (b *builder) abort(s *while.Abort, q post) proof {
	if b.program.Total {
		return b.rule("abort", logic.False, s, q)
	}
	return b.rule("abort", logic.True, s, q)
}

// {P} S₁ {Q | *: R} and {R} S₂ {Q} give {P} try S₁ catch S₂ {Q}
func (b *builder) try(pre *logic.Term, s *while.Try, q post) proof {
	handler := b.stmt(nil, s.Handler, q)
	body := b.stmt(pre, s.Body, post{q.normal, map[string]*logic.Term{anyException: handler.pre}})
	return b.rule("try", body.pre, s, q, body.Node, handler.Node).showing(&while.Try{Body: b.decorated(body), Handler: b.decorated(handler)})
}

// {P} S₁ {Q} and {P} S₂ {Q} give {P} S₁ or S₂ {Q}
func (b *builder) choice(pre *logic.Term, s *while.Choice, q post) proof {
	left, right := b.stmt(pre, s.Left, q), b.stmt(pre, s.Right, q)
	var definition string
	if pre == nil {
		pre, definition = b.shorten(logic.All(left.pre, right.pre))
		left, right = b.consequence(pre, left, q), b.consequence(pre, right, q)
	}
	p := b.rule("or", pre, s, q, left.Node, right.Node)
	p.Condition = definition
	return p.showing(&while.Choice{Left: b.decorated(left), Right: b.decorated(right)})
}

// {P} S {Q[y/x]} gives {P[a/x, x/y]} begin var x := a; S end {Q}, for a new y
func (b *builder) block(s *while.Block, q post) proof {
	posts := []post{q} // of what follows each declaration
	var namings []*while.Assign
	for _, x := range s.Vars {
		outer := posts[len(posts)-1]
		if slices.Contains(logic.Subterms(append(slices.Collect(maps.Values(outer.raised)), outer.normal)...), b.variable(x.Name)) {
			namings = append(namings, lower.Assign(b.saved[x], lower.Var(x.Name)))
		}
		inner := post{b.replace(outer.normal, x.Name, b.variable(b.saved[x])), map[string]*logic.Term{}}
		for exception, r := range outer.raised {
			inner.raised[exception] = b.replace(r, x.Name, b.variable(b.saved[x]))
		}
		posts = append(posts, inner)
	}
	named, done := b.naming(namings)
	defer done()
	body := b.stmt(nil, s.Body, posts[len(s.Vars)])
	pre := body.pre
	for i, x := range slices.Backward(s.Vars) {
		value, defined := b.in(b.initial).evaluate(x.Value)
		local, saved := b.variable(x.Name), b.variable(b.saved[x])
		pre = unlessZero(defined, logic.Substitute(pre, []*logic.Term{local, saved}, []*logic.Term{value, local}), posts[i])
	}
	return b.rule("block", pre, s, q, body.Node).showing(append(b.says(logic.All(pre, named)), &while.Block{Vars: s.Vars, Body: b.decorated(body)})...)
}
