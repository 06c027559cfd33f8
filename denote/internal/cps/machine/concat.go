package machine

import (
	"denote/denote/internal/lib"
	"denote/denote/internal/numeric"
	"denote/syntax/lua"
	"denote/values"
)

// Concat does a .. b.
func (t *Thread) Concat(op *Operation, a, b values.Value) Cont {
	if lib.IsText(a) && lib.IsText(b) {
		t.At = op.At
		v, err := t.Join([]values.Value{a, b})
		if t.Err = err; err != nil {
			return op.Errcont
		}
		return t.deliver(op, v)
	}
	if handler := t.binaryHandler(lua.Concat, a, b); !handler.IsNil() {
		return t.invoke(&op.Site, op.Frame, handler, a, b)
	}
	culprit, source := a, op.Left
	if lib.IsText(a) {
		culprit, source = b, op.Right
	}
	t.typeError(op.At, "concatenate", culprit, t.nameOf(source))
	return op.Errcont
}

const (
	shortString = 128 // up to this size, a result is put together on Go's stack
	maxNumeral  = 26  // the most bytes that a number prints as
)

// Join returns the concatenation of strings and numbers.
func (t *Thread) Join(vs []values.Value) (values.Value, error) {
	size := int64(0)
	for _, v := range vs {
		if size += int64(len(v.Str())); v.IsNumber() {
			size += maxNumeral
		}
	}
	if size > shortString {
		return t.joinLong(vs, size)
	}
	var buffer [shortString]byte
	return t.Runtime.Heap.Copy(values.Bytes(t.appendText(buffer[:0], vs))), nil
}

// joinLong returns a concatenation of at most size bytes.
//
// Building a string by s = s .. x would copy s each time. So when the first
// operand is the last long result, the rest go into spare room after its
// bytes, which the two strings then share.
func (t *Thread) joinLong(vs []values.Value, size int64) (values.Value, error) {
	last := t.joined.String()
	extends := len(last) > 0 && len(vs[0].Str()) == len(last) && vs[0].Address() == values.String(last).Address()
	if extends && size <= min(int64(t.joined.Cap()), values.MaxString) {
		vs = vs[1:]
	} else {
		if err := t.Runtime.ReserveMany(size, 1); err != nil {
			return values.Value{}, err
		} else if extends {
			size += min(size/4, values.MaxString-size)
		}
		t.joined.Reset()
		t.joined.Grow(int(size))
	}
	for i, v := range vs {
		if v.IsString() {
			t.joined.WriteString(v.Str())
		} else {
			var numeral [maxNumeral]byte
			t.joined.Write(t.appendText(numeral[:0], vs[i:i+1]))
		}
	}
	return values.String(t.joined.String()), nil
}

func (t *Thread) appendText(b []byte, vs []values.Value) []byte {
	for _, v := range vs {
		if v.IsNumber() {
			b = numeric.Append(b, t.Runtime.Version, v)
		} else {
			b = append(b, v.Str()...)
		}
	}
	return b
}
