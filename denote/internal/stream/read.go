package stream

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"slices"
	"syscall"
)

// The methods here return bytes that are valid until the next call on the
// stream, and io.EOF if the input has ended and there are none.

// ReadLine reads a line and drops its newline.
func (s *Stream) ReadLine() ([]byte, error) {
	line, err := s.ReadWholeLine()
	return bytes.TrimSuffix(line, []byte("\n")), err
}

// ReadWholeLine reads a line, with its newline if it has one.
func (s *Stream) ReadWholeLine() ([]byte, error) {
	for seen := 0; ; {
		ahead := s.in[s.next:]
		if i := bytes.IndexByte(ahead[seen:], '\n'); i >= 0 {
			s.next += seen + i + 1
			return ahead[:seen+i+1], nil
		}
		seen = len(ahead)
		if err := s.fill(); err != nil {
			return s.takeRest(err)
		}
	}
}

// BufferedLine is ReadLine if a whole line has been read ahead. It never fails or waits.
func (s *Stream) BufferedLine() (line []byte, ok bool) {
	ahead := s.in[s.next:]
	end := bytes.IndexByte(ahead, '\n')
	s.next += end + 1
	return ahead[:max(end, 0)], end >= 0
}

// ReadCount reads n bytes, or as many as there are. For 0 it only tests for the end.
func (s *Stream) ReadCount(n int) ([]byte, error) {
	for len(s.in)-s.next < max(n, 1) {
		if err := s.fill(); err != nil {
			return s.takeRest(err)
		}
	}
	s.next += n
	return s.in[s.next-n : s.next], nil
}

func (s *Stream) takeRest(err error) ([]byte, error) {
	rest := s.in[s.next:]
	if !errors.Is(err, io.EOF) || len(rest) == 0 {
		return nil, err
	}
	if s.next = len(s.in); cap(s.in) > 2*bufferSize {
		s.in, s.next = nil, 0
	}
	return rest, nil
}

// fill reads at least one more byte ahead.
func (s *Stream) fill() error {
	if s.Reader == nil {
		return syscall.EBADF
	}
	s.room = 0
	if err := s.Flush(); err != nil {
		return err
	}
	s.flushTied()
	if err := s.makeRoom(); err != nil {
		return err
	}
	n, err := s.read(s.in[len(s.in):cap(s.in)])
	s.in = s.in[:len(s.in)+n]
	return err
}

// makeRoom starts with a buffer that a small file just fits, and doubles it on demand.
func (s *Stream) makeRoom() error {
	if s.in == nil {
		if size := s.measure(); size > 0 {
			s.in = make([]byte, 0, min(size+1, bufferSize))
		}
	}
	wasFull := len(s.in) == cap(s.in)
	if s.next > 0 {
		s.in, s.next = s.in[:copy(s.in, s.in[s.next:])], 0
	}
	if len(s.in) < cap(s.in) && (!wasFull || cap(s.in) >= bufferSize) {
		return nil
	}
	if len(s.in) >= bufferSize && s.Reserve != nil {
		if err := s.Reserve(len(s.in)); err != nil {
			return err
		}
	}
	s.in = slices.Grow(s.in, max(2*cap(s.in), 4096)-len(s.in))
	return nil
}

// measure returns the size of a regular file, and notes that it never makes a reader wait. For any other it returns 0.
func (s *Stream) measure() int64 {
	if f, ok := s.Reader.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			s.Cancel = nil
			return info.Size()
		}
	}
	return 0
}

type readResult struct {
	data []byte
	err  error
}

// read fills part of p. If it can be cancelled, the reader runs on a goroutine
// of its own, and what it delivers late is kept for the next read.
func (s *Stream) read(p []byte) (int, error) {
	var cancel <-chan struct{}
	if s.Cancel != nil {
		cancel = s.Cancel()
	}
	if s.pending == nil {
		if cancel == nil {
			return io.ReadAtLeast(s.Reader, p, 1)
		}
		s.pending = make(chan readResult, 1)
		go func(r io.Reader, data []byte, result chan<- readResult) {
			n, err := io.ReadAtLeast(r, data, 1)
			result <- readResult{data[:n], err}
		}(s.Reader, make([]byte, min(len(p), bufferSize)), s.pending)
	}
	select {
	case result := <-s.pending:
		n := copy(p, result.data)
		if n < len(result.data) {
			s.pending <- readResult{data: result.data[n:]}
		} else {
			s.pending = nil
		}
		return n, result.err
	case <-cancel:
		return 0, errCancelled
	}
}
