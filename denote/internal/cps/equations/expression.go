package equations

import (
	"fmt"

	"denote/denote/internal/cps/listing"
	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
	"denote/syntax/source"
	"denote/values"
)

// An atom is an expression that can neither fail nor call, so its meaning needs
// no continuation: E⟦a⟧ ρ. Any other is given its meaning as `x = e`.
type atom func(*Frame) values.Value

func (env Env) atom(a lua.Expr) atom {
	a = machine.Bare(a)
	if v, ok := machine.Constant(a); ok {
		return literal(v)
	}
	switch a := a.(type) {
	case *machine.Temporary:
		return func(f *Frame) values.Value { return *f.At(a.Slot) }
	case machine.Environment:
		return func(f *Frame) values.Value { return f.Closure().Env.Value() }
	case *lua.Name:
		return env.variable(a)
	case *lua.Function:
		return env.function(a)
	}
	panic(fmt.Sprintf("denote: %T was not lifted out of its expression", a))
}

// E⟦c⟧ ρ σ = c
func literal(c values.Value) atom {
	return func(*Frame) values.Value { return c }
}

// S⟦x₁, …, xₙ = ...⟧ ρ k copies the extra arguments: n of them, or all
//
//go:noinline
func Varargs(first Slot, n int) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		at, params := env.At, env.Code.Params
		return func(t *Thread) Cont {
			if !t.Put(first, n, t.Frame.Varargs(params)) {
				t.At = at
				return t.Overflow(errcont)
			}
			return cont
		}
	}
}

// S⟦x₁, …, xₙ = ...⟧ = S⟦x₁, …, xₙ = r[1], …, r[r.n]⟧, where `...r` has been made a table
func VarargsOf(span source.Span, at *Place, r, first Slot, n int) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		cont = env.past(span, listing.Value, true, cont, errcont)
		return func(t *Thread) Cont { return t.Unpack(at, *t.Frame.Cell(r), first, n, cont, errcont) }
	}
}

// S⟦x = r[a]⟧ ρ k = λσ. k σ[x ↦ the extra argument E⟦a⟧σ, or for "n" their number], where `...r` has not
func Vararg(x Slot, a lua.Expr) Stmt {
	return func(env Env, cont, _ Cont) Cont {
		key, params := env.atom(a), env.Code.Params
		return func(t *Thread) Cont {
			*t.Frame.At(x) = machine.Select(t.Frame.Varargs(params), key(t.Frame))
			return cont
		}
	}
}

// E⟦x⟧ ρ σ = σ(ℓ), where ℓ is the location of x
//
//go:noinline
func (env Env) variable(x *lua.Name) atom {
	if x.Upvalue > 0 {
		i := int(x.Upvalue - 1)
		return func(f *Frame) values.Value { return **f.Closure().Upvalue(i) }
	}
	s := env.Slot(x.Local)
	return func(f *Frame) values.Value { return *f.Cell(s) }
}

// E⟦function … end⟧ ρ σ = a closure of the code and the locations of its free variables
func (env Env) function(e *lua.Function) atom { return env.Instantiate(e, env.At) }

// S⟦x = {}⟧ ρ k = λσ. k σ[x ↦ a new table], to which a constructor then assigns its fields
//
//go:noinline
func Table(x Slot, items, others int) Stmt {
	return func(_ Env, cont, _ Cont) Cont {
		return func(t *Thread) Cont {
			*t.Frame.At(x) = t.Runtime.Heap.NewTable(items, others).Value()
			return cont
		}
	}
}

// S⟦{…, x₁, …, xₙ}⟧ adds the items from key first on to the table being built
//
//go:noinline
func Items(table Slot, first int, items List) Stmt {
	return func(_ Env, cont, _ Cont) Cont {
		return func(t *Thread) Cont {
			t.Frame.At(table).Table().SetList(first, t.Frame.Values(items.First, items.count(t)))
			return cont
		}
	}
}

// S⟦x = #a⟧ ρ k χ = λσ. length (E⟦a⟧σ) (λv σ. k σ[x ↦ v]) χ σ
func Length(o Operator) Stmt { return o.meaning((*Thread).Length) }

// S⟦x = a op b⟧ ρ k χ = λσ. arithmetic op (E⟦a⟧σ) (E⟦b⟧σ) (λv σ. k σ[x ↦ v]) χ σ. In -a and ~a, b is a.
func Arithmetic(o Operator) Stmt { return o.meaning((*Thread).Arithmetic) }

// S⟦x = a .. b⟧ ρ k χ = λσ. concat (E⟦a⟧σ) (E⟦b⟧σ) (λv σ. k σ[x ↦ v]) χ σ
func Concat(o Operator) Stmt { return o.meaning((*Thread).Concat) }

// S⟦x = a[b]⟧ ρ k χ = λσ. gettable (E⟦a⟧σ) (E⟦b⟧σ) (λv σ. k σ[x ↦ v]) χ σ
func Index(o Operator) Stmt { return o.meaning((*Thread).Index) }

// An Operator is `Result = Left Event Right`. It may call a metamethod, which
// is an ordinary call, and so it can yield.
type Operator struct {
	Event       lua.Op
	Left, Right lua.Expr
	Result      Slot

	Span  source.Span
	At    *Place
	Frame Slot // the first free one, for the metamethod
	Gaps  *machine.Gap
}

//go:noinline
func (o Operator) meaning(perform func(*Thread, *machine.Operation, values.Value, values.Value) Cont) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		op, left, right := env.operation(o, cont, errcont), env.atom(o.Left), env.atom(o.Right)
		return func(t *Thread) Cont { return perform(t, op, left(t.Frame), right(t.Frame)) }
	}
}

func (env Env) operation(o Operator, cont, errcont Cont) *machine.Operation {
	role := listing.Value
	if o.Event == machine.NewIndexEvent {
		role = listing.Store
	}
	cont = env.past(o.Span, role, true, cont, errcont)
	op := &machine.Operation{Frame: o.Frame, Left: o.Left, Right: o.Right, Then: cont}
	op.Site = machine.Site{Cont: cont, Errcont: errcont, Want: 1, Result: o.Result - o.Frame, At: o.At, Gaps: o.Gaps, Event: o.Event}
	env.TraceSite(&op.Site)
	return op
}

// comparison is operation for an operator whose result chooses a continuation.
func (env Env) comparison(o Operator, yes, no, errcont Cont) *machine.Operation {
	o.Result = o.Frame
	op := env.operation(o, machine.Choose(o.Result, yes, no), errcont)
	op.Then, op.Else = yes, no
	return op
}
