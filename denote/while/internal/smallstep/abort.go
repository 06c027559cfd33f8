package smallstep

import (
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// There is no rule for ⟨abort, s⟩, which is stuck.
func (o *sos) abort(stmt *syntax.Abort) (syntax.Stmt, error) {
	return nil, core.Aborts.At(stmt)
}

// [assert] ⟨assert b, s⟩ ⇒ s if B⟦b⟧s = tt. Otherwise the whole run aborts.
func (o *sos) assert(stmt *syntax.Check) (syntax.Stmt, error) {
	return nil, o.log.by("assert", o.s.Demand(stmt.Cond, core.Fails, stmt))
}

// [assume] ⟨assume b, s⟩ ⇒ s if B⟦b⟧s = tt. Otherwise it is stuck.
func (o *sos) assume(stmt *syntax.Assume) (syntax.Stmt, error) {
	return nil, o.log.by("assume", o.s.Demand(stmt.Cond, core.Blocks, stmt))
}
