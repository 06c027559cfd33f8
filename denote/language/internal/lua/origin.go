package lua

import (
	"io"
	"sort"
	"strconv"

	"denote/denote"
	"denote/denote/internal/lib"
	"denote/denote/internal/stream"
)

// A locator notes which line of Lua wrote each part of a run's output.
type locator struct {
	out     io.Writer
	rt      *lib.Runtime
	written int
	marks   []mark // where the line changes
}

type mark struct {
	offset int
	chunk  *lib.Chunk
	line   int
}

// mostMarks bounds the memory of a locator. Later output has no origin.
const mostMarks = 1 << 20

// watch returns inner, made to tell l its state.
func (l *locator) watch(inner denote.Evaluator) denote.Evaluator {
	return func(rt *lib.Runtime) lib.Evaluator {
		l.rt = rt
		return inner(rt)
	}
}

// unbuffer makes a new state pass on each write to standard output at once.
func unbuffer(state *denote.State) {
	stdout := lib.AsHandle(state.Global("io").Table().GetString("stdout"))
	_ = stdout.SetBuffering(stream.Unbuffered) // there is nothing yet to flush
}

func (l *locator) Write(p []byte) (int, error) {
	m := mark{offset: l.written}
	for level := 0; m.chunk == nil && len(l.marks) < mostMarks; level++ {
		frame, ok := l.rt.Evaluator.Frame(l.rt.Evaluator.Running(), level)
		if !ok {
			break
		} else if frame.Function != nil {
			m.chunk, _ = l.rt.Evaluator.Source(frame.Function)
			m.line = frame.Line
		}
	}
	if n := len(l.marks); n == 0 || l.marks[n-1].chunk != m.chunk || l.marks[n-1].line != m.line {
		l.marks = append(l.marks, m)
	}
	l.written += len(p)
	return l.out.Write(p)
}

// origin returns the "file:line" that wrote a byte, or "".
func (l *locator) origin(offset int) string {
	i := sort.Search(len(l.marks), func(i int) bool { return l.marks[i].offset > offset })
	if i == 0 || l.marks[i-1].chunk == nil {
		return ""
	}
	return l.marks[i-1].chunk.ID + ":" + strconv.Itoa(l.marks[i-1].line)
}
