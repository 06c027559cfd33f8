package while

import (
	"slices"

	"denote/denote/evidence"
	syntax "denote/syntax/while"
)

// Continuation semantics: S : Stm → Env → Cont → Cont.
// A method returns the meaning of its statement. That is applied once, before
// the run, and what runs is the resulting graph of continuations.
type cps struct {
	state *state
	log   traceLog
	lets  []*cell // where the lets around an expression keep their values, the nearest last
}

// A cont is the rest of the program. Go has no tail calls, so it does one step
// and returns the continuation that it would call, or nil to end the run.
type cont func(*thread) cont

// A stmt is the meaning of a statement. It goes on with errcont when nothing
// can handle what went wrong: an exception that env lacks, or a limit.
type stmt func(env *env, k, errcont cont) cont

// An env gives exceptions the continuations of their handlers, the nearest first.
type env struct {
	exception string
	handler   cont
	outer     *env
}

// A thread is the state, and the exception or limit on its way to a continuation.
type thread struct {
	*state
	err error
}

// run applies the program's meaning to the continuation that stops, and then to the state.
func (c cps) run(program syntax.Stmt) error {
	t, indexed := &thread{state: c.state}, syntax.Indices(program)
	c.log.pair(program, indexed)
	stop := func(*thread) cont { return nil }
	for k := c.stmt(indexed)(nil, stop, stop); k != nil; {
		k = k(t)
	}
	return t.err
}

func (c cps) stmt(s syntax.Stmt) stmt {
	switch s := s.(type) {
	case *syntax.Assign:
		return c.assign(s)
	case *syntax.Skip:
		return c.skip(s)
	case *syntax.Seq:
		return c.seq(s)
	case *syntax.If:
		return c.ifStmt(s)
	case *syntax.While:
		return c.whileStmt(s)
	case *syntax.Handle:
		return c.handle(s)
	default:
		return c.raise(s.(*syntax.Raise))
	}
}

// S⟦x := a⟧ env k s = k (s[x ↦ A⟦a⟧s])
func (c cps) assign(s *syntax.Assign) stmt {
	x, a := c.state.cell(s.Name), c.aexp(s.Value)
	return func(env *env, k, errcont cont) cont {
		k, fail := c.log.took(s, evidence.Next, "", k), c.throw(s, syntax.DivByZero, env, errcont)
		return c.fastAssign(s, k, func(t *thread) cont {
			v := a(t)
			if t.err == nil {
				t.err = t.update(x, v)
			}
			return t.either(k, fail)
		})
	}
}

// S⟦skip⟧ env k s = k s
func (c cps) skip(s *syntax.Skip) stmt {
	return func(_ *env, k, errcont cont) cont {
		k = c.log.took(s, evidence.Next, "", k)
		return func(t *thread) cont {
			t.err = t.step()
			return t.either(k, errcont)
		}
	}
}

// S⟦S₁; S₂⟧ env = S⟦S₁⟧ env ∘ S⟦S₂⟧ env
func (c cps) seq(s *syntax.Seq) stmt {
	parts := make([]stmt, len(s.Stmts))
	for i, part := range s.Stmts {
		parts[i] = c.stmt(part)
	}
	return func(env *env, k, errcont cont) cont {
		for _, part := range slices.Backward(parts) {
			k = part(env, k, errcont)
		}
		return k
	}
}

// S⟦if b then S₁ else S₂⟧ env k = cond(B⟦b⟧, S⟦S₁⟧ env k, S⟦S₂⟧ env k)
func (c cps) ifStmt(s *syntax.If) stmt {
	s1, s2 := c.stmt(s.Then), c.stmt(s.Else)
	return func(env *env, k, errcont cont) cont {
		then := s1(env, k, errcont)
		return c.cond(s, s.Cond, &then, s2(env, k, errcont), c.throw(s, syntax.DivByZero, env, errcont))
	}
}

// S⟦while b do S⟧ env k = FIX λg. cond(B⟦b⟧, S⟦S⟧ env g, k)
func (c cps) whileStmt(s *syntax.While) stmt {
	body := c.stmt(s.Body)
	return func(env *env, k, errcont cont) cont {
		var turn cont // the fixed point is tied through this variable
		g := c.cond(s, s.Cond, &turn, k, c.throw(s, syntax.DivByZero, env, errcont))
		turn = body(env, g, errcont)
		return g
	}
}

// S⟦begin S₁ handle e: S₂ end⟧ env k = S⟦S₁⟧ (env[e ↦ S⟦S₂⟧ env k]) k
func (c cps) handle(s *syntax.Handle) stmt {
	s1, s2 := c.stmt(s.Body), c.stmt(s.Handler)
	return func(outer *env, k, errcont cont) cont {
		return s1(&env{s.Exception, s2(outer, k, errcont), outer}, k, errcont)
	}
}

// S⟦raise e⟧ env k = env e
func (c cps) raise(s *syntax.Raise) stmt {
	return func(env *env, _, errcont cont) cont {
		handler := c.throw(s, s.Exception, env, errcont)
		return func(t *thread) cont {
			t.err = t.raise(s.Exception, s.Span())
			return handler
		}
	}
}

// cond(p, k₁, k₂) s = k₁ s if p s = tt, else k₂ s
func (c cps) cond(s syntax.Stmt, b syntax.Bexp, k1 *cont, k2, fail cont) cont {
	p := c.bexp(b)
	k1, k2 = c.log.tested(s, k1, k2)
	return c.fastCond(b, k1, k2, func(t *thread) cont {
		holds := p(t)
		if t.err == nil {
			t.err = t.step()
		}
		if holds {
			return t.either(*k1, fail)
		}
		return t.either(k2, fail)
	})
}

// throw is "env e": the continuation with which s goes on once it has raised e.
func (c cps) throw(s syntax.Stmt, e string, env *env, errcont cont) cont {
	for env != nil && env.exception != e {
		env = env.outer
	}
	if env == nil {
		return c.log.took(s, evidence.Error, e, errcont)
	}
	handler := c.log.took(s, evidence.Handler, e, env.handler)
	return func(t *thread) cont {
		if raised(t.err) == nil {
			return errcont // a limit
		}
		t.err = nil
		return handler
	}
}

// either returns k, or fail if something has gone wrong.
func (t *thread) either(k, fail cont) cont {
	if t.err != nil {
		return fail
	}
	return k
}
