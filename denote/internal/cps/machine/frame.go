package machine

import (
	"math"
	"unsafe"

	"denote/denote/internal/lib"
	"denote/denote/style"
	"denote/values"
)

// This file lays out frames and closures, and holds all of the engine's use of
// unsafe. The compiler counts a function's slots and a call checks once that
// they fit, so no access needs a bounds check.

// A Frame is a call in progress. It lies in its coroutine's stack of values:
//
//	| site, link | function | parameters, locals … | temporaries … |
//
// The caller computes the function and arguments into its own temporaries, and
// the callee's frame starts there. The results then replace that frame. The
// stack moves when it grows, so only Thread.Frame may be kept across a call.
type Frame struct {
	Site     *Site
	Link     int64 // its depth, how many metamethods are in progress, and the bytes back to its caller
	Function values.Value
}

// A Slot is the place of a value in a frame, in bytes.
type Slot int

const (
	slotSize  = Slot(unsafe.Sizeof(values.Value{}))
	FirstSlot = 2 * slotSize

	// spareSlots is the room that values.Native is promised beyond its arguments.
	spareSlots = 8
)

func (s Slot) Plus(n int) Slot { return s + Slot(n)*slotSize }

// words is the layout of a values.Value.
type words struct {
	p unsafe.Pointer
	n int64
}

func wordsOf(v *values.Value) *words { return (*words)(unsafe.Pointer(v)) }

// The stack holds three things that are not Lua values. The second word of each
// is negative and no type's tag, so one that is left behind reads as inert:
// links, cells, and the function of a frame that tail calls have reused.
const (
	outermost = -1 << 62                                    // the link of a coroutine's base frame
	TooDeep   = outermost + (style.MaxCallDepth+1)*callUnit // the least link beyond the limit
	tailUnit  = 32                                          // taken from the function's tag by each tail call

	callUnit, metamethodUnit = 1 << 40, 1 << 32 // of a link
)

func (f *Frame) At(s Slot) *values.Value { return (*values.Value)(unsafe.Add(unsafe.Pointer(f), s)) }
func (f *Frame) FrameAt(s Slot) *Frame   { return (*Frame)(unsafe.Add(unsafe.Pointer(f), s)) }
func (f *Frame) Address() uintptr        { return uintptr(unsafe.Pointer(f)) }
func (f *Frame) back() Slot              { return Slot(uint32(f.Link)) }
func (f *Frame) Caller() *Frame          { return f.FrameAt(-f.back()) }
func (f *Frame) isBase() bool            { return f.Link == outermost }
func (f *Frame) Closure() *closure       { return (*closure)(wordsOf(&f.Function).p) }

// Values returns n slots from s on.
func (f *Frame) Values(s Slot, n int) []values.Value {
	type header struct {
		first    *values.Value
		len, cap int
	}
	return *(*[]values.Value)(unsafe.Pointer(&header{f.At(s), n, n})) // unsafe.Slice would check n
}

// LinkAt returns the link of a frame that f calls, at s.
func (f *Frame) LinkAt(s Slot) int64 { return f.Link&^math.MaxUint32 + callUnit + int64(s) }

// metamethods returns how many of the calls up to f in its coroutine are of metamethods.
func (f *Frame) metamethods() int { return int(uint8(f.Link >> 32)) }

// forget takes some of the calls that an error has ended off the depth of f, if
// that is near a limit, so that a __close can run after an overflow.
func (f *Frame) forget() {
	const room = 1000 * callUnit
	if f.Link -= int64(f.metamethods()) * metamethodUnit; f.Link+room >= TooDeep {
		f.Link -= 10 * room
	}
}

// Fits reports whether the slots of the running frame, up to s, are within the limit.
func (t *Thread) Fits(s Slot) bool { return t.Frame.Address()+uintptr(s) <= t.Limit }

// baseFrame returns the frame at the bottom of stack, which runs no function.
func baseFrame(stack []values.Value) *Frame {
	f := (*Frame)(unsafe.Pointer(&stack[0]))
	f.Link = outermost
	return f
}

// Lift returns a copy of f and its parameters, at s. What lies between the two
// is the extra arguments.
func (f *Frame) Lift(s Slot, site *Site, params int) *Frame {
	g := f.FrameAt(s)
	*g = Frame{Site: site, Link: f.Link&^math.MaxUint32 + int64(s), Function: f.Function}
	for i := range params {
		x := FirstSlot.Plus(i)
		*g.At(x), *f.At(x) = *f.At(x), values.Value{}
	}
	return g
}

// Varargs returns the extra arguments of a lifted frame.
func (f *Frame) Varargs(params int) []values.Value {
	n := int((f.back()-FirstSlot)/slotSize) - params
	return f.Values(-Slot(n)*slotSize, n)
}

// origin returns the frame that f's caller made.
func (f *Frame) origin() *Frame {
	if f.Site.Want == lifted {
		return f.Caller()
	}
	return f
}

// replace makes f a frame of function, after one more tail call.
func (f *Frame) replace(function *values.Function) {
	w := wordsOf(&f.Function)
	w.p, w.n = unsafe.Pointer(function), w.n-tailUnit
}

// tailCalls returns how many calls f has replaced.
func (f *Frame) tailCalls() int {
	return int((new(values.Function).Value().Word() - f.Function.Word()) / tailUnit)
}

// Cell returns where the local in slot s is: in that slot until a closure
// captures it, and from then on in a cell that the slot points to.
func (f *Frame) Cell(s Slot) *values.Value {
	if cell, ok := f.At(s).Cell(); ok {
		return cell
	}
	return f.At(s)
}

// inCell reports whether the local in slot s has been captured.
func (f *Frame) inCell(s Slot) bool { return f.Cell(s) != f.At(s) }

// box moves the local in slot s to cell.
func (f *Frame) box(s Slot, cell *values.Value) {
	*cell = *f.At(s)
	*f.At(s) = values.Cell(cell)
}

// Counter returns the slots of the numeric for that start at s.
func (f *Frame) Counter(s Slot) *Counter { return (*Counter)(unsafe.Pointer(f.At(s))) }

// Iteration returns the slots of the generic for that start at s.
func (f *Frame) Iteration(s Slot) *Iteration { return (*Iteration)(unsafe.Pointer(f.At(s))) }

// Renumber changes the number v to x. It writes no pointer, so Go's collector need not hear of it.
func Renumber(v *values.Value, x float64) { wordsOf(v).n = int64(math.Float64bits(x)) }

// SetNumber stores x in v, which usually holds a number already.
func SetNumber(v *values.Value, x float64) {
	if v.IsFloat() {
		Renumber(v, x)
	} else {
		*v = values.Number(x)
	}
}

// A closure is a function whose Code is a *Code. Pointers to the cells of its
// upvalues follow it in the same object, and then perhaps some of those cells.
type closure struct{ values.Function }

func closureOf(f *values.Function) *closure { return (*closure)(unsafe.Pointer(f)) }

func (c *closure) Upvalue(i int) **values.Value {
	return (**values.Value)(unsafe.Add(unsafe.Pointer(c), unsafe.Sizeof(*c)+uintptr(i)*unsafe.Sizeof(c)))
}

type closureObject[Upvalues, Cells any] struct {
	closure closure
	_       Upvalues
	cells   Cells
}

type withUpvalues[Upvalues any] struct {
	closure closure
	_       Upvalues
}

// newClosure returns a closure with room for n upvalues, in one of Go's size
// classes, and as many as it conveniently can of the cells that are wanted.
func newClosure(n, cells int) (*closure, []values.Value) {
	switch {
	case n == 0:
		return new(closure), nil
	case cells == 0 || n > 9:
		return newBareClosure(n), nil
	case n == 1:
		o := new(closureObject[[1]*values.Value, [1]values.Value])
		return &o.closure, o.cells[:]
	case n <= 3 && cells <= 2:
		o := new(closureObject[[3]*values.Value, [2]values.Value])
		return &o.closure, o.cells[:]
	case n <= 5:
		o := new(closureObject[[5]*values.Value, [3]values.Value])
		return &o.closure, o.cells[:]
	}
	o := new(closureObject[[9]*values.Value, [4]values.Value])
	return &o.closure, o.cells[:]
}

func newBareClosure(n int) *closure {
	switch {
	case n == 1:
		return &new(withUpvalues[[1]*values.Value]).closure
	case n <= 3:
		return &new(withUpvalues[[3]*values.Value]).closure
	case n <= 5:
		return &new(withUpvalues[[5]*values.Value]).closure
	case n <= 9:
		return &new(withUpvalues[[9]*values.Value]).closure
	case n <= 21:
		return &new(withUpvalues[[21]*values.Value]).closure
	case n <= 61:
		return &new(withUpvalues[[61]*values.Value]).closure
	}
	return &new(withUpvalues[[255]*values.Value]).closure // name resolution allows no more
}

// sameCont reports whether a and b are one closure, which Go's == will not tell.
func sameCont(a, b Cont) bool { return *identity(&a) == *identity(&b) }

func identity(k *Cont) *lib.Cont { return (*lib.Cont)(unsafe.Pointer(k)) }
