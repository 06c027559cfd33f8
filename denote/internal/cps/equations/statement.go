package equations

import (
	"denote/denote/internal/cps/machine"
	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/values"
)

// S⟦skip⟧ ρ k = k
func Skip(_ Env, cont, _ Cont) Cont { return cont }

// S⟦S₁; S₂⟧ ρ k = S⟦S₁⟧ ρ (S⟦S₂⟧ ρ k)
func Sequence(stmts []Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		for i := len(stmts) - 1; i >= 0; i-- {
			cont = stmts[i](env, cont, errcont)
		}
		return cont
	}
}

// S⟦local x = a⟧ ρ k = λσ. k σ[x ↦ E⟦a⟧σ], which also assigns a variable that no closure shares
func Local(x Slot, a lua.Expr) Stmt {
	return func(env Env, cont, _ Cont) Cont {
		value := env.atom(a)
		return func(t *Thread) Cont {
			*t.Frame.At(x) = value(t.Frame)
			return cont
		}
	}
}

// S⟦local x₁, …, xₙ⟧ ρ k = λσ. k σ[x₁ ↦ nil, …, xₙ ↦ nil]
//
//go:noinline
func Locals(first Slot, n int) Stmt {
	return func(_ Env, cont, _ Cont) Cont {
		return func(t *Thread) Cont {
			for i := range n {
				*t.Frame.At(first.Plus(i)) = values.Value{}
			}
			return cont
		}
	}
}

// S⟦local x <close>; S⟧ ρ k χ = S⟦S⟧ (close ∘ ρ) (close k) (close χ), where close k' = S⟦__close(x)⟧ ρ k' χ
func ToBeClosed(x machine.Closable, rest Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		closing := func(how lib.Exit, k Cont) Cont { return env.Close(x, how, k, errcont) }
		k := rest(env.guarded(closing, env.closed(x, cont, errcont), errcont))
		return env.Passing(k, x.Check(k, errcont))
	}
}

// S⟦global g = …⟧ ρ k χ = λσ. if E⟦g⟧σ is nil then k σ else χ σ, where old holds E⟦g⟧σ; an assignment follows
func Global(at *Place, g *lua.Name, old Slot) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		cont = env.checked(g, cont, errcont)
		return func(t *Thread) Cont {
			if t.Frame.At(old).IsNil() {
				return cont
			}
			return t.Fail(at, "global '"+g.Name+"' already defined", errcont)
		}
	}
}

// S⟦x = a⟧ ρ k = λσ. k σ[ℓ ↦ E⟦a⟧σ], where ℓ is the location of x, which closures may share
func Assign(x *lua.Name, a lua.Expr) Stmt {
	return func(env Env, cont, _ Cont) Cont {
		location, value := env.location(x), env.atom(a)
		return func(t *Thread) Cont {
			*location(t.Frame) = value(t.Frame)
			return cont
		}
	}
}

func (env Env) location(x *lua.Name) func(*Frame) *values.Value {
	if x.Upvalue > 0 {
		i := int(x.Upvalue - 1)
		return func(f *Frame) *values.Value { return *f.Closure().Upvalue(i) }
	}
	s := env.Slot(x.Local)
	return func(f *Frame) *values.Value { return f.Cell(s) }
}

// S⟦a[b] = c⟧ ρ k χ = λσ. settable (E⟦a⟧σ) (E⟦b⟧σ) (E⟦c⟧σ) k χ σ. A global g is _ENV.g.
func Store(o Operator, c lua.Expr) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		op, object, key, value := env.operation(o, cont, errcont), env.atom(o.Left), env.atom(o.Right), env.atom(c)
		op.Want, op.Result = 0, 0
		return func(t *Thread) Cont { return t.SetIndex(op, object(t.Frame), key(t.Frame), value(t.Frame)) }
	}
}

// S⟦do S end⟧ ρ k = S⟦S⟧ ρ[l₁ ↦ g₁, …] k, where each gᵢ is what follows ::lᵢ:: in S
func Do(own []*lua.Label, body Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		env.labels = &labels{own: make(map[*lua.Label]*machine.Knot, len(own)), outer: env.labels}
		for _, l := range own {
			env.labels.own[l] = env.knot()
		}
		return body(env, cont, errcont)
	}
}

// A Clause is one `if b then S` or `elseif b then S`.
type Clause struct {
	Test Condition
	Body Stmt
}

// S⟦if b then S₁ else S₂ end⟧ ρ k = B⟦b⟧ ρ (S⟦S₁⟧ ρ k) (S⟦S₂⟧ ρ k)
func If(clauses []Clause, otherwise Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		rest := otherwise(env, cont, errcont)
		for i := len(clauses) - 1; i >= 0; i-- {
			rest = clauses[i].Test(env, clauses[i].Body(env, cont, errcont), rest, errcont)
		}
		return rest
	}
}

// S⟦return x₁, …, xₙ⟧ ρ k = ρ(return), with the values pending
func Return(results List) Stmt {
	return func(env Env, _, _ Cont) Cont {
		return func(t *Thread) Cont {
			t.At, t.First, t.Count = env.At, results.First, results.count(t)
			return env.ret
		}
	}
}

// S⟦break⟧ ρ k = ρ(break)
func Break(env Env, _, _ Cont) Cont { return env.brk }

// S⟦goto l⟧ ρ k = ρ(l)
func Goto(l *lua.Label) Stmt {
	return func(env Env, _, _ Cont) Cont { return env.follow(env.labels, l) }
}

// S⟦::l::⟧ ρ k = k, which defines ρ(l)
func Label(l *lua.Label) Stmt {
	return func(env Env, cont, _ Cont) Cont { return env.labels.own[l].Tie(cont) }
}
