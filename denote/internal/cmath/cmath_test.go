package cmath

import (
	"fmt"
	"math"
	"os/exec"
	"strings"
	"testing"

	"denote/props/needs"
)

// TestAgreesWithC compares with the C library under lua5.1. That is not always
// correctly rounded either, so a few results may be its neighbours.
func TestAgreesWithC(t *testing.T) {
	const samples = 5000
	lua := needs.Tool(t, "lua5.1")
	unary := func(f func(float64) float64) func(x, y float64) float64 {
		return func(x, _ float64) float64 { return f(x) }
	}
	for _, c := range []struct {
		name    string
		f       func(x, y float64) float64
		units   int64   // the most that a result may differ, in the last place
		inexact float64 // the greatest share of results that may differ at all
	}{
		{"fmod", Mod, 0, 0}, {"pow", Pow, 1, 0.0003}, {"exp", unary(Exp), 1, 0.0003}, {"log", unary(Log), 1, 0.005},
		{"sin", unary(Sin), 1, 0.005}, {"cos", unary(Cos), 1, 0.005}, {"tan", unary(Tan), 1, 0.005},
		{"asin", unary(Asin), 1, 0.005}, {"acos", unary(Acos), 1, 0.005}, {"atan2", Atan2, 1, 0.005},
		{"log10", unary(Log10), 2, 1}, {"sinh", unary(Sinh), 2, 1}, {"cosh", unary(Cosh), 2, 1}, {"tanh", unary(Tanh), 2, 1},
	} {
		script := fmt.Sprintf(`for i = 1, %d do
			local x, y = (math.random() - 0.3) * 10 ^ math.random(-3, 3), (math.random() - 0.5) * 20
			if i %% 3 == 0 then y = math.floor(y) elseif i %% 50 == 0 then x = x * 1e5 ^ math.random(50) end
			print((("%%.17g %%.17g %%.17g"):format(x, y, math.%s(x, y)):gsub("-nan", "nan")))
		end`, samples, c.name)
		output, err := exec.CommandContext(t.Context(), lua, "-e", script).Output()
		if err != nil {
			t.Fatal(err)
		}
		differing := 0.0
		for line := range strings.Lines(string(output)) {
			var x, y, want float64
			if _, err := fmt.Sscan(line, &x, &y, &want); err != nil {
				t.Fatal(err)
			}
			got := c.f(x, y)
			units := int64(math.Float64bits(got) - math.Float64bits(want))
			if units == 0 || math.IsNaN(got) && math.IsNaN(want) {
				continue
			}
			if differing++; max(units, -units) > c.units {
				t.Errorf("%s(%v, %v) = %v, but C gives %v", c.name, x, y, got, want)
			}
		}
		if differing > c.inexact*samples {
			t.Errorf("%s differs from C in %v of %d results", c.name, differing, samples)
		}
	}
}

// The results are glibc's. It rounds the first three away from the closest float.
func TestPowRoundsAsC(t *testing.T) {
	for _, c := range [][3]float64{
		{228.14285714285714, 2, 52049.16326530612},
		{38.42857142857143, 3, 56749.58892128281},
		{53.285714285714285, -1, 0.018766756032171584},
		{667.0, -2, 2.247751686375703e-06},
		{10.0, -310, 1e-310},
		{0.5, 1073.5, 5e-324},
		{10.0, 308, 1e+308},
	} {
		if got := Pow(c[0], c[1]); got != c[2] {
			t.Errorf("Pow(%v, %v) = %v, want %v", c[0], c[1], got, c[2])
		}
	}
}
