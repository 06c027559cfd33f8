// Package numeric is the arithmetic that Lua's evaluators and its library share:
// the operations that Go's operators do not give, and numbers as text.
package numeric

import (
	"math"

	"denote/denote/internal/cmath"
	"denote/syntax/lua"
	"denote/values"
)

// FloorDiv is a // b. b is not 0.
func FloorDiv(a, b int64) int64 {
	q := a / b
	if a^b < 0 && q*b != a {
		q--
	}
	return q
}

// Mod is a % b, which has the sign of b. b is not 0.
func Mod(a, b int64) int64 {
	r := a % b
	if r != 0 && r^b < 0 {
		r += b
	}
	return r
}

// FloatFloorDiv is x // y.
func FloatFloorDiv(x, y float64) float64 { return math.Floor(x / y) }

// FloatMod is x % y in a version with integers, where it is exact.
func FloatMod(x, y float64) float64 {
	r := cmath.Mod(x, y)
	if r > 0 && y < 0 || r < 0 && y > 0 {
		r += y
	}
	return r
}

// Mod51 is x % y in Lua 5.1.
func Mod51(x, y float64) float64 { return x - float64(math.Floor(x/y)*y) }

// Pow is x ^ y. Lua 5.1 leaves even a square to C's pow, which may round it differently.
func Pow(version lua.Version, x, y float64) float64 {
	if y == 2 && version != lua.Lua51 {
		return x * x
	}
	return cmath.Pow(x, y)
}

// ShiftLeft is a << n. It fills with zeros, and a negative n shifts the other way.
func ShiftLeft(a, n int64) int64 {
	if n < 0 {
		return int64(uint64(a) >> uint64(-n))
	}
	return a << uint64(n)
}

// ShiftRight is a >> n.
func ShiftRight(a, n int64) int64 { return ShiftLeft(a, -n) }

// FloatToInteger returns the integer that equals x, if there is one.
func FloatToInteger(x float64) (int64, bool) {
	i := int64(x)
	return i, float64(i) == x && x < 1<<63
}

// ToInteger returns the integer that equals v, if v is a number and there is one.
func ToInteger(v values.Value) (int64, bool) {
	if v.IsInteger() {
		return v.Integer(), true
	} else if v.IsFloat() {
		return FloatToInteger(v.Float())
	}
	return 0, false
}

// Less is a < b for two numbers, by their exact values.
func Less(a, b values.Value) bool {
	if a.IsInteger() && b.IsInteger() {
		return a.Integer() < b.Integer()
	}
	x, y := a.Float(), b.Float()
	return x < y || x == y && excess(a) < excess(b)
}

// LessEqual is a <= b for two numbers, by their exact values.
func LessEqual(a, b values.Value) bool {
	if a.IsInteger() && b.IsInteger() {
		return a.Integer() <= b.Integer()
	}
	x, y := a.Float(), b.Float()
	return x < y || x == y && excess(a) <= excess(b)
}

// excess returns what a number loses when it is rounded to a float.
func excess(v values.Value) int64 {
	if !v.IsInteger() {
		return 0
	} else if x := v.Float(); x < 1<<63 {
		return v.Integer() - int64(x)
	}
	return v.Integer() - math.MaxInt64 - 1
}
