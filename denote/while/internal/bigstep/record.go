package bigstep

import (
	"denote/denote/evidence"
	"denote/denote/while/internal/core"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

// A log records a derivation.
type log struct {
	*evidence.Derivation
	s *core.State
}

func newLog(s *core.State) log {
	if s.Log == nil {
		return log{}
	}
	d := &evidence.Derivation{Budget: s.Log.Budget}
	s.Log.Evidence = d
	return log{d, s}
}

// begin opens the judgement ⟨stmt, s⟩.
func (l log) begin(stmt syntax.Stmt) {
	if l.On() {
		l.open(stmt.Span(), l.s.Log.Text(stmt))
	}
}

func (l log) open(span source.Span, code string) {
	var subject evidence.Formula
	if env := l.s.Env.Locations(); env != "" {
		subject = evidence.Formula{evidence.Value(env).Named("environment"), evidence.Notation(" ⊢ ")}
	}
	l.Begin(span, append(subject, evidence.Config(evidence.Code(code), l.s.Part())...)...)
}

// beginPrefixes opens the judgements of S₁; …; Sₙ₋₁ down to S₁; S₂.
func (l log) beginPrefixes(seq *syntax.Seq) {
	var text string // the prefixes that are cut short all read the same
	for n := len(seq.Stmts) - 1; n >= 2 && l.On(); n-- {
		l.Rule("composition")
		if text == "" || n < evidence.MaxText {
			text = l.s.Log.Text(&syntax.Seq{Stmts: seq.Stmts[:n]})
		}
		l.open(source.Span{Start: seq.Start, End: seq.Stmts[n-1].Span().End}, text)
	}
	l.Rule("composition")
}

// by names the rule of the open judgement, given how its first part ended, and returns err.
func (l log) by(rule string, err error) error {
	if l.On() && !core.NoResult(err) {
		l.Rule(core.RuleName(rule, err))
		l.Case("")
	}
	return err
}

func (l log) provided(b syntax.Bexp, state string, t bool) {
	if l.On() {
		l.Provided("B⟦" + l.s.Log.Text(b) + "⟧" + state + " = " + core.Truth(t))
		l.Case(core.Truth(t))
	}
}

// end concludes the judgements that are open beyond depth, if they have a result.
func (l log) end(depth int, err error) {
	if l.On() && !core.NoResult(err) {
		l.EndTo(depth, append(evidence.Formula{evidence.Notation(" → ")}, core.Result(err, l.s)...)...)
	}
}

// concluded says why a run that err halted has no derivation, and returns err.
func (l log) concluded(err error) error {
	switch cause := core.Halted(err); {
	case l.Derivation == nil || cause == "":
	case cause == core.Loops:
		l.Abandon("it is already being derived, and so needs itself as a premise")
		l.Ending = "There is no derivation, since a tree is finite: " + string(cause) + "."
	default:
		l.Abandon("no rule applies")
		l.Ending = "There is no derivation, just as for a loop: " + string(cause) + "."
	}
	return err
}
