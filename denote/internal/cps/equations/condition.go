package equations

import "denote/syntax/lua"

// B⟦a⟧ ρ k₁ k₂ = λσ. (if E⟦a⟧σ is neither nil nor false then k₁ else k₂) σ
func Truth(a lua.Expr) Condition {
	return func(env Env, yes, no, _ Cont) Cont {
		value := env.atom(a)
		return func(t *Thread) Cont {
			if value(t.Frame).Truth() {
				return yes
			}
			return no
		}
	}
}

// B⟦true⟧ ρ k₁ k₂ = k₁
func Always(_ Env, yes, _, _ Cont) Cont { return yes }

// B⟦not b⟧ ρ k₁ k₂ = B⟦b⟧ ρ k₂ k₁
func Not(b Condition) Condition {
	return func(env Env, yes, no, errcont Cont) Cont { return b(env, no, yes, errcont) }
}

// B⟦a op b⟧ ρ k₁ k₂ χ = λσ. compare op (E⟦a⟧σ) (E⟦b⟧σ) k₁ k₂ χ σ, for ==, < and <=
func Compare(o Operator) Condition {
	return func(env Env, yes, no, errcont Cont) Cont {
		op, left, right := env.comparison(o, yes, no, errcont), env.atom(o.Left), env.atom(o.Right)
		return func(t *Thread) Cont { return t.Compare(op, left(t.Frame), right(t.Frame)) }
	}
}

// B⟦b₁ and b₂⟧ ρ k₁ k₂ = B⟦b₁⟧ ρ (B⟦b₂⟧ ρ k₁ k₂) k₂
func And(bs []Condition) Condition {
	return func(env Env, yes, no, errcont Cont) Cont {
		for i := len(bs) - 1; i >= 0; i-- {
			yes = bs[i](env, yes, no, errcont)
		}
		return yes
	}
}

// B⟦b₁ or b₂⟧ ρ k₁ k₂ = B⟦b₁⟧ ρ k₁ (B⟦b₂⟧ ρ k₁ k₂)
func Or(bs []Condition) Condition {
	return func(env Env, yes, no, errcont Cont) Cont {
		for i := len(bs) - 1; i >= 0; i-- {
			no = bs[i](env, yes, no, errcont)
		}
		return no
	}
}

// B⟦S; b⟧ ρ k₁ k₂ = S⟦S⟧ ρ (B⟦b⟧ ρ k₁ k₂), where S is what was lifted out of b
func After(s Stmt, b Condition) Condition {
	return func(env Env, yes, no, errcont Cont) Cont {
		return s(env, b(env, yes, no, errcont), errcont)
	}
}
