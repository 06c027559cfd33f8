package values

// A Heap makes the tables of one interpreter state, which share shapes. The
// zero Heap is ready to use, and must not be copied afterwards.
type Heap struct {
	// Growing, if not nil, is told before a table takes 8 MB or more at once.
	Growing func(bytes int)

	// Integers says that the state's version of Lua has integers. Set it before
	// the first table is made.
	Integers bool

	text                   []byte // the rest of a block for short strings
	empty                  *shape
	shapes, computedShapes int
	weak                   bool      // some table has had the key "__mode"
	epoch                  uint16    // the mark of the latest Marker
	sets                   *markSets // of that Marker
}

// Whole returns a count or an index as the state's kind of whole number: an
// integer if it has those, and otherwise a float.
func (h *Heap) Whole(i int) Value { return h.key(int64(i)) }

// key returns the one form in which tables keep the whole number i.
func (h *Heap) key(i int64) Value {
	if h.Integers {
		return Integer(i)
	}
	return Number(float64(i))
}

func (h *Heap) announce(bytes int) {
	if bytes >= 8<<20 && h.Growing != nil {
		h.Growing(bytes)
	}
}

func (h *Heap) emptyShape() *shape {
	if h.empty == nil {
		h.empty = &shape{heap: h, sharing: new(sharing)}
	}
	return h.empty
}

// NewTable returns an empty table with room for the keys 1 to items, and for
// a number of other keys. More than eight others make it a dictionary, which
// is quicker to fill but shares no shape.
func (h *Heap) NewTable(items, others int) *Table {
	if others > maxScanned {
		t := newList(items)
		t.shape, t.slots = h.newShape(others), runOf(make([]Value, others))
		return t
	}
	return newTable(h.emptyShape(), items, others)
}

func newTable(s *shape, items, room int) *Table {
	var t *Table
	if room == 0 {
		t = newList(items)
	} else if t = newRecord(room); items > 0 {
		t.array, t.capacity = runOf(make([]Value, items)), uint32(items)
	}
	t.shape = s
	return t
}

func newList(items int) *Table {
	if items == 0 {
		return new(Table)
	}
	t, array := allocate(items)
	t.array, t.capacity = runOf(array), uint32(items)
	return t
}

func newRecord(room int) *Table {
	t, slots := allocate(room)
	t.slots, t.room = runOf(slots), uint8(len(slots))
	return t
}

// mostWithin is how many values can share an object with their table.
const mostWithin = 12

type withValues[A any] struct {
	table  Table
	values A
}

// allocate returns a table and at least n values, in one object if n is small.
func allocate(n int) (*Table, []Value) {
	switch n {
	case 1:
		both := new(withValues[[1]Value])
		return &both.table, both.values[:]
	case 2:
		both := new(withValues[[2]Value])
		return &both.table, both.values[:]
	case 3:
		both := new(withValues[[3]Value])
		return &both.table, both.values[:]
	case 4:
		both := new(withValues[[4]Value])
		return &both.table, both.values[:]
	case 5, 6:
		both := new(withValues[[6]Value])
		return &both.table, both.values[:]
	case 7, 8:
		both := new(withValues[[8]Value])
		return &both.table, both.values[:]
	case 9, 10, 11, mostWithin:
		both := new(withValues[[mostWithin]Value])
		return &both.table, both.values[:]
	}
	return new(Table), make([]Value, n)
}

// vacate clears values that a table has moved. If they are part of the table's
// own object, they would keep what they held alive for as long as it lives.
func vacate(old []Value) {
	if len(old) <= mostWithin {
		clear(old)
	}
}
