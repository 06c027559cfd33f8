package std

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"denote/denote/internal/lib"
	"denote/values"
)

// This file holds string.pack, string.packsize and string.unpack.

// A fieldKind is what an option of a format stands for.
type fieldKind uint8

const (
	fieldNone     fieldKind = iota // a setting, or a space
	fieldSigned                    // b, h, i, l, j
	fieldUnsigned                  // B, H, I, L, J, T
	fieldFloat                     // f, d, n
	fieldFixed                     // c
	fieldCounted                   // s
	fieldEnded                     // z
	fieldPadding                   // x
	fieldAligning                  // X
)

// A field is one option of a format. The size of a counted string is that of its count.
type field struct {
	kind          fieldKind
	padding, size int64
}

// A layout reads a format, which is the first argument. Its sizes are those of 64-bit Linux.
type layout struct {
	arguments
	format    string
	bigEndian bool
	maxAlign  int64
}

func (rt *state) layout(args []values.Value) layout {
	l := layout{arguments: *rt.arguments(args), maxAlign: 1}
	if l.format = l.Name(1); l.Err == nil {
		l.Err = rt.Spend(len(l.format) / lib.ItemsPerStep)
	}
	return l
}

func (l *layout) more() bool { return l.format != "" && l.Err == nil }

// maxSize is the size beyond which Lua calls a string too large.
func (rt *state) maxSize() int64 { return pick[int64](rt, math.MaxInt64, math.MaxInt32, math.MaxInt64) }

// number reads the numeral after an option, as far as it fits.
func (l *layout) number(absent int64) int64 {
	n, i := int64(0), 0
	for ; i < len(l.format) && l.format[i]-'0' < 10 && n <= (l.rt.maxSize()-9)/10; i++ {
		n = n*10 + int64(l.format[i]-'0')
	}
	if l.format = l.format[i:]; i == 0 {
		return absent
	}
	return n
}

func (l *layout) integerSize(absent int64) int64 {
	n := l.number(absent)
	if n < 1 || n > 16 {
		l.Fail("integral size (" + strconv.Itoa(int(int32(n))) + ") out of limits [1,16]")
	}
	return n
}

// option reads one option.
func (l *layout) option() (fieldKind, int64) {
	c, kind := l.format[0], fieldSigned
	if l.format = l.format[1:]; c < 'a' {
		kind = fieldUnsigned
	}
	switch c {
	case 'b', 'B':
		return kind, 1
	case 'h', 'H':
		return kind, 2
	case 'i', 'I':
		return kind, l.integerSize(4)
	case 'l', 'L', 'j', 'J', 'T':
		return kind, 8
	case 'f':
		return fieldFloat, 4
	case 'd', 'n':
		return fieldFloat, 8
	case 's':
		return fieldCounted, l.integerSize(8)
	case 'c':
		if size := l.number(-1); size >= 0 {
			return fieldFixed, size
		}
		l.Fail("missing size for format option 'c'")
	case 'z':
		return fieldEnded, 0
	case 'x':
		return fieldPadding, 1
	case 'X':
		return fieldAligning, 0
	case '<', '>', '=':
		l.bigEndian = c == '>'
	case '!':
		l.maxAlign = l.integerSize(8)
	case ' ':
	default:
		l.Fail("invalid format option '" + string([]byte{c}) + "'")
	}
	return fieldNone, 0
}

// next reads the field that comes at an offset. After a fault it is empty.
func (l *layout) next(offset int64) (f field) {
	f.kind, f.size = l.option()
	align := f.size
	if f.kind == fieldAligning {
		model := fieldNone
		if l.more() {
			model, align = l.option()
		}
		l.Check(model != fieldFixed && align != 0, 1, "invalid next option for option 'X'")
	}
	if align = min(align, l.maxAlign); align > 1 && f.kind != fieldFixed {
		l.Check(align&(align-1) == 0, 1, "format asks for alignment not power of 2")
		f.padding = -offset & (align - 1)
	}
	if l.Err != nil {
		return field{}
	}
	return f
}

// appendInteger appends the low bytes of n, extended with ones if negative.
func (l *layout) appendInteger(b []byte, n uint64, size int64, negative bool) []byte {
	start := len(b)
	for range size {
		b = append(b, byte(n))
		if n >>= 8; negative {
			n |= 0xff << 56
		}
	}
	if l.bigEndian {
		slices.Reverse(b[start:])
	}
	return b
}

// integer reads all of data as an integer.
func (l *layout) integer(data string, signed bool) int64 {
	var n int64
	for i := range len(data) {
		c := data[len(data)-1-i]
		if l.bigEndian {
			c = data[i]
		}
		if n = n<<8 | int64(c); signed && i == 0 {
			n = int64(int8(c))
		}
	}
	if extra := len(data) - 8; extra > 0 {
		high, fill := data[8:], "\x00"
		if l.bigEndian {
			high = data[:extra]
		}
		if signed && n < 0 {
			fill = "\xff"
		}
		if strings.Count(high, fill) != extra {
			l.Fail(strconv.Itoa(len(data)) + "-byte integer does not fit into Lua Integer")
		}
	}
	return n
}

func (rt *state) pack(args []values.Value) ([]values.Value, error) {
	l, b := rt.layout(args), rt.TakeBuffer()
	l.List = append(args, values.Value{}) //nolint:gocritic // Lua calls the first missing value nil
	for n := 1; l.more(); {
		f := l.next(int64(len(b)))
		l.Check(f.size <= math.MaxInt64-f.padding-int64(len(b)), n, "result too long")
		if b = l.appendZeros(b, f.padding); f.kind == fieldPadding {
			b = l.appendZeros(b, 1)
		} else if f.kind != fieldNone && f.kind != fieldAligning {
			n++
			b = l.appendField(b, f, n)
		}
	}
	if l.Err != nil {
		return nil, l.Err
	}
	return append(args[:0], rt.Finish(b)), nil
}

func (l *layout) appendZeros(b []byte, count int64) []byte {
	if l.Err == nil && count > int64(cap(b)-len(b)) {
		l.Err = l.rt.ReserveMany(int64(len(b))+count, 1)
	}
	if l.Err != nil {
		return b
	}
	return append(b, make([]byte, count)...)
}

// appendField appends argument n.
func (l *layout) appendField(b []byte, f field, n int) []byte {
	fits := func(x uint64) bool { return f.size >= 8 || x>>(8*f.size) == 0 }
	switch f.kind {
	case fieldSigned:
		i := l.Long(n)
		l.Check(fits(uint64(i)+1<<(8*f.size-1)), n, "integer overflow")
		return l.appendInteger(b, uint64(i), f.size, i < 0)
	case fieldUnsigned:
		i := uint64(l.Long(n))
		l.Check(fits(i), n, "unsigned overflow")
		return l.appendInteger(b, i, f.size, false)
	case fieldFloat:
		if f.size == 4 {
			return l.appendInteger(b, uint64(math.Float32bits(float32(l.Number(n)))), 4, false)
		}
		return l.appendInteger(b, math.Float64bits(l.Number(n)), 8, false)
	}
	s, zeros := l.String(n), int64(0)
	switch f.kind {
	case fieldFixed:
		zeros = f.size - int64(len(s))
		l.Check(zeros >= 0, n, "string longer than given size")
	case fieldCounted:
		l.Check(fits(uint64(len(s))), n, "string length does not fit in given size")
		b = l.appendInteger(b, uint64(len(s)), f.size, false)
	default:
		zeros = 1
		l.Check(strings.IndexByte(s, 0) < 0, n, "string contains zeros")
	}
	return l.appendZeros(l.extend(b, s), zeros)
}

func (rt *state) packsize(args []values.Value) ([]values.Value, error) {
	l, total := rt.layout(args), int64(0)
	for l.more() {
		f := l.next(total)
		l.Check(f.kind != fieldCounted && f.kind != fieldEnded, 1, "variable-length format")
		l.Check(total <= rt.maxSize()-f.size-f.padding, 1, "format result too large")
		total += f.padding + f.size
	}
	return l.Returning(values.Integer(total))
}

func (rt *state) stringUnpack(args []values.Value) ([]values.Value, error) {
	l := rt.layout(args)
	data := l.String(2)
	at := max(l.position(3, data, 1), 1) - 1
	l.Check(at <= int64(len(data)), 3, "initial position out of string")
	l.List = nil // the results take their place
	results := args[:0]
	for l.more() {
		f := l.next(at)
		if l.Check(f.size <= int64(len(data))-at-f.padding, 2, "data string too short"); l.Err != nil {
			break
		} else if len(results) >= rt.MaxResults {
			return nil, rt.Errorf("stack overflow (too many results)")
		}
		var v values.Value
		if v, at = l.readField(f, data, at+f.padding); !v.IsNil() {
			results = append(results, v)
		}
	}
	return append(results, values.Integer(at+1)), l.Err
}

// readField returns the value of the field at an offset, if it has one, and the offset after it.
func (l *layout) readField(f field, data string, at int64) (v values.Value, after int64) {
	after = at + f.size
	switch bytes := data[at:after]; f.kind {
	case fieldSigned, fieldUnsigned:
		v = values.Integer(l.integer(bytes, f.kind == fieldSigned))
	case fieldFloat:
		n := uint64(l.integer(bytes, false))
		x := math.Float64frombits(n)
		if f.size == 4 {
			x = float64(math.Float32frombits(uint32(n)))
		}
		if math.IsNaN(x) { // some are reserved
			x = math.Copysign(math.Float64frombits(0x7ff8<<48), x)
		}
		v = values.Number(x)
	case fieldFixed:
		v = l.substring(data, at, after)
	case fieldCounted:
		length := l.integer(bytes, false)
		l.Check(uint64(length) <= uint64(int64(len(data))-after), 2, "data string too short")
		v, after = l.substring(data, after, after+length), after+length
	case fieldEnded:
		length := int64(strings.IndexByte(data[at:], 0))
		l.Check(length >= 0, 2, "unfinished string for format 'z'")
		v, after = l.substring(data, at, at+length), at+length+1
	}
	return v, after
}
