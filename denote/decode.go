package denote

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"denote/syntax/lua"
	"denote/values"
)

// Decode stores v in what target points to. It is the inverse of Encode, calls
// no metamethod, and converts between numbers and strings as Lua's library does.
//
// A number must fit its target exactly. A field is matched by its name, or else
// by its name in lower case, and is left as it is if the table lacks it. A func
// must end with an error result, and may start with a context.Context. A Value
// takes v itself. An empty interface takes nil, a bool, a float64, a string,
// []any for a table with only the keys 1 to n, map[string]any for one with only
// string keys or none, map[any]any for any other, a userdata's data, or else the Value.
func (s *State) Decode(v Value, target any) error {
	pointer := reflect.ValueOf(target)
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		return fmt.Errorf("cannot decode into %T: the target must be a pointer to a variable", target)
	}
	d := decoder{state: s}
	if t := v.Table(); t != nil && pointer.Elem().Kind() == reflect.Struct {
		d.remember(t, pointer)
	}
	return d.decode(v, pointer.Elem(), 0)
}

// A decoder copies Lua data into Go.
type decoder struct {
	state  *State
	copies map[tableAs]reflect.Value
}

// A tableAs identifies the pointer, map or slice that a table was copied to.
type tableAs struct {
	table *values.Table
	typ   reflect.Type
}

func (d *decoder) remember(t *values.Table, x reflect.Value) {
	if d.copies == nil {
		d.copies = map[tableAs]reflect.Value{}
	}
	d.copies[tableAs{t, x.Type()}] = x
}

func (d *decoder) decode(v Value, x reflect.Value, depth int) error {
	if depth > maxConversionDepth {
		return errTooDeep
	}
	if same, ok := d.unconverted(v, x.Type()); ok {
		x.Set(same)
		return nil
	}
	if text, ok := v.ToString(); ok && x.Addr().NumMethod() > 0 {
		if u, ok := x.Addr().Interface().(encoding.TextUnmarshaler); ok {
			return u.UnmarshalText([]byte(text))
		}
	}
	switch x.Kind() {
	case reflect.Bool:
		if v.Type() != values.TypeBoolean && !v.IsNil() {
			return mismatch("boolean", v)
		}
		x.SetBool(v.Truth())
		return nil
	case reflect.String:
		text, ok := v.ToString()
		if !ok {
			return mismatch("string", v)
		}
		x.SetString(text)
		return nil
	case reflect.Pointer:
		return d.decodePointer(v, x, depth)
	case reflect.Interface:
		return d.decodeInterface(v, x, depth)
	case reflect.Func:
		return d.state.decodeFunc(v, x)
	case reflect.Slice, reflect.Array, reflect.Map, reflect.Struct:
		return d.decodeTable(v, x, depth)
	}
	return decodeNumber(v, x)
}

// unconverted returns v as a typ, if that takes no copying.
func (d *decoder) unconverted(v Value, typ reflect.Type) (reflect.Value, bool) {
	kind := typ.Kind()
	switch {
	case typ == reflect.TypeFor[Value]():
		return reflect.ValueOf(v), true
	case v.IsNil():
		return reflect.Zero(typ), slices.Contains([]reflect.Kind{
			reflect.Pointer, reflect.Interface, reflect.Map, reflect.Slice, reflect.Func}, kind)
	case v.IsTable() && typ == reflect.TypeFor[*values.Table]():
		return reflect.ValueOf(v.Table()), true
	case v.IsTable():
		x, ok := d.copies[tableAs{v.Table(), typ}]
		return x, ok
	case v.IsString() && kind == reflect.Slice && typ.Elem().Kind() == reflect.Uint8:
		x := reflect.New(typ).Elem()
		x.SetBytes([]byte(v.Str()))
		return x, true
	case v.Userdata() != nil && v.Userdata().Data != nil:
		x := reflect.ValueOf(v.Userdata().Data)
		return x, x.Type().AssignableTo(typ) && d.state.isObject(v.Userdata())
	}
	return reflect.Value{}, false
}

func decodeNumber(v Value, x reflect.Value) error {
	if !x.CanInt() && !x.CanUint() && !x.CanFloat() {
		return fmt.Errorf("no Lua value stands for a %s", x.Type())
	}
	f, ok := v.ToNumber()
	switch {
	case !ok:
		return mismatch("number", v)
	case x.CanFloat() && !x.OverflowFloat(f):
		x.SetFloat(f)
	case f != math.Trunc(f):
		return fmt.Errorf("integer expected, got %s", v)
	case x.CanInt() && f >= -(1<<63) && f < 1<<63 && !x.OverflowInt(int64(f)):
		x.SetInt(int64(f))
	case x.CanUint() && f >= 0 && f < 1<<64 && !x.OverflowUint(uint64(f)):
		x.SetUint(uint64(f))
	default:
		return fmt.Errorf("%s is out of range for %s", v, x.Type())
	}
	return nil
}

func (d *decoder) decodePointer(v Value, x reflect.Value, depth int) error {
	if x.Type() == reflect.TypeFor[*values.Table]() {
		return mismatch("table", v)
	}
	if d.state.metatables[x.Type()] != nil {
		return mismatch(x.Type().String(), v) // a copy must not pass for an Object
	}
	pointer := reflect.New(x.Type().Elem())
	x.Set(pointer)
	if t := v.Table(); t != nil {
		d.remember(t, pointer)
	}
	return d.decode(v, pointer.Elem(), depth+1)
}

func (d *decoder) decodeInterface(v Value, x reflect.Value, depth int) error {
	if x.NumMethod() > 0 {
		return mismatch(x.Type().String(), v)
	}
	held := reflect.New(naturalType(v)).Elem()
	if err := d.decode(v, held, depth); err != nil {
		return err
	}
	x.Set(held)
	return nil
}

// naturalType returns the type that v has in an empty interface.
func naturalType(v Value) reflect.Type {
	switch v.Type() {
	case values.TypeBoolean:
		return reflect.TypeFor[bool]()
	case values.TypeNumber:
		return reflect.TypeFor[float64]()
	case values.TypeString:
		return reflect.TypeFor[string]()
	case values.TypeTable:
		named := true
		for k := range v.Table().All {
			named = named && k.IsString()
		}
		if named {
			return reflect.TypeFor[map[string]any]()
		}
		if _, ok := sequenceLength(v.Table()); ok {
			return reflect.TypeFor[[]any]()
		}
		return reflect.TypeFor[map[any]any]()
	}
	return reflect.TypeFor[Value]()
}

// sequenceLength returns n if the keys of t are 1 to n.
func sequenceLength(t *values.Table) (n int, ok bool) {
	for range t.All {
		n++
	}
	for i := 1; i <= n; i++ {
		if t.GetInt(i).IsNil() {
			return 0, false
		}
	}
	return n, true
}

func (d *decoder) decodeTable(v Value, x reflect.Value, depth int) error {
	t := v.Table()
	switch {
	case t == nil:
		return mismatch("table", v)
	case x.Kind() == reflect.Map:
		return d.decodeEntries(t, x, depth+1)
	case x.Kind() == reflect.Struct:
		return d.decodeFields(t, x, depth+1)
	}
	return d.decodeItems(t, x, depth+1)
}

func (d *decoder) decodeItems(t *values.Table, x reflect.Value, depth int) error {
	n, ok := sequenceLength(t)
	switch {
	case !ok:
		return errors.New("sequence expected, got a table with holes or other keys")
	case x.Kind() == reflect.Slice:
		items := reflect.MakeSlice(x.Type(), n, n)
		d.remember(t, items)
		x.Set(items)
	case n != x.Len():
		return fmt.Errorf("%d items expected, got %d", x.Len(), n)
	}
	for i := range n {
		if err := d.decode(t.GetInt(i+1), x.Index(i), depth); err != nil {
			return within(values.Int(i+1), err)
		}
	}
	return nil
}

func (d *decoder) decodeEntries(t *values.Table, x reflect.Value, depth int) error {
	entries := reflect.MakeMap(x.Type())
	d.remember(t, entries)
	x.Set(entries)
	for k, v := range t.All {
		key, value := reflect.New(x.Type().Key()).Elem(), reflect.New(x.Type().Elem()).Elem()
		if err := d.decode(k, key, depth); err != nil {
			return fmt.Errorf("key: %w", err)
		}
		if !key.Comparable() {
			return fmt.Errorf("a %s cannot be a key of %s", k.Type(), x.Type())
		}
		if err := d.decode(v, value, depth); err != nil {
			return within(k, err)
		}
		entries.SetMapIndex(key, value)
	}
	return nil
}

func (d *decoder) decodeFields(t *values.Table, x reflect.Value, depth int) error {
	for _, f := range luaFields(x.Type()) {
		key := values.String(f.Name)
		if t.Get(key).IsNil() {
			key = values.String(strings.ToLower(f.Name))
		}
		v := t.Get(key)
		if v.IsNil() {
			continue
		}
		field := x
		for _, i := range f.Index {
			if field.Kind() == reflect.Pointer && field.IsNil() {
				if !field.CanSet() {
					return within(key, fmt.Errorf("cannot allocate the unexported %s", field.Type()))
				}
				field.Set(reflect.New(field.Type().Elem()))
			}
			field = reflect.Indirect(field).Field(i)
		}
		if err := d.decode(v, field, depth); err != nil {
			return within(key, err)
		}
	}
	return nil
}

func mismatch(expected string, got Value) error {
	return fmt.Errorf("%s expected, got %s", expected, got.Type())
}

// A pathError is a failure to convert something inside a table.
type pathError struct {
	path string // such as .servers[2].port
	err  error
}

func (e *pathError) Error() string { return strings.TrimPrefix(e.path, ".") + ": " + e.err.Error() }
func (e *pathError) Unwrap() error { return e.err }

// within says that err arose under key.
func within(key Value, err error) error {
	step := "[" + key.String() + "]"
	if name := key.Str(); lua.IsName(name) {
		step = "." + name
	} else if key.IsString() {
		step = "[" + lua.Quote(name) + "]"
	}
	switch inner, nested := err.(*pathError); { //nolint:errorlint // only a direct one extends the path
	case nested:
		return &pathError{step + inner.path, inner.err}
	case errors.Is(err, errTooDeep):
		return err
	}
	return &pathError{step, err}
}
