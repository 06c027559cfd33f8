package smallstep

import (
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// Either side of a par may make the next transition. One that is stuck has none
// to make, so it waits, and the par is stuck only if both are.
func (o *sos) par(stmt *syntax.Par) (syntax.Stmt, error) {
	right, err := o.s.Oracle()
	if err != nil {
		return nil, err
	}
	first, second := o.parLeft, o.parRight
	if right {
		first, second = second, first
	}
	next, stuck := first(stmt)
	if !isStuck(stuck) {
		return next, stuck
	}
	o.log.reset()
	if next, err = second(stmt); core.Halted(err) == core.Blocks {
		return nil, stuck // which may be an abort, and that says more
	}
	return next, err
}

func isStuck(err error) bool {
	cause := core.Halted(err)
	return cause == core.Aborts || cause == core.Undeclared || cause == core.Blocks
}

// [par-left] ⟨S₁ par S₂, s⟩ ⇒ ⟨S₁′ par S₂, s′⟩ if ⟨S₁, s⟩ ⇒ ⟨S₁′, s′⟩; ⇒ ⟨S₂, s′⟩ if ⟨S₁, s⟩ ⇒ s′
func (o *sos) parLeft(stmt *syntax.Par) (syntax.Stmt, error) {
	left, err := o.step(stmt.Left)
	if o.log.by("par-left", err) != nil {
		return nil, err
	}
	if left == nil {
		return stmt.Right, nil
	}
	return &syntax.Par{At: stmt.At, Left: left, Right: stmt.Right}, nil
}

// [par-right] ⟨S₁ par S₂, s⟩ ⇒ ⟨S₁ par S₂′, s′⟩ if ⟨S₂, s⟩ ⇒ ⟨S₂′, s′⟩; ⇒ ⟨S₁, s′⟩ if ⟨S₂, s⟩ ⇒ s′
func (o *sos) parRight(stmt *syntax.Par) (syntax.Stmt, error) {
	right, err := o.step(stmt.Right)
	if o.log.by("par-right", err) != nil {
		return nil, err
	}
	if right == nil {
		return stmt.Left, nil
	}
	return &syntax.Par{At: stmt.At, Left: stmt.Left, Right: right}, nil
}
