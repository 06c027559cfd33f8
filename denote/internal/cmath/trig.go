package cmath

import (
	"math"
	"math/big"
	"sync"
)

// π/2 in three parts.
const (
	halfPiHi  = 0x1.921fb54442d18p0
	halfPiMid = 0x1.1a62633145c07p-54
	halfPiLo  = math.Pi/2 - halfPiHi - halfPiMid
)

// maxAngle is the largest angle that three parts of π reduce well.
const maxAngle = 1 << 45

// A point lies on the unit circle.
type point struct{ sin, cos wide }

var (
	circleOnce sync.Once
	circle     [steps]point // at i/steps radians
)

func fillCircle() {
	for i := range circle {
		p, term := &circle[i], widen(1)
		for n := 1.0; math.Abs(term.hi) > 0x1p-90; n += 2 {
			p.cos = p.cos.add(term)
			term = term.mul(widen(float64(i) / steps)).div(widen(n))
			p.sin = p.sin.add(term)
			term = term.mul(widen(float64(i) / steps)).div(widen(-n - 1))
		}
	}
}

// reduce returns r and k such that x = r + k × π/2, give or take whole turns, and r is small.
func reduce(x float64) (r wide, quarters int64) {
	if math.Abs(x) >= maxAngle {
		return reduceExactly(x)
	}
	k := nearest(x * (2 / math.Pi))
	mid := product(k, halfPiMid)
	r = sum(math.FMA(-k, halfPiHi, x), -mid.hi)
	r.lo -= mid.lo + k*halfPiLo
	return r, int64(k)
}

// places is enough bits after the point to reduce the greatest float.
const places = 1280

// longHalfPi is π/2 × 2^places, by the series 1 + 1/3 + 1·2/(3·5) + ...
var longHalfPi = sync.OnceValue(func() *big.Int {
	total, term := new(big.Int), new(big.Int).Lsh(big.NewInt(1), places)
	for n := int64(1); term.Sign() > 0; n++ {
		total.Add(total, term)
		term.Mul(term, big.NewInt(n)).Quo(term, big.NewInt(2*n+1))
	}
	return total
})

func reduceExactly(x float64) (r wide, quarters int64) {
	halfPi, rest := longHalfPi(), new(big.Int)
	scaled, _ := new(big.Float).SetMantExp(big.NewFloat(x), places).Int(nil)
	half := new(big.Int).Rsh(halfPi, 1)
	k, _ := new(big.Int).DivMod(scaled.Add(scaled, half), halfPi, rest)
	exact := new(big.Float).SetInt(rest.Sub(rest, half))
	r.hi, _ = exact.SetMantExp(exact, -places).Float64()
	r.lo, _ = exact.Sub(exact, big.NewFloat(r.hi)).Float64()
	return r, k.And(k, big.NewInt(3)).Int64()
}

// sine returns sin(x + quarters × π/2).
func sine(x float64, quarters int64) wide {
	circleOnce.Do(fillCircle)
	r, k := reduce(x)
	quarters += k

	// Split r into a tabled angle and a small d: f(angle + d) = f cos d + f′ sin d.
	i := nearest(r.hi * steps)
	d := r.hi - i*(1.0/steps)
	p := &circle[int(math.Abs(i))%steps]
	sign := math.Copysign(1, i)
	f, slope := wide{sign * p.sin.hi, sign * p.sin.lo}, p.cos
	if quarters&1 != 0 {
		f, slope = slope, f.negate()
	}
	d2 := d * d
	cosTail := d2*(-1.0/2+d2*(1.0/24-d2*(1.0/720))) - d*r.lo
	sinTail := d*d2*(-1.0/6+d2*(1.0/120-d2*(1.0/5040))) + r.lo
	step := product(slope.hi, d)
	s := sum(f.hi, step.hi)
	s.lo += step.lo + f.lo + slope.lo*d + slope.hi*sinTail + f.hi*cosTail
	if quarters&2 != 0 {
		return s.negate()
	}
	return s
}

// farOut applies Go's f to an angle that is zero or not finite.
func farOut(f func(float64) float64, x float64) float64 {
	if math.IsNaN(x) {
		return x
	} else if math.IsInf(x, 0) {
		return invalid()
	}
	return f(x)
}

func isReducible(x float64) bool { return x != 0 && math.Abs(x) <= math.MaxFloat64 }

// Sin returns the sine of x.
func Sin(x float64) float64 {
	if !isReducible(x) {
		return farOut(math.Sin, x)
	}
	return sine(x, 0).round()
}

// Cos returns the cosine of x.
func Cos(x float64) float64 {
	if !isReducible(x) {
		return farOut(math.Cos, x)
	}
	return sine(x, 1).round()
}

// Tan returns the tangent of x.
func Tan(x float64) float64 {
	if !isReducible(x) {
		return farOut(math.Tan, x)
	}
	sin, cos := sine(x, 0), sine(x, 1)
	return sum(sin.hi, sin.lo).div(sum(cos.hi, cos.lo)).hi
}

var (
	arctangentsOnce sync.Once
	arctangents     [steps + 1]wide // of i/steps
)

// fillArctangents uses Euler's series, whose terms at least halve.
func fillArctangents() {
	for i := range arctangents {
		x := float64(i) / steps
		ratio, term := widen(x*x).div(widen(1+x*x)), widen(x).div(widen(1+x*x))
		for n := 2.0; term.hi > 0x1p-80; n += 2 {
			arctangents[i] = arctangents[i].add(term)
			term = term.mul(ratio).mul(widen(n)).div(widen(n + 1))
		}
	}
}

// angle returns the direction of (x, y), where y is not negative.
func angle(y, x wide) float64 {
	isModerate := func(v float64) bool { return v > 0x1p-400 && v < 0x1p400 }
	if !isModerate(y.hi) || !isModerate(math.Abs(x.hi)) {
		return math.Atan2(y.hi, x.hi)
	}
	arctangentsOnce.Do(fillArctangents)
	quarters, sign := 0.0, 1.0 // the answer is quarters × π/2 + sign × atan(y/x)
	if x.hi < 0 {
		x, quarters, sign = x.negate(), 2, -1
	}
	if y.hi > x.hi {
		x, y, quarters, sign = y, x, 1, -sign
	}
	// Turn the point back by a tabled angle, atan c, which leaves a small slope t.
	i := nearest(y.hi / x.hi * steps)
	c := i * (1.0 / steps)
	cx, cy := product(c, x.hi), product(c, y.hi)
	run := sum(x.hi, cy.hi)
	run.lo += x.lo + cy.lo + c*y.lo
	t := sum(y.hi-cx.hi, y.lo-cx.lo-c*x.lo).div(run)
	t2, tabled := t.hi*t.hi, arctangents[int(i)]
	a := sum(tabled.hi, t.hi)
	a.lo += tabled.lo + t.lo + t.hi*t2*(-1.0/3+t2*(1.0/5-t2*(1.0/7)))
	total := sum(quarters*halfPiHi, sign*a.hi)
	return total.hi + (total.lo + quarters*halfPiMid + sign*a.lo)
}

// Atan2 returns the direction of the point (x, y).
func Atan2(y, x float64) float64 {
	if math.IsNaN(x) || math.IsNaN(y) {
		return x + y
	}
	return math.Copysign(angle(widen(math.Abs(y)), widen(x)), y)
}

// Atan returns the arctangent of x.
func Atan(x float64) float64 { return Atan2(x, 1) }

// otherSide returns √(1 − x²).
func otherSide(x float64) wide {
	if math.Abs(x) == 1 {
		return wide{}
	}
	return widen(1).add(product(x, -x)).sqrt()
}

// Asin returns the arcsine of x.
func Asin(x float64) float64 {
	if math.IsNaN(x) {
		return x
	} else if math.Abs(x) > 1 {
		return math.NaN()
	}
	return math.Copysign(angle(widen(math.Abs(x)), otherSide(x)), x)
}

// Acos returns the arccosine of x.
func Acos(x float64) float64 {
	if math.IsNaN(x) {
		return x
	} else if math.Abs(x) > 1 {
		return math.NaN()
	}
	return angle(otherSide(x), widen(x))
}
