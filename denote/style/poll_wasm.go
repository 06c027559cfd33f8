package style

import "runtime"

// pollInterval is short, since only so many steps of recursion fit a browser's stack.
const pollInterval = 256

// pause gives timers a turn, for nothing preempts a goroutine in WebAssembly. It
// also empties the host's stack, which is far smaller than Go's own.
func pause() { runtime.Gosched() }
