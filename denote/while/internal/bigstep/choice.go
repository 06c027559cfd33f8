package bigstep

import (
	syntax "denote/syntax/while"
)

// [or-left] ⟨S₁ or S₂, s⟩ → r if ⟨S₁, s⟩ → r
// [or-right] ⟨S₁ or S₂, s⟩ → r if ⟨S₂, s⟩ → r
//
// There is no rule for S₁ par S₂: a premise runs the whole of its statement, so
// nothing can come between its steps.
func (n *natural) or(stmt *syntax.Choice) (syntax.Stmt, error) {
	right, err := n.s.Choose()
	if right {
		return stmt.Right, n.log.by("or-right", err)
	}
	return stmt.Left, n.log.by("or-left", err)
}
