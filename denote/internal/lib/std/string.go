package lib

import (
	"math"
	"slices"
	"strings"

	"denote/values"
)

func (rt *Runtime) openString() {
	t := rt.library("string", []builtin{
		{"byte", rt.byte, quickByte},
		{"char", rt.char, quickChar},
		{"dump", rt.dump, nil},
		{"find", rt.find, rt.quickFind},
		{"format", rt.format, rt.quickFormat},
		{"gmatch", rt.gmatch, nil},
		{"gsub", rt.gsub, nil},
		{"len", rt.len, quickLen},
		rt.mapping("lower", func(s string) values.Value { return flipCase(s, 'A') }),
		{"match", rt.match, rt.quickMatch},
		{"rep", rt.rep, quickRep},
		rt.mapping("reverse", reverse),
		{"sub", rt.sub, quickSub},
		rt.mapping("upper", func(s string) values.Value { return flipCase(s, 'a') }),
	})
	t.SetString("gfind", t.GetString("gmatch"))
	meta := rt.Heap.NewTable(0, 1)
	meta.SetString("__index", t.Value())
	rt.Metatables[values.TypeString] = meta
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

func (rt *Runtime) byte(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	s, i := a.string(1), a.optionalLong(2, 1)
	start, end := bounds(len(s), i, a.optionalLong(3, i))
	if a.err != nil {
		return nil, a.err
	} else if end-start > maxResults-len(args) {
		return nil, rt.Errorf("stack overflow (string slice too long)")
	}
	results := rt.resultSpace(args, end-start)
	for k := range results {
		results[k] = values.Int(int(s[start+k]))
	}
	return results, nil
}

func (rt *Runtime) char(args []values.Value) ([]values.Value, error) {
	a, b := rt.arguments(args), make([]byte, len(args))
	for i := range b {
		c := a.int(i + 1)
		a.check(uint(c) <= math.MaxUint8, i+1, "invalid value")
		b[i] = byte(c)
	}
	return a.returning(values.Bytes(b))
}

func (rt *Runtime) len(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	return a.returning(values.Int(len(a.string(1))))
}

func (rt *Runtime) rep(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	s, count := a.string(1), a.number(2)
	if a.err != nil {
		return nil, a.err
	}
	// lua5.1 lets a count beyond C's int wrap around, and returns the wrong string.
	n := 0
	if count >= 1 {
		n = int(min(count, values.MaxString+1))
	}
	if err := rt.Reserve(n * len(s)); err != nil {
		return nil, err
	}
	const piece = 1 << 20 // bytes to make between looks at the limits
	if n*len(s) <= piece {
		return a.returning(values.String(strings.Repeat(s, n)))
	}
	var whole strings.Builder
	whole.Grow(n * len(s))
	part := strings.Repeat(s, max(piece/len(s), 1))
	for rest := n * len(s); rest > 0 && a.err == nil; rest -= len(part) {
		whole.WriteString(part[:min(rest, len(part))])
		a.err = rt.take(0)
	}
	return a.returning(values.String(whole.String()))
}

func (rt *Runtime) sub(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	s := a.string(1)
	start, end := bounds(len(s), a.long(2), a.optionalLong(3, -1))
	if a.err != nil {
		return nil, a.err
	} else if err := rt.Reserve(end - start); err != nil {
		return nil, err
	}
	return a.returning(values.Substring(s, start, end))
}

// mapping defines a function from a string to another of the same length.
func (rt *Runtime) mapping(name string, f func(string) values.Value) builtin {
	return builtin{name, func(args []values.Value) ([]values.Value, error) {
		a := rt.arguments(args)
		s := a.string(1)
		if err := rt.Reserve(len(s)); err != nil {
			return nil, err
		}
		return a.returning(f(s))
	}, quickMapping(f)}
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
