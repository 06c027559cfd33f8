package direct

import (
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// With procedures a meaning is S⟦S⟧ env. The environment, which travels with the
// state, holds the procedures, and under static scope gives each variable of a
// block a location.

// S⟦begin D; S end⟧ env s = S⟦S⟧ env′ s′ with D undone, where D takes (env, s) to (env′, s′)
func (d direct) block(stmt *syntax.Block) transformer {
	body := d.stmt(stmt.Body)
	return func(s *core.State) (*core.State, error) {
		defer s.Leave(s.Level())
		if err := s.Declare(stmt); err != nil {
			return s, err
		}
		return body(s)
	}
}

// S⟦call p⟧ env = S⟦S⟧ env′, where "proc p is S" was declared in env′. Under dynamic scope, env′ is env.
func (d direct) call(stmt *syntax.Invoke) transformer {
	return func(s *core.State) (*core.State, error) {
		defer s.Leave(s.Level())
		p, err := s.Call(stmt)
		if err != nil {
			return s, err
		}
		if d.bodies[p] == nil {
			d.bodies[p] = d.recursive(p)
		}
		return d.bodies[p](s)
	}
}

// An activation is a call in progress, but for its state.
type activation struct {
	proc *syntax.Procedure
	env  *core.Env
}

// recursive returns the meaning of a procedure, which is the least that solves
// its equation. So it is ⊥ at a state where it needs its own value.
func (d direct) recursive(p *syntax.Procedure) transformer {
	const levelBytes = 256 // about what a statement takes of the stack
	body, bytes := d.stmt(p.Body), levelBytes*int64(1+height(p.Body))
	return func(s *core.State) (*core.State, error) {
		outer := *d.calls
		defer func() { *d.calls = outer; s.Ascend(bytes) }()
		if err := s.Descend(bytes); err != nil {
			return s, err
		}
		if s.Watching && d.calls.Returns(s, 0, func() activation { return activation{p, s.Env} }) {
			return s, core.Loops.At(p)
		}
		return body(s)
	}
}

// height returns how deep the statements in stmt nest.
func height(stmt syntax.Stmt) (deepest int) {
	syntax.Inspect(stmt, func(n syntax.Node) bool {
		if inner, ok := n.(syntax.Stmt); ok && inner != stmt {
			deepest = max(deepest, height(inner))
		}
		return n == syntax.Node(stmt)
	})
	return deepest + 1
}
