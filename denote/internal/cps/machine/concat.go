package machine

import (
	"denote/syntax/lua"
	"denote/values"
)

func IsText(v values.Value) bool { return v.IsNumber() || v.IsString() }

// Concat returns vs[0] .. vs[1] .. …, working from the right.
func (t *Thread) Concat(at *Place, vs []values.Value, sources []lua.Expr) values.Value {
	for n := len(vs); n > 1 && t.Err == nil; {
		start := n
		for start > 0 && IsText(vs[start-1]) {
			start--
		}
		if n-start >= 2 {
			t.At = at
			vs[start], n = t.Join(vs[start:n]), start+1
			continue
		}
		a, b := vs[n-2], vs[n-1]
		handler := t.binaryHandler(lua.Concat, a, b)
		if handler.IsNil() {
			culprit := n - 2
			if IsText(a) {
				culprit++
			}
			return t.typeError(at, "concatenate", vs[culprit], sources[culprit])
		}
		vs[n-2], n = t.call1(at, handler, a, b), n-1
	}
	return vs[0]
}

const (
	shortString = 128  // up to this size, a result is put together on Go's stack
	HugeString  = 4096 // from this size, the runtime is asked for the memory first
	MaxNumeral  = 24   // the most bytes that a number prints as
)

// Join returns the concatenation of strings and numbers.
func (t *Thread) Join(vs []values.Value) values.Value {
	size := 0
	for _, v := range vs {
		if size += len(v.Str()); v.IsNumber() {
			size += MaxNumeral
		}
	}
	if size <= shortString {
		var buffer [shortString]byte
		return values.String(string(appendText(buffer[:0], vs)))
	}
	t.joined = t.joinLong(vs, size)
	return values.Bytes(t.joined)
}

// joinLong returns the bytes of a concatenation of at most size bytes.
//
// Building a string by s = s .. x would copy s each time. So when the first
// operand is the last long result, the rest go into spare room after its
// bytes, which the two strings then share.
func (t *Thread) joinLong(vs []values.Value, size int) []byte {
	last := t.joined
	extends := len(last) > 0 && len(vs[0].Str()) == len(last) && vs[0].Address() == values.Bytes(last).Address()
	if extends && size <= cap(last) {
		return appendText(last, vs[1:])
	}
	if size >= HugeString {
		if t.Err = t.Runtime.Reserve(size); t.Err != nil {
			return nil
		}
	}
	if extends {
		size += min(size/4, values.MaxString-size)
	}
	return appendText(make([]byte, 0, size), vs)
}

func appendText(b []byte, vs []values.Value) []byte {
	for _, v := range vs {
		if v.IsNumber() {
			b = values.AppendNumber(b, v.Float())
		} else {
			b = append(b, v.Str()...)
		}
	}
	return b
}
