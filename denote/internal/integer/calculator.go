package integer

import (
	"errors"
	"time"

	"denote/denote/style"
)

// An Op is an operation on two integers, as it is written.
type Op byte

// The operations.
const (
	Add Op = '+'
	Sub Op = '-'
	Mul Op = '*'
	Div Op = '/'
	Mod Op = '%'
)

// ErrDivByZero is Apply's error for a zero divisor.
var ErrDivByZero = errors.New("division by zero")

const (
	wordBytes    = 8
	wordsPerStep = 32      // word operations that take about as long as a step
	slowSteps    = 1 << 18 // an operation of more steps is not waited for blindly
	scratch      = 6       // a product or quotient needs this many times its size while it is worked out
)

// A Calculator does the arithmetic of one run and holds it to the run's limits,
// which "x := x * x" in a loop would otherwise pass within a single step. An
// operation on long integers costs steps in proportion to its work, and is
// refused before it starts if it would pass the step or memory limit.
type Calculator struct {
	Meter *style.Meter
	Held  int64 // bytes of live data; the evaluator keeps it up to date

	pending int64 // bytes of results since the evaluator's last step
	last    Int   // the latest of them
	steps   int64 // the meter's count just after it
}

// Apply returns "a op b". The error is ErrDivByZero or one of the meter's.
func (c *Calculator) Apply(op Op, a, b Int) (Int, error) {
	if (op == Div || op == Mod) && b.Sign() == 0 {
		return Int{}, ErrDivByZero
	}
	if a.large == nil && b.large == nil {
		return op.apply(a, b), nil
	}
	if c.steps != c.Meter.Steps() {
		c.pending, c.last = 0, Int{}
	}
	steps, bytes := op.cost(a.Size()/wordBytes, b.Size()/wordBytes)
	if err := c.Meter.Hold(c.Held + c.pending + bytes); err != nil {
		return Int{}, err
	}
	if err := c.Meter.Spend(steps); err != nil {
		return Int{}, err
	}
	result, err := c.await(op, a, b, steps)
	if c.last.large == a.large || c.last.large == b.large {
		c.pending -= c.last.Size()
	}
	c.pending, c.last, c.steps = c.pending+result.Size(), result, c.Meter.Steps()
	return result, err
}

// await watches the clock during a slow operation. math/big cannot be
// interrupted, so one that is given up on finishes in the background.
func (c *Calculator) await(op Op, a, b Int, steps int64) (Int, error) {
	if steps < slowSteps {
		return op.apply(a, b), nil
	}
	done := make(chan Int, 1)
	go func() { done <- op.apply(a, b) }()
	clock := time.NewTicker(5 * time.Millisecond)
	defer clock.Stop()
	for {
		select {
		case result := <-done:
			return result, nil
		case <-clock.C:
			if err := c.Meter.Spend(0); err != nil {
				return Int{}, err
			}
		}
	}
}

func (op Op) apply(a, b Int) Int {
	switch op {
	case Add:
		return a.Add(b)
	case Sub:
		return a.Sub(b)
	case Mul:
		return a.Mul(b)
	case Div:
		return a.Div(b)
	default:
		return a.Mod(b)
	}
}

// cost estimates the time and space of op on operands of a and b words.
func (op Op) cost(a, b int64) (steps, bytes int64) {
	switch op {
	case Add, Sub:
		return max(a, b) / wordsPerStep, max(a, b) * wordBytes
	case Mul:
		return productWork(a, b) / wordsPerStep, (a + b + (scratch-1)*2*min(a, b)) * wordBytes
	default:
		return 2 * productWork(max(a-b, 0), b) / wordsPerStep, (2*a + scratch*b) * wordBytes
	}
}

// productWork counts the word operations of Karatsuba's method, which does
// three products of half the length where the school method does four.
func productWork(a, b int64) int64 {
	work, shorter := max(a, b), max(min(a, b), 1)
	for ; shorter > 32; shorter /= 2 {
		work += work / 2
	}
	return work * shorter
}
