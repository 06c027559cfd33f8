package values

// This file holds the shortcuts of a compiler that knows a key in advance, or
// expects an array. Each gives up, having done nothing, where a function would
// have to be called or an error raised. All of them are for the engine.

// A Field is for the engine. It is a constant string key at one place in a program, with the slot
// where it was last found. It serves the tables of one Heap.
type Field struct {
	shape  *shape // that has the name at slot
	slot   uintptr
	name   Value
	bit    uint64
	before *shape // that becomes shape when the name is added, or nil
}

// NewField returns the field whose key is the string name.
func NewField(name Value) Field { return Field{name: name, bit: filterBit(name)} }

// Slot returns where t keeps the field, if t has the shape that f last saw.
// The value there may be nil.
func (f *Field) Slot(t *Table) (*Value, bool) {
	if !f.Knows(t) {
		return nil, false
	}
	return f.In(t), true
}

// Knows and In are the two halves of Slot, which run quicker apart.
func (f *Field) Knows(t *Table) bool { return t.shape == f.shape }

// In returns where t keeps the field, given Knows.
func (f *Field) In(t *Table) *Value { return t.slots.at(f.slot) }

// locate reports whether t has a slot for the field, and remembers it.
func (f *Field) locate(s *shape) bool {
	if uint(f.slot) >= uint(len(s.keys)) || s.keys[f.slot].n != f.name.n || s.keys[f.slot].p != f.name.p {
		slot := s.find(f.name)
		if slot < 0 {
			return false
		}
		f.slot = uintptr(slot)
		s.keys[slot].p = f.name.p // the same text; next time, the address tells
	}
	f.shape, f.before = s, nil
	return true
}

// Raw returns the field of t itself.
func (f *Field) Raw(t *Table) Value {
	if s := t.shape; s == f.shape || s.filter&f.bit != 0 && f.locate(s) {
		return *t.slots.at(f.slot)
	}
	return Value{}
}

// maxChain is how many __index tables a shortcut follows.
const maxChain = 16

// Get returns the field of t, looking through __index tables, or Miss().
func (f *Field) Get(t *Table) Value {
	for range maxChain {
		if s := t.shape; s == f.shape || s.filter&f.bit != 0 && f.locate(s) {
			if v := *t.slots.at(f.slot); !v.IsNil() {
				return v
			}
		}
		handler := t.indexHandler()
		if !handler.IsTable() {
			return nilOrMiss(handler)
		}
		t = handler.table()
	}
	return Miss()
}

func (t *Table) indexHandler() Value {
	if meta := t.meta; meta != nil && meta.shape.handler != 0 {
		return *meta.slots.at(uintptr(meta.shape.handler - 1))
	}
	return Value{}
}

func nilOrMiss(handler Value) Value {
	if handler.IsNil() {
		return handler
	}
	return Miss()
}

// Set stores v in the field of t, and reports true, unless __newindex applies.
func (f *Field) Set(t *Table, v Value) bool {
	s := t.shape
	if s != f.before && (s == f.shape || s.filter&f.bit != 0 && f.locate(s)) {
		slot := t.slots.at(f.slot)
		if slot.IsNil() && t.guardsNewKeys() {
			return false
		}
		*slot = v
		return true
	}
	switch {
	case t.guardsNewKeys():
		return false
	case s == f.before:
		t.become(f.shape, v)
	case s.sharing != nil || !v.IsNil():
		if t.add(f.name, v, true); t.shape.sharing != nil {
			f.before, f.shape, f.slot = s, t.shape, uintptr(len(s.keys))
		}
	}
	return true
}

func (t *Table) guardsNewKeys() bool {
	meta := t.meta
	return meta != nil && meta.shape.guard != 0 && !meta.slots.at(uintptr(meta.shape.guard-1)).IsNil()
}

// Element returns where t keeps the key f, if that is in use in the array
// part. The value there may be nil. It may be replaced if neither it nor its
// replacement is nil. For the engine.
func (t *Table) Element(f float64) (*Value, bool) {
	if i := Number(f).Ordinal(); t.HasItem(i) {
		return t.Item(i), true
	}
	return nil, false
}

// Ordinal returns the whole number that v is, of either kind, or else -1. For the engine.
func (v Value) Ordinal() int64 {
	if v.IsWord() {
		return v.n
	} else if f := v.RawFloat(); v.IsFloat() && float64(int64(f)) == f {
		return int64(f)
	}
	return -1
}

// HasItem and Item are the two halves of Element, which run quicker apart. For the engine.
func (t *Table) HasItem(i int64) bool { return uint64(i-1) < uint64(t.length) }

// Item returns where t keeps the key i, given HasItem. For the engine.
func (t *Table) Item(i int64) *Value { return t.array.at(uintptr(i - 1)) }

// Index returns t[k], looking through __index tables, or Miss(). For the engine.
func (t *Table) Index(k Value) Value {
	short := isShort(k)
	for range maxChain {
		var v Value
		switch {
		case k.IsMiss():
			return k
		case !short:
			v = t.Get(k)
		case t.shape.filter&filterBit(k) != 0:
			v = t.at(t.shape.probe(k, uint32(k.n>>32)))
		}
		if !v.IsNil() || t.meta == nil {
			return v
		}
		handler := t.indexHandler()
		if !handler.IsTable() {
			return nilOrMiss(handler)
		}
		t = handler.table()
	}
	return Miss()
}

// Store does t[k] = v, and reports true, unless k is nil or NaN or __newindex applies.
// For the engine.
func (t *Table) Store(k, v Value) bool {
	if t.guardsNewKeys() && t.Get(k).IsNil() {
		return false
	}
	switch i, ok := integerKey(k); {
	case !ok:
		return !k.IsMiss() && t.Set(k, v)
	case i == int64(t.length)+1 && t.length < t.capacity && !v.IsNil():
		*t.array.at(uintptr(t.length)) = v
		t.length++
	default:
		t.setInteger(i, v)
	}
	return true
}
