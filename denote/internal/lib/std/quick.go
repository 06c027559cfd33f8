package std

import (
	"math"
	"strings"

	"denote/denote/internal/lib"
	"denote/denote/internal/numeric"
	"denote/values"
)

// This file holds the shortcuts of the library (see values.Native). Each takes
// the arguments that programs usually give, and leaves conversions, errors and
// long work to the function that it stands for.

// smallInt returns v, if it is a whole number that C's int can hold.
func smallInt(v values.Value) (int, bool) {
	if v.IsWord() {
		return int(v.Word()), int64(int32(v.Word())) == v.Word()
	}
	i := int32(v.RawFloat())
	return int(i), v.IsFloat() && float64(i) == v.RawFloat()
}

func quickAssert(args []values.Value) values.Value {
	if len(args) > 0 && args[0].Truth() {
		return args[0]
	}
	return values.Miss()
}

func (rt *state) quickSetmetatable(args []values.Value) values.Value {
	if len(args) == 2 {
		if t, meta := args[0].Table(), args[1].Table(); t != nil && meta != nil && t.Meta() == nil {
			rt.setMetatable(t, meta)
			return args[0]
		}
	}
	return values.Miss()
}

func quickRawequal(args []values.Value) values.Value {
	if len(args) < 2 {
		return values.Miss()
	}
	return values.Bool(values.Equal(args[0], args[1]))
}

func quickRawget(args []values.Value) values.Value {
	if len(args) < 2 || !args[0].IsTable() {
		return values.Miss()
	}
	return args[0].Table().Get(args[1])
}

func quickRawset(args []values.Value) values.Value {
	if len(args) < 3 || !args[0].IsTable() || !args[0].Table().Set(args[1], args[2]) {
		return values.Miss()
	}
	return args[0]
}

func quickNext(args []values.Value) values.Value {
	if len(args) != 1 || !args[0].IsTable() {
		return values.Miss()
	}
	k, _, _ := args[0].Table().Next(0)
	return k
}

func (rt *state) quickSelect(args []values.Value) values.Value {
	if len(args) > 0 {
		if i, ok := smallInt(args[0]); ok && 0 < i && i < len(args) {
			return args[i]
		} else if args[0].Str() == "#" {
			return rt.Heap.Whole(len(args) - 1)
		}
	}
	return values.Miss()
}

func quickType(args []values.Value) values.Value {
	if len(args) == 0 {
		return values.Miss()
	}
	return typeNames[args[0].Type()]
}

func (rt *state) quickLen(args []values.Value) values.Value {
	if len(args) == 0 || !args[0].IsString() {
		return values.Miss()
	}
	return rt.Heap.Whole(len(args[0].Str()))
}

func (rt *state) quickByte(args []values.Value) values.Value {
	if len(args) == 0 {
		return values.Miss()
	}
	s, i, ok := args[0].Str(), 1, true
	if len(args) > 1 {
		i, ok = smallInt(args[1])
		ok = ok && (len(args) == 2 || args[2].Word() == args[1].Word() && args[2].Address() == args[1].Address())
	}
	if !ok || uint(i-1) >= uint(len(s)) {
		return values.Miss()
	}
	return rt.Heap.Whole(int(s[i-1]))
}

func (rt *state) quickSub(args []values.Value) values.Value {
	if len(args) < 2 || !args[0].IsString() {
		return values.Miss()
	}
	s := args[0].Str()
	i, ok := smallInt(args[1])
	j := -1
	if ok && len(args) > 2 {
		j, ok = smallInt(args[2])
	}
	start, end := bounds(len(s), int64(i), int64(j))
	if !ok || end-start >= lib.LargeSize {
		return values.Miss()
	}
	return rt.Substring(s, start, end)
}

func (rt *state) quickChar(args []values.Value) values.Value {
	var buffer [32]byte
	b := buffer[:0]
	for _, v := range args {
		c, ok := smallInt(v)
		if !ok || uint(c) > math.MaxUint8 {
			return values.Miss()
		}
		b = append(b, byte(c))
	}
	return rt.Heap.Copy(values.Bytes(b))
}

// quickMapping is the shortcut of a function from one string to another.
func quickMapping(f func(string) values.Value) func([]values.Value) values.Value {
	return func(args []values.Value) values.Value {
		if len(args) == 0 || !args[0].IsString() || len(args[0].Str()) >= lib.LargeSize {
			return values.Miss()
		}
		return f(args[0].Str())
	}
}

func quickRep(args []values.Value) values.Value {
	if len(args) == 2 && args[0].IsString() {
		if n, ok := smallInt(args[1]); ok && n >= 0 && int64(n)*int64(len(args[0].Str())) < lib.LargeSize {
			return values.String(strings.Repeat(args[0].Str(), n))
		}
	}
	return values.Miss()
}

// isPlainList reports whether v is a table that has no say in its length or its new items.
func (rt *state) isPlainList(v values.Value) bool {
	return v.IsTable() && (v.Table().Meta() == nil || rt.leavesLists(v.Table().Meta()))
}

func (rt *state) leavesLists(meta *values.Table) bool {
	return !rt.Revised || rt.events.length.Raw(meta).IsNil() && rt.events.newIndex.Raw(meta).IsNil()
}

// quickConcat joins a short list.
func (rt *state) quickConcat(args []values.Value) values.Value {
	const short = 64
	if len(args) == 0 || len(args) > 2 || !rt.isPlainList(args[0]) || len(args) == 2 && !args[1].IsString() {
		return values.Miss()
	}
	list, ok := args[0].Table().List()
	if !ok || len(list) > short {
		return values.Miss()
	}
	b, separator := rt.TakeBuffer(), args[len(args)-1].Str()
	for i, v := range list {
		if !lib.IsText(v) || len(b)+len(separator)+len(v.Str()) >= lib.LargeSize {
			rt.ReturnBuffer(b)
			return values.Miss()
		} else if i > 0 && separator != "" {
			b = append(b, separator...)
		}
		if v.IsString() {
			b = append(b, v.Str()...)
		} else {
			b = numeric.Append(b, rt.Version, v)
		}
	}
	return rt.Finish(b)
}

// shortList returns the items of a plain list that has few, and the offset among them of a position.
func (rt *state) shortList(list, position values.Value) (t *values.Table, items []values.Value, at int, ok bool) {
	const short = lib.ItemsPerStep * lib.ItemsPerStep
	if at, ok = smallInt(position); ok && rt.isPlainList(list) {
		items, ok = list.Table().List()
	}
	return list.Table(), items, at - 1, ok && uint(at-1) < uint(len(items)) && len(items) < short
}

func (rt *state) quickInsert(args []values.Value) values.Value {
	switch {
	case len(args) == 2 && rt.isPlainList(args[0]):
		t := args[0].Table()
		t.SetInt(t.Len()+1, args[1])
		return values.Value{}
	case len(args) != 3 || args[2].IsNil():
		return values.Miss()
	}
	t, items, at, ok := rt.shortList(args[0], args[1])
	if !ok {
		return values.Miss()
	}
	n, last := len(items), items[len(items)-1]
	copy(items[at+1:], items[at:])
	items[at] = args[2]
	t.SetInt(n+1, last)
	return values.Value{}
}

func (rt *state) quickRemove(args []values.Value) values.Value {
	if len(args) == 2 {
		t, items, at, ok := rt.shortList(args[0], args[1])
		if !ok {
			return values.Miss()
		}
		removed := items[at]
		copy(items[at:], items[at+1:])
		t.SetInt(len(items), values.Value{})
		return removed
	}
	if len(args) != 1 || !rt.isPlainList(args[0]) {
		return values.Miss()
	}
	t := args[0].Table()
	n := t.Len()
	if n == 0 {
		return values.Miss()
	}
	last := t.GetInt(n)
	t.SetInt(n, values.Value{})
	return last
}
