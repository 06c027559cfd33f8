package console

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
)

// OutputFlag gives a command -o.
type OutputFlag struct {
	Output string `short:"o" placeholder:"FILE" help:"Write the result to FILE, whole or not at all."`
}

// ToFile reports whether the result goes elsewhere than to standard output.
func (o OutputFlag) ToFile() bool { return o.Output != "" && o.Output != "-" }

// Spare refuses an -o that would replace the program at path, under any of its names.
func (o OutputFlag) Spare(path string) error {
	if !o.ToFile() || path == "-" {
		return nil
	}
	in, errIn := os.Stat(path)
	out, errOut := os.Stat(o.Output)
	if errIn == nil && errOut == nil && in.Mode().IsRegular() && os.SameFile(in, out) {
		return Usagef("-o %s would overwrite the program; name another file", o.Output)
	}
	return nil
}

// Write sends what render writes to the file that -o names, or to standard
// output. If render fails, the file stays as it was. The stream paints only on
// a terminal, and remembers a failure to write, so render need not look for one.
func (o OutputFlag) Write(c *Console, render func(*Stream) error) error {
	if !o.ToFile() {
		return render(c.Stdout)
	}
	var failure error
	err := ReplaceFile(o.Output, func(f *os.File) error {
		s := &Stream{File: f, buffer: bufio.NewWriter(f)}
		failure = render(s)
		if lost := s.Flush(); lost != nil {
			failure = nil
			return lost
		}
		return failure
	})
	if err != nil && failure == nil {
		return Usagef("cannot write %s: %w", o.Output, Reason(err))
	}
	return err
}

// WriteString is write for a result that is already text.
func (o OutputFlag) WriteString(c *Console, text string) error {
	return o.Write(c, func(s *Stream) error {
		_, err := io.WriteString(s, text)
		return err
	})
}

// Redirect is write for a command that prints as it goes. Its output is a
// result if it ends with one of these exit codes.
func (o OutputFlag) Redirect(c *Console, command func() error, results ...int) error {
	var ending error
	err := o.Write(c, func(s *Stream) error {
		defer func(stdout *Stream) { c.Stdout = stdout }(c.Stdout)
		c.Stdout = s
		if ending = command(); slices.Contains(results, ExitCode(ending)) {
			return nil
		}
		return ending
	})
	return cmp.Or(err, ending)
}

// ReplaceFile fills a new file beside path, and renames it to path only if all
// went well. A device or a pipe cannot be replaced, and is written directly.
func ReplaceFile(path string, fill func(*os.File) error) error {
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
