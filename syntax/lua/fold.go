package lua

import (
	"math"
	"slices"
)

// fold returns the literal that e comes to before the run, or nil. It goes as
// far as C Lua does, since debug and the messages can tell a constant from a
// variable: to arithmetic on numbers that cannot fail and gives no NaN or float
// zero, and to `not`, `and` and `or` where the left operand decides nothing.
func fold(e Expr) Expr {
	var chain []*Binary
	for b, ok := unwrap(e).(*Binary); ok; b, ok = unwrap(e).(*Binary) {
		chain, e = append(chain, b), b.Left
	}
	value := foldOperand(unwrap(e))
	for _, b := range slices.Backward(chain) {
		switch {
		case value == nil:
			return nil
		case b.Op == And && isTrue(value), b.Op == Or && !isTrue(value):
			value = fold(b.Right)
		default:
			value = foldArithmetic(b.Op, value, fold(b.Right))
		}
	}
	return value
}

// unwrap returns e without the parentheses around it.
func unwrap(e Expr) Expr {
	for p, ok := e.(*Paren); ok; p, ok = e.(*Paren) {
		e = p.Inner
	}
	return e
}

func foldOperand(e Expr) Expr {
	switch e := e.(type) {
	case *Nil, *Bool, *Integer, *Number, *String:
		return e
	case *Name:
		if e.Local != nil {
			return e.Local.Constant
		}
	case *Unary:
		switch operand := fold(e.Operand); {
		case operand == nil:
		case e.Op == Not:
			return &Bool{Value: !isTrue(operand)}
		case e.Op == Neg:
			return foldArithmetic(Sub, &Integer{}, operand)
		case e.Op == BNot:
			return foldArithmetic(BXor, &Integer{Value: -1}, operand)
		}
	}
	return nil
}

func isTrue(literal Expr) bool {
	_, isNil := literal.(*Nil)
	b, isBool := literal.(*Bool)
	return !isNil && (!isBool || b.Value)
}

// numberOf returns a literal as a float, or NaN, and as an integer if it has such a value.
func numberOf(literal Expr) (f float64, i int64, whole bool) {
	switch n := literal.(type) {
	case *Integer:
		return float64(n.Value), n.Value, true
	case *Number:
		return n.Value, int64(n.Value), n.Value == math.Trunc(n.Value) && n.Value >= -0x1p63 && n.Value < 0x1p63
	}
	return math.NaN(), 0, false
}

func foldArithmetic(op Op, a, b Expr) Expr {
	x, i, leftWhole := numberOf(a)
	y, j, rightWhole := numberOf(b)
	_, leftInteger := a.(*Integer)
	_, rightInteger := b.(*Integer)
	switch {
	case math.IsNaN(x) || math.IsNaN(y), op >= Concat && op < IDiv, y == 0 && (op == Div || op == IDiv || op == Mod):
		return nil
	case op >= BAnd && leftWhole && rightWhole, leftInteger && rightInteger && op != Div && op != Pow:
		return &Integer{Value: foldIntegers(op, i, j)}
	}
	if z := foldFloats(op, x, y); z != 0 && !math.IsNaN(z) {
		return &Number{Value: z}
	}
	return nil
}

func foldIntegers(op Op, i, j int64) int64 {
	switch op {
	case Add:
		return i + j
	case Sub:
		return i - j
	case Mul:
		return i * j
	case Mod:
		return i - foldIntegers(IDiv, i, j)*j
	case IDiv:
		if i%j != 0 && i^j < 0 {
			return i/j - 1
		}
		return i / j
	case BAnd:
		return i & j
	case BOr:
		return i | j
	case BXor:
		return i ^ j
	}
	distance := uint64(max(j, -j))
	if (op == Shl) == (j >= 0) {
		return int64(uint64(i) << distance)
	}
	return int64(uint64(i) >> distance)
}

// foldFloats returns NaN for what it leaves to the run.
func foldFloats(op Op, x, y float64) float64 {
	switch op {
	case Add:
		return x + y
	case Sub:
		return x - y
	case Mul:
		return x * y
	case Div:
		return x / y
	case IDiv:
		return math.Floor(x / y)
	case Mod:
		z := math.Mod(x, y)
		if z != 0 && z < 0 != (y < 0) {
			z += y
		}
		return z
	case Pow: // only where it is exact, since Go's rounds differently from C's
		if z := math.Pow(x, y); y == math.Trunc(y) && (x == 2 || x == math.Trunc(x) && y >= 0 && math.Abs(z) < 0x1p53) {
			return z
		}
	}
	return math.NaN()
}
