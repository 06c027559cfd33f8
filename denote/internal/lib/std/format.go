package std

import (
	"hash/crc32"
	"math"
	"strconv"
	"strings"

	"denote/denote/internal/cformat"
	"denote/denote/internal/lib"
	"denote/values"
)

func (rt *state) format(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	return a.Returning(a.formatted())
}

func (rt *state) quickFormat(args []values.Value) values.Value {
	for _, v := range args {
		if len(v.Str()) >= lib.LargeSize/4 || rt.Revised && !rt.tostringHandler(v).IsNil() {
			return values.Miss()
		}
	}
	a := rt.arguments(args)
	a.Quiet = true
	if s := a.formatted(); a.Err == nil {
		return s
	}
	return values.Miss()
}

func (a *arguments) formatted() values.Value {
	rest, b := a.String(1), a.rt.TakeBuffer()
	for n := 2; rest != "" && a.Err == nil; {
		i := 0
		for i < len(rest) && rest[i] != '%' {
			i++
		}
		switch {
		case i > 0:
			b, a.Err = a.rt.Extend(b, rest[:i])
			rest = rest[i:]
		case strings.HasPrefix(rest, "%%"):
			b, rest = append(b, '%'), rest[2:]
		default:
			room := cap(b)
			if b, rest = a.convert(b, rest[1:], n); cap(b) > room && a.Err == nil {
				a.Err = a.rt.Reserve(len(b))
			}
			n++
		}
	}
	if a.Err != nil {
		return values.Value{}
	}
	return a.rt.Finish(b)
}

// convert appends argument n as the conversion that opens format says, and
// returns the rest of the format.
func (a *arguments) convert(b []byte, format string, n int) ([]byte, string) {
	if a.Check(n <= len(a.List), n, "no value"); a.Err != nil {
		return b, ""
	}
	switch v := a.List[n-1]; {
	case format != "" && format[0] == 'd' && v.IsInteger():
		return strconv.AppendInt(b, v.Integer(), 10), format[1:]
	case a.rt.Revised:
		return a.convertRevised(b, format, n)
	case format == "":
	case format[0] == 'd' && v.IsFloat():
		return strconv.AppendInt(b, lib.ToLong(v.Float()), 10), format[1:]
	case format[0] == 's' && v.IsFloat():
		return values.AppendNumber(b, v.Float()), format[1:]
	}
	spec, rest, err := cformat.ParseSpec(format)
	if err != nil {
		a.Fail(err.Error())
		return b, ""
	}
	switch spec.Verb {
	case 'c':
		start, code := len(b), a.Number(n)
		if !(math.Abs(code) < 1<<31) { // beyond C's int
			code = 0
		}
		b = spec.AppendChar(b, byte(int(code)))
		b = b[:start+len(lib.CString(string(b[start:])))]
	case 'd', 'i':
		b = spec.AppendInt(b, a.Long(n))
	case 'o', 'u', 'x', 'X':
		b = spec.AppendInt(b, unsignedBits(a.Number(n)))
	case 'e', 'E', 'f', 'g', 'G':
		b = spec.AppendFloat(b, a.Number(n))
	case 'q':
		b = a.appendQuoted(b, a.String(n))
	case 's':
		if s := a.String(n); spec.Precision < 0 && len(s) >= verbatim {
			b, a.Err = a.rt.Extend(b, s)
		} else {
			b = spec.AppendString(b, s)
		}
	default:
		a.Fail("invalid option '%" + lib.CString(string([]byte{spec.Verb})) + "' to 'format'")
	}
	return b, rest
}

// convertRevised is convert from 5.4 on, which allows each verb only the flags that mean something.
func (a *arguments) convertRevised(b []byte, format string, n int) ([]byte, string) {
	const longest = 21
	size := 0
	for size < len(format) && size < longest && strings.IndexByte("-+ #.0123456789", format[size]) >= 0 {
		size++
	}
	if size == longest {
		a.Fail("invalid format (too long)")
		return b, ""
	}
	text, verb := format[:min(size+1, len(format))], byte(0)
	if size < len(format) {
		verb = format[size]
	}
	spec := func() *cformat.Spec {
		s, ok := cformat.ParseStrictSpec(text)
		if !ok {
			a.Fail("invalid conversion specification: '%" + text + "'")
		}
		return &s
	}
	switch v := a.At(n); verb {
	case 'c':
		b = spec().AppendChar(b, byte(a.Long(n)))
	case 'd', 'i', 'o', 'u', 'x', 'X':
		i := a.Long(n)
		b = spec().AppendInt(b, i)
	case 'a', 'A':
		b = spec().AppendFloat(b, a.Number(n))
	case 'e', 'E', 'f', 'g', 'G':
		x := a.Number(n)
		b = spec().AppendFloat(b, x)
	case 'p':
		b = spec().AppendString(b, a.rt.pointer(v))
	case 'q':
		if size > 0 {
			a.Fail("specifier '%q' cannot have modifiers")
		}
		b = a.appendLiteral(b, n)
	case 's':
		v, a.Err = a.rt.toString(v)
		if size > 0 {
			a.Check(strings.IndexByte(v.Str(), 0) < 0, n, "string contains zeros")
		}
		if size == 0 || spec().Precision < 0 && len(v.Str()) >= verbatim {
			b = a.extend(b, v.Str())
		} else {
			b = spec().AppendString(b, v.Str())
		}
	default:
		a.Fail("invalid conversion '%" + lib.CString(text) + "' to 'format'")
	}
	return b, format[len(text):]
}

// verbatim is a length that no width reaches, so that Lua copies the string whole.
const verbatim = 100

// pointer does %p. Lua has one copy of each short string.
func (rt *state) pointer(v values.Value) string {
	const maxShort = 40
	switch {
	case v.IsString() && len(v.Str()) <= maxShort:
		return "0x" + strconv.FormatUint(0x5555<<32|uint64(crc32.ChecksumIEEE([]byte(v.Str()))), 16)
	case v.Type() < values.TypeString || rt.address(v) == "(nil)":
		return "(null)"
	}
	return rt.address(v)
}

// appendLiteral appends argument n as source that reads back as the same value.
func (a *arguments) appendLiteral(b []byte, n int) []byte {
	switch v := a.At(n); {
	case v.IsString():
		return a.appendQuoted(b, v.Str())
	case v.IsInteger() && v.Integer() == math.MinInt64: // in decimal it would be a float
		return append(b, "0x8000000000000000"...)
	case !v.IsFloat():
		a.Check(v.Type() < values.TypeTable, n, "value has no literal form")
		return append(b, v.String()...)
	case math.IsNaN(v.Float()):
		return append(b, "(0/0)"...)
	case math.IsInf(v.Float(), +1):
		return append(b, "1e9999"...)
	case math.IsInf(v.Float(), -1):
		return append(b, "-1e9999"...)
	}
	return (&cformat.Spec{Verb: 'a', Precision: -1}).AppendFloat(b, a.At(n).Float())
}

// unsignedBits converts x to C's unsigned long as x86-64 does.
func unsignedBits(x float64) int64 {
	if x >= 1<<63 {
		return lib.ToLong(x-1<<63) ^ math.MinInt64
	}
	return lib.ToLong(x)
}

func (a *arguments) appendQuoted(b []byte, s string) []byte {
	b = append(b, '"')
	plain := 0 // the start of the bytes that stand for themselves
	for i := 0; i < len(s) && a.Err == nil; i++ {
		var escape string
		switch c := s[i]; {
		case c == '"' || c == '\\' || c == '\n':
			escape = s[i : i+1]
		case c >= ' ' && c != 0x7f:
			continue
		case a.rt.Revised:
			if escape = strconv.Itoa(int(c)); i+1 < len(s) && s[i+1]-'0' < 10 {
				escape = "00"[len(escape)-1:] + escape
			}
		case c == '\r':
			escape = "r"
		case c == 0:
			escape = "000"
		default:
			continue
		}
		b, plain = a.extend(append(a.extend(b, s[plain:i]), '\\'), escape), i+1
	}
	return append(a.extend(b, s[plain:]), '"')
}
