package main

import (
	"math"
	"syscall"
	"unsafe"
)

const hugeRegion = 63 << 20

// preferHugePages asks for huge pages where the heap will grow after its first few
// megabytes. Faults on small ones are a quarter of a tool's short run.
//
// The advice needs memory that Go has mapped. A large stack is mapped without being
// touched, counted or collected, and goes back to the heap when its goroutine ends.
func preferHugePages() {
	if addressSpace() == math.MaxInt64 {
		go withLargeFrame(nil, adviseAbove)
	}
}

// withLargeFrame calls f below a frame that has room for a result that never comes.
//
//go:noinline
func withLargeFrame(never func() [hugeRegion]byte, f func()) {
	if never != nil {
		never()
	}
	f()
}

func adviseAbove() {
	var here byte
	page := uintptr(unsafe.Pointer(&here)) &^ uintptr(syscall.Getpagesize()-1)
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, page, hugeRegion, syscall.MADV_HUGEPAGE) // a kernel may decline
}
