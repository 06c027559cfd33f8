// Package integer is the unbounded integers of the teaching languages. An Int
// that fits an int64 is held unboxed, and only a larger one allocates.
package integer

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// An Int is an immutable integer. The zero Int is 0. Compare with Cmp, not ==.
type Int struct {
	small int64
	large *big.Int // nil if the value fits small
}

// New returns n.
func New(n int64) Int { return Int{small: n} }

// FromBig returns n, which the caller must not change afterwards.
func FromBig(n *big.Int) Int {
	if n.IsInt64() {
		return Int{small: n.Int64()}
	}
	return Int{large: n}
}

// Parse reads a decimal numeral with an optional sign.
func Parse(text string) (Int, bool) {
	n, ok := new(big.Int).SetString(text, 10)
	if !ok {
		return Int{}, false
	}
	return FromBig(n), true
}

// Big returns a as a big.Int, which the caller must not change.
func (a Int) Big() *big.Int {
	if a.large != nil {
		return a.large
	}
	return big.NewInt(a.small)
}

// Int64 returns a, if it fits.
func (a Int) Int64() (n int64, fits bool) { return a.small, a.large == nil }

// Size returns the bytes that a holds on the heap: 0 if it fits an int64.
func (a Int) Size() int64 {
	if a.large == nil {
		return 0
	}
	return int64(len(a.large.Bits())) * (bits.UintSize / 8)
}

// String returns a in decimal.
func (a Int) String() string {
	if a.large != nil {
		return a.large.String()
	}
	return strconv.FormatInt(a.small, 10)
}

// Sign returns -1, 0 or 1.
func (a Int) Sign() int {
	if a.large != nil {
		return a.large.Sign()
	}
	return cmp.Compare(a.small, 0)
}

// Cmp returns the sign of a - b.
func (a Int) Cmp(b Int) int {
	switch {
	case a.large == nil && b.large == nil:
		return cmp.Compare(a.small, b.small)
	case a.large == nil:
		return -b.large.Sign()
	case b.large == nil:
		return a.large.Sign()
	}
	return a.large.Cmp(b.large)
}

// Neg returns -a.
func (a Int) Neg() Int { return Int{}.Sub(a) }

// Add returns a + b.
func (a Int) Add(b Int) Int {
	if sum, ok := a.SmallAdd(b); ok {
		return sum
	}
	return FromBig(new(big.Int).Add(a.Big(), b.Big()))
}

// Sub returns a - b.
func (a Int) Sub(b Int) Int {
	if difference, ok := a.SmallSub(b); ok {
		return difference
	}
	return FromBig(new(big.Int).Sub(a.Big(), b.Big()))
}

// Mul returns a * b.
func (a Int) Mul(b Int) Int {
	if product, ok := a.SmallMul(b); ok {
		return product
	}
	return FromBig(new(big.Int).Mul(a.Big(), b.Big()))
}

// Div returns the Euclidean quotient: a = b*Div + Mod. b must not be 0.
func (a Int) Div(b Int) Int {
	if a.large != nil || b.large != nil || a.small == math.MinInt64 {
		return FromBig(new(big.Int).Div(a.Big(), b.Big()))
	}
	quotient := a.small / b.small
	if a.small%b.small < 0 {
		quotient -= int64(b.Sign())
	}
	return Int{small: quotient}
}

// Mod returns the Euclidean remainder: 0 <= Mod < |b|. b must not be 0.
func (a Int) Mod(b Int) Int {
	if a.large != nil || b.large != nil {
		return FromBig(new(big.Int).Mod(a.Big(), b.Big()))
	}
	remainder := a.small % b.small
	if remainder < 0 {
		remainder += b.small * int64(b.Sign()) // right for MinInt64 too, by wrapping
	}
	return Int{small: remainder}
}

// SmallAdd returns a + b if all three fit an int64. It inlines.
func (a Int) SmallAdd(b Int) (Int, bool) {
	sum := a.small + b.small
	return Int{small: sum}, a.large == nil && b.large == nil && (sum^a.small)&(sum^b.small) >= 0
}

// SmallSub returns a - b if all three fit an int64. It inlines.
func (a Int) SmallSub(b Int) (Int, bool) {
	difference := a.small - b.small
	return Int{small: difference}, a.large == nil && b.large == nil && (a.small^b.small)&(a.small^difference) >= 0
}

// SmallMul returns a * b if all three fit an int64. It inlines.
func (a Int) SmallMul(b Int) (Int, bool) {
	x, y := a.small, b.small
	high, low := bits.Mul64(uint64(x), uint64(y))
	signedHigh := int64(high) - x>>63&y - y>>63&x
	return Int{small: int64(low)}, a.large == nil && b.large == nil && signedHigh == int64(low)>>63
}
