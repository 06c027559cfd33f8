package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

const startup = "startup" // the name of the empty script

// A program is a benchmark. One in While, NAME.while, has a twin for the peers
// to run, NAME.lua, which prints the same.
type program struct {
	name       string // with its folder, if it is in one
	file, twin string // the same for a Lua program
}

// isWorkload reports whether p counts towards the means.
func (p program) isWorkload() bool {
	return p.file == p.twin && p.name != startup && !strings.Contains(p.name, "/")
}

// answersTo reports whether a name on the command line asks for p.
func (p program) answersTo(name string) bool {
	return name == p.name || name == path.Base(p.name) || name == path.Dir(p.name) && name != "." || name == "mean" && p.isWorkload()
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
	folder := os.DirFS(dir)
	if _, err := fs.Stat(folder, "."); err != nil {
		return nil, fmt.Errorf("%s: %w", dir, errors.Unwrap(err))
	}
	files, _ := fs.Glob(folder, "*.lua") // fails only for a bad pattern
	apart, _ := fs.Glob(folder, "*/*.lua")
	var all, twins []program
	for _, file := range append(files, apart...) {
		name := strings.TrimSuffix(file, ".lua")
		lua, while := filepath.Join(dir, file), filepath.Join(dir, name+".while")
		if _, err := os.Stat(while); err == nil {
			twins = append(twins, program{name, while, lua})
		} else if path.Dir(name) != "testdata" {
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
		if !slices.ContainsFunc(all, func(p program) bool { return p.answersTo(name) }) {
			return nil, fmt.Errorf("no program is called %q; there are %s", name, strings.Join(known, ", "))
		}
	}
	return slices.DeleteFunc(all, func(p program) bool { return len(names) > 0 && !slices.ContainsFunc(names, p.answersTo) }), nil
}
