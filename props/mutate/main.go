// Mutate measures the strength of the property tests. It builds them once with
// many small faults, each behind a switch, and reports whether generated programs
// catch each, and how soon. The faults are hand-picked, or a mechanical sample.
//
//	go run ./props/mutate [--show] [LANGUAGE | NAME | LANGUAGE/NAME ...]
//	go run ./props/mutate --sample 200 --seed 7 --limit 20s [engine | fast | values | library ...]
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/alecthomas/kong"
)

type options struct {
	Select []string      `arg:"" optional:"" help:"Languages or mutants to run, as lua, NAME or lua/NAME; * matches any text. All by default."`
	Limit  time.Duration `default:"60s" help:"How long generated programs have to catch each mutant."`
	Seed   uint64        `default:"1" help:"Seed of the programs."`
	Show   bool          `help:"Shrink and print each program that catches a mutant. With --sample, list the caught mutants too."`
	Sample int           `placeholder:"N" help:"Run N mechanical mutants of the engine, fast, values and library, or of those named. The limit is then processor time."`
	Only   []int         `placeholder:"N" help:"Of a sample, run only the mutants with these numbers."`
	List   bool          `help:"List the mutants and run none."`
}

func main() {
	var o options
	parser := kong.Parse(&o, kong.Name("mutate"), kong.Description("Report which small faults the property tests catch."))
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	root, err := moduleRoot(ctx)
	if err == nil {
		err = o.run(ctx, root, os.Stdout)
	}
	stop()
	parser.FatalIfErrorf(err)
}

func moduleRoot(ctx context.Context) (string, error) {
	out, err := exec.CommandContext(ctx, "go", "env", "GOMOD").Output()
	if err != nil {
		return "", fmt.Errorf("go env: %w", err)
	}
	return filepath.Dir(strings.TrimSpace(string(out))), nil
}

func (o options) run(ctx context.Context, root string, out io.Writer) error {
	scratch, err := os.MkdirTemp("", "mutate")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	b := &bench{root: root, scratch: scratch, limit: o.Limit, seed: o.Seed, shrink: o.Show, sound: map[string]bool{}}
	if o.Sample > 0 {
		return b.sample(ctx, o, out)
	}
	return b.picked(ctx, o, out)
}

// picked runs the mutants of the mutants.txt files.
func (b *bench) picked(ctx context.Context, o options, out io.Writer) error {
	mutants, err := readMutants(b.root)
	if err != nil {
		return err
	}
	if mutants, err = choose(mutants, o.Select); err != nil {
		return err
	}
	if o.List {
		for _, m := range mutants {
			fmt.Fprintf(out, "%-48s %s\n", m, m.file)
		}
		return nil
	}
	if err := b.prepare(ctx, mutants); err != nil {
		return err
	}
	var total summary
	fmt.Fprintf(out, rowFormat, "mutant", "by", "result", "programs", "seconds", "lines")
	for _, m := range mutants {
		r, err := b.trial(ctx, m)
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if err != nil {
			fmt.Fprintf(out, "%-48s ERROR: %v\n", m, err)
			continue
		}
		total.add(r, o.Show)
		o.printRow(out, m, r)
	}
	fmt.Fprintf(out, "%d of %d caught%s\n", total.caught, len(mutants), total.figures())
	if total.caught < len(mutants) {
		return fmt.Errorf("%d not caught", len(mutants)-total.caught)
	}
	return nil
}

// choose returns the mutants that match one of the patterns, or all if there are none.
func choose(mutants []*mutant, patterns []string) ([]*mutant, error) {
	if len(mutants) == 0 {
		return nil, fmt.Errorf("no props/*/mutants.txt here; run this inside the repository")
	}
	matches := func(m *mutant, pattern string) bool {
		return slices.ContainsFunc([]string{m.language, m.name, m.String()}, func(name string) bool {
			ok, _ := path.Match(pattern, name) // a malformed pattern matches nothing
			return ok
		})
	}
	for _, pattern := range patterns {
		if !slices.ContainsFunc(mutants, func(m *mutant) bool { return matches(m, pattern) }) {
			return nil, fmt.Errorf("no language or mutant matches %q; --list shows them", pattern)
		}
	}
	return slices.DeleteFunc(mutants, func(m *mutant) bool {
		return len(patterns) > 0 && !slices.ContainsFunc(patterns, func(p string) bool { return matches(m, p) })
	}), nil
}

const rowFormat = "%-48s %-10s %-14s %8s %8s %6s\n"

func (o options) printRow(out io.Writer, m *mutant, r result) {
	by, programs, lines := "a test", "-", "-"
	if m.suite != "" {
		by, programs = m.suite, strconv.Itoa(r.report.Programs)
	}
	failure := r.report.Failure
	if failure != nil && o.Show {
		lines = strconv.Itoa(failure.Lines())
	}
	fmt.Fprintf(out, rowFormat, m, by, r.verdict, programs, fmt.Sprintf("%.2f", r.report.Elapsed.Seconds()), lines)
	if o.Show && failure != nil {
		for line := range strings.Lines(strings.TrimRight(failure.Program, "\n") + "\n\n" + failure.Difference + "\n") {
			fmt.Fprint(out, "    ", line)
		}
	}
}

// A summary describes the mutants that were caught.
type summary struct {
	caught  int
	slowest time.Duration
	sizes   []int
}

func (s *summary) add(r result, shrunk bool) {
	if r.verdict == survived {
		return
	}
	s.caught++
	s.slowest = max(s.slowest, r.report.Elapsed)
	if r.report.Failure != nil && shrunk {
		s.sizes = append(s.sizes, r.report.Failure.Lines())
	}
}

func (s *summary) figures() string {
	n, slowest := len(s.sizes), fmt.Sprintf(", the slowest in %.2f s", s.slowest.Seconds())
	if n == 0 {
		return slowest
	}
	slices.Sort(s.sizes)
	median := float64(s.sizes[(n-1)/2]+s.sizes[n/2]) / 2
	return fmt.Sprintf("%s; median shrunk size %g lines", slowest, median)
}
