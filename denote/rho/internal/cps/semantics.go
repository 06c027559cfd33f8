package cps

import (
	"slices"

	"denote/denote/rho/internal/core"
	syntax "denote/syntax/rho"
	"denote/syntax/source"
)

// The equations leave out env and errk where they only pass them on.

// ⟦v⟧ k = k v
func constant(v core.Value) meaning { return effect(func(t *thread) { t.value = v }) }

// ⟦skip⟧ k = k unit
func skip() meaning { return constant(core.Unit{}) }

// ⟦x⟧ k = k σ(ρ x)
func read(x variable) meaning { return effect(func(t *thread) { t.value = x(t).Value }) }

// ⟦&x⟧ k = k (ρ x)
func reference(x variable) meaning { return effect(func(t *thread) { t.value = x(t) }) }

// ⟦x⟧ k errk = errk NameError, if x is not in scope
func unbound(name string, at source.Pos) meaning {
	return primitive(at, func(*thread) (core.Value, error) { return nil, core.Unbound(name) })
}

// ⟦[e₁, ..., eₙ]⟧ k = ⟦e₁⟧ λv₁. ... ⟦eₙ⟧ λvₙ. k [v₁, ..., vₙ]
func list(items operands) meaning {
	return sequence(items.evaluate, effect(func(t *thread) { t.value = core.NewList(slices.Clone(items.values(t))) }))
}

// The next four are links of a chain: each starts with its first operand's value.

// ⟦op e⟧ k = ⟦e⟧ λv. k (op v)
func unary(op syntax.Op, at source.Pos) meaning {
	return primitive(at, func(t *thread) (core.Value, error) { return t.Unary(op, t.value) })
}

// ⟦e₁ op e₂⟧ k = ⟦e₁⟧ λv₁. ⟦e₂⟧ λv₂. k (v₁ op v₂)
func binary(left int, op syntax.Op, right meaning, at source.Pos) meaning {
	return sequence(keep(left), right, primitive(at, func(t *thread) (core.Value, error) {
		return t.Binary(op, t.slots[left], t.value)
	}))
}

// ⟦e(e₁, ..., eₙ)⟧ k errk = ⟦e⟧ λf. ⟦e₁⟧ λv₁. ... ⟦eₙ⟧ λvₙ. f (v₁, ..., vₙ) k errk
func application(callee int, args operands, at source.Pos) meaning {
	return func(env env, k, errk cont) cont {
		builtin := primitive(at, func(t *thread) (core.Value, error) {
			return t.Apply(t.slots[callee], args.values(t))
		})(env, k, errk)
		return sequence(keep(callee), args.evaluate)(env, func(t *thread) cont {
			if f, ok := t.slots[callee].(*closure); ok {
				return t.call(f, args.values(t), at, k, errk)
			}
			return builtin(t)
		}, errk)
	}
}

// ⟦e₁[e₂]⟧ = ⟦subscript(e₁, e₂)⟧
func subscript(builtin core.Value, seq int, index meaning, at source.Pos) meaning {
	return sequence(keep(seq), index, primitive(at, func(t *thread) (core.Value, error) {
		return t.Apply(builtin, []core.Value{t.slots[seq], t.value})
	}))
}

// ⟦let x = e⟧ k = ⟦e⟧ λv. k unit, with x at a new location that holds v
func declaration(slot int, isConst bool, value meaning) meaning {
	return sequence(value, effect(func(t *thread) {
		t.slots[slot], t.value = t.Alloc(t.value, isConst), core.Unit{}
	}))
}

// ⟦fn x = e⟧ = ⟦const x = e⟧, if e gives a function
func onlyFn(value meaning, at source.Pos) meaning {
	return sequence(value, primitive(at, func(t *thread) (core.Value, error) { return t.value, core.CheckFn(t.value) }))
}

// ⟦x[e₁]...[eₙ] = e⟧ k = ⟦e₁⟧ λv₁. ... ⟦e⟧ λv. k unit, with v at σ(ρ x)[v₁]...[vₙ]
func assignment(name string, x variable, path operands, value meaning, at source.Pos) meaning {
	return sequence(path.evaluate, value, primitive(at, func(t *thread) (core.Value, error) {
		return core.Unit{}, t.Assign(name, x(t), path.values(t), t.value)
	}))
}

// ⟦fn f(xs) do S end⟧ k = k unit, with f at a new location that holds a closure which sees f
func definition(slot int, abstraction meaning) meaning {
	return sequence(declaration(slot, true, skip()), abstraction, effect(func(t *thread) {
		t.slots[slot].(*core.Location).Value, t.value = t.value, core.Unit{}
	}))
}

// ⟦if e do S₁ else S₂ end⟧ k = ⟦e⟧ λv. cond(v, ⟦S₁⟧ k, ⟦S₂⟧ k), and so for the expression
func conditional(test condition, then, otherwise meaning) meaning {
	return func(env env, k, errk cont) cont {
		return test(env, then(env, k, errk), otherwise(env, k, errk), errk)
	}
}

// A condition is a meaning with two ways on.
type condition func(env env, yes, no, errk cont) cont

// decide evaluates e, and then asks holds which way to go.
func decide(e meaning, at source.Pos, holds func(*thread) (bool, error)) condition {
	return func(env env, yes, no, errk cont) cont {
		return e(env, func(t *thread) cont {
			switch ok, err := holds(t); {
			case err != nil:
				return t.fail(err, at, errk)
			case ok:
				return yes
			default:
				return no
			}
		}, errk)
	}
}

func truth(e meaning, at source.Pos) condition {
	return decide(e, at, func(t *thread) (bool, error) { return core.Truth(t.value) })
}

// A clause is a case of a match, or a catch.
type clause struct {
	test condition
	body meaning
}

// ⟦c cs⟧ k = cond(test c, ⟦body c⟧ k, ⟦cs⟧ k)
func firstOf(clauses []clause, none meaning) meaning {
	return func(env env, k, errk cont) cont {
		next := none(env, k, errk)
		for _, c := range slices.Backward(clauses) {
			next = c.test(env, c.body(env, k, errk), next, errk)
		}
		return next
	}
}

// ⟦match e as x cs end⟧ k = ⟦e⟧ λv. ⟦cs⟧ k, each case with x at a new location that holds v
func match(subject meaning, slot int, cases []clause, exhausted meaning) meaning {
	return sequence(subject, keep(slot), firstOf(cases, exhausted))
}

// ⟦while e do S end⟧ env k = FIX λg. ⟦e⟧ λv. cond(v, ⟦S⟧ env[break ↦ k unit] λ_. g, k unit)
func while(test condition, body meaning) meaning {
	return func(env env, k, errk cont) cont {
		var loop cont
		env.breakTo = skip()(env, k, errk)
		loop = test(env, body(env, func(*thread) cont { return loop }, errk), env.breakTo, errk)
		return loop
	}
}

// ⟦throw e⟧ k errk = ⟦e⟧ errk errk
func throw(value meaning, at source.Pos) meaning {
	return func(env env, _, errk cont) cont {
		return value(env, func(t *thread) cont {
			t.thrown = &core.Exception{Value: t.value, Pos: at}
			return errk
		}, errk)
	}
}

// ⟦try e₁ else e₂⟧ k errk = ⟦e₁⟧ k λ_. ⟦e₂⟧ k errk
func tryElse(body, otherwise meaning) meaning {
	return handle(body, sequence(caught(), otherwise))
}

// ⟦try do S end cs⟧ k errk = ⟦S⟧ k λv. ⟦cs⟧ k errk, where no catch at all is errk v
func tryCatch(body meaning, catches []clause) meaning {
	return handle(body, firstOf(catches, func(_ env, _, errk cont) cont { return errk }))
}

func handle(body, handler meaning) meaning {
	return func(env env, k, errk cont) cont { return body(env, k, handler(env, k, errk)) }
}

// caught turns the exception back into a value.
func caught() meaning { return effect(func(t *thread) { t.value, t.thrown = t.thrown.Value, nil }) }

// ⟦return e⟧ env k = ⟦e⟧ (env return)
func returnStmt(value meaning) meaning {
	return func(env env, _, errk cont) cont { return value(env, env.returnTo, errk) }
}

// ⟦break⟧ env k = env break
func breakStmt(env env, _, _ cont) cont { return env.breakTo }

// ⟦S₁; S₂⟧ k = ⟦S₁⟧ λ_. ⟦S₂⟧ k
func sequence(parts ...meaning) meaning {
	return func(env env, k, errk cont) cont {
		for _, part := range slices.Backward(parts) {
			k = part(env, k, errk)
		}
		return k
	}
}
