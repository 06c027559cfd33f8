package main

import (
	"cmp"
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const (
	usualPeers   = "lua5.1,luajit -joff,glua,lua5.4"
	usualVersion = "5.1"
)

// An interpreter is a command that takes a program's file as its last argument.
type interpreter struct {
	name       string
	command    []string
	isDenote   bool // the one under test
	knowsWhile bool
}

func (in interpreter) commandFor(p program) []string {
	file := p.twin
	if in.knowsWhile {
		file = p.file
	}
	return append(slices.Clone(in.command), file)
}

// version asks an interpreter which Lua it runs. It returns "" if there is no such answer.
func (in interpreter) version(ctx context.Context) string {
	words := append(slices.Clone(in.command), "-e", "io.write(_VERSION)")
	answer, _ := exec.CommandContext(ctx, words[0], words[1:]...).Output()
	if version, ok := strings.CutPrefix(string(answer), "Lua "); ok {
		return version
	}
	return ""
}

// A contest is the interpreters of one version of Lua: the first peer, which is
// the measure of the rest, then denote, then the others.
type contest struct {
	version      string
	interpreters []interpreter
}

// findContests returns one for each version that a peer runs.
func findContests(ctx context.Context, o options, scratch string) ([]contest, error) {
	var contests []contest
	for peer := range strings.SplitSeq(cmp.Or(o.peers, usualPeers), ",") {
		words := strings.Fields(peer)
		if len(words) == 0 {
			continue
		}
		path, err := exec.LookPath(words[0])
		if err != nil && o.peers != "" {
			return nil, err
		} else if err != nil {
			continue
		}
		in := interpreter{name: strings.Join(append([]string{filepath.Base(words[0])}, words[1:]...), " "), command: append([]string{path}, words[1:]...)}
		version := cmp.Or(in.version(ctx), usualVersion)
		if i := slices.IndexFunc(contests, func(c contest) bool { return c.version == version }); i >= 0 {
			contests[i].interpreters = append(contests[i].interpreters, in)
		} else {
			contests = append(contests, contest{version, []interpreter{in}})
		}
	}
	if contests == nil {
		contests = []contest{{version: usualVersion}}
	}
	return contests, enterDenotes(ctx, o, scratch, contests)
}

// enterDenotes adds denote to each contest, and each other build of it that has the version.
func enterDenotes(ctx context.Context, o options, scratch string, contests []contest) error {
	binary, err := findDenote(ctx, o, scratch)
	if err != nil {
		return err
	}
	for i := range contests {
		c := &contests[i]
		denote := c.denote("denote", binary)
		denote.isDenote = true
		c.interpreters = slices.Insert(c.interpreters, min(1, len(c.interpreters)), denote)
		for _, name := range o.also {
			path, err := exec.LookPath(name)
			if err != nil {
				return err
			} else if other := c.denote(filepath.Base(name), path); other.version(ctx) == c.version {
				c.interpreters = append(c.interpreters, other)
			}
		}
	}
	return nil
}

func (c contest) denote(name, binary string) interpreter {
	if c.version == usualVersion {
		return interpreter{name: name, command: []string{binary}, knowsWhile: true}
	}
	return interpreter{name: name + " --lua " + c.version, command: []string{binary, "--lua", c.version}}
}

// runs reports whether p is for this contest. One in While needs to be measured only once.
func (c contest) runs(p program) bool { return p.file == p.twin || c.version == usualVersion }

func findDenote(ctx context.Context, o options, scratch string) (string, error) {
	if o.denote != "" {
		return exec.LookPath(o.denote)
	}
	root, err := projectRoot()
	if err != nil {
		return "", err
	}
	build := exec.CommandContext(ctx, "go", "build", "-o", scratch, "./cmd/denote")
	build.Dir = root
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building denote: %w\n%s", err, output)
	}
	return exec.LookPath(filepath.Join(scratch, "denote"))
}
