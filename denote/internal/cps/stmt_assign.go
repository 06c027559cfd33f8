package cps

import (
	"denote/syntax/lua"
	"denote/values"
)

// This file gives the meaning of the statements that change the store σ. Their
// expressions have no calls left in them (see compile_expr.go).

// store is the shape of them all: λσ. k (put (E⟦e⟧σ) σ), or the error
// continuation if either part fails.
func store(e lua.Expr, put func(Env) func(*thread, values.Value)) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		value, put := env.expr(e), put(env)
		return func(t *thread) Cont {
			if v := value(t); t.err == nil {
				put(t, v)
			}
			if t.err != nil {
				return errcont
			}
			return cont
		}
	}
}

// S⟦x = e⟧ ρ k = λσ. k σ[x ↦ E⟦e⟧σ], for a variable that lives in its slot
func setSlot(x slot, e lua.Expr) Stmt {
	return speculate(fastSetSlot(x, e), store(e, func(Env) func(*thread, values.Value) {
		return func(t *thread, v values.Value) { *t.frame.at(x) = v }
	}))
}

// S⟦x = e⟧ ρ k = λσ. k σ[ℓ ↦ E⟦e⟧σ], where ℓ is the location of x, which closures may share
func setShared(x *lua.Name, e lua.Expr) Stmt {
	return speculate(fastSetShared(x, e), store(e, func(env Env) func(*thread, values.Value) {
		cell := env.cell(x)
		return func(t *thread, v values.Value) { *cell(t.frame) = v }
	}))
}

// S⟦g = e⟧ = S⟦_ENV.g = e⟧, where _ENV is the running function's environment
func setGlobal(g *lua.Name, e lua.Expr) Stmt {
	return speculate(fastSetGlobal(g, e), store(e, func(env Env) func(*thread, values.Value) {
		at, name := env.line(g.Line), values.String(g.Name)
		return func(t *thread, v values.Value) {
			t.setIndex(at, t.frame.closure().Env.Value(), name, v, nil)
		}
	}))
}

// S⟦o[i] = e⟧ ρ k = λσ. k (settable (E⟦o⟧σ) (E⟦i⟧σ) (E⟦e⟧σ) σ)
func setIndex(target *lua.Index, e lua.Expr) Stmt {
	return speculate(fastSetIndex(target, e), func(env Env, cont, errcont Cont) Cont {
		at := env.line(target.Line)
		object, key, value := env.operand(target.Object), env.operand(target.Key), env.expr(e)
		return func(t *thread) Cont {
			o, i := object.early(t), key.early(t)
			v := value(t)
			if t.setIndex(at, object.late(t, o), key.late(t, i), v, target.Object); t.err != nil {
				return errcont
			}
			return cont
		}
	})
}

// S⟦x₁, …, xₙ = nil⟧ ρ k = λσ. k σ[x₁ ↦ nil, …, xₙ ↦ nil]
//
//go:noinline
func setNil(first slot, n int) Stmt {
	return func(_ Env, cont, _ Cont) Cont {
		return func(t *thread) Cont {
			for i := range n {
				*t.frame.at(first.plus(i)) = values.Value{}
			}
			return cont
		}
	}
}

// S⟦x₁, …, xₙ = ...⟧ ρ k copies the extra arguments: n of them, or all
//
//go:noinline
func setVarargs(first slot, n int) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		params := env.code.params
		return func(t *thread) Cont {
			if !t.put(first, n, t.frame.varargs(params)) {
				t.at = env.at
				return t.overflow(errcont)
			}
			return cont
		}
	}
}

// S⟦{…, [i] = e}⟧ adds one field to the table being built in slot table
//
//go:noinline
func setField(table slot, field lua.Field) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		add := env.field(field)
		return func(t *thread) Cont {
			if add(t, t.frame.at(table).Table()); t.err != nil {
				return errcont
			}
			return cont
		}
	}
}

// S⟦{…, e₁, …, eₙ}⟧ adds the items from key first on to the table being built in slot table
//
//go:noinline
func setItems(table slot, first int, items list) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		fill := env.fill(items)
		return func(t *thread) Cont {
			n := fill(t)
			if t.err != nil {
				return errcont
			}
			t.frame.at(table).Table().SetList(first, t.frame.values(items.first, n))
			return cont
		}
	}
}
