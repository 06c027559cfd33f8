package cps

import (
	"denote/denote/rho/internal/core"
	syntax "denote/syntax/rho"
	"denote/syntax/source"
)

// A closure is a function's code with the locations of its free variables.
type closure struct {
	core.Closure
	entry    cont
	size     int // of its frames
	captured []*core.Location
}

// ⟦fn (xs) do S end⟧ k = k λvs k′ errk′. ⟦S⟧ [return ↦ k′] k′ errk′, with xs at new locations that hold vs
//
// The body is applied once, to continuations that find k′ and errk′ in the frame.
func abstraction(fn *syntax.Fn, body meaning, size int, free []variable) meaning {
	entry := body(env{returnTo: leave}, leave, unwind)
	return effect(func(t *thread) {
		captured := make([]*core.Location, len(free))
		for i, x := range free {
			captured[i] = x(t)
		}
		t.value = &closure{core.Closure{Fn: fn}, entry, size, captured}
	})
}

// call enters f. Its parameters have the first slots.
func (t *thread) call(f *closure, args []core.Value, site source.Pos, k, errk cont) cont {
	const slotBytes = 16
	err := f.CheckCall(len(args), t.depth)
	if err == nil {
		err = t.Reserve(int64(f.size) * slotBytes)
	}
	if err != nil {
		return t.fail(err, site, errk)
	}
	t.frame = &frame{make([]core.Value, f.size), f, k, errk, site, t.frame, t.depth + 1}
	for i, v := range args {
		t.slots[i] = t.Alloc(v, false)
	}
	return f.entry
}

// leave gives the value to the caller's continuation, if it has the declared type.
func leave(t *thread) cont {
	done := t.frame
	t.frame = done.caller
	if err := done.callee.CheckResult(t.value); err != nil {
		return t.fail(err, done.site, done.errk)
	}
	return done.k
}

// unwind gives the exception to the caller's error continuation.
func unwind(t *thread) cont {
	done := t.frame
	t.frame = done.caller
	t.thrown.Leave(&done.callee.Closure, done.site)
	return done.errk
}
