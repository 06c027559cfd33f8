// Package proptest runs suites under `go test`. Each subpackage of props has
//
//	func TestSuites(t *testing.T) { proptest.Run(t, Suites()) }
//
// under that name, by which the mutation run finds it. Flags make a run longer:
//
//	go test ./props/lua -run TestSuites/styles -v -props.runs 100000 -props.seed 7
package proptest

import (
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"testing"
	"time"

	"denote/props/needs"
	"denote/props/quick"
)

var (
	runs     = flag.Int("props.runs", 0, "programs to try in each suite (default: the suite's own number)")
	duration = flag.Duration("props.for", 0, "try programs for this long in each suite")
	seed     = flag.Uint64("props.seed", 1, "seed of the programs")
	shrink   = flag.Bool("props.shrink", true, "shrink a counterexample")
	probe    = flag.Bool("props.probe", false, "for the mutation run: expect faults, and print progress as JSON lines")
)

// Run runs each suite as a subtest of that name, with a fixed seed.
func Run(t *testing.T, suites []quick.Suite) {
	t.Helper()
	for _, suite := range suites {
		t.Run(suite.Name, func(t *testing.T) { Check(t, suite) })
	}
}

// Check fails the test if a program breaks the suite's property, or if one of
// its constructs is never run.
func Check(t *testing.T, suite quick.Suite) quick.Report {
	t.Helper()
	if missing := suite.Missing(t.Context()); missing != "" {
		needs.Tool(t, missing)
	}
	options := quick.Options{Seed: *seed, Runs: *runs, For: *duration}
	usual := cmp.Or(suite.TestRuns, 500)
	if *runs == 0 && *duration == 0 {
		options.Runs = usual
	}
	if !*shrink {
		options.ShrinkTime = time.Nanosecond
	}
	if *probe {
		expectFaults(&options)
	}
	report, err := suite.Run(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	if f := report.Failure; f != nil {
		t.Fatalf("program %d of seed %d breaks the claim that %s:\n\n%s\n%s", report.Programs, *seed, suite.About, f.Program, f.Difference)
	}
	t.Logf("%d programs in %v; outcomes %v", report.Programs, report.Elapsed.Round(time.Millisecond), report.Tally.Outcomes)
	for _, construct := range suite.Constructs {
		if report.Programs >= usual && report.Tally.Constructs[construct] == 0 {
			t.Errorf("none of %d programs ran %q", report.Programs, construct)
		}
	}
	return report
}

// expectFaults readies the process for an evaluator that may loop, recurse or allocate without end.
func expectFaults(options *quick.Options) {
	options.Patience = 4 * time.Second
	out := json.NewEncoder(os.Stdout)
	options.Progress = func(report quick.Report) { _ = out.Encode(report) } // the reader may have gone
	debug.SetMaxStack(256 << 20)
	go func() {
		heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
		for range time.Tick(20 * time.Millisecond) {
			if metrics.Read(heap); heap[0].Value.Uint64() > 2<<30 {
				fmt.Fprintln(os.Stderr, "fatal error: out of memory")
				os.Exit(2)
			}
		}
	}()
}
