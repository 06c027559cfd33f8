package equations

import (
	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
	"denote/values"
)

// S⟦while b do S end⟧ ρ k = FIX λg. B⟦b⟧ ρ (S⟦S⟧ ρ[break ↦ k] g) k
func While(test Condition, body Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		turn := env.knot()
		loop := test(env, turn.Cont, cont, errcont)
		env.brk = cont
		turn.Tie(body(env, env.JumpBack(loop), errcont))
		return loop
	}
}

// S⟦repeat S until b⟧ ρ k = FIX λg. S⟦S⟧ ρ[break ↦ k] (B⟦b⟧ ρ k g)
func Repeat(body Stmt, test Condition) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		loop := env.knot()
		until := test(env, cont, env.JumpBack(loop.Cont), errcont)
		env.brk = cont
		return loop.Tie(body(env, until, errcont))
	}
}

// S⟦for v = i, n, d do S end⟧ ρ k = λσ. if i is within n then g σ[v ↦ i] else k σ, where
//
//	g = S⟦S⟧ ρ[break ↦ k] λσ. if i+d is within n then g σ[i ↦ i+d, v ↦ i+d] else k σ
//
// For integers, n has become the number of turns that are left, so nothing overflows.
//
//go:noinline
func NumericFor(s lua.Stmt, slots Slot, check, at *Place, body Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		var turn Cont
		done := env.Tested(s, false, cont, errcont)
		loop := env.Reach(at, func(t *Thread) Cont {
			if c := t.Frame.Counter(slots); c.Step.IsFloat() {
				if i := c.Index.RawFloat() + c.Step.RawFloat(); c.Within(i) {
					machine.Renumber(&c.Index, i)
					machine.SetNumber(&c.Variable, i)
					return turn
				}
			} else if c.CountDown() {
				c.Index = values.Integer(c.Index.Integer() + c.Step.Integer())
				c.Variable = c.Index
				return turn
			}
			return done
		})
		env.brk = cont
		turn = env.Tested(s, true, body(env, loop, errcont), errcont)
		return func(t *Thread) Cont { return t.StartCounter(slots, check, turn, done, errcont) }
	}
}

// A Traversal gives a step that means call, but may go to *turn or done by itself.
type Traversal func(env Env, turn *Cont, done, call Cont) Cont

// S⟦for v₁, …, vₙ in f, s, c do S end⟧ ρ k = FIX λg. S⟦v₁, …, vₙ = f(s, c)⟧ ρ λσ.
//
//	if v₁ is nil then k σ else S⟦S⟧ ρ[break ↦ k] g σ[c ↦ v₁]
//
// A fourth value is a `local <close>` around the loop.
//
//go:noinline
func GenericFor(s lua.Stmt, slots Slot, at *Place, shortcut Traversal, next, body Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		var turn Cont
		done := env.Tested(s, false, cont, errcont)
		call := next(env, func(t *Thread) Cont {
			it := t.Frame.Iteration(slots)
			if it.First.IsNil() {
				return done
			}
			it.Control = it.First
			return turn
		}, errcont)
		loop := env.Reach(at, shortcut(env, &turn, done, call))
		env.brk = cont
		turn = env.Tested(s, true, body(env, loop, errcont), errcont)
		return loop
	}
}
