package cps

import (
	"errors"
	"math"

	"denote/denote/evidence"
	"denote/denote/internal/wiring"
	"denote/denote/tiny/internal/core"
	"denote/syntax/source"
	syntax "denote/syntax/tiny"
)

// A traceLog records continuation semantics.
type traceLog struct {
	*evidence.Trace
	env   *core.Env
	board *wiring.Board[cont]
}

func newLog(trace *evidence.Trace, env *core.Env) traceLog {
	l := traceLog{Trace: trace, env: env}
	if l.On() {
		l.board = new(wiring.Board[cont])
		trace.Points = l.board.Points
	}
	return l
}

// starts returns k, which runs an instruction, or ends the program if i is nil.
func (l traceLog) starts(i syntax.Instr, k cont) cont {
	if l.On() && i == nil {
		l.board.Starts(k, wiring.Place{Statement: "end", At: math.MaxInt32})
	} else if l.On() {
		l.board.Starts(k, wiring.Place{Statement: heading(i), Span: i.Span(), At: i.Span().Start})
	}
	return k
}

func heading(i syntax.Instr) string {
	if loop, ok := i.(*syntax.While); ok {
		return "while (" + loop.Cond.String() + ")"
	}
	return i.String()
}

// took returns k, made to record that an instruction handed control to it.
func (l traceLog) took(i syntax.Instr, way evidence.Continuation, detail string, k cont) cont {
	if !l.On() {
		return k
	}
	if way != evidence.Error {
		l.board.Leaves(i.Span(), way, detail, k)
	}
	var text string
	return func(t *thread) cont {
		fault, isFault := errors.AsType[*source.Error](t.err)
		if !l.On() || t.err != nil && !isFault {
			return k
		}
		if isFault {
			detail = fault.Message
		}
		if text == "" {
			text = heading(i)
		}
		l.Record(evidence.Transfer{Statement: text, Span: i.Span(), Took: way, Detail: detail, State: []evidence.Part{t.Part()}})
		return k
	}
}
