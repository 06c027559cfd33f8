package std

import (
	"cmp"
	"math"

	"denote/denote/internal/lib"
	"denote/values"
)

func (rt *state) openTable() {
	t := rt.library("table", []lib.Builtin{
		{Name: "concat", Call: rt.concat, Quick: rt.quickConcat},
		{Name: "insert", Call: rt.insert, Quick: rt.quickInsert, FirstOnly: true},
		{Name: "remove", Call: rt.remove, Quick: rt.quickRemove},
		{Name: "sort", Call: rt.sort},
	})
	if !rt.Revised {
		rt.Define(t, []lib.Builtin{
			{Name: "foreach", Call: rt.foreach},
			{Name: "foreachi", Call: rt.foreachi},
			{Name: "getn", Call: rt.getn, Quick: quickGetn},
			{Name: "maxn", Call: rt.maxn},
			{Name: "setn", Call: rt.setn},
		})
		return
	}
	rt.Define(t, []lib.Builtin{
		{Name: "move", Call: rt.move},
		{Name: "pack", Call: rt.tablePack},
		{Name: "unpack", Call: rt.unpack},
	})
	if rt.Recent {
		rt.Define(t, []lib.Builtin{{Name: "create", Call: rt.create}})
	}
}

func (rt *state) concat(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if !rt.Revised {
		a.optionalString(2, "") // lua5.1 finds fault with it first
	}
	l, length := a.sequence(1, reads)
	separator, first, last := a.optionalString(2, ""), a.optionalIndex(3, 1), a.optionalIndex(4, length)
	if a.Err != nil || first > last {
		return a.Returning(values.String(""))
	}
	size := l.textSize(first, last, len(separator))
	err := rt.ReserveMany(size, 1)
	if err != nil {
		return nil, err
	}
	b := rt.TakeBuffer()
	if size > int64(cap(b)) {
		b = make([]byte, 0, size)
	}
	for i := first; err == nil; i++ {
		switch v := l.get(i); {
		case v.IsString() && len(v.Str()) <= cap(b)-len(b):
			b = append(b, v.Str()...)
		case lib.IsText(v):
			b, err = rt.ExtendValue(b, v)
		default:
			return nil, cmp.Or(l.err, rt.Errorf("invalid value (%s) at index %d in table for 'concat'", v.Type(), i))
		}
		if i == last && err == nil {
			return append(args[:0], rt.Finish(b)), rt.Spend(int((last - first) / lib.ItemsPerStep))
		} else if separator != "" && err == nil {
			b, err = rt.Extend(b, separator)
		}
	}
	return nil, err
}

// textSize returns a size that the items from first to last reach when they are joined.
func (l *list) textSize(first, last int64, separator int) (size int64) {
	for i := first; l.raw != nil; i++ {
		v := l.get(i)
		if size += int64(len(v.Str())); v.IsNumber() {
			size++
		} else if !v.IsString() {
			return 0
		}
		if i == last {
			break
		}
		size += int64(separator)
	}
	return size
}

func (rt *state) insert(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	l, length := a.sequence(1, reads|writes)
	end := length + 1
	at := end
	if len(args) == 3 {
		at = a.index(2)
		a.Check(!rt.Revised || uint64(at-1) < uint64(end), 2, "position out of bounds")
	} else if len(args) != 2 {
		a.Fail("wrong number of arguments to 'insert'")
	}
	if a.Err != nil {
		return nil, a.Err
	}
	if at < end {
		l.set(end, l.get(length))
		l.copyTo(&l, at, length-1, at+1)
	}
	l.set(at, args[len(args)-1])
	return nil, l.err
}

func (rt *state) remove(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	l, length := a.sequence(1, reads|writes)
	at := a.optionalIndex(2, length)
	if rt.Revised {
		a.Check(at == length || uint64(at-1) <= uint64(length), pick(rt, 0, 1, 2), "position out of bounds")
	}
	if a.Err != nil || !rt.Revised && (at < 1 || at > length) {
		return nil, a.Err
	}
	removed := l.get(at)
	if at < length {
		l.copyTo(&l, at+1, length, at)
	}
	l.set(max(at, length), values.Value{})
	return append(args[:0], removed), l.err
}

func (rt *state) move(args []values.Value) ([]values.Value, error) {
	a, targetArgument := rt.arguments(args), 1
	first, last, to := a.Long(2), a.Long(3), a.Long(4)
	if !a.At(5).IsNil() {
		targetArgument = 5
	}
	from, target := a.list(1, reads), a.list(targetArgument, writes)
	if first <= last {
		a.Check(first > 0 || last < math.MaxInt64+first, 3, "too many elements to move")
		a.Check(to <= math.MaxInt64-(last-first), 4, "destination wrap around")
	}
	if a.Err != nil {
		return nil, a.Err
	}
	from.copyTo(&target, first, last, to)
	return append(args[:0], target.value), cmp.Or(from.err, target.err)
}

func (rt *state) tablePack(args []values.Value) ([]values.Value, error) {
	t := rt.Heap.NewTable(len(args), 1)
	t.SetList(1, args)
	rt.events.count.Set(t, rt.Heap.Whole(len(args)))
	return append(args[:0], t.Value()), rt.Spend(len(args) / lib.ItemsPerStep)
}

func (rt *state) unpack(args []values.Value) ([]values.Value, error) {
	if len(args) == 1 && rt.isPlainList(args[0]) {
		if items, whole := args[0].Table().List(); whole && len(items) < lib.ItemsPerStep {
			return append(rt.ResultSpace(args, len(items))[:0], items...), nil
		}
	}
	a := rt.arguments(args)
	l := a.list(1, 0)
	first, last := a.optionalIndex(2, 1), a.optionalIndex(3, 0)
	if a.Err == nil && a.At(3).IsNil() {
		last, a.Err = l.length()
	}
	if a.Err != nil || first > last {
		return nil, a.Err
	} else if uint64(last-first) >= uint64(max(rt.MaxResults-len(args), 0)) {
		return nil, rt.Errorf("too many results to unpack")
	}
	n := int(last-first) + 1
	var results []values.Value
	if l.raw != nil {
		results = rt.ResultSpace(args, n)
	} else { // metamethods will run, and may use that space
		results = make([]values.Value, n)
	}
	for i := range results {
		results[i] = l.get(first + int64(i))
	}
	return results, cmp.Or(l.err, rt.Spend(n/lib.ItemsPerStep))
}

func (rt *state) create(args []values.Value) ([]values.Value, error) {
	const most, entrySize = 1 << 30, 16
	a := rt.arguments(args)
	items, others := a.Long(1), a.OptionalLong(2, 0)
	a.Check(uint64(items) <= math.MaxInt32, 1, "out of range")
	if a.Check(uint64(others) <= math.MaxInt32, 2, "out of range"); a.Err != nil {
		return nil, a.Err
	} else if others > most {
		return nil, lib.Throw("table overflow")
	} else if err := rt.ReserveMany(items+3*others, entrySize); err != nil {
		return nil, err
	}
	return a.Returning(rt.Heap.NewTable(int(items), int(others)).Value())
}
