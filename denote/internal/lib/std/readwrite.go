package std

import (
	"errors"
	"io"
	"math"
	"os"
	"strings"
	"syscall"

	"denote/denote/internal/lib"
	"denote/denote/internal/numeric"
	"denote/denote/internal/stream"
	"denote/syntax/lua"
	"denote/values"
)

// writeValue writes a string, or a number as a version does.
func (rt *state) writeValue(s *stream.Stream, version lua.Version, v values.Value) (int, error) {
	if v.IsNumber() {
		return s.Write(numeric.Append(rt.files.numeral[:0], version, v))
	}
	return s.WriteString(v.Str())
}

func (rt *state) write(handle values.Value, args []values.Value, first int) ([]values.Value, error) {
	var err error
	s, total := lib.AsHandle(handle).Stream, 0
	for n := first; n <= len(args); n++ {
		v, written := args[n-1], 0
		if !lib.IsText(v) {
			return nil, rt.TypeError(args, n, "string")
		} else if err == nil {
			written, err = rt.writeValue(s, rt.files.numerals, v)
		}
		if limit := rt.Spend(written / lib.LargeSize); limit != nil {
			return nil, limit
		}
		total += written
	}
	if err == nil && rt.Revised {
		return append(args[:0], handle), nil
	}
	results, err := rt.outcome(args, s, "", err)
	if rt.Recent {
		results = append(results, rt.Heap.Whole(total))
	}
	return results, err
}

func (rt *state) quickWrite(args []values.Value) values.Value {
	return rt.writeIfRoom(rt.files.env.GetInt(defaultOutput), args)
}

func (rt *state) quickFileWrite(args []values.Value) values.Value {
	if len(args) == 0 {
		return values.Miss()
	}
	return rt.writeIfRoom(args[0], args[1:])
}

// writeIfRoom writes texts if the file's buffer will hold them all.
func (rt *state) writeIfRoom(handle values.Value, texts []values.Value) values.Value {
	f, size := lib.AsHandle(handle), 0
	for _, v := range texts {
		if v.IsString() {
			size += len(v.Str())
		} else if size += lib.MaxNumeral; !v.IsNumber() {
			return values.Miss()
		}
	}
	if f == nil || size > f.Room() {
		return values.Miss()
	}
	for _, v := range texts {
		_, _ = rt.writeValue(f.Stream, rt.files.numerals, v) // there is room
	}
	return pick(rt, values.Bool(true), handle, handle)
}

func (rt *state) read(handle values.Value, args []values.Value, first int) ([]values.Value, error) {
	if len(args) < first {
		args = append(args, values.String("*l"))
	}
	a, s := rt.arguments(args), lib.AsHandle(handle).Stream
	var failure error
	n, more := first, true
	for ; n <= len(args) && more; n++ {
		all := strings.HasPrefix(strings.TrimPrefix(args[n-1].Str(), "*"), "a") // which C takes to succeed, until the end
		v, err := a.readAs(n, s)
		if a.Err != nil {
			return nil, a.Err
		} else if err != nil && !errors.Is(err, io.EOF) {
			failure = err
		}
		args[n-1], more = v, err == nil || all && rt.fatalOnly(s, err) == nil
	}
	if failure != nil {
		return rt.outcome(args, s, "", failure)
	}
	return args[first-1 : n-1], nil
}

// readAs reads from s in the format that argument n gives.
func (a *arguments) readAs(n int, s *stream.Stream) (values.Value, error) {
	rt := a.rt
	if a.At(n).IsNumber() {
		if count := a.Long(n); a.Err == nil {
			return rt.text(s.ReadCount(int(min(uint64(count), math.MaxInt))))
		}
	} else if rt.Revised {
		a.String(n)
	}
	format, starred := strings.CutPrefix(a.At(n).Str(), "*")
	switch a.Check(starred || rt.Revised, n, "invalid option"); {
	case a.Err != nil || format == "":
	case format[0] == 'l':
		return rt.text(s.ReadLine())
	case format[0] == 'L' && rt.Revised:
		return rt.text(s.ReadWholeLine())
	case format[0] == 'n':
		return rt.readNumber(s)
	case format[0] == 'a':
		b, err := s.ReadCount(math.MaxInt)
		if errors.Is(err, io.EOF) {
			err = nil
		}
		return rt.text(b, err)
	}
	a.Check(false, n, "invalid format")
	return values.Value{}, nil
}

// readNumber fails with io.EOF if no number comes next.
func (rt *state) readNumber(s *stream.Stream) (values.Value, error) {
	if rt.Revised {
		numeral, err := s.ReadNumeral()
		v, ok := numeric.Parse(rt.Version, numeral)
		if err == nil && !ok {
			err = io.EOF
		}
		return v, err
	}
	x, err := s.ReadNumber()
	if errors.Is(err, syscall.EBADF) { // C's fscanf just finds no number
		return values.Value{}, io.EOF
	} else if err != nil {
		return values.Value{}, err
	}
	return values.Number(x), nil
}

// text makes a string of what a stream has read.
func (rt *state) text(b []byte, err error) (values.Value, error) {
	if err != nil {
		return values.Value{}, err
	} else if err := rt.Reserve(len(b)); err != nil {
		return values.Value{}, refusal{err}
	}
	return values.String(string(b)), nil
}

func (rt *state) fileLines(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	a.File(1)
	return a.Returning(a.lines(a.At(1), false))
}

func (rt *state) ioLines(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	switch {
	case len(args) == 0:
		return rt.fileLines(append(args, rt.files.env.GetInt(defaultInput)))
	case args[0].IsNil() && rt.Revised:
		args[0] = rt.files.env.GetInt(defaultInput)
		return rt.fileLines(args)
	case args[0].IsNil():
		return rt.fileLines(args)
	}
	handle := a.mustOpen(os.O_RDONLY)
	if rt.Revised { // the loop is to close it
		return a.Returning(a.lines(handle, true), values.Value{}, values.Value{}, handle)
	}
	return a.Returning(a.lines(handle, true))
}

// lines returns an iterator that reads a file in the formats that the arguments give.
func (a *arguments) lines(handle values.Value, closeAtEnd bool) values.Value {
	const maxFormats = 250
	rt, f, held := a.rt, lib.AsHandle(handle), []values.Value{handle}
	if rt.Revised && len(a.List) > 1 {
		a.Check(len(a.List)-1 <= maxFormats, maxFormats+2, "too many arguments")
		held = append(held, a.List[1:]...)
	}
	iterator := values.Native{Holds: held, Call: func(args []values.Value) ([]values.Value, error) {
		if f.Closed {
			return nil, rt.Errorf("file is already closed")
		}
		results, err := rt.read(handle, append(args[:0], held...), 2)
		switch {
		case err != nil || results[0].Truth():
			return results, err
		case len(results) > 1:
			return nil, rt.Errorf("%s", results[1].Str())
		case closeAtEnd:
			_, err = rt.closeFile(handle)
		}
		return nil, rt.fatalOnly(nil, err)
	}}
	if len(held) == 1 {
		iterator.Quick = func([]values.Value) values.Value {
			if line, ok := f.BufferedLine(); ok {
				return values.String(string(line))
			}
			return values.Miss()
		}
	}
	return values.NewNative(rt.Globals, iterator).Value()
}
