package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"denote/props/quick"
)

// A verdict is what became of a mutant.
type verdict string

const (
	caught   verdict = "caught"
	crashed  verdict = "caught (crash)"
	hung     verdict = "caught (hang)"
	survived verdict = "SURVIVED"
)

type result struct {
	verdict verdict
	report  quick.Report // for a test, only Elapsed is set
}

// A bench builds and runs test binaries, with or without a fault in them.
type bench struct {
	root    string // of the repository
	scratch string
	limit   time.Duration
	seed    uint64
	sound   map[string]bool // the suites and tests seen to pass with no fault
}

// shrinkAllowance is the time that a binary has, beyond the limit, to shrink what it found.
const shrinkAllowance = 40 * time.Second

func (b *bench) binary() string { return filepath.Join(b.scratch, "mutant.test") }

// trial reports whether the mutant's suite or test catches it.
func (b *bench) trial(ctx context.Context, m *mutant) (result, error) {
	if err := b.checkSound(ctx, m); err != nil {
		return result{}, err
	}
	overlay, err := b.writeOverlay(m)
	if err != nil {
		return result{}, err
	}
	if err := b.build(ctx, m.pkg, "-overlay", overlay); err != nil {
		return result{}, err
	}
	return b.run(ctx, m, b.limit)
}

// checkSound makes sure that the catcher passes on the code as it is, since
// otherwise it would seem to catch every mutant.
func (b *bench) checkSound(ctx context.Context, m *mutant) error {
	catcher := m.pkg + " " + m.suite + m.test
	if b.sound[catcher] {
		return nil
	}
	if err := b.build(ctx, m.pkg); err != nil {
		return err
	}
	r, err := b.run(ctx, m, time.Second)
	if err != nil {
		return err
	}
	if r.verdict != survived {
		return fmt.Errorf("%s fails with no fault applied", catcher)
	}
	b.sound[catcher] = true
	return nil
}

func (b *bench) writeOverlay(m *mutant) (string, error) {
	source, err := m.mutatedSource(b.root)
	if err != nil {
		return "", err
	}
	mutated, overlay := filepath.Join(b.scratch, "mutant.go"), filepath.Join(b.scratch, "overlay.json")
	text, err := json.Marshal(map[string]map[string]string{"Replace": {filepath.Join(b.root, m.file): mutated}})
	if err != nil {
		return "", err
	}
	return overlay, errors.Join(os.WriteFile(mutated, []byte(source), 0o600), os.WriteFile(overlay, text, 0o600))
}

func (b *bench) build(ctx context.Context, pkg string, flags ...string) error {
	args := append([]string{"test", "-c", "-vet=off", "-ldflags=-s -w", "-o", b.binary()}, flags...)
	cmd := exec.CommandContext(ctx, "go", append(args, pkg)...)
	cmd.Dir = b.root
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("does not build (%w):\n%s", err, bytes.TrimSpace(out))
	}
	return nil
}

// run runs the binary in a process of its own, which the fault may hang or kill.
func (b *bench) run(ctx context.Context, m *mutant, limit time.Duration) (result, error) {
	args := []string{"-test.v", "-test.failfast", "-test.run", "^" + m.test + "$"}
	if m.suite != "" {
		args = []string{"-test.v", "-test.run", "^TestSuites$/^" + regexp.QuoteMeta(m.suite) + "$",
			"-props.probe", fmt.Sprint("-props.for=", limit), fmt.Sprint("-props.seed=", b.seed)}
	}
	bounded, cancel := context.WithTimeout(ctx, limit+shrinkAllowance)
	defer cancel()
	cmd := exec.CommandContext(bounded, b.binary(), args...)
	cmd.Dir, cmd.WaitDelay = filepath.Join(b.root, m.pkg), time.Second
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
