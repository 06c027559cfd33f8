package std

import (
	"denote/denote/internal/lib"
	"denote/denote/internal/numeric"
	"denote/syntax/lua"
	"denote/values"
)

// From 5.4 on, it is the metamethods of strings that let them stand for numbers.

// An arithmetic is an operator on two floats, and on two integers unless it
// always gives a float. byZero is its error, if it divides integers.
type arithmetic struct {
	event    string
	floats   func(x, y float64) float64
	integers func(a, b int64) int64
	byZero   string
}

func add[T int64 | float64](x, y T) T      { return x + y }
func subtract[T int64 | float64](x, y T) T { return x - y }
func multiply[T int64 | float64](x, y T) T { return x * y }
func negate[T int64 | float64](_, y T) T   { return -y }
func divide(x, y float64) float64          { return x / y }
func power(x, y float64) float64           { return numeric.Pow(lua.Lua54, x, y) }

var arithmetics = [...]arithmetic{
	{"__add", add[float64], add[int64], ""},
	{"__sub", subtract[float64], subtract[int64], ""},
	{"__mul", multiply[float64], multiply[int64], ""},
	{"__div", divide, nil, ""},
	{"__mod", numeric.FloatMod, numeric.Mod, "attempt to perform 'n%0'"},
	{"__pow", power, nil, ""},
	{"__unm", negate[float64], negate[int64], ""},
	{"__idiv", numeric.FloatFloorDiv, numeric.FloorDiv, "attempt to divide by zero"},
}

func (rt *state) defineCoercions(meta *values.Table) {
	builtins := make([]lib.Builtin, len(arithmetics))
	for i := range arithmetics {
		op := &arithmetics[i]
		builtins[i] = lib.Builtin{Name: op.event, Call: func(args []values.Value) ([]values.Value, error) { return rt.coerce(op, args) }}
	}
	rt.Define(meta, builtins)
}

// coerce applies op to the numbers that its operands spell, or else leaves it to the second operand.
func (rt *state) coerce(op *arithmetic, args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	left, right := a.At(1), a.At(2)
	if len(args) == 1 && op.event == "__unm" {
		right = left
	}
	switch x, y := rt.number(left), rt.number(right); {
	case x.IsNil() || y.IsNil():
	case op.integers == nil || x.IsFloat() || y.IsFloat():
		return a.Returning(values.Number(op.floats(x.Float(), y.Float())))
	case op.byZero != "" && y.Integer() == 0:
		return nil, lib.Throw(op.byZero)
	default:
		return a.Returning(values.Integer(op.integers(x.Integer(), y.Integer())))
	}
	handler := rt.Metamethod(right, values.String(op.event))
	if right.IsString() || handler.IsNil() {
		return nil, rt.Errorf("attempt to %s a '%s' with a '%s'", op.event[2:], left.Type(), right.Type())
	}
	result, err := rt.CallOne(handler, left, right)
	return append(args[:0], result), err
}
