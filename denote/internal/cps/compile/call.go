package compile

import (
	"denote/denote/internal/cps/equations"
	"denote/denote/internal/cps/fast"
	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
)

// call emits what must precede the call e, whose frame starts at the first
// free slot. That is still free afterwards.
func (c *compiler) call(e lua.Expr, want int) *call {
	base := c.top
	return c.callOf(base, c.lift(lua.Spine(e)), e, want)
}

func (c *compiler) callOf(base Slot, callee, e lua.Expr, want int) *call {
	k := c.calls.New(call{})
	k.At, k.Source = machine.Place{Line: e.Location().Line, Scope: c.scope}, e
	k.Frame, k.Args.First, k.Callee, k.Want, k.Result, k.Gaps = base, base+machine.FirstSlot, callee, want, base, c.gaps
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
		c.emit(fast.Speculate(&self{fast.Self{Frame: base, Receiver: callee, Method: k.Method}, c.context()}))
		k.Callee, k.Method = c.temporary(nil, k.Function()), nil
	default:
		c.move(k.Function(), callee)
		k.Callee = c.temporary(nil, k.Function())
	}
	c.top = base
	c.take(2 + k.Args.Placed)
	if !alone {
		c.gaps = &machine.Gap{From: base, To: unwritten, Outer: k.Gaps}
	}
	rest := c.list(args)
	c.gaps = k.Gaps
	k.Args.Placed, k.Args.Open, k.Pending = k.Args.Placed+rest.Placed, rest.Open, rest.pending
	c.top = base
	c.size = max(c.size, base.Plus(want))
	return k
}

// A list is the values of an expression list, on their way to consecutive slots.
type list struct {
	equations.List
	pending []lua.Expr // the simple ones that follow those that are placed
}

// list starts to evaluate es into the first free slots, and takes those.
func (c *compiler) list(es []lua.Expr) list {
	l := list{List: equations.List{First: c.top, Open: endsOpen(es)}}
	if l.Open {
		l.Placed = len(es) - 1
	} else {
		l.Placed = lastCall(es) + 1
		l.pending = es[l.Placed:]
	}
	for _, e := range es[:l.Placed] {
		c.push(e)
	}
	if l.Open {
		c.spread(es[l.Placed], machine.All)
	}
	c.take(len(l.pending))
	return l
}

func endsOpen(es []lua.Expr) bool { return len(es) > 0 && lua.IsMulti(es[len(es)-1]) }

// spread evaluates a call or `...` to n values, or all, from the first free slot on.
func (c *compiler) spread(e lua.Expr, n int) {
	if _, ok := e.(*lua.Vararg); ok {
		c.varargs(e, c.top, n)
	} else {
		c.emit(fast.Speculate(c.call(e, n)))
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
		c.emit(equations.Locals(c.top, n-len(es)))
	}
	c.top = first
	c.take(n)
}

// varargs emits the copy of n extra arguments, or all.
func (c *compiler) varargs(e lua.Expr, first Slot, n int) {
	if tree := c.body.Tree; tree.MakesRest {
		c.emit(equations.VarargsOf(e.Location().Span, c.at(e.Location().Line), c.slot(tree.Rest), first, n))
	} else {
		c.emit(equations.Varargs(first, n))
	}
}
