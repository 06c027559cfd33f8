package numeric

import (
	"math"
	"math/big"
	"testing"

	"denote/values"
)

func exactly(v values.Value) *big.Float {
	if v.IsInteger() {
		return new(big.Float).SetInt64(v.Integer())
	}
	return big.NewFloat(v.Float())
}

func TestComparisonIsExactWhereFloatsRunOut(t *testing.T) {
	numbers := []values.Value{values.Number(math.Inf(1)), values.Number(math.Inf(-1)), values.Number(0.5)}
	for _, edge := range []int64{0, 1 << 53, -1 << 53, math.MaxInt64} {
		for step := int64(-2); step <= 2; step++ {
			x := float64(edge + step)
			numbers = append(numbers, values.Integer(edge+step), values.Number(x), values.Number(math.Nextafter(x, 0)))
		}
	}
	nan := values.Number(math.NaN())
	for _, a := range numbers {
		for _, b := range numbers {
			if order := exactly(a).Cmp(exactly(b)); Less(a, b) != (order < 0) || LessEqual(a, b) != (order <= 0) {
				t.Errorf("%v and %v: < is %v and <= is %v", exactly(a), exactly(b), Less(a, b), LessEqual(a, b))
			}
		}
		if LessEqual(a, nan) || LessEqual(nan, a) {
			t.Errorf("%v is ordered with NaN", a)
		}
	}
}
