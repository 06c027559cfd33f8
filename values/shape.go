package values

import "math/bits"

// A shape says which slot holds each key. Tables that were given the same
// names in the same order share one, which never changes. A table that is used
// as a dictionary owns its shape, and appends keys to it. In neither case does
// a name change its slot within one shape, so a Field can remember it.
type shape struct {
	filter   uint64 // the union of the keys' filter bits
	tags     uint64 // while there is no index, a byte of each key's hash
	keys     []Value
	index    []int32 // open addressing, to 1 + slot; nil while keys are few
	integers uint32  // how many keys are integers
	handler  int32   // 1 + the slot of "__index", or 0
	guard    int32   // likewise for "__newindex"
	shift    uint8   // from a hash to its place in the index
	heap     *Heap
	sharing  *sharing // nil for an owned shape
}

// sharing leads from a shared shape to those that have one more name.
type sharing struct {
	latest *shape
	all    map[int64]*shape // by the name's hash and length; nil while there is one
}

const (
	leastKeys  = 4 // that a dictionary has room for
	maxScanned = 8 // keys that are searched without an index

	// Names in the program text are few. Computed names may be endless, so
	// they get fewer shapes.
	maxSharedKeys, maxComputedKeys = 32, 12
	maxShapes, maxComputedShapes   = 1 << 14, 1 << 10
	maxComputedBranches            = 32
)

// filterBit is one of 64 bits, picked by the hash of a short string.
func filterBit(k Value) uint64 { return 1 << (uint64(k.n) >> 52 & 63) }

// sameKey compares keys, which are never NaN or -0.
func sameKey(a, b Value) bool {
	return a.n == b.n && (a.p == b.p || a.IsString() && !b.IsNumber() && a.str() == b.str())
}

// find returns the slot of k, or -1.
func (s *shape) find(k Value) int {
	if isShort(k) {
		return s.probe(k, uint32(k.n>>32))
	}
	return s.probe(k, s.hash(k))
}

// hash spares a shape with few keys the reading of a long string.
func (s *shape) hash(k Value) uint32 {
	if s.index == nil && k.IsString() {
		return uint32(k.n >> 32)
	}
	return hash(k)
}

const lowBits, highBits = 0x0101010101010101, 0x8080808080808080

func tagOf(hash uint32) uint64 { return uint64(uint8(hash)) | 0x80 }

// probe is find, given the hash. It compares all the tags at once.
func (s *shape) probe(k Value, h uint32) int {
	if s.index == nil {
		differences := s.tags ^ tagOf(h)*lowBits
		for same := (differences - lowBits) &^ differences & highBits; same != 0; same &= same - 1 {
			if slot := bits.TrailingZeros64(same) / 8; sameKey(s.keys[slot], k) {
				return slot
			}
		}
		return -1
	}
	for at := h >> (s.shift & 31); ; at++ {
		slot := int(s.index[at&uint32(len(s.index)-1)]) - 1
		if slot < 0 || sameKey(s.keys[slot], k) {
			return slot
		}
	}
}

// append gives k the next slot. s.keys has room for it.
func (s *shape) append(k Value) {
	s.keys = append(s.keys, k)
	s.filter |= filterBit(k)
	h := uint32(k.n >> 32)
	switch i, isInteger := integerKey(k); {
	case isInteger:
		s.integers, h = s.integers+1, hashInteger(i)
	case !isShort(k):
		h = s.hash(k)
	case sameKey(k, indexName):
		s.handler = int32(len(s.keys))
	case sameKey(k, newIndexName):
		s.guard = int32(len(s.keys))
	case sameKey(k, modeName):
		s.heap.weak = true
	}
	if s.index == nil {
		s.tags |= tagOf(h) << (8 * (len(s.keys) - 1))
		return
	}
	at, mask := h>>(s.shift&31), uint32(len(s.index)-1)
	for s.index[at&mask] != 0 {
		at++
	}
	s.index[at&mask] = int32(len(s.keys))
}

var indexName, newIndexName, modeName = String("__index"), String("__newindex"), String("__mode")

// newShape returns an owned shape with room for size keys.
func (h *Heap) newShape(size int) *shape {
	s := &shape{heap: h, keys: make([]Value, 0, size)}
	if size > maxScanned {
		width := 1 + bits.Len(uint(size-1))
		s.index, s.shift = make([]int32, 1<<width), uint8(max(hashWidth-width, 0))
	}
	return s
}

// newDictionary returns an owned shape and its slots, in one object if they are few.
func (h *Heap) newDictionary(size int) (*shape, []Value) {
	if size != leastKeys {
		return h.newShape(size), make([]Value, size)
	}
	all := new(struct {
		shape       shape
		keys, slots [leastKeys]Value
	})
	all.shape.heap, all.shape.keys = h, all.keys[:0]
	return &all.shape, all.slots[:]
}

// extended returns the shared shape that adds name to s, or nil if tables are
// not to share one.
func (s *shape) extended(name Value, constant bool) *shape {
	next := s.sharing
	if next == nil || !isShort(name) {
		return nil
	}
	n := len(s.keys)
	child := next.latest
	if child == nil || child.keys[n].n != name.n {
		child = next.all[name.n]
	}
	if child != nil {
		if !sameKey(child.keys[n], name) {
			return nil
		}
		return child
	}
	if !s.heap.admitShape(n, len(next.all), constant) {
		return nil
	}
	child = s.heap.newShape(n + 1)
	child.sharing = new(sharing)
	for _, k := range s.keys {
		child.append(k)
	}
	child.append(name)
	if first := next.latest; first != nil {
		if next.all == nil {
			next.all = map[int64]*shape{first.keys[n].n: first}
		}
		next.all[name.n] = child
	}
	next.latest = child
	return child
}

func (h *Heap) admitShape(keys, branches int, constant bool) bool {
	if constant {
		if keys >= maxSharedKeys || h.shapes >= maxShapes {
			return false
		}
		h.shapes++
		return true
	}
	if keys >= maxComputedKeys || branches >= maxComputedBranches || h.computedShapes >= maxComputedShapes {
		return false
	}
	h.computedShapes++
	return true
}

// add gives the new key k a slot that holds v. A constant key is one that the
// program text spells out.
func (t *Table) add(k, v Value, constant bool) {
	if next := t.shape.extended(k, constant); next != nil {
		t.become(next, v)
		return
	}
	if s := t.shape; s.sharing != nil || len(s.keys) == cap(s.keys) {
		t.repack()
	}
	*t.slots.at(uintptr(len(t.shape.keys))) = v
	t.shape.append(k)
}

// become gives t the shared shape next, whose one new slot holds v.
func (t *Table) become(next *shape, v Value) {
	slot := len(next.keys) - 1
	if slot == int(t.room) {
		slots := make([]Value, max(4, 2*slot))
		copy(slots, t.slots.slice(slot))
		vacate(t.slots.slice(slot))
		t.slots, t.room = runOf(slots), uint8(len(slots))
	}
	*t.slots.at(uintptr(slot)) = v
	t.shape = next
}

// repack gives t a shape of its own, with no absent keys and room for more.
func (t *Table) repack() {
	old := t.shape
	oldSlots := t.slots.slice(len(old.keys))
	present := 0
	for _, v := range oldSlots {
		if !v.IsNil() {
			present++
		}
	}
	size := max(leastKeys, 1<<bits.Len(uint(present+present/2)))
	var s *shape
	var slots []Value
	if old.sharing == nil && size <= cap(old.keys) && cap(old.keys) <= 4*size {
		// A table whose keys come and go keeps its storage.
		s, slots = &shape{heap: old.heap, keys: old.keys[:0], index: old.index, shift: old.shift}, oldSlots
		clear(s.index)
	} else {
		old.heap.announce(size * (2*valueSize + 8))
		s, slots = old.heap.newDictionary(size)
	}
	for slot, v := range oldSlots {
		if !v.IsNil() {
			slots[len(s.keys)] = v
			s.append(old.keys[slot])
		}
	}
	if old.sharing != nil {
		vacate(oldSlots)
	}
	clear(slots[present:])
	clear(s.keys[present:cap(s.keys)])
	t.shape, t.slots = s, runOf(slots)
}
