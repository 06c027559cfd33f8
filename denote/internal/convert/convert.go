// Package convert carries data and functions between Go and Lua. Package
// denote documents what each becomes.
package convert

import (
	"context"
	"errors"
	"math"
	"reflect"

	"denote/denote/internal/lib"
	"denote/values"
)

type value = values.Value

// A Body is the code of a host function, as in a values.Native, but with no
// duty to be safe: it may panic, and return any error.
type Body = func(args []values.Value) ([]values.Value, error)

// A Host is the state that a Converter works for.
type Host interface {
	// Call calls a Lua function.
	Call(ctx context.Context, f values.Value, args ...any) ([]values.Value, error)

	// Function returns a Lua function whose errors and panics Lua can catch.
	Function(Body) values.Value

	// Body returns the body of a func that reads its own arguments, or else nil.
	Body(f any) Body
}

// A Converter converts for one state.
type Converter struct {
	Runtime *lib.Runtime
	Host    Host

	// Object is a struct whose one field is data to be passed by reference.
	Object reflect.Type

	// Made counts about how many bytes of Lua data have been made.
	Made int

	classes map[reflect.Type]*class
	objects objects
}

// maxDepth bounds the nesting of the data that is copied.
const maxDepth = 10_000

var errTooDeep = errors.New("data is nested more than 10000 deep")

// Encode returns x as a Lua value.
func (c *Converter) Encode(x any) (values.Value, error) {
	if v := c.plain(x); !v.IsMiss() {
		return v, nil
	}
	return c.encode(reflect.ValueOf(x))
}

func (c *Converter) encode(x reflect.Value) (value, error) {
	if v := c.basic(x); !v.IsMiss() {
		return v, nil
	}
	return (&encoder{Converter: c}).encode(x, 0)
}

// basicTypes are the commonest of the types that say nothing of how they convert.
var basicTypes = [reflect.UnsafePointer + 1]reflect.Type{
	reflect.Bool: reflect.TypeFor[bool](), reflect.String: reflect.TypeFor[string](),
	reflect.Int: reflect.TypeFor[int](), reflect.Int64: reflect.TypeFor[int64](), reflect.Float64: reflect.TypeFor[float64](),
}

func isBasic(x reflect.Value) bool { return x.IsValid() && basicTypes[x.Kind()] == x.Type() }

// basic is plain by reflection.
func (c *Converter) basic(x reflect.Value) value {
	switch {
	case !isBasic(x):
		return values.Miss()
	case x.CanFloat():
		return float(x.Float())
	case x.CanInt():
		return c.integer(x.Int())
	case x.Kind() == reflect.String:
		return c.text(x.String())
	}
	return values.Bool(x.Bool())
}

// plain is Encode for the types that need no reflection. It gives Miss for the
// others, and where Encode would fail. It does not keep x.
func (c *Converter) plain(x any) value {
	switch x := x.(type) {
	case float64:
		return float(x)
	case int:
		return c.integer(int64(x))
	case int64:
		return c.integer(x)
	case string:
		return c.text(x)
	case bool:
		return values.Bool(x)
	case value:
		return c.Admit(x)
	}
	return values.Miss()
}

// float keeps out the NaNs that values reserves.
func float(x float64) value {
	if math.IsNaN(x) {
		x = math.NaN()
	}
	return values.Number(x)
}

// integer gives Miss if this version's numbers cannot hold i.
func (c *Converter) integer(i int64) value {
	if c.Runtime.Heap.Integers {
		return values.Integer(i)
	}
	if f := float64(i); uint64(i) <= 1<<53 || f < 1<<63 && int64(f) == i {
		return values.Number(f)
	}
	return values.Miss()
}

func (c *Converter) text(s string) value {
	if len(s) > values.MaxString {
		return values.Miss()
	}
	c.Made += len(s)
	return values.String(s)
}

// Admit returns a value that the host made, as Lua may have it: an integer is
// a float in a version without them, and the __gc of a userdata will run.
func (c *Converter) Admit(v values.Value) values.Value {
	if v.IsInteger() {
		return c.Runtime.Whole(v.Integer())
	}
	if u := v.Userdata(); u != nil {
		c.adopt(u)
	}
	return v
}
