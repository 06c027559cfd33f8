package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"denote/props/mutate/internal/mutation"
	"denote/props/quick"
)

// A verdict is what became of a mutant.
type verdict string

const (
	caught    verdict = "caught"
	crashed   verdict = "caught (crash)"
	hung      verdict = "caught (hang)"
	survived  verdict = "SURVIVED"
	unreached verdict = "UNREACHED"
)

type result struct {
	verdict verdict
	report  quick.Report // for a test, only Elapsed is set
}

// A bench builds and runs binaries with faults in them.
type bench struct {
	root     string // of the repository
	scratch  string
	limit    time.Duration
	seed     uint64
	shrink   bool
	schema   string            // the flag that builds it
	numbers  map[*mutant]int   // of the mutants that are in the schema
	binaries map[string]string // of the schema, by package
	sound    map[string]bool   // the suites and tests seen to pass with no fault
}

// shrinkAllowance is the time that a binary has, beyond the limit, to shrink what it found.
const shrinkAllowance = 40 * time.Second

// prepare puts in one schema all the mutants that can be switched. Those that
// do not compile there, and any others, will have a build of their own.
func (b *bench) prepare(ctx context.Context, mutants []*mutant) error {
	b.numbers, b.binaries = map[*mutant]int{}, map[string]string{}
	for {
		s := schema{}
		var packages []string
		for i, m := range mutants {
			path := filepath.Join(b.root, m.file)
			source, _ := os.ReadFile(path) // its own build will report a failure
			if e, ok := m.switched(string(source), i+1); ok && b.numbers[m] >= 0 {
				e.text = fmt.Sprintf("/*line mutant%d.go:1*/%s/*line %s:1*/", i+1, e.text, path)
				s[path], b.numbers[m], packages = append(s[path], e), i+1, append(packages, "./"+filepath.Dir(m.file))
			}
		}
		var err error
		if b.schema, err = b.overlay(s); err != nil || packages == nil {
			return err
		}
		if err = b.compile(ctx, append([]string{"build", b.schema}, packages...)...); err == nil {
			return nil
		}
		before := maps.Clone(b.numbers)
		for i, m := range mutants {
			if strings.Contains(err.Error(), fmt.Sprintf("mutant%d.go:", i+1)) {
				b.numbers[m] = -1
			}
		}
		if maps.Equal(before, b.numbers) {
			return err
		}
	}
}

// trial reports whether the mutant's suite or test catches it.
func (b *bench) trial(ctx context.Context, m *mutant) (result, error) {
	if b.binaries[m.pkg] == "" {
		binary := filepath.Join(b.scratch, fmt.Sprint(len(b.binaries), ".test"))
		if err := b.buildTests(ctx, m.pkg, b.schema, binary); err != nil {
			return result{}, err
		}
		b.binaries[m.pkg] = binary
	}
	if err := b.checkSound(ctx, m); err != nil {
		return result{}, err
	}
	if number := b.numbers[m]; number > 0 {
		return b.run(ctx, b.binaries[m.pkg], m, number, b.limit)
	}
	source, err := m.mutatedSource(b.root)
	if err != nil {
		return result{}, err
	}
	overlay, err := b.overlayOf(map[string]string{filepath.Join(b.root, m.file): source})
	if err != nil {
		return result{}, err
	}
	binary := filepath.Join(b.scratch, "own.test")
	if err := b.buildTests(ctx, m.pkg, overlay, binary); err != nil {
		return result{}, err
	}
	return b.run(ctx, binary, m, 0, b.limit)
}

// checkSound makes sure that the catcher passes with no mutant on, since
// otherwise it would seem to catch them all.
func (b *bench) checkSound(ctx context.Context, m *mutant) error {
	catcher := m.pkg + " " + m.suite + m.test
	if b.sound[catcher] {
		return nil
	}
	r, err := b.run(ctx, b.binaries[m.pkg], m, 0, min(b.limit, 2*time.Second))
	if err != nil {
		return err
	}
	if r.verdict != survived {
		return fmt.Errorf("%s fails with no fault applied", catcher)
	}
	b.sound[catcher] = true
	return nil
}

func (b *bench) buildTests(ctx context.Context, pkg, overlay, binary string) error {
	return b.compile(ctx, "test", "-c", "-vet=off", "-ldflags=-s -w", overlay, "-o", binary, pkg)
}

func (b *bench) compile(ctx context.Context, args ...string) error {
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Dir = b.root
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("does not build (%w):\n%s", err, bytes.TrimSpace(out))
	}
	return nil
}

// run runs the binary in a process of its own, which the fault may hang or kill.
func (b *bench) run(ctx context.Context, binary string, m *mutant, number int, limit time.Duration) (result, error) {
	args := []string{"-test.v", "-test.failfast", "-test.run", "^" + m.test + "$"}
	if m.suite != "" {
		args = []string{"-test.v", "-test.run", "^TestSuites$/^" + regexp.QuoteMeta(m.suite) + "$",
			"-props.probe", fmt.Sprint("-props.for=", limit), fmt.Sprint("-props.seed=", b.seed), fmt.Sprint("-props.shrink=", b.shrink)}
	}
	bounded, cancel := context.WithTimeout(ctx, limit+shrinkAllowance)
	defer cancel()
	cmd := exec.CommandContext(bounded, binary, args...)
	cmd.Dir, cmd.WaitDelay = filepath.Join(b.root, m.pkg), time.Second
	cmd.Env = append(os.Environ(), fmt.Sprint(mutation.Variable, "=", number))
	start := time.Now()
	out, err := cmd.CombinedOutput()
	if exit := (*exec.ExitError)(nil); ctx.Err() != nil || err != nil && !errors.As(err, &exit) {
		return result{}, errors.Join(ctx.Err(), err)
	}
	r := result{report: lastReport(out)}
	if r.report.Programs == 0 {
		r.report.Elapsed = time.Since(start)
	}
	switch {
	case r.report.Failure != nil:
		r.verdict = verdictOf(r.report.Failure.Difference)
	case bounded.Err() != nil:
		r.verdict = hung
	case cmd.ProcessState.ExitCode() == 1 && m.suite != "":
		return r, fmt.Errorf("the suite failed without a counterexample:\n%s", out[max(0, len(out)-500):])
	case cmd.ProcessState.ExitCode() == 1:
		r.verdict = caught
	case err != nil:
		r.verdict = crashed
	case bytes.Contains(out, []byte("no tests to run")) || m.suite != "" && r.report.Programs == 0:
		return r, fmt.Errorf("%s has no %s, or it was skipped", m.pkg, m.suite+m.test)
	default:
		r.verdict = survived
	}
	return r, nil
}

func verdictOf(difference string) verdict {
	switch {
	case strings.HasPrefix(difference, "crash:"):
		return crashed
	case strings.HasPrefix(difference, "hang:"):
		return hung
	}
	return caught
}

// lastReport returns the last progress that a suite printed before its process ended.
func lastReport(output []byte) (last quick.Report) {
	for line := range bytes.Lines(output) {
		var report quick.Report
		if json.Unmarshal(line, &report) == nil && report.Programs > 0 {
			last = report
		}
	}
	return last
}
