// Package console is the process as the commands see it: the standard streams,
// colours, files that are written whole, and exit codes.
package console

import (
	"bufio"
	"fmt"
	"os"
	"strconv"
	"sync"

	"golang.org/x/term"
)

// A Console is the standard streams of the process.
type Console struct {
	Name string // of the command, for its messages

	Stdin  *os.File
	Stdout *Stream // buffered unless a terminal, and flushed when the command ends
	Stderr *Stream

	warned sync.Map // the set of warnings shown
}

// New returns the console of the process.
func New() *Console {
	c := &Console{Name: "denote", Stdin: os.Stdin, Stdout: newStream(os.Stdout), Stderr: newStream(os.Stderr)}
	if !c.Stdout.Terminal {
		c.Stdout.buffer = bufio.NewWriter(os.Stdout)
	}
	return c
}

// Printf writes a result. A failure to write is reported when the command ends.
func (c *Console) Printf(format string, args ...any) { _, _ = fmt.Fprintf(c.Stdout, format, args...) }

// Errorf writes to standard error, after all that is waiting on standard output.
func (c *Console) Errorf(format string, args ...any) {
	_ = c.Stdout.Flush() // the failure is kept for the last flush
	_, _ = fmt.Fprintf(c.Stderr, format, args...)
}

// Warn shows a warning, unless it has been shown before.
func (c *Console) Warn(message string) {
	if _, shown := c.warned.LoadOrStore(message, true); !shown {
		c.Errorf("%s %s\n", c.Stderr.Paint(Yellow, "warning:"), message)
	}
}

// A Stream is an output of the process. It is safe for concurrent use.
type Stream struct {
	File     *os.File
	Terminal bool // progress may be drawn
	coloured bool

	mu     sync.Mutex
	buffer *bufio.Writer
}

func newStream(f *os.File) *Stream {
	terminal := IsTerminal(f)
	return &Stream{File: f, Terminal: terminal, coloured: terminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"}
}

// IsTerminal reports whether f is a terminal.
func IsTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// TerminalWidth returns the number of columns of f, or 0 if it is no terminal.
func TerminalWidth(f *os.File) int {
	width, _, _ := term.GetSize(int(f.Fd()))
	return width
}

// Columns returns the width to which text should be set: COLUMNS if that is
// given, else the terminal's, else 0.
func (s *Stream) Columns() int {
	if columns, err := strconv.Atoi(os.Getenv("COLUMNS")); err == nil && columns > 0 {
		return min(columns, 10_000)
	}
	return TerminalWidth(s.File)
}

func (s *Stream) Write(p []byte) (int, error) {
	if s.buffer == nil {
		return s.File.Write(p)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.buffer.Write(p)
}

// Flush writes what is buffered. Once it has failed, it fails every time.
func (s *Stream) Flush() error {
	if s.buffer == nil {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.buffer.Flush()
}

// A Colour is the parameter of an ANSI graphics sequence.
type Colour string

const (
	Bold   Colour = "1"
	Red    Colour = "1;31"
	Green  Colour = "1;32"
	Yellow Colour = "1;33"
)

// Paint returns text in colour, if s shows colours.
func (s *Stream) Paint(c Colour, text string) string {
	if !s.coloured {
		return text
	}
	return "\x1b[" + string(c) + "m" + text + "\x1b[0m"
}
