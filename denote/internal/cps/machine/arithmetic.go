package machine

import (
	"denote/denote/internal/numeric"
	"denote/syntax/lua"
	"denote/values"
)

// Arithmetic does a op b, or op a with b the same as a. That includes the bitwise operators.
func (t *Thread) Arithmetic(op *Operation, a, b values.Value) Cont {
	x, y := a, b
	if t.coerces && (a.IsString() || b.IsString()) {
		x, y = coerce(a), coerce(b)
	}
	numbers := x.IsNumber() && y.IsNumber()
	if numbers {
		if v := Calculate(t.Runtime.Version, op.Event, x, y); !v.IsMiss() {
			return t.deliver(op, v)
		} else if op.Event == lua.IDiv {
			return t.Fail(op.At, "attempt to divide by zero", op.Errcont)
		} else if op.Event == lua.Mod {
			return t.Fail(op.At, "attempt to perform 'n%0'", op.Errcont)
		}
	}
	if handler := t.binaryHandler(op.Event, a, b); !handler.IsNil() {
		return t.invoke(&op.Site, op.Frame, handler, a, b)
	}
	culprit, source := a, op.Left
	if _, whole := numeric.ToInteger(x); x.IsNumber() && (whole || !numbers) {
		culprit, source = b, op.Right
	}
	switch name := t.nameOf(source); {
	case numbers:
		t.fail(op.At, "number"+name.aside()+" has no integer representation")
	case isBitwise(op.Event):
		t.typeError(op.At, "perform bitwise operation on", culprit, name)
	default:
		t.typeError(op.At, "perform arithmetic on", culprit, name)
	}
	return op.Errcont
}

func coerce(v values.Value) values.Value {
	if x, ok := v.ToNumber(); ok {
		return values.Number(x)
	}
	return v
}

// IsArithmetic reports whether op is one that Arithmetic does.
func IsArithmetic(op lua.Op) bool {
	return op <= lua.Pow || op == lua.Neg || lua.IDiv <= op && op <= lua.BNot
}

func isBitwise(op lua.Op) bool { return lua.BAnd <= op && op <= lua.BNot }

// Calculate returns a op b for two numbers, or Miss if they have no such result.
func Calculate(version lua.Version, op lua.Op, a, b values.Value) values.Value {
	if !isBitwise(op) && (a.IsFloat() || b.IsFloat() || op == lua.Div || op == lua.Pow) {
		return values.Number(ofFloats(version, op, a.Float(), b.Float()))
	}
	i, aIsWhole := numeric.ToInteger(a)
	j, bIsWhole := numeric.ToInteger(b)
	if !aIsWhole || !bIsWhole || j == 0 && (op == lua.IDiv || op == lua.Mod) {
		return values.Miss()
	}
	return values.Integer(ofIntegers(op, i, j))
}

func ofFloats(version lua.Version, op lua.Op, x, y float64) float64 {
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
		if version.HasIntegers() {
			return numeric.FloatMod(x, y)
		}
		return numeric.Mod51(x, y)
	case lua.Pow:
		return numeric.Pow(version, x, y)
	default:
		return -x
	}
}

func ofIntegers(op lua.Op, i, j int64) int64 {
	switch op {
	case lua.Add:
		return i + j
	case lua.Sub:
		return i - j
	case lua.Mul:
		return i * j
	case lua.IDiv:
		return numeric.FloorDiv(i, j)
	case lua.Mod:
		return numeric.Mod(i, j)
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
	case lua.BNot:
		return ^i
	default:
		return -i
	}
}
