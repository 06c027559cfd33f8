package language

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash"
	"hash/fnv"
	"runtime/debug"
	"strings"
	"sync"
	"time"

	"denote/denote"
	"denote/denote/evidence"
	"denote/denote/internal/driver"
	"denote/denote/style"
)

// errOverrun is the error of a run that was left to stop by itself.
var errOverrun = fmt.Errorf("%w", &style.LimitError{Resource: style.Time})

// run carries out a job, and waits for it until a second past its deadline. One
// multiplication of vast numbers can take longer than that.
func (p *Program) run(ctx context.Context, j driver.Job, timeout time.Duration) (driver.Result, error) {
	if timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	deadline, bounded := ctx.Deadline()
	if !bounded {
		return p.parsed.Run(ctx, j)
	}
	var res driver.Result
	done := make(chan error, 1)
	go func() {
		var err error
		defer func() {
			if fault := recover(); fault != nil {
				err = fmt.Errorf("internal error: %w", &denote.PanicError{Value: fault, Stack: debug.Stack()})
			}
			done <- err
		}()
		res, err = p.parsed.Run(ctx, j)
	}()
	select {
	case err := <-done:
		return res, err
	case <-time.After(max(0, time.Until(deadline)) + time.Second):
		return driver.Result{}, errOverrun
	}
}

// A trial is a finished run whose output was kept.
type trial struct {
	driver.Result
	title    string // the style, or the setting that sets this run apart
	output   string
	overflow uint64 // a hash of the output that was not kept
	err      error
	elapsed  time.Duration
}

func (p *Program) try(ctx context.Context, j driver.Job, timeout time.Duration) trial {
	output := &capture{rest: fnv.New64a()}
	j.Stdout, j.Stderr = output, output
	start := time.Now()
	res, err := p.run(ctx, j, timeout)
	output.mu.Lock()
	defer output.mu.Unlock()
	return trial{res, string(cmp.Or(res.Style, j.Style)), output.kept.String(), output.rest.Sum64(), err, time.Since(start)}
}

// An outcome is how a run ended.
type outcome string

const (
	outcomeNormal outcome = "normal"
	outcomeError  outcome = "error"
	outcomeLimit  outcome = "limit"
	outcomeNoRule outcome = "no rule"
)

func (t trial) outcome() outcome {
	switch {
	case t.err == nil:
		return cmp.Or(outcome(t.Ending), outcomeNormal)
	case is[*style.LimitError](t.err):
		return outcomeLimit
	case is[*driver.InexpressibleError](t.err):
		return outcomeNoRule
	}
	return outcomeError
}

// message returns the text of the error that ended t, if one did.
func (t trial) message() string {
	if t.err == nil {
		return ""
	}
	return t.err.Error()
}

// ending says how t ended.
func (t trial) ending() string {
	if t.err == nil {
		return "a normal end"
	}
	return "an error: " + t.message()
}

// origin returns the place that wrote a byte of the output, if that is known.
func (t trial) origin(offset int) string {
	if t.Origin == nil || offset >= len(t.output) {
		return ""
	}
	return t.Origin(offset)
}

// errorOrigin returns the place of the error that ended t, if t has origins.
func (t trial) errorOrigin() string {
	if e, ok := errors.AsType[*denote.Error](t.err); ok && t.Origin != nil && e.Line > 0 {
		return fmt.Sprintf("%s:%d", e.File, e.Line)
	}
	return ""
}

// void reports whether t says nothing of the program: the request was at fault,
// or the caller gave up.
func (t trial) void(ctx context.Context) bool {
	return is[*UsageError](t.err) || ctx.Err() != nil && t.outcome() == outcomeError
}

func (t trial) pane() evidence.Pane {
	return evidence.Pane{
		Title: t.title, Evidence: t.Evidence,
		Outcome: string(t.outcome()), Message: t.message(), Steps: t.Steps, Output: t.output,
	}
}

// keptOutput is how much of a run's output is kept as text.
const keptOutput = 32 << 20

// A capture keeps the start of a run's output, and a hash of the rest.
type capture struct {
	mu   sync.Mutex // a run that overran may still write
	kept strings.Builder
	rest hash.Hash64
}

func (c *capture) Write(p []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	n := min(len(p), keptOutput-c.kept.Len())
	c.kept.Write(p[:n])
	_, err := c.rest.Write(p[n:])
	return len(p), err
}
