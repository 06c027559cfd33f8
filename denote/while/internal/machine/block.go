package machine

import (
	"slices"

	"denote/denote/internal/integer"
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// The machine has dynamic scope. For the others, the program's declarations are
// first renamed apart.

// CS⟦begin var x := a; D; S end⟧ = CA⟦a⟧ : LOCAL-x(CS⟦begin D; S end⟧)
// CS⟦begin proc p is S₁; D; S end⟧ = PROC-p(CS⟦S₁⟧, CS⟦begin D; S end⟧)
func (g *generator) block(stmt *syntax.Block) {
	code := g.apart(stmt.Body)
	for _, p := range slices.Backward(stmt.Procs) {
		code = syntax.Code{{At: p.At, Op: syntax.OpProc, Name: p.Name, First: g.apart(p.Body), Second: code}}
	}
	for _, x := range slices.Backward(stmt.Vars) {
		var declaration generator
		declaration.aexp(x.Value)
		code = append(declaration.code, &syntax.Instruction{At: x.At, Op: syntax.OpLocal, Name: x.Name, Second: code})
	}
	g.code = append(g.code, code...)
}

// CS⟦call p⟧ = CALL-p
func (g *generator) call(stmt *syntax.Invoke) { g.emit(stmt.At, syntax.OpCall, 0).Name = stmt.Name }

func (m *machine) scoped(in *syntax.Instruction) error {
	switch in.Op {
	// ⟨LOCAL-x(c₁) : c, z : e, s⟩ ▷ ⟨c₁ : RESTORE-x=s(x) : c, e, s[x ↦ z]⟩
	case syntax.OpLocal:
		m.s.Shadow(m.s.Cell(in.Name), m.pop().z)
		m.prepend(m.unfold(in))
		m.prepend(in.Second)

	// ⟨PROC-p(c₁, c₂) : c, e, s⟩ ▷ ⟨c₂ : FORGET-p : c, e, s⟩
	case syntax.OpProc:
		m.s.Shadow(m.s.Register(in.Name), integer.New(int64(m.procedures.of(in))))
		m.prepend(m.unfold(in))
		m.prepend(in.Second)

	// ⟨RESTORE-x=z : c, e, s⟩ ▷ ⟨c, e, s[x ↦ z]⟩, ⟨FORGET-p : c, e, s⟩ ▷ ⟨c, e, s⟩
	case syntax.OpRestore, syntax.OpForget:
		m.s.Unshadow()

	// ⟨CALL-p : c, e, s⟩ ▷ ⟨c₁ : c, e, s⟩, where PROC-p(c₁, c₂) left the first FORGET-p in c
	case syntax.OpCall:
		p := m.s.Register(in.Name)
		if !p.Set {
			return core.Undeclared.At(in)
		}
		n, _ := p.Value.Int64()
		m.prepend(m.procedures.all[n].First)
		if err := m.s.Room(int64(len(m.code)) * pieceBytes); err != nil {
			return err
		}
		return m.branched()
	}
	return nil
}
