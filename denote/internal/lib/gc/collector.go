package lib

import (
	"runtime"
	"runtime/metrics"
	"slices"

	"denote/values"
)

// A collector gives Lua's view of garbage: weak tables, finalisers and the size
// of live data. It makes a pass over the heap only when the program asks for
// one, or has a weak table, a proxy, many open files or a memory limit. Passes
// are paced by Go's count of allocated bytes, which is the whole process's and
// so never too low.
type collector struct {
	tracked []*values.Userdata // those that may need finalising, oldest first
	doomed  []*values.Userdata // unreachable, with finalisers yet to run, oldest first
	proxies bool               // tracked has had more than files

	live     int64 // bytes, at the last pass; 0 before the first
	baseline int64 // the count of allocated bytes then; 0 until it is needed
	swept    int64 // the same, at the last pass that cleared weak tables
	sample   [1]metrics.Sample

	pause, stepMultiplier int
	stopped               bool
	finalising            bool
	polls                 uint
	idle                  int   // passes in a row that found nothing to do
	credit                int64 // bytes of work done by collectgarbage("step")
	counts                int   // calls of collectgarbage("count") since the last full collection
}

// allocated returns Go's count of allocated bytes, which lags by a few kilobytes.
func (gc *collector) allocated() int64 {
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
func (gc *collector) interval() int64 {
	const least = 256 << 10
	return max(gc.live*int64(gc.pause-100)/100, gc.live/4, least)
}

// nearLimit reports whether live data may have passed the memory limit.
// Close to the limit, the share of time spent on passes is bounded instead.
func (rt *Runtime) nearLimit(extra int64) bool {
	limit, gc := rt.Meter.Limits().MaxMemory, &rt.gc
	return limit > 0 && gc.allocated()-gc.baseline+extra > max(limit-gc.live, gc.live/16)
}

// Hold enforces the memory limit on what is live and extra bytes more. It runs no Lua code.
func (rt *Runtime) Hold(extra int64) error {
	if !rt.nearLimit(extra) {
		return nil
	}
	rt.measure()
	return rt.stop(rt.Meter.Hold(rt.gc.live + extra))
}

func (rt *Runtime) collectIfDue() error {
	const pollsPerLook, maxBackOff = 16, 5
	gc := &rt.gc
	if rt.nearLimit(0) {
		return rt.collect()
	}
	if !gc.proxies && !rt.Heap.HasWeak() || gc.stopped {
		return nil
	}
	if gc.polls++; gc.polls%pollsPerLook == 0 && gc.allocated()-gc.swept > gc.interval()<<min(gc.idle, maxBackOff) {
		return rt.collect()
	}
	return nil
}

// measure marks all that is reachable, and notes its size.
func (rt *Runtime) measure() *values.Marker {
	m := rt.Heap.NewMarker()
	m.Weigh = rt.codeWeigher()
	for _, t := range rt.Metatables {
		m.Mark(tableOrNil(t))
	}
	for _, t := range [...]*values.Table{rt.Globals, rt.Registry, rt.loaded, rt.files.env} {
		m.Mark(t.Value())
	}
	for _, u := range rt.gc.doomed {
		m.Mark(u.Value())
	}
	m.Mark(rt.Evaluator.Running().Value())
	rt.Evaluator.Roots(m.Mark)
	rt.gc.live = m.Trace()
	rt.gc.baseline = rt.gc.allocated()
	return m
}

// codeWeigher returns what counts each loaded chunk, at the first of its functions.
func (rt *Runtime) codeWeigher() func(*values.Function) int {
	counted := map[*Chunk]bool{}
	return func(f *values.Function) int {
		chunk, _ := rt.Evaluator.Source(f)
		if chunk == nil || counted[chunk] {
			return 0
		}
		counted[chunk] = true
		return chunk.weight
	}
}

var gcEvent = values.String("__gc")

// collect does a whole cycle. What a finaliser can reach lives through it.
func (rt *Runtime) collect() error {
	gc, m := &rt.gc, rt.measure()
	gc.tracked = slices.DeleteFunc(gc.tracked, func(u *values.Userdata) bool {
		if m.Reached(u.Value()) {
			return false
		} else if !rt.Metamethod(u.Value(), gcEvent).IsNil() {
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
	if err := rt.stop(rt.Meter.Hold(gc.live)); err != nil {
		return err
	} else if err := rt.spend(int(gc.live / largeSize)); err != nil {
		return err
	}
	return rt.finalise(rt.Evaluator.Call)
}

// finalise runs the finalisers that are due, newest first, up to one that fails.
func (rt *Runtime) finalise(call func(values.Value, []values.Value) ([]values.Value, error)) error {
	gc := &rt.gc
	if gc.finalising {
		return nil
	}
	gc.finalising = true
	defer func() { gc.finalising = false }()
	for len(gc.doomed) > 0 {
		last := len(gc.doomed) - 1
		u := gc.doomed[last].Value()
		gc.doomed = slices.Delete(gc.doomed, last, last+1)
		if finaliser := rt.Metamethod(u, gcEvent); !finaliser.IsNil() {
			if _, err := call(finaliser, []values.Value{u}); err != nil {
				return err
			}
		}
	}
	return nil
}

// Finalize runs every finaliser that is left, as the end of a program does.
// It ignores their Lua errors.
func (rt *Runtime) Finalize() error {
	gc := &rt.gc
	if !gc.proxies {
		return nil
	}
	gc.doomed, gc.tracked, gc.stopped = append(gc.tracked, gc.doomed...), nil, true
	return rt.finalise(func(f values.Value, args []values.Value) ([]values.Value, error) {
		if _, err := rt.Evaluator.Protect(f, args, nil); asThrown(err) == nil {
			return nil, err
		}
		return nil, nil
	})
}

// count returns the bytes in use as lua5.1 would: live data and garbage since the last cycle.
func (rt *Runtime) count() (int64, error) {
	const exactCounts = 32 // enough for a measurement, and a loop of them stays cheap
	gc := &rt.gc
	var err error
	if gc.live == 0 {
		rt.measure()
		gc.baseline = allocatedExactly()
	} else if !gc.stopped && gc.allocated()-gc.baseline > gc.interval() {
		err = rt.collect()
	}
	if gc.counts++; gc.counts <= exactCounts {
		return gc.live + allocatedExactly() - gc.baseline, err
	}
	return gc.live + gc.allocated() - gc.baseline, err
}

// collectOnRequest is collect, after which count starts afresh.
func (rt *Runtime) collectOnRequest() error {
	err := rt.collect()
	rt.gc.stopped, rt.gc.counts, rt.gc.baseline = false, 0, allocatedExactly()
	return err
}

// step stands for an increment of lua5.1's collector: once steps have paid for
// a pass over the live data, it makes one.
func (rt *Runtime) step(kilobytes int) (finished bool, err error) {
	gc := &rt.gc
	if gc.live == 0 {
		rt.measure()
	}
	gc.credit += int64(kilobytes+1) << 10 * int64(min(gc.stepMultiplier, 1<<20)) / 100
	if gc.credit < gc.live && gc.stepMultiplier > 0 && kilobytes >= 0 {
		return false, nil
	}
	return true, rt.collectOnRequest()
}

func (rt *Runtime) collectgarbage(args []values.Value) ([]values.Value, error) {
	a, gc := rt.arguments(args), &rt.gc
	options := [...]string{"stop", "restart", "collect", "count", "step", "setpause", "setstepmul"}
	option, n := a.option(1, "collect", options[:]...), a.optionalInt(2, 0)
	if a.err != nil {
		return nil, a.err
	}
	result := 0
	switch options[option] {
	case "stop":
		gc.stopped = true
	case "restart":
		gc.stopped = false
	case "collect":
		a.err = rt.collectOnRequest()
	case "count":
		bytes, err := rt.count()
		return append(args[:0], values.Number(float64(bytes)/1024)), err
	case "step":
		finished, err := rt.step(n)
		return append(args[:0], values.Bool(finished)), err
	case "setpause":
		result, gc.pause = gc.pause, n
	case "setstepmul":
		result, gc.stepMultiplier = gc.stepMultiplier, n
	}
	return a.returning(values.Int(result))
}

func (rt *Runtime) gcinfo(args []values.Value) ([]values.Value, error) {
	bytes, err := rt.count()
	return append(args[:0], values.Number(float64(bytes>>10))), err
}

// A proxy is the data of a userdata from newproxy: the metatable that it was made with.
type proxy struct{ meta *values.Table }

func (rt *Runtime) newproxy(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	var meta *values.Table
	if model := a.at(1); model.Truth() && model.Type() == values.TypeBoolean {
		meta = rt.Heap.NewTable(0, 0)
	} else if model.Truth() {
		meta = rt.Metatable(model)
		a.check(meta != nil && model.Userdata() != nil && model.Userdata().Data == proxy{meta}, 1, "boolean or proxy expected")
	}
	if a.err != nil {
		return nil, a.err
	}
	u := &values.Userdata{Data: proxy{meta}, Meta: meta, Env: rt.Globals}
	rt.gc.tracked, rt.gc.proxies = append(rt.gc.tracked, u), true
	return a.returning(u.Value())
}
