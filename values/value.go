// Package values defines the data of Lua: the eight types, tables, and the
// conversions between strings and numbers. Its operations are raw: none calls
// a metamethod.
//
// Tables, functions, userdata and coroutines belong to one interpreter state
// and are not safe for concurrent use. Other values are immutable.
//
// What is marked "For the engine" is exported only because denote's evaluators
// live in other packages. It keeps working, but no other program should need it.
package values

import (
	"encoding/binary"
	"math"
	"unsafe"
)

// A Value is any Lua value, in two words. The zero Value is nil. Compare
// values with Equal.
//
//	          p            n
//	nil       nil          0
//	false     nil          tagFalse
//	true      &anchor      tagTrue
//	float     its mark     its bits
//	integer   its mark     itself
//	string    its bytes    hash<<32 | length, which is positive
//	others    the object   the type's tag
//
// So a number is never boxed, a string needs neither a header nor interning,
// and a value is true exactly when p is not nil. All of the package's use of
// unsafe is in this file.
type Value struct {
	_ [0]func() // forbids ==
	p unsafe.Pointer
	n int64
}

// A tag alone tells a type, so no number may have one as its second word. As
// floats, the tags are NaNs that no arithmetic produces. As integers they are
// rare, and such an integer is displaced: it has another word, and a mark to say so.
const (
	tagFalse = -0x6b3a_59c1 - iota
	tagTrue
	tagTable
	tagFunction
	tagUserdata
	tagCoroutine
	tagMiss
	tagCell

	tags = iota
)

var (
	marks  struct{ float, integer, displaced byte }
	anchor byte
)

// Number returns the float f. A few NaNs are reserved; pass a NaN from outside
// as math.NaN().
func Number(f float64) Value {
	return Value{p: unsafe.Pointer(&marks.float), n: int64(math.Float64bits(f))}
}

// Int returns i as a float, the only kind of number in Lua 5.1. See Heap.Whole.
func Int(i int) Value { return Number(float64(i)) }

// Integer returns the integer i, for a version of Lua that has integers.
func Integer(i int64) Value {
	if uint64(i-tagCell) < tags {
		return Value{p: unsafe.Pointer(&marks.displaced), n: -i}
	}
	return Value{p: unsafe.Pointer(&marks.integer), n: i}
}

// Bool returns true or false.
func Bool(b bool) Value {
	if b {
		return Value{p: unsafe.Pointer(&anchor), n: tagTrue}
	}
	return Value{n: tagFalse}
}

// String returns the string s, which it shares. s holds at most MaxString bytes.
func String(s string) Value {
	p := unsafe.Pointer(unsafe.StringData(s))
	if len(s) == 0 {
		p = unsafe.Pointer(&anchor)
	}
	return Value{p: p, n: int64(shortHash(s))<<32 | int64(len(s))}
}

// Bytes returns the string that b holds, without copying. b must never change again.
func Bytes(b []byte) Value { return String(unsafe.String(unsafe.SliceData(b), len(b))) }

// movedTo returns the string v, whose bytes b starts with.
func (v Value) movedTo(b []byte) Value { return Value{p: unsafe.Pointer(&b[0]), n: v.n} }

// Miss returns what a shortcut answers when only the general way can tell.
// It is not a Lua value, and no program sees it.
func Miss() Value { return Value{n: tagMiss} }

// Cell returns what stands in the place of a variable that has moved to cell.
// It is not a Lua value. For the engine.
func Cell(cell *Value) Value { return Value{p: unsafe.Pointer(cell), n: tagCell} }

// Cell returns the cell that v stands for, if it stands for one. For the engine.
func (v Value) Cell() (*Value, bool) {
	if v.n != tagCell {
		return nil, false
	}
	return (*Value)(v.p), true
}

// Value returns t as a Value.
func (t *Table) Value() Value { return Value{p: unsafe.Pointer(t), n: tagTable} }

// Value returns f as a Value.
func (f *Function) Value() Value { return Value{p: unsafe.Pointer(f), n: tagFunction} }

// Value returns u as a Value.
func (u *Userdata) Value() Value { return Value{p: unsafe.Pointer(u), n: tagUserdata} }

// Value returns c as a Value.
func (c *Coroutine) Value() Value { return Value{p: unsafe.Pointer(c), n: tagCoroutine} }

// Truth reports whether v is neither nil nor false.
func (v Value) Truth() bool { return v.p != nil }

// IsNil reports whether v is nil.
func (v Value) IsNil() bool { return uint64(uintptr(v.p))|uint64(v.n) == 0 } // one branch, which false does not upset

// IsMiss reports whether v is Miss().
func (v Value) IsMiss() bool { return v.n == tagMiss }

// IsNumber reports whether v is a float or an integer.
func (v Value) IsNumber() bool { return uintptr(v.p)-uintptr(unsafe.Pointer(&marks)) < 3 }

// IsFloat reports whether v is a float.
func (v Value) IsFloat() bool { return v.p == unsafe.Pointer(&marks.float) }

// IsInteger reports whether v is an integer. Under Lua 5.1 no value is.
func (v Value) IsInteger() bool { return uintptr(v.p)-uintptr(unsafe.Pointer(&marks.integer)) < 2 }

// IsWord reports whether v is an integer that Word gives, as all but eight are. For the engine.
func (v Value) IsWord() bool { return v.p == unsafe.Pointer(&marks.integer) }

// IsString reports whether v is a string.
func (v Value) IsString() bool { return v.n > 0 && !v.IsNumber() }

// IsTable reports whether v is a table.
func (v Value) IsTable() bool { return v.n == tagTable }

// IsFunction reports whether v is a function.
func (v Value) IsFunction() bool { return v.n == tagFunction }

// Float returns the number that v is, as a float. For any other type it has no meaning.
func (v Value) Float() float64 {
	if v.IsInteger() {
		return float64(v.Integer())
	}
	return v.RawFloat()
}

// Integer returns the integer that v is. For any other value it has no meaning.
func (v Value) Integer() int64 {
	if v.IsWord() {
		return v.n
	}
	return -v.n
}

// RawFloat is Float for a value that is known to be a float. For the engine.
func (v Value) RawFloat() float64 { return math.Float64frombits(uint64(v.n)) }

// Word returns the second word of v. Equal values that are not numbers have the same. For the engine.
func (v Value) Word() int64 { return v.n }

// Str returns the string that v is, or "" for any other type.
func (v Value) Str() string {
	if !v.IsString() {
		return ""
	}
	return v.str()
}

func (v Value) str() string {
	type header struct {
		data unsafe.Pointer
		len  int
	}
	return *(*string)(unsafe.Pointer(&header{v.p, int(uint32(v.n))}))
}

// Table returns the table that v is, or nil for any other type.
func (v Value) Table() *Table {
	if v.n != tagTable {
		return nil
	}
	return (*Table)(v.p)
}

// Function returns the function that v is, or nil for any other type.
func (v Value) Function() *Function {
	if v.n != tagFunction {
		return nil
	}
	return (*Function)(v.p)
}

// Userdata returns the userdata that v is, or nil for any other type.
func (v Value) Userdata() *Userdata {
	if v.n != tagUserdata {
		return nil
	}
	return (*Userdata)(v.p)
}

// Coroutine returns the coroutine that v is, or nil for any other type.
func (v Value) Coroutine() *Coroutine {
	if v.n != tagCoroutine {
		return nil
	}
	return (*Coroutine)(v.p)
}

// Address identifies a table, function, userdata or coroutine while it lives.
func (v Value) Address() uintptr { return uintptr(v.p) }

// table is Table for a value that is known to be one.
func (v Value) table() *Table { return (*Table)(v.p) }

// A run is a sequence of values whose length is kept elsewhere. It makes a
// Table half the size that two slices would.
type run struct{ first *Value }

func runOf(vs []Value) run        { return run{unsafe.SliceData(vs)} }
func (r run) slice(n int) []Value { return unsafe.Slice(r.first, n) }
func (r run) at(i uintptr) *Value {
	return (*Value)(unsafe.Add(unsafe.Pointer(r.first), i*unsafe.Sizeof(Value{})))
}

// load32 and load64 read the bytes of s from i on, which must be there.
func load32(s string, i int) uint64 {
	b := (*[4]byte)(unsafe.Add(unsafe.Pointer(unsafe.StringData(s)), i))
	return uint64(uint32(b[0]) | uint32(b[1])<<8 | uint32(b[2])<<16 | uint32(b[3])<<24)
}

func load64(s string, i int) uint64 {
	return binary.LittleEndian.Uint64((*[8]byte)(unsafe.Add(unsafe.Pointer(unsafe.StringData(s)), i))[:])
}
