package main

import (
	"bufio"
	"fmt"
	"os"
	"sync"

	"golang.org/x/term"
)

// A console is the standard streams of the process.
type console struct {
	stdin  *os.File
	stdout *stream // buffered unless a terminal, and flushed when the command ends
	stderr *stream

	warned sync.Map // the set of warnings shown
}

func newConsole() *console {
	c := &console{stdin: os.Stdin, stdout: newStream(os.Stdout), stderr: newStream(os.Stderr)}
	if !c.stdout.terminal {
		c.stdout.buffer = bufio.NewWriter(os.Stdout)
	}
	return c
}

// printf writes a result. A failure to write is reported when the command ends.
func (c *console) printf(format string, args ...any) { _, _ = fmt.Fprintf(c.stdout, format, args...) }

// errorf writes to standard error, after all that is waiting on standard output.
func (c *console) errorf(format string, args ...any) {
	_ = c.stdout.Flush() // the failure is kept for the last flush
	_, _ = fmt.Fprintf(c.stderr, format, args...)
}

// warn shows a warning, unless it has been shown before.
func (c *console) warn(message string) {
	if _, shown := c.warned.LoadOrStore(message, true); !shown {
		c.errorf("%s %s\n", c.stderr.paint(yellow, "warning:"), message)
	}
}

// A stream is an output of the process. It is safe for concurrent use.
type stream struct {
	file     *os.File
	terminal bool // progress may be drawn
	coloured bool

	mu     sync.Mutex
	buffer *bufio.Writer
}

func newStream(f *os.File) *stream {
	terminal := isTerminal(f)
	return &stream{file: f, terminal: terminal, coloured: terminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"}
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// terminalWidth returns the number of columns of f, or 0 if it is no terminal.
func terminalWidth(f *os.File) int {
	width, _, _ := term.GetSize(int(f.Fd()))
	return width
}

func (s *stream) Write(p []byte) (int, error) {
	if s.buffer == nil {
		return s.file.Write(p)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.buffer.Write(p)
}

// Flush writes what is buffered. Once it has failed, it fails every time.
func (s *stream) Flush() error {
	if s.buffer == nil {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.buffer.Flush()
}

// A colour is the parameter of an ANSI graphics sequence.
type colour string

const (
	bold   colour = "1"
	red    colour = "1;31"
	green  colour = "1;32"
	yellow colour = "1;33"
)

// paint returns text in colour, if s shows colours.
func (s *stream) paint(c colour, text string) string {
	if !s.coloured {
		return text
	}
	return "\x1b[" + string(c) + "m" + text + "\x1b[0m"
}
