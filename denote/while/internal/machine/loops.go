package machine

import (
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// CS⟦repeat S until b⟧ = LOOP(CS⟦S⟧ : CB⟦b⟧ : NEG, ε)
func (g *generator) repeat(stmt *syntax.Repeat) {
	turn := generator{names: g.names}
	turn.stmt(stmt.Body)
	turn.bexp(stmt.Cond)
	turn.emit(syntax.At(stmt.Cond.Span()), syntax.OpNeg, 0)
	g.emit(stmt.At, syntax.OpLoop, 0).First = turn.code
}

// CS⟦for x := a₁ to a₂ do S⟧ = CS⟦begin var n := a₂; x := a₁; while x <= n do (S; x := x + 1) end⟧, for a new n
func (g *generator) forStmt(stmt *syntax.For) { g.block(core.Bounded(stmt, g.names)) }
