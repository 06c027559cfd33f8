package main

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// tuneCollector trades some memory for time, unless the user has set GOGC. Go's
// floor of 4 MB grows with the percentage, so that is raised in full only once a
// program has enough live data to make collections costly.
func tuneCollector() {
	const small, large, threshold = 150, 200, 2 << 20
	if os.Getenv("GOGC") != "" {
		return
	}
	debug.SetGCPercent(small)
	afterCollections(func() bool {
		grown := liveHeap() > threshold
		if grown {
			debug.SetGCPercent(large)
		}
		return !grown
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
