package machine

// A Place is a point in a function's source, as errors and debuggers see it.
type Place struct {
	Line  int32
	Loops int32 // that enclose the statement
	Scope *Scope
}

// A Scope is a list of the local variables in scope, innermost first.
type Scope struct {
	Name  string // "" for one that debuggers do not see
	Slot  Slot
	Outer *Scope
}

// Top returns the first slot that no variable in s uses.
func (s *Scope) Top() Slot {
	if s == nil {
		return FirstSlot
	}
	return s.Slot.Plus(1)
}

// place returns where the running function is, or nil if that is not Lua.
func (t *Thread) place() *Place {
	switch code := t.Frame.luaCode(); {
	case code == nil:
		return nil
	case t.paused != nil && !t.tracing():
		return code.find(t.paused).At
	}
	return t.At
}

// luaCode returns the code that f runs, or nil if that is not Lua.
func (f *Frame) luaCode() *Code {
	if c := f.Closure(); c != nil {
		if code, ok := c.Code.(*Code); ok && code.tree != nil {
			return code
		}
	}
	return nil
}
