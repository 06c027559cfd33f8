package equations

import (
	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
	"denote/values"
)

// A List is the values of an expression list, on their way to consecutive slots.
type List struct {
	First   Slot
	Placed  int        // how many are there already
	Pending []lua.Expr // the next ones, which have no calls
	Open    bool       // all are placed, and thread.count more follow them
}

func (l List) Fixed() int { return l.Placed + len(l.Pending) }

// fill returns the function that places the rest of l and counts its values.
func (env Env) fill(l List) func(*Thread) int {
	if l.Open {
		return func(t *Thread) int { return l.Placed + t.Count }
	}
	pending := env.exprs(l.Pending)
	return func(t *Thread) int {
		for i, value := range pending {
			v := value(t)
			*t.Frame.At(l.First.Plus(l.Placed + i)) = v
		}
		return l.Fixed()
	}
}

// A Call is a function call with the calls lifted out of its parts.
type Call struct {
	At     *machine.Place
	Frame  Slot            // where the callee's frame will start
	Callee lua.Expr        // or the receiver, for a method
	Method *lua.MethodCall // nil unless the method is still to be looked up
	Args   List            // a receiver counts as placed
	Want   int             // how many results to leave, or all
	Result Slot            // where to leave them: frame, unless want is 1
	Gaps   *machine.Gap
}

func (c *Call) Function() Slot { return c.Frame.Plus(1) }

// Site returns what the callee's frame remembers of this call.
func (c *Call) Site(cont, errcont Cont) machine.Site {
	return machine.Site{Cont: cont, Errcont: errcont, Want: c.Want, Result: c.Result - c.Frame, At: c.At, Gaps: c.Gaps}
}

// prepare returns the function that places the callee and its arguments, and counts those.
func (env Env) prepare(c *Call) func(*Thread) int {
	callee, fill := env.callee(c), env.fill(c.Args)
	return func(t *Thread) int {
		callee(t)
		return fill(t)
	}
}

func (env Env) callee(c *Call) func(*Thread) {
	value := env.expr(c.Callee)
	if c.Method == nil {
		return func(t *Thread) {
			f := value(t)
			*t.Frame.At(c.Function()) = f
		}
	}
	at, name := env.line(c.Method.MethodLine), values.String(c.Method.Method)
	return func(t *Thread) {
		self := value(t)
		f := t.Index(at, self, name, c.Method.Object)
		*t.Frame.At(c.Function()), *t.Frame.At(c.Args.First) = f, self
	}
}

// S⟦o:m⟧ places the method and its receiver, ahead of arguments that make calls.
func SelfStmt(c *Call) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		callee := env.callee(c)
		return func(t *Thread) Cont {
			if callee(t); t.Err != nil {
				return errcont
			}
			return cont
		}
	}
}

// S⟦f(e₁, …, eₙ)⟧ ρ k x = λσ. entry(E⟦f⟧σ), in a new frame that remembers k and x
func CallStmt(c *Call) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		prepare, site := env.prepare(c), env.TraceSite(new(c.Site(cont, errcont)))
		return env.OnCallLine(c.At, errcont, func(t *Thread) Cont {
			n := prepare(t)
			if t.Err != nil {
				return errcont
			}
			return t.Call(site, c.Frame, n)
		})
	}
}

// S⟦return f(e₁, …, eₙ)⟧ ρ k = λσ. entry(E⟦f⟧σ), in this frame, so with its caller's continuations
//
// A function written in Go is called in the ordinary way, and k returns its
// results, so that its errors can name the place of the call.
func TailCallStmt(c *Call) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		prepare, site := env.prepare(c), env.TraceSite(new(c.Site(cont, errcont)))
		return env.OnCallLine(c.At, errcont, func(t *Thread) Cont {
			n := prepare(t)
			if t.Err == nil {
				n = t.Callable(c.At, c.Frame, n)
			}
			switch {
			case t.Err != nil:
				return errcont
			case !machine.IsLua(t.Frame.At(c.Function()).Function()):
				return t.Call(site, c.Frame, n)
			}
			t.At, t.First, t.Count = c.At, c.Function(), n
			return env.tail
		})
	}
}

// S⟦function (x₁, …, xₙ, ...)⟧ starts by moving the frame above the extra arguments.
func VarargPrologue(env Env, cont, errcont Cont) Cont {
	code := env.Code
	return func(t *Thread) Cont {
		above := machine.FirstSlot.Plus(max(t.Count, code.Params))
		if !t.Reserve(above + code.Size) {
			t.At = env.At
			return t.Overflow(errcont)
		}
		t.MoveTo(t.Frame.Lift(above, &t.Sites.Varargs, code.Params))
		*t.Frame.At(machine.FirstSlot.Plus(code.Params)) = values.Value{} // arg
		return cont
	}
}

// S⟦local arg = {n = select("#", ...), ...}⟧, which 5.1 keeps from 5.0
func SetArg(arg Slot) Stmt {
	return func(env Env, cont, _ Cont) Cont {
		params := env.Code.Params
		return func(t *Thread) Cont {
			extra := t.Frame.Varargs(params)
			table := t.Runtime.Heap.NewTable(len(extra), 1)
			table.SetList(1, extra)
			table.SetString("n", values.Int(len(extra)))
			*t.Frame.At(arg) = table.Value()
			return cont
		}
	}
}
