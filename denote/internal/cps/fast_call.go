package cps

import (
	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/values"
)

// A fastSite is all that the step of a fast call needs.
type fastSite struct {
	site
	frame slot
	count int    // of the fixed arguments
	last  slot   // of the argument that the step itself computes
	moves []move // the arguments that are in other slots
	slow  Cont

	method *values.Field
}

type move struct{ to, from slot }

func fastCall(c *call) fastPath {
	return fastCallBy(c, Env.functionCall, Env.methodCall)
}

func fastTailCall(c *call) fastPath {
	return fastCallBy(c, Env.functionTailCall, Env.methodTailCall)
}

type callFamily func(env Env, callee, last lua.Expr, c *fastSite) Cont

// fastCallBy gives each computed argument but the last a step of its own. As
// those have no effect, it does not matter that they run before the callee is found.
//
//go:noinline
func fastCallBy(c *call, ofFunction, ofMethod callFamily) fastPath {
	return func(env Env, cont, errcont, slow Cont) Cont {
		fast := &fastSite{site: c.site(cont, errcont), frame: c.frame, count: c.args.fixed(), slow: slow}
		var last lua.Expr
		var earlier []*temporary
		if c.args.open {
			last = moreValues{}
		}
		for i, e := range c.args.pending {
			to := c.args.first.plus(c.args.placed + i)
			switch {
			case isSlot(e):
				fast.moves = append(fast.moves, move{to, env.slotOf(e)})
			case last == nil:
				last, fast.last = e, to
			default:
				earlier = append(earlier, &temporary{e, to})
			}
		}
		family := ofFunction
		if c.method != nil {
			family, fast.method = ofMethod, env.methodField(c)
		}
		k := family(env, c.callee, last, fast)
		for _, argument := range earlier {
			k = env.into(argument.slot, argument.Expr, env.note(k), slow)
		}
		return k
	}
}

func (env Env) methodField(c *call) *values.Field {
	return new(values.NewField(env.thread.constants.intern(c.method.Method)))
}

// methodOf looks up the method of a receiver that is no table, such as a string.
func (t *thread) methodOf(receiver values.Value, method *values.Field) values.Value {
	if methods := t.metamethod(receiver, indexEvent).Table(); methods != nil && !receiver.IsMiss() {
		return method.Get(methods)
	}
	return values.Miss()
}

//go:noinline
func fastSelf(c *call) fastPath {
	return func(env Env, cont, _, slow Cont) Cont {
		name, receiver, s := env.methodField(c), env.guess(c.callee), c.frame
		return func(t *thread) Cont {
			self := receiver(t.frame)
			var method values.Value
			if table := self.Table(); table != nil {
				method = name.Get(table)
			} else {
				method = t.methodOf(self, name)
			}
			if method.IsMiss() {
				return slow
			}
			callee := t.frame.frameAt(s)
			callee.function, *callee.at(firstSlot) = method, self
			return cont
		}
	}
}

// callBack is reenter for a caller that catches nothing. It enters a Lua
// function itself if that needs no preparation and is near no limit.
func (t *thread) callBack(f values.Value, args []values.Value) []values.Value {
	site, function, depth := t.boundary(passes, nil), f.Function(), t.depth
	if function == nil || t.paused != nil || depth == 0 || depth >= lib.MaxNativeDepth {
		return t.reenter(site, f, args)
	}
	top := t.top().plus(spareSlots)
	callee, link := t.frame.frameAt(top), t.frame.linkAt(top)
	code, ok := function.Code.(*code)
	if !ok || link >= tooDeep || callee.address()+uintptr(code.size) > t.limit || len(args) < code.params || len(args) > spareSlots {
		return t.reenter(site, f, args)
	}
	count := t.count
	callee.site, callee.link, callee.function = site, link, f
	for i, v := range args {
		*callee.at(firstSlot.plus(i)) = v
	}
	t.moveTo(callee)
	t.count, t.depth = len(args), depth+1
	t.run(code.entry)
	n := t.count
	if t.count, t.depth, t.at = count, depth, site.at; t.err != nil {
		return nil
	}
	return t.frame.values(top, n)
}
