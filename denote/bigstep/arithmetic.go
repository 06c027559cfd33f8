package bigstep

import (
	"denote/denote/internal/numeric"
	"denote/syntax/lua"
	"denote/values"
)

// arithmetic applies op to numbers, or in 5.1 to strings that spell them too:
// later, strings have metamethods for that. Neg is given its operand twice.
func (t *thread) arithmetic(op lua.Op, a, b operand) (value, error) {
	x, y := a.value, b.value
	if !t.version.HasIntegers() {
		x, _ = numeric.Coerce(t.version, x)
		y, _ = numeric.Coerce(t.version, y)
	}
	switch {
	case x.IsInteger() && y.IsInteger() && op != lua.Div && op != lua.Pow:
		return t.integerArithmetic(op, x.Integer(), y.Integer())
	case x.IsNumber() && y.IsNumber():
		return values.Number(t.floatArithmetic(op, x.Float(), y.Float())), nil
	}
	if handler := t.eitherHandler(op, a.value, b.value); !handler.IsNil() {
		return t.callMetamethod(events[op], handler, a.value, b.value)
	}
	if x.IsNumber() {
		a = b
	}
	return value{}, t.typeError("perform arithmetic on", a)
}

// integerArithmetic wraps round, as Go does.
func (t *thread) integerArithmetic(op lua.Op, i, j int64) (value, error) {
	switch {
	case op == lua.Add:
		i += j
	case op == lua.Sub:
		i -= j
	case op == lua.Mul:
		i *= j
	case op == lua.Neg:
		i = -i
	case op == lua.IDiv && j == 0:
		return value{}, t.errorf("attempt to divide by zero")
	case op == lua.IDiv:
		i = numeric.FloorDiv(i, j)
	case j == 0:
		return value{}, t.errorf("attempt to perform 'n%%0'")
	default:
		i = numeric.Mod(i, j)
	}
	return values.Integer(i), nil
}

func (t *thread) floatArithmetic(op lua.Op, x, y float64) float64 {
	switch op {
	case lua.Add:
		return x + y
	case lua.Sub:
		return x - y
	case lua.Mul:
		return x * y
	case lua.Div:
		return x / y
	case lua.IDiv:
		return numeric.FloatFloorDiv(x, y)
	case lua.Mod:
		if t.version.HasIntegers() {
			return numeric.FloatMod(x, y)
		}
		return numeric.Mod51(x, y)
	case lua.Pow:
		return numeric.Pow(t.version, x, y)
	}
	return -x
}

// bitwise applies op to numbers that equal integers. BNot is given its operand twice.
func (t *thread) bitwise(op lua.Op, a, b operand) (value, error) {
	i, aIsWhole := numeric.ToInteger(a.value)
	j, bIsWhole := numeric.ToInteger(b.value)
	if aIsWhole && bIsWhole {
		return values.Integer(bits(op, i, j)), nil
	}
	if handler := t.eitherHandler(op, a.value, b.value); !handler.IsNil() {
		return t.callMetamethod(events[op], handler, a.value, b.value)
	}
	if a.value.IsNumber() && (aIsWhole || !b.value.IsNumber()) {
		a = b
	}
	if a.value.IsNumber() {
		return value{}, t.errorf("number%s has no integer representation", aside(t.frame.nameOf(a.expr)))
	}
	return value{}, t.typeError("perform bitwise operation on", a)
}

func bits(op lua.Op, i, j int64) int64 {
	switch op {
	case lua.BAnd:
		return i & j
	case lua.BOr:
		return i | j
	case lua.BXor:
		return i ^ j
	case lua.Shl:
		return numeric.ShiftLeft(i, j)
	case lua.Shr:
		return numeric.ShiftRight(i, j)
	}
	return ^i
}
