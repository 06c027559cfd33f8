package bigstep

import (
	syntax "denote/syntax/while"
)

// With procedures a judgement is env ⊢ ⟨S, s⟩ → r. The environment holds the
// procedures, and under static scope it gives each variable of a block a
// location, to which s gives a value.

// [block] env ⊢ ⟨begin D; S end, s⟩ → r with D undone, if D takes (env, s) to (env′, s′) and env′ ⊢ ⟨S, s′⟩ → r
func (n *natural) block(stmt *syntax.Block) (syntax.Stmt, error) {
	defer n.s.Leave(n.s.Level())
	err := n.s.Declare(stmt)
	if n.log.by("block", err) == nil {
		err = n.premise(stmt.Body)
	}
	return nil, n.log.by("block", err)
}

// [call] env ⊢ ⟨call p, s⟩ → r if env′ ⊢ ⟨S, s⟩ → r, where "proc p is S" was
// declared in env′. Under dynamic scope, env′ is env.
func (n *natural) call(stmt *syntax.Invoke) (syntax.Stmt, error) {
	p, err := n.s.Call(stmt)
	if n.log.by("call", err) != nil {
		return nil, err
	}
	return p.Body, nil
}
