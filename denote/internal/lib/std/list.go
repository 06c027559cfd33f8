package std

import (
	"denote/denote/internal/lib"
	"denote/denote/internal/numeric"
	"denote/values"
)

// A list is what a function of the table module works on. In 5.1 that is a raw
// table, and later anything with the right metamethods. After an error it calls
// no more of them.
type list struct {
	rt    *state
	value values.Value
	raw   *values.Table // value, if no metamethod applies
	err   error
}

// A use is a set of the things that a function does to a list.
type use uint8

const (
	reads use = 1 << iota
	writes
	measures
)

// list reads an argument that allows a use.
func (a *arguments) list(n int, needed use) list {
	rt, v := a.rt, a.At(n)
	if t := v.Table(); t != nil && (t.Meta() == nil || !rt.Revised) {
		return list{rt: rt, value: v, raw: t}
	}
	if v.IsTable() {
		return list{rt: rt, value: v}
	}
	allowed := rt.Revised
	for i, event := range [...]*values.Field{&rt.events.index, &rt.events.newIndex, &rt.events.length} {
		allowed = allowed && (needed&(1<<i) == 0 || !rt.event(v, event).IsNil())
	}
	if !allowed {
		a.Mismatch(n, "table")
	}
	return list{rt: rt, value: v}
}

// sequence reads a list, and its length.
func (a *arguments) sequence(n int, needed use) (l list, length int64) {
	if l = a.list(n, needed|measures); a.Err == nil {
		length, a.Err = l.length()
	}
	return l, length
}

// index reads a position in a list, which in 5.1 is a C int.
func (a *arguments) index(n int) int64 {
	if a.rt.Revised {
		return a.Long(n)
	}
	return int64(a.Int(n))
}

func (a *arguments) optionalIndex(n int, absent int64) int64 {
	if a.At(n).IsNil() {
		return absent
	}
	return a.index(n)
}

// length is #l.
func (l *list) length() (int64, error) {
	if l.raw != nil {
		return int64(l.raw.Len()), nil
	}
	rt := l.rt
	switch handler := rt.event(l.value, &rt.events.length); {
	case l.value.IsString():
		return int64(len(l.value.Str())), nil
	case !handler.IsNil():
		rt.operands[0], rt.operands[1] = l.value, l.value
		v, err := rt.CallOne(handler, rt.operands[:2]...)
		n, ok := numeric.ToInteger(rt.number(v))
		if err == nil && !ok {
			err = rt.Errorf("object length is not an integer")
		}
		return n, err
	case l.value.IsTable():
		return int64(l.value.Table().Len()), nil
	}
	return 0, lib.Throw("attempt to get length of a " + rt.TypeName(l.value) + " value")
}

// get is l[i].
func (l *list) get(i int64) values.Value {
	if l.raw == nil || int64(int(i)) != i {
		return l.index(i)
	} else if l.raw.HasItem(i) {
		return *l.raw.Item(i)
	}
	return l.raw.GetInt(int(i))
}

func (l *list) index(i int64) (v values.Value) {
	if !l.spend(1) {
		return v
	} else if t := l.value.Table(); t != nil {
		if v = t.Index(l.rt.Whole(i)); !v.IsMiss() {
			return v
		}
	}
	v, l.err = l.rt.Evaluator.Index(l.value, l.rt.Whole(i))
	return v
}

// set is l[i] = v.
func (l *list) set(i int64, v values.Value) {
	switch {
	case l.err != nil:
	case l.raw != nil && int64(int(i)) == i:
		if l.raw.HasItem(i) && !l.raw.Item(i).IsNil() && !v.IsNil() {
			*l.raw.Item(i) = v
		} else {
			l.raw.SetInt(int(i), v)
		}
	case l.value.IsTable() && l.value.Table().Store(l.rt.Whole(i), v):
	default:
		l.err = l.rt.Evaluator.SetIndex(l.value, l.rt.Whole(i), v)
	}
}

// spend counts steps, and reports whether work may go on.
func (l *list) spend(steps int) bool {
	if l.err == nil {
		l.err = l.rt.Spend(steps)
	}
	return l.err == nil
}

// copyTo copies the items from first to last into target, from position to on.
func (l *list) copyTo(target *list, first, last, to int64) {
	if first > last {
		return
	}
	span, same := last-first, values.Equal(l.value, target.value)
	if t := l.value.Table(); same && t != nil && l.err == nil { // no metamethod applies to items that are there
		items, ok := t.List()
		if n := int64(len(items)); ok && min(first, to) >= 1 && last <= n && to <= n-span {
			copy(items[to-1:], items[first-1:last])
			l.spend(int(span / (lib.ItemsPerStep * lib.ItemsPerStep)))
			return
		}
	}
	i, step := int64(0), int64(1)
	if same && first < to && to <= last { // each must be read before it is overwritten
		i, step = span, -1
	}
	for ; 0 <= i && i <= span && l.err == nil && target.err == nil; i += step {
		if v := l.get(first + i); l.err == nil {
			target.set(to+i, v)
		}
		if i%lib.ItemsPerStep == lib.ItemsPerStep-1 && l.spend(1) && i%lib.LargeSize == lib.LargeSize-1 {
			l.err = l.rt.Hold(0)
		}
	}
}
