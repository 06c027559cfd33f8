// Package allocs counts the bytes that the process has allocated, which is what
// Lua's collectgarbage("count") and the pace of its collector go by.
package allocs

import (
	"runtime"
	"runtime/metrics"
	"sync"
)

var (
	mutex     sync.RWMutex
	uncounted uint64
)

// Uncounted returns new bytes that no count includes.
func Uncounted(size int) []byte {
	mutex.Lock()
	defer mutex.Unlock()
	uncounted += uint64(size)
	return make([]byte, size)
}

// A Counter reads the count without allocating. One goroutine may use it at a time.
type Counter struct{ sample [1]metrics.Sample }

// Roughly returns the count, which lags by some kilobytes.
func (c *Counter) Roughly() int64 {
	mutex.RLock()
	defer mutex.RUnlock()
	c.sample[0].Name = "/gc/heap/allocs:bytes"
	metrics.Read(c.sample[:])
	return int64(c.sample[0].Value.Uint64() - uncounted)
}

// Exactly has no lag, but briefly stops the world.
func Exactly() int64 {
	mutex.RLock()
	defer mutex.RUnlock()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.TotalAlloc - uncounted)
}

// Settled is Exactly for the start of a measurement. Go allocates for the threads
// and goroutines that it starts, so this first gives those some turns to come to rest.
func Settled() int64 {
	const turns, calm = 16, 3
	count := Exactly()
	for turn, same := 0, 0; turn < turns && same < calm; turn++ {
		runtime.Gosched()
		if now := Exactly(); now == count {
			same++
		} else {
			count, same = now, 0
		}
	}
	return count
}
