package machine

import (
	"runtime"
	"sync/atomic"
)

// A call that returns leaves its values on the stack, and Go's collector takes
// them for live. The first node of a queue would keep every later one.

// tidy clears the dead end of the running stack, once after each of Go's collections.
func (t *Thread) tidy() {
	if t.untidy != nil && !t.untidy.Load() {
		return
	}
	top, ok := t.idleTop()
	if !ok {
		return
	}
	clear(t.Frame.Values(top, int((Slot(t.end()-t.Frame.Address())-top)/slotSize)))
	t.untidy = new(atomic.Bool)
	runtime.AddCleanup(new(*int), func(untidy *atomic.Bool) { untidy.Store(true) }, t.untidy)
}

// idleTop returns the first dead slot of the running frame, if a poll has found it between two statements.
func (t *Thread) idleTop() (Slot, bool) {
	if code := t.Frame.luaCode(); code != nil && t.paused != nil {
		step := code.find(t.paused)
		return step.At.Scope.Top(), step.idle
	}
	return 0, false
}
