// Package bigstep is natural semantics. bigstep.go has the core of While and Exc,
// and each extension that a derivation can express has a file beside it.
package bigstep

import (
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// Natural semantics: ⟨S, s⟩ → r, where the result r is a state s′, or ⟨raised e, s′⟩.
// A method applies the rule of its statement, and leaves s′ in s. It returns the
// exception, or why there is no derivation. But if r is that of a last premise
// ⟨S′, s′⟩ → r, it returns S′, and leaves that premise to its caller.
type natural struct {
	s       *core.State
	log     log
	premise func(syntax.Stmt) error // finds the result of any other premise
	calls   core.Watch[invocation]  // over those that are being derived
}

func (n *natural) rule(stmt syntax.Stmt) (last syntax.Stmt, err error) {
	switch stmt := stmt.(type) {
	case *syntax.Assign:
		return n.assign(stmt)
	case *syntax.Skip:
		return n.skip()
	case *syntax.Seq:
		return n.seq(stmt)
	case *syntax.If:
		return n.ifStmt(stmt)
	case *syntax.While:
		return n.whileStmt(stmt)
	case *syntax.Handle:
		return n.handle(stmt)
	case *syntax.Raise:
		return n.raise(stmt)
	case *syntax.Try:
		return n.try(stmt)
	case *syntax.Repeat:
		return n.repeat(stmt)
	case *syntax.For:
		return n.forStmt(stmt)
	case *syntax.Abort:
		return n.abort(stmt)
	case *syntax.Check:
		return n.assert(stmt)
	case *syntax.Assume:
		return n.assume(stmt)
	case *syntax.Choice:
		return n.or(stmt)
	case *syntax.Block:
		return n.block(stmt)
	default:
		return n.call(stmt.(*syntax.Invoke))
	}
}

// [assignment] ⟨x := a, s⟩ → s[x ↦ A⟦a⟧s]
func (n *natural) assign(stmt *syntax.Assign) (syntax.Stmt, error) {
	return nil, n.log.by("assignment", n.s.Assign(stmt.Name, stmt.Value))
}

// [skip] ⟨skip, s⟩ → s
func (n *natural) skip() (syntax.Stmt, error) {
	return nil, n.log.by("skip", n.s.Step())
}

// [composition] ⟨S₁; S₂, s⟩ → r if ⟨S₁, s⟩ → s′ and ⟨S₂, s′⟩ → r; ';' groups to the left
func (n *natural) seq(stmt *syntax.Seq) (syntax.Stmt, error) {
	n.log.beginPrefixes(stmt)
	last := len(stmt.Stmts) - 1
	err := n.premise(stmt.Stmts[0])
	for i := 1; i < last && (err == nil || n.log.On()); i++ {
		if n.log.by("composition", err) == nil {
			err = n.premise(stmt.Stmts[i])
		}
		n.log.end(n.log.Depth()-1, err)
	}
	if n.log.by("composition", err) != nil {
		return nil, err
	}
	return stmt.Stmts[last], nil
}

// [if-tt] ⟨if b then S₁ else S₂, s⟩ → r if B⟦b⟧s = tt and ⟨S₁, s⟩ → r
// [if-ff] ⟨if b then S₁ else S₂, s⟩ → r if B⟦b⟧s = ff and ⟨S₂, s⟩ → r
func (n *natural) ifStmt(stmt *syntax.If) (syntax.Stmt, error) {
	t, err := n.s.Test(stmt.Cond)
	if n.log.by("if", err) != nil {
		return nil, err
	}
	if n.log.provided(stmt.Cond, "s", t); t {
		return stmt.Then, nil
	}
	return stmt.Else, nil
}

// [while-tt] ⟨while b do S, s⟩ → r if B⟦b⟧s = tt, ⟨S, s⟩ → s′ and ⟨while b do S, s′⟩ → r
// [while-ff] ⟨while b do S, s⟩ → s if B⟦b⟧s = ff
func (n *natural) whileStmt(stmt *syntax.While) (syntax.Stmt, error) {
	t, err := n.s.Test(stmt.Cond)
	if n.log.by("while", err) != nil {
		return nil, err
	}
	if n.log.provided(stmt.Cond, "s", t); !t {
		return nil, nil
	}
	if err := n.premise(stmt.Body); err != nil {
		return nil, n.log.by("while", err)
	}
	return stmt, nil
}

// [handle] ⟨begin S₁ handle e: S₂ end, s⟩ → r if ⟨S₁, s⟩ → ⟨raised e, s′⟩ and ⟨S₂, s′⟩ → r; else as S₁
func (n *natural) handle(stmt *syntax.Handle) (syntax.Stmt, error) {
	n.log.Rule("handle")
	err := n.premise(stmt.Body)
	if !core.Caught(err, stmt.Exception) {
		return nil, n.log.by("handle", err)
	}
	return stmt.Handler, n.log.by("handle-catch", nil)
}

// [raise] ⟨raise e, s⟩ → ⟨raised e, s⟩
func (n *natural) raise(stmt *syntax.Raise) (syntax.Stmt, error) {
	n.log.Rule("raise")
	return nil, n.s.Raise(stmt.Exception, stmt.Span())
}
