package bigstep

import (
	"math"

	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/values"
)

// This file gives operators their meaning on values: first as primitives, and
// failing that through a metamethod, as in section 2.8 of the Lua 5.1 manual.

var events = [...]string{
	lua.Add: "__add", lua.Sub: "__sub", lua.Mul: "__mul", lua.Div: "__div", lua.Mod: "__mod", lua.Pow: "__pow",
	lua.Neg: "__unm", lua.Concat: "__concat", lua.Len: "__len", lua.Eq: "__eq", lua.Lt: "__lt", lua.Le: "__le",
}

func (t *thread) metamethod(v value, event string) value {
	return t.rt.Metamethod(v, values.String(event))
}

// callMetamethod returns the first result of a handler.
func (t *thread) callMetamethod(handler value, args ...value) (value, error) {
	vs, err := t.callFromGo(handler, args...)
	return at(vs, 0), err
}

// eitherHandler returns a's handler for op or, if it has none, b's.
func (t *thread) eitherHandler(op lua.Op, a, b value) value {
	if handler := t.metamethod(a, events[op]); !handler.IsNil() {
		return handler
	}
	return t.metamethod(b, events[op])
}

// sharedHandler returns the handler for op of two values of one type, if both have the same.
func (t *thread) sharedHandler(op lua.Op, a, b value) value {
	handler := t.metamethod(a, events[op])
	if a.Type() != b.Type() || !values.Equal(handler, t.metamethod(b, events[op])) {
		return value{}
	}
	return handler
}

// operate applies the operator of e, which is neither and nor or.
func (t *thread) operate(e *lua.Binary, left, right value) (value, error) {
	a, b := t.operand(e.Left, left), operand{value: right, expr: e.Right}
	if e.Op == lua.Concat {
		return t.concat(a, b)
	}
	a = a.now()
	var holds bool
	var err error
	switch e.Op {
	case lua.Eq, lua.Ne:
		holds, err = t.equal(a.value, b.value)
		holds = holds == (e.Op == lua.Eq)
	case lua.Lt:
		holds, err = t.less(a.value, b.value)
	case lua.Gt:
		holds, err = t.less(b.value, a.value)
	case lua.Le:
		holds, err = t.lessOrEqual(a.value, b.value)
	case lua.Ge:
		holds, err = t.lessOrEqual(b.value, a.value)
	default:
		return t.arithmetic(e.Op, a, b)
	}
	return values.Bool(holds), err
}

// arithmetic applies op to numbers, or to strings that spell them. Neg is given its operand twice.
func (t *thread) arithmetic(op lua.Op, a, b operand) (value, error) {
	x, aIsNumber := a.value.ToNumber()
	y, bIsNumber := b.value.ToNumber()
	if aIsNumber && bIsNumber {
		return values.Number(calculate(op, x, y)), nil
	}
	if handler := t.eitherHandler(op, a.value, b.value); !handler.IsNil() {
		return t.callMetamethod(handler, a.value, b.value)
	}
	if aIsNumber {
		a = b
	}
	return value{}, t.typeError("perform arithmetic on", a)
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
		return x - float64(math.Floor(x/y)*y) // the conversion forbids a fused multiply-add
	case lua.Pow:
		return lib.Pow(x, y)
	}
	return -x
}

// longString is the length from which a new string must be reserved first.
const longString = 4 << 10

func (t *thread) concat(a, b operand) (value, error) {
	x, aIsString := a.value.ToString()
	y, bIsString := b.value.ToString()
	if aIsString && bIsString {
		if size := len(x) + len(y); size >= longString {
			if err := t.rt.Reserve(size); err != nil {
				return value{}, err
			}
		}
		return values.String(x + y), nil
	}
	if handler := t.eitherHandler(lua.Concat, a.value, b.value); !handler.IsNil() {
		return t.callMetamethod(handler, a.value, b.value)
	}
	if aIsString {
		a = b
		if rest, ok := origin(b.expr).(*lua.Binary); ok && rest.Op == lua.Concat {
			a.expr = rest.Left // lua5.1 has put the value of y..z where y was
		}
	}
	return value{}, t.typeError("concatenate", a)
}

func (t *thread) length(a operand) (value, error) {
	switch v := a.value; {
	case v.IsString():
		return values.Int(len(v.Str())), nil
	case v.IsTable():
		return values.Int(v.Table().Len()), nil
	}
	if handler := t.eitherHandler(lua.Len, a.value, value{}); !handler.IsNil() {
		return t.callMetamethod(handler, a.value, value{})
	}
	return value{}, t.typeError("get length of", a)
}

// ask returns whether a comparison's handler holds of a and b.
func (t *thread) ask(handler, a, b value) (bool, error) {
	v, err := t.callMetamethod(handler, a, b)
	return v.Truth(), err
}

func (t *thread) equal(a, b value) (bool, error) {
	if values.Equal(a, b) {
		return true, nil
	}
	if !a.IsTable() && a.Userdata() == nil {
		return false, nil
	}
	if handler := t.sharedHandler(lua.Eq, a, b); !handler.IsNil() {
		return t.ask(handler, a, b)
	}
	return false, nil
}

func (t *thread) less(a, b value) (bool, error) {
	switch {
	case a.IsNumber() && b.IsNumber():
		return a.Float() < b.Float(), nil
	case a.IsString() && b.IsString():
		return a.Str() < b.Str(), nil
	}
	if handler := t.sharedHandler(lua.Lt, a, b); !handler.IsNil() {
		return t.ask(handler, a, b)
	}
	return false, t.orderError(a, b)
}

func (t *thread) lessOrEqual(a, b value) (bool, error) {
	switch {
	case a.IsNumber() && b.IsNumber():
		return a.Float() <= b.Float(), nil
	case a.IsString() && b.IsString():
		return a.Str() <= b.Str(), nil
	}
	if handler := t.sharedHandler(lua.Le, a, b); !handler.IsNil() {
		return t.ask(handler, a, b)
	}
	if handler := t.sharedHandler(lua.Lt, b, a); !handler.IsNil() {
		greater, err := t.ask(handler, b, a)
		return !greater, err
	}
	return false, t.orderError(a, b)
}

func (t *thread) orderError(a, b value) error {
	// lua5.1 tells types apart by the third letter, so takes a thread for a string.
	if x, y := a.Type().String(), b.Type().String(); x[2] != y[2] {
		return t.errorf("attempt to compare %s with %s", x, y)
	}
	return t.errorf("attempt to compare two %s values", a.Type())
}

// maxDelegation is how many objects an access may pass through.
const maxDelegation = 100

// index is o[key].
func (t *thread) index(o operand, key value) (value, error) {
	for range maxDelegation {
		table := o.value.Table()
		if table != nil {
			if v := table.Get(key); !v.IsNil() {
				return v, nil
			}
		}
		switch handler := t.metamethod(o.value, "__index"); {
		case handler.IsFunction():
			return t.callMetamethod(handler, o.value, key)
		case !handler.IsNil():
			o = operand{value: handler}
		case table == nil:
			return value{}, t.typeError("index", o)
		default:
			return value{}, nil
		}
	}
	return value{}, t.errorf("loop in gettable")
}

// setIndex is o[key] = v.
func (t *thread) setIndex(o operand, key, v value) error {
	for range maxDelegation {
		table, handler := o.value.Table(), t.metamethod(o.value, "__newindex")
		switch {
		case table != nil && key.IsNil():
			return t.errorf("table index is nil")
		case table != nil && key.IsNumber() && math.IsNaN(key.Float()):
			return t.errorf("table index is NaN")
		case table != nil && (handler.IsNil() || !table.Get(key).IsNil()):
			table.Set(key, v)
			return nil
		case handler.IsNil():
			return t.typeError("index", o)
		case handler.IsFunction():
			_, err := t.callMetamethod(handler, o.value, key, v)
			return err
		}
		o = operand{value: handler}
	}
	return t.errorf("loop in settable")
}
