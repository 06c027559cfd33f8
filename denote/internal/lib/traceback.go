package lib

import (
	"sort"
	"strconv"
	"strings"

	"denote/values"
)

// An Origin is where a function comes from, as debug.getinfo tells it.
type Origin struct {
	Source, ID, What    string
	FirstLine, LastLine int
	Upvalues            int
}

// Origin describes f, which is nil for a call that a tail call replaced.
func (rt *Runtime) Origin(f *values.Function) Origin {
	if f == nil {
		return Origin{Source: "=(tail call)", ID: "(tail call)", What: "tail", FirstLine: -1, LastLine: -1}
	}
	chunk, fn := rt.Evaluator.Source(f)
	if chunk == nil {
		return Origin{Source: "=[C]", ID: "[C]", What: "C", FirstLine: -1, LastLine: -1}
	}
	o := Origin{chunk.Name, chunk.ID, "Lua", int(fn.Line), int(fn.LastLine), len(fn.Upvalues)}
	if fn == chunk.Tree.Main {
		o.What = "main"
	}
	return o
}

// Traceback lists the calls in progress in co from a level on, as
// debug.traceback does. It leaves out the middle of a long list.
func (rt *Runtime) Traceback(co *values.Coroutine, level int) string {
	const head, tail = 12, 10
	beyond := func(level int) bool {
		_, ok := rt.Evaluator.Frame(co, level)
		return !ok
	}
	var b strings.Builder
	b.WriteString("stack traceback:")
	for cut := max(level, head); level >= 0; level++ {
		if level == cut && !beyond(level+tail+1) {
			bound := 2 * level
			for !beyond(bound) {
				bound *= 2
			}
			level = sort.Search(bound, beyond) - tail
			b.WriteString("\n\t...")
		}
		frame, ok := rt.Evaluator.Frame(co, level)
		if !ok {
			break
		}
		b.WriteString("\n\t" + rt.describeFrame(frame))
	}
	return b.String()
}

func (rt *Runtime) describeFrame(frame Frame) string {
	o := rt.Origin(frame.Function)
	place := o.ID + ":"
	if frame.Line > 0 {
		place += strconv.Itoa(frame.Line) + ":"
	}
	switch {
	case frame.NameWhat != "":
		return place + " in function '" + frame.Name + "'"
	case o.What == "main":
		return place + " in main chunk"
	case o.What == "Lua":
		return place + " in function <" + o.ID + ":" + strconv.Itoa(o.FirstLine) + ">"
	}
	return place + " ?"
}
