package bigstep

import (
	"slices"

	"denote/values"
)

// The methods below are lib.Closures. No rule needs them: they are for the debug
// library, and for showing the environment that a run leaves.

// upvalue returns the nth binding, from 1, that f captures, or nil. The resolver gives their order.
func upvalue(f *values.Function, n int) *binding {
	c, ok := f.Code.(*closure)
	if !ok || n < 1 || n > len(c.literal.Upvalues) {
		return nil
	}
	name := c.literal.Upvalues[n-1].Name
	return &c.upvalues[slices.IndexFunc(c.upvalues, func(b binding) bool { return b.name == name })]
}

func (ev *evaluator) Upvalue(f *values.Function, n int) (name string, v value) {
	b := upvalue(f, n)
	if b == nil {
		return "", v
	} else if f.Code.(*closure).unit.Stripped {
		return "(no name)", b.value
	}
	return b.name, b.value
}

func (ev *evaluator) SetUpvalue(f *values.Function, n int, v value) (name string) {
	if name, _ = ev.Upvalue(f, n); name != "" {
		upvalue(f, n).value = v
	}
	return name
}

func (ev *evaluator) UpvalueCell(f *values.Function, n int) *value {
	if b := upvalue(f, n); b != nil {
		return &b.value
	}
	return nil
}

func (ev *evaluator) JoinUpvalue(f *values.Function, n int, g *values.Function, m int) {
	upvalue(f, n).variable = upvalue(g, m).variable
}
