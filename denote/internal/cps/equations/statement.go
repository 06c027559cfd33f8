package equations

import (
	"denote/syntax/lua"
)

// This file gives the meaning of control. In the equations, ρ is the Env and k
// the continuation. The error continuation is passed down unchanged unless it
// is shown.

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

// A Clause is one `if b then S` or `elseif b then S`.
type Clause struct {
	Test Condition
	Body Stmt
}

// S⟦if b then S₁ else S₂ end⟧ ρ k = B⟦b⟧ ρ (S⟦S₁⟧ ρ k) (S⟦S₂⟧ ρ k)
func IfStmt(clauses []Clause, otherwise Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		rest := otherwise(env, cont, errcont)
		for i := len(clauses) - 1; i >= 0; i-- {
			rest = clauses[i].Test(env, clauses[i].Body(env, cont, errcont), rest, errcont)
		}
		return rest
	}
}

// S⟦while b do S end⟧ ρ k = FIX λg. B⟦b⟧ ρ (S⟦S⟧ ρ[break ↦ k] g) k
func WhileStmt(test Condition, body Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		turn := env.knot()
		loop := test(env, turn.cont, cont, errcont)
		env.brk = cont
		turn.tie(body(env, env.JumpBack(loop), errcont))
		return loop
	}
}

// S⟦repeat S until b⟧ ρ k = FIX λg. S⟦S⟧ ρ[break ↦ k] (B⟦b⟧ ρ k g)
func RepeatStmt(body Stmt, test Condition) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		loop := env.knot()
		until := test(env, cont, env.JumpBack(loop.cont), errcont)
		env.brk = cont
		return loop.tie(body(env, until, errcont))
	}
}

// S⟦break⟧ ρ k = ρ(break)
func BreakStmt(env Env, _, _ Cont) Cont { return env.brk }

// S⟦do S end⟧ ρ k = S⟦S⟧ ρ[l₁ ↦ g₁, …] k, where each gᵢ is what follows ::lᵢ:: in S
func WithLabels(labels []*lua.Label, body Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		for _, l := range labels {
			env.labels = &label{stmt: l, target: env.knot(), outer: env.labels}
		}
		return body(env, cont, errcont)
	}
}

// S⟦::l::⟧ ρ k = k, which defines ρ(l)
func LabelStmt(l *lua.Label) Stmt {
	return func(env Env, cont, _ Cont) Cont {
		entry := env.labels
		for entry.stmt != l {
			entry = entry.outer
		}
		return entry.target.tie(cont)
	}
}

// S⟦goto l⟧ ρ k = ρ(l)
func GotoStmt(l *lua.Label) Stmt {
	return func(env Env, _, _ Cont) Cont { return env.follow(env.labels, l) }
}

func (env Env) follow(entry *label, l *lua.Label) Cont {
	for entry.stmt != l && entry.cross == nil {
		entry = entry.outer
	}
	switch {
	case entry.cross != nil:
		return entry.cross(env.follow(entry.outer, l))
	case entry.target.target != nil:
		return entry.target.target
	}
	return env.JumpBack(entry.target.cont)
}

// S⟦return e₁, …, eₙ⟧ ρ k = ρ(return), with the values pending
func ReturnStmt(results List) Stmt {
	return func(env Env, _, errcont Cont) Cont {
		fill := env.fill(results)
		return func(t *Thread) Cont {
			if t.First, t.Count = results.First, fill(t); t.Err != nil {
				return errcont
			}
			t.At = env.At
			return env.ret
		}
	}
}

// B⟦e⟧ ρ k₁ k₂ = λσ. (if E⟦e⟧σ is neither nil nor false then k₁ else k₂) σ
func Truth(e lua.Expr) Condition {
	return func(env Env, yes, no, errcont Cont) Cont {
		value := env.expr(e)
		return func(t *Thread) Cont {
			switch v := value(t); {
			case t.Err != nil:
				return errcont
			case v.Truth():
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

// B⟦S; b⟧ ρ k₁ k₂ = S⟦S⟧ ρ (B⟦b⟧ ρ k₁ k₂), where S makes the calls lifted out of b
func After(s Stmt, b Condition) Condition {
	return func(env Env, yes, no, errcont Cont) Cont {
		return s(env, b(env, yes, no, errcont), errcont)
	}
}
