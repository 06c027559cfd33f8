package std

import (
	"os"
	"strings"
	"syscall"

	"denote/denote/internal/lib"
	"denote/denote/internal/stream"
	"denote/syntax/lua"
	"denote/values"
)

func (rt *state) openIO() {
	rt.openStandardStreams()
	meta, env := rt.Heap.NewTable(0, 10), rt.Heap.NewTable(2, 0)
	rt.files.meta, rt.files.env = meta, env
	rt.gc.Keep(env.Value())
	rt.Registry.SetString("FILE*", meta.Value())
	rt.files.numerals = pick(rt, lua.Lua51, lua.Lua51, rt.Version) // 5.4 writes 1.0 as 1
	rt.Define(meta, []lib.Builtin{{Name: "__gc", Call: rt.fileFinalise}, {Name: "__tostring", Call: rt.fileTostring}})
	methods := meta
	if rt.Revised {
		methods = rt.Heap.NewTable(0, 9)
		meta.SetString("__name", values.String("FILE*"))
		meta.SetString("__close", meta.GetString("__gc"))
	}
	meta.SetString("__index", methods.Value())
	rt.Define(methods, []lib.Builtin{
		{Name: "close", Call: rt.fileClose},
		{Name: "flush", Call: rt.method(rt.flush)},
		{Name: "lines", Call: rt.fileLines},
		{Name: "read", Call: rt.method(rt.read)},
		{Name: "seek", Call: rt.method(rt.seek)},
		{Name: "setvbuf", Call: rt.method(rt.setvbuf)},
		{Name: "write", Call: rt.method(rt.write), Quick: rt.quickFileWrite},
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
type operation func(handle values.Value, args []values.Value, first int) ([]values.Value, error)

// method applies op to the file that is the first argument.
//
//go:noinline
func (rt *state) method(op operation) func([]values.Value) ([]values.Value, error) {
	return func(args []values.Value) ([]values.Value, error) {
		a := rt.arguments(args)
		if a.File(1); a.Err == nil {
			return op(args[0], args, 2)
		}
		return nil, a.Err
	}
}

// onDefault applies op to the default input or output.
func (rt *state) onDefault(which int, op operation) func([]values.Value) ([]values.Value, error) {
	return func(args []values.Value) ([]values.Value, error) {
		handle := rt.files.env.GetInt(which)
		if f := lib.AsHandle(handle); f != nil && !f.Closed {
			return op(handle, args, 1)
		}
		return nil, rt.Errorf("%s %s file is closed", pick(rt, "standard", "default", "default"), [...]string{defaultInput: "input", defaultOutput: "output"}[which])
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
		if a.Err = a.rt.fatalOnly(nil, err); a.rt.Revised {
			a.Fail("cannot open file '" + name + "' (" + strerror(err) + ")")
		}
		a.Check(false, 1, name+": "+strerror(err))
		return values.Value{}
	}
	return a.rt.handle(s)
}

// redirect returns io.input or io.output.
//
//go:noinline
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
	if rt.Revised {
		rest := strings.TrimLeft(strings.TrimPrefix(mode[min(1, len(mode)):], "+"), "b")
		a.Check(mode != "" && strings.IndexByte("rwa", mode[0]) >= 0 && rest == "", 2, "invalid mode")
	}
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
	a.Check(!rt.Revised || mode == "r" || mode == "w", 2, "invalid mode")
	results, err := a.opening(text+": ", func() (*stream.Stream, error) {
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
	if err == nil && results[0].Truth() {
		lib.AsHandle(results[0]).Piped = true
	}
	return results, err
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
	if len(args) == 0 && !rt.Revised {
		args = append(args, values.Value{})
	}
	a := rt.arguments(args)
	f := a.File(1)
	if a.Err != nil {
		return nil, a.Err
	} else if f.Standard {
		return failure(args, "cannot close standard file")
	}
	status, err := rt.closeFile(args[0])
	if limit := rt.CheckLimits(); limit != nil { // reached while waiting for a command
		return nil, limit
	} else if f.Piped && rt.Revised && err == nil {
		return ending(args, status), nil
	}
	return rt.outcome(args, nil, "", err)
}

func (rt *state) fileFinalise(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if f := a.Handle(1); f != nil && !f.Closed && !f.Standard {
		_, err := rt.closeFile(args[0])
		return nil, rt.fatalOnly(nil, err)
	}
	return nil, a.Err
}

func (rt *state) fileTostring(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if f := a.Handle(1); f != nil && !f.Closed {
		return a.Returning(values.String("file (" + rt.address(args[0]) + ")"))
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

func (rt *state) flush(handle values.Value, args []values.Value, _ int) ([]values.Value, error) {
	s := lib.AsHandle(handle).Stream
	return rt.outcome(args, s, "", s.Flush())
}

func (rt *state) seek(handle values.Value, args []values.Value, first int) ([]values.Value, error) {
	s := lib.AsHandle(handle).Stream
	a := rt.arguments(args)
	whence, offset := a.Option(first, "cur", "set", "cur", "end"), a.OptionalLong(first+1, 0)
	if a.Err != nil {
		return nil, a.Err
	}
	at, err := s.Seek(offset, whence)
	if err != nil {
		return rt.outcome(args, s, "", err)
	}
	return a.Returning(rt.Whole(at))
}

func (rt *state) setvbuf(handle values.Value, args []values.Value, first int) ([]values.Value, error) {
	s := lib.AsHandle(handle).Stream
	a := rt.arguments(args)
	buffering := stream.Buffering(a.Option(first, "", "full", "line", "no"))
	if a.OptionalLong(first+1, 0); a.Err != nil {
		return nil, a.Err
	}
	return rt.outcome(args, s, "", s.SetBuffering(buffering))
}
