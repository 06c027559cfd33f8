package std

import (
	"denote/denote/internal/lib"
	"denote/values"
)

// This file holds the functions of the table module that only Lua 5.1 has.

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
	l, length := a.sequence(1, reads)
	f := a.Function(2)
	for i := int64(1); i <= length && a.Err == nil; i++ {
		if result, err := rt.visit(f, rt.Whole(i), l.get(i)); err != nil || !result.IsNil() {
			return append(args[:0], result), err
		}
	}
	return nil, a.Err
}

func (rt *state) getn(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	_, length := a.sequence(1, reads)
	return a.Returning(rt.Whole(length))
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

func quickGetn(args []values.Value) values.Value {
	if len(args) == 0 || !args[0].IsTable() {
		return values.Miss()
	}
	return values.Int(args[0].Table().Len())
}

// visit calls f(x, y), and counts a step in case f is a native, which counts none.
func (rt *state) visit(f *values.Function, x, y values.Value) (values.Value, error) {
	if err := rt.Spend(1); err != nil {
		return values.Value{}, err
	}
	rt.operands[0], rt.operands[1] = x, y
	return rt.CallOne(f.Value(), rt.operands[:2]...)
}
