package main

import (
	"errors"
	"io/fs"
	"os"

	"denote/syntax/source"
)

// readSource reads the file at path, or standard input for "-".
func (c *console) readSource(path string) (*source.File, error) {
	name, in := "stdin", c.stdin
	if path != "-" {
		f, err := os.Open(path)
		if err != nil {
			return nil, usagef("cannot open %s: %w", path, reason(err))
		}
		defer func() { _ = f.Close() }()
		name, in = path, f
	}
	file, err := source.Read(name, in)
	if err != nil && !is[*source.Error](err) {
		return nil, usagef("cannot read %s: %w", name, reason(err))
	}
	return file, err
}

// load reads and parses the program at path.
func (c *console) load(l *language, path string) (*source.File, program, error) {
	file, err := c.readSource(path)
	if err != nil {
		return nil, nil, err
	}
	p, err := l.parse(file)
	return file, p, err
}

// reason strips the operation and the path from an error of the file system.
func reason(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}
