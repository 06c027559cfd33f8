package machine

import (
	"math"

	"denote/denote/internal/numeric"
	"denote/values"
)

// A Counter is the slots of a numeric for: three hidden numbers of one kind, then the variable.
type Counter struct{ Index, Limit, Step, Variable values.Value }

// An Iteration is the slots of a generic for: five hidden ones, then the variables.
type Iteration struct {
	Function, State, Control, Closing values.Value
	Cursor                            values.Value // of a traversal that needs no calls
	First, Second                     values.Value // there is room for two, however many are declared
}

// Within reports whether a loop over floats goes on to i.
func (c *Counter) Within(i float64) bool {
	if c.Step.RawFloat() > 0 {
		return i <= c.Limit.RawFloat()
	}
	return i >= c.Limit.RawFloat()
}

// CountDown reports whether a loop over integers has a turn left, and takes it.
func (c *Counter) CountDown() bool {
	left := &wordsOf(&c.Limit).n
	if *left <= 0 {
		return false
	}
	*left--
	return true
}

// StartCounter readies the numeric for at slot s, and goes on to its first turn, or to done.
func (t *Thread) StartCounter(s Slot, at *Place, turn, done, errcont Cont) Cont {
	c, runs := t.Frame.Counter(s), false
	switch {
	case c.Index.IsInteger() && c.Step.IsInteger():
		runs = t.nonzero(at, c.Step) && t.control(at, &c.Limit, "limit") && c.countTurns()
	case t.revised:
		runs = t.control(at, &c.Limit, "limit") && t.control(at, &c.Step, "step") &&
			t.control(at, &c.Index, "initial value") && t.nonzero(at, c.Step)
		i, n, d := c.Index.Float(), c.Limit.Float(), c.Step.Float()
		c.Index, c.Limit, c.Step = values.Number(i), values.Number(n), values.Number(d)
		runs = runs && (i != i || n != n || c.Within(i))
	case t.control(at, &c.Index, "initial value") && t.control(at, &c.Limit, "limit") && t.control(at, &c.Step, "step"):
		Renumber(&c.Index, (c.Index.RawFloat()-c.Step.RawFloat())+c.Step.RawFloat()) // lua5.1 starts one step back, which can round
		runs = c.Within(c.Index.RawFloat())
	}
	switch {
	case t.Err != nil:
		*c = Counter{}
		return errcont
	case !runs:
		return done
	}
	c.Variable = c.Index
	return turn
}

// countTurns replaces the limit by the number of turns after the first, and reports whether there is a first.
func (c *Counter) countTurns() bool {
	first, step, last := c.Index.Integer(), c.Step.Integer(), c.Limit.Integer()
	if c.Limit.IsFloat() {
		x := math.Floor(c.Limit.Float())
		if step < 0 {
			x = math.Ceil(c.Limit.Float())
		}
		var fits bool
		switch last, fits = numeric.FloatToInteger(x); {
		case fits:
		case x > 0 != (step > 0):
			return false
		case x > 0:
			last = math.MaxInt64
		default:
			last = math.MinInt64
		}
	}
	if step < 0 {
		first, last, step = last, first, -step
	}
	turns := uint64(last - first)
	if step != 1 {
		turns /= uint64(step)
	}
	c.Limit = values.Integer(int64(min(turns, math.MaxInt64)))
	return first <= last
}

func (t *Thread) nonzero(at *Place, step values.Value) bool {
	if step.Float() == 0 {
		t.fail(at, "'for' step is zero")
	}
	return t.Err == nil
}

func (t *Thread) control(at *Place, v *values.Value, role string) bool {
	return v.IsNumber() || t.convertControl(at, v, role)
}

func (t *Thread) convertControl(at *Place, v *values.Value, role string) bool {
	n, ok := numeric.Coerce(t.Runtime.Version, *v)
	if ok {
		*v = n
	} else {
		t.fail(at, t.word("'for' "+role+" must be a number", "bad 'for' "+role+" (number expected, got "+t.Runtime.TypeName(*v)+")"))
	}
	return ok
}
