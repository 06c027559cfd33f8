// Package gc gives Lua's view of garbage: weak tables, finalisers and the size
// of live data. Go frees the memory.
package gc

import (
	"slices"

	"denote/denote/internal/lib"
	"denote/values"
)

// A Collector makes a pass over the heap only when the program asks for one, or
// has a weak table, a finaliser, many open files or a memory limit.
type Collector struct {
	Stopped bool

	// Pause and StepMultiplier are percentages, as collectgarbage sets them.
	Pause, StepMultiplier int

	// Warn, if not nil, is told the error of a finaliser, which then goes no further.
	Warn func(values.Value)

	rt   *lib.Runtime
	kept []values.Value // roots that only the library holds

	tracked    []values.Value   // those that may need finalising, oldest first
	known      map[uintptr]bool // their addresses
	finalisers bool             // some of them were not files
	doomed     []values.Value   // unreachable, with finalisers yet to run, oldest first
	finaliser  values.Value     // that is running, or nil

	pace
}

// New returns the collector of a state.
func New(rt *lib.Runtime) *Collector { return &Collector{rt: rt, Pause: 200, StepMultiplier: 200} }

// Keep makes v reachable for good.
func (gc *Collector) Keep(v values.Value) { gc.kept = append(gc.kept, v) }

// Track implements lib.Collector.
func (gc *Collector) Track(v values.Value) {
	gc.finalisers = true
	gc.TrackFile(v)
}

// TrackFile is Track for a file, which is not by itself a reason to make passes.
func (gc *Collector) TrackFile(v values.Value) {
	if gc.known == nil {
		gc.known = map[uintptr]bool{}
	}
	if !gc.known[v.Address()] {
		gc.tracked, gc.known[v.Address()] = append(gc.tracked, v), true
	}
}

// Forget undoes Track.
func (gc *Collector) Forget(v values.Value) {
	if !gc.known[v.Address()] {
		return
	}
	delete(gc.known, v.Address())
	for i, other := range slices.Backward(gc.tracked) {
		if other.Address() == v.Address() {
			gc.tracked = slices.Delete(gc.tracked, i, i+1)
			return
		}
	}
}

// Abandon drops the finalisers that have yet to run.
func (gc *Collector) Abandon() { gc.tracked, gc.known, gc.doomed = nil, nil, nil }

// Finaliser returns the finaliser that is running, or nil.
func (gc *Collector) Finaliser() values.Value { return gc.finaliser }

// mark marks all that is reachable.
func (gc *Collector) mark(ephemerons bool) *values.Marker {
	rt, m := gc.rt, gc.rt.Heap.NewMarker()
	m.Weigh, m.Ephemerons = gc.codeWeigher(), ephemerons
	for _, t := range rt.Metatables {
		if t != nil {
			m.Mark(t.Value())
		}
	}
	roots := []values.Value{rt.Globals.Value(), rt.Registry.Value(), rt.Loaded.Value(), rt.Evaluator.Running().Value()}
	for _, list := range [...][]values.Value{roots, gc.kept, gc.doomed} {
		for _, v := range list {
			m.Mark(v)
		}
	}
	if rt.Evaluator.Roots(m.Mark); rt.HostRoots != nil {
		rt.HostRoots(m.Mark)
	}
	gc.live = m.Trace()
	gc.baseline, gc.exact = gc.allocated(), false
	return m
}

// codeWeigher returns what counts each loaded chunk, at the first of its functions.
func (gc *Collector) codeWeigher() func(*values.Function) int {
	counted := map[*lib.Chunk]bool{}
	return func(f *values.Function) int {
		if _, native := f.Code.(*values.Native); native {
			return 0
		}
		chunk, _ := gc.rt.Evaluator.Source(f)
		if chunk == nil || counted[chunk] {
			return 0
		}
		counted[chunk] = true
		return int(chunk.Size())
	}
}

// Hold implements lib.Collector. A native may be holding an object that Lua does
// not reach, so nothing is finalised. But what is not counted must be let go.
func (gc *Collector) Hold(extra int64) error {
	if !gc.nearLimit(extra) {
		return nil
	}
	held := gc.census()
	gc.baseline -= held - gc.live // that is garbage until a whole cycle
	return gc.rt.Stop(gc.rt.Meter.Hold(gc.live + extra))
}

// census is a cycle without finalisers. It returns the size of what is live or waits for one.
func (gc *Collector) census() int64 {
	m := gc.mark(gc.rt.Revised)
	for _, v := range gc.tracked {
		m.Mark(v)
	}
	held := m.Trace()
	m.ClearWeak(nil)
	return held
}

var gcEvent = values.String("__gc")

// Collect does a whole cycle. What a finaliser can reach lives through it.
func (gc *Collector) Collect() error {
	m := gc.mark(gc.rt.Revised)
	cleared := 0
	if gc.rt.Revised { // weak values do not wait for finalisers, as weak keys do
		cleared = m.ClearWeakValues()
	}
	gc.doom(m.Reached)
	var finalising []*values.Userdata
	for _, v := range gc.doomed {
		if m.Mark(v); !gc.rt.Revised && v.Userdata() != nil {
			finalising = append(finalising, v.Userdata())
		}
	}
	held := m.Trace()
	if gc.idle++; cleared+m.ClearWeak(finalising)+len(gc.doomed) > 0 {
		gc.idle = 0
	}
	gc.swept, gc.credit, gc.dying = gc.baseline, 0, held-gc.live
	if err := gc.rt.Stop(gc.rt.Meter.Hold(gc.live)); err != nil {
		return err
	} else if err := gc.rt.Spend(int(held / lib.LargeSize)); err != nil {
		return err
	} else if err := gc.finalise(gc.Warn); err != nil {
		return err
	}
	if limit := gc.rt.Meter.Limits().MaxMemory; limit > 0 && held > limit { // finalisers may have kept it all
		return gc.rt.Stop(gc.rt.Meter.Hold(gc.census()))
	}
	return nil
}

// doom moves the tracked objects that are not alive to doomed.
func (gc *Collector) doom(alive func(values.Value) bool) {
	gc.tracked = slices.DeleteFunc(gc.tracked, func(v values.Value) bool {
		if alive(v) {
			return false
		} else if delete(gc.known, v.Address()); !gc.rt.Metamethod(v, gcEvent).IsNil() {
			gc.doomed = append(gc.doomed, v)
		}
		return true
	})
}

// finalise runs the finalisers that are due, newest first. A Lua error in one
// goes to warn, or if that is nil is returned.
func (gc *Collector) finalise(warn func(values.Value)) (err error) {
	if !gc.finaliser.IsNil() {
		return nil
	}
	defer func() { gc.finaliser = values.Value{} }()
	args := make([]values.Value, 1)
	for len(gc.doomed) > 0 && err == nil {
		last := len(gc.doomed) - 1
		args[0] = gc.doomed[last]
		gc.doomed = slices.Delete(gc.doomed, last, last+1)
		switch gc.finaliser = gc.rt.Metamethod(args[0], gcEvent); {
		case gc.finaliser.IsNil():
		case warn == nil:
			_, err = gc.rt.Evaluator.Call(gc.finaliser, args)
		default:
			if _, err = gc.rt.Evaluator.Protect(gc.finaliser, args, nil); err != nil && lib.AsThrown(err) != nil {
				warn(lib.AsThrown(err).Value)
				err = nil
			}
		}
	}
	return err
}

// Finalize implements lib.Collector. Lua errors are at most warnings.
func (gc *Collector) Finalize() error {
	if !gc.finalisers {
		return nil
	}
	due := gc.doomed
	gc.doomed, gc.Stopped = nil, true
	gc.doom(func(values.Value) bool { return false })
	if gc.doomed = append(gc.doomed, due...); gc.Warn != nil {
		return gc.finalise(gc.Warn)
	}
	return gc.finalise(func(values.Value) {})
}
