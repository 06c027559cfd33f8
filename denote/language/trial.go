package main

import (
	"hash"
	"hash/fnv"
	"strings"
	"time"

	"denote/denote/style"
)

// A trial is a finished run of a program in one style.
type trial struct {
	result
	style    style.Name
	output   string
	overflow uint64 // a hash of the output that was not kept
	err      error
	elapsed  time.Duration
}

// try runs p, within its deadline, and keeps what it prints.
func (c *console) try(p program, j job) trial {
	defer c.enforce(j.ctx)()
	output := capture{rest: fnv.New64a()}
	j.stdout = &output
	start := time.Now()
	res, err := p.run(j)
	return trial{result: res, style: j.style, output: output.kept.String(), overflow: output.rest.Sum64(), err: err, elapsed: time.Since(start)}
}

// An outcome is how a run ended.
type outcome string

const (
	outcomeNormal outcome = "normal"
	outcomeError  outcome = "error"
	outcomeLimit  outcome = "limit"
)

func (t trial) outcome() outcome {
	switch {
	case is[*style.LimitError](t.err):
		return outcomeLimit
	case exitCode(t.err) == exitOK:
		return outcomeNormal
	}
	return outcomeError
}

// message returns the text of the error that ended t, if one did.
func (t trial) message() string {
	if t.outcome() == outcomeNormal {
		return ""
	}
	return t.err.Error()
}

// ending says how t ended.
func (t trial) ending() string {
	if t.outcome() == outcomeNormal {
		return "a normal end"
	}
	return "an error: " + t.message()
}

// void reports whether t says nothing of the program: the command was at fault,
// or the user gave up.
func (t trial) void() bool {
	code := exitCode(t.err)
	return code == exitUsage || code == exitInterrupted
}

// keptOutput is how much of a run's output is kept as text.
const keptOutput = 32 << 20

// A capture keeps the start of a run's output, and a hash of the rest.
type capture struct {
	kept strings.Builder
	rest hash.Hash64
}

func (c *capture) Write(p []byte) (int, error) {
	n := min(len(p), keptOutput-c.kept.Len())
	c.kept.Write(p[:n])
	_, err := c.rest.Write(p[n:])
	return len(p), err
}
