package smallstep

import (
	syntax "denote/syntax/while"
)

// [repeat] ⟨repeat S until b, s⟩ ⇒ ⟨S; if b then skip else repeat S until b, s⟩
func (o *sos) repeat(stmt *syntax.Repeat) (syntax.Stmt, error) {
	again := &syntax.If{At: stmt.At, Cond: stmt.Cond, Then: loopExit{&syntax.Skip{At: stmt.At}}, Else: stmt}
	return &syntax.Seq{Stmts: []syntax.Stmt{stmt.Body, again}}, o.log.by("repeat", nil)
}

// [for] ⟨for x := a₁ to a₂ do S, s⟩ ⇒ ⟨x := a₁; while x <= n do (S; x := x + 1), s⟩, where n = A⟦a₂⟧s
func (o *sos) forStmt(stmt *syntax.For) (syntax.Stmt, error) {
	counting, err := o.s.Unfold(stmt)
	return counting, o.log.by("for", err)
}
