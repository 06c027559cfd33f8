package machine

// This file lists the steps of a plain graph. It does not keep track of where
// it is, so a poll looks that up.

// A Step is a continuation of a plain graph, and its place.
type Step struct {
	Cont Cont
	At   *Place
	next *Step
	idle bool // no temporary is in use
}

func (g *Graph) list(s *Step) {
	g.Thread.Weigh(stepWeight)
	s.next, g.steps = g.steps, s
}

// Note returns k, a step of the statement at a place.
func (g *Graph) Note(at *Place, k Cont) Cont {
	if !g.Traced {
		g.list(g.Code.arena.steps.New(Step{Cont: k, At: at}))
	}
	return k
}

// Reach is Note for a step at which no temporary is in use, such as a statement's first.
func (g *Graph) Reach(at *Place, k Cont) Cont {
	if last := g.steps; last == nil || last.idle || !sameCont(last.Cont, k) {
		g.list(g.Code.arena.steps.New(Step{Cont: k}))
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

// An Attempt is the step of a fast path, which may give up.
type Attempt struct {
	Step
	Yes, No, Errcont Cont // a statement has no No
	Fallback         Fallback
	general          Cont // what that gave
}

// A Fallback applies the general meaning of an attempt.
type Fallback interface {
	Apply(*Graph, *Attempt) Cont
}

// NewAttempt returns a step of the statement at a place, whose Cont is to be set.
func (g *Graph) NewAttempt(at *Place, fallback Fallback, yes, no, errcont Cont) *Attempt {
	a := &g.Code.arena.attempts.Make(1)[0]
	a.At, a.Fallback, a.Yes, a.No, a.Errcont = at, fallback, yes, no, errcont
	g.list(&a.Step)
	if no != nil {
		for _, k := range g.knots {
			k.watch(a)
		}
	}
	return a
}

// GiveUp takes the first step of the general meaning. That is compiled when it
// is first wanted, which for most statements is never.
func (a *Attempt) GiveUp(t *Thread) Cont {
	if a.general == nil {
		return a.fallBack(t)
	}
	return a.general(t)
}

func (a *Attempt) fallBack(t *Thread) Cont {
	g := t.Frame.luaCode().plain
	g.Missed = t.Frame
	a.general = t.Build(g.Code.Chunk, func() Cont { return a.Fallback.Apply(g, a) })
	if g.Missed = nil; a.general == nil {
		return a.Errcont
	}
	return a.general
}

// A Knot is a continuation that is used before it is defined: the variable of a fixed point.
type Knot struct {
	Cont   Cont // stands for Target
	Target Cont
	uses   [3]*Cont // in the tests that lead to it, which need not go through Cont once it is tied
}

// NewKnot returns a knot whose Cont is to be set.
func (g *Graph) NewKnot() *Knot {
	k := &g.Code.arena.knots.Make(1)[0]
	g.knots[0], g.knots[1] = k, g.knots[0]
	return k
}

func (k *Knot) watch(a *Attempt) {
	for _, use := range [...]*Cont{&a.Yes, &a.No} {
		if k != nil && sameCont(*use, k.Cont) {
			k.uses = [...]*Cont{use, k.uses[0], k.uses[1]}
		}
	}
}

// Tie defines k as target, and returns that.
func (k *Knot) Tie(target Cont) Cont {
	k.Target = target
	for _, use := range k.uses {
		if use != nil {
			*use = target
		}
	}
	return target
}
