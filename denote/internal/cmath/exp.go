package cmath

import (
	"math"
	"sync"
)

const (
	ln2Hi = 0x1.62e42fefa39efp-1
	ln2Lo = math.Ln2 - ln2Hi

	steps    = 128 // table entries to a unit
	firstLog = steps * 3 / 4
)

// The tables are filled on first use, from the power series.
var (
	tablesOnce  sync.Once
	powersOfTwo [steps]struct{ power, excess float64 } // 2^(i/steps) is power × (1 + excess)
	logarithms  [firstLog + 1]struct {
		inverse float64 // about steps/(firstLog+i)
		log     wide    // -log(inverse)
	}
)

func fillTables() {
	for i := range powersOfTwo {
		x, term, total := wide{ln2Hi, ln2Lo}.mul(widen(float64(i)/steps)), widen(1), widen(1)
		for n := 1.0; term.hi > 0x1p-110; n++ {
			term = term.mul(x).div(widen(n))
			total = total.add(term)
		}
		powersOfTwo[i].power, powersOfTwo[i].excess = total.hi, total.lo/total.hi
	}
	for i := range logarithms {
		entry := &logarithms[i]
		entry.inverse = steps / float64(firstLog+i)
		z := sum(1, -entry.inverse).div(sum(1, entry.inverse))
		for n, power := 1.0, z; math.Abs(power.hi) > 0x1p-90; n, power = n+2, power.mul(z).mul(z) {
			entry.log = entry.log.add(power.div(widen(n / 2)))
		}
	}
}

// expm1Series holds the coefficients of r² to r⁵ in the closest polynomial to
// eʳ − 1 within half a step. They are the figures that glibc has.
var expm1Series = [...]float64{0x1.ffffffffffdbdp-2, 0x1.555555555543cp-3, 0x1.55555cf172b91p-5, 0x1.1111167a4d017p-7}

// exp returns m, d and e such that eˣ = m × (1 + d) × 2ᵉ, for x within ±800.
// Rounding d makes about one result in a thousand not the closest float, and
// these are the ones that glibc's are not, on a processor that fuses products.
func exp(x wide) (m, d float64, e int) {
	const step = 0x1.62e42fefap-8 // ln 2 / steps, short enough for its multiples to be exact
	tablesOnce.Do(fillTables)
	k := nearest(x.hi * (steps / math.Ln2))
	r := math.FMA(-k, math.Ln2/steps-step, x.hi-k*step) + x.lo
	t, c, square := &powersOfTwo[int(k)&(steps-1)], &expm1Series, float64(r*r)
	d = math.FMA(square, math.FMA(r, c[1], c[0]), t.excess+r)
	return t.power, math.FMA(square*square, math.FMA(r, c[3], c[2]), d), int(k) >> 7
}

// scaledExp returns eˣ × 2ˢʰⁱᶠᵗ.
func scaledExp(x wide, shift int) float64 {
	switch {
	case x.hi > 800:
		return math.Inf(1)
	case x.hi < -800:
		return 0
	}
	m, d, e := exp(x)
	if e += shift; e > 1000 {
		return math.Ldexp(math.FMA(m, d, m), e)
	} else if e >= -738 {
		return math.FMA(m, d, m) * math.Float64frombits(uint64(e+1023)<<52)
	}
	// Beside 1, a float has the places of a subnormal, so it is rounded only once.
	m = math.Ldexp(m, e+1022)
	y := sum(m, float64(m*d))
	if y.hi < 1 {
		y.hi = widen(1).add(y).hi - 1
	}
	return y.hi * 0x1p-1022
}

// log returns the logarithm of a finite, positive x.
func log(x float64) wide {
	tablesOnce.Do(fillTables)
	e := 0.0
	if x < 0x1p-1022 {
		x, e = x*0x1p54, -54
	}
	const threeQuarters = 0x3fe8 << 48
	shift := int64(math.Float64bits(x)-threeQuarters) >> 52
	m := math.Float64frombits(math.Float64bits(x) - uint64(shift)<<52) // in [3/4, 3/2)
	e += float64(shift)
	entry := &logarithms[int(m*steps+0.5)-firstLog]

	p := product(m, entry.inverse)
	r := p.hi - 1 // log m = entry.log + log(1 + r + p.lo)
	square, whole := product(r, -r/2), product(e, ln2Hi)
	r2 := r * r
	tail := r * r2 * (1.0/3 - r*(1.0/4) + r2*(1.0/5-r*(1.0/6)) + r2*r2*(1.0/7-r*(1.0/8)+r2*(1.0/9)))
	a, b := sum(whole.hi, entry.log.hi), sum(r, square.hi)
	c := sum(a.hi, b.hi)
	return wide{c.hi, c.lo + (a.lo + b.lo + whole.lo + e*ln2Lo + entry.log.lo + square.lo + p.lo*(1-r+r2) + tail)}
}

func isOrdinary(x float64) bool { return x > 0 && x <= math.MaxFloat64 }

// Exp returns eˣ.
func Exp(x float64) float64 {
	if math.IsNaN(x) {
		return x
	}
	return scaledExp(widen(x), 0)
}

// Log returns the natural logarithm of x.
func Log(x float64) float64 {
	switch {
	case isOrdinary(x):
		return log(x).round()
	case x < 0:
		return invalid()
	case x == 0:
		return math.Inf(-1)
	}
	return x
}

// Log2 returns the binary logarithm of x.
func Log2(x float64) float64 {
	const hi = 0x1.71547652b82fep0
	if isOrdinary(x) {
		return log(x).mul(wide{hi, math.Log2E - hi}).hi
	}
	return Log(x)
}

// Log10 returns the decimal logarithm of x.
func Log10(x float64) float64 {
	const hi = 0x1.bcb7b1526e50ep-2
	switch {
	case isOrdinary(x):
		return log(x).mul(wide{hi, math.Log10E - hi}).hi
	case x < 0:
		return math.NaN()
	}
	return Log(x)
}

// Pow returns xʸ.
func Pow(x, y float64) float64 {
	if size := math.Abs(x); 0x1p-200 < size && size < 0x1p200 {
		// Where the exact result is not close to halfway, there is only one way to round it.
		exact := wide{lo: 1}
		switch {
		case y == 2:
			exact = product(x, x)
		case y == 3:
			exact = product(x, x).mul(widen(x))
		case y == 0.5 && x > 0:
			exact.hi = math.Sqrt(x)
			exact.lo = math.FMA(-exact.hi, exact.hi, x) / (2 * exact.hi)
		case x == 2 && math.Abs(y) < 1000 && y == float64(int(y)):
			return math.Float64frombits(uint64(int(y)+1023) << 52)
		}
		if exact.hi+exact.lo*1.03 == exact.hi {
			return exact.hi
		}
	}
	if !isOrdinary(x) || !(math.Abs(y) < 0x1p900) {
		return unusualPow(x, y)
	}
	l := log(x)
	l = sum(l.hi, l.lo)
	exponent := product(y, l.hi)
	return scaledExp(wide{exponent.hi, math.FMA(y, l.lo, exponent.lo)}, 0)
}

// unusualPow is Pow for a base that is not positive and finite, or a vast exponent.
func unusualPow(x, y float64) float64 {
	odd := math.Abs(Mod(y, 2)) == 1
	switch {
	case y == 0 || x == 1:
		return 1
	case math.IsNaN(x) && odd:
		return math.NaN()
	case math.IsNaN(x) || math.IsNaN(y):
		return x + y
	case !isOrdinary(-x):
		return math.Pow(x, y)
	case y != math.Trunc(y):
		return invalid()
	case odd:
		return -Pow(-x, y)
	}
	return Pow(-x, y)
}

// Sinh returns the hyperbolic sine of x.
func Sinh(x float64) float64 {
	switch size := math.Abs(x); {
	case size > 22:
		return math.Copysign(scaledExp(widen(size), -1), x)
	case size >= 0x1p-28:
		t := math.Expm1(size)
		return math.Copysign(widen(t).add(widen(t).div(sum(t, 1))).hi/2, x)
	}
	return x
}

// Cosh returns the hyperbolic cosine of x.
func Cosh(x float64) float64 {
	if size := math.Abs(x); size > 22 {
		return scaledExp(widen(size), -1)
	} else if math.IsNaN(x) {
		return x
	}
	t := Exp(math.Abs(x))
	return t/2 + 0.5/t
}

// Tanh returns the hyperbolic tangent of x.
func Tanh(x float64) float64 {
	switch size := math.Abs(x); {
	case size > 22:
		return math.Copysign(1, x)
	case size >= 0x1p-28:
		t := math.Expm1(2 * size)
		return math.Copysign(widen(t).div(sum(t, 2)).hi, x)
	}
	return x
}

// Mod returns C's fmod: the exact remainder of x/y, with the sign of x.
func Mod(x, y float64) float64 {
	a, b := math.Abs(x), math.Abs(y)
	switch {
	case a < b:
		return x
	case a/b < 1<<52:
		q := float64(int64(a / b))
		r := math.FMA(-q, b, a)
		if r < 0 { // the quotient was rounded up to an integer
			r = math.FMA(1-q, b, a)
		}
		return math.Copysign(r, x)
	case math.IsNaN(x) || math.IsNaN(y):
		return x + y
	case b == 0 || math.IsInf(a, 0):
		return invalid()
	}
	return math.Mod(x, y)
}
