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

// anyMode lets a chunk be binary or text.
const anyMode = "bt"

// loadText is LoadText, if mode has the first letter of the kind of chunk that text is.
func (rt *state) loadText(name, text, mode string) (*values.Function, error) {
	kind := "text"
	if lib.IsBinary(text) {
		kind = "binary"
	}
	if strings.IndexByte(mode, kind[0]) < 0 {
		return nil, lib.Throw("attempt to load a " + kind + " chunk (mode is '" + mode + "')")
	}
	return rt.LoadText(name, text)
}

// loadPath is loadText for a file, as people save it.
func (rt *state) loadPath(name, mode string) (*values.Function, error) {
	s, err := rt.openStream(name, os.O_RDONLY)
	if err != nil {
		return nil, rt.cannot("open", name, err)
	}
	return rt.loadAndClose(name, s, mode)
}

func (rt *state) loadAndClose(name string, s *stream.Stream, mode string) (*values.Function, error) {
	f, err := rt.loadStream("@"+name, s, mode)
	_ = s.Close() // it was only read
	return f, err
}

func (rt *state) cannot(verb, name string, err error) error {
	if fatal := rt.fatalOnly(nil, err); fatal != nil {
		return fatal
	}
	return &lib.Thrown{Value: values.String("cannot " + verb + " " + name + ": " + strerror(err)), Cause: err}
}

func (rt *state) loadStream(name string, s *stream.Stream, mode string) (*values.Function, error) {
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
		return rt.loadText(name, rest, mode)
	}
	return rt.loadText(name, lua.SkipShebang(file).Text, mode)
}

// loadNamed loads the file that the first argument names, or standard input.
func (a *arguments) loadNamed(name, mode string) (*values.Function, error) {
	if a.At(1).IsNil() {
		return a.rt.loadStream("=stdin", a.rt.files.stdin, mode)
	}
	return a.rt.loadPath(name, mode)
}

// mode reads which kinds of chunk may be loaded. Lua 5.1 has no such argument.
func (a *arguments) mode(n int) string {
	if !a.rt.Revised {
		return anyMode
	}
	mode := a.OptionalName(n, anyMode)
	a.Check(!a.rt.Recent || !strings.Contains(mode, "B"), n, "invalid mode")
	return mode
}

// loaded returns a function, or nil and the Lua error that prevented it. From
// 5.4 on its first upvalue becomes argument env, if that is there.
func (a *arguments) loaded(env int, f *values.Function, err error) ([]values.Value, error) {
	if err != nil {
		if thrown := lib.AsThrown(err); thrown != nil {
			return a.Returning(values.Value{}, thrown.Value)
		}
		return nil, err
	}
	if closures, ok := a.rt.Evaluator.(lib.Closures); ok && a.rt.Revised && env <= len(a.List) {
		closures.SetUpvalue(f, 1, a.At(env))
	}
	return a.Returning(f.Value())
}

func (rt *state) loadstring(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	text := a.String(1)
	mode, name := a.mode(3), lib.CString(a.optionalString(2, text))
	if a.Err != nil {
		return nil, a.Err
	}
	f, err := rt.loadText(name, text, mode)
	return a.loaded(4, f, err)
}

func (rt *state) loadfile(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	name, mode := a.OptionalName(1, ""), a.mode(2)
	if a.Err != nil {
		return nil, a.Err
	}
	f, err := a.loadNamed(name, mode)
	return a.loaded(3, f, err)
}

func (rt *state) dofile(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	name := a.OptionalName(1, "")
	if a.Err != nil {
		return nil, a.Err
	}
	f, err := a.loadNamed(name, anyMode)
	if err != nil {
		return nil, err
	} else if rt.Revised {
		return nil, &lib.Continue{Function: f.Value()}
	}
	return rt.Evaluator.Call(f.Value(), nil)
}

func (rt *state) load(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if rt.Revised && lib.IsText(a.At(1)) {
		return rt.loadstring(args)
	}
	mode, name, reader := a.mode(3), a.OptionalName(2, "=(load)"), a.Function(1)
	if a.Err != nil {
		return nil, a.Err
	}
	text, err := rt.gather(reader)
	if err != nil {
		return a.loaded(4, nil, err)
	}
	f, err := rt.loadText(name, text, mode)
	return a.loaded(4, f, err)
}

// gather joins the pieces that a reader returns. Like Lua it does not read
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
			if err := rt.ReserveTree(string(b)); err != nil {
				return "", err
			} else if nextLook = 16 * len(b); rt.beyondMending(string(b)) {
				break
			}
		}
	}
	return string(b), nil
}

// beyondMending reports whether text has a syntax error whatever follows it:
// one at a token, which its last byte did not change.
func (rt *state) beyondMending(text string) bool {
	fault := func(text string) string {
		_, err := rt.Version.Parse(source.New("", text))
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
