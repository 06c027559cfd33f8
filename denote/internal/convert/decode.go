package convert

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"denote/denote/internal/lib"
	"denote/denote/internal/numeric"
	"denote/syntax/lua"
	"denote/values"
)

// Decode stores v in what target points to.
func (c *Converter) Decode(v values.Value, target any) error {
	pointer := reflect.ValueOf(target)
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		return fmt.Errorf("cannot decode into %T: the target must be a pointer to a variable", target)
	}
	d := decoder{Converter: c}
	if t := v.Table(); t != nil && pointer.Elem().Kind() == reflect.Struct {
		d.remember(t, pointer)
	}
	return d.decode(v, pointer.Elem(), 0)
}

// A decoder copies Lua data into Go.
type decoder struct {
	*Converter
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

func (d *decoder) decode(v value, x reflect.Value, depth int) error {
	if depth > maxDepth {
		return errTooDeep
	}
	if v.IsNumber() && isBasic(x) && (x.CanFloat() || x.CanInt()) {
		return d.decodeNumber(v, x)
	}
	if same, ok := d.unconverted(v, x.Type()); ok {
		x.Set(same)
		return nil
	}
	if class := d.classes[x.Type()]; class != nil && (class.declared || x.Kind() == reflect.Pointer) {
		return d.mismatch(class.name, v) // a copy must not pass for the thing itself
	}
	if lib.IsText(v) && x.Addr().NumMethod() > 0 {
		if u, ok := x.Addr().Interface().(encoding.TextUnmarshaler); ok {
			return u.UnmarshalText([]byte(d.Runtime.Text(v)))
		}
	}
	switch x.Kind() {
	case reflect.Bool:
		if v.Type() != values.TypeBoolean && !v.IsNil() {
			return d.mismatch("boolean", v)
		}
		x.SetBool(v.Truth())
		return nil
	case reflect.String:
		if !lib.IsText(v) {
			return d.mismatch("string", v)
		}
		x.SetString(d.Runtime.Text(v))
		return nil
	case reflect.Pointer:
		return d.decodePointer(v, x, depth)
	case reflect.Interface:
		return d.decodeInterface(v, x, depth)
	case reflect.Func:
		return d.decodeFunc(v, x)
	case reflect.Slice, reflect.Array, reflect.Map, reflect.Struct:
		return d.decodeTable(v, x, depth)
	}
	return d.decodeNumber(v, x)
}

// unconverted returns v as a typ, if that takes no copying.
func (d *decoder) unconverted(v value, typ reflect.Type) (reflect.Value, bool) {
	kind := typ.Kind()
	switch {
	case typ == reflect.TypeFor[value]():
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
	case v.Userdata() != nil:
		return d.dataOf(v.Userdata(), typ)
	}
	return reflect.Value{}, false
}

func (d *decoder) decodeNumber(v value, x reflect.Value) error {
	if !x.CanInt() && !x.CanUint() && !x.CanFloat() {
		return fmt.Errorf("no Lua value stands for a %s", x.Type())
	}
	n, ok := numeric.Coerce(d.Runtime.Version, v)
	if !ok {
		return d.mismatch("number", v)
	}
	f := n.Float()
	switch i, whole := numeric.ToInteger(n); {
	case x.CanFloat() && !x.OverflowFloat(f):
		x.SetFloat(f)
	case f != math.Trunc(f) && d.Runtime.Heap.Integers:
		return errors.New("number has no integer representation")
	case f != math.Trunc(f):
		return fmt.Errorf("integer expected, got %s", v)
	case x.CanInt() && whole && !x.OverflowInt(i):
		x.SetInt(i)
	case x.CanUint() && whole && i >= 0 && !x.OverflowUint(uint64(i)):
		x.SetUint(uint64(i))
	case x.CanUint() && !whole && f >= 0 && f < 1<<64 && !x.OverflowUint(uint64(f)):
		x.SetUint(uint64(f))
	default:
		return fmt.Errorf("%s is out of range for %s", d.Runtime.Text(v), x.Type())
	}
	return nil
}

func (d *decoder) decodePointer(v value, x reflect.Value, depth int) error {
	if x.Type() == reflect.TypeFor[*values.Table]() {
		return d.mismatch("table", v)
	}
	pointer := reflect.New(x.Type().Elem())
	x.Set(pointer)
	if t := v.Table(); t != nil {
		d.remember(t, pointer)
	}
	return d.decode(v, pointer.Elem(), depth+1)
}

func (d *decoder) decodeInterface(v value, x reflect.Value, depth int) error {
	if x.NumMethod() > 0 {
		return d.mismatch(x.Type().String(), v)
	}
	held := reflect.New(naturalType(v)).Elem()
	if err := d.decode(v, held, depth); err != nil {
		return err
	}
	x.Set(held)
	return nil
}

// naturalType returns the type that v has in an empty interface.
func naturalType(v value) reflect.Type {
	switch v.Type() {
	case values.TypeBoolean:
		return reflect.TypeFor[bool]()
	case values.TypeNumber:
		if v.IsInteger() {
			return reflect.TypeFor[int64]()
		}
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
	return reflect.TypeFor[value]()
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

func (d *decoder) decodeTable(v value, x reflect.Value, depth int) error {
	t := v.Table()
	switch {
	case t == nil:
		return d.mismatch("table", v)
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

func (c *Converter) mismatch(expected string, got value) error {
	name := c.Runtime.TypeName(got)
	if class := c.classOf(got.Userdata()); class != nil && class.declared {
		name = class.name
	}
	return fmt.Errorf("%s expected, got %s", expected, name)
}

// A pathError is a failure to convert something inside a table.
type pathError struct {
	path string // such as .servers[2].port
	err  error
}

func (e *pathError) Error() string { return strings.TrimPrefix(e.path, ".") + ": " + e.err.Error() }
func (e *pathError) Unwrap() error { return e.err }

// Within says that err arose in converting what is called name.
func Within(name string, err error) error { return within(values.String(name), err) }

// within says that err arose under key.
func within(key value, err error) error {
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
