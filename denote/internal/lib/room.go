package lib

import (
	"math"
	"runtime"

	"denote/denote/style"
)

// Go answers an allocation that the system refuses, as under ulimit -v, with a
// crash that nothing can catch. So a huge one asks first.

// isSpare reports whether the system would give this much more at once.
func isSpare(bytes int64) bool {
	const (
		huge  = 16 << 20
		spare = 96 << 20 // Go takes address space in units of 64 MB
	)
	return bytes < huge || bytes+spare <= math.MaxInt && canMap(int(bytes+spare))
}

// hasRoom reports whether the process can allocate this much at once.
func hasRoom(bytes int64) bool {
	if isSpare(bytes) {
		return true
	}
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.HeapIdle/3 > uint64(bytes) // what is idle may be in pieces
}

// needRoom is for a table that must grow, which has no way to fail. It panics
// with a *style.LimitError, after which the state can only be closed.
func needRoom(bytes int) {
	if bytes < 0 || !hasRoom(int64(bytes)) {
		panic(&style.LimitError{Resource: style.Memory})
	}
}
