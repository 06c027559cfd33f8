package std

import (
	"math"

	"denote/denote/internal/cmath"
	"denote/denote/internal/lib"
	"denote/denote/internal/numeric"
	"denote/values"
)

const radiansPerDegree = float64(math.Pi) / 180

func (rt *state) openMath() {
	t := rt.Heap.NewTable(0, 40)
	rt.Register("math", t)
	rt.Define(t, []lib.Builtin{
		rt.ofNumbers("abs", 1, abs),
		rt.unary("acos", cmath.Acos),
		rt.unary("asin", cmath.Asin),
		rt.unary("cos", cmath.Cos),
		rt.unary("exp", cmath.Exp),
		rt.ofNumbers("fmod", 2, fmod),
		{Name: "frexp", Call: rt.frexp},
		{Name: "ldexp", Call: rt.ldexp},
		{Name: "modf", Call: rt.modf},
		rt.unary("rad", func(x float64) float64 { return x * radiansPerDegree }),
		rt.unary("sin", cmath.Sin),
		rt.ofNumbers("sqrt", 1, sqrt),
		rt.unary("tan", cmath.Tan),
	})
	t.SetString("pi", values.Number(math.Pi))
	t.SetString("huge", values.Number(math.Inf(1)))
	if !rt.Recent { // Debian builds 5.4 with these
		rt.Define(t, []lib.Builtin{
			rt.unary("cosh", cmath.Cosh),
			rt.unary("log10", cmath.Log10),
			rt.binary("pow", cmath.Pow),
			rt.unary("sinh", cmath.Sinh),
			rt.unary("tanh", cmath.Tanh),
		})
	}
	if rt.Revised {
		rt.defineIntegerMath(t)
		return
	}
	rt.Define(t, []lib.Builtin{
		rt.unary("atan", cmath.Atan),
		rt.binary("atan2", cmath.Atan2),
		rt.unary("ceil", math.Ceil),
		rt.unary("deg", func(x float64) float64 { return x / radiansPerDegree }),
		rt.ofNumbers("floor", 1, floor51),
		rt.unary("log", cmath.Log),
		rt.ofNumbers("max", variadic, greatest),
		rt.ofNumbers("min", variadic, least),
		{Name: "random", Call: rt.random51, Quick: rt.quickRandom51},
		{Name: "randomseed", Call: rt.randomseed51},
	})
	t.SetString("mod", t.GetString("fmod"))
}

func (rt *state) defineIntegerMath(t *values.Table) {
	rt.Define(t, []lib.Builtin{
		rt.withOption("atan", cmath.Atan, cmath.Atan2),
		rt.ofNumbers("ceil", 1, ceil),
		rt.unary("deg", func(x float64) float64 { return x * (180 / float64(math.Pi)) }),
		rt.ofNumbers("floor", 1, floor),
		rt.withOption("log", cmath.Log, logarithm),
		{Name: "max", Call: rt.extreme(true), Quick: greatest},
		{Name: "min", Call: rt.extreme(false), Quick: least},
		{Name: "random", Call: rt.random, Quick: rt.quickRandom},
		{Name: "randomseed", Call: rt.randomseed},
		rt.ofValue("tointeger", rt.tointeger),
		rt.ofValue("type", numberType),
		{Name: "ult", Call: rt.ult},
	})
	t.SetString("maxinteger", values.Integer(math.MaxInt64))
	t.SetString("mininteger", values.Integer(math.MinInt64))
	if !rt.Recent {
		t.SetString("atan2", t.GetString("atan"))
	}
}

// variadic is the arity of a function of one or more numbers.
const variadic = -1

// ofNumbers defines a function by its shortcut, which it extends to all
// arguments by making floats of strings. The shortcut may then refuse only a
// divisor of zero.
//
//go:noinline
func (rt *state) ofNumbers(name string, arity int, quick func([]values.Value) values.Value) lib.Builtin {
	return lib.Builtin{Name: name, Quick: quick, Call: func(args []values.Value) ([]values.Value, error) {
		a, n := rt.arguments(args), arity
		if arity == variadic {
			n = max(len(args), 1)
		}
		for i := range n {
			if arity == 2 && (!rt.Revised || name == "fmod") {
				i = 1 - i // C finds fault with the second argument first
			}
			if x := a.Number(i + 1); a.Err != nil {
				return nil, a.Err
			} else if !args[i].IsInteger() {
				args[i] = values.Number(x)
			}
		}
		result := quick(args)
		a.Check(!result.IsMiss(), 2, "zero")
		return a.Returning(result)
	}}
}

func (rt *state) unary(name string, f func(float64) float64) lib.Builtin {
	return rt.ofNumbers(name, 1, func(args []values.Value) values.Value {
		if len(args) == 0 || !args[0].IsNumber() {
			return values.Miss()
		}
		return values.Number(f(args[0].Float()))
	})
}

func (rt *state) binary(name string, f func(x, y float64) float64) lib.Builtin {
	return rt.ofNumbers(name, 2, func(args []values.Value) values.Value {
		if len(args) < 2 || !args[0].IsNumber() || !args[1].IsNumber() {
			return values.Miss()
		}
		return values.Number(f(args[0].Float(), args[1].Float()))
	})
}

// withOption defines a function of one number or two.
func (rt *state) withOption(name string, one func(float64) float64, two func(x, y float64) float64) lib.Builtin {
	unary, binary := rt.unary(name, one), rt.binary(name, two)
	choose := func(args []values.Value) *lib.Builtin {
		if len(args) < 2 || args[1].IsNil() {
			return &unary
		}
		return &binary
	}
	return lib.Builtin{
		Name:  name,
		Call:  func(args []values.Value) ([]values.Value, error) { return choose(args).Call(args) },
		Quick: func(args []values.Value) values.Value { return choose(args).Quick(args) },
	}
}

// The commonest functions have shortcuts of their own, in which Go uses one instruction.

func floor51(args []values.Value) values.Value {
	if len(args) == 0 || !args[0].IsFloat() {
		return rounded(args)
	}
	return values.Number(math.Floor(args[0].RawFloat()))
}

func floor(args []values.Value) values.Value {
	if len(args) == 0 || !args[0].IsFloat() {
		return rounded(args)
	}
	return integerIfFits(math.Floor(args[0].RawFloat()))
}

func ceil(args []values.Value) values.Value {
	if len(args) == 0 || !args[0].IsFloat() {
		return rounded(args)
	}
	return integerIfFits(math.Ceil(args[0].RawFloat()))
}

// rounded is the answer of floor and ceil for anything but a float.
func rounded(args []values.Value) values.Value {
	if len(args) == 0 || !args[0].IsInteger() {
		return values.Miss()
	}
	return args[0]
}

func integerIfFits(x float64) values.Value {
	if -1<<63 <= x && x < 1<<63 {
		return values.Integer(int64(x))
	}
	return values.Number(x)
}

func sqrt(args []values.Value) values.Value {
	if len(args) == 0 || !args[0].IsNumber() {
		return values.Miss()
	}
	return values.Number(math.Sqrt(args[0].Float()))
}

func abs(args []values.Value) values.Value {
	switch {
	case len(args) == 0:
	case args[0].IsFloat():
		return values.Number(math.Abs(args[0].RawFloat()))
	case args[0].IsInteger():
		return values.Integer(max(args[0].Integer(), -args[0].Integer()))
	}
	return values.Miss()
}

func fmod(args []values.Value) values.Value {
	switch {
	case len(args) < 2 || !args[0].IsNumber() || !args[1].IsNumber():
	case args[0].IsFloat() || args[1].IsFloat():
		return values.Number(cmath.Mod(args[0].Float(), args[1].Float()))
	case args[1].Integer() != 0:
		return values.Integer(args[0].Integer() % args[1].Integer())
	}
	return values.Miss()
}

func less(x, y values.Value) bool {
	if x.IsFloat() && y.IsFloat() {
		return x.RawFloat() < y.RawFloat()
	}
	return numeric.Less(x, y)
}

func least(args []values.Value) values.Value {
	best := values.Miss()
	for i, v := range args {
		if !v.IsNumber() {
			return values.Miss()
		} else if i == 0 || less(v, best) {
			best = v
		}
	}
	return best
}

func greatest(args []values.Value) values.Value {
	best := values.Miss()
	for i, v := range args {
		if !v.IsNumber() {
			return values.Miss()
		} else if i == 0 || less(best, v) {
			best = v
		}
	}
	return best
}

// extreme returns math.max or math.min, which from 5.4 on take whatever < does.
//
//go:noinline
func (rt *state) extreme(greatest bool) func([]values.Value) ([]values.Value, error) {
	return func(args []values.Value) ([]values.Value, error) {
		a := rt.arguments(args)
		best := a.Value(1)
		for n := 2; n <= len(args) && a.Err == nil; n++ {
			x, y := a.At(n), best
			if greatest {
				x, y = y, x
			}
			better, err := rt.Evaluator.Less(x, y)
			if a.Err = err; better {
				best = a.At(n)
			}
		}
		return a.Returning(best)
	}
}

func logarithm(x, base float64) float64 {
	switch base {
	case 2:
		return cmath.Log2(x)
	case 10:
		return cmath.Log10(x)
	}
	return cmath.Log(x) / cmath.Log(base)
}

func (rt *state) frexp(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	fraction, exponent := math.Frexp(a.Number(1))
	return a.Returning(values.Number(fraction), rt.Heap.Whole(exponent))
}

func (rt *state) ldexp(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if rt.Revised {
		a.Number(1) // only 5.1 finds fault with the second argument first
	}
	exponent := a.Int(2)
	return a.Returning(values.Number(math.Ldexp(a.Number(1), exponent)))
}

func (rt *state) modf(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	x := a.Number(1)
	whole, fraction := math.Trunc(x), 0.0
	if x != whole {
		fraction = x - whole
	}
	switch {
	case !rt.Revised:
		return a.Returning(values.Number(whole), values.Number(math.Copysign(fraction, x)))
	case a.At(1).IsInteger():
		return a.Returning(a.At(1), values.Number(0))
	}
	return a.Returning(integerIfFits(whole), values.Number(fraction))
}

func (rt *state) tointeger(v values.Value) values.Value {
	if i, ok := numeric.ToInteger(rt.number(v)); ok {
		return values.Integer(i)
	}
	return values.Value{}
}

var integerName, floatName = values.String("integer"), values.String("float")

func numberType(v values.Value) values.Value {
	if v.IsInteger() {
		return integerName
	} else if v.IsFloat() {
		return floatName
	}
	return values.Value{}
}

func (rt *state) ult(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	return a.Returning(values.Bool(uint64(a.Long(1)) < uint64(a.Long(2))))
}
