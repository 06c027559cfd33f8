package core

import (
	"encoding/binary"
	"math/big"
	"slices"

	"denote/denote/internal/integer"
)

// This file tells when two configurations are the same.

// A System is a style whose configurations can be put aside and taken up again.
// It has one at a time, whose state is the State that it was made with.
type System interface {
	// Step makes a transition. With an error, the run is done.
	Step() (done bool, err error)
	// Control encodes all of the configuration but the state. Two that have one
	// control and one state have the same runs.
	Control() string
	// Keep returns a function that brings back the control that was last asked
	// for, and about how many bytes that keeps.
	Keep() (resume func(), bytes int)
	// Size is about the length of Control, and cheap to find. It is the same each time round a cycle.
	Size() int
}

// AppendInt appends an encoding of z.
func AppendInt(b []byte, z integer.Int) []byte {
	if n, fits := z.Int64(); fits && n == n<<1>>1 {
		return binary.AppendVarint(b, n<<1)
	}
	digits := z.Big().Bytes()
	return append(binary.AppendVarint(b, int64(z.Sign())*int64(2*len(digits)+1)), digits...)
}

// AppendCount appends an encoding of n.
func AppendCount(b []byte, n int) []byte { return binary.AppendVarint(b, int64(n)) }

// A reader is what remains of an encoding.
type reader string

func (r *reader) varint() int64 {
	n, size := binary.Varint([]byte((*r)[:min(len(*r), binary.MaxVarintLen64)]))
	*r = (*r)[size:]
	return n
}

func (r *reader) count() int { return int(r.varint()) }

func (r *reader) integer() integer.Int {
	n := r.varint()
	if n&1 == 0 {
		return integer.New(n >> 1)
	}
	length := max(n, -n) / 2
	z := new(big.Int).SetBytes([]byte((*r)[:length]))
	if *r = (*r)[length:]; n < 0 {
		z.Neg(z)
	}
	return integer.FromBig(z)
}

// AppendKey appends an encoding of s but for its Env, the same for equal states.
func (s *State) AppendKey(b []byte) []byte {
	for _, c := range s.cells {
		if c.Set {
			b = AppendInt(AppendCount(b, c.index), c.Value)
		}
	}
	b = AppendCount(b, -1)
	for _, old := range s.stack {
		if old.set {
			b = AppendInt(AppendCount(b, old.cell.index), old.value)
		} else {
			b = AppendCount(b, ^old.cell.index)
		}
	}
	return b
}

// Key is AppendKey as a string.
func (s *State) Key() string { return string(s.AppendKey(make([]byte, 0, 64))) }

// Load makes s the state that has this key.
func (s *State) Load(key string) {
	s.Leave(Level{env: s.Env})
	r := reader(key)
	next := r.count()
	for _, c := range s.cells {
		if c.index != next {
			s.restore(c, content{})
			continue
		}
		s.Store(c, r.integer())
		next = r.count()
	}
	for r != "" {
		if i := r.count(); i < 0 {
			s.stack = append(s.stack, saved{cell: s.cells[^i]})
		} else {
			s.stack = append(s.stack, saved{s.cells[i], content{r.integer(), true}})
			s.calculator.Held += s.stack[len(s.stack)-1].value.Size()
		}
	}
}

// A Watch looks for a repeat among configurations, each a control C and a state.
// It keeps one, and a later one each time that their number doubles, which is
// Brent's method. So it finds a cycle in constant memory, within three rounds.
type Watch[C comparable] struct {
	turns, due int
	mark       *mark[C]
	seen       map[sighting[C]]bool
}

type mark[C comparable] struct {
	control C
	size    int
	tosses  int64
	cells   []content
	stack   []saved
}

type sighting[C comparable] struct {
	control C
	state   string
	tosses  int64
}

// Repeats reports whether the present configuration is one that w has been shown.
// While the run is recorded it keeps all that are small, so that the record shows
// a cycle just once. size is as in System.
func (w *Watch[C]) Repeats(s *State, size int, control func() C) bool {
	const few, light = 256, 4096
	if !s.Watching {
		return false
	}
	if !s.Log.On() || size+len(s.cells)+len(s.stack) > few || s.calculator.Held > light {
		return w.Returns(s, size, control)
	}
	now := sighting[C]{control(), s.Key(), s.tosses}
	if w.seen == nil {
		w.seen = map[sighting[C]]bool{}
	}
	repeats := w.seen[now]
	w.seen[now] = true
	return repeats
}

// Returns is Repeats by Brent's method alone. It leaves a copy of w as it was.
func (w *Watch[C]) Returns(s *State, size int, control func() C) bool {
	if m := w.mark; m != nil && m.size == size && m.tosses == s.tosses && s.equals(m.cells, m.stack) && m.control == control() {
		return true
	}
	if w.turns++; w.turns > max(w.due, (size+len(s.cells)+len(s.stack))/4) { // so that copying costs little a turn
		w.due, w.mark = 2*w.turns, &mark[C]{control(), size, s.tosses, make([]content, len(s.cells)), slices.Clone(s.stack)}
		for i, c := range s.cells {
			w.mark.cells[i] = c.content()
		}
	}
	return false
}

func (s *State) equals(cells []content, stack []saved) bool {
	if len(stack) != len(s.stack) {
		return false
	}
	for i, c := range s.cells {
		if i < len(cells) && !cells[i].equals(c.content()) || i >= len(cells) && c.Set {
			return false
		}
	}
	for i, old := range slices.Backward(stack) {
		if old.cell != s.stack[i].cell || !old.equals(s.stack[i].content) {
			return false
		}
	}
	return true
}
