package main

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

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

// outputFlag gives a command -o.
type outputFlag struct {
	Output string `short:"o" placeholder:"FILE" help:"Write the result to FILE, whole or not at all."`
}

// write sends what render writes to the file that -o names, or to standard
// output. If render fails, the file stays as it was. The stream paints only on
// a terminal, and remembers a failure to write, so render need not look for one.
func (o outputFlag) write(c *console, render func(*stream) error) error {
	if o.Output == "" || o.Output == "-" {
		return render(c.stdout)
	}
	var failure error
	err := replaceFile(o.Output, func(f *os.File) error {
		s := &stream{file: f, buffer: bufio.NewWriter(f)}
		failure = render(s)
		if lost := s.Flush(); lost != nil {
			failure = nil
			return lost
		}
		return failure
	})
	if err != nil && failure == nil {
		return usagef("cannot write %s: %w", o.Output, reason(err))
	}
	return err
}

// writeString is write for a result that is already text.
func (o outputFlag) writeString(c *console, text string) error {
	return o.write(c, func(s *stream) error {
		_, err := io.WriteString(s, text)
		return err
	})
}

// replaceFile fills a new file beside path, and renames it to path only if all
// went well. A device or a pipe cannot be replaced, and is written directly.
func replaceFile(path string, fill func(*os.File) error) error {
	old, err := os.Stat(path)
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(fill(f), f.Close())
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	draft := filepath.Join(filepath.Dir(path), ".denote-"+strconv.Itoa(os.Getpid())+".tmp")
	f, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(draft) }()
	if exists {
		_ = f.Chmod(old.Mode().Perm()) // not every file system has modes
	}
	if err := errors.Join(fill(f), f.Close()); err != nil {
		return err
	}
	return os.Rename(draft, path)
}
