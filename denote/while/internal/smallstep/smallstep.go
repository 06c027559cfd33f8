// Package smallstep is structural operational semantics. smallstep.go has the core
// of While and Exc, and each extension has a file beside it.
package smallstep

import (
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// Structural operational semantics: ⟨S, s⟩ ⇒ γ, where γ is ⟨S′, s′⟩, a state s′,
// or ⟨raised e, s′⟩. A method makes one transition, and leaves s′ in s. It returns
// S′, which is nil if γ is terminal, and the exception or limit if there is one.
type sos struct {
	s   *core.State
	log *log

	depth int  // of the premises that are being derived
	eager bool // whether a deep call may be run to its end in one go
	terms *terms
}

// rule applies the rule of a statement. The rules reach it through step.
func (o *sos) rule(stmt syntax.Stmt) (syntax.Stmt, error) {
	switch stmt := stmt.(type) {
	case *syntax.Assign:
		return o.assign(stmt)
	case *syntax.Skip:
		return o.skip()
	case *syntax.Seq:
		return o.seq(stmt)
	case *syntax.If:
		return o.ifStmt(stmt)
	case *syntax.While:
		return o.whileStmt(stmt)
	case *syntax.Handle:
		return o.handle(stmt)
	case *syntax.Raise:
		return o.raise(stmt)
	case *syntax.Try:
		return o.try(stmt)
	case *syntax.Repeat:
		return o.repeat(stmt)
	case *syntax.For:
		return o.forStmt(stmt)
	case *syntax.Abort:
		return o.abort(stmt)
	case *syntax.Check:
		return o.assert(stmt)
	case *syntax.Assume:
		return o.assume(stmt)
	case *syntax.Choice:
		return o.or(stmt)
	case *syntax.Par:
		return o.par(stmt)
	case *syntax.Block:
		return o.block(stmt)
	case *syntax.Invoke:
		return o.call(stmt)
	}
	return nil, o.log.by("skip", nil) // a loopExit
}

// A loopExit is the skip that the rule of a loop writes. The program has no such
// statement, so it counts as no step.
type loopExit struct{ *syntax.Skip }

// [assignment] ⟨x := a, s⟩ ⇒ s[x ↦ A⟦a⟧s]
func (o *sos) assign(stmt *syntax.Assign) (syntax.Stmt, error) {
	return nil, o.log.by("assignment", o.s.Assign(stmt.Name, stmt.Value))
}

// [skip] ⟨skip, s⟩ ⇒ s
func (o *sos) skip() (syntax.Stmt, error) {
	return nil, o.log.by("skip", o.s.Step())
}

// [composition] ⟨S₁; S₂, s⟩ ⇒ ⟨S₁′; S₂, s′⟩ if ⟨S₁, s⟩ ⇒ ⟨S₁′, s′⟩; ⇒ ⟨S₂, s′⟩ if ⟨S₁, s⟩ ⇒ s′
func (o *sos) seq(stmt *syntax.Seq) (syntax.Stmt, error) {
	first, err := o.step(stmt.Stmts[0])
	if o.log.by("composition", err) != nil {
		return nil, err
	}
	second := stmt.Stmts[1]
	if len(stmt.Stmts) > 2 {
		second = &syntax.Seq{Stmts: stmt.Stmts[1:]}
	}
	if first == nil {
		return second, nil
	}
	return &syntax.Seq{Stmts: []syntax.Stmt{first, second}}, nil
}

// [if] ⟨if b then S₁ else S₂, s⟩ ⇒ ⟨S₁, s⟩ if B⟦b⟧s = tt; ⇒ ⟨S₂, s⟩ if B⟦b⟧s = ff
func (o *sos) ifStmt(stmt *syntax.If) (syntax.Stmt, error) {
	t, err := o.s.Test(stmt.Cond)
	if o.log.by("if", err) != nil {
		return nil, err
	}
	if o.log.which(t); t {
		return stmt.Then, nil
	}
	return stmt.Else, nil
}

// [while] ⟨while b do S, s⟩ ⇒ ⟨if b then (S; while b do S) else skip, s⟩
func (o *sos) whileStmt(stmt *syntax.While) (syntax.Stmt, error) {
	again := &syntax.Seq{Stmts: []syntax.Stmt{stmt.Body, stmt}}
	exit := loopExit{&syntax.Skip{At: stmt.At}}
	return &syntax.If{At: stmt.At, Cond: stmt.Cond, Then: again, Else: exit}, o.log.by("while", nil)
}

// [handle] ⟨begin S₁ handle e: S₂ end, s⟩ ⇒ ⟨S₂, s′⟩ if ⟨S₁, s⟩ ⇒ ⟨raised e, s′⟩; else as S₁, within the block
func (o *sos) handle(stmt *syntax.Handle) (syntax.Stmt, error) {
	body, err := o.step(stmt.Body)
	if core.Caught(err, stmt.Exception) {
		return stmt.Handler, o.log.by("handle-catch", nil)
	}
	if o.log.by("handle", err) != nil || body == nil {
		return nil, err
	}
	return &syntax.Handle{At: stmt.At, Body: body, Exception: stmt.Exception, Handler: stmt.Handler}, nil
}

// [raise] ⟨raise e, s⟩ ⇒ ⟨raised e, s⟩
func (o *sos) raise(stmt *syntax.Raise) (syntax.Stmt, error) {
	o.log.add("raise")
	return nil, o.s.Raise(stmt.Exception, stmt.Span())
}
