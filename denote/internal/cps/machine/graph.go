package machine

import "slices"

// A Graph is the continuations that one application of a function's Stmt made.
type Graph struct {
	*Body
	Thread *Thread
	Code   *Code
	entry  Cont

	// A traced graph reports to hooks and observers, and has no fast paths.
	Traced bool
	sites  map[*Place]*Site // its calls

	// A plain graph does not keep track of where it is.
	steps    []step    // so a poll looks that up
	Branches []*Branch // its fast tests, while it is being made
}

func (c *Code) apply(t *Thread, traced bool) *Graph {
	g := &Graph{Body: t.compiled(c.Chunk, c.tree), Thread: t, Code: c, Traced: traced}
	g.steps, g.Branches = t.workspace.steps[:0], t.workspace.branches[:0]
	g.entry = g.Apply(g)
	t.workspace.steps, t.workspace.branches = g.steps, g.Branches
	g.steps, g.Branches = slices.Clone(g.steps), nil
	t.workspace.clear()
	return g
}

// A workspace is the lists that grow during an application, kept for the next one.
type workspace struct {
	steps    []step
	branches []*Branch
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
	at   *Place
	idle bool // no temporary is in use
}

// find returns what is known of the place of k.
func (g *Graph) find(k Cont) step {
	found := step{at: g.Start}
	for _, s := range g.steps {
		if sameCont(s.cont, k) {
			if found = s; s.idle {
				break
			}
		}
	}
	return found
}

// A Branch is where a fast test goes on to.
type Branch struct{ Yes, No, Slow Cont }

// Redirect saves a loop the step through its knot.
func (g *Graph) Redirect(since int, knot, target Cont) {
	const reach = 16 // the test of a loop is among the first branches after its knot
	for _, to := range g.Branches[since:min(since+reach, len(g.Branches))] {
		if sameCont(to.Yes, knot) {
			to.Yes = target
		}
		if sameCont(to.No, knot) {
			to.No = target
		}
	}
}

// AppendDoubling is append for a list that may grow long, which append would copy five times over.
func AppendDoubling[T any](list []T, item T) []T {
	if len(list) == cap(list) {
		list = slices.Grow(list, len(list))
	}
	return append(list, item)
}

// Note returns k, a step of the statement at a place.
func (g *Graph) Note(at *Place, k Cont) Cont {
	if !g.Traced {
		g.steps = AppendDoubling(g.steps, step{cont: k, at: at})
	}
	return k
}

// Extend returns k, which uses the slots up to size. A statement's general
// meaning is compiled late, so it may need more than the frame was given.
func (g *Graph) Extend(at *Place, size Slot, k, errcont Cont) Cont {
	if g.Code.extent = max(g.Code.extent, size); size <= g.Size {
		return k
	}
	return func(t *Thread) Cont {
		if !t.Reserve(size.Plus(spareSlots)) {
			return t.Fail(at, stackOverflow, errcont)
		}
		return k(t)
	}
}
