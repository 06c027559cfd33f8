package denote

import "denote/values"

// A counter is the slots of a numeric for: three hidden ones, then the variable.
type counter struct{ index, limit, step, variable slot }

func counterAt(s slot) counter { return counter{s, s.plus(1), s.plus(2), s.plus(3)} }

// S⟦for v = i, n, d do S end⟧ ρ k = FIX λg. λσ.
//
//	if i+d is within n then S⟦S⟧ ρ[break ↦ k] g σ[i ↦ i+d, v ↦ i+d] else k σ
//
// starting from i-d, as lua5.1 does.
func numericFor(c counter, check, at *place, body Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		var turn Cont
		loop := env.reach(at, errcont, func(t *thread) Cont {
			f := t.frame
			step, limit := f.at(c.step).Float(), f.at(c.limit).Float()
			i := f.at(c.index).Float() + step
			if step > 0 && i <= limit || !(step > 0) && i >= limit {
				*f.at(c.index), *f.at(c.variable) = values.Number(i), values.Number(i)
				return turn
			}
			return cont
		})
		env.brk = cont
		turn = env.jumpBack(body(env, loop, errcont))
		return func(t *thread) Cont {
			if !c.start(t, check) {
				return errcont
			}
			return loop
		}
	}
}

// start converts the three control values to numbers, and steps back once.
func (c counter) start(t *thread, at *place) bool {
	for i, name := range [...]string{"initial value", "limit", "step"} {
		if v := t.frame.at(c.index.plus(i)); !v.IsNumber() {
			n, ok := v.ToNumber()
			if !ok {
				t.fail(at, "'for' "+name+" must be a number")
				return false
			}
			*v = values.Number(n)
		}
	}
	index := t.frame.at(c.index)
	*index = values.Number(index.Float() - t.frame.at(c.step).Float())
	return true
}

// An iteration is the slots of a generic for: four hidden ones, then the variables.
type iteration struct {
	function, state, control slot
	cursor                   slot // of a traversal that needs no calls
	first                    slot
	variables                int
}

func iterationAt(s slot, variables int) iteration {
	return iteration{s, s.plus(1), s.plus(2), s.plus(3), s.plus(4), variables}
}

// S⟦for v₁, …, vₙ in f, s, c do S end⟧ ρ k = FIX λg. S⟦v₁, …, vₙ = f(s, c)⟧ ρ λσ.
//
//	if v₁ is nil then k σ else S⟦S⟧ ρ[break ↦ k] g σ[c ↦ v₁]
func genericFor(it iteration, at *place, next, body Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		var turn Cont
		call := next(env, func(t *thread) Cont {
			v := *t.frame.at(it.first)
			if v.IsNil() {
				return cont
			}
			*t.frame.at(it.control) = v
			return turn
		}, errcont)
		loop := env.reach(at, errcont, env.traverse(it, &turn, cont, call))
		env.brk = cont
		turn = env.jumpBack(body(env, loop, errcont))
		return loop
	}
}
