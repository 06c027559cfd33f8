package replay

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"hash"
	"hash/fnv"
	"io"
	"os"
	"syscall"
	"time"

	"denote/denote/internal/lib"
)

// An effect is a change that a run asked for, with a digest of what it wrote.
type effect struct {
	request string
	written int64
	digest  hash.Hash32
}

// Effects lists the changes that the latest run made, or would have made.
func (t *Tape) Effects() (effects []string) {
	if t.latest == nil {
		return nil
	}
	for _, e := range t.latest.effects {
		if e.written == 0 {
			effects = append(effects, e.request)
		} else {
			effects = append(effects, fmt.Sprintf("%s and write %d bytes with hash %08x", e.request, e.written, e.digest.Sum32()))
		}
	}
	return effects
}

// change is ask, for a request that changes the machine.
func (r *run) change(request string, do func() answer) answer {
	r.effects = append(r.effects, &effect{request: request})
	return r.ask(request, do)
}

// The methods below make a run a lib.System.

func (r *run) Open(ctx context.Context, name string, flags int) (lib.File, error) {
	purpose := "read"
	switch {
	case flags&os.O_APPEND != 0:
		purpose = "append"
	case flags&os.O_TRUNC != 0:
		purpose = "replace"
	case flags != os.O_RDONLY:
		purpose = "update"
	}
	open := func() (lib.File, error) { return r.system.Open(ctx, name, flags) }
	f, err := r.open(fmt.Sprintf("open %q to %s", name, purpose), flags != os.O_RDONLY, open)
	if r.foreign && flags == os.O_RDONLY && errors.Is(err, errUnrecorded) {
		return open()
	}
	return f, err
}

func (r *run) TempFile() (lib.File, error) {
	return r.open("open a temporary file", false, r.system.TempFile)
}

func (r *run) TempName() (string, error) {
	a := r.change("make a temporary file", func() answer {
		name, err := r.system.TempName()
		return answer{data: name, err: err}
	})
	return a.data, a.err
}

func (r *run) Remove(name string) error {
	return r.change(fmt.Sprintf("remove %q", name), func() answer { return answer{err: r.system.Remove(name)} }).err
}

func (r *run) Rename(from, to string) error {
	return r.change(fmt.Sprintf("rename %q to %q", from, to), func() answer { return answer{err: r.system.Rename(from, to)} }).err
}

func (r *run) Execute(c lib.Command) int {
	child := capture(c)
	a := r.change(fmt.Sprintf("execute %q", c.Text), func() answer { return child.ended(r.system.Execute(child.Command), nil) })
	release(c, a)
	return int(a.n)
}

func (r *run) Pipe(c lib.Command, write bool) (lib.File, error) {
	child := capture(c)
	opened, err := r.open(fmt.Sprintf("open a pipe to %q", c.Text), true, func() (lib.File, error) {
		return r.system.Pipe(child.Command, write)
	})
	if f, ok := opened.(*file); ok {
		f.command, f.child = c, child
	}
	return opened, err
}

// Getenv is recorded, since a program can change its environment. A run that
// asks what the first did not is told how things stand.
func (r *run) Getenv(name string) (string, bool) {
	live := func() (a answer) {
		var set bool
		if a.data, set = r.system.Getenv(name); set {
			a.n = 1
		}
		return a
	}
	a := r.ask("get the variable "+name, live)
	if a.err != nil {
		a = live()
	}
	return a.data, a.n == 1
}

// steady sees to the clocks.

func (r *run) Clock() time.Duration { return r.system.Clock() }
func (r *run) Now() time.Time       { return r.system.Now() }

// A child is a command whose output is held until it ends, so that the output
// has the same place in every run.
type child struct {
	lib.Command
	stdout, stderr boundedBuffer
}

func capture(c lib.Command) *child {
	held := &child{Command: c}
	held.Stdout, held.Stderr = &held.stdout, &held.stderr
	return held
}

func (c *child) ended(status int, err error) answer {
	return answer{data: c.stdout.text.String(), more: c.stderr.text.String(), n: int64(status), err: err}
}

// release passes on a child's output. A failure to write is not the parent's.
func release(c lib.Command, a answer) {
	_, _ = io.WriteString(c.Stdout, a.data)
	_, _ = io.WriteString(c.Stderr, a.more)
}

type boundedBuffer struct{ text bytes.Buffer }

func (b *boundedBuffer) Write(p []byte) (int, error) {
	if b.text.Len() > maxSize/8 {
		return 0, errFull
	}
	return b.text.Write(p)
}

// A file asks its run about everything, under a name that is the same in every run.
type file struct {
	run    *run
	name   string
	effect *effect
	real   lib.File // nil in a replay

	command lib.Command // for a pipe
	child   *child
}

func (r *run) open(request string, changes bool, open func() (lib.File, error)) (lib.File, error) {
	r.opened[request]++
	f := &file{run: r, name: fmt.Sprintf("%d. %s", r.opened[request], request), effect: &effect{request: request, digest: fnv.New32a()}}
	if changes {
		r.effects = append(r.effects, f.effect)
	}
	a := r.ask(request, func() (a answer) {
		f.real, a.err = open()
		return a
	})
	if a.err != nil {
		return nil, a.err
	}
	return f, nil
}

func (f *file) Read(p []byte) (int, error) {
	a := f.run.ask(f.name+": read", func() answer {
		n, err := f.real.Read(p)
		return answer{data: string(p[:n]), err: err}
	})
	return copy(p, a.data), a.err
}

func (f *file) Write(p []byte) (int, error) {
	f.effect.written += int64(len(p))
	_, _ = f.effect.digest.Write(p)
	a := f.run.ask(f.name+": write", func() answer {
		n, err := f.real.Write(p)
		return answer{n: int64(n), err: err}
	})
	if a.err == nil || errors.Is(a.err, errUnrecorded) {
		return len(p), nil // the effects will show a difference
	}
	return min(int(a.n), len(p)), a.err
}

func (f *file) Seek(offset int64, whence int) (int64, error) {
	a := f.run.ask(fmt.Sprint(f.name, ": seek ", offset, whence), func() answer {
		at, err := f.real.Seek(offset, whence)
		return answer{n: at, err: err}
	})
	return a.n, a.err
}

// SyscallConn is for what Outside carries out, which happens only in the first run.
func (f *file) SyscallConn() (syscall.RawConn, error) {
	if conn, ok := f.real.(syscall.Conn); ok {
		return conn.SyscallConn()
	}
	return nil, syscall.EBADF
}

func (f *file) Close() error {
	a := f.run.ask(f.name+": close", func() answer {
		err := f.real.Close()
		if f.child != nil {
			return f.child.ended(0, err)
		}
		return answer{err: err}
	})
	if f.child != nil {
		release(f.command, a)
	}
	return a.err
}

func (r *run) Outside(request string, changes bool, do func() (string, error)) (string, error) {
	ask := r.ask
	if changes {
		ask = r.change
	}
	a := ask(request, func() answer {
		data, err := r.system.Outside(request, changes, do)
		return answer{data: data, err: err}
	})
	return a.data, a.err
}
