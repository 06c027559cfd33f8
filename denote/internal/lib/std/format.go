package std

import (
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
		if len(v.Str()) >= lib.LargeSize/4 {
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
	if v := a.List[n-1]; v.IsNumber() && format != "" {
		switch format[0] {
		case 'd':
			return strconv.AppendInt(b, lib.ToLong(v.Float()), 10), format[1:]
		case 's':
			return values.AppendNumber(b, v.Float()), format[1:]
		}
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
		const verbatim = 100 // lua5.1 copies a string this long whole, zero bytes and all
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

// unsignedBits converts x to C's unsigned long as x86-64 does.
func unsignedBits(x float64) int64 {
	if x >= 1<<63 {
		return lib.ToLong(x-1<<63) ^ math.MinInt64
	}
	return lib.ToLong(x)
}

func (a *arguments) appendQuoted(b []byte, s string) []byte {
	b = append(b, '"')
	for s != "" && a.Err == nil {
		i := strings.IndexAny(s, "\"\\\n\r\x00")
		escape := ""
		switch {
		case i < 0:
			i = len(s)
		case s[i] == '\r':
			escape = `\r`
		case s[i] == 0:
			escape = `\000`
		default:
			escape = `\` + s[i:i+1]
		}
		if b, a.Err = a.rt.Extend(b, s[:i]); a.Err == nil {
			b, a.Err = a.rt.Extend(b, escape)
		}
		s = s[min(i+1, len(s)):]
	}
	return append(b, '"')
}
