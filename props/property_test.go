package props

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func noneOver900(generator *rapid.Generator[[]int]) Suite {
	return Suite{Property: Property[[]int]{
		Generator: func() *rapid.Generator[[]int] { return generator },
		Show:      func(list []int) string { return fmt.Sprint(list) },
		Check: func(_ context.Context, list []int, _ *Tally) error {
			if slices.ContainsFunc(list, func(n int) bool { return n > 900 }) {
				return errors.New("too big")
			}
			return nil
		},
	}}
}

func TestRapidShrinksAFailure(t *testing.T) {
	report, err := noneOver900(rapid.SliceOf(rapid.IntRange(0, 999))).Run(t.Context(), Options{})
	if f := report.Failure; err != nil || f == nil || len(f.Program) != len("[901]") {
		t.Errorf("got %+v, %v", f, err)
	}
}

func TestAGeneratorsPanicIsNoVerdict(t *testing.T) {
	bad := rapid.Custom(func(t *rapid.T) []int { return make([]int, Uniform(t, 2)-Weighted(t, 1, 1)) })
	if report, err := noneOver900(bad).Run(t.Context(), Options{}); !errors.Is(err, ErrCannotCheck) || report.Failure != nil {
		t.Errorf("got %+v, %v", report, err)
	}
}
