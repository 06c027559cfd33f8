package lib

import (
	"math"

	"denote/denote/internal/cmath"
	"denote/values"
)

func (rt *Runtime) openMath() {
	const radiansPerDegree = float64(math.Pi) / 180
	t := rt.library("math", []builtin{
		{"abs", rt.numeric(1, quickAbs), quickAbs},
		rt.unary("acos", cmath.Acos),
		rt.unary("asin", cmath.Asin),
		rt.unary("atan", cmath.Atan),
		rt.binary("atan2", cmath.Atan2),
		rt.unary("ceil", math.Ceil),
		rt.unary("cos", cmath.Cos),
		rt.unary("cosh", cmath.Cosh),
		rt.unary("deg", func(x float64) float64 { return x / radiansPerDegree }),
		rt.unary("exp", cmath.Exp),
		{"floor", rt.numeric(1, quickFloor), quickFloor},
		rt.binary("fmod", cmath.Mod),
		{"frexp", rt.frexp, nil},
		rt.binary("ldexp", func(x, e float64) float64 { return math.Ldexp(x, int(int32(toLong(e)))) }),
		rt.unary("log", cmath.Log),
		rt.unary("log10", cmath.Log10),
		{"max", rt.numeric(variadic, quickMax), quickMax},
		{"min", rt.numeric(variadic, quickMin), quickMin},
		{"modf", rt.modf, nil},
		rt.binary("pow", cmath.Pow),
		rt.unary("rad", func(x float64) float64 { return x * radiansPerDegree }),
		{"random", rt.randomNumber, rt.quickRandom},
		{"randomseed", rt.randomseed, nil},
		rt.unary("sin", cmath.Sin),
		rt.unary("sinh", cmath.Sinh),
		{"sqrt", rt.numeric(1, quickSqrt), quickSqrt},
		rt.unary("tan", cmath.Tan),
		rt.unary("tanh", cmath.Tanh),
	})
	t.SetString("mod", t.GetString("fmod"))
	t.SetString("pi", values.Number(math.Pi))
	t.SetString("huge", values.Number(math.Inf(1)))
}

// variadic is the arity of a function of one or more numbers.
const variadic = -1

// numeric extends a shortcut that takes numbers to all arguments, by converting them first.
func (rt *Runtime) numeric(arity int, quick func([]values.Value) values.Value) func([]values.Value) ([]values.Value, error) {
	return func(args []values.Value) ([]values.Value, error) {
		a, n := rt.arguments(args), arity
		if arity == variadic {
			n = max(len(args), 1)
		}
		for i := range n {
			if arity == 2 {
				i = 1 - i // lua5.1 finds fault with the second argument first
			}
			x := a.number(i + 1)
			if a.err != nil {
				return nil, a.err
			}
			args[i] = values.Number(x)
		}
		return a.returning(quick(args))
	}
}

func (rt *Runtime) unary(name string, f func(float64) float64) builtin {
	quick := func(args []values.Value) values.Value {
		if len(args) == 0 || !args[0].IsNumber() {
			return values.Miss()
		}
		return values.Number(f(args[0].Float()))
	}
	return builtin{name, rt.numeric(1, quick), quick}
}

func (rt *Runtime) binary(name string, f func(x, y float64) float64) builtin {
	quick := func(args []values.Value) values.Value {
		if len(args) < 2 || !args[0].IsNumber() || !args[1].IsNumber() {
			return values.Miss()
		}
		return values.Number(f(args[0].Float(), args[1].Float()))
	}
	return builtin{name, rt.numeric(2, quick), quick}
}

func (rt *Runtime) frexp(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	fraction, exponent := math.Frexp(a.number(1))
	return a.returning(values.Number(fraction), values.Int(exponent))
}

func (rt *Runtime) modf(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	x := a.number(1)
	whole, fraction := math.Trunc(x), 0.0
	if !math.IsInf(x, 0) {
		fraction = x - whole
	}
	return a.returning(values.Number(whole), values.Number(math.Copysign(fraction, x)))
}

// fraction draws a number in [0, 1).
func (rt *Runtime) fraction() float64 { return float64(rt.random.Next()%cmath.RandMax) / cmath.RandMax }

// between scales a fraction to an integer from low to high. The count of those is a C int.
func between(fraction float64, low, high int) values.Value {
	return values.Number(math.Floor(fraction*float64(int32(high-low+1))) + float64(low))
}

func (rt *Runtime) randomNumber(args []values.Value) ([]values.Value, error) {
	a, fraction, low := rt.arguments(args), rt.fraction(), 1
	switch len(args) {
	case 0:
		return a.returning(values.Number(fraction))
	case 1:
	case 2:
		low = a.int(1)
	default:
		a.fail("wrong number of arguments")
	}
	high := a.int(len(args))
	a.check(low <= high, len(args), "interval is empty")
	return a.returning(between(fraction, low, high))
}

func (rt *Runtime) randomseed(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if seed := a.int(1); a.err == nil {
		rt.random.Seed(int32(seed))
	}
	return nil, a.err
}
