package fast

import (
	"math"

	"denote/denote/internal/cps/machine"
	"denote/denote/internal/lib"
	"denote/denote/internal/numeric"
	"denote/syntax/lua"
	"denote/values"
)

// A guess is the value of an expression, or Miss. It has no effect.
type guess func(*Frame) values.Value

func noGuess(*Frame) values.Value { return values.Miss() }

func (env specialiser) guess(e lua.Expr) guess {
	env.Thread.Weigh(machine.OperandWeight)
	e = machine.Bare(e)
	if isField(e) {
		return env.fieldGuess(objectOf(e), env.fieldOf(e))
	}
	switch e := e.(type) {
	case *lua.Index:
		return env.indexGuess(e.Object, e.Key)
	case *lua.Unary:
		if _, ok := env.constant(e); !ok {
			return env.unaryGuess(e)
		}
	case *lua.Binary:
		if _, ok := env.constant(e); !ok {
			return env.binaryGuess(e)
		}
	case *lua.Function:
		return env.Instantiate(e, env.at)
	case *lua.Table:
		return env.tableGuess(e)
	case *lua.Vararg:
		return env.varargGuess()
	}
	return env.valueGuess(e)
}

func (env specialiser) guesses(es []lua.Expr) []guess {
	guesses := make([]guess, len(es))
	for i, e := range es {
		guesses[i] = env.guess(e)
	}
	return guesses
}

//go:noinline
func (env specialiser) varargGuess() guess {
	if env.Tree.MakesRest {
		return noGuess
	}
	params := env.Code.Params
	return func(f *Frame) values.Value { return machine.FirstOf(f.Varargs(params)) }
}

func (env specialiser) unaryGuess(e *lua.Unary) guess {
	if e.Op == lua.Len {
		return env.lengthGuess(e.Operand)
	}
	operand := env.guess(e.Operand)
	switch e.Op {
	case lua.Not:
		return func(f *Frame) values.Value {
			v := operand(f)
			if v.IsMiss() {
				return v
			}
			return values.Bool(!v.Truth())
		}
	case lua.Neg:
		return func(f *Frame) values.Value {
			if v := operand(f); v.IsFloat() {
				return values.Number(-v.RawFloat())
			} else if v.IsWord() {
				return values.Integer(-v.Word())
			}
			return values.Miss()
		}
	}
	return func(f *Frame) values.Value {
		if v := operand(f); v.IsWord() {
			return values.Integer(^v.Word())
		}
		return values.Miss()
	}
}

func (env specialiser) lengthGuess(e lua.Expr) guess {
	if env.Thread.Runtime.Heap.Integers {
		return env.integerLengthGuess(e, env.Thread)
	}
	return env.floatLengthGuess(e)
}

func (env specialiser) binaryGuess(e *lua.Binary) guess {
	switch e.Op {
	case lua.And, lua.Or:
		return env.logicalGuess(e)
	case lua.Concat:
		return env.concatGuess(e)
	case lua.Pow:
		return env.powerGuess(e)
	case lua.Eq, lua.Ne:
		return env.equalGuess(e)
	case lua.Lt:
		return env.lessGuess(e.Left, e.Right)
	case lua.Gt:
		return env.lessGuess(e.Right, e.Left)
	case lua.Le:
		return env.atMostGuess(e.Left, e.Right)
	case lua.Ge:
		return env.atMostGuess(e.Right, e.Left)
	}
	return env.operator(e).guess(env, e.Left, e.Right)
}

// An operator is the two families of an arithmetic or bitwise operator.
type operator struct {
	guess func(env specialiser, left, right lua.Expr) guess
	into  func(env specialiser, left, right lua.Expr, x Slot, cont Cont, slow *Attempt) Cont
}

func (env specialiser) operator(e *lua.Binary) operator {
	switch e.Op {
	case lua.Add:
		return operator{specialiser.addGuess, specialiser.addInto}
	case lua.Sub:
		return operator{specialiser.subtractGuess, specialiser.subtractInto}
	case lua.Mul:
		return operator{specialiser.multiplyGuess, specialiser.multiplyInto}
	case lua.Div:
		return operator{specialiser.divideGuess, specialiser.divideInto}
	case lua.Mod:
		if env.Thread.Runtime.Heap.Integers {
			return operator{specialiser.moduloGuess, specialiser.moduloInto}
		}
		return operator{specialiser.modulo51Guess, specialiser.modulo51Into}
	case lua.IDiv:
		return operator{guess: specialiser.floorDivideGuess}
	case lua.BAnd:
		return operator{specialiser.andGuess, specialiser.andInto}
	case lua.BOr:
		return operator{guess: specialiser.orGuess}
	case lua.BXor:
		return operator{specialiser.xorGuess, specialiser.xorInto}
	case lua.Shl:
		return operator{guess: specialiser.shiftLeftGuess}
	case lua.Shr:
		return operator{guess: specialiser.shiftRightGuess}
	}
	return operator{}
}

var nan = math.NaN()

// isPlain reports whether floatOf can convert v.
func isPlain(v values.Value) bool { return v.IsFloat() || v.IsWord() }

// product returns a * b, or Miss.
func product(a, b values.Value) values.Value {
	switch {
	case a.IsWord() && b.IsWord():
		return values.Integer(a.Word() * b.Word())
	case isPlain(a) && isPlain(b):
		return values.Number(floatOf(a) * floatOf(b))
	}
	return values.Miss()
}

// floatOf returns a number as a float, and NaN for anything else.
func floatOf(v values.Value) float64 {
	if v.IsFloat() {
		return v.RawFloat()
	} else if v.IsWord() {
		return float64(v.Word())
	}
	return nan
}

// identical reports whether a and b are the same two words, which is the quickest way to be equal.
func identical(a, b values.Value) bool { return a.Word() == b.Word() && a.Address() == b.Address() }

func (env specialiser) powerGuess(e *lua.Binary) guess {
	base, exponent, version := env.guess(e.Left), env.guess(e.Right), env.Thread.Runtime.Version
	return func(f *Frame) values.Value {
		x, y := floatOf(base(f)), floatOf(exponent(f))
		if x != x || y != y { // NaN^0 and 1^NaN are 1
			return values.Miss()
		}
		return values.Number(numeric.Pow(version, x, y))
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

func (env specialiser) equalGuess(e *lua.Binary) guess {
	t, sought, left, right := env.Thread, e.Op == lua.Eq, env.guess(e.Left), env.guess(e.Right)
	return func(f *Frame) values.Value {
		if equal, known := t.RawEqual(left(f), right(f)); known {
			return values.Bool(equal == sought)
		}
		return values.Miss()
	}
}

// Concatenated returns the operands of a chain of concatenations.
func Concatenated(e lua.Expr) []lua.Expr {
	parts := make([]lua.Expr, 0, 4)
	for {
		b, ok := machine.Bare(e).(*lua.Binary)
		if !ok || b.Op != lua.Concat {
			return append(parts, e)
		}
		parts, e = append(parts, b.Left), b.Right
	}
}

func (env specialiser) concatGuess(e *lua.Binary) guess {
	t, at, parts := env.Thread, env.at, env.guesses(Concatenated(e))
	return func(f *Frame) values.Value {
		vs := make([]values.Value, 0, 8)
		for _, part := range parts {
			v := part(f)
			if !lib.IsText(v) {
				return values.Miss()
			}
			vs = append(vs, v)
		}
		t.At = at
		if v, err := t.Join(vs); err == nil {
			return v
		}
		return values.Miss()
	}
}
