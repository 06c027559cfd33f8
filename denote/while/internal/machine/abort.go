package machine

import (
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// CS⟦abort⟧ = ABORT
func (g *generator) abort(stmt *syntax.Abort) { g.emit(stmt.At, syntax.OpAbort, 0) }

// CS⟦assert b⟧ = CB⟦b⟧ : ASSERT
func (g *generator) assert(stmt *syntax.Check) {
	g.bexp(stmt.Cond)
	g.emit(stmt.At, syntax.OpAssert, -1)
}

// CS⟦assume b⟧ = CB⟦b⟧ : ASSUME
func (g *generator) assume(stmt *syntax.Assume) {
	g.bexp(stmt.Cond)
	g.emit(stmt.At, syntax.OpAssume, -1)
}

// ⟨ASSERT : c, tt : e, s⟩ ▷ ⟨c, e, s⟩, and so for ASSUME. With ff they have no
// transition, and ABORT never has one.
func (m *machine) halt(in *syntax.Instruction) error {
	switch in.Op {
	case syntax.OpAssert:
		return m.s.Require(m.pop().t, core.Fails, in)
	case syntax.OpAssume:
		return m.s.Require(m.pop().t, core.Blocks, in)
	}
	return core.Aborts.At(in)
}
