package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const (
	usualPeers = "lua5.1,luajit -joff,glua"
	startup    = "startup" // the name of the empty script
)

// An interpreter is a command that takes a program's file as its last argument.
type interpreter struct {
	name     string
	command  []string
	isDenote bool
}

// A program is a benchmark. One in While, NAME.while, has a twin for the peers
// to run, NAME.lua, which prints the same.
type program struct {
	name       string
	file, twin string // the same for a Lua program
}

// isWorkload reports whether p counts towards the means.
func (p program) isWorkload() bool { return p.file == p.twin && p.name != startup }

func (p program) commandFor(in interpreter) []string {
	file := p.twin
	if in.isDenote {
		file = p.file
	}
	return append(slices.Clone(in.command), file)
}

// projectRoot returns the folder of the project that holds the working directory.
func projectRoot() (string, error) {
	dir, err := os.Getwd()
	for ; err == nil; dir = filepath.Dir(dir) {
		if _, missing := os.Stat(filepath.Join(dir, "cmd", "denote", "main.go")); missing == nil {
			return dir, nil
		}
		if dir == filepath.Dir(dir) {
			err = errors.New("run this inside the project, or give -dir and -denote")
		}
	}
	return "", err
}

// findPrograms returns those that were asked for: Lua's first, then While's, then the empty script.
func findPrograms(o options, scratch string) ([]program, error) {
	dir := o.dir
	if dir == "" {
		root, err := projectRoot()
		if err != nil {
			return nil, err
		}
		dir = filepath.Join(root, "samples", "bench")
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var all, twins []program
	for _, entry := range entries {
		name, isLua := strings.CutSuffix(entry.Name(), ".lua")
		if !isLua {
			continue
		}
		lua, while := filepath.Join(dir, name+".lua"), filepath.Join(dir, name+".while")
		if _, err := os.Stat(while); err == nil {
			twins = append(twins, program{name, while, lua})
		} else {
			all = append(all, program{name, lua, lua})
		}
	}
	empty := filepath.Join(scratch, "empty.lua")
	if err := os.WriteFile(empty, nil, 0o600); err != nil {
		return nil, err
	}
	return choose(append(append(all, twins...), program{startup, empty, empty}), o.names)
}

func choose(all []program, names []string) ([]program, error) {
	var known []string
	for _, p := range all {
		known = append(known, p.name)
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("no program is called %q; there are %s", name, strings.Join(known, ", "))
		}
	}
	return slices.DeleteFunc(all, func(p program) bool { return len(names) > 0 && !slices.Contains(names, p.name) }), nil
}

// findInterpreters returns the first peer, then denote, then the other peers.
func findInterpreters(ctx context.Context, o options, scratch string) ([]interpreter, error) {
	wanted := o.peers
	if wanted == "" {
		wanted = usualPeers
	}
	var found []interpreter
	for peer := range strings.SplitSeq(wanted, ",") {
		command := strings.Fields(peer)
		if len(command) == 0 {
			continue
		}
		name := strings.Join(append([]string{filepath.Base(command[0])}, command[1:]...), " ")
		if path, err := exec.LookPath(command[0]); err == nil {
			found = append(found, interpreter{name: name, command: append([]string{path}, command[1:]...)})
		} else if o.peers != "" {
			return nil, err
		}
	}
	binary, err := findDenote(ctx, o, scratch)
	denote := interpreter{name: "denote", command: []string{binary}, isDenote: true}
	return slices.Insert(found, min(1, len(found)), denote), err
}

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
