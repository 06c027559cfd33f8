package convert

import (
	"cmp"
	"encoding"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"

	"denote/denote/internal/numeric"
	"denote/values"
)

// An encoder copies Go data into Lua.
type encoder struct {
	*Converter
	tables map[reference]*values.Table
}

// A reference identifies Go data that may be reached twice.
type reference struct {
	typ     reflect.Type
	address uintptr
	length  int
}

func (e *encoder) encode(x reflect.Value, depth int) (value, error) {
	if depth > maxDepth {
		return value{}, errTooDeep
	}
	if v := e.basic(x); !v.IsMiss() {
		return v, nil
	}
	switch x.Kind() {
	case reflect.Invalid:
		return value{}, nil
	case reflect.Pointer, reflect.Interface, reflect.Map, reflect.Slice, reflect.Func:
		if x.IsNil() {
			return value{}, nil
		}
	}
	if v, ok := e.declared(x); ok {
		return v, nil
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
		return e.Host.Function(e.body(x, nil)), nil
	case reflect.Slice, reflect.Array, reflect.Map, reflect.Struct:
		if x.Kind() == reflect.Slice && x.Type().Elem().Kind() == reflect.Uint8 {
			return e.encodeString(string(x.Bytes()))
		}
		return e.encodeTable(x, depth)
	}
	return e.encodeNumber(x)
}

// encodeByType handles the types that say for themselves what they become.
func (e *encoder) encodeByType(x reflect.Value) (v value, ok bool, err error) {
	if x.CanAddr() && x.Kind() == reflect.Struct && x.Addr().NumMethod() > x.NumMethod() {
		if v, ok, err = e.encodeByType(x.Addr()); ok {
			return v, ok, err
		}
	}
	if x.Type() == e.Object {
		return e.object(x.Field(0).Elem()), true, nil
	}
	if x.NumMethod() == 0 || x.Kind() == reflect.Interface && e.isDeclared(x.Elem().Type()) {
		return value{}, false, nil
	}
	switch x := x.Interface().(type) {
	case value:
		return e.Admit(x), true, nil
	case *value:
		return e.Admit(*x), true, nil
	case interface{ Value() value }:
		return e.Admit(x.Value()), true, nil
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
	return value{}, false, nil
}

func (e *encoder) encodeString(text string) (value, error) {
	if v := e.text(text); !v.IsMiss() {
		return v, nil
	}
	return value{}, errors.New("string is longer than 2 GiB")
}

func (e *encoder) encodeNumber(x reflect.Value) (value, error) {
	v := values.Miss()
	switch {
	case x.CanFloat():
		v = float(x.Float())
	case x.CanInt():
		v = e.integer(x.Int())
	case !x.CanUint():
		return value{}, fmt.Errorf("no Lua value stands for a %s", x.Type())
	case x.Uint() < 1<<63:
		v = e.integer(int64(x.Uint()))
	case float64(x.Uint()) < 1<<64 && uint64(float64(x.Uint())) == x.Uint():
		v = values.Number(float64(x.Uint()))
	}
	if v.IsMiss() {
		return value{}, fmt.Errorf("a Lua number cannot hold %v exactly", x)
	}
	return v, nil
}

func (e *encoder) encodeTable(x reflect.Value, depth int) (value, error) {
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
	t := e.Runtime.Heap.NewTable(items, others)
	e.Made += 48 + 16*items + 32*others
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
		key   value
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

func compareKeys(a, b value) int {
	if a.IsNumber() && b.IsNumber() {
		if numeric.Less(a, b) {
			return -1
		} else if numeric.Less(b, a) {
			return 1
		}
		return 0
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
func luaFields(t reflect.Type) []reflect.StructField {
	fields, ok := knownFields.Load(t)
	if !ok {
		fields, _ = knownFields.LoadOrStore(t, findFields(t))
	}
	return fields.([]reflect.StructField)
}

var knownFields sync.Map // by reflect.Type

func findFields(t reflect.Type) (fields []reflect.StructField) {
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
