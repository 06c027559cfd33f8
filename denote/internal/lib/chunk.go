package lib

import (
	"errors"
	"strconv"
	"strings"

	"denote/syntax/lua"
	"denote/syntax/source"
	"denote/values"
)

// The room that lua5.1 has for the name of a chunk, in run-time and in syntax errors.
const idSize, syntaxIDSize = 60, 80

// NewChunk returns the chunk of a parsed program. The name is "@file", "=name" or the source.
func NewChunk(name string, tree *lua.Chunk) *Chunk {
	return &Chunk{Name: name, ID: chunkID(name, idSize), Tree: tree}
}

// chunkID abridges the name of a chunk for messages.
func chunkID(name string, size int) string {
	if text, ok := strings.CutPrefix(name, "="); ok {
		return text[:min(len(text), size-1)]
	}
	if file, ok := strings.CutPrefix(name, "@"); ok {
		if excess := len(file) - (size - 8); excess > 0 {
			return "..." + file[excess:]
		}
		return file
	}
	line := name[:min(len(name), size-17)]
	if end := strings.IndexAny(line, "\n\r"); end >= 0 {
		line = line[:end]
	}
	if len(line) < len(name) {
		line += "..."
	}
	return `[string "` + line + `"]`
}

// SyntaxError words a fault in a chunk as lua5.1 does, and keeps it as the cause.
func SyntaxError(name string, err error) error {
	message := err.Error()
	if fault, ok := errors.AsType[*lua.SyntaxError](err); ok {
		message = chunkID(name, syntaxIDSize) + ":" + strconv.Itoa(fault.Line) + ": " + fault.Message
	}
	return &Thrown{Value: values.String(message), Cause: err}
}

// CodeSize returns about how many bytes a source of this size takes once it is loaded.
func CodeSize(source int) int { return 2048 + 16*source }

// LoadText compiles source text, or what string.dump made. A fault in it is a *Thrown.
func (rt *Runtime) LoadText(name, text string) (*values.Function, error) {
	if len(text) > source.MaxSize {
		return nil, Throw(chunkID(name, syntaxIDSize) + ": the source is larger than the limit of 64 MiB")
	} else if err := rt.Reserve(CodeSize(len(text))); err != nil {
		return nil, err
	}
	chunk, fn, err := rt.parseInTime(name, text)
	if err != nil {
		return nil, err
	}
	chunk.Weight = CodeSize(len(text))
	return rt.Evaluator.Load(chunk, fn, rt.RunningGlobals()), nil
}

// parseInTime is parse, but does not wait for a long one once the run has ended.
func (rt *Runtime) parseInTime(name, text string) (*Chunk, *lua.Function, error) {
	const long = 256 << 10
	if len(text) < long {
		return parse(name, text)
	}
	var (
		chunk *Chunk
		fn    *lua.Function
	)
	done := make(chan error, 1)
	go func() {
		var err error
		chunk, fn, err = parse(name, text)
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
func parse(name, text string) (*Chunk, *lua.Function, error) {
	if IsBinary(text) {
		chunk, fn, err := Undump(name, text)
		if err != nil {
			return nil, nil, Throw(err.Error())
		}
		return chunk, fn, nil
	}
	tree, err := lua.Parse(source.New(chunkID(name, idSize), text))
	if err != nil {
		return nil, nil, SyntaxError(name, err)
	}
	return NewChunk(name, tree), tree.Main, nil
}
