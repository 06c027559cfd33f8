package denote

import (
	"cmp"
	"encoding"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"denote/values"
)

// maxConversionDepth bounds the nesting of the data that Encode and Decode copy.
const maxConversionDepth = 10_000

var errTooDeep = errors.New("data is nested more than 10000 deep")

// Encode returns x as a Lua value of this state.
//
//	nil, and a nil pointer, map, slice or func   nil
//	bool, integers, floats                       boolean, number
//	string, []byte, encoding.TextMarshaler       string
//	error                                        its message
//	slice, array                                 a table with the keys 1 to n
//	map                                          a table, filled in order of key
//	struct                                       a table of its exported fields
//	pointer, interface                           what it holds
//	func                                         a function; see below
//	Object                                       a userdata
//	Value, *values.Table and the like            itself
//
// Data is copied, and what is shared or cyclic stays so. An integer that a Lua
// number cannot hold exactly is an error. The tag `lua:"name"` renames a field,
// and `lua:"-"` leaves it out.
//
// A func takes its arguments by Decode and gives its results by Encode. It may
// start with a context.Context, for the run's, and may end with an error, which
// becomes a Lua error with that cause. So does a panic, as a *PanicError.
func (s *State) Encode(x any) (Value, error) {
	if v, ok := x.(Value); ok {
		return v, nil
	}
	return (&encoder{state: s}).encode(reflect.ValueOf(x), 0)
}

// An encoder copies Go data into Lua.
type encoder struct {
	state  *State
	tables map[reference]*values.Table
	size   int // about how many bytes it has made
}

// A reference identifies Go data that may be reached twice.
type reference struct {
	typ     reflect.Type
	address uintptr
	length  int
}

func (e *encoder) encode(x reflect.Value, depth int) (Value, error) {
	if depth > maxConversionDepth {
		return Value{}, errTooDeep
	}
	switch x.Kind() {
	case reflect.Invalid:
		return Value{}, nil
	case reflect.Pointer, reflect.Interface, reflect.Map, reflect.Slice, reflect.Func:
		if x.IsNil() {
			return Value{}, nil
		}
	}
	if v, ok, err := e.encodeByType(x); ok {
		return v, err
	}
	switch x.Kind() {
	case reflect.Bool:
		return values.Bool(x.Bool()), nil
	case reflect.String:
		return e.encodeString(x.String())
	case reflect.Pointer, reflect.Interface:
		return e.encode(x.Elem(), depth+1)
	case reflect.Func:
		return e.state.hostFunction(x), nil
	case reflect.Slice, reflect.Array, reflect.Map, reflect.Struct:
		if x.Kind() == reflect.Slice && x.Type().Elem().Kind() == reflect.Uint8 {
			return e.encodeString(string(x.Bytes()))
		}
		return e.encodeTable(x, depth)
	}
	return encodeNumber(x)
}

// encodeByType handles the types that say for themselves what they become.
func (e *encoder) encodeByType(x reflect.Value) (v Value, ok bool, err error) {
	if x.CanAddr() && x.Kind() == reflect.Struct && x.Addr().NumMethod() > x.NumMethod() {
		if v, ok, err = e.encodeByType(x.Addr()); ok {
			return v, ok, err
		}
	}
	if x.NumMethod() == 0 && x.Type() != reflect.TypeFor[Object]() {
		return Value{}, false, nil
	}
	switch x := x.Interface().(type) {
	case Value:
		return x, true, nil
	case *Value:
		return *x, true, nil
	case interface{ Value() Value }:
		return x.Value(), true, nil
	case Object:
		return e.state.userdata(x.Data), true, nil
	case error:
		v, err = e.encodeString(x.Error())
		return v, true, err
	case encoding.TextMarshaler:
		text, err := x.MarshalText()
		if err == nil {
			v, err = e.encodeString(string(text))
		}
		return v, true, err
	}
	return Value{}, false, nil
}

func (e *encoder) encodeString(text string) (Value, error) {
	if len(text) > values.MaxString {
		return Value{}, errors.New("string is longer than 2 GiB")
	}
	e.size += len(text)
	return values.String(text), nil
}

func encodeNumber(x reflect.Value) (Value, error) {
	var f float64
	exact := true
	switch {
	case x.CanInt():
		f = float64(x.Int())
		exact = f < 1<<63 && int64(f) == x.Int()
	case x.CanUint():
		f = float64(x.Uint())
		exact = f < 1<<64 && uint64(f) == x.Uint()
	case x.CanFloat():
		if f = x.Float(); math.IsNaN(f) {
			f = math.NaN()
		}
	default:
		return Value{}, fmt.Errorf("no Lua value stands for a %s", x.Type())
	}
	if !exact {
		return Value{}, fmt.Errorf("a Lua number cannot hold %v exactly", x)
	}
	return values.Number(f), nil
}

func (e *encoder) encodeTable(x reflect.Value, depth int) (Value, error) {
	ref := reference{typ: x.Type()}
	switch {
	case x.Kind() == reflect.Map, x.Kind() == reflect.Slice && x.Len() > 0:
		ref.address, ref.length = x.Pointer(), x.Len()
	case x.CanAddr() && x.Type().Size() > 0:
		ref.address = x.Addr().Pointer()
	}
	if t := e.tables[ref]; t != nil {
		return t.Value(), nil
	}
	items, others, fill := 0, 0, e.fillFields
	switch x.Kind() {
	case reflect.Map:
		others, fill = x.Len(), e.fillEntries
	case reflect.Slice, reflect.Array:
		items, fill = x.Len(), e.fillItems
	}
	t := e.state.runtime.Heap.NewTable(items, others)
	e.size += 48 + 16*items + 32*others
	if ref.address != 0 {
		if e.tables == nil {
			e.tables = map[reference]*values.Table{}
		}
		e.tables[ref] = t
	}
	return t.Value(), fill(t, x, depth+1)
}

func (e *encoder) fillItems(t *values.Table, x reflect.Value, depth int) error {
	for i := range x.Len() {
		v, err := e.encode(x.Index(i), depth)
		if err != nil {
			return within(values.Int(i+1), err)
		}
		t.SetInt(i+1, v)
	}
	return nil
}

// fillEntries sorts the keys, so that pairs gives the same order on every run.
func (e *encoder) fillEntries(t *values.Table, x reflect.Value, depth int) error {
	type entry struct {
		key   Value
		value reflect.Value
	}
	entries := make([]entry, 0, x.Len())
	for key, value := range x.Seq2() {
		k, err := e.encode(key, depth)
		if err != nil {
			return err
		}
		entries = append(entries, entry{k, value})
	}
	slices.SortFunc(entries, func(a, b entry) int { return compareKeys(a.key, b.key) })
	for _, entry := range entries {
		v, err := e.encode(entry.value, depth)
		if err != nil {
			return within(entry.key, err)
		}
		if !t.Set(entry.key, v) {
			return fmt.Errorf("%s cannot be a key", entry.key)
		}
	}
	return nil
}

func compareKeys(a, b Value) int {
	if a.IsNumber() && b.IsNumber() {
		return cmp.Compare(a.Float(), b.Float())
	}
	return cmp.Or(cmp.Compare(a.Type(), b.Type()), strings.Compare(a.String(), b.String()))
}

func (e *encoder) fillFields(t *values.Table, x reflect.Value, depth int) error {
	for _, f := range luaFields(x.Type()) {
		field, err := x.FieldByIndexErr(f.Index)
		if err != nil {
			continue // promoted from a nil pointer
		}
		v, err := e.encode(field, depth)
		if err != nil {
			return within(values.String(f.Name), err)
		}
		t.SetString(f.Name, v)
	}
	return nil
}

// luaFields returns the fields of a struct that Lua sees, under their Lua names.
// Those of an embedded struct count as its own.
func luaFields(t reflect.Type) (fields []reflect.StructField) {
	var closed [][]int // embedded structs whose fields are not promoted
	for _, f := range reflect.VisibleFields(t) {
		inside := func(index []int) bool { return len(index) < len(f.Index) && slices.Equal(index, f.Index[:len(index)]) }
		name, holds := f.Tag.Get("lua"), f.Type
		if holds.Kind() == reflect.Pointer {
			holds = holds.Elem()
		}
		if slices.ContainsFunc(closed, inside) || f.Anonymous && name == "" && holds.Kind() == reflect.Struct {
			continue
		}
		if f.Anonymous {
			closed = append(closed, f.Index)
		}
		if f.IsExported() && name != "-" {
			f.Name = cmp.Or(name, f.Name)
			fields = append(fields, f)
		}
	}
	return fields
}
