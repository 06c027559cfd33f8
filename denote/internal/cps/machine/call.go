package machine

import (
	"slices"

	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/values"
)

// A Site is a call as its callee sees it: where to go on return, and on error.
type Site struct {
	Cont    Cont
	Want    int  // how many results, or all
	Result  Slot // where they go, counted from the callee's frame
	Errcont Cont
	At      *Place   // in the caller; nil if that is not Lua code
	Gaps    *Gap     // in the caller
	Source  lua.Expr // the function or method call, if it is one
	Event   lua.Op   // if the callee is a metamethod

	unwinding bool  // the callee is a __close, and an error has ended the caller
	extra     uint8 // how many arguments __call metamethods have added, if the version tells
	catcher   catcher
	delegated *Site             // this one with one more of those
	inspect   func(*lib.Thrown) // for a call from Go that catches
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
		given := n
		if n = t.Callable(site, s, n); t.Err != nil {
			return site.Errcont
		}
		for ; t.countsExtra && given < n; given++ {
			site = site.withExtra()
		}
		return t.Call(site, s, n)
	}
	link := t.Frame.LinkAt(s)
	if site.Event != 0 {
		link += metamethodUnit
	}
	if link >= TooDeep && !t.mayOverflow(link) {
		t.At = site.At
		return t.Overflow(site.Errcont)
	}
	if native, ok := function.Code.(*values.Native); ok {
		return t.CallNative(native, site, s, n)
	}
	code := function.Code.(*Code)
	entry := code.Entry
	if callee.Address()+uintptr(code.Size) > t.Limit {
		if entry = t.makeRoom(code, s); entry == nil {
			t.At = site.At
			return t.Overflow(site.Errcont)
		}
		callee = t.Frame.FrameAt(s)
	}
	callee.Site, callee.Link = site, link
	callee.pad(n, code.Params)
	t.Frame, t.Count = callee, n
	return entry
}

// withExtra returns s for a call that has gone through one more __call.
func (s *Site) withExtra() *Site {
	if s.delegated == nil {
		s.delegated = new(Site)
	}
	d, further := s.delegated, s.delegated.delegated
	*d = *s
	d.extra, d.delegated = s.extra+1, further
	return d
}

// pad sets the parameters after the first n to nil.
func (f *Frame) pad(n, params int) {
	for ; n < params; n++ {
		*f.At(FirstSlot.Plus(n)) = values.Value{}
	}
}

// makeRoom readies the frame at slot s for code, and returns its entry, or nil
// if the stack is full or a limit is met.
func (t *Thread) makeRoom(code *Code, s Slot) Cont {
	entry := code.entryFor(t)
	if entry == nil || !t.Reserve(s+code.Size) {
		return nil
	}
	return entry
}

// Callable puts the __call metamethod of the value in the frame at slot s in
// front of it, until it is a function, and returns the number of arguments.
func (t *Thread) Callable(site *Site, s Slot, n int) int {
	for added := 0; !t.Frame.FrameAt(s).Function.IsFunction(); added++ {
		v := t.Frame.FrameAt(s).Function
		switch handler := t.metamethod(v, callEvent); {
		case handler.IsNil() || !t.revised && !handler.IsFunction():
			t.typeError(site.At, "call", v, t.calleeName(t.Frame.luaCode(), site))
			t.miscalled = site
		case added == t.callChain:
			t.fail(site.At, "'__call' chain too long")
		case !t.Reserve(s + FirstSlot.Plus(n+1)):
			t.fail(site.At, stackOverflow)
		default:
			moved := t.Frame.Values(s.Plus(1), n+2)
			for i := n; i >= 0; i-- {
				moved[i+1] = moved[i]
			}
			moved[0] = handler
			n++
			continue
		}
		return 0
	}
	return n
}

// CallNative is Call for a function written in Go.
func (t *Thread) CallNative(native *values.Native, site *Site, s Slot, n int) Cont {
	if end := s + FirstSlot.Plus(n+spareSlots); !t.Fits(end) {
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
	t.Frame = callee
	t.Count = n
	if t.Limit == 0 && !t.CallHook() {
		return Unwind
	}
	results, err := native.Call(t.Frame.Values(FirstSlot, n+spareSlots)[:n])
	if err != nil {
		return t.proceed(err)
	}
	return t.Leave(results)
}

// proceed raises the error of the running native, unless it asks for a call.
func (t *Thread) proceed(err error) Cont {
	next, ok := err.(*lib.Continue) //nolint:errorlint // a native returns it as it is
	if !ok {
		return t.throw(err)
	}
	s, then := FirstSlot.Plus(t.Count), next.Then
	if !t.Put(s+FirstSlot, All, slices.Clone(next.Args)) {
		return t.Overflow(Unwind)
	}
	t.Frame.FrameAt(s).Function = next.Function
	return t.Call(&Site{Want: All, Errcont: Unwind, Cont: func(t *Thread) Cont {
		n := t.Count
		results, err := t.Frame.Values(s, n+spareSlots)[:n], error(nil)
		if then != nil {
			t.Count += int((s - FirstSlot) / slotSize) // so that calls from Go are made above the results
			results, err = then(results)
		}
		if err != nil {
			return t.throw(err)
		}
		return t.Leave(results)
	}}, s, len(next.Args))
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
	t.Frame = f.Caller()
	switch {
	case site.Want == 1:
		*f.At(site.Result) = FirstOf(results)
	case uint(site.Want) <= spareSlots:
		f.fill(site.Want, results)
	case !t.Put(back, site.Want, results):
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
	t.Frame = f
	t.Count = n
	code := function.Code.(*Code)
	entry := code.Entry
	if !t.Fits(code.Size) {
		entry = t.makeRoom(code, 0)
	}
	if entry != nil {
		t.Frame.pad(n, code.Params)
		return entry
	}
	site := f.Site
	t.Frame, t.At = f.Caller(), site.At
	return t.Overflow(site.Errcont)
}
