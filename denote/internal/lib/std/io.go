package lib

import (
	"cmp"
	"errors"
	"io"
	"math"
	"os"
	"syscall"

	"denote/denote/internal/stream"
	"denote/values"
)

func (rt *Runtime) openIO() {
	rt.openStandardStreams()
	meta, env := rt.Heap.NewTable(0, 10), rt.Heap.NewTable(2, 0)
	rt.files.meta, rt.files.env = meta, env
	rt.Registry.SetString("FILE*", meta.Value())
	meta.SetString("__index", meta.Value())
	rt.define(meta, []builtin{
		{"close", rt.fileClose, nil},
		{"flush", rt.method(rt.flush), nil},
		{"lines", rt.fileLines, nil},
		{"read", rt.method(rt.read), nil},
		{"seek", rt.method(rt.seek), nil},
		{"setvbuf", rt.method(rt.setvbuf), nil},
		{"write", rt.method(rt.write), rt.quickFileWrite},
		{"__gc", rt.fileFinalise, nil},
		{"__tostring", rt.fileTostring, nil},
	})
	t := rt.library("io", []builtin{
		{"close", rt.ioClose, nil},
		{"flush", rt.onDefault(defaultOutput, rt.flush), nil},
		{"input", rt.redirect(defaultInput, os.O_RDONLY), nil},
		{"lines", rt.ioLines, nil},
		{"output", rt.redirect(defaultOutput, os.O_WRONLY|os.O_CREATE|os.O_TRUNC), nil},
		{"read", rt.onDefault(defaultInput, rt.read), nil},
		{"type", rt.ioType, nil},
		{"write", rt.onDefault(defaultOutput, rt.write), rt.quickWrite},
	})
	if rt.hasFiles() {
		rt.define(t, []builtin{{"open", rt.ioOpen, nil}})
	}
	if !rt.sandboxed() {
		rt.define(t, []builtin{{"popen", rt.popen, nil}, {"tmpfile", rt.tmpfile, nil}})
	}
	standard := func(name string, s *stream.Stream) values.Value {
		u := &values.Userdata{Data: &file{Stream: s, standard: true}, Meta: meta, Env: env}
		t.SetString(name, u.Value())
		return u.Value()
	}
	env.SetInt(defaultInput, standard("stdin", rt.files.stdin))
	env.SetInt(defaultOutput, standard("stdout", rt.files.stdout))
	standard("stderr", rt.files.stderr)
}

// handle reads a file, open or closed, from the first argument.
func (a *arguments) handle() *file {
	f := asFile(a.at(1))
	if f == nil {
		a.mismatch(1, "FILE*")
	}
	return f
}

// file reads an open file from the first argument.
func (a *arguments) file() *file {
	f := a.handle()
	if f != nil && f.closed {
		a.fail("attempt to use a closed file")
	}
	return f
}

// An operation works on a file. Its own arguments are those from first on.
type operation func(s *stream.Stream, args []values.Value, first int) ([]values.Value, error)

// method applies op to the file that is the first argument.
func (rt *Runtime) method(op operation) func([]values.Value) ([]values.Value, error) {
	return func(args []values.Value) ([]values.Value, error) {
		a := rt.arguments(args)
		if f := a.file(); a.err == nil {
			return op(f.Stream, args, 2)
		}
		return nil, a.err
	}
}

// onDefault applies op to the default input or output.
func (rt *Runtime) onDefault(which int, op operation) func([]values.Value) ([]values.Value, error) {
	return func(args []values.Value) ([]values.Value, error) {
		if f := asFile(rt.files.env.GetInt(which)); f != nil && !f.closed {
			return op(f.Stream, args, 1)
		} else if which == defaultInput {
			return nil, rt.Errorf("standard input file is closed")
		}
		return nil, rt.Errorf("standard output file is closed")
	}
}

// mustOpen opens the file that the first argument names, or finds fault with that.
func (a *arguments) mustOpen(flags int) values.Value {
	name := a.name(1)
	if a.err == nil {
		a.err = a.rt.closeLostFiles()
	}
	if a.err != nil {
		return values.Value{}
	}
	s, err := a.rt.openStream(name, flags)
	if err != nil {
		a.err = a.rt.fatalOnly(nil, err)
		a.check(false, 1, name+": "+strerror(err))
		return values.Value{}
	}
	return a.rt.handle(s)
}

// redirect returns io.input or io.output.
func (rt *Runtime) redirect(which, flags int) func([]values.Value) ([]values.Value, error) {
	return func(args []values.Value) ([]values.Value, error) {
		a := rt.arguments(args)
		handle := a.at(1)
		switch {
		case handle.IsNil():
			return a.returning(rt.files.env.GetInt(which))
		case isText(handle):
			handle = a.mustOpen(flags)
		default:
			a.file()
		}
		if a.err == nil {
			rt.files.env.SetInt(which, handle)
		}
		return a.returning(handle)
	}
}

// opening returns the handle of the stream that open gives, or why there is none.
func (a *arguments) opening(label string, open func() (*stream.Stream, error)) ([]values.Value, error) {
	if a.err != nil {
		return nil, a.err
	} else if err := a.rt.closeLostFiles(); err != nil {
		return nil, err
	}
	s, err := open()
	if err != nil {
		return a.rt.outcome(a.list, nil, label, err)
	}
	return a.returning(a.rt.handle(s))
}

func (rt *Runtime) ioOpen(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	name, mode := a.name(1), a.optionalName(2, "r")
	return a.opening(name+": ", func() (*stream.Stream, error) {
		flags, err := stream.OpenFlags(mode)
		if err != nil {
			return nil, err
		}
		return rt.openStream(name, flags)
	})
}

func (rt *Runtime) popen(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	text, mode := a.name(1), a.optionalName(2, "r")
	return a.opening(text+": ", func() (*stream.Stream, error) {
		flags := os.O_RDONLY
		if mode == "w" {
			flags = os.O_WRONLY
		} else if mode != "r" {
			return nil, syscall.EINVAL
		}
		f, err := rt.options.System.Pipe(rt.command(text), mode == "w")
		if err != nil {
			return nil, err
		}
		s := rt.bound(stream.FromFile(f, flags))
		s.Tied = rt.files.stdout // the command may write there too
		return s, nil
	})
}

func (rt *Runtime) tmpfile(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	return a.opening("", func() (*stream.Stream, error) {
		f, err := rt.options.System.TempFile()
		if err != nil {
			return nil, err
		}
		return rt.bound(stream.FromFile(f, os.O_RDWR)), nil
	})
}

func (rt *Runtime) ioClose(args []values.Value) ([]values.Value, error) {
	if len(args) == 0 {
		args = append(args, rt.files.env.GetInt(defaultOutput))
	}
	return rt.fileClose(args)
}

func (rt *Runtime) fileClose(args []values.Value) ([]values.Value, error) {
	if len(args) == 0 {
		args = append(args, values.Value{})
	}
	a := rt.arguments(args)
	f := a.file()
	if a.err != nil {
		return nil, a.err
	} else if f.standard {
		return failure(args, "cannot close standard file")
	}
	err := rt.closeFile(f)
	if limit := rt.CheckLimits(); limit != nil { // reached while waiting for a command
		return nil, limit
	}
	return rt.outcome(args, nil, "", err)
}

func (rt *Runtime) fileFinalise(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if f := a.handle(); f != nil && !f.closed && !f.standard {
		return nil, rt.fatalOnly(nil, rt.closeFile(f))
	}
	return nil, a.err
}

func (rt *Runtime) fileTostring(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if f := a.handle(); f != nil && !f.closed {
		return a.returning(values.String("file (" + address(args[0]) + ")"))
	}
	return a.returning(values.String("file (closed)"))
}

func (rt *Runtime) ioType(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	switch f := asFile(a.value(1)); {
	case f == nil:
		return a.returning(values.Value{})
	case f.closed:
		return a.returning(values.String("closed file"))
	}
	return a.returning(values.String("file"))
}

func (rt *Runtime) flush(s *stream.Stream, args []values.Value, _ int) ([]values.Value, error) {
	return rt.outcome(args, s, "", s.Flush())
}

func (rt *Runtime) seek(s *stream.Stream, args []values.Value, first int) ([]values.Value, error) {
	a := rt.arguments(args)
	whence, offset := a.option(first, "cur", "set", "cur", "end"), a.optionalLong(first+1, 0)
	if a.err != nil {
		return nil, a.err
	}
	at, err := s.Seek(offset, whence)
	if err != nil {
		return rt.outcome(args, s, "", err)
	}
	return a.returning(values.Number(float64(at)))
}

func (rt *Runtime) setvbuf(s *stream.Stream, args []values.Value, first int) ([]values.Value, error) {
	a := rt.arguments(args)
	buffering := stream.Buffering(a.option(first, "", "full", "line", "no"))
	if a.optionalLong(first+1, 0); a.err != nil {
		return nil, a.err
	}
	return rt.outcome(args, s, "", s.SetBuffering(buffering))
}

func (rt *Runtime) write(s *stream.Stream, args []values.Value, first int) ([]values.Value, error) {
	var err error
	for n := first; n <= len(args); n++ {
		v := args[n-1]
		if !isText(v) {
			return nil, rt.TypeError(args, n, "string")
		} else if err == nil {
			err = rt.writeValue(s, v)
		}
		if limit := rt.spend(len(v.Str()) / largeSize); limit != nil {
			return nil, limit
		}
	}
	return rt.outcome(args, s, "", err)
}

func (rt *Runtime) read(s *stream.Stream, args []values.Value, first int) ([]values.Value, error) {
	if len(args) < first {
		args = append(args, values.String("*l"))
	}
	a := rt.arguments(args)
	for n := first; n <= len(args); n++ {
		v, err := a.readAs(n, s)
		switch args[n-1] = v; {
		case a.err != nil:
			return nil, a.err
		case errors.Is(err, io.EOF):
			return args[first-1 : n], nil
		case err != nil:
			return rt.outcome(args, s, "", err)
		}
	}
	return args[first-1:], nil
}

// readAs reads from s in the format that argument n gives.
func (a *arguments) readAs(n int, s *stream.Stream) (values.Value, error) {
	if v := a.at(n); v.IsNumber() {
		return a.rt.text(s.ReadCount(int(min(uint64(toLong(v.Float())), math.MaxInt))))
	}
	format := a.at(n).Str()
	if a.check(format != "" && format[0] == '*', n, "invalid option"); a.err == nil && len(format) > 1 {
		switch format[1] {
		case 'l':
			return a.rt.text(s.ReadLine())
		case 'n':
			x, err := s.ReadNumber()
			if errors.Is(err, syscall.EBADF) { // C's fscanf just finds no number
				return values.Value{}, io.EOF
			} else if err != nil {
				return values.Value{}, err
			}
			return values.Number(x), nil
		case 'a':
			b, err := s.ReadCount(math.MaxInt)
			if errors.Is(err, io.EOF) {
				err = nil
			}
			return a.rt.text(b, err)
		}
	}
	a.check(false, n, "invalid format")
	return values.Value{}, nil
}

// text makes a string of what a stream has read.
func (rt *Runtime) text(b []byte, err error) (values.Value, error) {
	if err != nil {
		return values.Value{}, err
	} else if err := rt.Reserve(len(b)); err != nil {
		return values.Value{}, refusal{err}
	}
	return values.String(string(b)), nil
}

func (rt *Runtime) fileLines(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	a.file()
	return a.returning(rt.lines(a.at(1), false))
}

func (rt *Runtime) ioLines(args []values.Value) ([]values.Value, error) {
	if len(args) == 0 {
		return rt.fileLines(append(args, rt.files.env.GetInt(defaultInput)))
	} else if args[0].IsNil() {
		return rt.fileLines(args)
	}
	a := rt.arguments(args)
	return a.returning(rt.lines(a.mustOpen(os.O_RDONLY), true))
}

// lines returns an iterator over the lines of a file.
func (rt *Runtime) lines(handle values.Value, closeAtEnd bool) values.Value {
	f := asFile(handle)
	return values.NewNative(rt.Globals, values.Native{
		Holds: []values.Value{handle},
		Quick: func([]values.Value) values.Value {
			if line, ok := f.BufferedLine(); ok {
				return values.String(string(line))
			}
			return values.Miss()
		},
		Call: func(args []values.Value) ([]values.Value, error) {
			if f.closed {
				return nil, rt.Errorf("file is already closed")
			}
			line, err := rt.text(f.ReadLine())
			switch {
			case err == nil:
				return append(args[:0], line), nil
			case !errors.Is(err, io.EOF):
				return nil, cmp.Or(rt.fatalOnly(f.Stream, err), rt.Errorf("%s", strerror(err)))
			case closeAtEnd:
				return nil, rt.fatalOnly(nil, rt.closeFile(f))
			}
			return nil, nil
		},
	}).Value()
}
