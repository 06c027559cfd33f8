package cps

import (
	"denote/denote/internal/lib"
	"denote/values"
)

// A thread is the machine that continuations run on: one for each state,
// whichever of its coroutines is running.
type thread struct {
	frame *frame  // of the running function
	limit uintptr // where the stack ends, or 0 to make every call take the general way
	fuel  int64   // steps left before the next poll
	count int     // how many values are pending: arguments, or results
	first slot    // where those of a return or tail call start
	err   error   // that has been raised and not yet caught

	at     *place // of the running function, whenever it may be asked
	paused Cont   // its next step, during a poll, which stands in for at

	running, main *coroutine
	runtime       *lib.Runtime
	sites         builtinSites
	boundaries    []*site // of the calls from Go, by depth
	depth         int     // of calls from Go and resumes
	granted       int64   // the fuel that the last poll left
	handling      int     // how many message handlers are running
	inHook        bool    // a hook function is running, which has no events
	joined        []byte  // the last long concatenation, with room to grow
	events        [len(eventNames)]values.Field
	workspace     workspace
	constants     constants
}

// run is the trampoline.
func (t *thread) run(k Cont) {
	for k != nil {
		if t.fuel--; t.fuel < 0 {
			k = t.poll(k)
		}
		k = k(t)
	}
}

// poll lets the runtime enforce limits and collect garbage before step k.
func (t *thread) poll(k Cont) Cont {
	if t.err != nil || t.frame.isBase() {
		return k
	}
	steps := t.granted - t.fuel
	t.granted, t.fuel, t.paused = 0, 0, k
	if err := t.runtime.Poll(steps); err != nil {
		t.at, t.err, k = t.place(), err, unwind
	}
	t.settle()
	t.granted = t.runtime.Meter.Allowance()
	t.fuel, t.paused = t.granted, nil
	return k
}

// charge counts the fields of a large constructor as steps, so that the limits
// are looked at before many of them are made.
func (t *thread) charge(fields int) {
	const fieldsPerStep = 16
	t.fuel -= int64(fields / fieldsPerStep)
}

// settle reports the steps taken since the last poll. If they pass a limit, the
// next poll will say so.
func (t *thread) settle() {
	if steps := t.granted - t.fuel; steps > 0 {
		_ = t.runtime.Meter.Spend(steps)
	}
	t.granted, t.fuel = 0, 0
}

const (
	initialStack = 24 // slots: enough for a small function and its calls to the library
	maxStack     = 1 << 25
)

// end returns the address where the running coroutine's stack ends.
func (t *thread) end() uintptr { return t.running.base.address() + uintptr(t.running.size) }

// reserve makes room for the running frame to reach slot s, unless the stack is full.
func (t *thread) reserve(s slot) bool {
	return t.frame.address()+uintptr(s) <= t.limit || t.grow(s)
}

func (t *thread) grow(s slot) bool {
	co := t.running
	offset := slot(t.frame.address() - co.base.address())
	if offset+s <= co.size {
		return true
	}
	size, most := int(max(offset+s, 2*co.size)/slotSize), maxStack
	if t.handling > 0 {
		most += maxStack / 8
	}
	if size = min(size, most); slot(0).plus(size) < offset+s {
		return false
	}
	if t.err == nil {
		if t.err = t.runtime.Reserve(int(slot(0).plus(size) - co.size)); t.err != nil {
			return false
		}
	}
	stack := make([]values.Value, size)
	copy(stack, co.base.values(0, int(co.size/slotSize)))
	co.base, co.size = baseFrame(stack), slot(0).plus(size)
	t.frame = co.base.frameAt(offset)
	t.resetLimit()
	return true
}

func (t *thread) resetLimit() {
	if t.limit = t.end(); t.tracing() {
		t.limit = 0
	}
}

// all is the number of results that a caller wants if it takes what it gets.
const all = -1

// put copies n of vs, padded with nil, or all of them, to the slots from s on.
// They must not start above vs. It reports false if the stack is full.
func (t *thread) put(s slot, n int, vs []values.Value) bool {
	if n == all {
		if n, t.count = len(vs), len(vs); !t.reserve(s.plus(n + spareSlots)) {
			t.count = 0
			return false
		}
	}
	to := t.frame.values(s, n)
	if n > spareSlots {
		clear(to[copy(to, vs):])
		return true
	}
	for i := range to { // for a few, this is faster than copy
		if i < len(vs) {
			to[i] = vs[i]
		} else {
			to[i] = values.Value{}
		}
	}
	return true
}
