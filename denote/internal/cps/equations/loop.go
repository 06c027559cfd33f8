package equations

import "denote/denote/internal/cps/machine"

// S⟦for v = i, n, d do S end⟧ ρ k = FIX λg. λσ.
//
//	if i+d is within n then S⟦S⟧ ρ[break ↦ k] g σ[i ↦ i+d, v ↦ i+d] else k σ
//
// starting from i-d, as lua5.1 does.
//
//go:noinline
func NumericFor(slots Slot, check, at *machine.Place, body Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		var turn Cont
		loop := env.Reach(at, errcont, func(t *Thread) Cont {
			c := t.Frame.Counter(slots)
			step, limit := c.Step.RawFloat(), c.Limit.RawFloat()
			i := c.Index.RawFloat() + step
			if step > 0 && i <= limit || !(step > 0) && i >= limit {
				machine.Renumber(&c.Index, i)
				machine.SetNumber(&c.Variable, i)
				return turn
			}
			return cont
		})
		env.brk = cont
		turn = env.JumpBack(body(env, loop, errcont))
		return func(t *Thread) Cont {
			if !t.Frame.Counter(slots).Start(t, check) {
				return errcont
			}
			return loop
		}
	}
}

// S⟦for v₁, …, vₙ in f, s, c do S end⟧ ρ k = FIX λg. S⟦v₁, …, vₙ = f(s, c)⟧ ρ λσ.
//
//	if v₁ is nil then k σ else S⟦S⟧ ρ[break ↦ k] g σ[c ↦ v₁]
//
//go:noinline
func GenericFor(slots Slot, at *machine.Place, shortcut Traversal, next, body Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		var turn Cont
		call := next(env, func(t *Thread) Cont {
			it := t.Frame.Iteration(slots)
			if it.First.IsNil() {
				return cont
			}
			it.Control = it.First
			return turn
		}, errcont)
		loop := env.Reach(at, errcont, shortcut(env, &turn, cont, call))
		env.brk = cont
		turn = env.JumpBack(body(env, loop, errcont))
		return loop
	}
}

// A Traversal gives a step that means call, but may go to *turn or done by itself.
type Traversal func(env Env, turn *Cont, done, call Cont) Cont
