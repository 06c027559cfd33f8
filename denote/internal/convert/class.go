package convert

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"denote/values"
)

// A class is a Go type whose values are userdata: one that the host declared,
// or that it has passed as an Object.
type class struct {
	name       string
	typ        reflect.Type
	declared   bool
	meta       *values.Table
	methods    *values.Table
	fields     map[string]field
	finalize   func(data any)
	signatures func(Shortcut) Body
}

// A Declaration is a denote.Type, with its type parameter erased.
type Declaration struct {
	Type                 reflect.Type
	Name                 string
	Fields, ReadOnly     []string
	Methods, Metamethods map[string]any
	Finalize             func(data any)
	Signatures           func(Shortcut) Body
}

// Declare has the values of a type cross as themselves from now on.
func (c *Converter) Declare(d Declaration) error {
	isPointer, named := d.Type.Kind() == reflect.Pointer, d.Type
	if isPointer {
		named = named.Elem()
	}
	switch {
	case named.PkgPath() == "" || named.Kind() == reflect.Interface || named.PkgPath() == reflect.TypeFor[value]().PkgPath():
		return errors.New("it must be a defined type of the host's, or a pointer to one, and no interface")
	case c.isDeclared(d.Type):
		return errors.New("it is declared already")
	case !isPointer && (len(d.Fields) > 0 || d.Finalize != nil):
		return errors.New("it crosses as a copy, so only its pointer type can have Fields or Finalize")
	}
	k := c.newClass(d.Type, d.Name, d.Signatures)
	k.declared, k.finalize = true, d.Finalize
	if err := errors.Join(k.expose(named, d.ReadOnly, false), k.expose(named, d.Fields, true)); err != nil {
		return err
	}
	if d.Methods == nil {
		c.addOwnMethods(k)
	}
	for _, name := range slices.Sorted(maps.Keys(d.Methods)) {
		f, err := funcOf(name, d.Methods[name])
		if err != nil {
			return err
		}
		c.addMethod(k, name, f)
	}
	for _, event := range slices.Sorted(maps.Keys(d.Metamethods)) {
		if err := c.addMetamethod(k, event, d.Metamethods[event]); err != nil {
			return err
		}
	}
	c.addAccess(k)
	if k.finalize != nil {
		k.meta.SetString("__gc", c.Host.Function(c.collect))
	}
	c.classes[k.typ] = k
	return nil
}

func (c *Converter) isDeclared(typ reflect.Type) bool {
	k := c.classes[typ]
	return k != nil && k.declared
}

// objectClass returns the class of an Object's type. It has the methods alone.
func (c *Converter) objectClass(typ reflect.Type) *class {
	k := c.classes[typ]
	if k == nil {
		k = c.newClass(typ, "", nil)
		c.addOwnMethods(k)
		k.meta.SetString("__index", k.methods.Value())
		k.meta.SetString("__newindex", c.Host.Function(c.setField(k, value{})))
		c.classes[typ] = k
	}
	return k
}

func (c *Converter) newClass(typ reflect.Type, name string, signatures func(Shortcut) Body) *class {
	if name == "" {
		name = typ.String()
	}
	if c.classes == nil {
		c.classes = map[reflect.Type]*class{}
	}
	heap := &c.Runtime.Heap
	k := &class{name: name, typ: typ, signatures: signatures, meta: heap.NewTable(0, 8), methods: heap.NewTable(0, 0)}
	k.meta.SetString("__name", values.String(name))
	k.meta.SetString("__metatable", values.String(name))
	c.addEquality(k, c.body(reflect.ValueOf(sameData), nil))
	if typ.Implements(reflect.TypeFor[error]()) {
		k.meta.SetString("__tostring", c.Host.Function(c.body(reflect.ValueOf(error.Error), nil)))
	} else if typ.Implements(reflect.TypeFor[fmt.Stringer]()) {
		k.meta.SetString("__tostring", c.Host.Function(c.body(reflect.ValueOf(fmt.Stringer.String), nil)))
	}
	return k
}

func sameData(a, b any) bool { return reflect.ValueOf(a).Comparable() && a == b }

// addEquality asks equal only about two values of the class.
func (c *Converter) addEquality(k *class, equal Body) {
	k.meta.SetString("__eq", c.Host.Function(func(args []value) ([]value, error) {
		if !k.has(At(args, 1)) || !k.has(At(args, 2)) {
			return append(args[:0], values.Bool(false)), nil
		}
		return equal(args)
	}))
}

// has reports whether v is a userdata whose data is of the class's type.
func (k *class) has(v value) bool {
	u := v.Userdata()
	return u != nil && reflect.TypeOf(u.Data) == k.typ
}

func funcOf(name string, x any) (reflect.Value, error) {
	f := reflect.ValueOf(x)
	if f.Kind() != reflect.Func || f.IsNil() {
		return f, fmt.Errorf("%s is a %T, not a func", name, x)
	}
	return f, nil
}

func (c *Converter) addOwnMethods(k *class) {
	for m := range k.typ.Methods() {
		c.addMethod(k, m.Name, m.Func)
	}
}

func (c *Converter) addMethod(k *class, name string, f reflect.Value) {
	body := c.body(f, k)
	k.methods.SetString(name, c.Host.Function(func(args []value) ([]value, error) {
		switch {
		case len(args) == 0:
			return nil, c.Runtime.ArgError(1, k.name+" expected, got no value; call a method with a colon")
		case !k.has(args[0]):
			return nil, c.Runtime.ArgError(1, c.mismatch(k.name, args[0]).Error())
		}
		return body(args)
	}))
}

func (c *Converter) addMetamethod(k *class, event string, x any) error {
	f, err := funcOf(event, x)
	switch {
	case err != nil:
		return err
	case event == "__gc":
		return errors.New("its finaliser is Finalize, not __gc")
	case !strings.HasPrefix(event, "__"):
		return fmt.Errorf("the metamethod %q does not start with __", event)
	}
	body := (&function{Converter: c, code: f, operator: true}).quickest(k)
	if event == "__eq" {
		c.addEquality(k, body)
	} else {
		k.meta.SetString(event, c.Host.Function(body))
	}
	return nil
}
