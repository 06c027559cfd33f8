package quick

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	"testing"
	"time"
)

// lists is a suite whose programs are lists of numbers; onBig runs for any with a number over 900.
func lists(onBig func(context.Context) error) Property[[]int] {
	return Property[[]int]{
		Generate: func(t *Source) []int {
			list := make([]int, Uniform(t, 9))
			for i := range list {
				list[i] = Uniform(t, 1000)
			}
			return list
		},
		Show: func(list []int) string { return fmt.Sprint(list) },
		Check: func(ctx context.Context, list []int, tally *Tally) error {
			tally.Add("number", int64(len(list)))
			tally.Ended(Normal)
			if slices.ContainsFunc(list, func(n int) bool { return n > 900 }) {
				return onBig(ctx)
			}
			return nil
		},
	}
}

func run(t *testing.T, p Claim, options Options) Report {
	t.Helper()
	report, err := Suite{Property: p}.Run(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func tooBig(context.Context) error { return errors.New("too big") }

func TestSeedAloneDecidesThePrograms(t *testing.T) {
	p := lists(func(context.Context) error { return nil })
	numbers := func(seed uint64, workers int) int64 {
		report := run(t, p, Options{Seed: seed, Runs: 300, Workers: workers})
		if report.Programs != 300 || report.Tally.Outcomes[Normal] != 300 || report.Failure != nil {
			t.Fatalf("got %+v", report)
		}
		return report.Tally.Constructs["number"]
	}
	if a, b, c := numbers(1, 1), numbers(1, 4), numbers(2, 4); a != b || a == c {
		t.Errorf("numbers drawn: %d by one worker, %d by four, %d with another seed", a, b, c)
	}
}

func TestFailuresAreShrunk(t *testing.T) {
	batched := lists(tooBig)
	batched.CheckBatch = func(ctx context.Context, all [][]int, tally *Tally) error {
		return batched.Check(ctx, slices.Concat(all...), tally)
	}
	first := run(t, lists(tooBig), Options{Workers: 1}).Programs
	for want, p := range map[string]Property[[]int]{
		"too big":     lists(tooBig),
		"too":         batched,
		"crash: oops": lists(func(context.Context) error { panic("oops") }),
	} {
		report := run(t, p, Options{Workers: 4})
		if f := report.Failure; f == nil || f.Program != "[901]" || !strings.HasPrefix(f.Difference, want) || report.Programs != first {
			t.Errorf("%s: got %+v at program %d, want one number at program %d", want, f, report.Programs, first)
		}
	}
}

func TestSmallerGoesOnFromTheChoices(t *testing.T) {
	p := lists(tooBig)
	p.Generate = func(*Source) []int { return []int{1, 2, 950, 3} }
	p.Smaller = func(list []int) iter.Seq[[]int] {
		return func(yield func([]int) bool) {
			for i := 0; i < len(list) && yield(slices.Delete(slices.Clone(list), i, i+1)); i++ {
			}
		}
	}
	if f := run(t, p, Options{}).Failure; f == nil || f.Program != "[950]" {
		t.Errorf("got %+v", f)
	}
}

func TestHangIsAFailure(t *testing.T) {
	release := make(chan struct{})
	defer close(release)
	p := lists(func(context.Context) error { <-release; return nil })
	f := run(t, p, Options{Patience: time.Millisecond, ShrinkTime: time.Nanosecond}).Failure
	if f == nil || !strings.HasPrefix(f.Difference, "hang:") {
		t.Errorf("got %+v", f)
	}
}

func TestNoVerdict(t *testing.T) {
	badGenerator := lists(tooBig)
	badGenerator.Generate = func(t *Source) []int { return make([]int, Uniform(t, 2)-1) }
	for _, p := range []Property[[]int]{badGenerator, lists(func(context.Context) error { return ErrCannotCheck })} {
		if report, err := (Suite{Property: p}).Run(t.Context(), Options{}); !errors.Is(err, ErrCannotCheck) || report.Failure != nil {
			t.Errorf("got %+v, %v", report, err)
		}
	}
}

func TestWeightedFollowsItsWeights(t *testing.T) {
	weights := []int{1, 0, 6, 3}
	counts := make([]int, len(weights))
	for number := range 10_000 {
		counts[Weighted(NewSource(1, number), weights...)]++
	}
	for i, weight := range weights {
		if counts[i] < weight*850 || counts[i] > weight*1150 {
			t.Errorf("weights %v gave %v", weights, counts)
		}
	}
}
