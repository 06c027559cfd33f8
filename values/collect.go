package values

import (
	"slices"
	"strings"
)

// A Marker is for the engine. It finds what a Lua program can still reach. Go's collector frees
// memory; a Marker is for what it cannot tell: which weak entries and
// finalisers are due, and how much of the process is this program's data.
//
// No Lua code may run while a Marker is in use.
type Marker struct {
	// Weigh, if not nil, returns the bytes that a function keeps alive besides itself.
	Weigh func(*Function) int

	// Ephemerons makes the strong half of a weak table's entry count only once
	// its weak half has been reached, as from Lua 5.2 on.
	Ephemerons bool

	epoch uint16
	*markSets
	grey    []Value // reached, but not yet looked into
	weak    []weakTable
	waiting []ephemeron
	bytes   int64
}

// markSets holds no pointers, so the next pass can have it and nothing is kept alive meanwhile.
type markSets struct {
	seen   addressSet   // objects other than tables, and long strings
	recent [512]uintptr // short strings, which are not worth an exact set
}

// An ephemeron is an entry whose strong half is reachable if its weak half is.
type ephemeron struct{ weak, strong Value }

type weakTable struct {
	*Table
	keys, values bool
}

// Sizes in bytes.
const valueSize, tableSize, shapeSize, userdataSize, coroutineSize = 16, 48, 96, 32, 24

// HasWeak reports whether any table of h may be weak.
func (h *Heap) HasWeak() bool { return h.weak }

// NewMarker starts a pass in which nothing has been reached. It ends the last one.
func (h *Heap) NewMarker() *Marker {
	h.epoch = max(h.epoch+1, 1)
	if h.sets == nil || len(h.sets.seen.slots) > 3*h.sets.seen.count+firstSlots {
		h.sets = new(markSets)
	}
	clear(h.sets.seen.slots)
	clear(h.sets.recent[:])
	h.sets.seen.count = 0
	return &Marker{epoch: h.epoch, markSets: h.sets, grey: make([]Value, 0, 96)}
}

// Mark notes that v is reachable. Trace finds what follows from that.
func (m *Marker) Mark(v Value) {
	switch {
	case v.IsString():
		m.markString(v)
	case v.IsTable():
		m.markTable(v.table())
	case isObject(v) && m.seen.add(v.Address()):
		m.grey = append(m.grey, v)
	}
}

func isObject(v Value) bool { return tagCoroutine <= v.n && v.n <= tagTable }

func (m *Marker) markTable(t *Table) {
	if t != nil && t.mark != m.epoch {
		t.mark = m.epoch
		m.grey = append(m.grey, t.Value())
	}
}

// markString counts the bytes of a string once, however many values share them.
func (m *Marker) markString(v Value) {
	size := len(v.str())
	id := uintptr(mix(uint64(v.Address()), uint64(size))) | 1
	if size > maxShort {
		if m.seen.add(id) {
			m.bytes += int64(size)
		}
	} else if slot := &m.recent[id>>1%uintptr(len(m.recent))]; *slot != id {
		*slot = id
		m.bytes += int64(size+7) &^ 7
	}
}

// Trace marks all that the marked values lead to, and returns about how many
// bytes everything marked so far takes.
func (m *Marker) Trace() int64 {
	visit := m.Mark
	m.drain(visit)
	for progress := true; progress; {
		// Rounds go in turn forwards and backwards, so that a chain takes few.
		round := m.waiting
		m.waiting, progress = nil, false
		for _, e := range slices.Backward(round) {
			if m.Reached(e.weak) {
				m.Mark(e.strong)
				m.drain(visit)
				progress = true
			} else {
				m.waiting = append(m.waiting, e)
			}
		}
	}
	return m.bytes
}

// drain looks into all that has been reached. visit is m.Mark.
func (m *Marker) drain(visit func(Value)) {
	for len(m.grey) > 0 {
		v := m.grey[len(m.grey)-1]
		m.grey = m.grey[:len(m.grey)-1]
		size := 0
		switch v.n {
		case tagTable:
			size = m.traceTable(v.table())
		case tagFunction:
			f := v.Function()
			m.markTable(f.Env)
			if size = f.Code.References(f, visit); m.Weigh != nil {
				size += m.Weigh(f)
			}
		case tagUserdata:
			m.markTable(v.Userdata().Meta)
			m.markTable(v.Userdata().Env)
			size = userdataSize
			if data, ok := v.Userdata().Data.(Stack); ok { // data may hold values, and say so as a stack does
				size += data.References(visit)
			}
		case tagCoroutine:
			co := v.Coroutine()
			m.markTable(co.Env)
			if size = coroutineSize; co.Stack != nil {
				size += co.Stack.References(visit)
			}
		}
		m.bytes += int64(size)
	}
}

func (m *Marker) traceTable(t *Table) (size int) {
	mode := weakTable{Table: t}
	if t.meta != nil {
		m.markTable(t.meta)
		if t.meta.shape.filter&filterBit(modeName) != 0 {
			letters := t.meta.lookup(modeName).Str()
			mode.keys, mode.values = strings.Contains(letters, "k"), strings.Contains(letters, "v")
		}
		if mode.keys || mode.values {
			m.weak = append(m.weak, mode)
		}
	}
	for _, v := range t.array.slice(int(t.length)) {
		if !v.IsNumber() && (!mode.values || !isObject(v)) {
			m.Mark(v)
		}
	}
	s := t.shape
	for slot, v := range t.slots.slice(len(s.keys)) {
		k := s.keys[slot]
		switch weakKey, weakValue := mode.keys && isObject(k), mode.values && isObject(v); {
		case v.IsNil() || weakKey && weakValue:
		case weakKey:
			m.markIf(k, v)
		case weakValue && k.IsString():
			m.markIf(v, k)
		default:
			if s.sharing == nil {
				m.Mark(k)
			}
			if !weakValue {
				m.Mark(v)
			}
		}
	}
	size = tableSize + valueSize*int(t.capacity)
	if s.sharing != nil {
		return size + valueSize*int(t.room)
	}
	return size + shapeSize + 2*valueSize*cap(s.keys) + 4*len(s.index)
}

// markIf marks the strong half of an entry, perhaps only once its weak half is reached.
func (m *Marker) markIf(weak, strong Value) {
	if !m.Ephemerons || !isObject(strong) && len(strong.Str()) <= maxShort || m.Reached(weak) {
		m.Mark(strong)
	} else {
		m.waiting = append(m.waiting, ephemeron{weak, strong})
	}
}

// Reached reports whether v has been marked. Only a table, function, userdata
// or coroutine can fail to be.
func (m *Marker) Reached(v Value) bool {
	if v.IsTable() {
		return v.table().mark == m.epoch
	}
	return !isObject(v) || m.seen.has(v.Address())
}

// ClearWeak removes the entries of weak tables whose weak key or value was not
// reached, or whose weak value is one of the userdata in finalising, and
// returns how many it removed. Call it after Trace.
func (m *Marker) ClearWeak(finalising []*Userdata) (removed int) {
	var doomed addressSet
	for _, u := range finalising {
		doomed.add(u.Value().Address())
	}
	return m.clear(true, &doomed)
}

// ClearWeakValues is ClearWeak for weak values alone.
func (m *Marker) ClearWeakValues() (removed int) { return m.clear(false, new(addressSet)) }

func (m *Marker) clear(keysToo bool, doomed *addressSet) (removed int) {
	gone := func(v Value) bool { return isObject(v) && (!m.Reached(v) || doomed.has(v.Address())) }
	for _, t := range m.weak {
		if !keysToo && !t.values {
			continue
		}
		for i, v := range t.array.slice(int(t.length)) {
			if t.values && gone(v) {
				t.setElement(uint32(i), Value{})
				removed++
			}
		}
		keys := t.shape.keys
		for slot, v := range t.slots.slice(len(keys)) {
			deadKey := keysToo && !m.Reached(keys[slot])
			if !v.IsNil() && (deadKey || t.values && gone(v)) {
				*t.slots.at(uintptr(slot)) = Value{}
				removed++
			}
			if deadKey {
				keys[slot] = Miss() // equal to no key, and lets Go free the object
			}
		}
	}
	return removed
}

// An addressSet is a hash set of non-zero words.
type addressSet struct {
	slots []uintptr
	count int
}

const firstSlots = 512

// place returns the slot that holds a, or the empty one where it belongs.
func (s *addressSet) place(a uintptr) *uintptr {
	mask := uint64(len(s.slots) - 1)
	for i := mix(uint64(a), 0); ; i++ {
		if slot := &s.slots[i&mask]; *slot == a || *slot == 0 {
			return slot
		}
	}
}

func (s *addressSet) has(a uintptr) bool { return s.count > 0 && *s.place(a) != 0 }

// add reports whether a is new.
func (s *addressSet) add(a uintptr) bool {
	if old := s.slots; 3*s.count >= 2*len(old) {
		s.slots = make([]uintptr, max(firstSlots, 2*len(old)))
		for _, b := range old {
			if b != 0 {
				*s.place(b) = b
			}
		}
	}
	slot := s.place(a)
	if *slot != 0 {
		return false
	}
	*slot = a
	s.count++
	return true
}
