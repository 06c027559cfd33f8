package bigstep

import (
	"iter"
	"math"

	"denote/denote/internal/numeric"
	"denote/values"
)

// progression returns the values of a numeric for loop's variable: integers if
// the first and the step are integers, and otherwise floats.
func (t *thread) progression(first, limit, step value) (_ iter.Seq[value], err error) {
	number := func(v value, role string) value {
		n, ok := numeric.Coerce(t.version, v)
		switch {
		case ok:
			return n
		case err != nil:
		case t.rt.Revised:
			err = t.errorf("bad 'for' %s (number expected, got %s)", role, t.rt.TypeName(v))
		default:
			err = t.errorf("'for' %s must be a number", role)
		}
		return values.Int(1)
	}
	nonzero := func(step value) {
		if step.Float() == 0 && err == nil {
			err = t.errorf("'for' step is zero")
		}
	}
	switch {
	case !t.version.HasIntegers():
		a, b, d := number(first, "initial value").Float(), number(limit, "limit").Float(), number(step, "step").Float()
		a = (a - d) + d // lua5.1 starts one step back, which can round
		return floats(a, b, d, within(a, b, d)), err
	case first.IsInteger() && step.IsInteger():
		nonzero(step)
		limit = number(limit, "limit")
		return integers(first.Integer(), limit, step.Integer()), err
	}
	b, d, a := number(limit, "limit").Float(), number(step, "step").Float(), number(first, "initial value").Float()
	nonzero(values.Number(d))
	past := d > 0 && b < a || !(d > 0) && a < b // so a NaN does not stop the first turn
	return floats(a, b, d, !past), err
}

func within(x, limit, step float64) bool { return step > 0 && x <= limit || !(step > 0) && limit <= x }

func floats(x, limit, step float64, goesOn bool) iter.Seq[value] {
	return func(yield func(value) bool) {
		for ; goesOn && yield(values.Number(x)); goesOn = within(x, limit, step) {
			x += step
		}
	}
}

// integers ends before it would wrap round. A limit of NaN counts as -∞.
func integers(i int64, limit value, step int64) iter.Seq[value] {
	if math.IsNaN(limit.Float()) {
		limit = values.Number(math.Inf(-1))
	}
	return func(yield func(value) bool) {
		for ; ; i += step {
			x := values.Integer(i)
			past := step > 0 && numeric.Less(limit, x) || step < 0 && numeric.Less(x, limit)
			if past || !yield(x) || (i+step > i) != (step > 0) {
				return
			}
		}
	}
}
