package core

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"strings"
)

// The built-ins that reach outside the program.

func printValues(rt *Runtime, args []Value) (Value, error) {
	put := func(text string) error {
		_, err := io.WriteString(rt.out, text)
		return err
	}
	for i, v := range args {
		if i > 0 {
			if err := put(" "); err != nil {
				return nil, err
			}
		}
		if err := rt.spell(v, put); err != nil {
			return nil, err
		}
	}
	return Unit{}, put("\n")
}

// foreign makes a String of text from outside the program, which may not be UTF-8.
func foreign(text string) String { return newString(strings.ToValidUTF8(text, "\ufffd")) }

func arguments(rt *Runtime, _ []Value) (Value, error) {
	items := make([]Value, len(rt.args))
	for i, arg := range rt.args {
		items[i] = foreign(arg)
	}
	return NewList(items), nil
}

func readLine(rt *Runtime, _ []Value) (Value, error) {
	line := builder{rt: rt}
	for ended := rt.in == nil; !ended; {
		waiting, err := rt.input()
		if err != nil {
			return nil, err
		}
		end := bytes.IndexByte(waiting, '\n')
		if ended = end >= 0 || len(waiting) == 0; end >= 0 {
			waiting = waiting[:end+1]
		}
		if err := cmp.Or(line.grow(int64(len(waiting))), rt.work(int64(len(waiting)))); err != nil {
			return nil, err
		}
		line.text.Write(waiting)
		_, _ = rt.in.Discard(len(waiting)) // it is all in the buffer
	}
	if line.text.Len() == 0 {
		return Unit{}, nil
	}
	return foreign(strings.TrimSuffix(strings.TrimSuffix(line.text.String(), "\n"), "\r")), nil
}

// input returns what has arrived and is unread; nothing only at the end.
// Before it waits for more, it shows any prompt that the program has printed.
func (rt *Runtime) input() ([]byte, error) {
	if rt.in.Buffered() == 0 {
		if out, ok := rt.out.(interface{ Flush() error }); ok {
			if err := out.Flush(); err != nil {
				return nil, err
			}
		}
		var failed error
		if err := rt.watch(func() { _, failed = rt.in.Peek(1) }); err != nil {
			return nil, err
		}
		if failed != nil && !errors.Is(failed, io.EOF) {
			return nil, failed
		}
	}
	return rt.in.Peek(rt.in.Buffered())
}
