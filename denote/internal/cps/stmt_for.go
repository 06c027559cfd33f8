package cps

import "denote/values"

// A counter is the slots of a numeric for: three hidden numbers, then the variable.
type counter struct{ index, limit, step, variable values.Value }

// S⟦for v = i, n, d do S end⟧ ρ k = FIX λg. λσ.
//
//	if i+d is within n then S⟦S⟧ ρ[break ↦ k] g σ[i ↦ i+d, v ↦ i+d] else k σ
//
// starting from i-d, as lua5.1 does.
//
//go:noinline
func numericFor(slots slot, check, at *place, body Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		var turn Cont
		loop := env.reach(at, errcont, func(t *thread) Cont {
			c := t.frame.counter(slots)
			step, limit := c.step.RawFloat(), c.limit.RawFloat()
			i := c.index.RawFloat() + step
			if step > 0 && i <= limit || !(step > 0) && i >= limit {
				renumber(&c.index, i)
				setNumber(&c.variable, i)
				return turn
			}
			return cont
		})
		env.brk = cont
		turn = env.jumpBack(body(env, loop, errcont))
		return func(t *thread) Cont {
			if !t.frame.counter(slots).start(t, check) {
				return errcont
			}
			return loop
		}
	}
}

// start converts the three control values to numbers, and steps back once.
func (c *counter) start(t *thread, at *place) bool {
	ok := t.control(at, &c.index, "initial value") && t.control(at, &c.limit, "limit") && t.control(at, &c.step, "step")
	if ok {
		renumber(&c.index, c.index.RawFloat()-c.step.RawFloat())
	}
	return ok
}

func (t *thread) control(at *place, v *values.Value, name string) bool {
	return v.IsFloat() || t.convertControl(at, v, name)
}

func (t *thread) convertControl(at *place, v *values.Value, name string) bool {
	n, ok := v.ToNumber()
	if ok {
		*v = values.Number(n)
	} else {
		t.fail(at, "'for' "+name+" must be a number")
	}
	return ok
}

// An iteration is the slots of a generic for: four hidden ones, then the variables.
type iteration struct {
	function, state, control values.Value
	cursor                   values.Value // of a traversal that needs no calls
	first, second            values.Value // there is room for two, however many are declared
}

// S⟦for v₁, …, vₙ in f, s, c do S end⟧ ρ k = FIX λg. S⟦v₁, …, vₙ = f(s, c)⟧ ρ λσ.
//
//	if v₁ is nil then k σ else S⟦S⟧ ρ[break ↦ k] g σ[c ↦ v₁]
//
//go:noinline
func genericFor(slots slot, variables int, at *place, next, body Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		var turn Cont
		call := next(env, func(t *thread) Cont {
			it := t.frame.iteration(slots)
			if it.first.IsNil() {
				return cont
			}
			it.control = it.first
			return turn
		}, errcont)
		loop := env.reach(at, errcont, env.traverse(slots, variables, &turn, cont, call))
		env.brk = cont
		turn = env.jumpBack(body(env, loop, errcont))
		return loop
	}
}
