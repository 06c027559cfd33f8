package main

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
)

const (
	// gcPercent is how much the heap may grow between collections.
	gcPercent = 200
)

// tuneCollector trades some memory for time, unless the user has set GOGC.
// Go's floor of 4 MB grows with the percentage.
func tuneCollector() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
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
