package denote

import (
	"math"
	"unsafe"

	"denote/denote/style"
	"denote/values"
)

// This file lays out frames and closures, and holds all of the engine's use of
// unsafe. The compiler counts a function's slots and a call checks once that
// they fit, so no access needs a bounds check.

// A frame is a call in progress. It lies in its coroutine's stack of values:
//
//	| site, link | function | parameters, locals … | temporaries … |
//
// The caller computes the function and arguments into its own temporaries, and
// the callee's frame starts there. The results then replace that frame. The
// stack moves when it grows, so only thread.frame may be kept across a call.
type frame struct {
	site     *site
	link     int64 // depth<<32 | the distance back to the caller's frame
	function values.Value
}

// A slot is the place of a value in a frame, in bytes.
type slot int

const (
	slotSize  = slot(unsafe.Sizeof(values.Value{}))
	firstSlot = 2 * slotSize

	// spareSlots is the room that values.Native is promised beyond its arguments.
	spareSlots = 8
)

func (s slot) plus(n int) slot { return s + slot(n)*slotSize }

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
	outermost = -1 << 62                               // the link of a coroutine's base frame
	tooDeep   = outermost + (style.MaxCallDepth+1)<<32 // the least link beyond the limit
	cellTag   = -16
	tailUnit  = 32 // taken from the function's tag by each tail call
)

func (f *frame) at(s slot) *values.Value { return (*values.Value)(unsafe.Add(unsafe.Pointer(f), s)) }
func (f *frame) frameAt(s slot) *frame   { return (*frame)(unsafe.Add(unsafe.Pointer(f), s)) }
func (f *frame) address() uintptr        { return uintptr(unsafe.Pointer(f)) }
func (f *frame) back() slot              { return slot(uint32(f.link)) }
func (f *frame) caller() *frame          { return f.frameAt(-f.back()) }
func (f *frame) isBase() bool            { return f.link == outermost }
func (f *frame) closure() *closure       { return (*closure)(wordsOf(&f.function).p) }

// values returns n slots from s on.
func (f *frame) values(s slot, n int) []values.Value { return unsafe.Slice(f.at(s), n) }

// linkAt returns the link of a frame that f calls, at s.
func (f *frame) linkAt(s slot) int64 { return (f.link | math.MaxUint32) + 1 + int64(s) }

// baseFrame returns the frame at the bottom of stack, which runs no function.
func baseFrame(stack []values.Value) *frame {
	f := (*frame)(unsafe.Pointer(&stack[0]))
	f.link = outermost
	return f
}

// lift returns a copy of f and its parameters, at s. What lies between the two
// is the extra arguments.
func (f *frame) lift(s slot, site *site, params int) *frame {
	g := f.frameAt(s)
	*g = frame{site: site, link: f.link&^math.MaxUint32 + int64(s), function: f.function}
	for i := range params {
		x := firstSlot.plus(i)
		*g.at(x), *f.at(x) = *f.at(x), values.Value{}
	}
	return g
}

// varargs returns the extra arguments of a lifted frame.
func (f *frame) varargs(params int) []values.Value {
	n := int((f.back()-firstSlot)/slotSize) - params
	return f.values(-slot(n)*slotSize, n)
}

// origin returns the frame that f's caller made.
func (f *frame) origin() *frame {
	if f.site.want == lifted {
		return f.caller()
	}
	return f
}

// replace makes f a frame of function, after one more tail call.
func (f *frame) replace(function *values.Function) {
	w := wordsOf(&f.function)
	w.p, w.n = unsafe.Pointer(function), w.n-tailUnit
}

// tailCalls returns how many calls f has replaced.
func (f *frame) tailCalls() int { return int(-wordsOf(&f.function).n / tailUnit) }

// box moves the value of slot s to a fresh cell.
func (f *frame) box(s slot) {
	cell := new(values.Value)
	*cell = *f.at(s)
	*wordsOf(f.at(s)) = words{unsafe.Pointer(cell), cellTag}
}

// cell returns the cell that box made.
func (f *frame) cell(s slot) *values.Value { return (*values.Value)(wordsOf(f.at(s)).p) }

// variable returns where the value of slot s is, whether or not it was boxed.
func (f *frame) variable(s slot) *values.Value {
	if wordsOf(f.at(s)).n == cellTag {
		return f.cell(s)
	}
	return f.at(s)
}

// A closure is a function whose Code is a *code. The cells of its upvalues
// follow it in the same object.
type closure struct{ values.Function }

func closureOf(f *values.Function) *closure { return (*closure)(unsafe.Pointer(f)) }

func (c *closure) upvalue(i int) **values.Value {
	return (**values.Value)(unsafe.Add(unsafe.Pointer(c), unsafe.Sizeof(*c)+uintptr(i)*unsafe.Sizeof(c)))
}

type withCells[A any] struct {
	closure closure
	_       A
}

// newClosure returns a closure with room for n upvalues, in one of Go's size classes.
func newClosure(n int) *closure {
	switch {
	case n == 0:
		return new(closure)
	case n == 1:
		return &new(withCells[[1]*values.Value]).closure
	case n <= 3:
		return &new(withCells[[3]*values.Value]).closure
	case n <= 5:
		return &new(withCells[[5]*values.Value]).closure
	case n <= 9:
		return &new(withCells[[9]*values.Value]).closure
	case n <= 21:
		return &new(withCells[[21]*values.Value]).closure
	}
	return &new(withCells[[61]*values.Value]).closure // name resolution allows 60
}

// sameCont reports whether a and b are one closure, which Go's == will not tell.
func sameCont(a, b Cont) bool {
	return *(*unsafe.Pointer)(unsafe.Pointer(&a)) == *(*unsafe.Pointer)(unsafe.Pointer(&b))
}
