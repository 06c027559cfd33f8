package denote

import (
	"fmt"
	"reflect"

	"denote/denote/internal/convert"
)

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
//	Object, and a type given to Declare          a userdata
//	Value, *values.Table and the like            itself
//
// Data is copied, and what is shared or cyclic stays so. A Go integer is a Lua
// integer in a version that has them, and one that a Lua number cannot hold
// exactly is an error. The tag `lua:"name"` renames a field, and `lua:"-"` leaves it out.
//
// A func takes its arguments by Decode and gives its results by Encode, unless
// it is a func(*Call) error. It may start with a context.Context, for the run's,
// and may end with an error, which becomes a Lua error with that cause. So does
// a panic, as a *PanicError. See also Throw and Suspend.
func (s *State) Encode(x any) (Value, error) { return s.converter.Encode(x) }

// Decode stores v in what target points to. It is the inverse of Encode, calls
// no metamethod, and converts between numbers and strings as Lua's library does.
//
// A number must fit an integer target exactly. A field is matched by its name, or else
// by its name in lower case, and is left as it is if the table lacks it. A func
// must end with an error result, and may start with a context.Context. A Value
// takes v itself. An empty interface takes nil, a bool, an int64 for an integer, a
// float64, a string, []any for a table with only the keys 1 to n, map[string]any
// for one with only string keys or none, map[any]any for any other, the data of an
// Object or of a declared type, or else the Value.
func (s *State) Decode(v Value, target any) error { return s.converter.Decode(v, target) }

// An Object passes Go data to Lua by reference, where Encode would copy it. Lua
// gets a userdata, on which it can call the data's exported methods with a colon,
// and Decode gives the same data back. For fields and operators, see Declare.
type Object struct{ Data any }

// A Type says what Lua may do with a T, which is usually a pointer to a struct.
// It holds nothing of a state, so one Type serves any number of them.
type Type[T any] struct {
	// Name is what messages call the type. Empty means its name in Go.
	Name string

	// Fields are the struct's fields that Lua may read and set, and ReadOnly
	// those that it may only read. The tag `lua:"name"` renames one. A slice
	// or a map is copied when it is read. Any other name is an error in Lua.
	Fields, ReadOnly []string

	// Methods are called with a colon: each is a func that takes the T first.
	// Nil means the exported methods of T, under their own names.
	Methods map[string]any

	// Metamethods are funcs by the name of their event, such as "__add", "__len"
	// or "__close". An "__index" or a "__newindex" serves the keys that name no
	// field or method. Without a "__tostring", T's Error or String method is used.
	Metamethods map[string]any

	// Finalize, if not nil, is called once Lua can no longer reach a T that it
	// was given, or at the latest when the state is closed.
	Finalize func(T)
}

// Declare makes every T that crosses into s from now on a userdata, as t
// describes, and every such userdata a T again. One pointer is always the same
// userdata. If T is a pointer, a value of the type that it points to crosses too:
// by its address if it has one, as a field does, and otherwise as a copy.
func Declare[T any](s *State, t Type[T]) error {
	d := convert.Declaration{
		Type: reflect.TypeFor[T](), Name: t.Name, Fields: t.Fields, ReadOnly: t.ReadOnly,
		Methods: t.Methods, Metamethods: t.Metamethods, Signatures: convert.MethodSignatures[T],
	}
	if t.Finalize != nil {
		d.Finalize = func(data any) { t.Finalize(data.(T)) }
	}
	if err := s.converter.Declare(d); err != nil {
		return fmt.Errorf("cannot declare %s: %w", d.Type, err)
	}
	return nil
}
