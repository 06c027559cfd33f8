package convert

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"denote/values"
)

// A field is one that Lua may read, in a value of a declared type.
type field struct {
	index    []int
	writable bool
}

// expose lets Lua see the fields that have these names, in Lua or in Go.
func (k *class) expose(holder reflect.Type, names []string, writable bool) error {
	var fields []reflect.StructField
	if holder.Kind() == reflect.Struct {
		fields = luaFields(holder)
	}
	for _, name := range names {
		i := slices.IndexFunc(fields, func(f reflect.StructField) bool {
			return f.Name == name || holder.FieldByIndex(f.Index).Name == name
		})
		if i < 0 {
			return fmt.Errorf("it has no exported field %s", name)
		}
		if k.fields == nil {
			k.fields = map[string]field{}
		}
		k.fields[fields[i].Name] = field{fields[i].Index, writable}
	}
	return nil
}

// addAccess gives a declared class its __index and __newindex. Those that the
// host gave it serve the keys that name no member.
func (c *Converter) addAccess(k *class) {
	get, set := k.meta.GetString("__index"), k.meta.GetString("__newindex")
	index := c.Host.Function(c.getField(k, get))
	if len(k.fields) > 0 || !get.IsNil() {
		index.Function().Code.(*values.Native).Quick = func(args []value) value { return c.peek(k, At(args, 1), At(args, 2)) }
	} else { // a method is then found with no call
		absent := c.Runtime.Heap.NewTable(0, 1)
		absent.SetString("__index", index)
		k.methods.SetMeta(absent)
		index = k.methods.Value()
	}
	k.meta.SetString("__index", index)
	k.meta.SetString("__newindex", c.Host.Function(c.setField(k, set)))
}

// in returns the field of a value of the class.
func (f field) in(v value) (reflect.Value, error) {
	holder := reflect.Indirect(reflect.ValueOf(v.Userdata().Data))
	if !holder.IsValid() {
		return holder, errors.New("it is a nil pointer")
	}
	return holder.FieldByIndexErr(f.index)
}

// peek is self[key] for a method or a field of a basic type, and otherwise Miss.
func (c *Converter) peek(k *class, self, key value) value {
	if method := k.methods.Get(key); !method.IsNil() {
		return method
	}
	if f, ok := k.fields[key.Str()]; ok && k.has(self) {
		x, _ := f.in(self)
		return c.basic(x)
	}
	return values.Miss()
}

func (c *Converter) getField(k *class, otherwise value) Body {
	return func(args []value) ([]value, error) {
		self, key := At(args, 1), At(args, 2)
		if v := c.peek(k, self, key); !v.IsMiss() {
			return append(args[:0], v), nil
		}
		f, ok := k.fields[key.Str()]
		switch {
		case !ok && !otherwise.IsNil():
			return c.Runtime.Evaluator.Call(otherwise, args)
		case !ok || !k.has(self):
			return nil, c.Runtime.Errorf("%s has no field or method '%s'", k.name, key)
		}
		x, err := f.in(self)
		if err != nil { // a nil pointer is on the way
			return append(args[:0], value{}), nil
		}
		v, err := c.encode(x)
		if err != nil {
			return nil, c.Runtime.Errorf("cannot read field '%s' of %s (%v)", key, k.name, err)
		}
		return append(args[:0], v), nil
	}
}

func (c *Converter) setField(k *class, otherwise value) Body {
	return func(args []value) ([]value, error) {
		self, key := At(args, 1), At(args, 2)
		f, ok := k.fields[key.Str()]
		var err error
		switch {
		case !ok && !otherwise.IsNil():
			return c.Runtime.Evaluator.Call(otherwise, args)
		case !ok || !k.has(self):
			err = errors.New("the host exposes no such field")
		case !f.writable:
			err = errors.New("it is read-only")
		default:
			err = c.store(f, self, At(args, 3))
		}
		if err != nil {
			return nil, c.Runtime.Errorf("cannot set field '%s' of %s (%v)", key, k.name, err)
		}
		return nil, nil
	}
}

// store sets a field to v, or else leaves it as it was.
func (c *Converter) store(f field, self, v value) error {
	x, err := f.in(self)
	if err != nil {
		return err
	}
	d := decoder{Converter: c}
	if x.CanFloat() || x.CanInt() || x.Kind() == reflect.String { // all or nothing as it is
		return d.decode(v, x, 0)
	}
	fresh := reflect.New(x.Type()).Elem()
	if err = d.decode(v, fresh, 0); err == nil {
		x.Set(fresh)
	}
	return err
}
