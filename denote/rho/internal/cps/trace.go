package cps

import (
	"denote/denote/evidence"
	"denote/denote/rho/internal/core"
	syntax "denote/syntax/rho"
	"denote/syntax/source"
)

// Tracing puts recorders on the edges of the graph. They take no step of their
// own, and without a trace they are not there.

const valueWidth = 60

// A detail says what a continuation was given. nil says nothing.
type detail func(*thread) string

func words(text string) detail { return func(*thread) string { return text } }

func theValue(t *thread) string {
	if core.Is(t.value, syntax.UnitType) {
		return ""
	}
	return core.Brief(t.value, valueWidth)
}

func theException(t *thread) string { return core.Brief(t.thrown.Value, valueWidth) }

func (c *compiler) theVariable(name string) detail {
	x := c.resolve(name)
	return func(t *thread) string { return name + " = " + core.Brief(x(t).Value, valueWidth) }
}

// record notes that the statement at span has taken a continuation.
func (c *compiler) record(t *thread, span source.Span, took evidence.Continuation, what detail) {
	if !c.trace.On() {
		return
	}
	transfer := evidence.Transfer{Statement: evidence.Quote(c.file, span).Text, Span: span, Took: took, Depth: t.depth}
	if what != nil {
		transfer.Detail = what(t)
	}
	c.trace.Record(transfer)
}

// note calls observe on the way to its continuation.
func (c *compiler) note(observe func(*thread)) meaning {
	if !c.trace.On() {
		return nothing
	}
	return func(_ env, k, _ cont) cont {
		return func(t *thread) cont {
			observe(t)
			return k(t)
		}
	}
}

// took records that the present statement goes on to a continuation.
func (c *compiler) took(continuation evidence.Continuation, what detail) meaning {
	span := c.statement
	return c.note(func(t *thread) { c.record(t, span, continuation, what) })
}

// watched records when m, a part of the present statement, takes its error continuation.
func (c *compiler) watched(m meaning) meaning {
	if !c.trace.On() {
		return m
	}
	failed := c.took(evidence.Error, theException)
	return func(env env, k, errk cont) cont { return m(env, k, failed(env, errk, nil)) }
}

// simple records both ways out of a statement that has no others inside it.
func (c *compiler) simple(m meaning, what detail) meaning {
	if !c.trace.On() {
		return m
	}
	return sequence(c.watched(m), c.took(evidence.Next, what))
}

// test records each outcome of the present statement's condition.
func (c *compiler) test(test condition) condition {
	return c.branches(test, c.took(evidence.Next, words("true")), c.took(evidence.Next, words("false")))
}

func (c *compiler) branches(test condition, onYes, onNo meaning) condition {
	failed := c.took(evidence.Error, theException)
	return func(env env, yes, no, errk cont) cont {
		return test(env, onYes(env, yes, nil), onNo(env, no, nil), failed(env, errk, nil))
	}
}

// called records that the present statement enters the closure in a slot.
func (c *compiler) called(callee, args int) meaning {
	span := c.statement
	return c.note(func(t *thread) {
		if f, ok := t.slots[callee].(*closure); ok && f.CheckCall(args, t.depth) == nil {
			c.record(t, span, evidence.Call, words(f.Name()))
		}
	})
}

// fellOff records a return by way of the function's `end`.
func (c *compiler) fellOff(fn *syntax.Fn) meaning {
	span := source.Span{Start: max(fn.Start, fn.End-source.Pos(len("end"))), End: fn.End}
	return c.note(func(t *thread) { c.record(t, span, evidence.Return, theValue) })
}
