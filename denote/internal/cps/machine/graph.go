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

	// A plain graph does not keep track of where it is.
	steps *Step // so a poll looks that up

	lastBranch *Branch
	Missed     *Frame // while a general meaning is applied, because a fast path has just given up there
}

// An arena holds the small parts of the graphs of one loaded chunk.
type arena struct {
	codes    Slab[Code]
	captures Slab[capture]
	graphs   Slab[Graph]
	steps    Slab[Step]
	branches Slab[Branch]
	fields   Slab[values.Field]
}

func (c *Code) apply(t *Thread, traced bool) *Graph {
	g := c.arena.graphs.New(Graph{Body: t.compiled(c.Chunk, c.tree), Thread: t, Code: c, Traced: traced})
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

// A Step is a continuation of a plain graph, and its place.
type Step struct {
	Cont Cont
	At   *Place
	Slow Cont // the general meaning of a fast path, once that has given up
	next *Step
	idle bool // no temporary is in use
}

// NewStep returns a step of the statement at a place, whose Cont is to be set.
func (g *Graph) NewStep(at *Place) *Step {
	g.Thread.Weigh(stepWeight)
	g.steps = g.Code.arena.steps.New(Step{At: at, next: g.steps})
	return g.steps
}

// Note returns k, a step of the statement at a place.
func (g *Graph) Note(at *Place, k Cont) Cont {
	if !g.Traced {
		g.NewStep(at).Cont = k
	}
	return k
}

// Reach is Note for a step at which no temporary is in use, such as a statement's first.
func (g *Graph) Reach(at *Place, k Cont) Cont {
	if last := g.steps; last == nil || last.idle || !sameCont(last.Cont, k) {
		g.NewStep(at).Cont = k
	}
	g.steps.At, g.steps.idle = at, true
	return k
}

// find returns what is known of the place of k. A statement that does nothing
// starts where the next one does, and that one counts.
func (c *Code) find(k Cont) (found Step) {
	for _, g := range [...]*Graph{c.plain, c.traced} {
		if g == nil {
			continue
		}
		for s := g.steps; s != nil; s = s.next {
			if sameCont(s.Cont, k) && (s.idle || !found.idle) {
				found = *s
			}
		}
	}
	if found.At == nil {
		found.At = c.plain.Start
	}
	return found
}

// A Branch is where a fast test goes on to.
type Branch struct {
	Yes, No, Slow Cont
	next          *Branch
}

// NewBranch returns a branch that Redirect can change.
func (g *Graph) NewBranch(yes, no Cont) *Branch {
	to := g.Code.arena.branches.New(Branch{Yes: yes, No: no})
	if g.lastBranch != nil {
		g.lastBranch.next = to
	}
	g.lastBranch = to
	return to
}

// Redirect saves a loop the step through its knot, which was made just after b.
func (b *Branch) Redirect(knot, target Cont) {
	const reach = 16 // the test of a loop is among the first branches after its knot
	for n, to := 0, b.next; n < reach && to != nil; n, to = n+1, to.next {
		if sameCont(to.Yes, knot) {
			to.Yes = target
		}
		if sameCont(to.No, knot) {
			to.No = target
		}
	}
}

// NewField returns a new cache for the key name.
func (g *Graph) NewField(name string) *values.Field {
	g.Thread.Weigh(OperandWeight)
	return g.Code.arena.fields.New(values.NewField(g.Thread.Constants.Intern(name)))
}
