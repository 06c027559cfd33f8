package convert

import (
	"context"
	"fmt"
	"reflect"
	"strings"

	"denote/values"
)

// This file calls Go funcs from Lua, and Lua functions from Go funcs, by reflection.

// body returns the code that calls the Go func f. Its class, if it has one,
// knows the common signatures of methods.
func (c *Converter) body(f reflect.Value, of *class) Body {
	return (&function{Converter: c, code: f}).quickest(of)
}

// A function is a Go func of any signature.
type function struct {
	*Converter
	code     reflect.Value
	operator bool            // so nil does not stand for a pointer of a declared type
	spare    []reflect.Value // a zero variable for each parameter, while no call is using them
}

func (f *function) quickest(of *class) Body {
	code := f.code.Interface()
	if body := f.Host.Body(code); body != nil {
		return body
	}
	signatures := commonSignatures
	if of != nil && of.signatures != nil {
		signatures = of.signatures
	}
	if body := signatures(Shortcut{f.Converter, code, f.call}); body != nil {
		return body
	}
	return f.call
}

func (f *function) call(args []value) ([]value, error) {
	in, err := f.arguments(args)
	if err != nil {
		return nil, err
	}
	typ, out := f.code.Type(), f.code.Call(in)
	f.spare = in[:fixedParameters(typ)]
	for _, x := range f.spare {
		x.SetZero()
	}
	clear(in[len(f.spare):])
	if endsWithError(typ) {
		if failure := out[len(out)-1]; !failure.IsNil() {
			return nil, failure.Interface().(error)
		}
		out = out[:len(out)-1]
	}
	e, results := encoder{Converter: f.Converter}, args[:0]
	for i, x := range out {
		v, err := e.encode(x, 0)
		if err != nil {
			return nil, badResult(i+1, err)
		}
		results = append(results, v)
	}
	return results, nil
}

func badResult(n int, err error) error { return fmt.Errorf("bad result #%d (%w)", n, err) }

func endsWithError(f reflect.Type) bool {
	return f.NumOut() > 0 && f.Out(f.NumOut()-1) == reflect.TypeFor[error]()
}

func fixedParameters(f reflect.Type) int {
	if f.IsVariadic() {
		return f.NumIn() - 1
	}
	return f.NumIn()
}

// arguments treats missing arguments as nil and drops extra ones, as Lua does.
func (f *function) arguments(args []value) ([]reflect.Value, error) {
	typ, in := f.code.Type(), f.spare
	fixed := fixedParameters(typ)
	for f.spare = nil; len(in) < fixed; {
		in = append(in, reflect.New(typ.In(len(in))).Elem())
	}
	d := decoder{Converter: f.Converter}
	for i, taken := 0, 0; i < fixed || typ.IsVariadic() && taken < len(args); i++ {
		if i >= fixed {
			in = append(in, reflect.New(typ.In(fixed).Elem()).Elem())
		} else if in[i].Type() == reflect.TypeFor[context.Context]() {
			in[i].Set(reflect.ValueOf(f.Runtime.Meter.Context()))
			continue
		}
		taken++
		if err := d.argument(args, taken, in[i], f.operator); err != nil {
			return nil, err
		}
	}
	return in, nil
}

// Argument is Decode for argument n, from 1. Its error is Lua's for a bad argument.
func (c *Converter) Argument(args []values.Value, n int, target any) error {
	pointer := reflect.ValueOf(target)
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		return c.Decode(value{}, target)
	}
	return (&decoder{Converter: c}).argument(args, n, pointer.Elem(), false)
}

func (d *decoder) argument(args []value, n int, x reflect.Value, refuseNil bool) error {
	v, missing := At(args, n), n > len(args)
	var err error
	if v.IsNil() && (missing || refuseNil) && d.isDeclared(x.Type()) {
		err = d.mismatch(d.classes[x.Type()].name, v)
	} else if err = d.decode(v, x, 0); err == nil {
		return nil
	}
	message := err.Error()
	if start, ok := strings.CutSuffix(message, "got nil"); ok && missing {
		message = start + "got no value"
	}
	return d.Runtime.ArgError(n, message)
}

// At returns argument n, from 1, or nil if there is none.
func At(args []values.Value, n int) values.Value {
	if uint(n-1) < uint(len(args)) {
		return args[n-1]
	}
	return value{}
}

// decodeFunc stores in x a Go func that calls the Lua function f.
func (c *Converter) decodeFunc(f value, x reflect.Value) error {
	typ := x.Type()
	if !f.IsFunction() {
		return c.mismatch("function", f)
	}
	if !endsWithError(typ) {
		return fmt.Errorf("%s cannot report that a Lua function failed: it must end with an error result", typ)
	}
	x.Set(reflect.MakeFunc(typ, func(in []reflect.Value) []reflect.Value {
		out := make([]reflect.Value, typ.NumOut())
		for i := range out {
			out[i] = reflect.New(typ.Out(i)).Elem()
		}
		if err := c.callFromFunc(f, typ, in, out[:len(out)-1]); err != nil {
			out[len(out)-1].Set(reflect.ValueOf(err))
		}
		return out
	}))
	return nil
}

func (c *Converter) callFromFunc(f value, typ reflect.Type, in, out []reflect.Value) error {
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
	results, err := c.Host.Call(ctx, f, args...)
	if err != nil {
		return err
	}
	d := decoder{Converter: c}
	for i, x := range out {
		if err := d.decode(At(results, i+1), x, 0); err != nil {
			return badResult(i+1, err)
		}
	}
	return nil
}
