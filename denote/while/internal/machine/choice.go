package machine

import (
	syntax "denote/syntax/while"
)

// CS⟦S₁ or S₂⟧ = CHOOSE(CS⟦S₁⟧, CS⟦S₂⟧)
//
// There is no code for S₁ par S₂: the machine has one sequence of code, and one stack.
func (g *generator) or(stmt *syntax.Choice) {
	choose := g.emit(stmt.At, syntax.OpChoose, 0)
	choose.First, choose.Second = g.apart(stmt.Left), g.apart(stmt.Right)
}

// ⟨CHOOSE(c₁, c₂) : c, e, s⟩ ▷ ⟨c₁ : c, e, s⟩, and ▷ ⟨c₂ : c, e, s⟩
func (m *machine) choose(in *syntax.Instruction) error {
	right, err := m.s.Choose()
	switch {
	case err != nil:
	case right:
		m.prepend(in.Second)
	default:
		m.prepend(in.First)
	}
	return err
}
