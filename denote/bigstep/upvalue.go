package bigstep

import "denote/values"

// Upvalue returns the nth variable, from 1, that the closure f captures and
// mentions, as lib.Debugger's method does. No rule needs it: it is for showing
// the environment that a run leaves.
func (ev *evaluator) Upvalue(f *values.Function, n int) (name string, v value) {
	c, ok := f.Code.(*closure)
	if !ok || n < 1 || n > len(c.literal.Upvalues) {
		return "", v
	}
	name = c.literal.Upvalues[n-1].Name
	if captured := c.upvalues.find(name); captured != nil {
		v = captured.value
	}
	return name, v
}
