package compile

import (
	"slices"

	"denote/denote/internal/cps/equations"
	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
)

// A call needs a continuation, so only a statement can make one. This file
// lifts the calls out of expressions, in lua5.1's order of evaluation:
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
	case *lua.Nil, *lua.Bool, *lua.Number, *lua.String, *machine.Temporary:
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
		c.emit(quickCallStmt(call))
	default:
		c.move(x, c.lift(e))
	}
	c.top = top
}

func (c *compiler) move(x Slot, simple lua.Expr) {
	if there, ok := simple.(*machine.Temporary); !ok || there.Slot != x {
		c.emit(quickSetSlot(x, simple))
	}
}

// push emits the evaluation of e into the first free slot, and takes that.
func (c *compiler) push(e lua.Expr) *machine.Temporary {
	c.into(c.top, e)
	return &machine.Temporary{Expr: e, Slot: c.take(1)}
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
	return &machine.Temporary{Expr: simple, Slot: c.take(1)}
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
	parts := c.liftAll(equations.Concatenated(e))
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
		return &lua.Index{Loc: e.Loc, Object: before(e.Key), Key: c.lift(e.Key)}
	case *lua.Binary:
		if (e.Op == lua.And || e.Op == lua.Or) && !isSimple(e.Right) {
			return c.logical(c.settle(base, head), e)
		}
		return &lua.Binary{Loc: e.Loc, Op: e.Op, Left: before(e.Right), Right: c.lift(e.Right)}
	}
	c.emit(quickCallStmt(c.callOf(base, head, link, 1)))
	return &machine.Temporary{Expr: link, Slot: c.take(1)}
}

// logical emits `if x then x = e₂ end` for `x and e₂`, and its dual for `or`.
func (c *compiler) logical(x *machine.Temporary, e *lua.Binary) lua.Expr {
	undecided := quickTruth(x)
	if e.Op == lua.Or {
		undecided = equations.Not(undecided)
	}
	c.top = x.Slot
	c.emit(equations.IfStmt([]equations.Clause{{Test: undecided, Body: c.collect(func() { c.push(e.Right) })}}, equations.Skip))
	return &machine.Temporary{Expr: e, Slot: x.Slot}
}

// call emits what must precede the call e, whose frame starts at the first
// free slot. That is still free afterwards.
func (c *compiler) call(e lua.Expr, want int) *equations.Call {
	base := c.top
	return c.callOf(base, c.lift(lua.Spine(e)), e, want)
}

func (c *compiler) callOf(base Slot, callee, e lua.Expr, want int) *equations.Call {
	k := &equations.Call{
		At:    &machine.Place{Line: e.Location().Line, Scope: c.scope, Call: e},
		Frame: base, Callee: callee, Want: want, Result: base, Gaps: c.gaps,
		Args: equations.List{First: base.Plus(2)},
	}
	var args []lua.Expr
	switch e := e.(type) {
	case *lua.Call:
		args = e.Args
	case *lua.MethodCall:
		args, k.Method, k.Args.Placed = e.Args, e, 1
	}
	// The callee can wait for the step that calls, if nothing else comes between.
	alone := lastCall(args) < 0 && !endsOpen(args)
	reads, unwritten := c.top > base, k.Function()
	switch {
	case alone && c.top <= k.Args.First, k.Method == nil && !reads && isStable(callee):
		unwritten = k.Args.First
	case k.Method != nil:
		early := *k
		c.emit(quickSelfStmt(&early))
		k.Callee, k.Method = &machine.Temporary{Slot: k.Function()}, nil
	default:
		c.move(k.Function(), callee)
		k.Callee = &machine.Temporary{Slot: k.Function()}
	}
	c.top = base
	c.take(2 + k.Args.Placed)
	if !alone {
		c.gaps = &machine.Gap{From: base, To: unwritten, Outer: k.Gaps}
	}
	rest := c.list(args)
	c.gaps = k.Gaps
	k.Args.Placed, k.Args.Pending, k.Args.Open = k.Args.Placed+rest.Placed, rest.Pending, rest.Open
	c.top = base
	c.Size = max(c.Size, base.Plus(want))
	return k
}

func endsOpen(es []lua.Expr) bool { return len(es) > 0 && lua.IsMulti(es[len(es)-1]) }

// list starts to evaluate es into the first free slots, and takes those.
func (c *compiler) list(es []lua.Expr) equations.List {
	l := equations.List{First: c.top, Open: endsOpen(es)}
	if l.Open {
		l.Placed = len(es) - 1
	} else {
		l.Placed = lastCall(es) + 1
		l.Pending = es[l.Placed:]
	}
	for _, e := range es[:l.Placed] {
		c.push(e)
	}
	if l.Open {
		c.spread(es[l.Placed], machine.All)
	}
	c.take(len(l.Pending))
	return l
}

// spread evaluates a call or `...` to n values, or all, from the first free slot on.
func (c *compiler) spread(e lua.Expr, n int) {
	if _, ok := e.(*lua.Vararg); ok {
		c.emit(equations.SetVarargs(c.top, n))
	} else {
		c.emit(quickCallStmt(c.call(e, n)))
	}
}

// adjust evaluates es to exactly n values in the first free slots, and takes those.
func (c *compiler) adjust(es []lua.Expr, n int) {
	first := c.top
	for i, e := range es {
		if i == len(es)-1 && lua.IsMulti(e) && n > len(es) {
			c.spread(e, n-i)
		} else {
			c.push(e)
		}
	}
	if len(es) < n && !endsOpen(es) {
		c.emit(equations.SetNil(c.top, n-len(es)))
	}
	c.top = first
	c.take(n)
}
