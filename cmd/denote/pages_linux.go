package main

import (
	"math"
	"runtime/debug"
	"syscall"
)

// preferHugePages asks for the next part of the heap in pages of 2 MB, which
// many systems give only on request. A run that fills fresh memory otherwise
// spends up to a quarter of its time in page faults. Go has no setting for it,
// so this takes that part, advises the kernel, and gives it back untouched.
// It must be done before a state exists, whose collectgarbage("count") would
// include that part. It leaves a process with any limit on its memory alone.
func preferHugePages() {
	const size = 128 << 20
	if _, capped := addressSpace(); !capped && debug.SetMemoryLimit(-1) == math.MaxInt64 {
		_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) // it is only advice
		debug.FreeOSMemory()
	}
}
