package direct

import (
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// S⟦abort⟧ = ⊥
func (d direct) abort(stmt *syntax.Abort) transformer {
	return func(s *core.State) (*core.State, error) { return s, core.Aborts.At(stmt) }
}

// S⟦assert b⟧ = cond(B⟦b⟧, id, ⊥)
func (d direct) assert(stmt *syntax.Check) transformer {
	return func(s *core.State) (*core.State, error) { return s, s.Demand(stmt.Cond, core.Fails, stmt) }
}

// S⟦assume b⟧ = cond(B⟦b⟧, id, ⊥)
func (d direct) assume(stmt *syntax.Assume) transformer {
	return func(s *core.State) (*core.State, error) { return s, s.Demand(stmt.Cond, core.Blocks, stmt) }
}
