package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// startupRuns is how many runs of the empty script make one round.
const startupRuns = 40

// A result is what one interpreter made of one program.
type result struct {
	time   time.Duration // the best of the rounds
	memory int64         // the peak of resident bytes, or 0 if unknown
	fault  error         // why there are no figures
}

// A row holds a program's results, in the order of the interpreters.
type row struct {
	program
	results []result
}

type meter struct {
	options
	scratch string
}

// compare runs p once on each interpreter to measure memory, which also warms
// the caches, and then for the timed rounds.
func (m meter) compare(ctx context.Context, p program, interpreters []interpreter) row {
	rounds := m.rounds
	if p.name == startup {
		rounds *= startupRuns
	}
	results := make([]result, len(interpreters))
	var expected []byte
	judge := "" // who gave the expected output
	for round := 0; round <= rounds && ctx.Err() == nil; round++ {
		for i, in := range interpreters {
			r := &results[i]
			if r.fault != nil {
				continue
			}
			output, err := m.capture(ctx, func(ctx context.Context, stdout, stderr *os.File) (err error) {
				if round == 0 {
					r.memory, err = peakMemory(ctx, in.commandFor(p), stdout, stderr)
					return err
				}
				took, err := m.timeOf(command(ctx, in.commandFor(p), stdout, stderr))
				if round == 1 || took < r.time {
					r.time = took
				}
				return err
			})
			switch {
			case err != nil:
				*r = result{fault: err}
			case judge == "":
				expected, judge = output, in.name
			case !bytes.Equal(output, expected):
				*r = result{fault: fmt.Errorf("%w from that of %s", errDiffers, judge)}
			}
		}
	}
	return row{p, results}
}

var errDiffers = errors.New("the output differs")

// capture returns what a run prints. It gives the run files, not pipes, so that
// no reader competes with it for a processor.
func (m meter) capture(ctx context.Context, run func(ctx context.Context, stdout, stderr *os.File) error) ([]byte, error) {
	var files [2]*os.File
	for i, name := range []string{"stdout", "stderr"} {
		file, err := os.Create(filepath.Join(m.scratch, name))
		if err != nil {
			return nil, err
		}
		defer file.Close()
		files[i] = file
	}
	ctx, cancel := context.WithTimeout(ctx, m.timeout)
	defer cancel()
	if err := run(ctx, files[0], files[1]); errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return nil, fmt.Errorf("it took more than %v", m.timeout)
	} else if err != nil {
		message, _ := os.ReadFile(files[1].Name())
		first, _, _ := bytes.Cut(message, []byte("\n"))
		return nil, fmt.Errorf("%w: %s", err, first)
	}
	return os.ReadFile(files[0].Name())
}

func command(ctx context.Context, words []string, stdout, stderr *os.File) *exec.Cmd {
	cmd := exec.CommandContext(ctx, words[0], words[1:]...)
	cmd.Stdout, cmd.Stderr = stdout, stderr
	return cmd
}

func (m meter) timeOf(cmd *exec.Cmd) (time.Duration, error) {
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return 0, err
	}
	if m.cpu {
		return cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), nil
	}
	return time.Since(start), nil
}
