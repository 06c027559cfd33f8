package std

import (
	"cmp"
	"errors"
	"io"
	"os"
	"strings"

	"denote/denote/internal/lib"
	"denote/denote/internal/stream"
	"denote/syntax/lua"
	"denote/syntax/source"
	"denote/values"
)

// loadPath is loadText for a file, as people save it.
func (rt *state) loadPath(name string) (*values.Function, error) {
	s, err := rt.openStream(name, os.O_RDONLY)
	if err != nil {
		return nil, rt.cannot("open", name, err)
	}
	return rt.loadAndClose(name, s)
}

func (rt *state) loadAndClose(name string, s *stream.Stream) (*values.Function, error) {
	f, err := rt.loadStream("@"+name, s)
	_ = s.Close() // it was only read
	return f, err
}

func (rt *state) cannot(verb, name string, err error) error {
	if fatal := rt.fatalOnly(nil, err); fatal != nil {
		return fatal
	}
	return &lib.Thrown{Value: values.String("cannot " + verb + " " + name + ": " + strerror(err)), Cause: err}
}

func (rt *state) loadStream(name string, s *stream.Stream) (*values.Function, error) {
	data, err := s.ReadCount(source.MaxSize + 1)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, rt.cannot("read", name[1:], err)
	}
	file, err := source.Decode(name[1:], data)
	if err != nil {
		return nil, rt.SyntaxError(name, err)
	}
	text := file.Text
	if _, rest, _ := strings.Cut(text, "\n"); strings.HasPrefix(text, "#") && lib.IsBinary(rest) {
		return rt.LoadText(name, rest)
	}
	return rt.LoadText(name, lua.SkipShebang(file).Text)
}

// loadNamed loads the file that the first argument names, or standard input.
func (a *arguments) loadNamed(name string) (*values.Function, error) {
	if a.At(1).IsNil() {
		return a.rt.loadStream("=stdin", a.rt.files.stdin)
	}
	return a.rt.loadPath(name)
}

// loaded returns a function, or nil and the Lua error that prevented it.
func loaded(args []values.Value, f *values.Function, err error) ([]values.Value, error) {
	if thrown := lib.AsThrown(err); thrown != nil {
		return append(args[:0], values.Value{}, thrown.Value), nil
	} else if err != nil {
		return nil, err
	}
	return append(args[:0], f.Value()), nil
}

func (rt *state) loadstring(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	text := a.String(1)
	name := a.OptionalName(2, lib.CString(text))
	if a.Err != nil {
		return nil, a.Err
	}
	f, err := rt.LoadText(name, text)
	return loaded(args, f, err)
}

func (rt *state) loadfile(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	name := a.OptionalName(1, "")
	if a.Err != nil {
		return nil, a.Err
	}
	f, err := a.loadNamed(name)
	return loaded(args, f, err)
}

func (rt *state) dofile(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	name := a.OptionalName(1, "")
	if a.Err != nil {
		return nil, a.Err
	}
	f, err := a.loadNamed(name)
	if err != nil {
		return nil, err
	}
	return rt.Evaluator.Call(f.Value(), nil)
}

func (rt *state) load(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	name, reader := a.OptionalName(2, "=(load)"), a.Function(1)
	if a.Err != nil {
		return nil, a.Err
	}
	text, err := rt.gather(reader)
	if err != nil {
		return loaded(args, nil, err)
	}
	f, err := rt.LoadText(name, text)
	return loaded(args, f, err)
}

// gather joins the pieces that a reader returns. Like lua5.1 it does not read
// on to the end after a syntax error, but it looks for one only now and then.
func (rt *state) gather(reader *values.Function) (string, error) {
	var b []byte
	for pieces, nextLook := 1, 0; len(b) <= source.MaxSize; pieces++ {
		piece, err := rt.CallOne(reader.Value())
		if err = cmp.Or(err, rt.Spend(1)); err != nil {
			return "", err
		} else if piece.IsNil() || piece.IsString() && piece.Str() == "" {
			break
		} else if !lib.IsText(piece) {
			return "", rt.Errorf("reader function must return a string")
		}
		if b, err = rt.ExtendValue(b, piece); err != nil {
			return "", err
		}
		if pieces > 1 && len(b) > nextLook {
			if err := rt.ReserveMany(lib.CodeSize(len(b)), 1); err != nil {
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
	if lib.IsBinary(text) {
		return false
	}
	message := fault(text)
	return message != "" && message == fault(text[:len(text)-1])
}
