package machine

import (
	"math"
	"slices"
	"sync"

	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/values"
)

// A Compiler gives the functions of one chunk their meanings, one at a time.
// It tells the thread what they weigh.
type Compiler interface {
	Function(*Thread, *lua.Function) *Body
}

// A program holds the compiled functions of a chunk that states may share.
type program struct {
	mutex     sync.Mutex
	compiler  Compiler
	functions map[*lua.Function]*Body
}

// compiled returns the meaning of c, which is compiled when some state first calls it.
func (c *Code) compiled(t *Thread) *Body {
	switch {
	case c.plain != nil:
		return c.plain.Body
	case c.Chunk.Weight.Load() == 0:
		return t.shared(c.Chunk, c.tree)
	case c.arena.compiler == nil:
		c.arena.compiler = t.newCompiler()
	}
	return c.arena.compiler.Function(t, c.tree)
}

func (t *Thread) shared(chunk *lib.Chunk, tree *lua.Function) *Body {
	if chunk.Compiled.Load() == nil {
		chunk.Compiled.CompareAndSwap(nil, &program{compiler: t.newCompiler(), functions: map[*lua.Function]*Body{}})
	}
	p := chunk.Compiled.Load().(*program)
	p.mutex.Lock()
	defer p.mutex.Unlock()
	f := p.functions[tree]
	if f == nil {
		f = p.compiler.Function(t, tree)
		p.functions[tree] = f
	}
	return f
}

// A Code is a function body as one state runs it, or a built-in function that
// transfers control.
type Code struct {
	Entry  Cont
	Size   Slot // of its frame; too large for any stack until entry is there
	Params int

	// Quick, if the body is just `return e`, gives the value of e or Miss, and has no
	// effect. A call from the library then needs no trampoline.
	Quick func(*Frame) values.Value

	Chunk         *lib.Chunk    // nil for a built-in
	tree          *lua.Function // likewise
	extent        Slot          // of the slots that any of its statements has been found to need
	upvalues      int
	arena         *arena
	plain, traced *Graph
}

func (a *arena) newCode(chunk *lib.Chunk, tree *lua.Function) *Code {
	return a.codes.New(Code{
		Size: math.MaxInt / 2, Params: len(tree.Params), extent: FirstSlot,
		Chunk: chunk, tree: tree, upvalues: len(tree.Upvalues), arena: a,
	})
}

// builtin returns the code whose first step is entry. It finds its arguments
// in its frame, Thread.Count of them.
func builtin(entry Cont) *Code { return &Code{Entry: entry, Size: FirstSlot.Plus(spareSlots)} }

// IsLua reports whether f is written in Lua.
func IsLua(f *values.Function) bool {
	code, ok := f.Code.(*Code)
	return ok && code.tree != nil
}

// References implements values.Code.
func (c *Code) References(f *values.Function, visit func(values.Value)) int {
	for i := range c.upvalues {
		visit(**closureOf(f).Upvalue(i))
	}
	return 24 + 24*c.upvalues
}

// entryFor returns the first step of a call of c from the running function, or nil at a limit.
func (c *Code) entryFor(t *Thread) Cont {
	if c.tree == nil {
		return t.traceBuiltin(c.Entry)
	}
	traced := t.tracing() || t.watchesFinish(t.Frame)
	return t.Build(c.Chunk, func() Cont {
		if c.plain == nil {
			c.plain = c.apply(t, false)
			c.Entry, c.Size, c.extent = c.plain.entry, c.plain.Size.Plus(spareSlots), max(c.extent, c.plain.Size)
		}
		if traced {
			return c.tracedGraph(t).entry
		}
		return c.Entry
	})
}

// Slot returns where a local of the function is.
func (g *Graph) Slot(x *lua.Local) Slot { return Slot(g.Locals[x.Index].Slot) }

// A capture is where a new closure gets one of its upvalues.
type capture struct {
	local   Slot // of the running function, or 0
	upvalue int  // of the running function, otherwise
	private bool // no other closure will capture the local, so its cell can be part of this one
}

// Instantiate returns the function that makes a closure of e.
//
//go:noinline
func (g *Graph) Instantiate(e *lua.Function, at *Place) func(*Frame) values.Value {
	g.Thread.Weigh(functionWeight / 2)
	code := g.Code.arena.newCode(g.Code.Chunk, e)
	captures, private := g.Code.arena.captures.Make(len(e.Upvalues)), 0
	for i, x := range e.Upvalues {
		if captures[i].upvalue = slices.Index(g.Code.tree.Upvalues, x); captures[i].upvalue < 0 {
			local := g.Locals[x.Index]
			captures[i] = capture{local: Slot(local.Slot), private: !x.Shared && local.Loops == at.Loops}
			if captures[i].private {
				private++
			}
		}
	}
	return func(f *Frame) values.Value {
		c, cells := newClosure(len(captures), private)
		c.Env, c.Code = f.Closure().Env, code
		for i, from := range captures {
			switch {
			case from.local == 0:
				*c.Upvalue(i) = *f.Closure().Upvalue(from.upvalue)
				continue
			case f.inCell(from.local):
			case from.private && len(cells) > 0:
				f.box(from.local, &cells[0])
				cells = cells[1:]
			default:
				f.box(from.local, new(values.Value))
			}
			*c.Upvalue(i) = f.Cell(from.local)
		}
		return c.Value()
	}
}

// A Body is a compiled function body. It is immutable.
type Body struct {
	Tree   *lua.Function
	Apply  func(*Graph) Cont // gives the first step of a call
	Size   Slot              // of its frame
	Locals []Variable        // by their Index
	Start  *Place
}

// A Variable is where a local lives.
type Variable struct {
	Slot  int32
	Loops int32 // that enclose its declaration
}
