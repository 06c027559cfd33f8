package console

import (
	"errors"
	"io/fs"
	"os"

	"denote/syntax/source"
)

// ReadSource reads the file at path, or standard input for "-".
func (c *Console) ReadSource(path string) (*source.File, error) {
	name, in := "stdin", c.Stdin
	if path != "-" {
		f, err := os.Open(path)
		if err != nil {
			return nil, Usagef("cannot open %s: %w", path, Reason(err))
		}
		defer func() { _ = f.Close() }()
		name, in = path, f
	}
	file, err := source.Read(name, in)
	if err != nil && !is[*source.Error](err) {
		return nil, Usagef("cannot read %s: %w", name, Reason(err))
	}
	return file, err
}

// Reason strips the operation and the path from an error of the file system.
func Reason(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}
