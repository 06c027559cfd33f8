package direct

import (
	"denote/denote/evidence"
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// A chainLog records the chain of each loop that is entered.
type chainLog struct {
	*evidence.Chains
	record *core.Record
}

func newLog(r *core.Record) chainLog {
	if r == nil {
		return chainLog{}
	}
	c := &evidence.Chains{Budget: r.Budget}
	r.Evidence = c
	return chainLog{c, r}
}

type chain struct{ *evidence.Chain }

func (l chainLog) enter(loop syntax.Stmt, s *core.State) chain {
	if !l.On() {
		return chain{}
	}
	return chain{l.Enter(loop.Span(), l.record.Text(loop), s.String())}
}

func (c chain) undefined(s *core.State) {
	if c.On() {
		c.Undefined(s.String())
	}
}

func (c chain) defined(err error, s *core.State) {
	if c.On() && !core.NoResult(err) {
		c.Defined(core.Result(err, s).String())
	}
}

// concluded says why a run that err halted has no result, and returns err.
func (l chainLog) concluded(err error) error {
	switch cause := core.Halted(err); {
	case l.Chains == nil || cause == "":
	case cause == core.Loops:
		l.Ending = "A state comes again, so no approximation is defined, and the meaning is ⊥: " + string(cause) + "."
	default:
		l.Ending = "The meaning is ⊥, just as for a loop: " + string(cause) + "."
	}
	return err
}
