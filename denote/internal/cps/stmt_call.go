package cps

import (
	"denote/syntax/lua"
	"denote/values"
)

// A list is the values of an expression list, on their way to consecutive slots.
type list struct {
	first   slot
	placed  int        // how many are there already
	pending []lua.Expr // the next ones, which have no calls
	open    bool       // all are placed, and thread.count more follow them
}

func (l list) fixed() int { return l.placed + len(l.pending) }

// fill returns the function that places the rest of l and counts its values.
func (env Env) fill(l list) func(*thread) int {
	if l.open {
		return func(t *thread) int { return l.placed + t.count }
	}
	pending := env.exprs(l.pending)
	return func(t *thread) int {
		for i, value := range pending {
			v := value(t)
			*t.frame.at(l.first.plus(l.placed + i)) = v
		}
		return l.fixed()
	}
}

// A call is a function call with the calls lifted out of its parts.
type call struct {
	at     *place
	frame  slot            // where the callee's frame will start
	callee lua.Expr        // or the receiver, for a method
	method *lua.MethodCall // nil unless the method is still to be looked up
	args   list            // a receiver counts as placed
	want   int             // how many results to leave, or all
	result slot            // where to leave them: frame, unless want is 1
	gaps   *gap
}

func (c *call) function() slot { return c.frame.plus(1) }

// site returns what the callee's frame remembers of this call.
func (c *call) site(cont, errcont Cont) site {
	return site{cont: cont, errcont: errcont, want: c.want, result: c.result - c.frame, at: c.at, gaps: c.gaps}
}

// prepare returns the function that places the callee and its arguments, and counts those.
func (env Env) prepare(c *call) func(*thread) int {
	callee, fill := env.callee(c), env.fill(c.args)
	return func(t *thread) int {
		callee(t)
		return fill(t)
	}
}

func (env Env) callee(c *call) func(*thread) {
	value := env.expr(c.callee)
	if c.method == nil {
		return func(t *thread) {
			f := value(t)
			*t.frame.at(c.function()) = f
		}
	}
	at, name := env.line(c.method.MethodLine), values.String(c.method.Method)
	return func(t *thread) {
		self := value(t)
		f := t.index(at, self, name, c.method.Object)
		*t.frame.at(c.function()), *t.frame.at(c.args.first) = f, self
	}
}

// S⟦o:m⟧ places the method and its receiver, ahead of arguments that make calls.
func selfStmt(c *call) Stmt {
	return speculate(fastSelf(c), func(env Env, cont, errcont Cont) Cont {
		callee := env.callee(c)
		return func(t *thread) Cont {
			if callee(t); t.err != nil {
				return errcont
			}
			return cont
		}
	})
}

// S⟦f(e₁, …, eₙ)⟧ ρ k x = λσ. entry(E⟦f⟧σ), in a new frame that remembers k and x
func callStmt(c *call) Stmt {
	return speculate(fastCall(c), func(env Env, cont, errcont Cont) Cont {
		prepare, site := env.prepare(c), env.traceSite(new(c.site(cont, errcont)))
		return env.onCallLine(c.at, errcont, func(t *thread) Cont {
			n := prepare(t)
			if t.err != nil {
				return errcont
			}
			return t.call(site, c.frame, n)
		})
	})
}

// S⟦return f(e₁, …, eₙ)⟧ ρ k = λσ. entry(E⟦f⟧σ), in this frame, so with its caller's continuations
//
// A function written in Go is called in the ordinary way, and k returns its
// results, so that its errors can name the place of the call.
func tailCallStmt(c *call) Stmt {
	return speculate(fastTailCall(c), func(env Env, cont, errcont Cont) Cont {
		prepare, site := env.prepare(c), env.traceSite(new(c.site(cont, errcont)))
		return env.onCallLine(c.at, errcont, func(t *thread) Cont {
			n := prepare(t)
			if t.err == nil {
				n = t.callable(c.at, c.frame, n)
			}
			switch {
			case t.err != nil:
				return errcont
			case !isLua(t.frame.at(c.function()).Function()):
				return t.call(site, c.frame, n)
			}
			t.at, t.first, t.count = c.at, c.function(), n
			return env.tail
		})
	})
}

// S⟦function (x₁, …, xₙ, ...)⟧ starts by moving the frame above the extra arguments.
func varargPrologue(env Env, cont, errcont Cont) Cont {
	code := env.code
	return func(t *thread) Cont {
		above := firstSlot.plus(max(t.count, code.params))
		if !t.reserve(above + code.size) {
			t.at = env.at
			return t.overflow(errcont)
		}
		t.moveTo(t.frame.lift(above, &t.sites.varargs, code.params))
		*t.frame.at(firstSlot.plus(code.params)) = values.Value{} // arg
		return cont
	}
}

// S⟦local arg = {n = select("#", ...), ...}⟧, which 5.1 keeps from 5.0
func setArg(arg slot) Stmt {
	return func(env Env, cont, _ Cont) Cont {
		params := env.code.params
		return func(t *thread) Cont {
			extra := t.frame.varargs(params)
			table := t.runtime.Heap.NewTable(len(extra), 1)
			table.SetList(1, extra)
			table.SetString("n", values.Int(len(extra)))
			*t.frame.at(arg) = table.Value()
			return cont
		}
	}
}
