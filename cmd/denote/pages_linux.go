package main

import (
	"math"
	"runtime/debug"
	"syscall"
	"time"

	"denote/internal/allocs"
)

// preferHugePages asks for the next part of the heap in pages of 2 MB, which
// many systems give only on request. A run that fills fresh memory otherwise
// spends up to a quarter of its time in page faults. Go has no setting for it,
// so this takes that part, advises the kernel, and gives it back untouched.
// It waits a moment, to cost the shortest runs nothing, and it leaves a process
// with any limit on its memory alone.
func preferHugePages() {
	const size, wait = 128 << 20, time.Millisecond
	time.AfterFunc(wait, func() {
		if _, capped := addressSpace(); !capped && debug.SetMemoryLimit(-1) == math.MaxInt64 {
			_ = syscall.Madvise(allocs.Uncounted(size), syscall.MADV_HUGEPAGE) // it is only advice
			debug.FreeOSMemory()
		}
	})
}
