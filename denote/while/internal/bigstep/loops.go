package bigstep

import (
	syntax "denote/syntax/while"
)

// [repeat-tt] ⟨repeat S until b, s⟩ → s′ if ⟨S, s⟩ → s′ and B⟦b⟧s′ = tt
// [repeat-ff] ⟨repeat S until b, s⟩ → r if ⟨S, s⟩ → s′, B⟦b⟧s′ = ff and ⟨repeat S until b, s′⟩ → r
func (n *natural) repeat(stmt *syntax.Repeat) (syntax.Stmt, error) {
	n.log.Rule("repeat")
	if err := n.premise(stmt.Body); err != nil {
		return nil, n.log.by("repeat", err)
	}
	t, err := n.s.Test(stmt.Cond)
	if n.log.by("repeat", err) != nil {
		return nil, err
	}
	if n.log.provided(stmt.Cond, "s′", t); t {
		return nil, nil
	}
	return stmt, nil
}

// [for] ⟨for x := a₁ to a₂ do S, s⟩ → r if n = A⟦a₂⟧s and ⟨x := a₁; while x <= n do (S; x := x + 1), s⟩ → r
func (n *natural) forStmt(stmt *syntax.For) (syntax.Stmt, error) {
	counting, err := n.s.Unfold(stmt)
	return counting, n.log.by("for", err)
}
