package std

import (
	"cmp"
	"math"
	"math/bits"
	"strconv"
	"strings"

	"denote/denote/internal/lib"
	"denote/denote/internal/numeric"
	"denote/values"
)

// This file holds print, tostring and tonumber.

var tostringName = values.String("tostring")

func (rt *state) print(args []values.Value) (_ []values.Value, err error) {
	tostring := rt.tostring // only 5.1 looks for the global
	if !rt.Revised {
		if tostring, err = rt.Evaluator.Index(rt.RunningGlobals().Value(), tostringName); err != nil {
			return nil, err
		}
	}
	out := rt.files.stdout
	for i, v := range args {
		switch {
		case tostring.Function() == rt.tostring.Function() && lib.IsText(v) && rt.tostringHandler(v).IsNil():
		case rt.Revised:
			v, err = rt.toString(v)
		default:
			if v, err = rt.CallOne(tostring, args[i:i+1]...); err == nil && !lib.IsText(v) {
				err = rt.Errorf("'tostring' must return a string to 'print'")
			}
		}
		if err != nil {
			return nil, err
		} else if i > 0 {
			_, err = out.WriteString("\t")
		}
		if end := strings.IndexByte(v.Str(), 0); end >= 0 && !rt.Revised { // lua5.1 prints a C string
			v = values.String(v.Str()[:end])
		}
		if err == nil {
			_, err = rt.writeValue(out, rt.Version, v)
		}
		if err = cmp.Or(rt.Spend(len(v.Str())/lib.LargeSize), rt.fatalOnly(out, err)); err != nil {
			return nil, err
		}
	}
	_, err = out.WriteString("\n")
	return nil, rt.fatalOnly(out, err)
}

func (rt *state) tostringHandler(v values.Value) values.Value {
	return rt.event(v, &rt.events.tostring)
}

func (rt *state) tostringCall(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	v := a.Value(1)
	if a.Err == nil {
		v, a.Err = rt.toString(v)
	}
	return a.Returning(v)
}

func (rt *state) quickTostring(args []values.Value) values.Value {
	if len(args) == 0 || !rt.tostringHandler(args[0]).IsNil() {
		return values.Miss()
	}
	return rt.plainString(args[0])
}

// toString is tostring(v). Only in 5.1 may __tostring make it anything but a string.
func (rt *state) toString(v values.Value) (_ values.Value, err error) {
	if handler := rt.tostringHandler(v); !handler.IsNil() {
		rt.operands[0] = v
		if v, err = rt.CallOne(handler, rt.operands[:1]...); err != nil || !rt.Revised {
			return v, err
		} else if !lib.IsText(v) {
			return v, rt.Errorf("'__tostring' must return a string")
		}
	}
	return rt.plainString(v), nil
}

// plainString is tostring without __tostring.
func (rt *state) plainString(v values.Value) values.Value {
	switch t := v.Type(); {
	case t == values.TypeString:
		return v
	case t == values.TypeNumber:
		var numeral [lib.MaxNumeral]byte
		return rt.Heap.Copy(values.Bytes(numeric.Append(numeral[:0], rt.Version, v)))
	case t >= values.TypeTable:
		name := rt.TypeName(v)
		return values.String(name[:min(len(name), lib.LargeSize)] + ": " + rt.address(v))
	}
	return values.String(v.String())
}

// address shows where an object is.
func (rt *state) address(v values.Value) string {
	if u := v.Userdata(); u != nil && u.Data == (lib.Light{}) {
		return "(nil)"
	} else if steady := rt.Options.Steady; steady != nil {
		return steady.Address(v)
	}
	return "0x" + strconv.FormatUint(uint64(v.Address()), 16)
}

func (rt *state) tonumber(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	a.Err = rt.Spend(len(a.At(1).Str()) / lib.BytesPerStep)
	if rt.Revised && a.At(2).IsNil() || !rt.Revised && a.OptionalInt(2, 10) == 10 {
		return a.Returning(rt.number(a.Value(1)))
	}
	base := a.Long(2)
	if !rt.Revised {
		base = int64(int32(base))
	} else if !a.At(1).IsString() {
		a.Mismatch(1, "string")
	}
	numeral := a.String(1)
	if a.Check(2 <= base && base <= 36, 2, "base out of range"); a.Err != nil {
		return nil, a.Err
	}
	return a.Returning(rt.numberInBase(numeral, uint64(base)))
}

func (rt *state) quickTonumber(args []values.Value) values.Value {
	if len(args) != 1 || len(args[0].Str()) >= lib.LargeSize {
		return values.Miss()
	}
	return rt.number(args[0])
}

// number is tonumber(v).
func (rt *state) number(v values.Value) values.Value {
	if x, ok := numeric.Coerce(rt.Version, v); ok {
		return x
	}
	return values.Value{}
}

// numberInBase reads an integer, which wraps around. Lua 5.1 does as C's
// strtoul: the result has no sign, and overflow gives the greatest.
func (rt *state) numberInBase(s string, base uint64) values.Value {
	if !rt.Revised {
		s = lib.CString(s)
	}
	s, negative := strings.CutPrefix(strings.Trim(s, numeric.Spaces), "-")
	if !negative {
		s = strings.TrimPrefix(s, "+")
	}
	if !rt.Revised && base == 16 && len(s) > 2 && s[0] == '0' && s[1]|0x20 == 'x' {
		s = s[2:]
	}
	var n, overflow uint64
	for _, c := range []byte(s) {
		if numeric.Digit(c) >= base {
			return values.Value{}
		}
		high, low := bits.Mul64(n, base)
		n, low = bits.Add64(low, numeric.Digit(c), 0)
		overflow |= high | low
	}
	if negative {
		n = -n
	}
	switch {
	case s == "":
		return values.Value{}
	case rt.Revised:
		return values.Integer(int64(n))
	case overflow != 0:
		n = math.MaxUint64
	}
	return values.Number(float64(n))
}
