package fast

import (
	"denote/denote/internal/cps/equations"
	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
	"denote/values"
)

// A fastSite is all that the step of a fast call needs.
type fastSite struct {
	machine.Site
	frame Slot
	count int    // of the fixed arguments
	last  Slot   // of the argument that the step itself computes
	moves []move // the arguments that are in other slots
	slow  Cont

	method *values.Field
}

type move struct{ to, from Slot }

func Call(c *equations.Call) fastPath {
	return fastCallBy(c, specialiser.functionCall, specialiser.methodCall)
}

func TailCall(c *equations.Call) fastPath {
	return fastCallBy(c, specialiser.functionTailCall, specialiser.methodTailCall)
}

type callFamily func(env specialiser, callee, last lua.Expr, c *fastSite) Cont

// fastCallBy gives each computed argument but the last a step of its own. As
// those have no effect, it does not matter that they run before the callee is found.
//
//go:noinline
func fastCallBy(c *equations.Call, ofFunction, ofMethod callFamily) fastPath {
	return func(env specialiser, cont, errcont, slow Cont) Cont {
		fast := &fastSite{Site: c.Site(cont, errcont), frame: c.Frame, count: c.Args.Fixed(), slow: slow}
		var last lua.Expr
		var earlier []*machine.Temporary
		if c.Args.Open {
			last = moreValues{}
		}
		for i, e := range c.Args.Pending {
			to := c.Args.First.Plus(c.Args.Placed + i)
			switch {
			case isSlot(e):
				fast.moves = append(fast.moves, move{to, env.slotOf(e)})
			case last == nil:
				last, fast.last = e, to
			default:
				earlier = append(earlier, &machine.Temporary{Expr: e, Slot: to})
			}
		}
		family := ofFunction
		if c.Method != nil {
			family, fast.method = ofMethod, env.methodField(c)
		}
		k := family(env, c.Callee, last, fast)
		for _, argument := range earlier {
			k = env.into(argument.Slot, argument.Expr, env.Note(env.at, k), slow)
		}
		return k
	}
}

func (env specialiser) methodField(c *equations.Call) *values.Field {
	return new(values.NewField(env.Thread.Constants.Intern(c.Method.Method)))
}

//go:noinline
func Self(c *equations.Call) fastPath {
	return func(env specialiser, cont, _, slow Cont) Cont {
		name, receiver, s := env.methodField(c), env.guess(c.Callee), c.Frame
		return func(t *Thread) Cont {
			self := receiver(t.Frame)
			var method values.Value
			if table := self.Table(); table != nil {
				method = name.Get(table)
			} else {
				method = t.MethodOf(self, name)
			}
			if method.IsMiss() {
				return slow
			}
			callee := t.Frame.FrameAt(s)
			callee.Function, *callee.At(machine.FirstSlot) = method, self
			return cont
		}
	}
}
