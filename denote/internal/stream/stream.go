// Package stream gives readers, writers and files the behaviour of C's FILE:
// one position for buffered reading and writing, and three ways to buffer.
package stream

import (
	"errors"
	"io"
	"os"
	"syscall"
	"time"

	"golang.org/x/term"
)

// Buffering says when written bytes are passed on.
type Buffering uint8

// The choices of setvbuf.
const (
	Full Buffering = iota
	ByLine
	Unbuffered
	Automatic // ByLine on a terminal, otherwise Full
)

// bufferSize is the most that a stream holds back or reads ahead, unless asked for more.
const bufferSize = 32 << 10

// A Stream is an open file. Set the exported fields before its first use;
// an operation whose field is nil fails as C's would.
type Stream struct {
	Reader    io.Reader
	Writer    io.Writer
	Seeker    io.Seeker
	Closer    io.Closer
	Buffering Buffering

	// Tied is flushed before this stream waits for input, passes on output or closes.
	Tied *Stream
	// Cancel returns a channel whose closing ends a wait for input with errCancelled.
	Cancel func() <-chan struct{}
	// Deadline returns that of the run. What is buffered for a file is written soon after it.
	Deadline func() (time.Time, bool)
	// Reserve is asked before the stream holds more than a buffer's worth of input.
	Reserve func(bytes int) error

	out     []byte
	room    int // how long out may get with no more ado: 0 unless writing with Full buffering
	rescue  *rescue
	in      []byte
	next    int             // in[next:] is read ahead
	pending chan readResult // a read that was cancelled and may yet deliver
}

// errCancelled reports that Cancel's channel was closed.
var errCancelled = errors.New("cancelled")

// OpenFlags returns the flags of os.OpenFile for a mode of fopen.
func OpenFlags(mode string) (flags int, err error) {
	if mode == "" {
		return 0, syscall.EINVAL
	}
	access := os.O_WRONLY
	switch mode[0] {
	case 'r':
		access = os.O_RDONLY
	case 'w':
		flags = os.O_CREATE | os.O_TRUNC
	case 'a':
		flags = os.O_CREATE | os.O_APPEND
	default:
		return 0, syscall.EINVAL
	}
	for _, c := range mode[1:] {
		switch c {
		case '+':
			access = os.O_RDWR
		case 'x':
			flags |= os.O_EXCL
		}
	}
	return flags | access, nil
}

// FromFile returns a stream on a file that was opened with these flags.
func FromFile(f interface {
	io.ReadWriteSeeker
	io.Closer
}, flags int) *Stream {
	s := &Stream{Seeker: f, Closer: f}
	if flags&os.O_WRONLY == 0 {
		s.Reader = f
	}
	if flags&(os.O_WRONLY|os.O_RDWR) != 0 {
		s.Writer, s.Buffering = f, Automatic
	}
	if flags&os.O_APPEND != 0 && s.Reader == nil {
		_, _ = f.Seek(0, io.SeekEnd) // only so that seek reports it; a pipe has no end
	}
	return s
}

// Room returns a number of bytes that can be written with no chance of failure.
func (s *Stream) Room() int { return s.room - len(s.out) - 1 }

// Write writes p.
func (s *Stream) Write(p []byte) (int, error) {
	if len(s.out)+len(p) < s.room {
		s.out = append(s.out, p...)
		return len(p), nil
	}
	return write(s, p)
}

// WriteString writes text.
func (s *Stream) WriteString(text string) (int, error) {
	if len(s.out)+len(text) < s.room {
		s.out = append(s.out, text...)
		return len(text), nil
	}
	return write(s, text)
}

func write[Text string | []byte](s *Stream, text Text) (int, error) {
	if len(text) == 0 {
		return 0, nil
	}
	if err := s.startWriting(); err != nil {
		return 0, err
	}
	s.reclaim()
	done := 0
	for len(s.out)+len(text)-done >= bufferSize {
		end := done + bufferSize - len(s.out)
		s.out = append(s.out, text[done:end]...)
		if err := s.Flush(); err != nil {
			return done, err
		}
		done = end
	}
	s.out = append(s.out, text[done:]...)
	due := s.Buffering == Unbuffered
	for i := len(text) - 1; i >= 0 && s.Buffering == ByLine && !due; i-- {
		due = text[i] == '\n'
	}
	if due {
		return len(text), s.Flush()
	}
	return len(text), s.lend()
}

func (s *Stream) startWriting() error {
	if s.Writer == nil {
		return syscall.EBADF
	}
	if s.Buffering == Automatic {
		if s.Buffering = Full; IsTerminal(s.Writer) {
			s.Buffering = ByLine
		}
	}
	if s.Buffering == Full {
		s.room = bufferSize
	}
	if s.Seeker != nil && s.next < len(s.in) {
		_, _ = s.Seek(0, io.SeekCurrent) // gives back what was read ahead, if the file can take it
	}
	return nil
}

// IsTerminal reports whether a reader or writer is a terminal.
func IsTerminal[T any](end T) bool {
	f, ok := any(end).(*os.File)
	if !ok {
		return false
	}
	conn, err := f.SyscallConn() // unlike Fd, this leaves the file's mode alone
	if err != nil {
		return false
	}
	err = conn.Control(func(fd uintptr) { ok = term.IsTerminal(int(fd)) })
	return ok && err == nil
}

// Flush passes on all that has been written.
func (s *Stream) Flush() error {
	if s.dismiss(); len(s.out) == 0 {
		return nil
	}
	s.flushTied()
	_, err := s.Writer.Write(s.out)
	s.out = s.out[:0]
	return err
}

// Idle reports whether Flush has nothing to do.
func (s *Stream) Idle() bool { return len(s.out) == 0 && s.rescue == nil && s.room == 0 }

func (s *Stream) flushTied() {
	if s.Tied != nil {
		_ = s.Tied.Flush() // no fault of this stream's
	}
}

// SetBuffering does setvbuf.
func (s *Stream) SetBuffering(b Buffering) error {
	s.Buffering, s.room = b, 0
	return s.Flush()
}

// Seek sets the position, as io.Seeker describes.
func (s *Stream) Seek(offset int64, whence int) (int64, error) {
	if err := s.Flush(); err != nil {
		return 0, err
	}
	if s.Seeker == nil {
		return 0, syscall.ESPIPE
	}
	if whence == io.SeekCurrent {
		offset -= int64(len(s.in) - s.next)
	}
	at, err := s.Seeker.Seek(offset, whence)
	if err == nil {
		s.in, s.next = s.in[:0], 0
	}
	return at, err
}

// Close flushes s and closes what is under it.
func (s *Stream) Close() error {
	s.flushTied()
	err := s.Flush()
	if s.Closer != nil {
		if closeErr := s.Closer.Close(); err == nil {
			err = closeErr
		}
	}
	*s = Stream{}
	return err
}
