package machine

import (
	"slices"

	"denote/denote/internal/cps/listing"
	"denote/denote/internal/lib"
	"denote/values"
)

// Hooks cost nothing until one is set. Then each function's Stmt is applied a
// second time, in an Env that wraps its continuations to report their events,
// and the calls in progress are made to return into those traced graphs.

type hook struct {
	lib.Hook
	countdown int
	cursor    listing.Cursor

	// Where the cursor last moved.
	at      *Place
	errcont Cont

	// While the hook function runs: the site of its call, and the values that
	// the call or return that it is told of passes.
	site      *Site
	arguments int
	results   []values.Value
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
	if co.hook == nil {
		co.hook = new(hook)
	}
	co.hook.Hook, co.hook.countdown = h, h.Count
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
	if h := t.hooked(); h != nil {
		t.inHook, h.site = true, t.boundary(passes, nil)
		t.call1(t.At, h.Function, values.String(name), line)
		t.inHook, h.site = false, nil
	}
	return t.Err == nil
}

// hooked returns the hook that is listening, or nil. None listens to itself or to a finaliser.
func (t *Thread) hooked() *hook {
	if t.running.hook == nil || t.inHook || !t.Runtime.Collector.Finaliser().IsNil() {
		return nil
	}
	return t.running.hook
}

// CallHook reports that the running function has been called.
func (t *Thread) CallHook() bool {
	h, name := t.hooked(), "call"
	if h == nil || !h.Call {
		return true
	}
	if h.arguments = t.Count; t.Frame.luaCode() != nil {
		h.arguments = t.Frame.luaCode().Params
	}
	if !t.tailLevels && t.Frame.tailCalls() > 0 {
		name = "tail call"
	}
	ok := t.event(name, values.Value{})
	h.arguments = 0
	return ok
}

// returnHook returns results, which the hook function can only change as locals.
func (t *Thread) returnHook(results []values.Value) []values.Value {
	h := t.hooked()
	if h == nil || !h.Return {
		return results
	}
	results = slices.Clone(results)
	h.results = results
	ok := t.event("return", values.Value{})
	for n := t.Frame.tailCalls(); ok && h.Return && t.tailLevels && n > 0; n-- {
		ok = t.event("tail return", values.Value{})
	}
	h.results = nil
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

// Follow returns k, after the line and count events of a move through the function's listing.
func (g *Graph) Follow(m listing.Move, at *Place, k, errcont Cont) Cont {
	if !m.Exists() {
		return k
	}
	return g.Passing(k, func(t *Thread) Cont {
		t.At = at
		if h := t.hooked(); h != nil {
			h.at, h.errcont = at, errcont
			return t.follow(h, m, k)
		}
		return k(t)
	})
}

func (t *Thread) follow(h *hook, m listing.Move, k Cont) Cont {
	stripped := t.Frame.luaCode().Chunk.Stripped
	for line, isNew := range h.cursor.Follow(m, stripped) {
		h.countdown--
		counted, number := h.Count > 0 && h.countdown == 0, t.Runtime.Heap.Whole(int(line))
		if isNew = isNew && h.Line; !counted && !isNew {
			continue
		}
		if t.At = (&Place{Line: line, Loops: h.at.Loops, Scope: h.at.Scope}); stripped {
			number = values.Value{}
		}
		if counted {
			h.countdown = h.Count
			t.event("count", values.Value{})
		}
		if isNew && t.Err == nil {
			t.event("line", number)
		}
		if t.Err != nil {
			return h.errcont
		} else if t.running.hook != h {
			break
		}
	}
	return k
}

// JumpBack returns k, the start of a loop's next turn. A hook hears of that
// turn here if the loop has nothing else to report.
func (g *Graph) JumpBack(k Cont) Cont {
	if !g.Traced {
		return k
	}
	return g.Passing(k, func(t *Thread) Cont {
		if h := t.hooked(); h != nil && h.cursor.Turn.Exists() {
			return t.follow(h, h.cursor.Turn, k)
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
		g.sites[s.At] = s
	}
	return s
}
