package main

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"syscall"

	"denote/denote/style"
)

// watchRoom guards a process whose address space is capped, as by ulimit -v. Go
// answers a failed allocation with a crash, so after each collection this keeps
// garbage within the room that is left, and ends the run if live data nears it.
func watchRoom() {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur > math.MaxInt64 {
		return
	}
	afterCollections(func() bool {
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		statm, _ := os.ReadFile("/proc/self/statm")
		var pages int64
		if _, err := fmt.Sscan(string(statm), &pages); err != nil {
			return false
		}
		const arena = 64 << 20 // the unit in which Go takes address space
		room := max(int64(stats.HeapSys+stats.StackSys), arena) + max(0, int64(limit.Cur)-pages*int64(os.Getpagesize())-arena)
		debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), room*3/4))
		if most := room * 3 / 5; liveHeap()+int64(stats.StackInuse) > most {
			select {
			case outOfRoom <- fmt.Errorf("not enough memory under ulimit -v: %w", &style.LimitError{Resource: style.Memory, Limit: most}):
			default: // nothing is running
			}
		}
		return true
	})
}
