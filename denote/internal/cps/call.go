package cps

import (
	"denote/denote/internal/lib"
	"denote/values"
)

// A site is a call as its callee sees it: where to go on return, and on error.
type site struct {
	cont    Cont
	want    int  // how many results, or all
	result  slot // where they go, counted from the callee's frame
	errcont Cont
	at      *place // in the caller; nil if that is not Lua code
	gaps    *gap   // in the caller

	catcher catcher
	inspect func(*lib.Thrown) // for a call from Go that catches
}

// A gap is slots that are set aside for an enclosing call, as for f in f(g()),
// and not yet written. What they hold is dead.
type gap struct {
	from, to slot
	outer    *gap
}

// lifted is the want of the site between a vararg function's two frames.
const lifted = 1 << 30

// call enters the frame at slot s, where the function and n arguments are.
func (t *thread) call(site *site, s slot, n int) Cont {
	callee := t.frame.frameAt(s)
	function := callee.function.Function()
	if function == nil {
		if n = t.callable(site.at, s, n); t.err != nil {
			return site.errcont
		}
		return t.call(site, s, n)
	}
	link := t.frame.linkAt(s)
	if link >= tooDeep && !t.mayOverflow(link) {
		t.at = site.at
		return t.overflow(site.errcont)
	}
	if native, ok := function.Code.(*values.Native); ok {
		return t.callNative(native, site, s, n)
	}
	code := function.Code.(*code)
	entry := code.entry
	if callee.address()+uintptr(code.size) > t.limit || n < code.params {
		if entry = t.makeRoom(code, site, s, n); entry == nil {
			t.at = site.at
			return t.overflow(site.errcont)
		}
		callee = t.frame.frameAt(s)
	}
	callee.site, callee.link = site, link
	t.moveTo(callee)
	t.count = n
	return entry
}

// makeRoom readies the frame at slot s for code, and returns its entry, or nil
// if the stack is full.
func (t *thread) makeRoom(code *code, site *site, s slot, n int) Cont {
	entry := code.entryFor(t, site)
	if !t.reserve(s + code.size) {
		return nil
	}
	for i := n; i < code.params; i++ {
		*t.frame.at(s + firstSlot.plus(i)) = values.Value{}
	}
	return entry
}

// callable puts the __call metamethod of the value in the frame at slot s in
// front of it, if it is no function, and returns the number of arguments.
func (t *thread) callable(at *place, s slot, n int) int {
	v := t.frame.frameAt(s).function
	if v.IsFunction() {
		return n
	}
	handler := t.metamethod(v, callEvent)
	if !handler.IsFunction() {
		t.fail(at, "attempt to call "+at.calleeName().describe(v))
		return 0
	}
	if !t.reserve(s + firstSlot.plus(n+1)) {
		t.fail(at, stackOverflow)
		return 0
	}
	moved := t.frame.values(s.plus(1), n+2)
	for i := n; i >= 0; i-- {
		moved[i+1] = moved[i]
	}
	moved[0] = handler
	return n + 1
}

func (t *thread) callNative(native *values.Native, site *site, s slot, n int) Cont {
	if end := s + firstSlot.plus(n+spareSlots); t.frame.address()+uintptr(end) > t.limit {
		if !t.grow(end) {
			t.at = site.at
			return t.overflow(site.errcont)
		}
	} else if native.Quick != nil && (uint(site.want) <= 1 || site.want == all && native.Single) {
		callee := t.frame.frameAt(s)
		if v := native.Quick(callee.values(firstSlot, n)); !v.IsMiss() {
			*callee.at(site.result), t.count = v, 1
			return site.cont
		}
	}
	callee := t.frame.frameAt(s)
	callee.site, callee.link = site, t.frame.linkAt(s)
	t.moveTo(callee)
	t.count = n
	if t.limit == 0 && !t.callHook() {
		return unwind
	}
	results, err := native.Call(t.frame.values(firstSlot, n+spareSlots)[:n])
	if err != nil {
		t.err = err
		return unwind
	}
	return t.leave(results)
}

// leave returns from the running function, to its caller's continuation.
func (t *thread) leave(results []values.Value) Cont {
	if t.limit == 0 {
		if results = t.returnHook(results); t.err != nil {
			return unwind
		}
	}
	f := t.frame.origin()
	site, back := f.site, f.back()
	t.moveTo(f.caller())
	if site.want == 1 {
		*f.at(site.result) = first(results)
	} else if !t.put(back, site.want, results) {
		t.at = site.at
		return t.overflow(site.errcont)
	}
	return site.cont
}

// returnPending is ρ(return) of every function.
func returnPending(t *thread) Cont { return t.leave(t.frame.values(t.first, t.count)) }

// callPending is ρ(tail) of every function.
func callPending(t *thread) Cont { return t.tailCall(t.first, t.count) }

// tailCall replaces the running function by the Lua closure in slot s, which n
// arguments follow.
func (t *thread) tailCall(s slot, n int) Cont {
	function, args := t.frame.at(s).Function(), t.frame.values(s.plus(1), n)
	f := t.frame.origin()
	f.replace(function)
	for i, v := range args {
		*f.at(firstSlot.plus(i)) = v
	}
	t.moveTo(f)
	t.count = n
	code := function.Code.(*code)
	if f.address()+uintptr(code.size) <= t.limit && n >= code.params {
		return code.entry
	}
	if entry := t.makeRoom(code, nil, 0, n); entry != nil {
		return entry
	}
	site := f.site
	t.frame, t.at = f.caller(), site.at
	return t.overflow(site.errcont)
}
