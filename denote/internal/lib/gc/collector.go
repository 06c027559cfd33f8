// Package gc gives Lua's view of garbage. Go frees the memory.
package gc

import (
	"runtime"
	"runtime/metrics"
	"slices"

	"denote/denote/internal/lib"
	"denote/values"
)

// A Collector gives Lua's view of garbage: weak tables, finalisers and the size
// of live data. It makes a pass over the heap only when the program asks for
// one, or has a weak table, a proxy, many open files or a memory limit. Passes
// are paced by Go's count of allocated bytes, which is the whole process's and
// so never too low.
type Collector struct {
	rt   *lib.Runtime
	kept []values.Value // roots that only the library holds

	tracked []*values.Userdata // those that may need finalising, oldest first
	doomed  []*values.Userdata // unreachable, with finalisers yet to run, oldest first
	proxies bool               // tracked has had more than files

	live     int64 // bytes, at the last pass; 0 before the first
	baseline int64 // the count of allocated bytes then; 0 until it is needed
	swept    int64 // the same, at the last pass that cleared weak tables
	sample   [1]metrics.Sample

	Pause, StepMultiplier int
	Stopped               bool
	finalising            bool
	polls                 uint
	idle                  int   // passes in a row that found nothing to do
	credit                int64 // bytes of work done by collectgarbage("step")
	counts                int   // calls of collectgarbage("count") since the last full collection
}

// New returns the collector of a state.
func New(rt *lib.Runtime) *Collector { return &Collector{rt: rt, Pause: 200, StepMultiplier: 200} }

// Keep makes v reachable for good.
func (gc *Collector) Keep(v values.Value) { gc.kept = append(gc.kept, v) }

// Track implements lib.Collector.
func (gc *Collector) Track(v values.Value) {
	gc.tracked, gc.proxies = append(gc.tracked, v.Userdata()), true
}

// TrackFile is Track for a file, which is not by itself a reason to make passes.
func (gc *Collector) TrackFile(u *values.Userdata) { gc.tracked = append(gc.tracked, u) }

// ForgetFile undoes TrackFile.
func (gc *Collector) ForgetFile(f *lib.Handle) {
	for i, u := range slices.Backward(gc.tracked) {
		if u.Data == f {
			gc.tracked = slices.Delete(gc.tracked, i, i+1)
			return
		}
	}
}

// Abandon drops the finalisers that have yet to run.
func (gc *Collector) Abandon() { gc.tracked, gc.doomed = nil, nil }

// allocated returns Go's count of allocated bytes, which lags by a few kilobytes.
func (gc *Collector) allocated() int64 {
	gc.sample[0].Name = "/gc/heap/allocs:bytes"
	metrics.Read(gc.sample[:])
	return int64(gc.sample[0].Value.Uint64())
}

// allocatedExactly has no lag, but briefly stops the world.
func allocatedExactly() int64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.TotalAlloc)
}

// interval returns how much may be allocated between passes.
func (gc *Collector) interval() int64 {
	const least = 256 << 10
	return max(gc.live*int64(gc.Pause-100)/100, gc.live/4, least)
}

// nearLimit reports whether live data may have passed the memory limit.
// Close to the limit, the share of time spent on passes is bounded instead.
func (gc *Collector) nearLimit(extra int64) bool {
	limit := gc.rt.Meter.Limits().MaxMemory
	return limit > 0 && gc.allocated()-gc.baseline+extra > max(limit-gc.live, gc.live/16)
}

// Hold enforces the memory limit on what is live and extra bytes more. It runs no Lua code.
func (gc *Collector) Hold(extra int64) error {
	if !gc.nearLimit(extra) {
		return nil
	}
	gc.measure()
	return gc.rt.Stop(gc.rt.Meter.Hold(gc.live + extra))
}

// CollectIfDue implements lib.Collector.
func (gc *Collector) CollectIfDue() error {
	const pollsPerLook, maxBackOff = 16, 5
	if gc.nearLimit(0) {
		return gc.Collect()
	}
	if !gc.proxies && !gc.rt.Heap.HasWeak() || gc.Stopped {
		return nil
	}
	if gc.polls++; gc.polls%pollsPerLook == 0 && gc.allocated()-gc.swept > gc.interval()<<min(gc.idle, maxBackOff) {
		return gc.Collect()
	}
	return nil
}

// measure marks all that is reachable, and notes its size.
func (gc *Collector) measure() *values.Marker {
	m := gc.rt.Heap.NewMarker()
	m.Weigh = gc.codeWeigher()
	for _, t := range gc.rt.Metatables {
		if t != nil {
			m.Mark(t.Value())
		}
	}
	for _, v := range gc.kept {
		m.Mark(v)
	}
	for _, t := range [...]*values.Table{gc.rt.Globals, gc.rt.Registry, gc.rt.Loaded} {
		m.Mark(t.Value())
	}
	for _, u := range gc.doomed {
		m.Mark(u.Value())
	}
	m.Mark(gc.rt.Evaluator.Running().Value())
	gc.rt.Evaluator.Roots(m.Mark)
	if gc.rt.HostRoots != nil {
		gc.rt.HostRoots(m.Mark)
	}
	gc.live = m.Trace()
	gc.baseline = gc.allocated()
	return m
}

// codeWeigher returns what counts each loaded chunk, at the first of its functions.
func (gc *Collector) codeWeigher() func(*values.Function) int {
	counted := map[*lib.Chunk]bool{}
	return func(f *values.Function) int {
		chunk, _ := gc.rt.Evaluator.Source(f)
		if chunk == nil || counted[chunk] {
			return 0
		}
		counted[chunk] = true
		return int(chunk.Weight.Load())
	}
}

var gcEvent = values.String("__gc")

// Collect does a whole cycle. What a finaliser can reach lives through it.
func (gc *Collector) Collect() error {
	m := gc.measure()
	gc.tracked = slices.DeleteFunc(gc.tracked, func(u *values.Userdata) bool {
		if m.Reached(u.Value()) {
			return false
		} else if !gc.rt.Metamethod(u.Value(), gcEvent).IsNil() {
			gc.doomed = append(gc.doomed, u)
		}
		return true
	})
	for _, u := range gc.doomed {
		m.Mark(u.Value())
	}
	m.Trace()
	if gc.idle++; m.ClearWeak(gc.doomed)+len(gc.doomed) > 0 {
		gc.idle = 0
	}
	gc.swept, gc.credit = gc.baseline, 0
	if err := gc.rt.Stop(gc.rt.Meter.Hold(gc.live)); err != nil {
		return err
	} else if err := gc.rt.Spend(int(gc.live / lib.LargeSize)); err != nil {
		return err
	}
	return gc.finalise(gc.rt.Evaluator.Call)
}

// finalise runs the finalisers that are due, newest first, up to one that fails.
func (gc *Collector) finalise(call func(values.Value, []values.Value) ([]values.Value, error)) error {
	if gc.finalising {
		return nil
	}
	gc.finalising = true
	defer func() { gc.finalising = false }()
	for len(gc.doomed) > 0 {
		last := len(gc.doomed) - 1
		u := gc.doomed[last].Value()
		gc.doomed = slices.Delete(gc.doomed, last, last+1)
		if finaliser := gc.rt.Metamethod(u, gcEvent); !finaliser.IsNil() {
			if _, err := call(finaliser, []values.Value{u}); err != nil {
				return err
			}
		}
	}
	return nil
}

// Finalize runs every finaliser that is left, as the end of a program does.
// It ignores their Lua errors.
func (gc *Collector) Finalize() error {
	if !gc.proxies {
		return nil
	}
	gc.doomed, gc.tracked, gc.Stopped = append(gc.tracked, gc.doomed...), nil, true
	return gc.finalise(func(f values.Value, args []values.Value) ([]values.Value, error) {
		if _, err := gc.rt.Evaluator.Protect(f, args, nil); lib.AsThrown(err) == nil {
			return nil, err
		}
		return nil, nil
	})
}

// Count returns the bytes in use as lua5.1 would: live data and garbage since the last cycle.
func (gc *Collector) Count() (int64, error) {
	const exactCounts = 32 // enough for a measurement, and a loop of them stays cheap
	var err error
	if gc.live == 0 {
		gc.measure()
		gc.baseline = allocatedExactly()
	} else if !gc.Stopped && gc.allocated()-gc.baseline > gc.interval() {
		err = gc.Collect()
	}
	if gc.counts++; gc.counts <= exactCounts {
		return gc.live + allocatedExactly() - gc.baseline, err
	}
	return gc.live + gc.allocated() - gc.baseline, err
}

// CollectOnRequest is collect, after which count starts afresh.
func (gc *Collector) CollectOnRequest() error {
	err := gc.Collect()
	gc.Stopped, gc.counts, gc.baseline = false, 0, allocatedExactly()
	return err
}

// Step stands for an increment of lua5.1's collector: once steps have paid for
// a pass over the live data, it makes one.
func (gc *Collector) Step(kilobytes int) (finished bool, err error) {
	if gc.live == 0 {
		gc.measure()
	}
	gc.credit += int64(kilobytes+1) << 10 * int64(min(gc.StepMultiplier, 1<<20)) / 100
	if gc.credit < gc.live && gc.StepMultiplier > 0 && kilobytes >= 0 {
		return false, nil
	}
	return true, gc.CollectOnRequest()
}
