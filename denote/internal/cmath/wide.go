// Package cmath computes what the GNU C library's libm and rand do.
//
// Go's elementary functions can be several units wrong in the last place, which
// shows in what Lua prints. These carry about 66 bits and round once, so that,
// like glibc's, they nearly always give the float closest to the true value.
package cmath

import "math"

// A wide is the unevaluated sum hi + lo, with lo far the smaller.
type wide struct{ hi, lo float64 }

// sum returns a + b exactly.
func sum(a, b float64) wide {
	s := a + b
	v := s - a
	return wide{s, (a - (s - v)) + (b - v)}
}

// product returns a × b exactly.
func product(a, b float64) wide {
	p := float64(a * b) // the conversion forbids fusing this with a later sum
	return wide{p, math.FMA(a, b, -p)}
}

func (a wide) round() float64 { return a.hi + a.lo }

func (a wide) negate() wide { return wide{-a.hi, -a.lo} }

func (a wide) add(b wide) wide {
	s := sum(a.hi, b.hi)
	return sum(s.hi, s.lo+a.lo+b.lo)
}

func (a wide) mul(b wide) wide {
	p := product(a.hi, b.hi)
	lo := p.lo + (a.hi*b.lo + a.lo*b.hi)
	hi := p.hi + lo
	return wide{hi, lo - (hi - p.hi)}
}

func (a wide) div(b wide) wide {
	q := a.hi / b.hi
	return sum(q, (math.FMA(-q, b.hi, a.hi)+a.lo-q*b.lo)/b.hi)
}

func (a wide) sqrt() wide {
	s := math.Sqrt(a.hi)
	return sum(s, (math.FMA(-s, s, a.hi)+a.lo)/(2*s))
}

func widen(x float64) wide { return wide{hi: x} }

// nearest rounds an x below 2⁵¹ in size to an integer.
func nearest(x float64) float64 {
	const shift = 3 << 51
	return float64(x+shift) - shift
}

// invalid is the result of an operation with no answer: x86's NaN, which has its sign set.
func invalid() float64 { return math.Float64frombits(0xfff8 << 48) }
