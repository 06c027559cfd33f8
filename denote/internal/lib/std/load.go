package lib

import (
	"cmp"
	"errors"
	"io"
	"os"
	"strconv"
	"strings"

	"denote/denote/internal/stream"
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

// syntaxError words a fault in a chunk as lua5.1 does, and keeps it as the cause.
func syntaxError(name string, err error) error {
	message := err.Error()
	if fault, ok := errors.AsType[*lua.SyntaxError](err); ok {
		message = chunkID(name, syntaxIDSize) + ":" + strconv.Itoa(fault.Line) + ": " + fault.Message
	}
	return &Thrown{Value: values.String(message), Cause: err}
}

// codeSize returns about how many bytes a source of this size takes once it is loaded.
func codeSize(source int) int { return 2048 + 16*source }

// loadText compiles source text, or what string.dump made. A fault in it is a *Thrown.
func (rt *Runtime) loadText(name, text string) (*values.Function, error) {
	if len(text) > source.MaxSize {
		return nil, throw(chunkID(name, syntaxIDSize) + ": the source is larger than the limit of 64 MiB")
	} else if err := rt.Reserve(codeSize(len(text))); err != nil {
		return nil, err
	}
	chunk, fn, err := rt.parseInTime(name, text)
	if err != nil {
		return nil, err
	}
	chunk.weight = codeSize(len(text))
	return rt.Evaluator.Load(chunk, fn, rt.globals()), nil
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
			return nil, nil, throw(err.Error())
		}
		return chunk, fn, nil
	}
	tree, err := lua.Parse(source.New(chunkID(name, idSize), text))
	if err != nil {
		return nil, nil, syntaxError(name, err)
	}
	return NewChunk(name, tree), tree.Main, nil
}

// loadPath is loadText for a file, as people save it.
func (rt *Runtime) loadPath(name string) (*values.Function, error) {
	s, err := rt.openStream(name, os.O_RDONLY)
	if err != nil {
		return nil, rt.cannot("open", name, err)
	}
	return rt.loadAndClose(name, s)
}

func (rt *Runtime) loadAndClose(name string, s *stream.Stream) (*values.Function, error) {
	f, err := rt.loadStream("@"+name, s)
	_ = s.Close() // it was only read
	return f, err
}

func (rt *Runtime) cannot(verb, name string, err error) error {
	if fatal := rt.fatalOnly(nil, err); fatal != nil {
		return fatal
	}
	return &Thrown{Value: values.String("cannot " + verb + " " + name + ": " + strerror(err)), Cause: err}
}

func (rt *Runtime) loadStream(name string, s *stream.Stream) (*values.Function, error) {
	data, err := s.ReadCount(source.MaxSize + 1)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, rt.cannot("read", name[1:], err)
	}
	file, err := source.Decode(name[1:], data)
	if err != nil {
		return nil, syntaxError(name, err)
	}
	text := file.Text
	if _, rest, _ := strings.Cut(text, "\n"); strings.HasPrefix(text, "#") && IsBinary(rest) {
		return rt.loadText(name, rest)
	}
	return rt.loadText(name, lua.SkipShebang(file).Text)
}

// loadNamed loads the file that the first argument names, or standard input.
func (a *arguments) loadNamed(name string) (*values.Function, error) {
	if a.at(1).IsNil() {
		return a.rt.loadStream("=stdin", a.rt.files.stdin)
	}
	return a.rt.loadPath(name)
}

// loaded returns a function, or nil and the Lua error that prevented it.
func loaded(args []values.Value, f *values.Function, err error) ([]values.Value, error) {
	if thrown := asThrown(err); thrown != nil {
		return append(args[:0], values.Value{}, thrown.Value), nil
	} else if err != nil {
		return nil, err
	}
	return append(args[:0], f.Value()), nil
}

func (rt *Runtime) loadstring(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	text := a.string(1)
	name := a.optionalName(2, cString(text))
	if a.err != nil {
		return nil, a.err
	}
	f, err := rt.loadText(name, text)
	return loaded(args, f, err)
}

func (rt *Runtime) loadfile(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	name := a.optionalName(1, "")
	if a.err != nil {
		return nil, a.err
	}
	f, err := a.loadNamed(name)
	return loaded(args, f, err)
}

func (rt *Runtime) dofile(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	name := a.optionalName(1, "")
	if a.err != nil {
		return nil, a.err
	}
	f, err := a.loadNamed(name)
	if err != nil {
		return nil, err
	}
	return rt.Evaluator.Call(f.Value(), nil)
}

func (rt *Runtime) load(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	name, reader := a.optionalName(2, "=(load)"), a.function(1)
	if a.err != nil {
		return nil, a.err
	}
	text, err := rt.gather(reader)
	if err != nil {
		return loaded(args, nil, err)
	}
	f, err := rt.loadText(name, text)
	return loaded(args, f, err)
}

// gather joins the pieces that a reader returns. Like lua5.1 it does not read
// on to the end after a syntax error, but it looks for one only now and then.
func (rt *Runtime) gather(reader *values.Function) (string, error) {
	var b []byte
	for pieces, nextLook := 1, 0; len(b) <= source.MaxSize; pieces++ {
		piece, err := rt.callOne(reader.Value())
		if err = cmp.Or(err, rt.spend(1)); err != nil {
			return "", err
		} else if piece.IsNil() || piece.IsString() && piece.Str() == "" {
			break
		} else if !isText(piece) {
			return "", rt.Errorf("reader function must return a string")
		}
		if b, err = rt.extendValue(b, piece); err != nil {
			return "", err
		}
		if pieces > 1 && len(b) > nextLook {
			if err := rt.Reserve(codeSize(len(b))); err != nil {
				return "", err
			} else if nextLook = 16 * len(b); beyondMending(string(b)) {
				break
			}
		}
	}
	return string(b), nil
}

// beyondMending reports whether text has a syntax error whatever follows it:
// one at a token, which its last byte did not change.
func beyondMending(text string) bool {
	fault := func(text string) string {
		_, err := lua.Parse(source.New("", text))
		if e, ok := errors.AsType[*lua.SyntaxError](err); ok && !e.Incomplete && strings.Contains(e.Message, " near '") {
			return e.Message
		}
		return ""
	}
	if IsBinary(text) {
		return false
	}
	message := fault(text)
	return message != "" && message == fault(text[:len(text)-1])
}
