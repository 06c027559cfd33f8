package cps

import (
	"slices"

	"denote/denote/internal/lib"
	"denote/values"
)

// Hooks cost nothing until one is set. Then each function's Stmt is applied a
// second time, in an Env that wraps its continuations to report their events,
// and the calls in progress are made to return into those traced graphs.

type hook struct {
	lib.Hook
	countdown int
	line      int32 // of the last line event, or 0 if any line is new
}

func (t *thread) tracing() bool { return t.running.hook != nil || t.runtime.Observer.Enter != nil }

func (c *code) tracedGraph(t *thread) *graph {
	if c.traced == nil {
		c.traced = c.apply(t, true)
	}
	return c.traced
}

func (t *thread) Hook(co *values.Coroutine) lib.Hook {
	if h := coroutineOf(co.Value()).hook; h != nil {
		return h.Hook
	}
	return lib.Hook{}
}

func (t *thread) SetHook(c *values.Coroutine, h lib.Hook) {
	defer t.resetLimit()
	co := coroutineOf(c.Value())
	if h.Function.IsNil() {
		co.hook = nil
		return
	}
	co.hook = &hook{Hook: h, countdown: h.Count}
	for a := co.innermost(); co.status != dead && !a.isBase(); a = a.outer() {
		f := a.origin()
		if code := f.caller().luaCode(); code != nil && f.site.cont != nil {
			f.site = code.tracedGraph(t).sites[f.site.at]
		}
	}
}

// event calls the hook function, and reports whether all is well.
func (t *thread) event(name string, line values.Value) bool {
	if h := t.running.hook; h != nil && !t.inHook {
		t.inHook = true
		t.call1(t.at, h.Function, values.String(name), line)
		t.inHook = false
	}
	return t.err == nil
}

// hooked returns the hook that is listening, or nil.
func (t *thread) hooked() *hook {
	if t.inHook {
		return nil
	}
	return t.running.hook
}

func (t *thread) callHook() bool {
	h := t.hooked()
	return h == nil || !h.Call || t.event("call", values.Value{})
}

// returnHook returns results, which the hook function cannot have disturbed.
func (t *thread) returnHook(results []values.Value) []values.Value {
	if h := t.hooked(); h == nil || !h.Return {
		return results
	}
	results = slices.Clone(results)
	ok := t.event("return", values.Value{})
	for n := t.frame.tailCalls(); ok && n > 0; n-- {
		ok = t.event("tail return", values.Value{})
	}
	return results
}

func (t *thread) traceBuiltin(entry Cont) Cont {
	if t.hooked() == nil {
		return entry
	}
	return func(t *thread) Cont {
		if !t.callHook() {
			return unwind
		}
		return entry
	}
}

// callEventAt is the statement that reports a call, once the parameters are in place.
func callEventAt(at *place) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		if !env.traced {
			return cont
		}
		cont = env.jumpBack(cont)
		return func(t *thread) Cont {
			if t.at = at; !t.callHook() {
				return errcont
			}
			return cont
		}
	}
}

// reach returns k, which starts something new at a place, between statements.
func (env Env) reach(at *place, errcont, k Cont) Cont {
	if !env.traced {
		if n := len(env.steps); n > 0 && !env.steps[n-1].idle && sameCont(env.steps[n-1].cont, k) {
			env.steps = env.steps[:n-1]
		}
		env.steps = appendDoubling(env.steps, step{cont: k, at: at, idle: true})
		return k
	}
	return env.onCallLine(at, errcont, k)
}

// onCallLine returns k, which runs on the line of a place. A count hook counts these.
func (env Env) onCallLine(at *place, errcont, k Cont) Cont {
	if !env.traced {
		return k
	}
	return func(t *thread) Cont {
		t.at = at
		h := t.hooked()
		if h == nil {
			return k
		}
		if h.countdown--; h.Count > 0 && h.countdown == 0 {
			if h.countdown = h.Count; !t.event("count", values.Value{}) {
				return errcont
			}
		}
		if h.Line && h.line != at.line {
			if h.line = at.line; !t.event("line", values.Int(int(at.line))) {
				return errcont
			}
		}
		return k
	}
}

// jumpBack returns k, after which even the same line is a new one.
func (env Env) jumpBack(k Cont) Cont { return env.afterLine(0, k) }

func (env Env) afterLine(line int32, k Cont) Cont {
	if !env.traced {
		return k
	}
	return func(t *thread) Cont {
		if h := t.hooked(); h != nil {
			h.line = line
		}
		return k
	}
}

// traceSite returns s, which it lists if the graph is traced.
func (env Env) traceSite(s *site) *site {
	if env.traced {
		if env.sites == nil {
			env.sites = map[*place]*site{}
		}
		s.cont, env.sites[s.at] = env.afterLine(s.at.line, s.cont), s
	}
	return s
}

// whenTraced returns s for a debugger's sake: no program can tell if it is skipped.
func whenTraced(s Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		if env.traced {
			return s(env, cont, errcont)
		}
		return cont
	}
}
