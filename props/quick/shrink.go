package quick

import (
	"context"
	"errors"
	"slices"
	"time"
)

// A shrinker keeps the shortest program seen to fail.
type shrinker[P any] struct {
	*search[P]
	ctx   context.Context
	best  P
	cut   string // the text of best, once it is a variant
	stuck int    // goroutines lost to checks that never returned
}

// maxStuck bounds the goroutines that shrinking a hang may leave spinning.
const maxStuck = 8

// shrink sets the report's Failure to the smallest counterexample that it finds.
func (s *search[P]) shrink(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, s.options.ShrinkTime)
	defer cancel()
	k := &shrinker[P]{search: s, ctx: ctx}
	k.keep(s.first.program, s.Show(s.first.program), s.first.err)
	limit := s.options.ShrinkTime
	if s.Smaller != nil {
		limit /= 200 // variants do the most
	}
	if s.Shrink != nil {
		s.Shrink(k.best, limit, k.fails)
	} else {
		k.byChoices(limit)
	}
	if s.Smaller != nil {
		k.byVariants()
	}
}

func (k *shrinker[P]) keep(program P, text string, err error) {
	k.best = program
	k.report.Failure = &Failure{Program: text, Difference: err.Error()}
	k.options.Progress(Report{Programs: k.report.Programs, Elapsed: k.report.Elapsed, Failure: k.report.Failure})
}

func (k *shrinker[P]) exhausted() bool { return k.ctx.Err() != nil || k.stuck >= maxStuck }

// fault returns how a program breaks the property, or nil.
func (k *shrinker[P]) fault(program P) error {
	if k.exhausted() {
		return nil
	}
	_, err := k.check(k.ctx, k.options.Patience/4, program)
	if errors.Is(err, errStuck) {
		k.stuck++
	}
	if errors.Is(err, ErrCannotCheck) || k.ctx.Err() != nil {
		return nil
	}
	return err
}

// fails reports whether a program breaks the property, and keeps it if it is the shortest to.
func (k *shrinker[P]) fails(program P) bool {
	err := k.fault(program)
	if err != nil {
		if text := k.Show(program); len(text) <= len(k.report.Failure.Program) {
			k.keep(program, text, err)
		}
	}
	return err != nil
}

// byChoices draws the counterexample again from fewer and lower choices, until none of those fails.
func (k *shrinker[P]) byChoices(limit time.Duration) {
	source, deadline := NewSource(k.options.Seed, k.first.number), time.Now().Add(limit)
	_, _ = k.draw(source) // it succeeded before
	best := source.drawn
	over := func() bool { return k.exhausted() || time.Now().After(deadline) }
	try := func(parts ...[]int) bool {
		if over() {
			return false
		}
		again := &Source{script: slices.Concat(parts...)}
		program, err := k.draw(again)
		if err != nil || !simpler(again.drawn, best) || !k.fails(program) {
			return false
		}
		best = again.drawn
		return true
	}
	for before := []int(nil); !over() && !slices.Equal(before, best); {
		before = best
		for size := len(best); size > 0; size = max(size/2, min(size-1, 8)) {
			for at := 0; at+size <= len(best) && !over(); {
				if !dropSpan(best, at, size, try) {
					at += max(1, size/8)
				}
			}
		}
		for at := 0; at < len(best) && !over(); at++ {
			for step := best[at]; step > 0 && at < len(best); {
				if step > best[at] || !try(best[:at], []int{best[at] - step}, best[at+1:]) {
					step /= 2
				}
			}
		}
	}
}

// dropSpan tries the choices without a span, then with one less for the choice
// before it too, which may have counted it, and then with zeros in its place.
func dropSpan(choices []int, at, size int, try func(...[]int) bool) bool {
	head, tail := choices[:at], choices[at+size:]
	return try(head, tail) ||
		at > 0 && head[at-1] > 0 && try(head[:at-1], []int{head[at-1] - 1}, tail) ||
		try(head, make([]int, size), tail)
}

// simpler orders sequences of choices by length, then from the left.
func simpler(a, b []int) bool {
	return len(a) < len(b) || len(a) == len(b) && slices.Compare(a, b) < 0
}

// byVariants takes any shorter variant that still fails, until there is none.
// After a success it goes on from the same place in the new list of variants,
// since those before it have mostly been tried. The first may be longer, since
// a variant can be laid out more loosely than a generated program.
func (k *shrinker[P]) byVariants() {
	tried := map[string]bool{}
	for from := 0; !k.exhausted(); {
		at, shrunk := k.firstFailingVariant(from, tried)
		if !shrunk && from == 0 {
			return
		}
		from = at
	}
}

func (k *shrinker[P]) firstFailingVariant(from int, tried map[string]bool) (at int, ok bool) {
	at = -1
	for variant := range k.Smaller(k.best) {
		if at++; at < from {
			continue
		}
		if k.exhausted() {
			break
		}
		text := k.Show(variant)
		if tried[text] || k.cut != "" && !shorter(text, k.cut) {
			continue
		}
		tried[text] = true
		if err := k.fault(variant); err != nil {
			if k.best, k.cut = variant, text; shorter(text, k.report.Failure.Program) {
				k.keep(variant, text, err)
			}
			return at, true
		}
	}
	return 0, false
}

// shorter orders programs by lines, then by bytes.
func shorter(a, b string) bool {
	m, n := (&Failure{Program: a}).Lines(), (&Failure{Program: b}).Lines()
	return m < n || m == n && len(a) < len(b)
}
