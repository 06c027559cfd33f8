package machine

import "denote/values"

// Start converts the three control values to numbers, and steps back once.
func (c *counter) Start(t *Thread, at *Place) bool {
	ok := t.control(at, &c.Index, "initial value") && t.control(at, &c.Limit, "limit") && t.control(at, &c.Step, "step")
	if ok {
		Renumber(&c.Index, c.Index.RawFloat()-c.Step.RawFloat())
	}
	return ok
}

func (t *Thread) control(at *Place, v *values.Value, name string) bool {
	return v.IsFloat() || t.convertControl(at, v, name)
}

func (t *Thread) convertControl(at *Place, v *values.Value, name string) bool {
	n, ok := v.ToNumber()
	if ok {
		*v = values.Number(n)
	} else {
		t.fail(at, "'for' "+name+" must be a number")
	}
	return ok
}

const GeneratorName = "(for generator)"

var CounterNames = [...]string{"(for index)", "(for limit)", "(for step)"}
