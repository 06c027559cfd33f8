package main

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// tuneCollector lets the heap reach twice its live data and 16 MB more, unless
// the user has set GOGC. Each collection has a fixed cost, which Go's own floor
// of 4 MB makes a small program pay hundreds of times a second.
func tuneCollector() {
	const floor, goFloor = 16 << 20, 4 << 20
	if os.Getenv("GOGC") != "" {
		return
	}
	debug.SetGCPercent(100 * floor / goFloor)
	afterCollections(func() bool {
		debug.SetGCPercent(int(100 + 100*floor/max(liveHeap(), floor/3)))
		return true
	})
}

// afterCollections calls f after each of Go's collections, until it returns false.
func afterCollections(f func() (again bool)) {
	runtime.AddCleanup(new(*int), func(f func() bool) {
		if f() {
			afterCollections(f)
		}
	}, f)
}

// liveHeap returns the bytes that the last collection found in use.
func liveHeap() int64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// boundGarbage keeps the process near a limit on live data, unless the user has
// set GOMEMLIMIT. What is in use already, such as the program, is extra.
func boundGarbage(live int64) {
	const slack = 32 << 20
	if os.Getenv("GOMEMLIMIT") == "" && live < math.MaxInt64/4 {
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		debug.SetMemoryLimit(2*(live+int64(stats.HeapAlloc)) + slack)
	}
}
