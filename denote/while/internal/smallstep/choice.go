package smallstep

import (
	syntax "denote/syntax/while"
)

// [or-left] ⟨S₁ or S₂, s⟩ ⇒ ⟨S₁, s⟩
// [or-right] ⟨S₁ or S₂, s⟩ ⇒ ⟨S₂, s⟩
func (o *sos) or(stmt *syntax.Choice) (syntax.Stmt, error) {
	right, err := o.s.Choose()
	if err != nil {
		return nil, err
	}
	if right {
		return stmt.Right, o.log.by("or-right", nil)
	}
	return stmt.Left, o.log.by("or-left", nil)
}
