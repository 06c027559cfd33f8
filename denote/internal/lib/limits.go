package lib

import (
	"math"
	"slices"

	"denote/denote/internal/numeric"
	"denote/values"
)

// Long work inside the library counts as steps, so that every limit holds there too.
const (
	BytesPerStep = 64 // scanned by a pattern
	ItemsPerStep = 16 // moved, joined or compared in a table

	// LargeSize is the least allocation that is worth a call of Reserve, and
	// the most bytes that a Quick function may copy.
	LargeSize = 4 << 10
)

// Poll is what an evaluator calls between statements, with the steps taken
// since it last did. It enforces the limits, and collects if that is due, so a
// finaliser may run and its error be returned.
func (rt *Runtime) Poll(steps int64) error {
	if err := rt.take(steps); err != nil {
		return err
	}
	return rt.CollectIfDue()
}

// CheckLimits reports whether the run has ended meanwhile, as it may during a wait.
func (rt *Runtime) CheckLimits() error { return rt.take(0) }

// take tells the meter of steps at once, which also looks at the context.
func (rt *Runtime) take(steps int64) error { return rt.Stop(rt.Meter.Spend(steps)) }

// Stop passes on an error that ends the run, while the calls are still there to see.
func (rt *Runtime) Stop(err error) error {
	if err != nil && rt.Stopping != nil {
		rt.Stopping(err)
	}
	return err
}

// Spend counts steps of library work.
func (rt *Runtime) Spend(steps int) error {
	if rt.unspent += steps; rt.unspent < 256 {
		return nil
	}
	return rt.settle()
}

func (rt *Runtime) settle() error {
	steps := rt.unspent
	rt.unspent = 0
	return rt.take(int64(steps))
}

// Reserve asks leave to make a string of this size. It runs no Lua code.
func (rt *Runtime) Reserve(bytes int) error {
	if bytes < LargeSize {
		return nil
	}
	return rt.reserve(int64(bytes))
}

// ReserveMany is Reserve for count pieces of one size, whose total may be beyond an int.
func (rt *Runtime) ReserveMany(count int64, size int) error {
	if size == 0 {
		return nil
	}
	return rt.reserve(min(count, math.MaxInt64/2/int64(size)) * int64(size))
}

func (rt *Runtime) reserve(bytes int64) error {
	if bytes < LargeSize {
		return nil
	} else if err := rt.Hold(bytes); err != nil {
		return err
	} else if bytes > values.MaxString || !hasRoom(bytes+bytes/4) {
		return Throw("not enough memory")
	}
	return rt.Spend(int(bytes / LargeSize))
}

// TakeBuffer returns an empty buffer for building a string. It is the caller's
// until Finish, so Lua code that runs meanwhile gets another.
func (rt *Runtime) TakeBuffer() []byte {
	b := rt.scratch
	rt.scratch = nil
	return b[:0]
}

// ReturnBuffer takes back a buffer that came to nothing.
func (rt *Runtime) ReturnBuffer(b []byte) { rt.scratch = b }

// Finish returns the string that b holds, and takes b back.
func (rt *Runtime) Finish(b []byte) values.Value {
	const maxScratch = 256 << 10
	if cap(b) <= maxScratch {
		rt.scratch = b
	} else if len(b) > cap(b)/2 {
		return values.Bytes(b)
	}
	return rt.Heap.Copy(values.Bytes(b))
}

// Substring is values.Substring, with the heap's way to copy.
func (rt *Runtime) Substring(s string, i, j int) values.Value {
	if n := j - i; n > 1 && len(s) > 2*n+64 {
		return rt.Heap.Copy(values.String(s[i:j]))
	}
	return values.Substring(s, i, j)
}

// Extend appends text to a buffer, within the limits.
func (rt *Runtime) Extend(b []byte, text string) ([]byte, error) {
	if len(text) > cap(b)-len(b) {
		return rt.growAndExtend(b, text)
	}
	return append(b, text...), nil
}

func (rt *Runtime) growAndExtend(b []byte, text string) ([]byte, error) {
	if err := rt.reserve(int64(len(b)) + int64(len(text))); err != nil {
		return nil, err
	}
	size := len(b) + len(text)
	if rt.Meter.Limits().MaxMemory == 0 && hasRoom(2*int64(size)) { // otherwise append's smaller steps keep closer
		b = slices.Grow(b, max(size, 2*len(b), 64)-len(b))
	}
	b = append(b, text...)
	return b[:size:min(cap(b), values.MaxString)], nil
}

// ExtendValue appends a string or a number.
func (rt *Runtime) ExtendValue(b []byte, v values.Value) ([]byte, error) {
	if v.IsNumber() {
		if cap(b)-len(b) < MaxNumeral {
			return rt.Extend(b, rt.Text(v))
		}
		return numeric.Append(b, rt.Version, v), nil
	}
	return rt.Extend(b, v.Str())
}

// MaxNumeral is more than the length of any number as a string.
const MaxNumeral = 32

// IsText reports whether v is a string or a number.
func IsText(v values.Value) bool { return v.IsNumber() || v.IsString() }
