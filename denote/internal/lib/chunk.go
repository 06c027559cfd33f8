package lib

import (
	"errors"
	"strconv"
	"strings"

	"denote/syntax/lua"
	"denote/syntax/source"
	"denote/values"
)

// NewChunk returns the chunk of a parsed program. The name is "@file", "=name" or the source.
func NewChunk(name string, tree *lua.Chunk) *Chunk {
	return &Chunk{Name: name, ID: dialects[tree.Version].id.abridge(name), Tree: tree}
}

// An idRoom is how many bytes of a chunk's name a message shows, for each kind of name.
type idRoom struct {
	name, file, fileTail, source, sourceHead int
	lineEnds                                 string
}

func (room idRoom) abridge(name string) string {
	if text, ok := strings.CutPrefix(name, "="); ok {
		return text[:min(len(text), room.name)]
	}
	if file, ok := strings.CutPrefix(name, "@"); ok {
		if len(file) > room.file {
			return "..." + file[len(file)-room.fileTail:]
		}
		return file
	}
	line := name[:min(len(name), room.sourceHead)]
	for i := range len(room.lineEnds) {
		line, _, _ = strings.Cut(line, room.lineEnds[i:i+1])
	}
	if len(line) < len(name) || len(name) > room.source {
		line += "..."
	}
	return `[string "` + line + `"]`
}

// SyntaxError words a fault in a chunk as Lua does, and keeps it as the cause.
func (rt *Runtime) SyntaxError(name string, err error) error {
	message := err.Error()
	if fault, ok := errors.AsType[*lua.SyntaxError](err); ok {
		message = rt.syntaxID.abridge(name) + ":" + strconv.Itoa(fault.Line) + ": " + fault.Message
	}
	return &Thrown{Value: values.String(message), Cause: err}
}

// LoadText compiles source text, or what string.dump made. A fault in it is a *Thrown.
func (rt *Runtime) LoadText(name, text string) (*values.Function, error) {
	if len(text) > source.MaxSize {
		return nil, Throw(rt.syntaxID.abridge(name) + ": the source is larger than the limit of 64 MiB")
	} else if err := rt.ReserveTree(text); err != nil {
		return nil, err
	}
	chunk, fn, err := rt.parseInTime(name, text)
	if err != nil {
		return nil, err
	}
	chunk.unweighed = true
	chunk.Weight.Add(emptyChunk)
	return rt.Evaluator.Load(chunk, fn, rt.RunningGlobals()), nil
}

// parseInTime is parse, but does not wait for a long one once the run has ended.
func (rt *Runtime) parseInTime(name, text string) (*Chunk, *lua.Function, error) {
	const long = 256 << 10
	if len(text) < long {
		return rt.parse(name, text)
	}
	var (
		chunk *Chunk
		fn    *lua.Function
	)
	done := make(chan error, 1)
	go func() {
		var err error
		chunk, fn, err = rt.parse(name, text)
		done <- err
	}()
	select {
	case err := <-done:
		return chunk, fn, err
	case <-rt.Meter.Context().Done():
		return nil, nil, rt.CheckLimits()
	}
}

// parse reads source text or a dump. A fault in it is a *Thrown.
func (rt *Runtime) parse(name, text string) (*Chunk, *lua.Function, error) {
	if IsBinary(text) {
		chunk, fn, err := undump(name, text, rt.Revised)
		if err != nil {
			return nil, nil, Throw(err.Error())
		} else if v := chunk.Tree.Version; v != rt.Version {
			return nil, nil, Throw(rt.id.abridge(chunk.Name) + ": this precompiled chunk is for Lua " + v.String() + ", not " + rt.Version.String())
		}
		return chunk, fn, nil
	}
	id := rt.id.abridge(name)
	tree, err := rt.Version.Parse(source.New(id, text))
	if err != nil {
		return nil, nil, rt.SyntaxError(name, err)
	}
	return &Chunk{Name: name, ID: id, Tree: tree}, tree.Main, nil
}
