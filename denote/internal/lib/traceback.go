package lib

import (
	"sort"
	"strconv"
	"strings"

	"denote/values"
)

// An origin is where a function comes from, as debug.getinfo tells it.
type origin struct {
	source, id, what    string
	firstLine, lastLine int
	upvalues            int
}

// origin describes f, which is nil for a call that a tail call replaced.
func (rt *Runtime) origin(f *values.Function) origin {
	if f == nil {
		return origin{source: "=(tail call)", id: "(tail call)", what: "tail", firstLine: -1, lastLine: -1}
	}
	chunk, fn := rt.Evaluator.Source(f)
	if chunk == nil {
		return origin{source: "=[C]", id: "[C]", what: "C", firstLine: -1, lastLine: -1}
	}
	o := origin{chunk.Name, chunk.ID, "Lua", int(fn.Line), int(fn.LastLine), len(fn.Upvalues)}
	if fn == chunk.Tree.Main {
		o.what = "main"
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
	o := rt.origin(frame.Function)
	place := o.id + ":"
	if frame.Line > 0 {
		place += strconv.Itoa(frame.Line) + ":"
	}
	switch {
	case frame.NameWhat != "":
		return place + " in function '" + frame.Name + "'"
	case o.what == "main":
		return place + " in main chunk"
	case o.what == "Lua":
		return place + " in function <" + o.id + ":" + strconv.Itoa(o.firstLine) + ">"
	}
	return place + " ?"
}

func (rt *Runtime) traceback(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	co, first := a.coroutine()
	level := 0
	if co == rt.Evaluator.Running() {
		level = 1
	}
	if x, ok := a.at(first + 1).ToNumber(); ok {
		level, args = int(int32(toLong(x))), args[:len(args)-1]
	}
	if len(args) < first {
		return a.returning(values.String(rt.Traceback(co, level)))
	} else if !isText(a.at(first)) {
		return args[len(args)-1:], nil
	}
	message := a.string(first)
	if err := rt.Reserve(len(message) + largeSize/2); err != nil {
		return nil, err
	}
	return a.returning(values.String(message + "\n" + rt.Traceback(co, level)))
}
