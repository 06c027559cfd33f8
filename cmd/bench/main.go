// Bench times denote beside other Lua interpreters, and prints Markdown tables
// of time and peak memory as ratios to the first of them.
//
//	go run ./cmd/bench                        every program and every peer on the PATH
//	go run ./cmd/bench -peers lua5.1 json     one program, one peer
//	go run ./cmd/bench -also ./old mean       the programs in the mean, beside another build too
//
// Each version of Lua that a peer runs has its own tables, with denote run as
// that version. Programs in a folder, such as slow/index, are outside the mean.
//
// Rounds are interleaved, so that a change in the machine's load falls on every
// interpreter alike, and the best time of each counts. Every run's output is
// compared with the first peer's; the exit code is 1 if denote's differs.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"time"
)

type options struct {
	dir, denote, peers string
	rounds             int
	cpu                bool
	timeout            time.Duration
	also, names        []string
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	code := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(code)
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) (code int) {
	var o options
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.StringVar(&o.dir, "dir", "", "the `folder` of programs (default: the project's samples/bench)")
	flags.StringVar(&o.denote, "denote", "", "the denote `binary` (default: a fresh build of the project)")
	flags.StringVar(&o.peers, "peers", "", "`commands` to compare with, between commas (default: those of \""+usualPeers+"\" on the PATH)")
	flags.Func("also", "another denote `binary` to compare with; may be repeated", func(binary string) error {
		o.also = append(o.also, binary)
		return nil
	})
	flags.IntVar(&o.rounds, "rounds", 5, "timed runs of each program")
	flags.BoolVar(&o.cpu, "cpu", false, "measure processor time, not elapsed time")
	flags.DurationVar(&o.timeout, "timeout", time.Minute, "the longest that one run may take")
	flags.Usage = func() {
		fmt.Fprintf(stderr, "usage: bench [flags] [PROGRAM...]\n\nA PROGRAM is a file without its extension, a folder of them, \"mean\" for those in the mean, or %q.\n\n", startup)
		flags.PrintDefaults()
	}
	if err := flags.Parse(args); errors.Is(err, flag.ErrHelp) {
		return 0
	} else if err != nil {
		return 2
	}
	o.names = flags.Args()
	agreed, err := benchmark(ctx, o, stdout, stderr)
	switch {
	case err != nil:
		fmt.Fprintln(stderr, "bench:", err)
		return 2
	case !agreed:
		return 1
	}
	return 0
}

// benchmark reports whether denote gave the expected output for every program.
func benchmark(ctx context.Context, o options, stdout, stderr io.Writer) (agreed bool, err error) {
	if o.rounds < 1 {
		return false, errors.New("-rounds must be at least 1")
	}
	scratch, err := os.MkdirTemp("", "denote-bench")
	if err != nil {
		return false, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	programs, err := findPrograms(o, scratch)
	if err != nil {
		return false, err
	}
	contests, err := findContests(ctx, o, scratch)
	if err != nil {
		return false, err
	}
	agreed = true
	for i, c := range contests {
		rows, ok := meter{options: o, scratch: scratch}.hold(ctx, c, programs, stderr)
		if ctx.Err() != nil {
			return false, errors.New("interrupted")
		} else if agreed = agreed && ok; len(rows) == 0 {
			continue
		}
		if _, err := io.WriteString(stdout, strings.Repeat("\n", min(i, 1))+report(o, c.interpreters, rows)); err != nil {
			return false, err
		}
	}
	return agreed, nil
}

// hold runs the programs of a contest, and reports whether denote gave the expected output for each.
func (m meter) hold(ctx context.Context, c contest, programs []program, progress io.Writer) (rows []row, agreed bool) {
	agreed = true
	for _, p := range programs {
		if !c.runs(p) || ctx.Err() != nil {
			continue
		}
		fmt.Fprintf(progress, "running %s (Lua %s)\n", p.name, c.version)
		r := m.compare(ctx, p, c.interpreters)
		for i, result := range r.results {
			if result.fault != nil && ctx.Err() == nil {
				fmt.Fprintf(progress, "  %s: %v\n", c.interpreters[i].name, result.fault)
				agreed = agreed && !c.interpreters[i].isDenote
			}
		}
		rows = append(rows, r)
	}
	return rows, agreed
}
