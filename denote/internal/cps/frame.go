package cps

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
	tailUnit  = 32                                     // taken from the function's tag by each tail call
)

func (f *frame) at(s slot) *values.Value { return (*values.Value)(unsafe.Add(unsafe.Pointer(f), s)) }
func (f *frame) frameAt(s slot) *frame   { return (*frame)(unsafe.Add(unsafe.Pointer(f), s)) }
func (f *frame) address() uintptr        { return uintptr(unsafe.Pointer(f)) }
func (f *frame) back() slot              { return slot(uint32(f.link)) }
func (f *frame) caller() *frame          { return f.frameAt(-f.back()) }
func (f *frame) isBase() bool            { return f.link == outermost }
func (f *frame) closure() *closure       { return (*closure)(wordsOf(&f.function).p) }

// values returns n slots from s on.
func (f *frame) values(s slot, n int) []values.Value {
	type header struct {
		first    *values.Value
		len, cap int
	}
	return *(*[]values.Value)(unsafe.Pointer(&header{f.at(s), n, n})) // unsafe.Slice would check n
}

// moveTo makes f, in the running coroutine's stack, the running frame. The
// coroutine keeps that stack alive, so Go's collector need not hear of it.
func (t *thread) moveTo(f *frame) { *(*uintptr)(unsafe.Pointer(&t.frame)) = f.address() }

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
func (f *frame) tailCalls() int {
	return int((new(values.Function).Value().Word() - f.function.Word()) / tailUnit)
}

// cell returns where the local in slot s is: in that slot until a closure
// captures it, and from then on in a cell that the slot points to.
func (f *frame) cell(s slot) *values.Value {
	if cell, ok := f.at(s).Cell(); ok {
		return cell
	}
	return f.at(s)
}

// inCell reports whether the local in slot s has been captured.
func (f *frame) inCell(s slot) bool { return f.cell(s) != f.at(s) }

// box moves the local in slot s to cell.
func (f *frame) box(s slot, cell *values.Value) {
	*cell = *f.at(s)
	*f.at(s) = values.Cell(cell)
}

// counter returns the slots of the numeric for that start at s.
func (f *frame) counter(s slot) *counter { return (*counter)(unsafe.Pointer(f.at(s))) }

// iteration returns the slots of the generic for that start at s.
func (f *frame) iteration(s slot) *iteration { return (*iteration)(unsafe.Pointer(f.at(s))) }

// renumber changes the number v to x. It writes no pointer, so Go's collector need not hear of it.
func renumber(v *values.Value, x float64) { wordsOf(v).n = int64(math.Float64bits(x)) }

// setNumber stores x in v, which usually holds a number already.
func setNumber(v *values.Value, x float64) {
	if v.IsFloat() {
		renumber(v, x)
	} else {
		*v = values.Number(x)
	}
}

// A closure is a function whose Code is a *code. Pointers to the cells of its
// upvalues follow it in the same object, and then perhaps some of those cells.
type closure struct{ values.Function }

func closureOf(f *values.Function) *closure { return (*closure)(unsafe.Pointer(f)) }

func (c *closure) upvalue(i int) **values.Value {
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
	}
	return &new(withUpvalues[[61]*values.Value]).closure // name resolution allows 60
}

// sameCont reports whether a and b are one closure, which Go's == will not tell.
func sameCont(a, b Cont) bool {
	return *(*unsafe.Pointer)(unsafe.Pointer(&a)) == *(*unsafe.Pointer)(unsafe.Pointer(&b))
}
