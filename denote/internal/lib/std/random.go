package std

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"denote/denote/internal/cmath"
	"denote/values"
)

// Lua 5.1 draws from C's rand.

// fraction draws a number in [0, 1).
func (rt *state) fraction() float64 { return float64(rt.rand.Next()%cmath.RandMax) / cmath.RandMax }

// between scales a fraction to an integer from low to high. The count of those is a C int.
func between(fraction float64, low, high int) values.Value {
	return values.Number(math.Floor(fraction*float64(int32(high-low+1))) + float64(low))
}

func (rt *state) random51(args []values.Value) ([]values.Value, error) {
	a, fraction, low := rt.arguments(args), rt.fraction(), 1
	switch len(args) {
	case 0:
		return a.Returning(values.Number(fraction))
	case 1:
	case 2:
		low = a.Int(1)
	default:
		a.Fail("wrong number of arguments")
	}
	high := a.Int(len(args))
	a.Check(low <= high, len(args), "interval is empty")
	return a.Returning(between(fraction, low, high))
}

func (rt *state) quickRandom51(args []values.Value) values.Value {
	if len(args) == 0 {
		return values.Number(rt.fraction())
	} else if low, high, ok := smallInterval(args); ok {
		return between(rt.fraction(), low, high)
	}
	return values.Miss()
}

// smallInterval reads the usual arguments of math.random, of which there is at least one.
func smallInterval(args []values.Value) (low, high int, ok bool) {
	low, lowOK := 1, len(args) == 1
	if len(args) == 2 {
		low, lowOK = smallInt(args[0])
	}
	high, ok = smallInt(args[len(args)-1])
	return low, high, ok && lowOK && low <= high
}

func (rt *state) randomseed51(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if seed := a.Int(1); a.Err == nil {
		rt.rand.Seed(int32(seed))
	}
	return nil, a.Err
}

// A xoshiro is the generator of later versions: xoshiro256**, by Blackman and
// Vigna. It is all zero until it is seeded.
type xoshiro [4]uint64

func (g *xoshiro) seed(x, y int64) {
	*g = xoshiro{uint64(x), 0xff, uint64(y), 0}
	for range 16 {
		g.next()
	}
}

func (g *xoshiro) next() uint64 {
	a, b, c, d := g[0], g[1], g[2]^g[0], g[3]^g[1]
	*g = xoshiro{a ^ d, b ^ c, c ^ b<<17, bits.RotateLeft64(d, 45)}
	return bits.RotateLeft64(b*5, 7) * 9
}

// within turns what was drawn into an integer from low to high, drawing again while it is too large.
func (g *xoshiro) within(drawn uint64, low, high int64) values.Value {
	span := uint64(high - low)
	mask := uint64(1)<<bits.Len64(span) - 1
	for drawn&mask > span {
		drawn = g.next()
	}
	return values.Integer(low + int64(drawn&mask))
}

func unitFloat(drawn uint64) values.Value { return values.Number(float64(int64(drawn>>11)) * 0x1p-53) }

// freshSeed returns a seed that differs from run to run.
func (rt *state) freshSeed() int64 {
	if steady := rt.Options.Steady; steady != nil {
		return steady.Seed()
	}
	return rand.Int64N(1 << 32)
}

func (rt *state) draw() uint64 {
	if g := &rt.xoshiro; g[0]|g[1]|g[2]|g[3] == 0 {
		g.seed(rt.freshSeed(), rt.freshSeed())
	}
	return rt.xoshiro.next()
}

func (rt *state) random(args []values.Value) ([]values.Value, error) {
	a, drawn, low := rt.arguments(args), rt.draw(), int64(1)
	switch len(args) {
	case 0:
		return a.Returning(unitFloat(drawn))
	case 1:
		if a.Long(1) == 0 {
			return a.Returning(values.Integer(int64(drawn)))
		}
	case 2:
		low = a.Long(1)
	default:
		a.Fail("wrong number of arguments")
	}
	high := a.Long(len(args))
	if a.Check(low <= high, 1, "interval is empty"); a.Err != nil {
		return nil, a.Err
	}
	return a.Returning(rt.xoshiro.within(drawn, low, high))
}

func (rt *state) quickRandom(args []values.Value) values.Value {
	if len(args) == 0 {
		return unitFloat(rt.draw())
	} else if low, high, ok := smallInterval(args); ok {
		return rt.xoshiro.within(rt.draw(), int64(low), int64(high))
	}
	return values.Miss()
}

func (rt *state) randomseed(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	var x, y int64
	if len(args) == 0 {
		x, y = rt.freshSeed(), rt.freshSeed()
	} else if x, y = a.Long(1), a.OptionalLong(2, 0); a.Err != nil {
		return nil, a.Err
	}
	rt.xoshiro.seed(x, y)
	return a.Returning(values.Integer(x), values.Integer(y))
}
