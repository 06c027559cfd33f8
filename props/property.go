package props

import (
	"context"
	"flag"
	"fmt"
	"iter"
	"math"
	"strconv"
	"sync"
	"testing"
	"time"

	"pgregory.net/rapid"

	"denote/props/quick"
)

// A Property is a [quick.Property] whose programs rapid draws and shrinks.
type Property[P any] struct {
	// Generator's result is used by one worker at a time.
	Generator  func() *rapid.Generator[P]
	Show       func(P) string
	Check      func(ctx context.Context, program P, tally *Tally) error
	CheckBatch func(ctx context.Context, programs []P, tally *Tally) error
	Smaller    func(P) iter.Seq[P]
}

// A seeded program is the one that rapid.Check tries first with the seed.
type seeded[P any] struct {
	program P
	seed    int
}

// Search is Suite.Run.
func (p Property[P]) Search(ctx context.Context, options Options) (Report, error) {
	generators := sync.Pool{New: func() any { return p.Generator() }}
	q := quick.Property[seeded[P]]{
		Generate: func(t *quick.Source) seeded[P] {
			generator, _ := generators.Get().(*rapid.Generator[P])
			defer generators.Put(generator)
			seed := 1 + quick.Uniform(t, math.MaxInt) // 0 would mean a random one
			return seeded[P]{example(generator, seed), seed}
		},
		Show:   func(s seeded[P]) string { return p.Show(s.program) },
		Check:  func(ctx context.Context, s seeded[P], tally *Tally) error { return p.Check(ctx, s.program, tally) },
		Shrink: p.shrink,
	}
	if p.CheckBatch != nil {
		q.CheckBatch = func(ctx context.Context, batch []seeded[P], tally *Tally) error {
			programs := make([]P, len(batch))
			for i, s := range batch {
				programs[i] = s.program
			}
			return p.CheckBatch(ctx, programs, tally)
		}
	}
	if p.Smaller != nil {
		q.Smaller = func(s seeded[P]) iter.Seq[seeded[P]] {
			return func(yield func(seeded[P]) bool) {
				p.Smaller(s.program)(func(variant P) bool { return yield(seeded[P]{program: variant}) })
			}
		}
	}
	return q.Search(ctx, options)
}

// example is generator.Example, which would hide a generator's panic by drawing again.
func example[P any](generator *rapid.Generator[P], seed int) P {
	var fault any
	program := rapid.Custom(func(t *rapid.T) P {
		defer func() {
			if r := recover(); fmt.Sprintf("%T", r) == "rapid.invalidData" {
				panic(r)
			} else if r != nil {
				fault = r
			}
		}()
		return generator.Draw(t, "program")
	}).Example(seed)
	if fault != nil {
		panic(fault)
	}
	return program
}

// shrink has rapid draw the counterexample again and shrink its random choices.
func (p Property[P]) shrink(s seeded[P], limit time.Duration, fails func(seeded[P]) bool) {
	defer configureRapid(s.seed, limit)()
	generator := p.Generator()
	rapid.Check(silentTB{}, func(t *rapid.T) {
		if fails(seeded[P]{program: generator.Draw(t, "program")}) {
			t.Fatal("counterexample")
		}
	})
}

// rapidFlags guards rapid's settings, which it takes only from the global flag set.
var rapidFlags sync.Mutex

func configureRapid(seed int, shrinkTime time.Duration) (restore func()) {
	rapidFlags.Lock()
	testing.Init()
	if !flag.Parsed() {
		_ = flag.CommandLine.Parse(nil) // no arguments, so no error
	}
	saved := map[flag.Value]string{}
	for name, value := range map[string]string{
		"rapid.seed":       strconv.Itoa(seed),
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
