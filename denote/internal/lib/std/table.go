package std

import (
	"denote/denote/internal/lib"
	"denote/values"
)

func (rt *state) openTable() {
	rt.library("table", []lib.Builtin{
		{Name: "concat", Call: rt.concat, Quick: rt.quickConcat},
		{Name: "foreach", Call: rt.foreach},
		{Name: "foreachi", Call: rt.foreachi},
		{Name: "getn", Call: rt.getn, Quick: quickGetn},
		{Name: "insert", Call: rt.insert, Quick: quickInsert, FirstOnly: true},
		{Name: "maxn", Call: rt.maxn},
		{Name: "remove", Call: rt.remove, Quick: quickRemove},
		{Name: "setn", Call: rt.setn},
		{Name: "sort", Call: rt.sort},
	})
}

// sequence reads a table, and its length.
func (a *arguments) sequence(n int) (*values.Table, int) {
	if t := a.Table(n); t != nil {
		return t, t.Len()
	}
	return nil, 0
}

func (rt *state) concat(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	separator := ""
	if !a.At(2).IsNil() {
		separator = a.String(2)
	}
	t, length := a.sequence(1)
	first, last := a.OptionalInt(3, 1), a.OptionalInt(4, length)
	if a.Err != nil {
		return nil, a.Err
	}
	size := max(last-first, 0) * len(separator) // at least
	for i := first; i <= last; i++ {
		if v := t.GetInt(i); v.IsString() {
			size += len(v.Str())
		} else if size++; !v.IsNumber() {
			return nil, rt.Errorf("invalid value (%s) at index %d in table for 'concat'", v.Type(), i)
		}
	}
	err := rt.Reserve(size)
	if err != nil {
		return nil, err
	}
	b := rt.TakeBuffer()
	if size > cap(b) {
		b = make([]byte, 0, size)
	}
	for i := first; i <= last && err == nil; i++ {
		if v := t.GetInt(i); v.IsString() && len(v.Str()) <= cap(b)-len(b) {
			b = append(b, v.Str()...)
		} else {
			b, err = rt.ExtendValue(b, v)
		}
		if separator != "" && i < last && err == nil {
			b, err = rt.Extend(b, separator)
		}
	}
	if err != nil {
		return nil, err
	}
	return append(args[:0], rt.Finish(b)), rt.Spend(max(last-first, 0) / lib.ItemsPerStep)
}

func (rt *state) foreach(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t, f := a.Table(1), a.Function(2)
	if a.Err != nil {
		return nil, a.Err
	}
	for k, v := range t.All {
		if result, err := rt.visit(f, k, v); err != nil || !result.IsNil() {
			return append(args[:0], result), err
		}
	}
	return nil, nil
}

func (rt *state) foreachi(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t, length := a.sequence(1)
	f := a.Function(2)
	for i := 1; i <= length && a.Err == nil; i++ {
		if result, err := rt.visit(f, values.Int(i), t.GetInt(i)); err != nil || !result.IsNil() {
			return append(args[:0], result), err
		}
	}
	return nil, a.Err
}

// visit calls f(x, y), and counts a step in case f is a native, which counts none.
func (rt *state) visit(f *values.Function, x, y values.Value) (values.Value, error) {
	if err := rt.Spend(1); err != nil {
		return values.Value{}, err
	}
	rt.operands[0], rt.operands[1] = x, y
	return rt.CallOne(f.Value(), rt.operands[:2]...)
}

func (rt *state) getn(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	_, length := a.sequence(1)
	return a.Returning(values.Int(length))
}

func (rt *state) setn(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	a.Table(1)
	a.Fail("'setn' is obsolete")
	return nil, a.Err
}

func (rt *state) maxn(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t, greatest, entries := a.Table(1), 0.0, 0
	if a.Err != nil {
		return nil, a.Err
	}
	for k := range t.All {
		if entries++; k.IsNumber() && k.Float() > greatest {
			greatest = k.Float()
		}
	}
	return append(args[:0], values.Number(greatest)), rt.Spend(entries / lib.ItemsPerStep)
}

func (rt *state) insert(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t, length := a.sequence(1)
	at := length + 1
	if len(args) == 3 {
		at = a.Int(2)
	} else if len(args) != 2 {
		a.Fail("wrong number of arguments to 'insert'")
	}
	if a.Err != nil {
		return nil, a.Err
	}
	if at <= length {
		t.SetInt(length+1, t.GetInt(length))
		if err := rt.shift(t, at, length-1, +1); err != nil {
			return nil, err
		}
	}
	t.SetInt(at, args[len(args)-1])
	return nil, nil
}

func (rt *state) remove(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t, length := a.sequence(1)
	at := a.OptionalInt(2, length)
	if a.Err != nil || at < 1 || at > length {
		return nil, a.Err
	}
	removed := t.GetInt(at)
	a.Err = rt.shift(t, at+1, length, -1)
	t.SetInt(length, values.Value{})
	return a.Returning(removed)
}

// shift copies t[first] to t[last] one place up or down.
func (rt *state) shift(t *values.Table, first, last, by int) error {
	if list, ok := t.List(); ok && first >= 1 && last+by <= len(list) {
		copy(list[first-1+by:], list[first-1:last])
		return rt.Spend((last - first + 1) / (lib.ItemsPerStep * lib.ItemsPerStep))
	}
	i := first
	if by > 0 {
		i = last
	}
	for ; first <= i && i <= last; i -= by {
		if t.SetInt(i+by, t.GetInt(i)); i%lib.ItemsPerStep == 0 {
			if err := rt.Spend(1); err != nil {
				return err
			}
		}
	}
	return nil
}
