package cps

import (
	"math"
	"slices"
	"sync"

	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/values"
)

// A program holds the compiled functions of a chunk, for all the states that
// run it. A function is compiled when it is first called.
type program struct {
	mutex     sync.Mutex
	functions map[*lua.Function]*function
}

func compiled(chunk *lib.Chunk, tree *lua.Function) *function {
	if chunk.Compiled.Load() == nil {
		chunk.Compiled.CompareAndSwap(nil, &program{functions: map[*lua.Function]*function{}})
	}
	p := chunk.Compiled.Load().(*program)
	p.mutex.Lock()
	defer p.mutex.Unlock()
	f := p.functions[tree]
	if f == nil {
		f = compile(tree)
		p.functions[tree] = f
	}
	return f
}

// A code is a function body as one state runs it, or a built-in function that
// transfers control.
type code struct {
	entry  Cont
	size   slot // of its frame; too large for any stack until entry is there
	params int

	chunk         *lib.Chunk    // nil for a built-in
	tree          *lua.Function // likewise
	upvalues      int
	plain, traced *graph
}

func newCode(chunk *lib.Chunk, tree *lua.Function) *code {
	return &code{
		size: math.MaxInt / 2, params: len(tree.Params),
		chunk: chunk, tree: tree, upvalues: len(tree.Upvalues),
	}
}

// builtin returns the code whose first step is entry. It finds its arguments
// in its frame, thread.count of them.
func builtin(entry Cont) *code { return &code{entry: entry, size: firstSlot.plus(spareSlots)} }

func isLua(f *values.Function) bool {
	code, ok := f.Code.(*code)
	return ok && code.tree != nil
}

// References implements values.Code.
func (c *code) References(f *values.Function, visit func(values.Value)) int {
	for i := range c.upvalues {
		visit(**closureOf(f).upvalue(i))
	}
	return 24 + 24*c.upvalues
}

// entryFor returns the first step of a call of c from site.
func (c *code) entryFor(t *thread, site *site) Cont {
	if c.tree == nil {
		return t.traceBuiltin(c.entry)
	}
	if c.plain == nil {
		c.plain = c.apply(t, false)
		c.entry, c.size = c.plain.entry, c.plain.size.plus(spareSlots)
	}
	if t.tracing() || t.watchesFinish(site) {
		return c.tracedGraph(t).entry
	}
	return c.entry
}

// A graph is the continuations that one application of a function's Stmt made.
type graph struct {
	*function
	thread *thread
	code   *code
	entry  Cont

	// A traced graph reports to hooks and observers, and has no fast paths.
	traced bool
	sites  map[*place]*site // its calls

	// A plain graph does not keep track of where it is.
	steps    []step    // so a poll looks that up
	branches []*branch // its fast tests, while it is being made
}

// apply gives the body its outermost continuations: those that leave the frame.
func (c *code) apply(t *thread, traced bool) *graph {
	g := &graph{function: compiled(c.chunk, c.tree), thread: t, code: c, traced: traced}
	g.steps, g.branches = t.workspace.steps[:0], t.workspace.branches[:0]
	g.entry = g.body(g.env(g.start), nil, g.finishing(unwind))
	t.workspace.steps, t.workspace.branches = g.steps, g.branches
	g.steps, g.branches = slices.Clone(g.steps), nil
	t.workspace.clear()
	return g
}

// env returns the Env of a statement that is in no loop and sees no label.
func (g *graph) env(at *place) Env {
	return Env{graph: g, at: at, ret: g.finishing(returnPending), tail: g.finishing(callPending)}
}

// A workspace is the lists that grow during an application, kept for the next one.
type workspace struct {
	steps    []step
	branches []*branch
}

func (w *workspace) clear() {
	const maxKept = 1024
	clear(w.steps)
	clear(w.branches)
	if cap(w.steps) > maxKept {
		*w = workspace{}
	}
}

// A step is a continuation and its place.
type step struct {
	cont Cont
	at   *place
	idle bool // no temporary is in use
}

// find returns what is known of the place of k.
func (g *graph) find(k Cont) step {
	found := step{at: g.start}
	for _, s := range g.steps {
		if sameCont(s.cont, k) {
			if found = s; s.idle {
				break
			}
		}
	}
	return found
}

// slot returns where a local of the function is.
func (env Env) slot(x *lua.Local) slot { return env.locals[x.Index].slot }

// A capture is where a new closure gets one of its upvalues.
type capture struct {
	local   slot // of the running function, or 0
	upvalue int  // of the running function, otherwise
	private bool // no other closure will capture the local, so its cell can be part of this one
}

// instantiate returns the function that makes a closure of e.
//
//go:noinline
func (env Env) instantiate(e *lua.Function) func(*frame) values.Value {
	code := newCode(env.code.chunk, e)
	captures, private := make([]capture, len(e.Upvalues)), 0
	for i, x := range e.Upvalues {
		if captures[i].upvalue = slices.Index(env.code.tree.Upvalues, x); captures[i].upvalue < 0 {
			local := env.locals[x.Index]
			captures[i] = capture{local: local.slot, private: !x.Shared && local.loops == env.at.loops}
			if captures[i].private {
				private++
			}
		}
	}
	return func(f *frame) values.Value {
		c, cells := newClosure(len(captures), private)
		c.Env, c.Code = f.closure().Env, code
		for i, from := range captures {
			switch {
			case from.local == 0:
				*c.upvalue(i) = *f.closure().upvalue(from.upvalue)
				continue
			case f.inCell(from.local):
			case from.private && len(cells) > 0:
				f.box(from.local, &cells[0])
				cells = cells[1:]
			default:
				f.box(from.local, new(values.Value))
			}
			*c.upvalue(i) = f.cell(from.local)
		}
		return c.Value()
	}
}
