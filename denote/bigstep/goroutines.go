package bigstep

import (
	"iter"
	"runtime"
	"sync"
	"weak"

	"denote/values"
)

// goroutines keeps account of the threads that have started and not ended.
// Go never collects a goroutine, so each must be stopped.
type goroutines struct {
	stops map[*thread]func()

	mutex       sync.Mutex
	unreachable []*thread // Go has collected their Coroutine values
}

func (g *goroutines) start(co *values.Coroutine) {
	g.mutex.Lock()
	unreachable := g.unreachable
	g.unreachable = nil
	g.mutex.Unlock()
	for _, t := range unreachable {
		g.stop(t)
	}

	t := threadOf(co)
	next, stop := iter.Pull(t.run)
	// The cleanup must not lead back to co, and t does, through its evaluator.
	cleanup := runtime.AddCleanup(co, noteUnreachable, weak.Make(t))
	if g.stops == nil {
		g.stops = map[*thread]func(){}
	}
	t.next, g.stops[t] = next, func() { cleanup.Stop(); stop() }
}

func noteUnreachable(p weak.Pointer[thread]) {
	if t := p.Value(); t != nil {
		t.goroutines.mutex.Lock()
		defer t.goroutines.mutex.Unlock()
		t.goroutines.unreachable = append(t.goroutines.unreachable, t)
	}
}

func (g *goroutines) stop(t *thread) {
	if stop, ok := g.stops[t]; ok {
		delete(g.stops, t)
		t.status = dead
		stop()
	}
}

func (g *goroutines) stopAll() {
	for t := range g.stops {
		if t.status == suspended {
			g.stop(t)
		}
	}
}
