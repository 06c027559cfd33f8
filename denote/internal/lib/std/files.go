package std

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"denote/denote/internal/lib"
	"denote/denote/internal/stream"
	"denote/syntax/lua"
	"denote/values"
)

// files is a state's open files.
type files struct {
	stdin, stdout, stderr *stream.Stream

	open     []values.Value // but for the standard ones, oldest first
	crowded  int            // how many may be open before a collection looks for lost ones
	meta     *values.Table  // of every handle
	env      *values.Table  // holds the handles of the default input and output
	numeral  [lib.MaxNumeral]byte
	numerals lua.Version // whose way with floats io.write has
}

// The keys of files.env.
const defaultInput, defaultOutput = 1, 2

// A sharedWriter lets a child process write beside the program.
type sharedWriter struct {
	lock *sync.Mutex
	io.Writer
}

func (w sharedWriter) Write(b []byte) (int, error) {
	w.lock.Lock()
	defer w.lock.Unlock()
	return w.Writer.Write(b)
}

func (rt *state) openStandardStreams() {
	o, lock := &rt.Options, new(sync.Mutex)
	output := func(w io.Writer, buffering stream.Buffering) *stream.Stream {
		if f, ok := w.(*os.File); ok {
			return &stream.Stream{Writer: f, Seeker: f, Buffering: buffering}
		} else if w == nil {
			w = io.Discard
		}
		return &stream.Stream{Writer: sharedWriter{lock, w}, Buffering: buffering}
	}
	f := &rt.files
	f.stdout, f.stderr = output(o.Stdout, stream.Automatic), output(o.Stderr, stream.Unbuffered)
	f.stdin = &stream.Stream{Reader: o.Stdin}
	if o.Stdin == nil {
		f.stdin.Reader = strings.NewReader("")
	}
	f.stdin.Seeker, _ = o.Stdin.(io.Seeker)
	f.stdin.Tied, f.stderr.Tied = f.stdout, f.stdout
	rt.bound(f.stdin)
	rt.bound(f.stdout)
}

// bound holds s to the limits of the run.
func (rt *state) bound(s *stream.Stream) *stream.Stream {
	s.Cancel = func() <-chan struct{} { return rt.Meter.Context().Done() }
	s.Deadline = func() (time.Time, bool) { return rt.Meter.Context().Deadline() }
	s.Reserve = func(bytes int) error {
		if err := rt.Reserve(bytes); err != nil {
			return refusal{err}
		}
		return nil
	}
	return s
}

// A refusal carries the error of Reserve through a stream.
type refusal struct{ error }

// fatalOnly returns what is to be raised for an error on s, or nil if it is
// one for the program to see in a result.
func (rt *state) fatalOnly(s *stream.Stream, err error) error {
	if err == nil {
		return nil
	} else if refused, ok := errors.AsType[refusal](err); ok {
		return refused.error
	} else if s == rt.files.stdout && (errors.Is(err, syscall.EPIPE) || errors.Is(err, io.ErrClosedPipe)) {
		return err // nobody is listening any more
	}
	return rt.CheckLimits()
}

// outcome returns true, or else nil, a message and an error number.
func (rt *state) outcome(args []values.Value, s *stream.Stream, name string, err error) ([]values.Value, error) {
	if err == nil {
		return append(args[:0], values.Bool(true)), nil
	} else if fatal := rt.fatalOnly(s, err); fatal != nil {
		return nil, fatal
	}
	message, number := stream.Describe(err)
	return append(args[:0], values.Value{}, values.String(name+message), rt.Heap.Whole(number)), nil
}

func strerror(err error) string {
	message, _ := stream.Describe(err)
	return message
}

var errSandboxed = errors.New("files are not available in the sandbox")

// openStream opens a file in the state's file system.
func (rt *state) openStream(name string, flags int) (*stream.Stream, error) {
	switch o := rt.Options; {
	case o.FS != nil && flags != os.O_RDONLY:
		return nil, syscall.EROFS
	case o.FS != nil:
		if name != "" {
			name = path.Clean(name)
		}
		if !fs.ValidPath(name) {
			return nil, fs.ErrNotExist
		}
		f, err := o.FS.Open(name)
		if err != nil {
			return nil, err
		}
		seeker, _ := f.(io.Seeker)
		return rt.bound(&stream.Stream{Reader: f, Seeker: seeker, Closer: f}), nil
	case rt.Sandboxed():
		return nil, errSandboxed
	}
	f, err := rt.Options.System.Open(rt.Meter.Context(), name, flags)
	if err != nil {
		return nil, err
	}
	return rt.bound(stream.FromFile(f, flags)), nil
}

// closeLostFiles collects, if so many files are open that the program has probably dropped some.
func (rt *state) closeLostFiles() error {
	const few = 64
	if len(rt.files.open) < rt.files.crowded+few || rt.gc.Stopped {
		return nil
	}
	err := rt.gc.Collect()
	rt.files.crowded = len(rt.files.open) * 3 / 2
	return err
}

// handle returns the userdata for a stream that the program has opened.
func (rt *state) handle(s *stream.Stream) values.Value {
	u := &values.Userdata{Data: &lib.Handle{Stream: s}, Meta: rt.files.meta, Env: rt.files.env}
	rt.files.open = append(rt.files.open, u.Value())
	rt.gc.TrackFile(u.Value())
	return u.Value()
}

// closeFile closes an open file that is not a standard one, and returns the status of its command, if it has one.
func (rt *state) closeFile(handle values.Value) (status int, err error) {
	for i, other := range slices.Backward(rt.files.open) {
		if values.Equal(other, handle) {
			rt.files.open = slices.Delete(rt.files.open, i, i+1)
			break
		}
	}
	rt.gc.Forget(handle)
	f := lib.AsHandle(handle)
	f.Closed, err = true, f.Close()
	if failed, ok := errors.AsType[lib.CommandError](err); ok {
		return int(failed), nil
	}
	return 0, err
}

// Flush implements lib.Files.
func (rt *state) Flush() error {
	if rt.files.stdout.Idle() && rt.files.stderr.Idle() && len(rt.files.open) == 0 { // as after most calls from Go
		return nil
	}
	err := errors.Join(rt.files.stdout.Flush(), rt.files.stderr.Flush())
	for _, f := range rt.files.open {
		err = errors.Join(err, lib.AsHandle(f).Flush())
	}
	return err
}

// CloseFiles implements lib.Files.
func (rt *state) CloseFiles() error {
	err := rt.Flush()
	for len(rt.files.open) > 0 {
		_, closeErr := rt.closeFile(rt.files.open[len(rt.files.open)-1])
		err = errors.Join(err, closeErr)
	}
	return err
}

// command prepares a line for the shell, which is to see all that has been written so far.
func (rt *state) command(text string) lib.Command {
	_ = rt.Flush() // as in C, a fault here is not the command's
	return lib.Command{
		Text:  text,
		Stdin: rt.Options.Stdin, Stdout: rt.files.stdout.Writer, Stderr: rt.files.stderr.Writer,
		Context: func() context.Context { return rt.Meter.Context() },
	}
}
