package direct

import (
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// S⟦try S₁ catch S₂⟧ s = S⟦S₂⟧ s′ if S⟦S₁⟧ s = ⟨raised e, s′⟩, else S⟦S₁⟧ s
func (d direct) try(stmt *syntax.Try) transformer {
	body, handler := d.stmt(stmt.Body), d.stmt(stmt.Handler)
	return func(s *core.State) (*core.State, error) {
		s, err := body(s)
		if core.Raised(err) != nil {
			return handler(s)
		}
		return s, err
	}
}
