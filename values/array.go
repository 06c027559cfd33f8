package values

import "math/bits"

// The array part is sized as lua5.1 sizes it: the largest power of two that is
// more than half full, or what a constructor asked for. Programs rely on the
// borders that this gives a table with holes.

const (
	maxArray   = 1 << 30
	eagerArray = 4 // a growing list skips the sizes 1 and 2
)

// Len returns a border of t: the value of #t.
func (t *Table) Len() int {
	if t.holes|t.shape.integers == 0 {
		return int(t.length)
	}
	return t.border()
}

func (t *Table) border() int {
	present, absent := 0, int(t.capacity)
	if absent > 0 && t.GetInt(absent).IsNil() {
		if t.holes == 0 {
			return int(t.length)
		} else if t.shape.heap.Integers && !t.GetInt(absent-1).IsNil() { // where lua5.4 looks first
			return absent - 1
		}
	} else {
		for present, absent = absent, absent+1; !t.GetInt(absent).IsNil(); absent *= 2 {
			if present = absent; absent > maxArray {
				return t.firstBorder()
			}
		}
	}
	for absent-present > 1 {
		if middle := (present + absent) / 2; t.GetInt(middle).IsNil() {
			absent = middle
		} else {
			present = middle
		}
	}
	return present
}

func (t *Table) firstBorder() int {
	n := 0
	for !t.GetInt(n + 1).IsNil() {
		n++
	}
	return n
}

// List returns t[1] to t[#t] in place, if they are all present and in the
// array part. The caller may reorder or replace them, but not with nil. The
// slice is t's until a key is next added to t.
func (t *Table) List() ([]Value, bool) {
	return t.array.slice(int(t.length)), t.holes == 0 && t.Len() == int(t.length)
}

// SetList stores vs at the keys from first on, all in the array part, as a
// table constructor does.
func (t *Table) SetList(first int, vs []Value) {
	if last := first - 1 + len(vs); last > int(t.capacity) {
		t.resizeArray(last)
	}
	for i, v := range vs {
		t.setElement(uint32(first-1+i), v)
	}
}

// setElement stores v at offset i of the array part.
func (t *Table) setElement(i uint32, v Value) {
	element := t.array.at(uintptr(i))
	wasNil := element.IsNil()
	*element = v
	switch {
	case wasNil == v.IsNil():
	case i >= t.length:
		t.holes += i - t.length
		t.length = i + 1
	case wasNil:
		t.holes--
	case t.holes+1 == t.length:
		t.length, t.holes = 0, 0
	case i+1 == t.length:
		t.length = i
	default:
		t.holes++
	}
}

// keepsEager reports whether key i belongs in an eagerly sized array part. If
// not, it gives back the room that lua5.1 would not have made.
func (t *Table) keepsEager(i int) bool {
	if t.length > eagerArray/2 {
		t.eager = false
	} else if i > int(t.length)+1 {
		t.eager, t.capacity = false, t.length
		return false
	}
	return true
}

// extendArray reports whether the array part holds the new key i, once it has
// been resized if that is due.
func (t *Table) extendArray(i int) bool {
	size := 1 << bits.Len(uint(i-1))
	switch keys := len(t.shape.keys); {
	case i == 1 && t.shape.integers == 0:
		t.array, t.capacity, t.eager = runOf(t.newArray(eagerArray)), eagerArray, true
	case i == int(t.capacity)+1 && 2*int(t.length-t.holes+1) > size:
		t.resizeArray(size)
	case keys&(keys-1) == 0:
		if size = t.bestArraySize(i); size != int(t.capacity) {
			t.resizeArray(size)
		}
	}
	return i <= int(t.capacity)
}

// bestArraySize returns the size for the array part once key added is there.
func (t *Table) bestArraySize(added int) int {
	var counts [32]int // counts[b] is the number of keys above 2^(b-1), up to 2^b
	count := func(i, n int) { counts[bits.Len(uint(i-1))] += n }
	count(added, 1)
	best := 0
	if present := int(t.length - t.holes); 2*present > int(t.capacity) {
		best = int(t.capacity)
		count(best, present)
	} else {
		for i, v := range t.array.slice(int(t.length)) {
			if !v.IsNil() {
				count(i+1, 1)
			}
		}
	}
	for slot, k := range t.shape.keys {
		if i, ok := integerKey(k); ok && i >= 1 && i <= maxArray && !t.slots.at(uintptr(slot)).IsNil() {
			count(int(i), 1)
		}
	}
	total := 0
	most := int(t.length) + len(t.shape.keys) + 1 // keys, which fill no more than half of a larger size
	for b, n := range counts[:min(bits.Len(uint(most))+1, 31)] {
		if total += n; n > 0 && 2*total > 1<<b {
			best = 1 << b
		}
	}
	return best
}

// resizeArray moves entries between the parts to make the capacity size.
func (t *Table) resizeArray(size int) {
	t.shape.heap.announce(size * valueSize)
	old := t.array.slice(int(t.length))
	array := t.newArray(size)
	kept := copy(array, old)
	t.array, t.capacity, t.eager = runOf(array), uint32(size), false
	if kept < len(old) {
		t.length, t.holes = 0, 0
		clear(array)
		for i, v := range old {
			if i < kept {
				t.setElement(uint32(i), v)
			} else if !v.IsNil() {
				t.add(t.shape.heap.Whole(i+1), v, false)
			}
		}
	}
	if vacate(old); t.shape.integers > 0 {
		t.adoptIntegers()
	}
}

// newArray returns room for an array part. A table that has no capacity may have some in reserve.
func (t *Table) newArray(size int) []Value {
	switch {
	case size == 0:
		return nil
	case t.capacity == 0 && t.array.first != nil && size <= eagerArray:
		return t.array.slice(size)
	}
	return make([]Value, size)
}

// adoptIntegers moves the keys that the array part now covers out of the slots.
func (t *Table) adoptIntegers() {
	moved := false
	for slot, k := range t.shape.keys {
		if i, ok := integerKey(k); ok && uint64(i-1) < uint64(t.capacity) {
			if v := t.slots.at(uintptr(slot)); !v.IsNil() {
				t.setElement(uint32(i-1), *v)
				*v = Value{}
			}
			moved = true
		}
	}
	if moved {
		t.repack()
	}
}
