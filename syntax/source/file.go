// Package source reads program text as people save it, and reports faults in
// it with their position. Every language's parser builds on it.
package source

import (
	"sort"
	"strings"
	"sync"
	"unicode/utf8"
)

// Pos is a byte offset into a File's Text.
type Pos int32

// Span is the text from Start up to, but not including, End.
type Span struct{ Start, End Pos }

// Position is a Pos as a person counts it: from 1, and in characters.
type Position struct{ Line, Column int }

// A File is the text of one program. It is safe for concurrent use.
type File struct {
	Name string
	Text string

	once   sync.Once
	starts []Pos // of each line
}

// New returns a file that holds text exactly as given.
func New(name, text string) *File { return &File{Name: name, Text: text} }

// lineStarts counts LF, CR, CRLF and LFCR as one line end each, as Lua does.
func (f *File) lineStarts() []Pos {
	f.once.Do(func() {
		f.starts = []Pos{0}
		for i := 0; i < len(f.Text); i++ {
			c := f.Text[i]
			if !isLineEnd(c) {
				continue
			}
			if i+1 < len(f.Text) && isLineEnd(f.Text[i+1]) && f.Text[i+1] != c {
				i++
			}
			f.starts = append(f.starts, Pos(i+1))
		}
	})
	return f.starts
}

func isLineEnd(c byte) bool { return c == '\n' || c == '\r' }

// Line returns the number of the line that holds p.
func (f *File) Line(p Pos) int {
	starts := f.lineStarts()
	return max(1, sort.Search(len(starts), func(i int) bool { return starts[i] > p }))
}

// Position returns the line and column of p.
func (f *File) Position(p Pos) Position {
	p = min(max(p, 0), Pos(len(f.Text)))
	line := f.Line(p)
	return Position{line, 1 + utf8.RuneCountInString(f.Text[f.lineStarts()[line-1]:p])}
}

// LineText returns line n without its line end, or "" if there is none.
func (f *File) LineText(n int) string {
	starts := f.lineStarts()
	if n < 1 || n > len(starts) {
		return ""
	}
	text := f.Text[starts[n-1]:]
	if end := strings.IndexAny(text, "\r\n"); end >= 0 {
		return text[:end]
	}
	return text
}
