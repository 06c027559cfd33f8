package cps

import (
	"fmt"
	"slices"

	"denote/denote/evidence"
	"denote/denote/rho/internal/core"
	syntax "denote/syntax/rho"
	"denote/syntax/source"
)

// A compiler takes each phrase to its equation in semantics.go.
type compiler struct {
	rt    *core.Runtime
	scope *scope
	err   error // a limit that was met

	file      *source.File
	trace     *evidence.Trace
	statement source.Span // the one being compiled
}

// check keeps the first error, and reports whether there has been none.
func (c *compiler) check(err error) bool {
	if c.err == nil {
		c.err = err
	}
	return c.err == nil
}

// within reports whether the time and the memory allow compiling one more phrase.
func (c *compiler) within() bool { return c.err == nil && c.check(c.rt.Poll()) }

func start(s syntax.Stmt) source.Pos { return s.Span().Start }

func (c *compiler) block(b *syntax.Block) meaning {
	if b == nil || len(b.Stmts) == 0 {
		return skip()
	}
	defer c.scope.release(c.scope.mark())
	defer func(outer source.Span) { c.statement = outer }(c.statement)
	parts := make([]meaning, len(b.Stmts))
	for i := 0; i < len(parts) && c.within(); i++ {
		c.statement = b.Stmts[i].Span()
		parts[i] = c.stmt(b.Stmts[i])
	}
	if c.err != nil {
		return nothing
	}
	return sequence(parts...)
}

func (c *compiler) stmt(s syntax.Stmt) meaning {
	switch s := s.(type) {
	case syntax.Expr:
		return c.simple(c.expr(s), theValue)
	case *syntax.Skip:
		return c.simple(skip(), nil)
	case *syntax.Decl:
		value := c.expr(s.Value)
		if s.Kind == syntax.FnDecl {
			value = onlyFn(value, start(s))
		}
		return c.simple(declaration(c.scope.declare(s.Name), s.Kind != syntax.LetDecl, value), c.theVariable(s.Name))
	case *syntax.Assign:
		return c.simple(c.assignment(s), c.theVariable(s.Name))
	case *syntax.Scope:
		return c.block(s.Body)
	case *syntax.FnDef:
		slot := c.scope.declare(s.Fn.Name)
		return c.simple(definition(slot, c.function(s.Fn)), nil)
	case *syntax.If:
		return conditional(c.test(c.condition(s.Cond)), c.block(s.Then), c.block(s.Else))
	case *syntax.Match:
		return c.matchStmt(s)
	case *syntax.While:
		return while(c.test(c.condition(s.Cond)), c.block(s.Body))
	case *syntax.For:
		return c.forStmt(s)
	case *syntax.TryCatch:
		return c.tryCatch(s)
	case *syntax.Return:
		value := skip()
		if s.Value != nil {
			value = c.expr(s.Value)
		}
		return returnStmt(sequence(c.watched(value), c.took(evidence.Return, theValue)))
	case *syntax.Break:
		return sequence(c.took(evidence.Break, nil), breakStmt)
	}
	panic(fmt.Sprintf("no equation for %T", s))
}

func (c *compiler) expr(e syntax.Expr) meaning {
	first, around := syntax.Spine(e)
	parts := []meaning{c.primary(first)}
	for _, link := range slices.Backward(around) {
		if !c.within() {
			break
		}
		parts = append(parts, c.link(link))
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return sequence(parts...)
}

func (c *compiler) link(e syntax.Expr) meaning {
	defer c.scope.release(c.scope.mark())
	first := c.scope.temporary()
	switch e := e.(type) {
	case *syntax.Unary:
		return unary(e.Op, start(e))
	case *syntax.Binary:
		return binary(first, e.Op, c.expr(e.Right), e.OpPos)
	case *syntax.Call:
		args := c.operands(e.Args)
		args.evaluate = sequence(args.evaluate, c.called(first, len(e.Args)))
		return application(first, args, start(e))
	case *syntax.Subscript:
		return subscript(c.rt.Builtin("subscript").Value, first, c.expr(e.Index), start(e))
	}
	panic(fmt.Sprintf("no equation for %T", e))
}

func (c *compiler) primary(e syntax.Expr) meaning {
	defer c.scope.release(c.scope.mark())
	switch e := e.(type) {
	case *syntax.Literal:
		v, err := c.rt.Literal(e)
		c.check(err)
		return constant(v)
	case *syntax.Var:
		return c.use(e.Name, start(e), read)
	case *syntax.Ref:
		return c.use(e.Name, start(e), reference)
	case *syntax.List:
		return list(c.operands(e.Items))
	case *syntax.Fn:
		return c.function(e)
	case *syntax.IfExpr:
		return conditional(c.condition(e.Cond), c.expr(e.Then), c.expr(e.Else))
	case *syntax.MatchExpr:
		subject, slot := c.expr(e.Subject), c.scope.temporary()
		return match(subject, slot, c.cases(e.Matching, slot), primitive(start(e), func(t *thread) (core.Value, error) {
			return nil, core.NoMatch(t.slots[slot])
		}))
	case *syntax.Throw:
		return throw(c.expr(e.Value), start(e))
	case *syntax.TryElse:
		return tryElse(c.expr(e.Body), sequence(c.took(evidence.Handler, theValue), c.expr(e.Else)))
	}
	panic(fmt.Sprintf("no equation for %T", e))
}

// resolve returns the variable that a name stands for here, or nil.
func (c *compiler) resolve(name string) variable {
	if x := c.scope.resolve(name); x != nil {
		return x
	}
	if l := c.rt.Builtin(name); l != nil {
		return func(*thread) *core.Location { return l }
	}
	return nil
}

func (c *compiler) use(name string, at source.Pos, as func(variable) meaning) meaning {
	if x := c.resolve(name); x != nil {
		return as(x)
	}
	return unbound(name, at)
}

// operands are expressions whose values are gathered in a row of slots.
type operands struct {
	evaluate    meaning
	from, until int
}

func (o operands) values(t *thread) []core.Value { return t.slots[o.from:o.until] }

func (c *compiler) operands(exprs []syntax.Expr) operands {
	from := c.scope.mark()
	var parts []meaning
	for i := 0; i < len(exprs) && c.within(); i++ {
		parts = append(parts, c.expr(exprs[i]), keep(c.scope.temporary()))
	}
	return operands{sequence(parts...), from, c.scope.mark()}
}

func (c *compiler) condition(e syntax.Expr) condition { return truth(c.expr(e), start(e)) }

func (c *compiler) assignment(s *syntax.Assign) meaning {
	defer c.scope.release(c.scope.mark())
	path, value := c.operands(s.Path), c.expr(s.Value)
	if x := c.resolve(s.Name); x != nil {
		return assignment(s.Name, x, path, value, start(s))
	}
	return sequence(path.evaluate, value, unbound(s.Name, start(s)))
}

func (c *compiler) function(fn *syntax.Fn) meaning {
	for _, x := range fn.Captures {
		if c.resolve(x.Name) == nil {
			return unbound(x.Name, start(x))
		}
	}
	inner := newScope(c.scope, fn)
	c.scope = inner
	for _, x := range fn.Params {
		inner.declare(x)
	}
	body := sequence(c.block(fn.Body), c.fellOff(fn))
	c.scope = inner.outer
	return abstraction(fn, body, inner.size, inner.free)
}

// bind puts the value of e at a new location for the name of an `as x`, if there is one.
func (c *compiler) bind(name string, e meaning) meaning {
	if name == "" {
		return e
	}
	return declaration(c.scope.declare(name), false, e)
}

func (c *compiler) matchStmt(s *syntax.Match) meaning {
	defer c.scope.release(c.scope.mark())
	subject, slot := c.watched(c.expr(s.Subject)), c.scope.temporary()
	cases := c.cases(s.Matching, slot)
	for i := range cases {
		cases[i].test = c.branches(cases[i].test, c.took(evidence.Next, words(fmt.Sprint("case ", i+1))), nothing)
	}
	return match(subject, slot, cases, c.simple(skip(), words("no case")))
}

func (c *compiler) cases(m syntax.Matching, subject int) []clause {
	clauses := make([]clause, len(m.Cases))
	for i := range m.Cases {
		arm, mark := &m.Cases[i], c.scope.mark()
		bind := c.bind(m.Name, effect(func(t *thread) { t.value = t.slots[subject] }))
		if arm.Guard != nil {
			clauses[i].test = truth(sequence(bind, c.expr(arm.Guard)), start(arm.Guard))
		} else {
			clauses[i].test = decide(bind, start(m.Subject), func(t *thread) (bool, error) { return t.Matches(arm, t.slots[subject]) })
		}
		if body, ok := arm.Body.(*syntax.Block); ok {
			clauses[i].body = c.block(body)
		} else {
			clauses[i].body = c.expr(arm.Body.(syntax.Expr))
		}
		c.scope.release(mark)
	}
	return clauses
}

// ⟦for x in e do S end⟧ = ⟦do const it = iterator(e); while hasNext(it) do const x = next(it); S end end⟧
func (c *compiler) forStmt(s *syntax.For) meaning {
	defer c.scope.release(c.scope.mark())
	over, it := c.expr(s.Over), c.scope.temporary()
	call := func(name string) meaning {
		builtin := c.rt.Builtin(name).Value
		return primitive(start(s.Over), func(t *thread) (core.Value, error) { return t.Apply(builtin, t.slots[it:it+1]) })
	}
	begin := c.watched(sequence(over, keep(it), call("iterator"), keep(it)))
	item := declaration(c.scope.declare(s.Name), true, call("next"))
	return sequence(begin, while(c.test(truth(call("hasNext"), start(s.Over))), sequence(item, c.block(s.Body))))
}

func (c *compiler) tryCatch(s *syntax.TryCatch) meaning {
	body := c.block(s.Body)
	clauses := make([]clause, len(s.Catches))
	for i, catch := range s.Catches {
		mark := c.scope.mark()
		clauses[i].test = decide(nothing, start(s), func(t *thread) (bool, error) { return core.Is(t.thrown.Value, catch.Type), nil })
		bind := c.bind(catch.Name, sequence(caught(), c.took(evidence.Handler, theValue)))
		clauses[i].body = sequence(bind, c.block(catch.Body))
		c.scope.release(mark)
	}
	return tryCatch(body, clauses)
}
