package direct

import (
	"errors"

	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// A partial function returns ErrUndefined where it is undefined.
type partial[A, B any] interface{ ~func(A) (B, error) }

// ErrUndefined is the value of ⊥.
var ErrUndefined = errors.New("undefined")

// ⊥ x = undefined
func bottom[A, B any](A) (nothing B, err error) { return nothing, ErrUndefined }

// Approximation returns Fⁿ(⊥).
func Approximation[P partial[A, B], A, B any](functional func(P) P, n int) P {
	g := P(bottom[A, B])
	for range n {
		g = functional(g)
	}
	return g
}

// Fix returns FIX F = ⊔ {Fⁿ(⊥)}, by applying each approximation in turn until one is defined.
func Fix[P partial[A, B], A, B any](functional func(P) P) P {
	return func(x A) (B, error) {
		for g := P(bottom[A, B]); ; g = functional(g) {
			if y, err := g(x); !errors.Is(err, ErrUndefined) {
				return y, err
			}
		}
	}
}

// Approximate is Run for one loop, with Fⁿ(⊥) in place of its FIX F.
func Approximate(s *core.State, loop *syntax.While, n int) error {
	_, err := Approximation(newDirect(s).functional(loop), n)(s)
	return err
}
