package tiny

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"denote/denote/evidence"
	"denote/syntax/source"
	syntax "denote/syntax/tiny"
)

// This file puts what the evaluators do into the words of package evidence.
// Each style has a log, whose methods do nothing in a run that keeps no record.

// part returns "[n ↦ 4, times ↦ *]". It leaves out the operators that are as they started.
func (e *env) part() evidence.Part {
	slices.Sort(e.assigned)
	var b strings.Builder
	for i := 0; i < len(e.assigned) && b.Len() <= evidence.MaxText; i++ {
		if i > 0 {
			b.WriteString(", ")
		}
		b.WriteString(e.assigned[i] + " ↦ " + e.cells[e.assigned[i]].text())
	}
	return evidence.State("[" + b.String() + "]").Named("environment")
}

func (v value) text() string {
	if v.function != 0 {
		return v.function.String()
	}
	return v.number.Brief()
}

// A derivationLog records big-step semantics.
type derivationLog struct {
	*evidence.Derivation
	env *env
}

func (l derivationLog) begin(rule string, span source.Span, code evidence.Part) {
	l.Begin(span, evidence.Config(code, l.env.part())...)
	l.Rule(rule)
}

func (l derivationLog) beginExpr(rule string, e syntax.Expr) {
	if !l.On() {
		return
	}
	code := evidence.Quote(l.env.file, e.Span()) // printing a chain would cost its length at each link
	if _, isNumeral := e.(*syntax.Number); isNumeral && code.Text == "-" {
		code.Text = "0" // of -e, which is -(0, e)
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
func (l derivationLog) gives(v value) value {
	if l.On() {
		l.End(evidence.Notation(" ⇓ "), evidence.Value(v.text()))
	}
	return v
}

// leaves ends the judgements above depth with the environment, unless there is an error, which it returns.
func (l derivationLog) leaves(depth int, err error) error {
	if l.On() && err == nil {
		l.EndTo(depth, evidence.Notation(" ⇓ "), l.env.part())
	}
	return err
}

// A traceLog records continuation semantics.
type traceLog struct {
	*evidence.Trace
	env *env
}

// took returns k, made to record that an instruction handed control to it.
func (l traceLog) took(i syntax.Instr, way evidence.Continuation, detail string, k cont) cont {
	if !l.On() {
		return k
	}
	var heading string
	return func(t *thread) cont {
		fault, isFault := errors.AsType[*source.Error](t.err)
		if !l.On() || t.err != nil && !isFault {
			return k
		}
		if isFault {
			detail = fault.Message
		}
		if loop, ok := i.(*syntax.While); ok && heading == "" {
			heading = "while (" + loop.Cond.String() + ")"
		} else if heading == "" {
			heading = i.String()
		}
		l.Record(evidence.Transfer{Statement: heading, Span: i.Span(), Took: way, Detail: detail, State: []evidence.Part{t.part()}})
		return k
	}
}
