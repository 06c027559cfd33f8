package equations

import (
	"denote/syntax/lua"
	"denote/values"
)

// This file gives the meaning of the statements that change the store σ. Their
// expressions have no calls left in them (see compile_expr.go).

// store is the shape of them all: λσ. k (put (E⟦e⟧σ) σ), or the error
// continuation if either part fails.
func store(e lua.Expr, put func(Env) func(*Thread, values.Value)) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		value, put := env.expr(e), put(env)
		return func(t *Thread) Cont {
			if v := value(t); t.Err == nil {
				put(t, v)
			}
			if t.Err != nil {
				return errcont
			}
			return cont
		}
	}
}

// S⟦x = e⟧ ρ k = λσ. k σ[x ↦ E⟦e⟧σ], for a variable that lives in its slot
func SetSlot(x Slot, e lua.Expr) Stmt {
	return store(e, func(Env) func(*Thread, values.Value) {
		return func(t *Thread, v values.Value) { *t.Frame.At(x) = v }
	})
}

// S⟦x = e⟧ ρ k = λσ. k σ[ℓ ↦ E⟦e⟧σ], where ℓ is the location of x, which closures may share
func SetShared(x *lua.Name, e lua.Expr) Stmt {
	return store(e, func(env Env) func(*Thread, values.Value) {
		cell := env.cell(x)
		return func(t *Thread, v values.Value) { *cell(t.Frame) = v }
	})
}

// S⟦g = e⟧ = S⟦_ENV.g = e⟧, where _ENV is the running function's environment
func SetGlobal(g *lua.Name, e lua.Expr) Stmt {
	return store(e, func(env Env) func(*Thread, values.Value) {
		at, name := env.line(g.Line), values.String(g.Name)
		return func(t *Thread, v values.Value) {
			t.SetIndex(at, t.Frame.Closure().Env.Value(), name, v, nil)
		}
	})
}

// S⟦o[i] = e⟧ ρ k = λσ. k (settable (E⟦o⟧σ) (E⟦i⟧σ) (E⟦e⟧σ) σ)
func SetIndex(target *lua.Index, e lua.Expr) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		at := env.line(target.Line)
		object, key, value := env.operand(target.Object), env.operand(target.Key), env.expr(e)
		return func(t *Thread) Cont {
			o, i := object.early(t), key.early(t)
			v := value(t)
			if t.SetIndex(at, object.late(t, o), key.late(t, i), v, target.Object); t.Err != nil {
				return errcont
			}
			return cont
		}
	}
}

// S⟦x₁, …, xₙ = nil⟧ ρ k = λσ. k σ[x₁ ↦ nil, …, xₙ ↦ nil]
//
//go:noinline
func SetNil(first Slot, n int) Stmt {
	return func(_ Env, cont, _ Cont) Cont {
		return func(t *Thread) Cont {
			for i := range n {
				*t.Frame.At(first.Plus(i)) = values.Value{}
			}
			return cont
		}
	}
}

// S⟦x₁, …, xₙ = ...⟧ ρ k copies the extra arguments: n of them, or all
//
//go:noinline
func SetVarargs(first Slot, n int) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		params := env.Code.Params
		return func(t *Thread) Cont {
			if !t.Put(first, n, t.Frame.Varargs(params)) {
				t.At = env.At
				return t.Overflow(errcont)
			}
			return cont
		}
	}
}

// S⟦{…, [i] = e}⟧ adds one field to the table being built in slot table
//
//go:noinline
func SetField(table Slot, field lua.Field) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		add := env.field(field)
		return func(t *Thread) Cont {
			if add(t, t.Frame.At(table).Table()); t.Err != nil {
				return errcont
			}
			return cont
		}
	}
}

// S⟦{…, e₁, …, eₙ}⟧ adds the items from key first on to the table being built in slot table
//
//go:noinline
func SetItems(table Slot, first int, items List) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		fill := env.fill(items)
		return func(t *Thread) Cont {
			n := fill(t)
			if t.Err != nil {
				return errcont
			}
			t.Frame.At(table).Table().SetList(first, t.Frame.Values(items.First, n))
			return cont
		}
	}
}
