package std

import (
	"math"
	"math/bits"
	"unicode"
	"unicode/utf16"

	"denote/denote/internal/lib"
	"denote/denote/internal/numeric"
	"denote/values"
)

func (rt *state) openUTF8() {
	iterators := []values.Value{rt.Function(rt.nextCode(false)), rt.Function(rt.nextCode(true))}
	t := rt.library("utf8", []lib.Builtin{
		{Name: "char", Call: rt.utf8Char},
		{Name: "codepoint", Call: rt.codepoint},
		{Name: "len", Call: rt.utf8Len},
		{Name: "offset", Call: rt.offset},
	})
	t.SetString("charpattern", values.String("[\x00-\x7f\xc2-\xfd][\x80-\xbf]*"))
	t.SetString("codes", rt.Function(func(args []values.Value) ([]values.Value, error) {
		a, iterator := rt.arguments(args), iterators[0]
		if a.At(2).Truth() {
			iterator = iterators[1]
		}
		s := a.String(1)
		a.Check(!continues(s, 0), 1, invalidCode)
		return a.Returning(iterator, values.String(s), values.Integer(0))
	}, iterators...))
}

const invalidCode = "invalid UTF-8 code"

// continues reports whether there is a byte at s[i], and it is not the first of a sequence.
func continues(s string, i int64) bool { return i < int64(len(s)) && s[i]&0xc0 == 0x80 }

// encodedSize returns how many bytes a code of up to 31 bits takes. From two
// bytes on, each adds five bits.
func encodedSize(code uint32) int {
	if code < 0x80 {
		return 1
	}
	return (bits.Len32(code) + 3) / 5
}

func appendCode(b []byte, code uint32) []byte {
	size := encodedSize(code)
	if size == 1 {
		return append(b, byte(code))
	}
	b = append(b, ^byte(0xff>>size)|byte(code>>(6*(size-1))))
	for i := size - 2; i >= 0; i-- {
		b = append(b, 0x80|byte(code>>(6*i))&0x3f)
	}
	return b
}

// decode returns the code that s starts with, and its size, which is 0 if it is
// invalid. Unless lax, that includes what Unicode excludes.
func decode(s string, lax bool) (code uint32, size int) {
	if s[0] < 0x80 {
		return uint32(s[0]), 1
	}
	if size = bits.LeadingZeros8(^s[0]); size < 2 || size > min(6, len(s)) {
		return 0, 0
	}
	code = uint32(s[0] & (0xff >> size))
	for i := 1; i < size; i++ {
		if s[i]&0xc0 != 0x80 {
			return 0, 0
		}
		code = code<<6 | uint32(s[i]&0x3f)
	}
	if encodedSize(code) != size || !lax && (code > unicode.MaxRune || utf16.IsSurrogate(rune(code))) {
		return 0, 0
	}
	return code, size
}

// position reads a position in s, which counts from the end if it is negative.
func (a *arguments) position(n int, s string, absent int64) int64 {
	i := a.OptionalLong(n, absent)
	if i < 0 {
		return max(int64(len(s))+i+1, 0)
	}
	return i
}

func (rt *state) utf8Char(args []values.Value) ([]values.Value, error) {
	a, b := rt.arguments(args), rt.TakeBuffer()
	for n := 1; n <= len(args); n++ {
		code := a.Long(n)
		if a.Check(uint64(code) <= math.MaxInt32, n, "value out of range"); a.Err != nil {
			break
		}
		b = appendCode(b, uint32(code))
	}
	return a.Returning(rt.Finish(b))
}

func (rt *state) codepoint(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	s := a.String(1)
	first := a.position(2, s, 1)
	last, lax := a.position(3, s, first), a.At(4).Truth()
	a.Check(first >= 1, 2, "out of bounds")
	if a.Check(last <= int64(len(s)), 3, "out of bounds"); a.Err != nil || first > last {
		return nil, a.Err
	} else if last-first >= int64(rt.MaxResults) {
		return nil, rt.Errorf("stack overflow (string slice too long)")
	}
	results := rt.ResultSpace(args, int(last-first)+1)[:0]
	for i := int(first) - 1; i < int(last); {
		code, size := decode(s[i:], lax)
		if size == 0 {
			return nil, rt.Errorf(invalidCode)
		}
		results, i = append(results, values.Integer(int64(code))), i+size
	}
	return results, rt.Spend(len(results) / lib.ItemsPerStep)
}

func (rt *state) utf8Len(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	s := a.String(1)
	first, last, lax := a.position(2, s, 1), a.position(3, s, -1), a.At(4).Truth()
	a.Check(1 <= first && first-1 <= int64(len(s)), 2, "initial position out of bounds")
	if a.Check(last <= int64(len(s)), 3, "final position out of bounds"); a.Err != nil {
		return nil, a.Err
	}
	a.Err = rt.Spend(int(max(last-first, 0) / lib.BytesPerStep))
	count := 0
	for i := int(first) - 1; i < int(last); count++ {
		_, size := decode(s[i:], lax)
		if size == 0 {
			return a.Returning(values.Value{}, rt.Heap.Whole(i+1))
		}
		i += size
	}
	return a.Returning(rt.Heap.Whole(count))
}

func (rt *state) offset(args []values.Value) ([]values.Value, error) {
	const midway = "initial position is a continuation byte"
	a := rt.arguments(args)
	s, n := a.String(1), a.Long(2)
	length, origin := int64(len(s)), int64(1)
	if n < 0 {
		origin = length + 1
	}
	origin = a.position(3, s, origin) - 1
	if a.Check(0 <= origin && origin <= length, 3, "position out of bounds"); a.Err != nil {
		return nil, a.Err
	} else if n != 0 && continues(s, origin) {
		return nil, rt.Errorf(midway)
	}
	i := origin
	for n == 0 && i > 0 && continues(s, i) {
		i--
	}
	for ; n < 0 && i > 0; n++ {
		for i--; i > 0 && continues(s, i); {
			i--
		}
	}
	for ; n > 1 && i < length; n-- {
		for i++; continues(s, i); {
			i++
		}
	}
	end := i + 1
	for rt.Recent && i < length && s[i] >= 0x80 && continues(s, end) {
		end++
	}
	switch a.Err = rt.Spend(int((max(end, origin) - min(i, origin)) / lib.BytesPerStep)); {
	case n < 0 || n > 1:
		return a.Returning(values.Value{})
	case !rt.Recent:
		return a.Returning(values.Integer(i + 1))
	case continues(s, i):
		a.Fail(midway)
	}
	return a.Returning(values.Integer(i+1), values.Integer(end))
}

// nextCode returns the iterator of utf8.codes.
//
//go:noinline
func (rt *state) nextCode(lax bool) func([]values.Value) ([]values.Value, error) {
	return func(args []values.Value) ([]values.Value, error) {
		if len(args) == 2 && args[1].IsInteger() { // as a loop calls it, and next comes ASCII
			if s, i := args[0].Str(), args[1].Integer(); uint64(i) < uint64(len(s)) && s[i] < 0x80 && !continues(s, i+1) {
				return append(args[:0], values.Integer(i+1), values.Integer(int64(s[i]))), nil
			}
		}
		a := rt.arguments(args)
		s := a.String(1)
		i, whole := numeric.ToInteger(rt.number(a.At(2)))
		if !whole {
			i = 0
		}
		for ; i >= 0 && continues(s, i) && a.Err == nil; i++ {
			if i%lib.BytesPerStep == 0 {
				a.Err = rt.Spend(1)
			}
		}
		if i < 0 || i >= int64(len(s)) {
			return nil, a.Err
		}
		code, size := decode(s[i:], lax)
		if size == 0 || continues(s, i+int64(size)) {
			a.Fail(invalidCode)
		}
		return a.Returning(values.Integer(i+1), values.Integer(int64(code)))
	}
}
