package standalone

import (
	"bufio"
	"errors"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/peterh/liner"

	"denote/cmd/denote/internal/console"
	"denote/syntax/lua"
)

// A promptInput is standard input, shared between the prompt and Lua's io.read.
type promptInput interface {
	io.Reader // for Lua

	line(prompt string) (string, error)
	remember(entry string)
	freshLine() // moves past output that lacks a line break, where it can
	close()
}

func newPromptInput(s *session) promptInput {
	if c := s.console; !console.IsTerminal(c.Stdin) || !c.Stdout.Terminal || !liner.TerminalSupported() {
		return &plainInput{console: c, reader: bufio.NewReader(c.Stdin)}
	}
	e := &editedInput{version: s.version, terminal: s.console.Stdin, complete: func(line string, cursor int) (string, []string, string) {
		return completeLua(s.state, line, cursor)
	}}
	// A read from a terminal that we opened can be called off; one from stdin cannot.
	if tty, err := os.Open("/dev/tty"); err == nil {
		e.terminal = tty
	}
	return e
}

// A plainInput reads a pipe, a file or a terminal that cannot edit.
type plainInput struct {
	console *console.Console
	reader  *bufio.Reader
}

// Read hands over a line at most, so that Lua's buffer takes none of the prompt's.
func (p *plainInput) Read(buffer []byte) (n int, err error) {
	for n < len(buffer) && (n == 0 || buffer[n-1] != '\n') {
		if buffer[n], err = p.reader.ReadByte(); err != nil {
			break
		}
		n++
	}
	return n, err
}

func (p *plainInput) line(prompt string) (string, error) {
	p.console.Printf("%s", prompt)
	_ = p.console.Stdout.Flush() // reported when the command ends
	line, err := p.reader.ReadString('\n')
	if line != "" {
		err = nil
	}
	return strings.TrimRight(line, "\r\n"), err
}

func (*plainInput) remember(string) {}
func (*plainInput) freshLine()      {}
func (*plainInput) close()          {}

// An editedInput reads a terminal, with editing, history and completion.
type editedInput struct {
	version  lua.Version
	terminal *os.File
	complete liner.WordCompleter

	editor         *liner.State // made at the first prompt
	cooked, edited liner.ModeApplier
	typing         sync.Mutex     // held while the editor has the terminal
	interrupts     chan os.Signal // keeps a Ctrl-C between chunks from ending the process
}

// Read waits while the editor has the terminal: a read that Ctrl-C cut short
// is still under way, and must not take the next entry.
func (e *editedInput) Read(buffer []byte) (int, error) {
	for {
		e.typing.Lock()
		_ = e.terminal.SetReadDeadline(time.Time{}) // not every terminal has deadlines
		e.typing.Unlock()
		if n, err := e.terminal.Read(buffer); !errors.Is(err, os.ErrDeadlineExceeded) {
			return n, err
		}
	}
}

func (e *editedInput) open() {
	e.cooked, _ = liner.TerminalMode()
	e.editor = liner.NewLiner()
	e.edited, _ = liner.TerminalMode()
	e.editor.SetCtrlCAborts(true)
	e.editor.SetMultiLineMode(true)
	e.editor.SetTabCompletionStyle(liner.TabPrints)
	e.editor.SetWordCompleter(e.complete)
	if f, err := os.Open(historyPath()); err == nil {
		_, _ = e.editor.ReadHistory(f) // a damaged history is no reason to refuse a prompt
		_ = f.Close()
	}
	e.interrupts = make(chan os.Signal, 1)
	signal.Notify(e.interrupts, os.Interrupt)
}

func (e *editedInput) line(prompt string) (string, error) {
	e.typing.Lock()
	defer e.typing.Unlock()
	_ = e.terminal.SetReadDeadline(time.Now())
	if e.editor == nil {
		e.open()
	}
	if e.cooked != nil && e.edited != nil {
		_ = e.edited.ApplyMode()
		defer func() { _ = e.cooked.ApplyMode() }()
		e.freshLine()
	}
	line, err := e.editor.Prompt(prompt)
	if errors.Is(err, liner.ErrInvalidPrompt) {
		line, err = e.editor.Prompt("> ") // the editor cannot measure control characters
	}
	if errors.Is(err, liner.ErrPromptAborted) {
		err = errAbandoned
	}
	return line, err
}

// freshLine writes a row of spaces, which wraps unless the line was empty.
func (*editedInput) freshLine() {
	if width := console.TerminalWidth(os.Stdout); width > 0 {
		_, _ = os.Stdout.WriteString(strings.Repeat(" ", width) + "\r\x1b[K")
	}
}

// remember adds an entry to the history, on one line if that keeps its meaning.
func (e *editedInput) remember(entry string) {
	lines := strings.Split(entry, "\n")
	if joined := strings.Join(trimAll(lines), " "); len(lines) > 1 && sameEntry(e.version, entry, joined) {
		lines = []string{joined}
	}
	for _, line := range lines {
		if strings.TrimSpace(line) != "" {
			e.editor.AppendHistory(line)
			appendHistory(line)
		}
	}
}

func trimAll(lines []string) []string {
	trimmed := make([]string, len(lines))
	for i, line := range lines {
		trimmed[i] = strings.TrimSpace(line)
	}
	return trimmed
}

func sameEntry(v lua.Version, a, b string) bool {
	aTree, aErr := parseEntry(v, a)
	bTree, bErr := parseEntry(v, b)
	return aErr != nil || bErr == nil && lua.Format(aTree) == lua.Format(bTree)
}

func (e *editedInput) close() {
	if e.editor != nil {
		signal.Stop(e.interrupts)
		_ = e.editor.Close()
		trimHistory()
	}
}

// historyPath returns the file that keeps the prompt's history, or "" for none.
func historyPath() string {
	if path, set := os.LookupEnv("DENOTE_HISTORY"); set {
		return path
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return ""
	}
	return filepath.Join(home, ".denote_history")
}

// appendHistory saves a line at once, so that neither a kill nor a second prompt loses it.
func appendHistory(line string) {
	if f, err := os.OpenFile(historyPath(), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600); err == nil {
		_, _ = f.WriteString(line + "\n")
		_ = f.Close()
	}
}

// trimHistory drops the lines that are too old for the editor to hold.
func trimHistory() {
	data, _ := os.ReadFile(historyPath())
	if saved := strings.SplitAfter(string(data), "\n"); len(saved) > 2*liner.HistoryLimit {
		_ = console.ReplaceFile(historyPath(), func(f *os.File) error {
			_, err := f.WriteString(strings.Join(saved[len(saved)-liner.HistoryLimit:], ""))
			return err
		})
	}
}
