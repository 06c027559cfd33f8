package std

import (
	"math"
	"slices"
	"strings"

	"denote/denote/internal/lib"
	"denote/values"
)

func (rt *state) openString() {
	t := rt.library("string", []lib.Builtin{
		{Name: "byte", Call: rt.byte, Quick: rt.quickByte},
		{Name: "char", Call: rt.char, Quick: rt.quickChar},
		{Name: "dump", Call: rt.dump},
		{Name: "find", Call: rt.find, Quick: rt.quickFind, FirstOnly: true},
		{Name: "format", Call: rt.format, Quick: rt.quickFormat},
		{Name: "gmatch", Call: rt.gmatch},
		{Name: "gsub", Call: rt.gsub},
		{Name: "len", Call: rt.len, Quick: rt.quickLen},
		rt.mapping("lower", func(s string) values.Value { return flipCase(s, 'A') }),
		{Name: "match", Call: rt.match, Quick: rt.quickMatch, FirstOnly: true},
		{Name: "rep", Call: rt.rep, Quick: quickRep},
		rt.mapping("reverse", reverse),
		{Name: "sub", Call: rt.sub, Quick: rt.quickSub},
		rt.mapping("upper", func(s string) values.Value { return flipCase(s, 'a') }),
	})
	meta := rt.Heap.NewTable(0, 1)
	meta.SetString("__index", t.Value())
	rt.Metatables[values.TypeString] = meta
	if !rt.Revised {
		t.SetString("gfind", t.GetString("gmatch"))
		return
	}
	rt.Define(t, []lib.Builtin{{Name: "pack", Call: rt.pack}, {Name: "packsize", Call: rt.packsize}, {Name: "unpack", Call: rt.stringUnpack}})
	rt.defineCoercions(meta)
}

// bounds turns Lua's positions i to j, which count from the end if negative,
// into those of a Go slice of a string of this length.
func bounds(length int, i, j int64) (start, end int) {
	n := int64(length)
	if i < 0 {
		i += n + 1
	}
	if j < 0 {
		j += n + 1
	}
	if i, j = max(i, 1), min(j, n); i > j {
		return 0, 0
	}
	return int(i - 1), int(j)
}

func (rt *state) byte(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	s, i := a.String(1), a.OptionalLong(2, 1)
	start, end := bounds(len(s), i, a.OptionalLong(3, i))
	if a.Err != nil {
		return nil, a.Err
	} else if end-start > rt.MaxResults-len(args) {
		return nil, rt.Errorf("stack overflow (string slice too long)")
	}
	results := rt.ResultSpace(args, end-start)
	for k := range results {
		results[k] = rt.Heap.Whole(int(s[start+k]))
	}
	return results, nil
}

func (rt *state) char(args []values.Value) ([]values.Value, error) {
	a, b := rt.arguments(args), make([]byte, len(args))
	for i := range b {
		c := a.index(i + 1)
		a.Check(uint64(c) <= math.MaxUint8, i+1, pick(rt, "invalid value", "value out of range", "value out of range"))
		b[i] = byte(c)
	}
	return a.Returning(values.Bytes(b))
}

func (rt *state) len(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	return a.Returning(rt.Heap.Whole(len(a.String(1))))
}

func (rt *state) rep(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	s, count, separator := a.String(1), int64(0), ""
	if rt.Revised {
		count, separator = a.Long(2), a.optionalString(3, "")
	} else if x := a.Number(2); x >= 1 { // lua5.1 lets a count beyond C's int wrap around
		count = int64(min(x, values.MaxString+1))
	}
	unit := int64(len(s)) + int64(len(separator))
	if a.Err != nil || count <= 0 || unit == 0 {
		return a.Returning(values.String(""))
	} else if unit > rt.maxSize()/count {
		return nil, rt.Errorf("resulting string too large")
	}
	size := unit*count - int64(len(separator))
	if err := rt.ReserveMany(size, 1); err != nil {
		return nil, err
	} else if count == 1 {
		return a.Returning(values.String(s))
	}
	const piece = 1 << 20 // bytes to make between looks at the limits
	part := strings.Repeat(s+separator, int(min(count, max(piece/unit, 1))))
	if int64(len(part)) >= size {
		return a.Returning(values.String(part[:size]))
	}
	var whole strings.Builder
	whole.Grow(int(size))
	for rest := int(size); rest > 0 && a.Err == nil; rest -= len(part) {
		whole.WriteString(part[:min(rest, len(part))])
		a.Err = rt.CheckLimits()
	}
	return a.Returning(values.String(whole.String()))
}

func (rt *state) sub(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	s := a.String(1)
	start, end := bounds(len(s), a.Long(2), a.OptionalLong(3, -1))
	return a.Returning(a.substring(s, int64(start), int64(end)))
}

// mapping defines a function from a string to another of the same length.
//
//go:noinline
func (rt *state) mapping(name string, f func(string) values.Value) lib.Builtin {
	return lib.Builtin{Name: name, Call: func(args []values.Value) ([]values.Value, error) {
		a := rt.arguments(args)
		s := a.String(1)
		if err := rt.Reserve(len(s)); err != nil {
			return nil, err
		}
		return a.Returning(f(s))
	}, Quick: quickMapping(f)}
}

// flipCase changes the case of the 26 letters from first on.
func flipCase(s string, first byte) values.Value {
	i := 0
	for i < len(s) && s[i]-first >= 26 {
		i++
	}
	switch {
	case i == len(s):
		return values.String(s)
	case len(s) == 1:
		return values.String(string([]byte{s[0] ^ 0x20}))
	}
	b := []byte(s)
	for ; i < len(b); i++ {
		c := b[i]
		if c-first < 26 {
			c ^= 0x20
		}
		b[i] = c
	}
	return values.Bytes(b)
}

func reverse(s string) values.Value {
	b := []byte(s)
	slices.Reverse(b)
	return values.Bytes(b)
}

func (rt *state) dump(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	f := a.At(1).Function()
	if !rt.Recent {
		a.Function(1)
	}
	if !rt.isLua(f) {
		a.Check(!rt.Recent, 1, "Lua function expected")
		a.Fail("unable to dump given function")
		return nil, a.Err
	}
	chunk, fn := rt.Evaluator.Source(f)
	b := lib.Dump(chunk, fn, rt.Revised && len(args) > 1 && args[1].Truth())
	return append(args[:0], values.Bytes(b)), rt.Reserve(len(b))
}
