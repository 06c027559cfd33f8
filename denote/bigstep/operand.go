package bigstep

import "denote/syntax/lua"

// An operand is a value on its way into an operation, with where it came from.
type operand struct {
	value value
	expr  lua.Expr // for naming it in an error; may be nil
	// late is set if expr is one of the function's own locals. C Lua reads
	// those only when it operates, so `x + f()` sees what f has put in x.
	late *variable
}

// operand returns v, the value of e, as an operand.
func (t *thread) operand(e lua.Expr, v value) operand {
	o := operand{value: v, expr: e}
	if x, ok := origin(e).(*lua.Name); ok {
		o.late, _ = t.frame.locals.find(x.Name)
	}
	return o
}

// indexed returns o, the object of e, once the key of e has its value. After 5.1
// an upvalue is read only now, or if the key is a name, only when it is operated on.
func (t *thread) indexed(o operand, e *lua.Index) operand {
	x, ok := e.Object.(*lua.Name)
	if !ok || o.late != nil || !t.version.HasEnv() {
		return o
	}
	if v, _ := t.frame.lookup(x.Name); v != nil {
		const longestName = 40
		if key, ok := origin(e.Key).(*lua.String); ok && len(key.Value) <= longestName {
			o.late = v
		}
		o.value = v.value
	}
	return o
}

func (t *thread) evalOperand(e lua.Expr) (operand, error) {
	v, err := t.evalOne(e)
	return t.operand(e, v), err
}

// now returns o with the value that an operation would find in it.
func (o operand) now() operand {
	if o.late != nil {
		o.value = o.late.value
	}
	return o
}

// detach fixes the value of o, if o is the variable v.
func (o *operand) detach(v *variable) {
	if v != nil && o.late == v {
		o.value, o.late = v.value, nil
	}
}

// origin returns the part of e that C Lua makes code for: e without its
// parentheses, without a constant that an and or an or passes over, and with a
// compile-time constant's value for its name.
func origin(e lua.Expr) lua.Expr {
	for {
		switch outer := e.(type) {
		case *lua.Paren:
			e = outer.Inner
		case *lua.Name:
			if outer.Local == nil || outer.Local.Constant == nil {
				return e
			}
			e = outer.Local.Constant
		case *lua.Binary:
			if truth, ok := constantTruth(outer.Left); !ok || !passesOver(outer.Op, truth) {
				return e
			}
			e = outer.Right
		default:
			return e
		}
	}
}

func constantTruth(e lua.Expr) (truth, ok bool) {
	switch e := e.(type) {
	case *lua.Paren:
		return constantTruth(e.Inner)
	case *lua.Name:
		if e.Local != nil {
			return constantTruth(e.Local.Constant)
		}
	case *lua.Nil:
		return false, true
	case *lua.Bool:
		return e.Value, true
	case *lua.Integer, *lua.Number, *lua.String:
		return true, true
	}
	return false, false
}

// passesOver reports whether op is and or or, and takes its right operand after a left one of this truth.
func passesOver(op lua.Op, truth bool) bool { return op == lua.And && truth || op == lua.Or && !truth }
