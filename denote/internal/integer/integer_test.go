package integer

import (
	"context"
	"errors"
	"math/big"
	"testing"
	"time"

	"denote/denote/style"
)

// edges returns the integers around 0 and around each power of two at which something overflows.
func edges() []*big.Int {
	var all []*big.Int
	for _, power := range []uint{1, 3, 31, 32, 62, 63, 64, 130} {
		for offset := int64(-2); offset <= 2; offset++ {
			n := new(big.Int).Lsh(big.NewInt(1), power)
			n.Add(n, big.NewInt(offset))
			all = append(all, n, new(big.Int).Neg(n))
		}
	}
	return all
}

func TestArithmeticMatchesMathBig(t *testing.T) {
	ops := map[Op]func(z, x, y *big.Int) *big.Int{
		Add: (*big.Int).Add, Sub: (*big.Int).Sub, Mul: (*big.Int).Mul, Div: (*big.Int).Div, Mod: (*big.Int).Mod,
	}
	c := Calculator{Meter: style.NewMeter(t.Context(), style.Limits{})}
	for _, x := range edges() {
		for _, y := range edges() {
			if got := FromBig(x).Cmp(FromBig(y)); got != x.Cmp(y) {
				t.Fatalf("Cmp(%v, %v) = %d", x, y, got)
			}
			for op, reference := range ops {
				got, err := c.Apply(op, FromBig(x), FromBig(y))
				if y.Sign() == 0 && (op == Div || op == Mod) {
					if !errors.Is(err, ErrDivByZero) {
						t.Fatalf("%v %c 0: error %v", x, op, err)
					}
					continue
				}
				want := reference(new(big.Int), x, y)
				if _, fits := got.Int64(); err != nil || got.String() != want.String() || fits != want.IsInt64() {
					t.Fatalf("%v %c %v = %v, %v; want %v", x, op, y, got, err, want)
				}
			}
		}
	}
}

func TestRepeatedSquaringMeetsEachLimit(t *testing.T) {
	soon, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	for resource, meter := range map[style.Resource]*style.Meter{
		style.Steps:  style.NewMeter(t.Context(), style.Limits{MaxSteps: 10_000}),
		style.Memory: style.NewMeter(t.Context(), style.Limits{MaxMemory: 1 << 20}),
		style.Time:   style.NewMeter(soon, style.Limits{}),
	} {
		c := Calculator{Meter: meter}
		var err error
		for x := New(3); err == nil; {
			x, err = c.Apply(Mul, x, x)
		}
		if limit, ok := errors.AsType[*style.LimitError](err); !ok || limit.Resource != resource {
			t.Errorf("want the %s limit, got %v", resource, err)
		}
	}
}
