package cps

import (
	"denote/denote/evidence"
	syntax "denote/syntax/while"
)

// S⟦S₁ or S₂⟧ env k s = S⟦S₁⟧ env k s ∪ S⟦S₂⟧ env k s, where an answer is a set.
// A run takes one side, and All both.
//
// There is no equation for S₁ par S₂: a continuation runs to the end, and cannot
// be stopped for the other side's turn.
func (c cps) or(s *syntax.Choice) stmt {
	s1, s2 := c.stmt(s.Left), c.stmt(s.Right)
	return func(env *env, k, errcont cont) cont {
		k1 := c.log.took(s, evidence.Next, "left", s1(env, k, errcont))
		k2 := c.log.took(s, evidence.Next, "right", s2(env, k, errcont))
		return c.label(s, func(t *thread) cont {
			var right bool
			if right, t.err = t.Choose(); right {
				return t.either(k2, errcont)
			}
			return t.either(k1, errcont)
		})
	}
}
