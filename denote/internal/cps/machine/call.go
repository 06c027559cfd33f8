package machine

import (
	"denote/denote/internal/lib"
	"denote/values"
)

// A Site is a call as its callee sees it: where to go on return, and on error.
type Site struct {
	Cont    Cont
	Want    int  // how many results, or all
	Result  Slot // where they go, counted from the callee's frame
	Errcont Cont
	At      *Place // in the caller; nil if that is not Lua code
	Gaps    *Gap   // in the caller

	catcher catcher
	inspect func(*lib.Thrown) // for a call from Go that catches
}

// A Gap is slots that are set aside for an enclosing call, as for f in f(g()),
// and not yet written. What they hold is dead.
type Gap struct {
	From, To Slot
	Outer    *Gap
}

// lifted is the want of the site between a vararg function's two frames.
const lifted = 1 << 30

// Call enters the frame at slot s, where the function and n arguments are.
func (t *Thread) Call(site *Site, s Slot, n int) Cont {
	callee := t.Frame.FrameAt(s)
	function := callee.Function.Function()
	if function == nil {
		if n = t.Callable(site.At, s, n); t.Err != nil {
			return site.Errcont
		}
		return t.Call(site, s, n)
	}
	link := t.Frame.LinkAt(s)
	if link >= TooDeep && !t.mayOverflow(link) {
		t.At = site.At
		return t.Overflow(site.Errcont)
	}
	if native, ok := function.Code.(*values.Native); ok {
		return t.CallNative(native, site, s, n)
	}
	code := function.Code.(*Code)
	entry := code.Entry
	if callee.Address()+uintptr(code.Size) > t.Limit || n < code.Params {
		if entry = t.makeRoom(code, site, s, n); entry == nil {
			t.At = site.At
			return t.Overflow(site.Errcont)
		}
		callee = t.Frame.FrameAt(s)
	}
	callee.Site, callee.Link = site, link
	t.MoveTo(callee)
	t.Count = n
	return entry
}

// makeRoom readies the frame at slot s for code, and returns its entry, or nil
// if the stack is full.
func (t *Thread) makeRoom(code *Code, site *Site, s Slot, n int) Cont {
	entry := code.entryFor(t, site)
	if !t.Reserve(s + code.Size) {
		return nil
	}
	for i := n; i < code.Params; i++ {
		*t.Frame.At(s + FirstSlot.Plus(i)) = values.Value{}
	}
	return entry
}

// Callable puts the __call metamethod of the value in the frame at slot s in
// front of it, if it is no function, and returns the number of arguments.
func (t *Thread) Callable(at *Place, s Slot, n int) int {
	v := t.Frame.FrameAt(s).Function
	if v.IsFunction() {
		return n
	}
	handler := t.metamethod(v, callEvent)
	if !handler.IsFunction() {
		t.fail(at, "attempt to call "+at.calleeName().describe(v))
		return 0
	}
	if !t.Reserve(s + FirstSlot.Plus(n+1)) {
		t.fail(at, stackOverflow)
		return 0
	}
	moved := t.Frame.Values(s.Plus(1), n+2)
	for i := n; i >= 0; i-- {
		moved[i+1] = moved[i]
	}
	moved[0] = handler
	return n + 1
}

func (t *Thread) CallNative(native *values.Native, site *Site, s Slot, n int) Cont {
	if end := s + FirstSlot.Plus(n+spareSlots); t.Frame.Address()+uintptr(end) > t.Limit {
		if !t.grow(end) {
			t.At = site.At
			return t.Overflow(site.Errcont)
		}
	} else if native.Quick != nil && (uint(site.Want) <= 1 || site.Want == All && native.Single) {
		callee := t.Frame.FrameAt(s)
		if v := native.Quick(callee.Values(FirstSlot, n)); !v.IsMiss() {
			*callee.At(site.Result), t.Count = v, 1
			return site.Cont
		}
	}
	callee := t.Frame.FrameAt(s)
	callee.Site, callee.Link = site, t.Frame.LinkAt(s)
	t.MoveTo(callee)
	t.Count = n
	if t.Limit == 0 && !t.CallHook() {
		return Unwind
	}
	results, err := native.Call(t.Frame.Values(FirstSlot, n+spareSlots)[:n])
	if err != nil {
		t.Err = err
		return Unwind
	}
	return t.Leave(results)
}

// Leave returns from the running function, to its caller's continuation.
func (t *Thread) Leave(results []values.Value) Cont {
	if t.Limit == 0 {
		if results = t.returnHook(results); t.Err != nil {
			return Unwind
		}
	}
	f := t.Frame.origin()
	site, back := f.Site, f.back()
	t.MoveTo(f.Caller())
	if site.Want == 1 {
		*f.At(site.Result) = FirstOf(results)
	} else if !t.Put(back, site.Want, results) {
		t.At = site.At
		return t.Overflow(site.Errcont)
	}
	return site.Cont
}

// ReturnPending is ρ(return) of every function.
func ReturnPending(t *Thread) Cont { return t.Leave(t.Frame.Values(t.First, t.Count)) }

// CallPending is ρ(tail) of every function.
func CallPending(t *Thread) Cont { return t.TailCall(t.First, t.Count) }

// TailCall replaces the running function by the Lua closure in slot s, which n
// arguments follow.
func (t *Thread) TailCall(s Slot, n int) Cont {
	function, args := t.Frame.At(s).Function(), t.Frame.Values(s.Plus(1), n)
	f := t.Frame.origin()
	f.replace(function)
	for i, v := range args {
		*f.At(FirstSlot.Plus(i)) = v
	}
	t.MoveTo(f)
	t.Count = n
	code := function.Code.(*Code)
	if f.Address()+uintptr(code.Size) <= t.Limit && n >= code.Params {
		return code.Entry
	}
	if entry := t.makeRoom(code, nil, 0, n); entry != nil {
		return entry
	}
	site := f.Site
	t.Frame, t.At = f.Caller(), site.At
	return t.Overflow(site.Errcont)
}
