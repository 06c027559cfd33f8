package cps

import (
	"denote/denote/evidence"
	syntax "denote/syntax/while"
)

// S⟦try S₁ catch S₂⟧ env k = S⟦S₁⟧ (λe. S⟦S₂⟧ env k) k
func (c cps) try(s *syntax.Try) stmt {
	s1, s2 := c.stmt(s.Body), c.stmt(s.Handler)
	return func(outer *env, k, errcont cont) cont {
		return s1(&env{every, c.catch(s2(outer, k, errcont)), evidence.Handler, outer}, k, errcont)
	}
}
