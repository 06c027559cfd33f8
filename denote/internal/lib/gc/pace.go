package gc

import (
	"runtime"
	"runtime/metrics"
	"time"
)

// A pace says when a pass is due. It goes by Go's count of allocated bytes,
// which is the whole process's and so never too low.
type pace struct {
	live     int64 // bytes, at the last pass; 0 before the first
	baseline int64 // the count of allocated bytes then; 0 until it is needed
	exact    bool  // baseline has no lag
	swept    int64 // the same count, at the last whole cycle
	dying    int64 // bytes that then waited for finalisers
	sample   [1]metrics.Sample

	polls  uint
	idle   int   // cycles in a row that found nothing to do
	credit int64 // bytes of work done by Step
	counts int   // calls of Count since the program last asked for a cycle

	counted time.Time // when Count last looked, inexactly
	garbage int64     // and the bytes that it found
}

// allocated returns Go's count of allocated bytes, which lags by some kilobytes.
func (p *pace) allocated() int64 {
	p.sample[0].Name = "/gc/heap/allocs:bytes"
	metrics.Read(p.sample[:])
	return int64(p.sample[0].Value.Uint64())
}

// allocatedExactly has no lag, but briefly stops the world.
func allocatedExactly() int64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.TotalAlloc)
}

// allocatedAtRest is allocatedExactly for the start of a measurement. Go allocates
// for the threads and goroutines that it starts, so this first gives those a moment.
// WebAssembly has no threads, and a callback from JavaScript may not sleep.
func allocatedAtRest() int64 {
	const turns, calm = 16, 3
	count := allocatedExactly()
	for turn, same := 0, 0; turn < turns && same < calm && runtime.GOARCH != "wasm"; turn++ {
		time.Sleep(100 * time.Microsecond)
		if now := allocatedExactly(); now == count {
			same++
		} else {
			count, same = now, 0
		}
	}
	return count
}

// interval returns how much may be allocated between passes.
func (gc *Collector) interval() int64 {
	const least = 256 << 10
	return max(gc.live*int64(gc.Pause-100)/100, gc.live/4, gc.dying/2, least)
}

// nearLimit reports whether live data may have passed the memory limit.
// Close to the limit, the share of time spent on passes is bounded instead.
func (gc *Collector) nearLimit(extra int64) bool {
	limit := gc.rt.Meter.Limits().MaxMemory
	return limit > 0 && gc.allocated()-gc.baseline+extra > max(limit-gc.live, gc.live/16)
}

// CollectIfDue implements lib.Collector.
func (gc *Collector) CollectIfDue() error {
	const pollsPerLook, maxBackOff = 16, 5
	if gc.nearLimit(0) {
		return gc.Collect()
	}
	if !gc.finalisers && !gc.rt.Heap.HasWeak() || gc.Stopped {
		return nil
	}
	if gc.polls++; gc.polls%pollsPerLook == 0 && gc.allocated()-gc.swept > gc.interval()<<min(gc.idle, maxBackOff) {
		return gc.Collect()
	}
	return nil
}

// Count returns the bytes in use as Lua would: live data, and garbage since the
// last pass. It takes nothing from the program's view.
func (gc *Collector) Count() int64 {
	const exactCounts = 32              // enough for a measurement, and a loop of them stays cheap
	const fresh = 10 * time.Microsecond // reading Go's count takes a good part of one
	if gc.counts > exactCounts && time.Since(gc.counted) < fresh {
		return gc.live + gc.garbage
	}
	garbage := gc.allocated() - gc.baseline
	if gc.live == 0 || !gc.Stopped && garbage > gc.interval() {
		gc.mark(false)
		garbage = 0
	}
	if gc.counts++; gc.counts > exactCounts {
		gc.counted, gc.garbage = time.Now(), garbage
		return gc.live + garbage
	}
	if !gc.exact {
		gc.baseline, gc.exact = allocatedAtRest()-garbage, true
		return gc.live + garbage
	}
	return gc.live + allocatedExactly() - gc.baseline
}

// CollectOnRequest is Collect, after which Count starts afresh: exactly, if the
// program has been using it.
func (gc *Collector) CollectOnRequest() error {
	err := gc.Collect()
	if gc.counts > 0 {
		gc.counts, gc.baseline, gc.exact = 0, allocatedExactly(), true
	}
	return err
}

// Step stands for an increment of Lua's collector: once steps have paid for a
// pass over the live data, it makes one. A negative size pays for it all.
func (gc *Collector) Step(bytes int64) (finished bool, err error) {
	if gc.live == 0 {
		gc.mark(false)
	}
	gc.credit += min(bytes, 1<<40) * int64(min(gc.StepMultiplier, 1<<20)) / 100
	if gc.credit < gc.live && gc.StepMultiplier > 0 && bytes >= 0 {
		return false, nil
	}
	return true, gc.CollectOnRequest()
}
