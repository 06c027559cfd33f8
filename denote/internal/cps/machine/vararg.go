package machine

import (
	"math"

	"denote/denote/internal/numeric"
	"denote/values"
)

// Select returns r[k] for a `...r` that has not been made a table.
func Select(extra []values.Value, k values.Value) values.Value {
	if i, ok := numeric.ToInteger(k); ok && 1 <= i && i <= int64(len(extra)) {
		return extra[i-1]
	} else if k.Str() == "n" {
		return values.Integer(int64(len(extra)))
	}
	return values.Value{}
}

// Unpack is Put for `...`, once `...r` has been made the table r.
func (t *Thread) Unpack(at *Place, r values.Value, s Slot, n int, cont, errcont Cont) Cont {
	table := r.Table()
	if table == nil {
		table = t.Runtime.Heap.NewTable(0, 0) // a debugger has replaced it
	}
	count := table.GetString("n")
	if !count.IsInteger() || uint64(count.Integer()) > math.MaxInt32/2 {
		return t.Fail(at, "vararg table has no proper 'n'", errcont)
	}
	size := int(count.Integer())
	if n == All {
		if t.At = at; size > t.Runtime.MaxResults || !t.Reserve(s.Plus(size+spareSlots)) {
			return t.Overflow(errcont)
		}
		n, t.Count = size, size
	}
	to := t.Frame.Values(s, n)
	clear(to)
	for i := range min(n, size) {
		to[i] = table.GetInt(i + 1)
	}
	return cont
}
