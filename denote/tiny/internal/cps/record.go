package cps

import (
	"errors"

	"denote/denote/evidence"
	"denote/denote/tiny/internal/core"
	"denote/syntax/source"
	syntax "denote/syntax/tiny"
)

// A traceLog records continuation semantics.
type traceLog struct {
	*evidence.Trace
	env *core.Env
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
		l.Record(evidence.Transfer{Statement: heading, Span: i.Span(), Took: way, Detail: detail, State: []evidence.Part{t.Part()}})
		return k
	}
}
