package bigstep

import (
	"iter"
	"runtime"
	"weak"

	"denote/values"
)

// goroutines keeps account of the threads that have started and not ended.
// Go never collects a goroutine, so each must be stopped.
type goroutines struct {
	live      map[*thread]goroutine
	survivors int // of the last sweep
}

type goroutine struct {
	stop func()
	// A suspended thread does not point to its Coroutine, so Go can tell when
	// the program has lost it.
	handle weak.Pointer[values.Coroutine]
}

// sweepFrom is the fewest goroutines that are worth a sweep.
const sweepFrom = 4096

func (g *goroutines) start(co *values.Coroutine) {
	if g.live == nil {
		g.live = map[*thread]goroutine{}
	} else if len(g.live) >= max(sweepFrom, 2*g.survivors) {
		g.sweep()
	}
	t := threadOf(co)
	next, stop := iter.Pull(t.run)
	t.next, g.live[t] = next, goroutine{stop, weak.Make(co)}
}

// sweep stops the threads that nothing can resume. It cannot wait for Go's next
// collection, which their own stacks put off ever further.
func (g *goroutines) sweep() {
	runtime.GC()
	for t, r := range g.live {
		if r.handle.Value() == nil {
			g.stop(t)
		}
	}
	g.survivors = len(g.live)
}

func (g *goroutines) stop(t *thread) {
	stop := g.live[t].stop
	delete(g.live, t)
	t.status = dead
	stop()
}

func (g *goroutines) stopAll() {
	for t := range g.live {
		if t.status == suspended {
			g.stop(t)
		}
	}
}
