package convert

import (
	"context"

	"denote/denote/internal/numeric"
	"denote/values"
)

// This file adds speed and no meaning. It calls a func of a common signature
// without reflection. An argument that is not plainly of its parameter's type
// sends the call the general way, which converts it or says what is wrong.

// A Shortcut is a request for a quicker body of a func.
type Shortcut struct {
	c       *Converter
	f       any
	general Body
}

// commonSignatures lists the parameters that have a shortcut. The results may
// be none or one of a plain type, with or without an error.
func commonSignatures(s Shortcut) Body {
	return s.first(
		of0,
		of1[float64], of1[int], of1[int64], of1[string], of1[bool], of1[value], of1[context.Context],
		of2[float64, float64], of2[int, int], of2[int64, int64], of2[string, string], of2[value, value],
		of2[string, int], of2[string, float64], of2[string, value], of2[int, string],
		of2[context.Context, string], of2[context.Context, int],
		of3[float64, float64, float64], of3[int, int, int], of3[string, string, string],
	)
}

// MethodSignatures is commonSignatures for the methods of a T.
func MethodSignatures[T any](s Shortcut) Body {
	return s.first(of1[T], of2[T, float64], of2[T, int], of2[T, string], of2[T, T], of3[T, float64, float64])
}

func (s Shortcut) first(candidates ...func(Shortcut) Body) Body {
	for _, of := range candidates {
		if body := of(s); body != nil {
			return body
		}
	}
	return nil
}

// reading returns how argument n is read for a parameter of type A, and the number of the next.
func reading[A any](c *Converter, n int) (read func(args []value) (A, bool), next int) {
	var reader any
	switch any((*A)(nil)).(type) {
	case *context.Context:
		reader, n = func([]value) (context.Context, bool) { return c.Runtime.Meter.Context(), true }, n-1
	case *float64:
		reader = func(args []value) (float64, bool) { v := At(args, n); return v.Float(), v.IsNumber() }
	case *int64:
		reader = func(args []value) (int64, bool) { return numeric.ToInteger(At(args, n)) }
	case *int:
		reader = func(args []value) (int, bool) { return Int(At(args, n)) }
	case *string:
		reader = func(args []value) (string, bool) { v := At(args, n); return v.Str(), v.IsString() }
	case *bool:
		reader = func(args []value) (bool, bool) { v := At(args, n); return v.Truth(), v.Type() == values.TypeBoolean }
	case *value:
		reader = func(args []value) (value, bool) { return At(args, n), true }
	default:
		reader = func(args []value) (a A, ok bool) {
			if u := At(args, n).Userdata(); u != nil {
				a, ok = u.Data.(A)
			}
			return a, ok
		}
	}
	return reader.(func([]value) (A, bool)), n + 1
}

// Int returns the int that v is, if it is one.
func Int(v values.Value) (int, bool) {
	i, ok := numeric.ToInteger(v)
	return int(i), ok && int64(int(i)) == i
}

// none returns the results of a func that has only an error, or nothing.
func none(err error) ([]value, error) { return nil, err }

// one returns the results of a func that has one besides its error.
func one[R any](c *Converter, args []value, r R, err error) ([]value, error) {
	if err != nil {
		return nil, err
	}
	v := c.plain(r)
	if v.IsMiss() {
		_, err := c.Encode(r)
		return nil, badResult(1, err)
	}
	return append(args[:0], v), nil
}

// In the rest of the file, ofN recognises a func of N parameters, and givingN
// one whose result is an R. A callN makes the call once the arguments are read.
type (
	call1[A any]       func([]value, A) ([]value, error)
	call2[A, B any]    func([]value, A, B) ([]value, error)
	call3[A, B, C any] func([]value, A, B, C) ([]value, error)
)

// find returns the call of the first of the candidates to recognise the func.
func find[Call any](s Shortcut, candidates ...func(*Converter, any) (Call, bool)) (call Call, ok bool) {
	for _, giving := range candidates {
		if call, ok = giving(s.c, s.f); ok {
			break
		}
	}
	return call, ok
}

func of0(s Shortcut) Body {
	call, _ := find(s, silent0, giving0[float64], giving0[int], giving0[int64], giving0[string], giving0[bool], giving0[value])
	return call
}

func silent0(_ *Converter, f any) (Body, bool) {
	switch f := f.(type) {
	case func():
		return func([]value) ([]value, error) { f(); return none(nil) }, true
	case func() error:
		return func([]value) ([]value, error) { return none(f()) }, true
	}
	return nil, false
}

func giving0[R any](to *Converter, f any) (Body, bool) {
	switch f := f.(type) {
	case func() R:
		return func(args []value) ([]value, error) { return one(to, args, f(), nil) }, true
	case func() (R, error):
		return func(args []value) ([]value, error) { r, err := f(); return one(to, args, r, err) }, true
	}
	return nil, false
}

func of1[A any](s Shortcut) Body {
	call, ok := find(s, silent1[A], giving1[A, float64], giving1[A, int], giving1[A, int64],
		giving1[A, string], giving1[A, bool], giving1[A, value])
	if !ok {
		return nil
	}
	readA, _ := reading[A](s.c, 1)
	return func(args []value) ([]value, error) {
		a, okA := readA(args)
		if okA {
			return call(args, a)
		}
		return s.general(args)
	}
}

func silent1[A any](_ *Converter, f any) (call1[A], bool) {
	switch f := f.(type) {
	case func(A):
		return func(_ []value, a A) ([]value, error) { f(a); return none(nil) }, true
	case func(A) error:
		return func(_ []value, a A) ([]value, error) { return none(f(a)) }, true
	}
	return nil, false
}

func giving1[A, R any](to *Converter, f any) (call1[A], bool) {
	switch f := f.(type) {
	case func(A) R:
		return func(args []value, a A) ([]value, error) { return one(to, args, f(a), nil) }, true
	case func(A) (R, error):
		return func(args []value, a A) ([]value, error) { r, err := f(a); return one(to, args, r, err) }, true
	}
	return nil, false
}

func of2[A, B any](s Shortcut) Body {
	call, ok := find(s, silent2[A, B], giving2[A, B, float64], giving2[A, B, int], giving2[A, B, int64],
		giving2[A, B, string], giving2[A, B, bool], giving2[A, B, value])
	if !ok {
		return nil
	}
	readA, n := reading[A](s.c, 1)
	readB, _ := reading[B](s.c, n)
	return func(args []value) ([]value, error) {
		a, okA := readA(args)
		b, okB := readB(args)
		if okA && okB {
			return call(args, a, b)
		}
		return s.general(args)
	}
}

func silent2[A, B any](_ *Converter, f any) (call2[A, B], bool) {
	switch f := f.(type) {
	case func(A, B):
		return func(_ []value, a A, b B) ([]value, error) { f(a, b); return none(nil) }, true
	case func(A, B) error:
		return func(_ []value, a A, b B) ([]value, error) { return none(f(a, b)) }, true
	}
	return nil, false
}

func giving2[A, B, R any](to *Converter, f any) (call2[A, B], bool) {
	switch f := f.(type) {
	case func(A, B) R:
		return func(args []value, a A, b B) ([]value, error) { return one(to, args, f(a, b), nil) }, true
	case func(A, B) (R, error):
		return func(args []value, a A, b B) ([]value, error) { r, err := f(a, b); return one(to, args, r, err) }, true
	}
	return nil, false
}

func of3[A, B, C any](s Shortcut) Body {
	call, ok := find(s, silent3[A, B, C], giving3[A, B, C, float64], giving3[A, B, C, int], giving3[A, B, C, int64],
		giving3[A, B, C, string], giving3[A, B, C, bool], giving3[A, B, C, value])
	if !ok {
		return nil
	}
	readA, n := reading[A](s.c, 1)
	readB, n := reading[B](s.c, n)
	readC, _ := reading[C](s.c, n)
	return func(args []value) ([]value, error) {
		a, okA := readA(args)
		b, okB := readB(args)
		c, okC := readC(args)
		if okA && okB && okC {
			return call(args, a, b, c)
		}
		return s.general(args)
	}
}

func silent3[A, B, C any](_ *Converter, f any) (call3[A, B, C], bool) {
	switch f := f.(type) {
	case func(A, B, C):
		return func(_ []value, a A, b B, c C) ([]value, error) { f(a, b, c); return none(nil) }, true
	case func(A, B, C) error:
		return func(_ []value, a A, b B, c C) ([]value, error) { return none(f(a, b, c)) }, true
	}
	return nil, false
}

func giving3[A, B, C, R any](to *Converter, f any) (call3[A, B, C], bool) {
	switch f := f.(type) {
	case func(A, B, C) R:
		return func(args []value, a A, b B, c C) ([]value, error) { return one(to, args, f(a, b, c), nil) }, true
	case func(A, B, C) (R, error):
		return func(args []value, a A, b B, c C) ([]value, error) { r, err := f(a, b, c); return one(to, args, r, err) }, true
	}
	return nil, false
}
