package bigstep

import (
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// [try] ⟨try S₁ catch S₂, s⟩ → s′ if ⟨S₁, s⟩ → s′
// [try-catch] ⟨try S₁ catch S₂, s⟩ → r if ⟨S₁, s⟩ → ⟨raised e, s′⟩ and ⟨S₂, s′⟩ → r
func (n *natural) try(stmt *syntax.Try) (syntax.Stmt, error) {
	n.log.Rule("try")
	if err := n.premise(stmt.Body); core.Raised(err) == nil {
		return nil, err
	}
	return stmt.Handler, n.log.by("try-catch", nil)
}
