package lib

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"time"
)

// A System is all that a Lua program can reach outside its state, but for its
// standard streams. Errors are as package os returns them.
type System interface {
	// Open takes the flags of os.OpenFile. If it has to wait, it stops when ctx does.
	Open(ctx context.Context, name string, flags int) (File, error)
	// TempFile opens a new file that vanishes when it is closed.
	TempFile() (File, error)
	// TempName makes an empty file, and returns its name.
	TempName() (string, error)
	Remove(name string) error
	Rename(from, to string) error

	// Execute runs a command, and returns its status as C's system does.
	Execute(c Command) int
	// Pipe starts a command, and returns its input if write is set, or else
	// its output. Closing that waits for the command to end, and may give a CommandError.
	Pipe(c Command, write bool) (File, error)

	Getenv(name string) (string, bool)
	// Clock returns the processor time used so far.
	Clock() time.Duration
	Now() time.Time

	// Outside answers any other request, which do carries out. Equal requests
	// ask the same thing. If it changes the machine, it is an effect.
	Outside(request string, changes bool, do func() (string, error)) (string, error)
}

// A File is open for some of these operations, and fails in the others.
type File interface {
	io.ReadWriteSeeker
	io.Closer
}

// A Command is a line for the shell.
type Command struct {
	Text           string
	Stdin          io.Reader // passed on only if it is an *os.File
	Stdout, Stderr io.Writer

	// Context returns the context of the current run. If that ends during a
	// wait for the command, the command is killed.
	Context func() context.Context
}

// A CommandError is a status other than 0, as C's system returns it.
type CommandError int

func (e CommandError) Error() string { return "the command ended with status " + strconv.Itoa(int(e)) }

// Host is the System of the machine that this process runs on.
type Host struct{}

// Open implements System.
func (Host) Open(ctx context.Context, name string, flags int) (File, error) {
	type result struct {
		file File
		err  error
	}
	open := func() result {
		f, err := os.OpenFile(name, flags, 0o666)
		if err != nil {
			return result{err: err}
		}
		return result{file: f}
	}
	if info, err := os.Stat(name); flags&os.O_CREATE == 0 && errors.Is(err, fs.ErrNotExist) {
		return nil, err
	} else if err != nil || info.Mode()&fs.ModeNamedPipe == 0 {
		r := open()
		return r.file, r.err
	}
	// Opening a named pipe waits for its other end.
	opened := make(chan result)
	go func() {
		r := open()
		select {
		case opened <- r:
		case <-ctx.Done():
			if r.err == nil {
				_ = r.file.Close() // nobody has used it
			}
		}
	}()
	select {
	case r := <-opened:
		return r.file, r.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// createTemp makes a file with a name like those of lua5.1.
func createTemp() (*os.File, error) {
	const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"
	for {
		name := []byte("lua_")
		for range 6 {
			name = append(name, letters[rand.IntN(len(letters))])
		}
		f, err := os.OpenFile(filepath.Join(os.TempDir(), string(name)), os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o600)
		if !errors.Is(err, fs.ErrExist) {
			return f, err
		}
	}
}

// TempFile implements System.
func (Host) TempFile() (File, error) {
	f, err := createTemp()
	if err != nil {
		return nil, err
	}
	_ = os.Remove(f.Name()) // where an open file cannot be removed, it is left behind
	return f, nil
}

// TempName implements System.
func (Host) TempName() (string, error) {
	f, err := createTemp()
	if err != nil {
		return "", err
	}
	return f.Name(), f.Close()
}

// Remove implements System.
func (Host) Remove(name string) error { return os.Remove(name) }

// Rename implements System.
func (Host) Rename(from, to string) error { return rename(from, to) }

// Getenv implements System.
func (Host) Getenv(name string) (string, bool) { return os.LookupEnv(name) }

// Clock implements System.
func (Host) Clock() time.Duration { return processorTime() }

// Now implements System.
func (Host) Now() time.Time { return time.Now() }

// Outside implements System.
func (Host) Outside(_ string, _ bool, do func() (string, error)) (string, error) { return do() }

// A process is a command that has been started, and the pipe to it, if there is one.
type process struct {
	*os.File
	cmd     *exec.Cmd
	context func() context.Context
}

func (c Command) process() *process {
	cmd := shell(c)
	cmd.Stdout, cmd.Stderr = c.Stdout, c.Stderr
	cmd.WaitDelay = 100 * time.Millisecond // for output that a background job holds open
	if f, ok := c.Stdin.(*os.File); ok {
		cmd.Stdin = f
	}
	return &process{cmd: cmd, context: c.Context}
}

// guard kills the process if the run ends before stop is called.
func (p *process) guard() (stop func() bool) {
	return context.AfterFunc(p.context(), func() { kill(p.cmd) })
}

func (p *process) wait() int {
	defer p.guard()()
	if _ = p.cmd.Wait(); p.cmd.ProcessState == nil { // the status tells the rest
		return -1
	}
	return waitStatus(p.cmd.ProcessState)
}

func (p *process) Write(b []byte) (int, error) {
	defer p.guard()()
	return p.File.Write(b)
}

func (p *process) Close() error {
	err := p.File.Close()
	if status := p.wait(); err == nil && status != 0 {
		return CommandError(status)
	}
	return err
}

// Execute implements System.
func (Host) Execute(c Command) int {
	p := c.process()
	if p.cmd.Start() != nil {
		return -1
	}
	return p.wait()
}

// Pipe implements System.
func (Host) Pipe(c Command, write bool) (File, error) {
	ours, theirs, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	p := c.process()
	if write {
		ours, theirs = theirs, ours
		p.cmd.Stdin = theirs
	} else {
		p.cmd.Stdout = theirs
	}
	if err := errors.Join(p.cmd.Start(), theirs.Close()); err != nil {
		return nil, errors.Join(err, ours.Close())
	}
	p.File = ours
	return p, nil
}
