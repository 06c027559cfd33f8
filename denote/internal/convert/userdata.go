package convert

import (
	"cmp"
	"maps"
	"path"
	"reflect"
	"slices"
	"strings"
	"weak"

	"denote/values"
)

// objects remembers userdata, so that a pointer is the same one whenever it
// crosses, and is finalised once.
type objects struct {
	known     map[reference]weak.Pointer[values.Userdata] // which keeps the address in use
	survivors int                                         // of the last sweep of known

	unfinalized map[*values.Userdata]int // those with a Finalize, numbered in order of birth
	births      int
}

func referenceTo(pointer reflect.Value) reference {
	return reference{typ: pointer.Type(), address: pointer.Pointer()}
}

func (o *objects) remember(ref reference, u *values.Userdata) {
	if o.known == nil {
		o.known = map[reference]weak.Pointer[values.Userdata]{}
	} else if len(o.known) > 2*o.survivors+1024 {
		maps.DeleteFunc(o.known, func(_ reference, u weak.Pointer[values.Userdata]) bool { return u.Value() == nil })
		o.survivors = len(o.known)
	}
	o.known[ref] = weak.Make(u)
}

// declared returns x as a userdata, if its type or its pointer type is declared.
func (c *Converter) declared(x reflect.Value) (value, bool) {
	switch {
	case len(c.classes) == 0:
	case c.isDeclared(x.Type()):
		return c.object(x), true
	case x.Type().PkgPath() != "" && c.isDeclared(reflect.PointerTo(x.Type())):
		if !x.CanAddr() {
			copied := reflect.New(x.Type()).Elem()
			copied.Set(x)
			x = copied
		}
		return c.object(x.Addr()), true
	}
	return value{}, false
}

// IsDeclared reports whether x is of a declared type.
func (c *Converter) IsDeclared(x any) bool { return c.isDeclared(reflect.TypeOf(x)) }

// object returns the userdata that holds x.
func (c *Converter) object(x reflect.Value) value {
	if !x.IsValid() {
		return value{}
	}
	k, o, isPointer := c.objectClass(x.Type()), &c.objects, x.Kind() == reflect.Pointer
	if isPointer {
		if u := o.known[referenceTo(x)].Value(); u != nil && u.Meta == k.meta {
			return u.Value()
		}
	}
	u := &values.Userdata{Data: x.Interface(), Meta: k.meta, Env: c.Runtime.Globals}
	c.Made += 48
	if isPointer {
		o.remember(referenceTo(x), u)
	}
	if k.finalize != nil {
		if o.unfinalized == nil {
			o.unfinalized = map[*values.Userdata]int{}
		}
		o.births++
		o.unfinalized[u] = o.births
		c.Runtime.Track(u.Value())
	}
	return u.Value()
}

// classOf returns the class that u was made with, or nil.
func (c *Converter) classOf(u *values.Userdata) *class {
	if u != nil {
		if k := c.classes[reflect.TypeOf(u.Data)]; k != nil && k.meta == u.Meta {
			return k
		}
	}
	return nil
}

// dataOf returns the data of u, if it can be had as a typ.
func (c *Converter) dataOf(u *values.Userdata, typ reflect.Type) (reflect.Value, bool) {
	x, k := reflect.ValueOf(u.Data), c.classOf(u)
	switch {
	case k == nil && (!isHosts(u) || typ == reflect.TypeFor[any]()): // which takes the Value
		return x, false
	case k != nil && k.declared && x.Kind() == reflect.Pointer && x.Type().Elem() == typ:
		return x.Elem(), !x.IsNil()
	}
	return x, x.IsValid() && x.Type().AssignableTo(typ)
}

// isHosts tells a userdata that the host made from the library's own, such as a file.
func isHosts(u *values.Userdata) bool {
	typ := reflect.TypeOf(u.Data)
	if typ == nil {
		return true
	}
	if typ.Kind() == reflect.Pointer {
		typ = typ.Elem()
	}
	return !strings.HasPrefix(typ.PkgPath(), path.Dir(reflect.TypeFor[class]().PkgPath())+"/")
}

// adopt sees to it that the __gc of a userdata that the host put together runs, once.
func (c *Converter) adopt(u *values.Userdata) {
	if u.Meta == nil || u.Meta.GetString("__gc").IsNil() || c.classOf(u) != nil || !isHosts(u) {
		return
	}
	if ref := referenceTo(reflect.ValueOf(u)); c.objects.known[ref].Value() == nil {
		c.objects.remember(ref, u)
		c.Runtime.Track(u.Value())
	}
}

// collect is the __gc of a class with a Finalize.
func (c *Converter) collect(args []value) ([]value, error) {
	c.finalize(At(args, 1).Userdata())
	return nil, nil
}

func (c *Converter) finalize(u *values.Userdata) {
	if o := &c.objects; o.unfinalized[u] > 0 {
		delete(o.unfinalized, u)
		delete(o.known, referenceTo(reflect.ValueOf(u.Data)))
		c.classes[reflect.TypeOf(u.Data)].finalize(u.Data)
	}
}

// Finalizers returns the calls of Finalize that have yet to be made, newest first.
func (c *Converter) Finalizers() (calls []func()) {
	births := c.objects.unfinalized
	newestFirst := func(a, b *values.Userdata) int { return cmp.Compare(births[b], births[a]) }
	for _, u := range slices.SortedFunc(maps.Keys(births), newestFirst) {
		calls = append(calls, func() { c.finalize(u) })
	}
	return calls
}
