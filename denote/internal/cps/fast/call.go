package fast

import (
	"denote/denote/internal/cps/equations"
	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
	"denote/values"
)

// A Call is a function call with the calls lifted out of its parts.
type Call struct {
	equations.Call
	Callee  lua.Expr        // or the receiver, for a method
	Method  *lua.MethodCall // nil unless the method is still to be looked up; its receiver counts as placed
	Pending []lua.Expr      // the arguments after those that are placed
	Tail    bool
}

// A fastSite is all that the step of a fast call needs.
type fastSite struct {
	machine.Site
	frame Slot
	count int    // of the fixed arguments
	last  Slot   // of the argument that the step itself computes
	moves []move // the arguments that are in other slots
	slow  *Attempt

	method *values.Field
	room   [3]move
}

type move struct{ to, from int32 }

// Try gives each computed argument but the last a step of its own. As those
// have no effect, it does not matter that they run before the callee is found.
func (c *Call) Try(outer Env, slow *Attempt) Cont {
	env, first := specialiserOf(outer), c.Args.First.Plus(c.Args.Placed)
	if known := env.traversalOf(c); known != nil {
		return env.startTraversal(c, known, slow)
	}
	site := &fastSite{Site: c.Site(slow.Yes, slow.Errcont), frame: c.Frame, count: c.Args.Placed + len(c.Pending), slow: slow}
	site.moves = site.room[:0]
	var last lua.Expr
	if c.Args.Open {
		last = moreValues{}
	}
	for i, e := range c.Pending {
		if isSlot(e) {
			site.moves = append(site.moves, move{int32(first.Plus(i)), int32(env.slotOf(e))})
		} else if last == nil {
			last, site.last = e, first.Plus(i)
		}
	}
	var k Cont
	switch {
	case c.Method != nil && c.Tail:
		site.method, k = env.NewField(c.Method.Method), env.methodTailCall(c.Callee, last, site)
	case c.Method != nil:
		site.method, k = env.NewField(c.Method.Method), env.methodCall(c.Callee, last, site)
	case c.Tail:
		k = env.functionTailCall(c.Callee, last, site)
	default:
		k = env.functionCall(c.Callee, last, site)
	}
	for i, e := range c.Pending {
		if !isSlot(e) && first.Plus(i) != site.last {
			k = env.into(first.Plus(i), e, env.Note(env.at, k), slow)
		}
	}
	return k
}

// A Self places a method and its receiver in a frame, ahead of arguments that make calls.
type Self struct {
	Frame    Slot
	Receiver lua.Expr
	Method   *lua.MethodCall
}

//go:noinline
func (c *Self) Try(outer Env, slow *Attempt) Cont {
	env, cont := specialiserOf(outer), slow.Yes
	name, receiver, s := env.NewField(c.Method.Method), env.guess(c.Receiver), c.Frame
	return func(t *Thread) Cont {
		self := receiver(t.Frame)
		var method values.Value
		if table := self.Table(); table != nil {
			method = name.Get(table)
		} else {
			method = t.MethodOf(self, name)
		}
		if method.IsMiss() {
			return slow.GiveUp(t)
		}
		callee := t.Frame.FrameAt(s)
		callee.Function, *callee.At(machine.FirstSlot) = method, self
		return cont
	}
}
