package machine

import (
	syntax "denote/syntax/while"
)

// CS⟦try S₁ catch S₂⟧ = TRY(CS⟦S₁⟧, CS⟦S₂⟧), whose CATCH stops every RAISE
func (g *generator) try(stmt *syntax.Try) {
	try := g.emit(stmt.At, syntax.OpTry, 0)
	try.First, try.Second = g.apart(stmt.Body), g.apart(stmt.Handler)
}
