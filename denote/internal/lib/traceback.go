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
	o := Origin{chunk.Name, chunk.ID, "Lua", int(fn.Line), int(fn.LastLine)}
	if fn == chunk.Tree.Main {
		o.What = "main"
	}
	return o
}

// Traceback lists the calls in progress in co from a level on, as
// debug.traceback does. It leaves out the middle of a long list.
func (rt *Runtime) Traceback(co *values.Coroutine, level int) string {
	beyond := func(level int) bool {
		_, ok := rt.Evaluator.Frame(co, level)
		return !ok
	}
	cut, tail := max(level, 12), 10
	if rt.Revised {
		cut, tail = level+10, 11
	}
	var b strings.Builder
	b.WriteString("stack traceback:")
	for ; level >= 0; level++ {
		if level == cut && !beyond(level+tail+1) {
			bound := 2 * level
			for !beyond(bound) {
				bound *= 2
			}
			level = sort.Search(bound, beyond) - tail
			if b.WriteString("\n\t..."); rt.Revised {
				b.WriteString("\t(skipping " + strconv.Itoa(level-cut-1) + " levels)") // one too few, as Lua counts them
			}
		}
		frame, ok := rt.Evaluator.Frame(co, level)
		if !ok {
			break
		}
		o := rt.Origin(frame.Function)
		if b.WriteString("\n\t" + o.ID + ":"); frame.Line > 0 {
			b.WriteString(strconv.Itoa(frame.Line) + ":")
		}
		if b.WriteString(" " + rt.describeCall(frame, o)); frame.TailCall && rt.Revised {
			b.WriteString("\n\t(...tail calls...)")
		}
	}
	return b.String()
}

func (rt *Runtime) describeCall(frame Frame, o Origin) string {
	if !rt.Recent || frame.NameWhat == "" && o.What != "main" {
		if name := rt.loadedName(frame.Function); name != "" {
			return "in function '" + name + "'"
		}
	}
	switch {
	case frame.NameWhat != "" && rt.Revised:
		return "in " + frame.NameWhat + " '" + frame.Name + "'"
	case frame.NameWhat != "":
		return "in function '" + frame.Name + "'"
	case o.What == "main":
		return "in main chunk"
	case o.What == "Lua":
		return "in function <" + o.ID + ":" + strconv.Itoa(o.FirstLine) + ">"
	case rt.Revised:
		return "in ?"
	}
	return "?"
}

// loadedName returns the name that f has as a loaded module or in one, or "".
// Lua 5.1 does not look there.
func (rt *Runtime) loadedName(f *values.Function) string {
	if !rt.Revised || f == nil {
		return ""
	}
	for name, module := range rt.Loaded.All {
		if module.Function() == f && name.IsString() {
			return name.Str()
		} else if !module.IsTable() || !name.IsString() {
			continue
		}
		for key, v := range module.Table().All {
			if v.Function() == f && key.IsString() {
				return strings.TrimPrefix(name.Str()+"."+key.Str(), "_G.")
			}
		}
	}
	return ""
}
