package equations

import (
	"denote/denote/internal/cps/listing"
	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
	"denote/values"
)

// A List is values in consecutive slots.
type List struct {
	First  Slot
	Placed int
	Open   bool // the thread's pending values follow those
}

func (l List) count(t *Thread) int {
	if l.Open {
		return l.Placed + t.Count
	}
	return l.Placed
}

// A Call is a frame whose function and arguments are in place.
type Call struct {
	At     Place
	Source lua.Expr
	Frame  Slot
	Args   List
	Want   int  // how many results to leave, or machine.All
	Result Slot // where to leave them: Frame, unless Want is 1
	Gaps   *machine.Gap
}

// Function returns the slot of the callee.
func (c *Call) Function() Slot { return c.Frame.Plus(1) }

// Site returns what the callee's frame remembers of this call.
func (c *Call) Site(cont, errcont Cont) machine.Site {
	return machine.Site{Cont: cont, Errcont: errcont, Want: c.Want, Result: c.Result - c.Frame, At: &c.At, Source: c.Source, Gaps: c.Gaps}
}

func (env Env) site(c *Call, cont, errcont Cont) *machine.Site {
	return env.TraceSite(new(c.Site(env.past(c.Source.Location().Span, listing.Call, true, cont, errcont), errcont)))
}

// S⟦f(x₁, …, xₙ)⟧ ρ k χ = λσ. entry(σ f), in a new frame that remembers k and χ
func Apply(c *Call, args List) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		site := env.site(c, cont, errcont)
		return func(t *Thread) Cont { return t.Call(site, c.Frame, args.count(t)) }
	}
}

// S⟦return f(x₁, …, xₙ)⟧ ρ k = λσ. entry(σ f), in this frame, so with its caller's continuations
//
// A function written in Go is called in the ordinary way, and k returns its
// results, so that its errors can name the place of the call.
func TailCall(c *Call, args List) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		site := env.site(c, cont, errcont)
		return func(t *Thread) Cont {
			switch n := t.Callable(site, c.Frame, args.count(t)); {
			case t.Err != nil:
				return errcont
			case machine.IsLua(t.Frame.At(c.Function()).Function()):
				t.At, t.First, t.Count = &c.At, c.Function(), n
				return env.tail
			default:
				return t.Call(site, c.Frame, n)
			}
		}
	}
}

// entry⟦function (x₁, …, xₙ) S end⟧ = S⟦S; return⟧ [return ↦ leave] ⊥ unwind
func Entry(body Stmt) func(*machine.Graph) Cont {
	return func(g *machine.Graph) Cont { return body(NewEnv(g, g.Start), nil, g.Finishing(machine.Unwind)) }
}

// S⟦function (x₁, …, xₙ, ...)⟧ starts by moving the frame above the extra arguments.
func VarargPrologue(env Env, cont, errcont Cont) Cont {
	at, code := env.At, env.Code
	return func(t *Thread) Cont {
		above := machine.FirstSlot.Plus(max(t.Count, code.Params))
		if !t.Reserve(above + code.Size) {
			t.At = at
			return t.Overflow(errcont)
		}
		t.Frame = t.Frame.Lift(above, &t.Sites.Varargs, code.Params)
		*t.Frame.At(machine.FirstSlot.Plus(code.Params)) = values.Value{} // for Pack
		return cont
	}
}

// S⟦local r = {n = select("#", ...), ...}⟧, for `...r`, and for the arg that 5.1 keeps from 5.0
func Pack(r Slot) Stmt {
	return func(env Env, cont, _ Cont) Cont {
		params := env.Code.Params
		return func(t *Thread) Cont {
			extra, heap := t.Frame.Varargs(params), &t.Runtime.Heap
			table := heap.NewTable(len(extra), 1)
			table.SetList(1, extra)
			table.SetString("n", heap.Whole(len(extra)))
			*t.Frame.At(r) = table.Value()
			return cont
		}
	}
}
