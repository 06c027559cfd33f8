package values

// A Table is a Lua table. Make one with a Heap.
//
// The keys 1 to capacity live in the array part (array.go). Each other key has
// a slot, and the table's shape says which (shape.go). A key whose value is
// nil is absent, though it may keep its slot.
type Table struct {
	array    run    // while capacity is 0, nothing or an unused eagerArray
	length   uint32 // every key above this in the array part is absent
	capacity uint32
	shape    *shape
	slots    run
	meta     *Table
	holes    uint32 // how many of the keys up to length are absent
	room     uint8  // how many slots there is room for, while the shape is shared
	eager    bool   // the array part was made larger than its keys called for
	mark     uint16 // for the collector
}

// Meta returns t's metatable, or nil.
func (t *Table) Meta() *Table { return t.meta }

// SetMeta sets t's metatable; nil removes it.
func (t *Table) SetMeta(meta *Table) { t.meta = meta }

// Get returns t[k].
func (t *Table) Get(k Value) Value {
	if i, ok := integerKey(k); ok {
		if uint64(i-1) < uint64(t.capacity) {
			return *t.array.at(uintptr(i - 1))
		} else if t.shape.integers == 0 {
			return Value{}
		}
		return t.at(t.shape.probe(t.shape.heap.key(i), hashInteger(i)))
	}
	return t.at(t.shape.find(k))
}

// at returns what a slot holds, or nil for -1.
func (t *Table) at(slot int) Value {
	if slot < 0 {
		return Value{}
	}
	return *t.slots.at(uintptr(slot))
}

// GetInt returns t[i].
func (t *Table) GetInt(i int) Value {
	if uint(i-1) < uint(t.capacity) {
		return *t.array.at(uintptr(i - 1))
	}
	return t.lookupInt(i)
}

// GetString returns t[name].
func (t *Table) GetString(name string) Value { return t.lookup(String(name)) }

func (t *Table) lookupInt(i int) Value {
	if t.shape.integers == 0 {
		return Value{}
	}
	return t.lookup(t.shape.heap.Whole(i))
}

func (t *Table) lookup(k Value) Value { return t.at(t.shape.find(k)) }

// Set does t[k] = v. It reports false, having done nothing, if k is nil or NaN.
func (t *Table) Set(k, v Value) bool {
	if i, ok := integerKey(k); ok {
		t.setInteger(i, v)
		return true
	} else if k.IsNil() || k.IsFloat() && k.RawFloat() != k.RawFloat() {
		return false
	}
	if slot := t.shape.find(k); slot >= 0 {
		*t.slots.at(uintptr(slot)) = v
	} else if !v.IsNil() {
		t.add(k, v, false)
	}
	return true
}

// SetString does t[name] = v.
func (t *Table) SetString(name string, v Value) { t.Set(String(name), v) }

// SetInt does t[i] = v.
func (t *Table) SetInt(i int, v Value) { t.setInteger(int64(i), v) }

func (t *Table) setInteger(i int64, v Value) {
	if uint64(i-1) < uint64(t.capacity) && (!t.eager || v.IsNil() || t.keepsEager(int(i))) {
		t.setElement(uint32(i-1), v)
		return
	}
	if t.shape.integers > 0 {
		if slot := t.shape.probe(t.shape.heap.key(i), hashInteger(i)); slot >= 0 {
			*t.slots.at(uintptr(slot)) = v
			return
		}
	}
	switch {
	case v.IsNil():
	case 1 <= i && i <= maxArray && t.extendArray(int(i)):
		t.setElement(uint32(i-1), v)
	default:
		t.add(t.shape.heap.key(i), v, false)
	}
}

// A Cursor is a place in the traversal of a table. The zero Cursor is the start.
type Cursor int

// Next returns the first entry at or after c, and the place after it. At the
// end, the key is nil. The array part comes first, then the other keys in the
// order that they were added. Entries may be changed or cleared on the way.
func (t *Table) Next(c Cursor) (k, v Value, after Cursor) {
	for ; uint(c) < uint(t.length); c++ {
		if v := *t.array.at(uintptr(c)); !v.IsNil() {
			return t.shape.heap.Whole(int(c) + 1), v, c + 1
		}
	}
	keys := t.shape.keys
	for slot := max(int(c)-int(t.capacity), 0); slot < len(keys); slot++ {
		if v := *t.slots.at(uintptr(slot)); !v.IsNil() {
			return keys[slot], v, Cursor(int(t.capacity) + slot + 1)
		}
	}
	return Value{}, Value{}, c
}

// After returns the place that follows key k, or the start if k is nil. It
// reports false if k is not a key that Next could have returned.
func (t *Table) After(k Value) (Cursor, bool) {
	if k.IsNil() {
		return 0, true
	}
	if i, ok := integerKey(k); ok {
		if uint64(i-1) < uint64(t.capacity) {
			return Cursor(i), true
		}
		k = t.shape.heap.key(i)
	}
	slot := t.shape.find(k)
	return Cursor(int(t.capacity) + slot + 1), slot >= 0
}

// All yields each entry of t, in the order of Next.
func (t *Table) All(yield func(k, v Value) bool) {
	for k, v, c := t.Next(0); !k.IsNil() && yield(k, v); {
		k, v, c = t.Next(c)
	}
}

// integerKey returns the whole number that k is, of either kind.
func integerKey(k Value) (int64, bool) {
	if k.IsFloat() {
		f := k.RawFloat()
		return int64(f), float64(int64(f)) == f && f < 1<<63
	}
	return k.Integer(), k.IsInteger()
}
