package values

import "weak"

// A Template is for the engine. It makes tables that start with the same names.
//
// Tables from one place in a program tend to grow alike. So now and then a template
// looks at what has become of an earlier one, and leaves that much room in the next.
// Room changes nothing that a program sees.
type Template struct {
	shape       *shape
	items, room int
	lists       bool // they start empty, and become lists

	made, due uint32
	sample    weak.Pointer[Table]
}

// How many tables a template makes between two looks.
const leastInterval, mostInterval = 8, 1024

// NewTemplate returns the template for tables that have the string keys names
// and room for the keys 1 to items and a few spare names, or nil if a name is
// repeated or the tables cannot share a shape.
func (h *Heap) NewTemplate(items int, names []Value, spare int) *Template {
	s := h.emptyShape()
	for _, name := range names {
		if s.find(name) >= 0 {
			return nil
		}
		if s = s.extended(name, true); s == nil {
			return nil
		}
	}
	return &Template{shape: s, items: items, room: min(len(names)+max(spare, 0), maxSharedKeys), due: leastInterval}
}

// New returns a new table, and the slots of its names for the caller to fill.
func (p *Template) New() (*Table, []Value) {
	var t *Table
	if p.lists {
		t = newTable(p.shape, eagerArray, 0)
		t.capacity = 0
	} else {
		t = newTable(p.shape, p.items, p.room)
	}
	if p.made++; p.made == p.due {
		p.learn()
		p.sample, p.due = weak.Make(t), p.made+min(max(p.made, leastInterval), mostInterval)
	}
	return t, t.slots.slice(len(p.shape.keys))
}

// learn takes room at once, and gives it back by halves.
func (p *Template) learn() {
	t := p.sample.Value()
	if t == nil {
		return
	}
	names := len(p.shape.keys)
	if t.shape.sharing != nil {
		names = len(t.shape.keys)
	}
	p.room = max(names, (p.room+names)/2)
	p.lists = p.room == 0 && p.items == 0 && t.length > 0
}
