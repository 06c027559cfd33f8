package props

import (
	"context"
	"errors"
	"flag"
	"strconv"
	"sync"
	"testing"
	"time"

	"pgregory.net/rapid"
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
	if s.Smaller == nil {
		k.byRapid(s.options.ShrinkTime)
		return
	}
	k.byRapid(s.options.ShrinkTime / 20)
	k.byVariants()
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

// byRapid has rapid draw the counterexample again and shrink its random choices.
func (k *shrinker[P]) byRapid(limit time.Duration) {
	defer configureRapid(programSeed(k.options.Seed, k.first.number), limit)()
	generator := k.Generator()
	rapid.Check(silentTB{}, func(t *rapid.T) {
		program := generator.Draw(t, "program")
		if err := k.fault(program); err != nil {
			if text := k.Show(program); len(text) <= len(k.report.Failure.Program) {
				k.keep(program, text, err)
			}
			t.Fatal("counterexample")
		}
	})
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

// rapidFlags guards rapid's settings, which it takes only from the global flag set.
var rapidFlags sync.Mutex

func configureRapid(seed uint64, shrinkTime time.Duration) (restore func()) {
	rapidFlags.Lock()
	testing.Init()
	if !flag.Parsed() {
		_ = flag.CommandLine.Parse(nil) // no arguments, so no error
	}
	saved := map[flag.Value]string{}
	for name, value := range map[string]string{
		"rapid.seed":       strconv.FormatUint(seed, 10),
		"rapid.checks":     "5", // -test.short divides by five
		"rapid.nofailfile": "true",
		"rapid.shrinktime": shrinkTime.String(),
	} {
		setting := flag.Lookup(name).Value
		saved[setting] = setting.String()
		_ = setting.Set(value) // each is well formed
	}
	return func() {
		for setting, value := range saved {
			_ = setting.Set(value)
		}
		rapidFlags.Unlock()
	}
}

// silentTB drops what rapid has to say: the shrinker sees every failure itself.
type silentTB struct{}

func (silentTB) Helper()               {}
func (silentTB) Name() string          { return "shrink" }
func (silentTB) Logf(string, ...any)   {}
func (silentTB) Log(...any)            {}
func (silentTB) Skipf(string, ...any)  {}
func (silentTB) Skip(...any)           {}
func (silentTB) SkipNow()              {}
func (silentTB) Errorf(string, ...any) {}
func (silentTB) Error(...any)          {}
func (silentTB) Fatalf(string, ...any) {}
func (silentTB) Fatal(...any)          {}
func (silentTB) FailNow()              {}
func (silentTB) Fail()                 {}
func (silentTB) Failed() bool          { return false }
