package bigstep

import (
	"cmp"
	"strings"

	"denote/denote/evidence"
	"denote/denote/tiny/internal/core"
	"denote/syntax/source"
	syntax "denote/syntax/tiny"
)

// A derivationLog records big-step semantics.
type derivationLog struct {
	*evidence.Derivation
	env *core.Env
}

func (l derivationLog) begin(rule string, span source.Span, code evidence.Part) {
	l.Begin(span, evidence.Config(code, l.env.Part())...)
	l.Rule(rule)
}

func (l derivationLog) beginExpr(rule string, e syntax.Expr) {
	if !l.On() {
		return
	}
	code := evidence.Quote(l.env.File, e.Span()) // printing a chain would cost its length at each link
	if _, isNumeral := e.(*syntax.Number); isNumeral && code.Text == "-" {
		code.Text = "0" // of -e, which is -(0, e)
	} else if strings.HasPrefix(code.Text, "(e:") || strings.HasPrefix(code.Text, "[e:") {
		code.Text = e.String() // of a Racket term, which has no long chain
	}
	l.begin(rule, e.Span(), code)
}

func (l derivationLog) beginInstr(rule string, i syntax.Instr) {
	if l.On() {
		l.begin(rule, i.Span(), evidence.Code(syntax.Block{i}.Prefix(evidence.MaxText)))
	}
}

func (l derivationLog) beginProgram(rule string, p syntax.Block) {
	if !l.On() {
		return
	}
	var span source.Span
	if len(p) > 0 {
		span = source.Span{Start: p[0].Span().Start, End: p[len(p)-1].Span().End}
	}
	l.begin(rule, span, evidence.Code(cmp.Or(p.Prefix(evidence.MaxText), "[]")))
}

// gives ends the judgement about an expression, and returns its value.
func (l derivationLog) gives(v core.Value) core.Value {
	if l.On() {
		l.End(evidence.Notation(" ⇓ "), evidence.Value(v.Text()))
	}
	return v
}

// leaves ends the judgements above depth with the environment, unless there is an error, which it returns.
func (l derivationLog) leaves(depth int, err error) error {
	if l.On() && err == nil {
		l.EndTo(depth, evidence.Notation(" ⇓ "), l.env.Part())
	}
	return err
}
