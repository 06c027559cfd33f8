// Package cps is the continuation semantics of Rho.
//
// A phrase is compiled once to a meaning, and the meaning is applied once to
// its continuations. What runs is the resulting graph of closures: break,
// return and throw are only edges of it.
package cps

import (
	"denote/denote/evidence"
	"denote/denote/rho/internal/core"
	syntax "denote/syntax/rho"
	"denote/syntax/source"
)

// A cont is the rest of the program. It does one step and returns what to do
// next. The equations give it a value; here that travels in the thread.
type cont func(*thread) cont

// A meaning is what a statement or an expression denotes: given where to go
// with its value and where to go with an exception, the way into it.
type meaning func(env env, k, errk cont) cont

// An env holds the continuations that have names. Variables are resolved to
// slots before it is needed; see scope.go.
type env struct{ breakTo, returnTo cont }

// A thread is the state of a run.
type thread struct {
	*core.Runtime
	*frame
	value  core.Value      // for a continuation
	thrown *core.Exception // for an error continuation
	halted error
}

// A frame is one call in progress.
type frame struct {
	slots   []core.Value // the locations of its variables, and operands that wait for others
	callee  *closure
	k, errk cont // the caller's
	site    source.Pos
	caller  *frame
	depth   int
}

// Run returns the program's value, or its uncaught exception, or what cut it
// short. trace may be nil.
func Run(p *syntax.Program, rt *core.Runtime, trace *evidence.Trace) (core.Value, *core.Exception, error) {
	c := &compiler{rt: rt, file: p.File, trace: trace, scope: newScope(nil, nil)}
	program := c.block(p.Body)
	if c.err != nil {
		return nil, nil, c.err
	}
	stop := func(*thread) cont { return nil }
	t := &thread{Runtime: rt, frame: &frame{slots: make([]core.Value, c.scope.size)}}
	for k := program(env{}, stop, stop); k != nil; k = k(t) {
		if err := rt.Step(); err != nil {
			return nil, nil, err
		}
	}
	return t.value, t.thrown, t.halted
}

// fail goes to errk with a primitive's fault. Any other error ends the run.
func (t *thread) fail(err error, at source.Pos, errk cont) cont {
	if t.thrown = core.Throw(err, at); t.thrown == nil {
		t.halted = err
		return nil
	}
	return errk
}

// primitive is the meaning of one operation that gives a value or fails.
func primitive(at source.Pos, operate func(*thread) (core.Value, error)) meaning {
	return func(_ env, k, errk cont) cont {
		return func(t *thread) cont {
			v, err := operate(t)
			if err != nil {
				return t.fail(err, at, errk)
			}
			t.value = v
			return k
		}
	}
}

// effect is the meaning of one operation that cannot fail.
func effect(do func(*thread)) meaning {
	return func(_ env, k, _ cont) cont {
		return func(t *thread) cont {
			do(t)
			return k
		}
	}
}

// nothing passes its value on, and takes no step.
func nothing(_ env, k, _ cont) cont { return k }

// keep puts the value aside in a slot, where the equations have a λ-bound variable.
func keep(slot int) meaning { return effect(func(t *thread) { t.slots[slot] = t.value }) }
