package std

import (
	"cmp"
	"errors"
	"io"
	"math"
	"os"
	"syscall"

	"denote/denote/internal/lib"
	"denote/denote/internal/stream"
	"denote/values"
)

func (rt *state) openIO() {
	rt.openStandardStreams()
	meta, env := rt.Heap.NewTable(0, 10), rt.Heap.NewTable(2, 0)
	rt.files.meta, rt.files.env = meta, env
	rt.gc.Keep(env.Value())
	rt.Registry.SetString("FILE*", meta.Value())
	meta.SetString("__index", meta.Value())
	rt.Define(meta, []lib.Builtin{
		{Name: "close", Call: rt.fileClose},
		{Name: "flush", Call: rt.method(rt.flush)},
		{Name: "lines", Call: rt.fileLines},
		{Name: "read", Call: rt.method(rt.read)},
		{Name: "seek", Call: rt.method(rt.seek)},
		{Name: "setvbuf", Call: rt.method(rt.setvbuf)},
		{Name: "write", Call: rt.method(rt.write), Quick: rt.quickFileWrite},
		{Name: "__gc", Call: rt.fileFinalise},
		{Name: "__tostring", Call: rt.fileTostring},
	})
	t := rt.library("io", []lib.Builtin{
		{Name: "close", Call: rt.ioClose},
		{Name: "flush", Call: rt.onDefault(defaultOutput, rt.flush)},
		{Name: "input", Call: rt.redirect(defaultInput, os.O_RDONLY)},
		{Name: "lines", Call: rt.ioLines},
		{Name: "output", Call: rt.redirect(defaultOutput, os.O_WRONLY|os.O_CREATE|os.O_TRUNC)},
		{Name: "read", Call: rt.onDefault(defaultInput, rt.read)},
		{Name: "type", Call: rt.ioType},
		{Name: "write", Call: rt.onDefault(defaultOutput, rt.write), Quick: rt.quickWrite},
	})
	if rt.hasFiles() {
		rt.Define(t, []lib.Builtin{{Name: "open", Call: rt.ioOpen}})
	}
	if !rt.Sandboxed() {
		rt.Define(t, []lib.Builtin{{Name: "popen", Call: rt.popen}, {Name: "tmpfile", Call: rt.tmpfile}})
	}
	standard := func(name string, s *stream.Stream) values.Value {
		u := &values.Userdata{Data: &lib.Handle{Stream: s, Standard: true}, Meta: meta, Env: env}
		t.SetString(name, u.Value())
		return u.Value()
	}
	env.SetInt(defaultInput, standard("stdin", rt.files.stdin))
	env.SetInt(defaultOutput, standard("stdout", rt.files.stdout))
	standard("stderr", rt.files.stderr)
}

// An operation works on a file. Its own arguments are those from first on.
type operation func(s *stream.Stream, args []values.Value, first int) ([]values.Value, error)

// method applies op to the file that is the first argument.
func (rt *state) method(op operation) func([]values.Value) ([]values.Value, error) {
	return func(args []values.Value) ([]values.Value, error) {
		a := rt.arguments(args)
		if f := a.File(1); a.Err == nil {
			return op(f.Stream, args, 2)
		}
		return nil, a.Err
	}
}

// onDefault applies op to the default input or output.
func (rt *state) onDefault(which int, op operation) func([]values.Value) ([]values.Value, error) {
	return func(args []values.Value) ([]values.Value, error) {
		if f := lib.AsHandle(rt.files.env.GetInt(which)); f != nil && !f.Closed {
			return op(f.Stream, args, 1)
		} else if which == defaultInput {
			return nil, rt.Errorf("standard input file is closed")
		}
		return nil, rt.Errorf("standard output file is closed")
	}
}

// mustOpen opens the file that the first argument names, or finds fault with that.
func (a *arguments) mustOpen(flags int) values.Value {
	name := a.Name(1)
	if a.Err == nil {
		a.Err = a.rt.closeLostFiles()
	}
	if a.Err != nil {
		return values.Value{}
	}
	s, err := a.rt.openStream(name, flags)
	if err != nil {
		a.Err = a.rt.fatalOnly(nil, err)
		a.Check(false, 1, name+": "+strerror(err))
		return values.Value{}
	}
	return a.rt.handle(s)
}

// redirect returns io.input or io.output.
func (rt *state) redirect(which, flags int) func([]values.Value) ([]values.Value, error) {
	return func(args []values.Value) ([]values.Value, error) {
		a := rt.arguments(args)
		handle := a.At(1)
		switch {
		case handle.IsNil():
			return a.Returning(rt.files.env.GetInt(which))
		case lib.IsText(handle):
			handle = a.mustOpen(flags)
		default:
			a.File(1)
		}
		if a.Err == nil {
			rt.files.env.SetInt(which, handle)
		}
		return a.Returning(handle)
	}
}

// opening returns the handle of the stream that open gives, or why there is none.
func (a *arguments) opening(label string, open func() (*stream.Stream, error)) ([]values.Value, error) {
	if a.Err != nil {
		return nil, a.Err
	} else if err := a.rt.closeLostFiles(); err != nil {
		return nil, err
	}
	s, err := open()
	if err != nil {
		return a.rt.outcome(a.List, nil, label, err)
	}
	return a.Returning(a.rt.handle(s))
}

func (rt *state) ioOpen(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	name, mode := a.Name(1), a.OptionalName(2, "r")
	return a.opening(name+": ", func() (*stream.Stream, error) {
		flags, err := stream.OpenFlags(mode)
		if err != nil {
			return nil, err
		}
		return rt.openStream(name, flags)
	})
}

func (rt *state) popen(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	text, mode := a.Name(1), a.OptionalName(2, "r")
	return a.opening(text+": ", func() (*stream.Stream, error) {
		flags := os.O_RDONLY
		if mode == "w" {
			flags = os.O_WRONLY
		} else if mode != "r" {
			return nil, syscall.EINVAL
		}
		f, err := rt.Options.System.Pipe(rt.command(text), mode == "w")
		if err != nil {
			return nil, err
		}
		s := rt.bound(stream.FromFile(f, flags))
		s.Tied = rt.files.stdout // the command may write there too
		return s, nil
	})
}

func (rt *state) tmpfile(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	return a.opening("", func() (*stream.Stream, error) {
		f, err := rt.Options.System.TempFile()
		if err != nil {
			return nil, err
		}
		return rt.bound(stream.FromFile(f, os.O_RDWR)), nil
	})
}

func (rt *state) ioClose(args []values.Value) ([]values.Value, error) {
	if len(args) == 0 {
		args = append(args, rt.files.env.GetInt(defaultOutput))
	}
	return rt.fileClose(args)
}

func (rt *state) fileClose(args []values.Value) ([]values.Value, error) {
	if len(args) == 0 {
		args = append(args, values.Value{})
	}
	a := rt.arguments(args)
	f := a.File(1)
	if a.Err != nil {
		return nil, a.Err
	} else if f.Standard {
		return failure(args, "cannot close standard file")
	}
	err := rt.closeFile(f)
	if limit := rt.CheckLimits(); limit != nil { // reached while waiting for a command
		return nil, limit
	}
	return rt.outcome(args, nil, "", err)
}

func (rt *state) fileFinalise(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if f := a.Handle(1); f != nil && !f.Closed && !f.Standard {
		return nil, rt.fatalOnly(nil, rt.closeFile(f))
	}
	return nil, a.Err
}

func (rt *state) fileTostring(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if f := a.Handle(1); f != nil && !f.Closed {
		return a.Returning(values.String("file (" + address(args[0]) + ")"))
	}
	return a.Returning(values.String("file (closed)"))
}

func (rt *state) ioType(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	switch f := lib.AsHandle(a.Value(1)); {
	case f == nil:
		return a.Returning(values.Value{})
	case f.Closed:
		return a.Returning(values.String("closed file"))
	}
	return a.Returning(values.String("file"))
}

func (rt *state) flush(s *stream.Stream, args []values.Value, _ int) ([]values.Value, error) {
	return rt.outcome(args, s, "", s.Flush())
}

func (rt *state) seek(s *stream.Stream, args []values.Value, first int) ([]values.Value, error) {
	a := rt.arguments(args)
	whence, offset := a.Option(first, "cur", "set", "cur", "end"), a.OptionalLong(first+1, 0)
	if a.Err != nil {
		return nil, a.Err
	}
	at, err := s.Seek(offset, whence)
	if err != nil {
		return rt.outcome(args, s, "", err)
	}
	return a.Returning(values.Number(float64(at)))
}

func (rt *state) setvbuf(s *stream.Stream, args []values.Value, first int) ([]values.Value, error) {
	a := rt.arguments(args)
	buffering := stream.Buffering(a.Option(first, "", "full", "line", "no"))
	if a.OptionalLong(first+1, 0); a.Err != nil {
		return nil, a.Err
	}
	return rt.outcome(args, s, "", s.SetBuffering(buffering))
}

func (rt *state) write(s *stream.Stream, args []values.Value, first int) ([]values.Value, error) {
	var err error
	for n := first; n <= len(args); n++ {
		v := args[n-1]
		if !lib.IsText(v) {
			return nil, rt.TypeError(args, n, "string")
		} else if err == nil {
			err = rt.writeValue(s, v)
		}
		if limit := rt.Spend(len(v.Str()) / lib.LargeSize); limit != nil {
			return nil, limit
		}
	}
	return rt.outcome(args, s, "", err)
}

func (rt *state) read(s *stream.Stream, args []values.Value, first int) ([]values.Value, error) {
	if len(args) < first {
		args = append(args, values.String("*l"))
	}
	a := rt.arguments(args)
	for n := first; n <= len(args); n++ {
		v, err := a.readAs(n, s)
		switch args[n-1] = v; {
		case a.Err != nil:
			return nil, a.Err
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
	if v := a.At(n); v.IsNumber() {
		return a.rt.text(s.ReadCount(int(min(uint64(lib.ToLong(v.Float())), math.MaxInt))))
	}
	format := a.At(n).Str()
	if a.Check(format != "" && format[0] == '*', n, "invalid option"); a.Err == nil && len(format) > 1 {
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
	a.Check(false, n, "invalid format")
	return values.Value{}, nil
}

// text makes a string of what a stream has read.
func (rt *state) text(b []byte, err error) (values.Value, error) {
	if err != nil {
		return values.Value{}, err
	} else if err := rt.Reserve(len(b)); err != nil {
		return values.Value{}, refusal{err}
	}
	return values.String(string(b)), nil
}

func (rt *state) fileLines(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	a.File(1)
	return a.Returning(rt.lines(a.At(1), false))
}

func (rt *state) ioLines(args []values.Value) ([]values.Value, error) {
	if len(args) == 0 {
		return rt.fileLines(append(args, rt.files.env.GetInt(defaultInput)))
	} else if args[0].IsNil() {
		return rt.fileLines(args)
	}
	a := rt.arguments(args)
	return a.Returning(rt.lines(a.mustOpen(os.O_RDONLY), true))
}

// lines returns an iterator over the lines of a file.
func (rt *state) lines(handle values.Value, closeAtEnd bool) values.Value {
	f := lib.AsHandle(handle)
	return values.NewNative(rt.Globals, values.Native{
		Holds: []values.Value{handle},
		Quick: func([]values.Value) values.Value {
			if line, ok := f.BufferedLine(); ok {
				return values.String(string(line))
			}
			return values.Miss()
		},
		Call: func(args []values.Value) ([]values.Value, error) {
			if f.Closed {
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
