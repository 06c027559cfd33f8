// Package cps is continuation semantics. cps.go and expr.go have the core of
// While and Exc, and each extension has a file beside them.
package cps

import (
	"slices"

	"denote/denote/evidence"
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// Continuation semantics: S : Stm → Env → Cont → Cont.
// A method returns the meaning of its statement. That is applied once, before
// the run, and what runs is the resulting graph of continuations.
type cps struct {
	state *core.State
	log   traceLog
	lets  []*core.Cell // where the lets around an expression keep their values, the nearest last

	*program
}

// A cont is the rest of the program. Go has no tail calls, so it does one step
// and returns the continuation that it would call, or nil to end the run.
type cont func(*thread) cont

// A stmt is the meaning of a statement. It goes on with errcont when nothing
// can handle what went wrong: an exception that env lacks, a halt or a limit.
type stmt func(env *env, k, errcont cont) cont

// An env gives exceptions the continuations of their handlers, the nearest first.
type env struct {
	exception string // or every
	handler   cont
	way       evidence.Continuation // Handler; or Error, if it tidies up and passes the exception on
	outer     *env
}

const every = ""

// lookup is "env e". It is nil if env lacks e.
func (env *env) lookup(e string) *env {
	for env != nil && env.exception != e && env.exception != every {
		env = env.outer
	}
	return env
}

// A thread is the state, and the exception or limit on its way to a continuation.
type thread struct {
	*core.State
	err   error
	label int // the last that it came to
	calls int // in progress
}

func (c cps) stmt(s syntax.Stmt) stmt { return c.log.starting(s, c.equation(s)) }

func (c cps) equation(s syntax.Stmt) stmt {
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
	case *syntax.Raise:
		return c.raise(s)
	case *syntax.Try:
		return c.try(s)
	case *syntax.Repeat:
		return c.repeat(s)
	case *syntax.For:
		return c.forStmt(s)
	case *syntax.Abort:
		return c.abort(s)
	case *syntax.Check:
		return c.assert(s)
	case *syntax.Assume:
		return c.assume(s)
	case *syntax.Choice:
		return c.or(s)
	case *syntax.Block:
		return c.block(s)
	default:
		return c.call(s.(*syntax.Invoke))
	}
}

// S⟦x := a⟧ env k s = k (s[x ↦ A⟦a⟧s])
func (c cps) assign(s *syntax.Assign) stmt {
	x, a := c.state.Cell(s.Name), c.aexp(s.Value)
	return func(env *env, k, errcont cont) cont {
		k, fail := c.log.took(s, evidence.Next, "", k), c.throw(s, syntax.DivByZero, env, errcont)
		return c.fastAssign(s, k, func(t *thread) cont {
			v := a(t)
			if t.err == nil {
				t.err = t.Update(x, v)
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
			t.err = t.Step()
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
		g := c.label(s, c.cond(s, s.Cond, &turn, k, c.throw(s, syntax.DivByZero, env, errcont)))
		turn = body(env, g, errcont)
		return g
	}
}

// S⟦begin S₁ handle e: S₂ end⟧ env k = S⟦S₁⟧ (env[e ↦ S⟦S₂⟧ env k]) k
func (c cps) handle(s *syntax.Handle) stmt {
	s1, s2 := c.stmt(s.Body), c.stmt(s.Handler)
	return func(outer *env, k, errcont cont) cont {
		return s1(&env{s.Exception, c.catch(s2(outer, k, errcont)), evidence.Handler, outer}, k, errcont)
	}
}

// S⟦raise e⟧ env k = env e
func (c cps) raise(s *syntax.Raise) stmt {
	return func(env *env, _, errcont cont) cont {
		handler := c.throw(s, s.Exception, env, errcont)
		return func(t *thread) cont {
			t.err = t.Raise(s.Exception, s.Span())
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
			t.err = t.Step()
		}
		if holds {
			return t.either(*k1, fail)
		}
		return t.either(k2, fail)
	})
}

// throw is "env e": the continuation with which s goes on once it has raised e.
func (c cps) throw(s syntax.Stmt, e string, env *env, errcont cont) cont {
	if env = env.lookup(e); env == nil {
		return c.log.took(s, evidence.Error, e, errcont)
	}
	handler := c.log.took(s, env.way, e, env.handler)
	return func(t *thread) cont {
		if core.Raised(t.err) == nil {
			return errcont // a halt or a limit
		}
		return handler
	}
}

// catch returns k as a handler, which is the end of the exception.
func (c cps) catch(k cont) cont {
	return c.log.through(&k, func(t *thread) cont {
		t.err = nil
		return k
	})
}

// either returns k, or fail if something has gone wrong.
func (t *thread) either(k, fail cont) cont {
	if t.err != nil {
		return fail
	}
	return k
}
