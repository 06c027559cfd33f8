package machine

import (
	"denote/denote/internal/numeric"
	"denote/syntax/lua"
	"denote/values"
)

// This file is Lua's operations in full, with their metamethods. Each takes the
// place and the operands' source, to word its error.

// An event is an operator, or one of these.
const (
	indexEvent = lua.Len + 1 + iota
	newIndexEvent
	callEvent
)

var eventNames = [...]string{
	lua.Add: "__add", lua.Sub: "__sub", lua.Mul: "__mul", lua.Div: "__div", lua.Mod: "__mod", lua.Pow: "__pow",
	lua.Neg: "__unm", lua.Len: "__len", lua.Concat: "__concat", lua.Eq: "__eq", lua.Lt: "__lt", lua.Le: "__le",
	indexEvent: "__index", newIndexEvent: "__newindex", callEvent: "__call",
}

// metamethod returns the handler that v has for an event, or nil.
func (t *Thread) metamethod(v values.Value, event lua.Op) values.Value {
	if meta := t.Runtime.Metatable(v); meta != nil {
		return t.events[event].Raw(meta)
	}
	return values.Value{}
}

// maxHandlers is how long a chain of __index or __newindex tables may be.
const maxHandlers = 100

func (t *Thread) typeError(at *Place, action string, v values.Value, source lua.Expr) values.Value {
	t.fail(at, "attempt to "+action+" "+nameOf(source).describe(v))
	return values.Value{}
}

// Index returns o[k].
func (t *Thread) Index(at *Place, o, k values.Value, source lua.Expr) values.Value {
	for range maxHandlers {
		table := o.Table()
		if table != nil {
			if v := table.Get(k); !v.IsNil() {
				return v
			}
		}
		switch handler := t.metamethod(o, indexEvent); {
		case handler.IsFunction():
			return t.call1(at, handler, o, k)
		case !handler.IsNil():
			o, source = handler, nil
		case table == nil:
			return t.typeError(at, "index", o, source)
		default:
			return values.Value{}
		}
	}
	t.fail(at, "loop in gettable")
	return values.Value{}
}

// SetIndex does o[k] = v.
func (t *Thread) SetIndex(at *Place, o, k, v values.Value, source lua.Expr) {
	for range maxHandlers {
		table, handler := o.Table(), t.metamethod(o, newIndexEvent)
		switch {
		case table != nil && (handler.IsNil() || !isKey(k) || !table.Get(k).IsNil()):
			t.RawSet(at, table, k, v)
			return
		case handler.IsFunction():
			t.call1(at, handler, o, k, v)
			return
		case handler.IsNil():
			t.typeError(at, "index", o, source)
			return
		}
		o, source = handler, nil
	}
	t.fail(at, "loop in settable")
}

func isKey(k values.Value) bool { return !k.IsNil() && values.Equal(k, k) }

func (t *Thread) RawSet(at *Place, table *values.Table, k, v values.Value) {
	switch {
	case t.Err != nil || table.Set(k, v):
	case k.IsNil():
		t.fail(at, "table index is nil")
	default:
		t.fail(at, "table index is NaN")
	}
}

// binaryHandler returns the metamethod of the first operand that has one for op.
func (t *Thread) binaryHandler(op lua.Op, a, b values.Value) values.Value {
	if handler := t.metamethod(a, op); !handler.IsNil() {
		return handler
	}
	return t.metamethod(b, op)
}

// Arithmetic returns a op b, or -a with b the same as a.
func (t *Thread) Arithmetic(at *Place, op lua.Op, a, b values.Value, left, right lua.Expr) values.Value {
	x, aIsNumber := a.ToNumber()
	if aIsNumber {
		if y, ok := b.ToNumber(); ok {
			return values.Number(calculate(op, x, y))
		}
	}
	if handler := t.binaryHandler(op, a, b); !handler.IsNil() {
		return t.call1(at, handler, a, b)
	}
	if aIsNumber {
		a, left = b, right
	}
	return t.typeError(at, "perform arithmetic on", a, left)
}

func calculate(op lua.Op, x, y float64) float64 {
	switch op {
	case lua.Add:
		return x + y
	case lua.Sub:
		return x - y
	case lua.Mul:
		return x * y
	case lua.Div:
		return x / y
	case lua.Mod:
		return numeric.Mod51(x, y)
	case lua.Pow:
		return numeric.Pow(x, y)
	default:
		return -x
	}
}

// Length returns #v.
func (t *Thread) Length(at *Place, v values.Value, source lua.Expr) values.Value {
	switch {
	case v.IsTable():
		return values.Int(v.Table().Len())
	case v.IsString():
		return values.Int(len(v.Str()))
	}
	if handler := t.binaryHandler(lua.Len, v, values.Value{}); !handler.IsNil() {
		return t.call1(at, handler, v, values.Value{})
	}
	return t.typeError(at, "get length of", v, source)
}

// Compare returns a op b.
func (t *Thread) Compare(at *Place, op lua.Op, a, b values.Value) bool {
	switch op {
	case lua.Eq, lua.Ne:
		return t.equal(at, a, b) == (op == lua.Eq)
	case lua.Gt:
		op, a, b = lua.Lt, b, a
	case lua.Ge:
		op, a, b = lua.Le, b, a
	}
	if less, ok := rawLess(a, b, op == lua.Le); ok {
		return less
	}
	if a.Type() != b.Type() {
		t.orderError(at, a, b)
		return false
	}
	if handler := t.sharedHandler(op, a, b); !handler.IsNil() {
		return t.call1(at, handler, a, b).Truth()
	}
	if handler := t.sharedHandler(lua.Lt, a, b); op == lua.Le && !handler.IsNil() {
		return !t.call1(at, handler, b, a).Truth()
	}
	t.orderError(at, a, b)
	return false
}

// rawLess orders two numbers or two strings.
func rawLess(a, b values.Value, orEqual bool) (less, ok bool) {
	switch {
	case a.IsNumber() && b.IsNumber():
		return a.Float() < b.Float() || orEqual && a.Float() == b.Float(), true
	case !a.IsString() || !b.IsString():
		return false, false
	case orEqual:
		return a.Str() <= b.Str(), true
	}
	return a.Str() < b.Str(), true
}

func (t *Thread) orderError(at *Place, a, b values.Value) {
	// lua5.1 tells two types apart by the third letter of their names.
	if x, y := a.Type().String(), b.Type().String(); x[2] == y[2] {
		t.fail(at, "attempt to compare two "+x+" values")
	} else {
		t.fail(at, "attempt to compare "+x+" with "+y)
	}
}

func (t *Thread) equal(at *Place, a, b values.Value) bool {
	if values.Equal(a, b) {
		return true
	}
	if kind := a.Type(); kind != b.Type() || kind != values.TypeTable && kind != values.TypeUserdata {
		return false
	}
	handler := t.sharedHandler(lua.Eq, a, b)
	return !handler.IsNil() && t.call1(at, handler, a, b).Truth()
}

// sharedHandler returns the metamethod for op if both operands have the same one.
func (t *Thread) sharedHandler(op lua.Op, a, b values.Value) values.Value {
	handler := t.metamethod(a, op)
	if handler.IsNil() || !values.Equal(handler, t.metamethod(b, op)) {
		return values.Value{}
	}
	return handler
}

// MethodOf looks up the method of a receiver that is no table, such as a string.
func (t *Thread) MethodOf(receiver values.Value, method *values.Field) values.Value {
	if methods := t.metamethod(receiver, indexEvent).Table(); methods != nil && !receiver.IsMiss() {
		return method.Get(methods)
	}
	return values.Miss()
}

// SameWord is a quick test that two strings or booleans must pass to be equal.
func SameWord(a, b values.Value) bool {
	return a.Word() == b.Word()
}

// RawEqual compares a and b, which settles it unless __eq might be called.
func (t *Thread) RawEqual(a, b values.Value) (equal, known bool) {
	switch {
	case a.IsFloat():
		return b.IsFloat() && a.RawFloat() == b.RawFloat(), true
	case !SameWord(a, b):
		return false, true
	case values.Equal(a, b):
		return true, true
	}
	return false, a.IsString() || t.metamethod(a, lua.Eq).IsNil()
}
