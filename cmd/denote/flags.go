package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"os/signal"
	"strconv"
	"strings"
	"syscall"
	"time"
	"unicode"

	"denote/cmd/denote/internal/console"
	"denote/denote/language"
	"denote/denote/style"
)

// sandboxFlag gives a command --sandbox. Only Lua can reach outside without it.
type sandboxFlag struct {
	Sandbox bool `group:"Limits" help:"Allow no files, processes, environment, debug library or require from disk."`
}

// limitFlags gives a command the limits on a run.
type limitFlags struct {
	MaxSteps  count    `group:"Limits" placeholder:"N" help:"Stop after N steps; 0 means never."`
	Timeout   duration `group:"Limits" placeholder:"TIME" help:"Stop after this long, such as 500ms or 2s."`
	MaxMemory byteSize `group:"Limits" placeholder:"SIZE" help:"Stop when live data passes this size, such as 64MB."`
}

// limits returns the limits that the flags set, and holds Go's collector to them.
// Without --max-steps, steps is the bound.
func (f limitFlags) limits(steps int64) style.Limits {
	if f.MaxSteps.given {
		steps = f.MaxSteps.n
	}
	if f.MaxMemory > 0 {
		boundGarbage(int64(f.MaxMemory))
	}
	return style.Limits{MaxSteps: steps, MaxMemory: int64(f.MaxMemory)}
}

// options returns the surroundings of a run on the console.
func (f limitFlags) options(c *console.Console, steps int64, args []string, sandbox bool) language.Options {
	return language.Options{
		Args: args, Limits: f.limits(steps), Timeout: time.Duration(f.Timeout), Trusted: !sandbox,
		Stdin: c.Stdin, Stdout: c.Stdout, Stderr: c.Stderr, Warn: c.Warn,
	}
}

// context returns a context for one run, which ends at --timeout or on Ctrl-C.
func (f limitFlags) context() (context.Context, context.CancelFunc) {
	ctx, stop := interruptible()
	if f.Timeout == 0 {
		return ctx, stop
	}
	ctx, cancel := context.WithTimeout(ctx, time.Duration(f.Timeout))
	return ctx, func() { cancel(); stop() }
}

// outOfRoom carries the error with which watchRoom ends the current run.
var outOfRoom = make(chan error)

// interruptible returns a context that Ctrl-C ends, with console.ErrInterrupted as the
// cause. A second Ctrl-C ends the process.
func interruptible() (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(context.Background())
	go func() {
		interrupts := make(chan os.Signal, 1)
		signal.Notify(interrupts, os.Interrupt, syscall.SIGQUIT)
		defer signal.Stop(interrupts)
		select {
		case s := <-interrupts:
			if s == syscall.SIGQUIT {
				os.Exit(console.ExitQuit) // Go would dump its stacks
			}
			cancel(console.ErrInterrupted)
		case err := <-outOfRoom:
			cancel(err)
		case <-ctx.Done():
		}
	}()
	return ctx, func() { cancel(nil) }
}

// A count is a whole number, which may be written 10000, 10_000, 10,000 or 1e4.
type count struct {
	n     int64
	given bool
}

func (c *count) UnmarshalText(text []byte) error {
	digits := strings.NewReplacer("_", "", ",", "").Replace(string(text))
	n, err := strconv.ParseInt(digits, 10, 64)
	if f, inexact := strconv.ParseFloat(digits, 64); err != nil && inexact == nil && f == math.Trunc(f) && f < math.MaxInt64 {
		n, err = int64(f), nil
	}
	if err != nil || n < 0 {
		return fmt.Errorf("%q is not a count, such as 10000 or 1e6", text)
	}
	*c = count{n, true}
	return nil
}

// A duration is written as in Go, or as a number of seconds.
type duration time.Duration

func (d *duration) UnmarshalText(text []byte) error {
	parsed, err := time.ParseDuration(string(text))
	if seconds := string(text); err != nil && strings.Trim(seconds, "0123456789.") == "" {
		parsed, err = time.ParseDuration(seconds + "s")
	}
	if err != nil || parsed < 0 {
		return fmt.Errorf("%q is not a time, such as 500ms, 2s or 1m", text)
	}
	*d = duration(parsed)
	return nil
}

// A byteSize is a number with an optional unit. Each unit is 1024 of the one before.
type byteSize int64

func (s *byteSize) UnmarshalText(text []byte) error {
	number := strings.TrimRightFunc(string(text), unicode.IsLetter)
	unit := strings.ToUpper(string(text[len(number):]))
	unit = cmp.Or(strings.TrimSuffix(strings.TrimSuffix(unit, "IB"), "B"), "B")
	n, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	power := strings.Index("BKMGT", unit)
	size := math.Ceil(math.Ldexp(n, 10*power))
	if err != nil || len(unit) != 1 || power < 0 || n < 0 || size >= math.MaxInt64 {
		return fmt.Errorf("%q is not a size, such as 512KB, 64MB or 2GB", text)
	}
	*s = byteSize(size)
	return nil
}
