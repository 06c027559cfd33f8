package compile

import (
	"slices"

	"denote/denote/internal/cps/equations"
	"denote/denote/internal/cps/fast"
	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
)

// A call needs a continuation, so only a statement can make one. This file
// lifts the calls out of expressions, in C Lua's order of evaluation:
//
//	x = t.a + f(y)   becomes   t₁ = t.a; t₂ = f(y); x = t₁ + t₂

// maxSpine is how long a chain such as a+b+c may be in one closure. A longer
// one is cut up, so that running it needs little of Go's stack.
const maxSpine = 32

// isSimple reports whether e can be evaluated within one step.
func isSimple(e lua.Expr) bool {
	for range maxSpine {
		switch n := e.(type) {
		case *lua.Call, *lua.MethodCall:
			return false
		case *lua.Paren:
			return isSimple(n.Inner)
		case *lua.Unary:
			return isSimple(n.Operand)
		case *lua.Table:
			return !slices.ContainsFunc(n.Fields, func(f lua.Field) bool { return !isSimple(f.Key) || !isSimple(f.Value) })
		case *lua.Index:
			if e = n.Object; !isSimple(n.Key) {
				return false
			}
		case *lua.Binary:
			if e = n.Left; !isSimple(n.Right) {
				return false
			}
		default:
			return true
		}
	}
	return false
}

// isStable reports whether e is sure to have the same value after any call.
func isStable(e lua.Expr) bool {
	switch e := machine.Bare(e).(type) {
	case *lua.Nil, *lua.Bool, *lua.Number, *lua.Integer, *lua.String, *machine.Temporary, machine.Environment:
		return true
	case *lua.Name:
		return e.Local != nil && (!e.Local.Captured || !e.Local.Assigned)
	}
	return false
}

// into emits the evaluation of e into slot x, which changes only at the end.
func (c *compiler) into(x Slot, e lua.Expr) {
	top := c.top
	switch e := machine.Bare(e).(type) {
	case *lua.Call, *lua.MethodCall:
		call := c.call(e, 1)
		call.Result = x
		c.emit(fast.Speculate(call))
	default:
		c.move(x, c.lift(e))
	}
	c.top = top
}

// push emits the evaluation of e into the first free slot, and takes that.
func (c *compiler) push(e lua.Expr) *machine.Temporary {
	c.into(c.top, e)
	return c.temporary(e, c.take(1))
}

// hold evaluates e now, if calls that come later could change its value.
func (c *compiler) hold(e lua.Expr) lua.Expr {
	if isStable(e) {
		return e
	}
	return c.push(e)
}

// holdOperand is hold for an operand, which is read late if it is a local.
func (c *compiler) holdOperand(e lua.Expr) lua.Expr {
	if machine.OwnLocal(e) != nil {
		return e
	}
	return c.hold(e)
}

// lift emits the calls in e, and returns the simple expression that is left.
// The temporaries that it reads stay taken.
func (c *compiler) lift(e lua.Expr) lua.Expr {
	if isSimple(e) {
		return e
	}
	var spine []lua.Expr
	for ; lua.Spine(e) != nil && !isConcat(e); e = lua.Spine(e) {
		spine = append(spine, e)
	}
	base := c.top
	e = c.liftLeaf(e)
	for i, link := range slices.Backward(spine) {
		if e = c.liftLink(base, e, link); i > 0 && i%(maxSpine/2) == 0 {
			e = c.settle(base, e)
		}
	}
	return e
}

func isConcat(e lua.Expr) bool {
	b, ok := e.(*lua.Binary)
	return ok && b.Op == lua.Concat
}

// settle evaluates a simple expression into slot base, and frees those above.
func (c *compiler) settle(base Slot, simple lua.Expr) *machine.Temporary {
	c.move(base, simple)
	c.top = base
	return c.temporary(simple, c.take(1))
}

func (c *compiler) liftLeaf(e lua.Expr) lua.Expr {
	if isSimple(e) {
		return e
	}
	switch e := e.(type) {
	case *lua.Paren:
		return c.lift(e.Inner)
	case *lua.Unary:
		return &lua.Unary{Loc: e.Loc, Op: e.Op, Operand: c.lift(e.Operand)}
	case *lua.Table:
		return c.table(e)
	}
	parts := c.liftAll(fast.Concatenated(e))
	chain := parts[len(parts)-1]
	for _, part := range slices.Backward(parts[:len(parts)-1]) {
		chain = &lua.Binary{Loc: e.Location(), Op: lua.Concat, Left: part, Right: chain}
	}
	return chain
}

// lastCall returns the place of the last of es that is not simple, or -1.
func lastCall(es []lua.Expr) int {
	last := len(es) - 1
	for last >= 0 && isSimple(es[last]) {
		last--
	}
	return last
}

// liftAll lifts es, which are evaluated in order.
func (c *compiler) liftAll(es []lua.Expr) []lua.Expr {
	if last := lastCall(es); last >= 0 {
		for i, e := range es[:last] {
			es[i] = c.hold(e)
		}
		es[last] = c.lift(es[last])
	}
	return es
}

// liftLink lifts one link of a chain, given what is left of the chain before
// it, whose temporaries start at slot base.
func (c *compiler) liftLink(base Slot, head, link lua.Expr) lua.Expr {
	before := func(next lua.Expr) lua.Expr {
		if isSimple(next) || isStable(head) || machine.OwnLocal(head) != nil {
			return head
		}
		return c.settle(base, head)
	}
	switch e := link.(type) {
	case *lua.Index:
		if !c.isLateUpvalue(head) {
			head = before(e.Key)
		}
		return &lua.Index{Loc: e.Loc, Object: head, Key: c.lift(e.Key)}
	case *lua.Binary:
		if (e.Op == lua.And || e.Op == lua.Or) && !isSimple(e.Right) {
			return c.logical(c.settle(base, head), e)
		}
		return &lua.Binary{Loc: e.Loc, Op: e.Op, Left: before(e.Right), Right: c.lift(e.Right)}
	}
	c.emit(fast.Speculate(c.callOf(base, head, link, 1)))
	return c.temporary(link, c.take(1))
}

// logical emits `if x then x = e₂ end` for `x and e₂`, and its dual for `or`.
func (c *compiler) logical(x *machine.Temporary, e *lua.Binary) lua.Expr {
	undecided := c.truth(x)
	if e.Op == lua.Or {
		undecided = equations.Not(undecided)
	}
	c.top = x.Slot
	c.emit(equations.If([]equations.Clause{{Test: undecided, Body: c.collect(func() { c.push(e.Right) })}}, equations.Skip))
	return c.temporary(e, x.Slot)
}
