package cps

import (
	"denote/denote/evidence"
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// S⟦abort⟧ env k s = the answer "aborted": it drops k
func (c cps) abort(s *syntax.Abort) stmt {
	return func(_ *env, _, errcont cont) cont {
		return c.log.took(s, evidence.Error, "abort", c.halt(core.Aborts.At(s), errcont))
	}
}

// S⟦assert b⟧ env k = cond(B⟦b⟧, k, the answer "aborted")
func (c cps) assert(s *syntax.Check) stmt { return c.require(s, s.Cond, core.Fails) }

// S⟦assume b⟧ env k = cond(B⟦b⟧, k, the answer "blocked")
func (c cps) assume(s *syntax.Assume) stmt { return c.require(s, s.Cond, core.Blocks) }

func (c cps) require(s syntax.Stmt, b syntax.Bexp, otherwise core.Cause) stmt {
	p := c.bexp(b)
	return func(env *env, k, errcont cont) cont {
		k, fail := c.log.took(s, evidence.Next, "true", k), c.throw(s, syntax.DivByZero, env, errcont)
		stop := c.log.took(s, evidence.Error, "false", c.halt(otherwise.At(s), errcont))
		return func(t *thread) cont {
			if holds := p(t); t.err != nil {
				return fail
			} else if !holds {
				return stop
			}
			t.err = t.Step()
			return t.either(k, errcont)
		}
	}
}

func (c cps) halt(answer error, errcont cont) cont {
	return c.log.through(&errcont, func(t *thread) cont {
		t.err = answer
		return errcont
	})
}
