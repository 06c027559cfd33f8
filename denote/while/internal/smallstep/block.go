package smallstep

import (
	"slices"

	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// These are the rules of dynamic scope. For the others, the program's
// declarations are first renamed apart. A running block keeps the values of its
// variables in its own text, so each side of a par has its own.

// [block] ⟨begin var x := a; S end, s⟩ ⇒ ⟨begin var x := s′(x); S′ end, s′[x ↦ s(x)]⟩
// if ⟨S, s[x ↦ A⟦a⟧s]⟩ ⇒ ⟨S′, s′⟩; ⇒ s′[x ↦ s(x)] if that ⇒ s′. The premise knows the block's procedures.
func (o *sos) block(stmt *syntax.Block) (syntax.Stmt, error) {
	defer o.s.Leave(o.s.Level())
	for _, x := range stmt.Vars {
		v, err := o.s.Aexp(x.Value)
		if err != nil {
			return nil, o.log.by("block", err)
		}
		o.s.Shadow(o.s.Cell(x.Name), v)
	}
	if stmt.Procs != nil {
		o.s.Env = &core.Env{Block: stmt, Outer: o.s.Env}
	}
	body, err := o.step(stmt.Body)
	if o.log.by("block", err) != nil || body == nil {
		return nil, err
	}
	vars := make([]*syntax.Local, len(stmt.Vars))
	for i, x := range slices.Backward(stmt.Vars) {
		vars[i] = &syntax.Local{At: x.At, Name: x.Name, Value: &syntax.Num{Value: o.s.Cell(x.Name).Value.Big()}}
		o.s.Unshadow()
	}
	return &syntax.Block{At: stmt.At, Vars: vars, Procs: stmt.Procs, Body: body}, nil
}

// [call] ⟨call p, s⟩ ⇒ ⟨S, s⟩, where "proc p is S" is in the nearest block around it that has a p
func (o *sos) call(stmt *syntax.Invoke) (syntax.Stmt, error) {
	p, _ := o.s.Env.Procedure(stmt.Name)
	if p == nil {
		return nil, core.Undeclared.At(stmt)
	}
	if err := o.log.by("call", o.s.Step()); err != nil {
		return nil, err
	}
	return p.Body, nil
}
