package std

import (
	"math"
	"math/bits"

	"denote/denote/internal/cformat"
	"denote/denote/internal/lib"
	"denote/values"
)

// openBit makes the module bit: the interface of LuaBitOp.
func (rt *state) openBit(*lib.Runtime) (values.Value, error) {
	t := rt.Functions([]lib.Builtin{
		rt.bitUnary("tobit", func(x uint32) uint32 { return x }),
		rt.bitUnary("bnot", func(x uint32) uint32 { return ^x }),
		rt.bitUnary("bswap", bits.ReverseBytes32),
		rt.bitFold("band", variadic, func(x, y uint32) uint32 { return x & y }),
		rt.bitFold("bor", variadic, func(x, y uint32) uint32 { return x | y }),
		rt.bitFold("bxor", variadic, func(x, y uint32) uint32 { return x ^ y }),
		rt.bitFold("lshift", 2, func(x, n uint32) uint32 { return x << (n & 31) }),
		rt.bitFold("rshift", 2, func(x, n uint32) uint32 { return x >> (n & 31) }),
		rt.bitFold("arshift", 2, func(x, n uint32) uint32 { return uint32(int32(x) >> (n & 31)) }),
		rt.bitFold("rol", 2, func(x, n uint32) uint32 { return bits.RotateLeft32(x, int(n&31)) }),
		rt.bitFold("ror", 2, func(x, n uint32) uint32 { return bits.RotateLeft32(x, -int(n&31)) }),
		{Name: "tohex", Call: rt.tohex},
	})
	if !rt.Revised {
		rt.Register("bit", t)
	}
	return t.Value(), nil
}

// toBits rounds a number to an integer modulo 2³². The sum has that in its lowest bits.
func toBits(v values.Value) uint32 {
	if v.IsInteger() {
		return uint32(v.Integer())
	}
	return uint32(math.Float64bits(v.RawFloat() + 3<<51))
}

func (rt *state) fromBits(x uint32) values.Value { return rt.Heap.Whole(int(int32(x))) }

func (rt *state) bitUnary(name string, f func(uint32) uint32) lib.Builtin {
	quick := func(args []values.Value) values.Value {
		if len(args) == 0 || !args[0].IsNumber() {
			return values.Miss()
		}
		return rt.fromBits(f(toBits(args[0])))
	}
	return rt.ofNumbers(name, 1, quick)
}

// bitFold defines a function that combines its arguments from the left.
func (rt *state) bitFold(name string, arity int, f func(x, y uint32) uint32) lib.Builtin {
	quick := func(args []values.Value) values.Value {
		if len(args) < max(arity, 1) || !args[0].IsNumber() {
			return values.Miss()
		} else if arity != variadic {
			args = args[:arity]
		}
		x := toBits(args[0])
		for _, v := range args[1:] {
			if !v.IsNumber() {
				return values.Miss()
			}
			x = f(x, toBits(v))
		}
		return rt.fromBits(x)
	}
	return rt.ofNumbers(name, arity, quick)
}

func (rt *state) tohex(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	x, digits := toBits(a.Numeric(1)), 8
	if len(args) > 1 {
		digits = int(int32(toBits(a.Numeric(2))))
	}
	spec := cformat.Spec{Verb: 'x', Precision: 8}
	if digits < 0 {
		spec.Verb, digits = 'X', -digits
	}
	return a.Returning(values.Bytes(spec.AppendInt(nil, int64(x))[8-min(digits, 8):]))
}
