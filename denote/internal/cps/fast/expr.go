package fast

import (
	"math"

	"denote/denote/internal/cps/equations"
	"denote/denote/internal/cps/machine"
	"denote/denote/internal/numeric"
	"denote/syntax/lua"
	"denote/values"
)

// A guess is the value of an expression, or Miss. It has no effect.
type guess func(*Frame) values.Value

// A number is the value of an expression if that is a number, and otherwise
// NaN. Arithmetic passes a NaN on, so only its final result needs a test. A
// true NaN is merely computed again, in the general way.
type number func(*Frame) float64

var nan = math.NaN()

func numberOf(v values.Value) float64 {
	if v.IsFloat() {
		return v.RawFloat()
	}
	return nan
}

func (env specialiser) number(e lua.Expr) number {
	switch e := machine.Bare(e).(type) {
	case *lua.Index:
		if IsString(e.Key) {
			return env.fieldNumber(e.Object, env.fieldOf(e))
		}
		return env.indexNumber(e.Object, e.Key)
	case *lua.Unary:
		switch e.Op {
		case lua.Len:
			return env.lengthNumber(e.Operand)
		case lua.Neg:
			operand := env.number(e.Operand)
			return func(f *Frame) float64 { return -operand(f) }
		}
	case *lua.Binary:
		switch e.Op {
		case lua.Add:
			return env.addNumber(e.Left, e.Right)
		case lua.Sub:
			return env.subtractNumber(e.Left, e.Right)
		case lua.Mul:
			return env.multiplyNumber(e.Left, e.Right)
		case lua.Div:
			return env.divideNumber(e.Left, e.Right)
		case lua.Mod:
			return env.moduloNumber(e.Left, e.Right)
		case lua.Pow:
			return env.powerNumber(e.Left, e.Right)
		}
	}
	return env.valueNumber(e)
}

func (env specialiser) powerNumber(left, right lua.Expr) number {
	base, exponent := env.number(left), env.number(right)
	return func(f *Frame) float64 {
		x, y := base(f), exponent(f)
		if x != x || y != y { // NaN^0 and 1^NaN are 1
			return nan
		}
		return numeric.Pow(x, y)
	}
}

func (env specialiser) lengthNumber(e lua.Expr) number {
	if isSlot(e) {
		s := env.slotOf(e)
		return func(f *Frame) float64 { return rawLength(*f.At(s)) }
	}
	operand := env.guess(e)
	return func(f *Frame) float64 { return rawLength(operand(f)) }
}

func rawLength(v values.Value) float64 {
	if table := v.Table(); table != nil {
		return float64(table.Len())
	} else if v.IsString() {
		return float64(len(v.Str()))
	}
	return nan
}

func (env specialiser) guess(e lua.Expr) guess {
	e = machine.Bare(e)
	if formsOf(e)&(fieldForm|memberForm|elementForm|otherForm) == 0 {
		return env.valueGuess(e)
	}
	switch e := e.(type) {
	case *lua.Index:
		if IsString(e.Key) {
			return env.fieldGuess(e.Object, env.fieldOf(e))
		}
		return env.indexGuess(e.Object, e.Key)
	case *lua.Unary:
		return env.notGuess(e.Operand)
	case *lua.Binary:
		switch e.Op {
		case lua.And, lua.Or:
			return env.logicalGuess(e)
		case lua.Concat:
			return env.concatGuess(e)
		}
		return env.compareGuess(e)
	case *lua.Function:
		return env.Instantiate(e, env.at)
	case *lua.Table:
		return env.tableGuess(e)
	case *lua.Vararg:
		params := env.Code.Params
		return func(f *Frame) values.Value { return machine.FirstOf(f.Varargs(params)) }
	}
	return noGuess
}

func noGuess(*Frame) values.Value { return values.Miss() }

func (env specialiser) guesses(es []lua.Expr) []guess {
	guesses := make([]guess, len(es))
	for i, e := range es {
		guesses[i] = env.guess(e)
	}
	return guesses
}

func (env specialiser) notGuess(e lua.Expr) guess {
	operand := env.guess(e)
	return func(f *Frame) values.Value {
		v := operand(f)
		if v.IsMiss() {
			return v
		}
		return values.Bool(!v.Truth())
	}
}

func (env specialiser) logicalGuess(e *lua.Binary) guess {
	left, right := env.guess(e.Left), env.guess(e.Right)
	if e.Op == lua.And {
		return func(f *Frame) values.Value {
			if v := left(f); !v.Truth() {
				return v
			}
			return right(f)
		}
	}
	return func(f *Frame) values.Value {
		if v := left(f); v.Truth() || v.IsMiss() {
			return v
		}
		return right(f)
	}
}

func (env specialiser) compareGuess(e *lua.Binary) guess {
	switch e.Op {
	case lua.Lt:
		return env.lessGuess(e.Left, e.Right)
	case lua.Gt:
		return env.lessGuess(e.Right, e.Left)
	case lua.Le:
		return env.atMostGuess(e.Left, e.Right)
	case lua.Ge:
		return env.atMostGuess(e.Right, e.Left)
	}
	t, sought, left, right := env.Thread, e.Op == lua.Eq, env.guess(e.Left), env.guess(e.Right)
	return func(f *Frame) values.Value {
		a, b := left(f), right(f)
		if equal, known := t.RawEqual(a, b); known && !a.IsMiss() && !b.IsMiss() {
			return values.Bool(equal == sought)
		}
		return values.Miss()
	}
}

func (env specialiser) concatGuess(e *lua.Binary) guess {
	t, parts := env.Thread, env.guesses(equations.Concatenated(e))
	return func(f *Frame) values.Value {
		vs, size := make([]values.Value, 0, 8), 0
		for _, part := range parts {
			v := part(f)
			if size += len(v.Str()) + machine.MaxNumeral; !machine.IsText(v) || size >= machine.HugeString {
				return values.Miss()
			}
			vs = append(vs, v)
		}
		return t.Join(vs)
	}
}
