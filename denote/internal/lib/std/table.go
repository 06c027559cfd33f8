package lib

import "denote/values"

func (rt *Runtime) openTable() {
	rt.library("table", []builtin{
		{"concat", rt.concat, rt.quickConcat},
		{"foreach", rt.foreach, nil},
		{"foreachi", rt.foreachi, nil},
		{"getn", rt.getn, quickGetn},
		{"insert", rt.insert, quickInsert},
		{"maxn", rt.maxn, nil},
		{"remove", rt.remove, quickRemove},
		{"setn", rt.setn, nil},
		{"sort", rt.sort, nil},
	})
}

// sequence reads a table, and its length.
func (a *arguments) sequence(n int) (*values.Table, int) {
	if t := a.table(n); t != nil {
		return t, t.Len()
	}
	return nil, 0
}

func (rt *Runtime) concat(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	separator := ""
	if !a.at(2).IsNil() {
		separator = a.string(2)
	}
	t, length := a.sequence(1)
	first, last := a.optionalInt(3, 1), a.optionalInt(4, length)
	if a.err != nil {
		return nil, a.err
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
	b := rt.takeBuffer()
	if size > cap(b) {
		b = make([]byte, 0, size)
	}
	for i := first; i <= last && err == nil; i++ {
		if v := t.GetInt(i); v.IsString() && len(v.Str()) <= cap(b)-len(b) {
			b = append(b, v.Str()...)
		} else {
			b, err = rt.extendValue(b, v)
		}
		if separator != "" && i < last && err == nil {
			b, err = rt.extend(b, separator)
		}
	}
	if err != nil {
		return nil, err
	}
	return append(args[:0], rt.finish(b)), rt.spend(max(last-first, 0) / itemsPerStep)
}

func (rt *Runtime) foreach(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t, f := a.table(1), a.function(2)
	if a.err != nil {
		return nil, a.err
	}
	for k, v := range t.All {
		if result, err := rt.visit(f, k, v); err != nil || !result.IsNil() {
			return append(args[:0], result), err
		}
	}
	return nil, nil
}

func (rt *Runtime) foreachi(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t, length := a.sequence(1)
	f := a.function(2)
	for i := 1; i <= length && a.err == nil; i++ {
		if result, err := rt.visit(f, values.Int(i), t.GetInt(i)); err != nil || !result.IsNil() {
			return append(args[:0], result), err
		}
	}
	return nil, a.err
}

// visit calls f(x, y), and counts a step in case f is a native, which counts none.
func (rt *Runtime) visit(f *values.Function, x, y values.Value) (values.Value, error) {
	if err := rt.spend(1); err != nil {
		return values.Value{}, err
	}
	rt.operands[0], rt.operands[1] = x, y
	return rt.callOne(f.Value(), rt.operands[:2]...)
}

func (rt *Runtime) getn(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	_, length := a.sequence(1)
	return a.returning(values.Int(length))
}

func (rt *Runtime) setn(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	a.table(1)
	a.fail("'setn' is obsolete")
	return nil, a.err
}

func (rt *Runtime) maxn(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t, greatest, entries := a.table(1), 0.0, 0
	if a.err != nil {
		return nil, a.err
	}
	for k := range t.All {
		if entries++; k.IsNumber() && k.Float() > greatest {
			greatest = k.Float()
		}
	}
	return append(args[:0], values.Number(greatest)), rt.spend(entries / itemsPerStep)
}

func (rt *Runtime) insert(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t, length := a.sequence(1)
	at := length + 1
	if len(args) == 3 {
		at = a.int(2)
	} else if len(args) != 2 {
		a.fail("wrong number of arguments to 'insert'")
	}
	if a.err != nil {
		return nil, a.err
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

func (rt *Runtime) remove(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t, length := a.sequence(1)
	at := a.optionalInt(2, length)
	if a.err != nil || at < 1 || at > length {
		return nil, a.err
	}
	removed := t.GetInt(at)
	a.err = rt.shift(t, at+1, length, -1)
	t.SetInt(length, values.Value{})
	return a.returning(removed)
}

// shift copies t[first] to t[last] one place up or down.
func (rt *Runtime) shift(t *values.Table, first, last, by int) error {
	if list, ok := t.List(); ok && first >= 1 && last+by <= len(list) {
		copy(list[first-1+by:], list[first-1:last])
		return rt.spend((last - first + 1) / (itemsPerStep * itemsPerStep))
	}
	i := first
	if by > 0 {
		i = last
	}
	for ; first <= i && i <= last; i -= by {
		if t.SetInt(i+by, t.GetInt(i)); i%itemsPerStep == 0 {
			if err := rt.spend(1); err != nil {
				return err
			}
		}
	}
	return nil
}
