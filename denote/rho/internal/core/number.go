package core

import (
	"cmp"
	"math"
	"math/big"
	"strconv"
	"strings"

	"denote/denote/internal/integer"
	syntax "denote/syntax/rho"
)

// clamp returns the nearest int64.
func (n Int) clamp() int64 {
	if small, fits := n.Int64(); fits {
		return small
	}
	return int64(n.Sign()) * math.MaxInt64
}

func zeroDivision() error { return faultf(syntax.ZeroDivision, "division by zero") }

func (rt *Runtime) intOp(op syntax.Op, a, b Int) (Value, error) {
	size := a.Size() + b.Size()
	if size > 0 {
		if err := rt.allocate(syntax.IntType, size); err != nil {
			return nil, err
		}
	}
	switch op {
	case syntax.Shl, syntax.Shr:
		return rt.shift(op, a, b)
	case syntax.BitAnd, syntax.BitOr, syntax.BitXor:
		return bitwise(op, a, b), rt.work(size)
	}
	if b.Sign() == 0 && (op == syntax.Div || op == syntax.Mod) {
		return nil, zeroDivision()
	}
	n, err := rt.calculator.Apply(integer.Op(op.String()[0]), a.Int, b.Int)
	return Int{n}, err
}

// bitwise treats an Int as two's complement with a sign that goes on for ever.
func bitwise(op syntax.Op, a, b Int) Int {
	x, aSmall := a.Int64()
	y, bSmall := b.Int64()
	small, large := x^y, (*big.Int).Xor
	switch op {
	case syntax.BitAnd:
		small, large = x&y, (*big.Int).And
	case syntax.BitOr:
		small, large = x|y, (*big.Int).Or
	}
	if aSmall && bSmall {
		return newInt(small)
	}
	return Int{integer.FromBig(large(new(big.Int), a.Big(), b.Big()))}
}

func (rt *Runtime) shift(op syntax.Op, a, count Int) (Value, error) {
	n := count.clamp()
	x, small := a.Int64()
	switch {
	case n < 0:
		return nil, faultf(syntax.ValueError, "cannot shift by %s, which is negative", Brief(count, 40))
	case small && op == syntax.Shr:
		return newInt(x >> n), nil
	case small && x<<n>>n == x:
		return newInt(x << n), nil
	case op == syntax.Shr:
		return Int{integer.FromBig(new(big.Int).Rsh(a.Big(), uint(min(n, 8*a.Size()))))}, rt.work(a.Size())
	}
	size := a.Size() + n/8
	if err := rt.allocate(syntax.IntType, size); err != nil {
		return nil, err
	}
	if err := rt.work(size); err != nil {
		return nil, err
	}
	return Int{integer.FromBig(new(big.Int).Lsh(a.Big(), uint(n)))}, nil
}

// newReal keeps out the doubles that are not real numbers: the infinities, NaN and -0.
func newReal(x float64) (Value, error) {
	switch {
	case math.IsInf(x, 0) || math.IsNaN(x):
		return nil, faultf(syntax.SizeError, "the number is too large for a Real")
	case x == 0:
		return Real(0), nil
	}
	return Real(x), nil
}

// float returns the double nearest to an Int or a Real.
func float(number Value) float64 {
	n, isInt := number.(Int)
	if !isInt {
		return float64(number.(Real))
	}
	if small, fits := n.Int64(); fits {
		return float64(small)
	}
	if n.Big().BitLen() > 1024 {
		return math.Inf(n.Sign())
	}
	x, _ := n.Big().Float64()
	return x
}

func realOp(op syntax.Op, a, b Value) (Value, error) {
	x, y := float(a), float(b)
	switch {
	case math.IsInf(x, 0) || math.IsInf(y, 0):
		return newReal(math.Inf(1))
	case op == syntax.Add:
		return newReal(x + y)
	case op == syntax.Sub:
		return newReal(x - y)
	case op == syntax.Mul:
		return newReal(x * y)
	case op != syntax.Div && op != syntax.Mod:
		return nil, wrongOperands(op, a, b)
	case y == 0:
		return nil, zeroDivision()
	case op == syntax.Div:
		return newReal(x / y)
	}
	remainder := math.Mod(x, y)
	if remainder < 0 {
		remainder += math.Abs(y)
	}
	return newReal(remainder)
}

// compareMixed is exact, though n may have no double of its own.
func compareMixed(n Int, x Real) int {
	if sign := cmp.Compare(float(n), float64(x)); sign != 0 {
		return sign
	}
	return n.Cmp(truncate(x).Int)
}

func truncate(x Real) Int {
	if math.Abs(float64(x)) < 1<<62 {
		return newInt(int64(x))
	}
	n, _ := big.NewFloat(float64(x)).Int(nil)
	return Int{integer.FromBig(n)}
}

// conversionWork estimates the cost of writing or reading an Int of this size in decimal.
func conversionWork(bytes int64) int64 { return int64(math.Pow(float64(bytes), 1.6)) }

// parseInt reads a numeral that is known to be well formed.
func (rt *Runtime) parseInt(text string) (Value, error) {
	if small, err := strconv.ParseInt(text, 10, 64); err == nil {
		return newInt(small), nil
	}
	base := 10
	if strings.ContainsAny(text, "xb") {
		base = 0
	}
	n := new(big.Int)
	if err := rt.await(conversionWork(int64(len(text))/2), func() { n.SetString(text, base) }); err != nil {
		return nil, err
	}
	return Int{integer.FromBig(n)}, nil
}

func (rt *Runtime) formatInt(n Int) (string, error) {
	if n.Size() == 0 {
		return n.String(), nil
	}
	if err := rt.allocate(syntax.StringType, n.Size()*5/2); err != nil {
		return "", err
	}
	var text string
	if err := rt.await(conversionWork(n.Size()), func() { text = n.String() }); err != nil {
		return "", err
	}
	return text, nil
}

// String returns the shortest literal that reads back as x.
func (x Real) String() string {
	if size := math.Abs(float64(x)); size != 0 && (size < 1e-4 || size >= 1e16) {
		return strconv.FormatFloat(float64(x), 'e', -1, 64)
	}
	text := strconv.FormatFloat(float64(x), 'f', -1, 64)
	if !strings.Contains(text, ".") {
		text += ".0"
	}
	return text
}
