package cps

import (
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// S⟦repeat S until b⟧ env k = FIX λg. S⟦S⟧ env (cond(B⟦b⟧, k, g))
func (c cps) repeat(s *syntax.Repeat) stmt {
	body := c.stmt(s.Body)
	return func(env *env, k, errcont cont) cont {
		var g cont // the fixed point is tied through this variable
		again := c.log.through(&g, func(*thread) cont { return g })
		until := c.log.starts(s, c.cond(s, s.Cond, &k, again, c.throw(s, syntax.DivByZero, env, errcont)))
		g = c.label(s, body(env, until, errcont))
		return g
	}
}

// S⟦for x := a₁ to a₂ do S⟧ = S⟦begin var n := a₂; x := a₁; while x <= n do (S; x := x + 1) end⟧, for a new n
func (c cps) forStmt(s *syntax.For) stmt { return c.block(core.Bounded(s, c.names)) }
