package denote

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"runtime/debug"

	"denote/denote/internal/lib"
	"denote/denote/style"
	"denote/values"
)

// An Object passes Go data to Lua by reference, where Encode would copy it. Lua
// gets a userdata, on which it can call the data's exported methods with a colon,
// and Decode gives the same data back.
type Object struct{ Data any }

// userdata returns the Lua value of an Object.
func (s *State) userdata(data any) Value {
	if data == nil {
		return Value{}
	}
	typ := reflect.TypeOf(data)
	meta := s.metatables[typ]
	if meta == nil {
		methods := s.runtime.Heap.NewTable(0, typ.NumMethod())
		for m := range typ.Methods() {
			methods.SetString(m.Name, s.hostFunction(m.Func))
		}
		meta = s.runtime.Heap.NewTable(0, 3)
		meta.SetString("__index", methods.Value())
		meta.SetString("__metatable", values.String(typ.String()))
		meta.SetString("__eq", s.hostFunction(reflect.ValueOf(sameData)))
		s.metatables[typ] = meta
	}
	return (&values.Userdata{Data: data, Meta: meta, Env: s.runtime.Globals}).Value()
}

func sameData(a, b any) bool { return reflect.ValueOf(a).Comparable() && a == b }

// isObject tells an Object from the library's own userdata, such as a file.
func (s *State) isObject(u *values.Userdata) bool {
	return u.Meta != nil && u.Meta == s.metatables[reflect.TypeOf(u.Data)]
}

// hostFunction returns the Lua function that calls the Go func f.
func (s *State) hostFunction(f reflect.Value) Value {
	call := func(args []Value) (results []Value, err error) {
		defer func() {
			if fault := recover(); fault != nil {
				err = s.throw(&PanicError{Value: fault, Stack: debug.Stack()})
			}
		}()
		in, err := s.decodeArguments(f.Type(), args)
		if err != nil {
			return nil, err
		}
		out := f.Call(in)
		if s.unusable != nil { // since a call that f made
			return nil, s.unusable
		}
		if endsWithError(f.Type()) {
			if failure := out[len(out)-1]; !failure.IsNil() {
				return nil, s.throw(failure.Interface().(error)) //nolint:forcetypeassert // by its type
			}
			out = out[:len(out)-1]
		}
		e := encoder{state: s}
		results = make([]Value, len(out))
		for i, x := range out {
			if results[i], err = e.encode(x, 0); err != nil {
				return nil, s.throw(fmt.Errorf("bad result #%d (%w)", i+1, err))
			}
		}
		// A call is one step, however much time and memory it took.
		return results, cmp.Or(s.runtime.Hold(int64(e.size)), s.runtime.CheckLimits())
	}
	return values.NewNative(s.runtime.Globals, values.Native{Call: call}).Value()
}

func endsWithError(f reflect.Type) bool {
	return f.NumOut() > 0 && f.Out(f.NumOut()-1) == reflect.TypeFor[error]()
}

// decodeArguments treats missing arguments as nil and drops extra ones, as Lua does.
func (s *State) decodeArguments(f reflect.Type, args []Value) ([]reflect.Value, error) {
	in := make([]reflect.Value, 0, f.NumIn())
	d := decoder{state: s}
	for taken := 0; len(in) < f.NumIn() || f.IsVariadic(); {
		typ := f.In(min(len(in), f.NumIn()-1))
		if f.IsVariadic() && len(in) >= f.NumIn()-1 {
			if typ = typ.Elem(); taken >= len(args) {
				break
			}
		}
		if typ == reflect.TypeFor[context.Context]() {
			in = append(in, reflect.ValueOf(s.runtime.Meter.Context()))
			continue
		}
		var v Value
		if taken < len(args) {
			v = args[taken]
		}
		taken++
		x := reflect.New(typ).Elem()
		if err := d.decode(v, x, 0); err != nil {
			return nil, s.runtime.ArgError(taken, err.Error())
		}
		in = append(in, x)
	}
	return in, nil
}

// throw turns a host's error into what its Lua caller meets. An error that came
// out of Lua goes back as the value that it was, and the end of the run stays so.
func (s *State) throw(err error) error {
	if over := s.runtime.CheckLimits(); over != nil {
		return over
	}
	if exit, ok := errors.AsType[*ExitError](err); ok {
		return &lib.StatusError{Code: exit.Code}
	}
	if limit, ok := errors.AsType[*style.LimitError](err); ok && limit.Resource != style.Time && s.reached == limit {
		if limit.Resource == style.Steps {
			return &style.LimitError{Resource: style.Steps, Limit: s.limits.MaxSteps}
		}
		return limit
	}
	if e, ok := err.(*Error); ok && e.origin == s { //nolint:errorlint // a wrapped one has a new message
		return &lib.Thrown{Value: e.Value, Cause: e.cause}
	}
	return &lib.Thrown{Value: values.String(s.runtime.Where(1) + err.Error()), Cause: err}
}

// decodeFunc stores in x a Go func that calls the Lua function f.
func (s *State) decodeFunc(f Value, x reflect.Value) error {
	typ := x.Type()
	if !f.IsFunction() {
		return mismatch("function", f)
	}
	if !endsWithError(typ) {
		return fmt.Errorf("%s cannot report that a Lua function failed: it must end with an error result", typ)
	}
	x.Set(reflect.MakeFunc(typ, func(in []reflect.Value) []reflect.Value {
		out := make([]reflect.Value, typ.NumOut())
		for i := range out {
			out[i] = reflect.New(typ.Out(i)).Elem()
		}
		if err := s.callFromFunc(f, typ, in, out[:len(out)-1]); err != nil {
			out[len(out)-1].Set(reflect.ValueOf(err))
		}
		return out
	}))
	return nil
}

func (s *State) callFromFunc(f Value, typ reflect.Type, in, out []reflect.Value) error {
	ctx := context.Background()
	var args []any
	for i, x := range in {
		switch given, isContext := x.Interface().(context.Context); {
		case i == 0 && isContext:
			ctx = given
		case i == len(in)-1 && typ.IsVariadic():
			for _, item := range x.Seq2() {
				args = append(args, item.Interface())
			}
		default:
			args = append(args, x.Interface())
		}
	}
	results, err := s.Call(ctx, f, args...)
	if err != nil {
		return err
	}
	results = append(results, make([]Value, len(out))...)
	d := decoder{state: s}
	for i, x := range out {
		if err := d.decode(results[i], x, 0); err != nil {
			return fmt.Errorf("bad result #%d (%w)", i+1, err)
		}
	}
	return nil
}
