package bigstep

import (
	"denote/denote/evidence"
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// Run derives ⟨program, s⟩ → r, with the choices that s.Oracle makes.
func Run(s *core.State, program syntax.Stmt) error {
	n := deriving(s)
	return n.log.concluded(n.derive(program))
}

func deriving(s *core.State) *natural {
	n := &natural{s: s, log: newLog(s)}
	n.premise = n.derive
	return n
}

// A subject is the left side of a judgement, but for its state.
type subject struct {
	stmt syntax.Stmt
	env  *core.Env
}

// An invocation is the subject of a call, wherever that is written.
type invocation struct {
	name string
	env  *core.Env
}

// judgementBytes is about what an open judgement takes of the stack.
const judgementBytes = 640

// derive finds the result of a judgement. It loops over last premises, which all
// have that result, so a loop takes no room. A judgement that needs itself as a
// premise has no derivation.
func (n *natural) derive(stmt syntax.Stmt) error {
	var watch core.Watch[subject]
	depth, env, calls := n.log.Depth(), n.s.Env, n.calls
	err := n.s.Descend(judgementBytes)
	for stmt != nil && err == nil {
		n.log.begin(stmt)
		if n.s.Watching && n.recurs(stmt, &watch) {
			err = core.Loops.At(stmt)
		} else {
			stmt, err = n.rule(stmt)
		}
	}
	n.calls = calls
	n.s.Env = env
	n.s.Ascend(judgementBytes)
	n.log.end(depth, err)
	return err
}

// recurs reports whether ⟨stmt, s⟩ is already being derived: among the last
// premises that lasts has been shown or, if it is a call, anywhere on the way from the root.
func (n *natural) recurs(stmt syntax.Stmt, lasts *core.Watch[subject]) bool {
	now := func() subject { return subject{stmt, n.s.Env} }
	switch stmt := stmt.(type) {
	case *syntax.While, *syntax.Repeat:
		return lasts.Repeats(n.s, 0, now)
	case *syntax.Invoke:
		return lasts.Repeats(n.s, 0, now) || n.calls.Returns(n.s, 0, func() invocation { return invocation{stmt.Name, n.s.Env} })
	}
	return false
}

// Apply applies one rule to ⟨stmt, s⟩, and leaves all its premises to premise. It
// returns the rule, whose Rule is "" if none applies, and how the judgement ends.
// s must keep a record.
func Apply(s *core.State, stmt syntax.Stmt, premise func(syntax.Stmt) error) (*evidence.Node, error) {
	n, env := &natural{s: s, log: newLog(s), premise: premise}, s.Env
	n.log.begin(stmt)
	last, err := n.rule(stmt)
	if last != nil && err == nil {
		err = premise(last)
	}
	s.Env = env
	return n.log.Roots[0], err
}
