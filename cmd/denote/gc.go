package main

import (
	"os"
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
