package bigstep

import (
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// There is no rule for ⟨abort, s⟩.
func (n *natural) abort(stmt *syntax.Abort) (syntax.Stmt, error) {
	return nil, core.Aborts.At(stmt)
}

// [assert] ⟨assert b, s⟩ → s if B⟦b⟧s = tt
func (n *natural) assert(stmt *syntax.Check) (syntax.Stmt, error) {
	return nil, n.log.by("assert", n.s.Demand(stmt.Cond, core.Fails, stmt))
}

// [assume] ⟨assume b, s⟩ → s if B⟦b⟧s = tt
func (n *natural) assume(stmt *syntax.Assume) (syntax.Stmt, error) {
	return nil, n.log.by("assume", n.s.Demand(stmt.Cond, core.Blocks, stmt))
}
