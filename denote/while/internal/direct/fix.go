package while

import (
	"context"
	"errors"

	"denote/denote/style"
	syntax "denote/syntax/while"
)

// A Partial is a partial function. Where it is undefined it returns ErrUndefined.
type Partial[A, B any] func(A) (B, error)

// ErrUndefined is the value of ⊥.
var ErrUndefined = errors.New("undefined")

// ⊥ x = undefined
func bottom[A, B any](A) (nothing B, err error) { return nothing, ErrUndefined }

// Approximation returns Fⁿ(⊥).
func Approximation[A, B any](functional func(Partial[A, B]) Partial[A, B], n int) Partial[A, B] {
	g := Partial[A, B](bottom[A, B])
	for range n {
		g = functional(g)
	}
	return g
}

// Fix returns FIX F = ⊔ {Fⁿ(⊥)}, the least fixed point of a continuous F. It
// applies each approximation in turn until one is defined, so it does not
// return where the fixed point is undefined.
func Fix[A, B any](functional func(Partial[A, B]) Partial[A, B]) Partial[A, B] {
	return func(x A) (B, error) {
		for g := Partial[A, B](bottom[A, B]); ; g = functional(g) {
			if y, err := g(x); !errors.Is(err, ErrUndefined) {
				return y, err
			}
		}
	}
}

// Approximate is Run in direct style for one loop, with Fⁿ(⊥) in place of its
// FIX F. The error is ErrUndefined if the loop needs n turns or more.
func Approximate(ctx context.Context, loop *syntax.While, n int, initial State, limits style.Limits) (Result, error) {
	loop, err := executable(loop)
	if err != nil {
		return Result{}, err
	}
	s := newState(ctx, initial, limits)
	_, err = Approximation(direct{}.functional(loop), n)(s)
	return s.result(nil), err
}
