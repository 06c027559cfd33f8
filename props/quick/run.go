package quick

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"time"
)

// Options control one run of a suite.
type Options struct {
	Seed       uint64        // the same seed gives the same programs, with any number of workers
	Runs       int           // how many programs; 0 means until For has passed
	For        time.Duration // when to stop drawing programs; 0 means never
	Workers    int           // 0 means one for each core
	Patience   time.Duration // how long one check may take; 0 means 20 s
	ShrinkTime time.Duration // 0 means 20 s

	// Progress, if set, hears of the run ten times a second, when a
	// counterexample is found and each time it shrinks. Calls never overlap.
	// The Tally is left empty.
	Progress func(Report)
}

func (o Options) withDefaults() Options {
	if o.Runs == 0 && o.For == 0 {
		o.Runs = 1000
	}
	o.Runs = cmp.Or(o.Runs, math.MaxInt)
	o.Workers = cmp.Or(o.Workers, runtime.GOMAXPROCS(0))
	o.Patience = cmp.Or(o.Patience, 20*time.Second)
	o.ShrinkTime = cmp.Or(o.ShrinkTime, 20*time.Second)
	if o.Progress == nil {
		o.Progress = func(Report) {}
	}
	return o
}

// A Report is the result of a run, or of the run so far.
type Report struct {
	Programs int           `json:"programs"` // tried, up to and including a counterexample
	Elapsed  time.Duration `json:"elapsed"`  // without shrinking
	Tally    Tally         `json:"tally"`
	Failure  *Failure      `json:"failure,omitempty"`
}

// A Failure is a program that breaks a property.
type Failure struct {
	Program    string `json:"program"`
	Difference string `json:"difference"`
}

// Lines returns the size of the program: its lines that are not blank.
func (f *Failure) Lines() int {
	n := 0
	for line := range strings.Lines(f.Program) {
		if strings.TrimSpace(line) != "" {
			n++
		}
	}
	return n
}

// A search hands out program numbers to workers, and keeps the lowest that fails.
type search[P any] struct {
	Property[P]
	options Options
	start   time.Time

	mu       sync.Mutex
	next     int // the first program not yet handed out
	report   Report
	reported time.Time
	first    *counterexample[P]
}

type counterexample[P any] struct {
	number  int
	program P
	err     error
}

// Search is Suite.Run.
func (p Property[P]) Search(ctx context.Context, options Options) (Report, error) {
	options = options.withDefaults()
	s := &search[P]{Property: p, options: options, start: time.Now()}
	var workers sync.WaitGroup
	for range options.Workers {
		workers.Go(func() { s.work(ctx) })
	}
	workers.Wait()
	s.report.Elapsed = time.Since(s.start)
	if s.first == nil {
		return s.report, context.Cause(ctx)
	}
	if errors.Is(s.first.err, ErrCannotCheck) {
		return s.report, s.first.err
	}
	s.report.Programs = s.first.number + 1
	s.shrink(ctx)
	return s.report, nil
}

func (s *search[P]) work(ctx context.Context) {
	for ctx.Err() == nil {
		from, to := s.claim()
		if from == to {
			return
		}
		tally, found := s.try(ctx, from, to)
		if ctx.Err() == nil {
			s.record(to-from, tally, found)
		}
	}
}

// claim returns the numbers of the next programs to try, or none if the search is over.
func (s *search[P]) claim() (from, to int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.first != nil || s.options.For > 0 && s.next > 0 && time.Since(s.start) >= s.options.For {
		return 0, 0
	}
	size := 1
	if s.CheckBatch != nil {
		size = BatchSize
	}
	from = s.next
	s.next += min(size, s.options.Runs-from)
	return from, s.next
}

func (s *search[P]) try(ctx context.Context, from, to int) (*Tally, *counterexample[P]) {
	programs := make([]P, to-from)
	for i := range programs {
		var err error
		if programs[i], err = s.draw(NewSource(s.options.Seed, from+i)); err != nil {
			return &Tally{}, &counterexample[P]{number: from + i, err: err}
		}
	}
	if s.CheckBatch != nil {
		tally, err := guard(ctx, s.options.Patience, func(ctx context.Context, tally *Tally) error {
			return s.CheckBatch(ctx, programs, tally)
		})
		if err == nil {
			return tally, nil
		}
	}
	total := &Tally{}
	for i, program := range programs {
		tally, err := s.check(ctx, s.options.Patience, program)
		if err != nil {
			return total, &counterexample[P]{from + i, program, err}
		}
		if len(programs) == 1 {
			return tally, nil
		}
		total.merge(tally)
	}
	if s.Join != nil {
		joined := s.Join(programs)
		if _, err := s.check(ctx, s.options.Patience, joined); err != nil {
			return total, &counterexample[P]{to - 1, joined, err}
		}
	}
	return total, nil
}

func (s *search[P]) check(ctx context.Context, patience time.Duration, program P) (*Tally, error) {
	return guard(ctx, patience, func(ctx context.Context, tally *Tally) error { return s.Check(ctx, program, tally) })
}

func (s *search[P]) record(programs int, tally *Tally, found *counterexample[P]) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.report.Programs += programs
	s.report.Tally.merge(tally)
	if found != nil && (s.first == nil || found.number < s.first.number) {
		s.first = found
	}
	if now := time.Now(); now.Sub(s.reported) >= 100*time.Millisecond {
		s.reported = now
		s.options.Progress(Report{Programs: s.report.Programs, Elapsed: now.Sub(s.start)})
	}
}

// draw makes a program. A panic is the generator's fault, and no counterexample.
func (p Property[P]) draw(source *Source) (program P, err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("%w: the generator failed: %v%s", ErrCannotCheck, r, panicSite())
		}
	}()
	return p.Generate(source), nil
}

// errStuck is the failure of a check that ignores its context. Its goroutine is lost.
var errStuck = errors.New("hang: an evaluator ran on past its time limit")

// guard runs a check so that neither a panic nor an endless loop in it ends the run.
func guard(ctx context.Context, patience time.Duration, check func(context.Context, *Tally) error) (*Tally, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	tally, done := &Tally{}, make(chan error, 1)
	go func() {
		defer func() {
			if r := recover(); r != nil {
				done <- fmt.Errorf("crash: %v%s", r, panicSite())
			}
		}()
		debug.SetPanicOnFault(true)
		done <- check(ctx, tally)
	}()
	select {
	case err := <-done:
		return tally, err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return tally, err
	case <-time.After(time.Second + patience/10):
		return &Tally{}, errStuck
	}
}

// panicSite names the function that is panicking, for a deferred function to report.
func panicSite() string {
	var callers [16]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers[:])])
	for {
		frame, more := frames.Next()
		if !strings.HasPrefix(frame.Function, "runtime.") {
			return fmt.Sprintf(" (in %s, line %d)", frame.Function, frame.Line)
		}
		if !more {
			return ""
		}
	}
}
