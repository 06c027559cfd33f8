package cjson

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"denote/denote/internal/lib"
	"denote/values"
)

// An encoder writes one value as JSON.
type encoder struct {
	*module
	out    []byte
	depth  int
	pieces int // that it has made room for
}

func (m *module) encode(v values.Value) (values.Value, error) {
	e := encoder{module: m, out: m.rt.TakeBuffer()}
	if err := e.value(v); err != nil {
		return v, err
	}
	return m.rt.Finish(e.out), m.rt.Spend(e.pieces % piecesPerPoll / lib.ItemsPerStep)
}

const piecesPerPoll = 1 << 10

// room readies the output for n bytes and a number or some punctuation, within the limits.
func (e *encoder) room(n int) error {
	if e.pieces++; e.pieces%piecesPerPoll != 0 && cap(e.out)-len(e.out) >= n+2*lib.MaxNumeral {
		return nil
	}
	return e.poll(n + 2*lib.MaxNumeral)
}

func (e *encoder) poll(n int) error {
	if cap(e.out)-len(e.out) < n {
		if err := e.rt.ReserveMany(int64(len(e.out))+int64(max(n, len(e.out)/2)), 1); err != nil {
			return err
		}
		e.out = slices.Grow(e.out, max(n, len(e.out)/2))
	}
	if e.pieces%piecesPerPoll != 0 {
		return nil
	}
	return e.rt.Spend(piecesPerPoll / lib.ItemsPerStep)
}

func cannot(v values.Value, why string) error {
	return faultf("Cannot serialise %s: %s", v.Type(), why)
}

func (e *encoder) value(v values.Value) error {
	if v.IsString() {
		return e.string(v.Str())
	} else if err := e.room(0); err != nil {
		return err
	}
	switch {
	case v.IsNumber():
		return e.number(v)
	case v.IsTable():
		return e.table(v.Table())
	case v.Type() == values.TypeBoolean:
		e.out = strconv.AppendBool(e.out, v.Truth())
	case v.IsNil() || values.Equal(v, e.null):
		e.out = append(e.out, "null"...)
	default:
		return cannot(v, "type not supported")
	}
	return nil
}

func (e *encoder) number(v values.Value) error {
	switch x := v.Float(); {
	case x-x == 0 && e.precision != 14:
		e.out = strconv.AppendFloat(e.out, x, 'g', e.precision, 64)
	case x-x != 0 && e.encodeInvalid == off:
		return cannot(v, "must not be NaN or Inf")
	case x-x != 0 && e.encodeInvalid == asNull:
		e.out = append(e.out, "null"...)
	case math.IsNaN(x):
		e.out = append(e.out, "nan"...)
	default:
		e.out = values.AppendNumber(e.out, x)
	}
	return nil
}

func (e *encoder) string(text string) error {
	e.out = append(e.out, '"')
	for more := true; more; more = text != "" {
		piece := text[:min(len(text), 1<<10)]
		if err := e.room(len(piece) * len(`\u0000`)); err != nil {
			return err
		}
		e.out, text = appendEscaped(e.out, piece), text[len(piece):]
	}
	e.out = append(e.out, '"')
	return nil
}

func appendEscaped(out []byte, text string) []byte {
	const hex = "0123456789abcdef"
	plain := 0
	for i := range len(text) {
		c := text[i]
		if c >= ' ' && c != '"' && c != '/' && c != '\\' && c != 0x7f {
			continue
		}
		out, plain = append(out, text[plain:i]...), i+1
		if short := strings.IndexByte("\"\\/\b\f\n\r\t", c); short >= 0 {
			out = append(out, '\\', `"\/bfnrt`[short])
		} else {
			out = append(out, '\\', 'u', '0', '0', hex[c>>4], hex[c&15])
		}
	}
	return append(out, text[plain:]...)
}

func (e *encoder) table(t *values.Table) error {
	if e.depth++; e.depth > min(e.encodeDepth, maxDepth) {
		return faultf("Cannot serialise, excessive nesting (%d)", e.depth)
	}
	n, err := e.arrayLength(t)
	if n > 0 {
		err = e.array(t, n)
	} else if err == nil {
		err = e.object(t)
	}
	e.depth--
	return err
}

// arrayLength returns the greatest key of t, or 0 if t is to be an object.
func (e *encoder) arrayLength(t *values.Table) (int, error) {
	list, whole := t.List()
	if !whole {
		list = nil
	}
	last, items := len(list), len(list)
	for k, _, c := t.Next(values.Cursor(len(list))); !k.IsNil(); k, _, c = t.Next(c) {
		if !k.IsNumber() {
			return 0, nil
		} else if x := k.Float(); x < 1 || x > math.MaxInt32 || x != math.Floor(x) {
			return 0, nil
		}
		last, items = max(last, int(k.Float())), items+1
	}
	if e.sparseRatio == 0 || last <= e.sparseSafe || int64(last) <= int64(items)*int64(e.sparseRatio) {
		return last, nil
	} else if e.convertSparse == on {
		return 0, nil
	}
	return 0, cannot(t.Value(), "excessively sparse array")
}

func (e *encoder) array(t *values.Table, n int) error {
	e.out = append(e.out, '[')
	for i := range n {
		if i > 0 {
			e.out = append(e.out, ',')
		}
		if err := e.value(t.GetInt(i + 1)); err != nil {
			return err
		}
	}
	e.out = append(e.out, ']')
	return nil
}

func (e *encoder) object(t *values.Table) error {
	e.out = append(e.out, '{')
	start := len(e.out)
	for k, v, c := t.Next(0); !k.IsNil(); k, v, c = t.Next(c) {
		if len(e.out) > start {
			e.out = append(e.out, ',')
		}
		if err := e.key(k); err != nil {
			return err
		}
		e.out = append(e.out, ':')
		if err := e.value(v); err != nil {
			return err
		}
	}
	e.out = append(e.out, '}')
	return nil
}

func (e *encoder) key(k values.Value) error {
	if k.IsString() {
		return e.string(k.Str())
	} else if !k.IsNumber() {
		return cannot(k, "table key must be a number or string")
	}
	e.out = append(e.out, '"')
	err := e.number(k)
	e.out = append(e.out, '"')
	return err
}
