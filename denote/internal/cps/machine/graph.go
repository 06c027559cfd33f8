package machine

import (
	"denote/denote/internal/cps/listing"
	"denote/values"
)

// A Graph is the continuations that one application of a function's Stmt made.
type Graph struct {
	*Body
	Thread *Thread
	Code   *Code
	entry  Cont

	// A traced graph reports to hooks and observers, and has no fast paths.
	Traced  bool
	sites   map[*Place]*Site // its calls
	Listing *listing.Listing

	steps  *Step    // of a plain graph
	knots  [2]*Knot // the latest, since a test is applied just after the knots that it leads to
	Missed *Frame   // while a general meaning is applied, because a fast path has just given up there
}

// An arena holds the small parts of the graphs of one loaded chunk.
type arena struct {
	compiler Compiler // if no other state has the chunk
	codes    Slab[Code]
	captures Slab[capture]
	graphs   Slab[Graph]
	steps    Slab[Step]
	attempts Slab[Attempt]
	knots    Slab[Knot]
	fields   Slab[values.Field]
}

func (c *Code) apply(t *Thread, traced bool) *Graph {
	g := c.arena.graphs.New(Graph{Body: c.compiled(t), Thread: t, Code: c, Traced: traced})
	if traced {
		g.Listing = listing.New(c.Chunk.Tree, c.tree)
	}
	g.entry = g.Apply(g)
	t.Weigh(functionWeight)
	return g
}

// Extend returns k, which uses the slots up to size. A statement's general
// meaning is compiled late, so it may need more than the frame was given.
func (g *Graph) Extend(at *Place, size Slot, k, errcont Cont) Cont {
	g.Thread.Weigh(2 * stepWeight)
	if g.Code.extent = max(g.Code.extent, size); size <= g.Size.Plus(spareSlots) {
		return k
	}
	return func(t *Thread) Cont {
		if !t.Reserve(size) {
			return t.Fail(at, stackOverflow, errcont)
		}
		return k(t)
	}
}

// NewField returns a new cache for the key name.
func (g *Graph) NewField(name string) *values.Field {
	g.Thread.Weigh(OperandWeight)
	return g.Code.arena.fields.New(values.NewField(g.Thread.Intern(name)))
}
