// Package machine is what continuations run on: the trampoline, frames, calls,
// errors and coroutines, and Lua's operations on values. It knows nothing of
// statements.
package machine

import (
	"strings"
	"sync/atomic"

	"denote/denote/internal/lib"
	"denote/values"
)

// A Cont is the rest of the program. It does one step and returns what to do
// next, since Go has no tail calls; nil means that nothing is left.
type Cont func(*Thread) Cont

// A Thread is the machine that continuations run on: one for each state,
// whichever of its coroutines is running.
type Thread struct {
	Frame *Frame  // of the running function
	Limit uintptr // where the stack ends, or 0 to make every call take the general way
	fuel  int64   // steps left before the next poll
	Count int     // how many values are pending: arguments, or results
	First Slot    // where those of a return or tail call start
	Err   error   // that has been raised and not yet caught

	At     *Place // of the running function, whenever it may be asked
	paused Cont   // its next step, during a poll, which stands in for at

	running, main *coroutine
	Runtime       *lib.Runtime
	dialect
	newCompiler func() Compiler
	Sites       builtinSites
	boundaries  []*Site // of the calls from Go, by depth
	depth       int     // of calls from Go and resumes
	polls       uint8
	untidy      *atomic.Bool    // Go has collected since the stack was last tidied
	granted     int64           // the fuel that the last poll left
	handling    int             // how many message handlers are running
	overflow    *lib.Thrown     // the latest error that was a stack overflow
	miscalled   *Site           // of the latest call of what cannot be called
	overflowing bool            // a message handler is running for one
	inHook      bool            // a hook function is running, which has no events
	joined      strings.Builder // the last long concatenation, with room to grow
	events      [len(eventNames)]values.Field
	growth      growth
	constants   constants
	stringIndex values.Field // __index again, for the one metatable of strings
}

// run is the trampoline.
func (t *Thread) run(k Cont) {
	for k != nil {
		if t.fuel--; t.fuel < 0 {
			k = t.poll(k)
		}
		k = k(t)
	}
}

// poll lets the runtime enforce limits and collect garbage before step k.
func (t *Thread) poll(k Cont) Cont {
	if t.Err != nil || t.Frame.isBase() {
		return k
	}
	steps := t.granted - t.fuel
	t.granted, t.fuel, t.paused = 0, 0, k
	if t.polls%8 == 7 { // so that a short run is spared
		t.tidy()
	}
	if err := t.Runtime.Poll(steps); err != nil {
		t.At, t.Err, k = t.place(), err, Unwind
	}
	t.settle()
	// The interval varies, or the collector might always find a loop with the same dead temporaries.
	if t.granted, t.polls = t.Runtime.Meter.Allowance(), t.polls+1; t.granted > 256 {
		t.granted -= int64(t.polls % 13)
	}
	t.fuel, t.paused = t.granted, nil
	return k
}

// Charge counts the fields of a large constructor as steps, so that the limits
// are looked at before many of them are made.
func (t *Thread) Charge(fields int) {
	const fieldsPerStep = 16
	t.fuel -= int64(fields / fieldsPerStep)
}

// settle reports the steps taken since the last poll. If they pass a limit, the
// next poll will say so.
func (t *Thread) settle() {
	if steps := t.granted - t.fuel; steps > 0 {
		_ = t.Runtime.Meter.Spend(steps)
	}
	t.granted, t.fuel = 0, 0
}

const (
	initialStack = 24 // slots: enough for a small function and its calls to the library
	maxStack     = 1 << 25
)

// end returns the address where the running coroutine's stack ends.
func (t *Thread) end() uintptr { return t.running.base.Address() + uintptr(t.running.size) }

// Reserve makes room for the running frame to reach slot s, unless the stack is full.
func (t *Thread) Reserve(s Slot) bool {
	return t.Fits(s) || t.grow(s)
}

func (t *Thread) grow(s Slot) bool {
	co := t.running
	offset := Slot(t.Frame.Address() - co.base.Address())
	if offset+s <= co.size {
		return true
	}
	size, most := int(max(offset+s, 2*co.size)/slotSize), maxStack
	if t.hasHeadroom() {
		most += maxStack / 8
	}
	if size = min(size, most); Slot(0).Plus(size) < offset+s {
		return false
	}
	if t.Err == nil {
		if t.Err = t.Runtime.Reserve(int(Slot(0).Plus(size) - co.size)); t.Err != nil {
			return false
		}
	}
	stack := make([]values.Value, size)
	copy(stack, co.base.Values(0, int(co.size/slotSize)))
	co.base, co.size = baseFrame(stack), Slot(0).Plus(size)
	t.Frame = co.base.FrameAt(offset)
	t.resetLimit()
	return true
}

func (t *Thread) resetLimit() {
	if t.Limit = t.end(); t.tracing() {
		t.Limit = 0
	}
}

// All is the number of results that a caller wants if it takes what it gets.
const All = -1

// Put copies n of vs, padded with nil, or all of them, to the slots from s on.
// They must not start above vs. It reports false if the stack is full.
func (t *Thread) Put(s Slot, n int, vs []values.Value) bool {
	if n == All {
		if n, t.Count = len(vs), len(vs); !t.Reserve(s.Plus(n + spareSlots)) {
			t.Count = 0
			return false
		}
	}
	if to := t.Frame.Values(s, n); n > spareSlots {
		clear(to[copy(to, vs):])
	} else {
		t.Frame.FrameAt(s).fill(n, vs)
	}
	return true
}

// fill replaces f by n of vs, padded with nil. For a few, this is faster than copy.
func (f *Frame) fill(n int, vs []values.Value) {
	for i := range n {
		var v values.Value
		if i < len(vs) {
			v = vs[i]
		}
		*f.At(Slot(i) * slotSize) = v
	}
}

// FirstOf returns the first of vs, or nil.
func FirstOf(vs []values.Value) values.Value {
	if len(vs) == 0 {
		return values.Value{}
	}
	return vs[0]
}
