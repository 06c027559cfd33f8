package std

import (
	"math"

	"denote/denote/internal/cmath"
	"denote/denote/internal/lib"
	"denote/values"
)

func (rt *state) openMath() {
	const radiansPerDegree = float64(math.Pi) / 180
	t := rt.library("math", []lib.Builtin{
		{Name: "abs", Call: rt.numeric(1, quickAbs), Quick: quickAbs},
		rt.unary("acos", cmath.Acos),
		rt.unary("asin", cmath.Asin),
		rt.unary("atan", cmath.Atan),
		rt.binary("atan2", cmath.Atan2),
		rt.unary("ceil", math.Ceil),
		rt.unary("cos", cmath.Cos),
		rt.unary("cosh", cmath.Cosh),
		rt.unary("deg", func(x float64) float64 { return x / radiansPerDegree }),
		rt.unary("exp", cmath.Exp),
		{Name: "floor", Call: rt.numeric(1, quickFloor), Quick: quickFloor},
		rt.binary("fmod", cmath.Mod),
		{Name: "frexp", Call: rt.frexp},
		rt.binary("ldexp", func(x, e float64) float64 { return math.Ldexp(x, int(int32(lib.ToLong(e)))) }),
		rt.unary("log", cmath.Log),
		rt.unary("log10", cmath.Log10),
		{Name: "max", Call: rt.numeric(variadic, quickMax), Quick: quickMax},
		{Name: "min", Call: rt.numeric(variadic, quickMin), Quick: quickMin},
		{Name: "modf", Call: rt.modf},
		rt.binary("pow", cmath.Pow),
		rt.unary("rad", func(x float64) float64 { return x * radiansPerDegree }),
		{Name: "random", Call: rt.randomNumber, Quick: rt.quickRandom},
		{Name: "randomseed", Call: rt.randomseed},
		rt.unary("sin", cmath.Sin),
		rt.unary("sinh", cmath.Sinh),
		{Name: "sqrt", Call: rt.numeric(1, quickSqrt), Quick: quickSqrt},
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
func (rt *state) numeric(arity int, quick func([]values.Value) values.Value) func([]values.Value) ([]values.Value, error) {
	return func(args []values.Value) ([]values.Value, error) {
		a, n := rt.arguments(args), arity
		if arity == variadic {
			n = max(len(args), 1)
		}
		for i := range n {
			if arity == 2 {
				i = 1 - i // lua5.1 finds fault with the second argument first
			}
			x := a.Number(i + 1)
			if a.Err != nil {
				return nil, a.Err
			}
			args[i] = values.Number(x)
		}
		return a.Returning(quick(args))
	}
}

func (rt *state) unary(name string, f func(float64) float64) lib.Builtin {
	quick := func(args []values.Value) values.Value {
		if len(args) == 0 || !args[0].IsNumber() {
			return values.Miss()
		}
		return values.Number(f(args[0].Float()))
	}
	return lib.Builtin{Name: name, Call: rt.numeric(1, quick), Quick: quick}
}

func (rt *state) binary(name string, f func(x, y float64) float64) lib.Builtin {
	quick := func(args []values.Value) values.Value {
		if len(args) < 2 || !args[0].IsNumber() || !args[1].IsNumber() {
			return values.Miss()
		}
		return values.Number(f(args[0].Float(), args[1].Float()))
	}
	return lib.Builtin{Name: name, Call: rt.numeric(2, quick), Quick: quick}
}

func (rt *state) frexp(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	fraction, exponent := math.Frexp(a.Number(1))
	return a.Returning(values.Number(fraction), values.Int(exponent))
}

func (rt *state) modf(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	x := a.Number(1)
	whole, fraction := math.Trunc(x), 0.0
	if !math.IsInf(x, 0) {
		fraction = x - whole
	}
	return a.Returning(values.Number(whole), values.Number(math.Copysign(fraction, x)))
}

// fraction draws a number in [0, 1).
func (rt *state) fraction() float64 { return float64(rt.random.Next()%cmath.RandMax) / cmath.RandMax }

// between scales a fraction to an integer from low to high. The count of those is a C int.
func between(fraction float64, low, high int) values.Value {
	return values.Number(math.Floor(fraction*float64(int32(high-low+1))) + float64(low))
}

func (rt *state) randomNumber(args []values.Value) ([]values.Value, error) {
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

func (rt *state) randomseed(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if seed := a.Int(1); a.Err == nil {
		rt.random.Seed(int32(seed))
	}
	return nil, a.Err
}
