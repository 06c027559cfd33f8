package cps

import (
	"slices"

	"denote/denote/evidence"
	"denote/denote/internal/integer"
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// These are the equations of dynamic scope. For the others, the program's
// declarations are first renamed apart. Each meaning is applied just once, so what
// differs from call to call is kept in registers of the state, as the number of
// a continuation: which procedure has a name, and where to return to.

// S⟦begin D; S end⟧ env k = D⟦D⟧ (S⟦S⟧ env′ (k ∘ undo)), where env′ e = env e ∘ undo
func (c cps) block(s *syntax.Block) stmt {
	var declarations []stmt
	for _, x := range s.Vars {
		declarations = append(declarations, c.variable(s, x))
	}
	for _, p := range s.Procs {
		declarations = append(declarations, c.procedure(p))
	}
	body := c.stmt(s.Body)
	return func(outer *env, k, errcont cont) cont {
		envs := make([]*env, len(declarations)) // around each declaration
		for i := range declarations {
			envs[i], outer, k = outer, &env{every, c.undo(rethrow(outer, errcont)), evidence.Error, outer}, c.undo(k)
		}
		k = body(outer, k, errcont)
		for i, declaration := range slices.Backward(declarations) {
			k = declaration(envs[i], k, errcont)
		}
		return k
	}
}

// D⟦var x := a⟧ k s = k (s[x ↦ A⟦a⟧s]), and undo gives x back s(x)
func (c cps) variable(s *syntax.Block, local *syntax.Local) stmt {
	x, a := c.state.Cell(local.Name), c.aexp(local.Value)
	return func(env *env, k, errcont cont) cont {
		k, fail := c.log.declared(local, k), c.throw(s, syntax.DivByZero, env, errcont)
		return c.log.declares(local, func(t *thread) cont {
			if v := a(t); t.err == nil {
				t.Shadow(x, v)
			}
			return t.either(k, fail)
		})
	}
}

// D⟦proc p is S⟧ k s = k (s[p ↦ S⟦S⟧ (λe. raise e in the caller) return])
func (c cps) procedure(p *syntax.Procedure) stmt {
	c.markTailCalls(p.Body)
	name, caller, body := c.state.Register("proc "+p.Name), c.state.Register("return"), c.stmt(p.Body)
	back := func(offset int) cont {
		return func(t *thread) cont {
			k := c.numbered(caller, offset)
			t.Unshadow()
			t.calls--
			return k
		}
	}
	return func(_ *env, k, errcont cont) cont {
		entry := c.number(body(&env{every, back(1), evidence.Error, nil}, c.log.ends(p, back(0)), errcont))
		return c.log.through(&k, func(t *thread) cont {
			t.Shadow(name, entry)
			return k
		})
	}
}

// S⟦call p⟧ env k s = s(p) (s[return ↦ (k, env)]). A call that ends a procedure leaves return as it is.
func (c cps) call(s *syntax.Invoke) stmt {
	name, caller, tail := c.state.Register("proc "+s.Name), c.state.Register("return"), c.tails[s]
	return func(env *env, k, errcont cont) cont {
		site := c.number(k, rethrow(env, errcont))
		if c.log.On() {
			c.log.leaves(s, evidence.Next, "", k)
		}
		enter := c.log.took(s, evidence.Call, s.Name, func(t *thread) cont {
			if !tail {
				t.Shadow(caller, site)
				t.calls++
			}
			return c.numbered(name, 0)
		})
		return c.label(s, func(t *thread) cont {
			if !name.Set {
				t.err = core.Undeclared.At(s)
			} else if t.err = t.Room(0); t.err == nil {
				t.err = t.Step()
			}
			return t.either(enter, errcont)
		})
	}
}

// markTailCalls notes the calls after which nothing is left of a procedure's body.
func (c cps) markTailCalls(body syntax.Stmt) {
	switch s := body.(type) {
	case *syntax.Invoke:
		c.tails[s] = true
	case *syntax.Seq:
		c.markTailCalls(s.Stmts[len(s.Stmts)-1])
	case *syntax.If:
		c.markTailCalls(s.Then)
		c.markTailCalls(s.Else)
	case *syntax.Choice:
		c.markTailCalls(s.Left)
		c.markTailCalls(s.Right)
	case *syntax.Handle:
		c.markTailCalls(s.Handler)
	case *syntax.Try:
		c.markTailCalls(s.Handler)
	}
}

// number gives continuations the next numbers, and returns the first.
func (c cps) number(ks ...cont) integer.Int {
	c.conts = append(c.conts, ks...)
	return integer.New(int64(len(c.conts) - len(ks)))
}

func (c cps) numbered(register *core.Cell, offset int) cont {
	n, _ := register.Value.Int64()
	return c.conts[int(n)+offset]
}

// undo undoes the last declaration, and goes on with k.
func (c cps) undo(k cont) cont {
	return c.log.through(&k, func(t *thread) cont {
		t.Unshadow()
		return k
	})
}

// rethrow is "env e", for whichever e is on its way.
func rethrow(env *env, errcont cont) cont {
	return func(t *thread) cont {
		if env := env.lookup(core.Raised(t.err).Name); env != nil {
			return env.handler
		}
		return errcont
	}
}
