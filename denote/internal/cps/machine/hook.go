package machine

import (
	"slices"
	"strings"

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

func (t *Thread) tracing() bool { return t.running.hook != nil || t.Runtime.Observer.Enter != nil }

func (c *Code) tracedGraph(t *Thread) *Graph {
	if c.traced == nil {
		c.traced = c.apply(t, true)
	}
	return c.traced
}

func (e evaluator) Hook(co *values.Coroutine) lib.Hook {
	if h := coroutineOf(co.Value()).hook; h != nil {
		return h.Hook
	}
	return lib.Hook{}
}

func (e evaluator) SetHook(c *values.Coroutine, h lib.Hook) {
	defer e.t.resetLimit()
	co := coroutineOf(c.Value())
	if h.Function.IsNil() {
		co.hook = nil
		return
	}
	co.hook = &hook{Hook: h, countdown: h.Count}
	for a := co.innermost(); co.status != dead && !a.isBase(); a = a.outer() {
		f := a.origin()
		if code := f.Caller().luaCode(); code != nil && f.Site.Cont != nil {
			if traced := code.tracedGraph(e.t).sites[f.Site.At]; traced != nil {
				f.Site = traced
			}
		}
	}
}

// event calls the hook function, and reports whether all is well.
func (t *Thread) event(name string, line values.Value) bool {
	if h := t.running.hook; h != nil && !t.inHook {
		t.inHook = true
		t.call1(t.At, h.Function, values.String(name), line)
		t.inHook = false
	}
	return t.Err == nil
}

// hooked returns the hook that is listening, or nil.
func (t *Thread) hooked() *hook {
	if t.inHook {
		return nil
	}
	return t.running.hook
}

func (t *Thread) CallHook() bool {
	h := t.hooked()
	return h == nil || !h.Call || t.event("call", values.Value{})
}

// returnHook returns results, which the hook function cannot have disturbed.
func (t *Thread) returnHook(results []values.Value) []values.Value {
	if h := t.hooked(); h == nil || !h.Return {
		return results
	}
	results = slices.Clone(results)
	ok := t.event("return", values.Value{})
	for n := t.Frame.tailCalls(); ok && t.tailLevels && n > 0; n-- {
		ok = t.event("tail return", values.Value{})
	}
	return results
}

func (t *Thread) traceBuiltin(entry Cont) Cont {
	if t.hooked() == nil {
		return entry
	}
	return func(t *Thread) Cont {
		if !t.CallHook() {
			return Unwind
		}
		return entry
	}
}

// Reach returns k, which starts something new at a place, between statements.
func (g *Graph) Reach(at *Place, errcont, k Cont) Cont {
	if !g.Traced {
		g.noteStart(at, k)
		return k
	}
	return g.OnCallLine(at, errcont, k)
}

// OnCallLine returns k, which runs on the line of a place. A count hook counts these.
func (g *Graph) OnCallLine(at *Place, errcont, k Cont) Cont {
	if !g.Traced {
		return k
	}
	return func(t *Thread) Cont {
		t.At = at
		h := t.hooked()
		if h == nil {
			return k
		}
		if h.countdown--; h.Count > 0 && h.countdown == 0 {
			if h.countdown = h.Count; !t.event("count", values.Value{}) {
				return errcont
			}
		}
		if h.Line && h.line != at.Line {
			if h.line = at.Line; !t.event("line", t.Runtime.Heap.Whole(int(at.Line))) {
				return errcont
			}
		}
		return k
	}
}

// JumpBack returns k, after which even the same line is a new one.
func (g *Graph) JumpBack(k Cont) Cont { return g.afterLine(0, k) }

func (g *Graph) afterLine(line int32, k Cont) Cont {
	if !g.Traced {
		return k
	}
	return g.Passing(k, func(t *Thread) Cont {
		if h := t.hooked(); h != nil {
			h.line = line
		}
		return k
	})
}

// TraceSite returns s, which it lists if the graph is traced.
func (g *Graph) TraceSite(s *Site) *Site {
	if g.Traced {
		if g.sites == nil {
			g.sites = map[*Place]*Site{}
		}
		s.Cont, g.sites[s.At] = g.afterLine(s.At.Line, s.Cont), s
	}
	return s
}

// watchesFinish reports whether the locals of a function that f calls must be
// shown when it ends, as it is the outermost one in Lua.
func (t *Thread) watchesFinish(f *Frame) bool {
	if t.Runtime.Observer.Finish == nil || t.running != t.main {
		return false
	}
	for !f.isBase() && f.luaCode() == nil {
		f = f.Caller()
	}
	return f.isBase()
}

// Finishing returns k, a way out of the function.
func (g *Graph) Finishing(k Cont) Cont {
	if !g.Traced {
		return k
	}
	return func(t *Thread) Cont {
		if t.watchesFinish(t.Frame.origin().Caller()) && t.Frame.tailCalls() == 0 {
			var locals []lib.Binding
			for _, x := range t.running.innermost().variables() {
				if !strings.HasPrefix(x.Name, "(") {
					locals = append(locals, lib.Binding{Name: x.Name, Value: *t.Frame.Cell(x.Slot)})
				}
			}
			t.Runtime.Observer.Finish(locals)
		}
		return k
	}
}
