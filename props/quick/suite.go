// Package quick tests evaluators against each other on random programs.
//
// A Suite is a generator of programs with a property that each must have.
// Each language has a package under props that exports
//
//	func Suites() []quick.Suite
//
// whose first suite compares the language's styles. The same suites run under
// `go test` (package proptest), `denote check` and the mutation run (package mutate).
package quick

import (
	"context"
	"errors"
	"iter"
	"os/exec"
	"strings"
	"time"
)

// A Property is a claim about all programs of type P.
type Property[P any] struct {
	// Generate makes a program from random choices, and from nothing else. It is
	// called concurrently, and must end if from some point on every choice is 0.
	Generate func(*Source) P

	// Show returns the program's source, ready to save and run.
	Show func(P) string

	// Check returns nil if the claim holds of a program, and otherwise says what
	// differs. It is deterministic, is called concurrently, and gives up when ctx ends.
	// A panic in it, or a failure to return in time, is a counterexample too.
	Check func(ctx context.Context, program P, tally *Tally) error

	// CheckBatch, if set, checks BatchSize programs at once, for a claim that is
	// costly to set up. When it fails, Check finds the program at fault.
	CheckBatch func(ctx context.Context, programs []P, tally *Tally) error

	// Join, if set, makes one program of a batch that fails although each of its programs passes.
	Join func(programs []P) P

	// Shrink, if set, takes the place of shrinking the choices that made a
	// program: it tries others on fails, for about the time given.
	Shrink func(program P, limit time.Duration, fails func(P) bool)

	// Smaller, if set, yields simpler variants of a program, boldest first, to go
	// on from where shrinking its choices stops. Check must accept any of them.
	Smaller func(P) iter.Seq[P]
}

// BatchSize is the most programs that CheckBatch is given.
const BatchSize = 100

// ErrCannotCheck, wrapped in the result of a Check, ends the run without a verdict:
// the fault is not the program's, as when another interpreter will not start.
var ErrCannotCheck = errors.New("cannot check")

// A Claim is a Property, whatever its type of program.
type Claim interface {
	Search(ctx context.Context, options Options) (Report, error)
}

// A Suite is a property with a name.
type Suite struct {
	Name       string   // one word, unique in its language: "styles", "roundtrip"
	About      string   // what it claims, in one line
	Needs      []string // programs that must be installed, or with arguments, commands that must succeed
	Constructs []string // what a run of TestRuns programs must reach, as named in its Tally
	TestRuns   int      // programs to try under `go test`; 0 means 500
	Property   Claim    // a Property[P]
}

// Missing returns the first of the suite's Needs that is not met, or "".
func (s Suite) Missing(ctx context.Context) string {
	for _, need := range s.Needs {
		words := strings.Fields(need)
		_, err := exec.LookPath(words[0])
		if err != nil || len(words) > 1 && exec.CommandContext(ctx, words[0], words[1:]...).Run() != nil {
			return need
		}
	}
	return ""
}

// Run tries the suite's property on random programs, and shrinks the first that
// breaks it. An error means that there is no verdict.
func (s Suite) Run(ctx context.Context, options Options) (Report, error) {
	return s.Property.Search(ctx, options)
}

// An Outcome is the way that a program's run ended.
type Outcome string

// The outcomes.
const (
	Normal Outcome = "normal"
	Error  Outcome = "error" // uncaught
	Limit  Outcome = "limit"
)

// A Tally counts what the programs of a run did. The zero value is empty.
// Each Check has its own, so it needs no lock.
type Tally struct {
	Constructs map[string]int64  `json:"constructs,omitempty"`
	Outcomes   map[Outcome]int64 `json:"outcomes,omitempty"`
}

// Ran records that a construct was run once.
func (t *Tally) Ran(construct string) { t.Add(construct, 1) }

// Add records that a construct was run n times.
func (t *Tally) Add(construct string, n int64) { add(&t.Constructs, construct, n) }

// Ended records how one program ended.
func (t *Tally) Ended(outcome Outcome) { add(&t.Outcomes, outcome, 1) }

func (t *Tally) merge(other *Tally) {
	for construct, n := range other.Constructs {
		add(&t.Constructs, construct, n)
	}
	for outcome, n := range other.Outcomes {
		add(&t.Outcomes, outcome, n)
	}
}

func add[K comparable](counts *map[K]int64, key K, n int64) {
	if *counts == nil {
		*counts = map[K]int64{}
	}
	(*counts)[key] += n
}
