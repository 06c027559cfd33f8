package while

import syntax "denote/syntax/while"

// Natural semantics: ⟨S, s⟩ → r, where the result r is a state s′, or ⟨raised e, s′⟩.
// A method derives the judgement for its statement, and leaves s′ in s. It
// returns nil, the exception, or the limit that cut the derivation short.
type natural struct {
	s   *state
	log derivationLog
}

func (n natural) stmt(stmt syntax.Stmt) (err error) {
	depth := n.log.begin(stmt, n.s)
	switch stmt := stmt.(type) {
	case *syntax.Assign:
		err = n.assign(stmt)
	case *syntax.Skip:
		err = n.skip()
	case *syntax.Seq:
		err = n.seq(stmt)
	case *syntax.If:
		err = n.ifStmt(stmt)
	case *syntax.While:
		err = n.whileStmt(stmt)
	case *syntax.Handle:
		err = n.handle(stmt)
	case *syntax.Raise:
		err = n.raise(stmt)
	}
	n.log.end(depth, err, n.s)
	return err
}

// [assignment] ⟨x := a, s⟩ → s[x ↦ A⟦a⟧s]
func (n natural) assign(stmt *syntax.Assign) error {
	return n.log.by("assignment", n.s.assign(stmt.Name, stmt.Value))
}

// [skip] ⟨skip, s⟩ → s
func (n natural) skip() error {
	return n.log.by("skip", n.s.step())
}

// [composition] ⟨S₁; S₂, s⟩ → r if ⟨S₁, s⟩ → s′ and ⟨S₂, s′⟩ → r; ';' groups to the left
func (n natural) seq(stmt *syntax.Seq) error {
	n.log.beginPrefixes(stmt, n.s)
	err := n.stmt(stmt.Stmts[0])
	for i, second := range stmt.Stmts[1:] {
		if n.log.by("composition", err) == nil {
			err = n.stmt(second)
		} else if !n.log.On() {
			break
		}
		if i+2 < len(stmt.Stmts) {
			n.log.end(n.log.Depth()-1, err, n.s)
		}
	}
	return err
}

// [if] ⟨if b then S₁ else S₂, s⟩ → r if ⟨S₁, s⟩ → r and B⟦b⟧s = tt, or ⟨S₂, s⟩ → r and B⟦b⟧s = ff
func (n natural) ifStmt(stmt *syntax.If) error {
	t, err := n.s.test(stmt.Cond)
	if n.log.by("if", err) != nil {
		return err
	}
	n.log.provided(stmt.Cond, t)
	if t {
		return n.stmt(stmt.Then)
	}
	return n.stmt(stmt.Else)
}

// [while] ⟨while b do S, s⟩ → r if B⟦b⟧s = tt, ⟨S, s⟩ → s′ and ⟨while b do S, s′⟩ → r; → s if B⟦b⟧s = ff
func (n natural) whileStmt(stmt *syntax.While) error {
	for {
		t, err := n.s.test(stmt.Cond)
		if n.log.by("while", err) != nil {
			return err
		}
		n.log.provided(stmt.Cond, t)
		if !t {
			return nil
		}
		if err := n.stmt(stmt.Body); err != nil {
			return n.log.by("while", err)
		}
		n.log.begin(stmt, n.s) // the last premise has the conclusion's result, so it is a turn of this loop
	}
}

// [handle] ⟨begin S₁ handle e: S₂ end, s⟩ → r if ⟨S₁, s⟩ → ⟨raised e, s′⟩ and ⟨S₂, s′⟩ → r; else as S₁
func (n natural) handle(stmt *syntax.Handle) error {
	n.log.Rule("handle")
	err := n.stmt(stmt.Body)
	if !caught(err, stmt.Exception) {
		return n.log.by("handle", err)
	}
	n.log.Rule("handle-catch")
	return n.stmt(stmt.Handler)
}

// [raise] ⟨raise e, s⟩ → ⟨raised e, s⟩
func (n natural) raise(stmt *syntax.Raise) error {
	n.log.Rule("raise")
	return n.s.raise(stmt.Exception, stmt.Span())
}
