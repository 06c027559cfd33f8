package bigstep

import (
	"math"

	"denote/denote/internal/numeric"
	"denote/syntax/lua"
	"denote/values"
)

// This file gives operators their meaning on values: first as primitives, and
// failing that through a metamethod, as the manuals' section on metatables has it.

var events = [...]event{
	lua.Add: "__add", lua.Sub: "__sub", lua.Mul: "__mul", lua.Div: "__div", lua.Mod: "__mod", lua.Pow: "__pow",
	lua.Neg: "__unm", lua.Concat: "__concat", lua.Len: "__len", lua.Eq: "__eq", lua.Lt: "__lt", lua.Le: "__le",
	lua.IDiv: "__idiv", lua.BAnd: "__band", lua.BOr: "__bor", lua.BXor: "__bxor", lua.Shl: "__shl", lua.Shr: "__shr",
	lua.BNot: "__bnot",
}

func (t *thread) metamethod(v value, e event) value {
	return t.rt.Metamethod(v, values.String(string(e)))
}

// callMetamethod returns the first result of a handler. After 5.1, one that Lua code sets off may yield.
func (t *thread) callMetamethod(e event, handler value, args ...value) (v value, err error) {
	var vs []value
	if t.version.YieldsAnywhere() && t.frame.closure != nil {
		vs, err = t.callNested(e, handler, args)
	} else {
		vs, err = t.callFromGo(handler, args...)
	}
	return at(vs, 0), err
}

// eitherHandler returns a's handler for op or, if it has none, b's.
func (t *thread) eitherHandler(op lua.Op, a, b value) value {
	if handler := t.metamethod(a, events[op]); !handler.IsNil() {
		return handler
	}
	return t.metamethod(b, events[op])
}

// comparer returns the handler for a comparison. In 5.1 the two values must be of one type, and have the same.
func (t *thread) comparer(op lua.Op, a, b value) value {
	if t.rt.Revised {
		return t.eitherHandler(op, a, b)
	}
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
	case lua.BAnd, lua.BOr, lua.BXor, lua.Shl, lua.Shr:
		return t.bitwise(e.Op, a, b)
	default:
		return t.arithmetic(e.Op, a, b)
	}
	return values.Bool(holds), err
}

// longString is the length from which a new string must be reserved first.
const longString = 4 << 10

func (t *thread) concat(a, b operand) (value, error) {
	aIsString := a.value.IsString() || a.value.IsNumber()
	if aIsString && (b.value.IsString() || b.value.IsNumber()) {
		x, y := t.rt.Text(a.value), t.rt.Text(b.value)
		if size := len(x) + len(y); size >= longString {
			if err := t.rt.Reserve(size); err != nil {
				return value{}, err
			}
		}
		return values.String(x + y), nil
	}
	if handler := t.eitherHandler(lua.Concat, a.value, b.value); !handler.IsNil() {
		return t.callMetamethod(events[lua.Concat], handler, a.value, b.value)
	}
	if aIsString {
		a = b
		if rest, ok := origin(b.expr).(*lua.Binary); ok && rest.Op == lua.Concat {
			a.expr = rest.Left // C Lua has put the value of y..z where y was
		}
	}
	return value{}, t.typeError("concatenate", a)
}

// length is #a. In 5.1 a table's metamethod has no say, and a handler's second argument is nil.
func (t *thread) length(a operand) (value, error) {
	v, second := a.value, value{}
	if t.rt.Revised {
		second = v
	}
	switch handler := t.eitherHandler(lua.Len, v, second); {
	case v.IsString():
		return t.rt.Heap.Whole(len(v.Str())), nil
	case v.IsTable() && (handler.IsNil() || !t.rt.Revised):
		return t.rt.Heap.Whole(v.Table().Len()), nil
	case !handler.IsNil():
		return t.callMetamethod(events[lua.Len], handler, v, second)
	}
	return value{}, t.typeError("get length of", a)
}

// ask returns whether the handler of a comparison holds of a and b.
func (t *thread) ask(op lua.Op, handler, a, b value) (bool, error) {
	v, err := t.callMetamethod(events[op], handler, a, b)
	return v.Truth(), err
}

func (t *thread) equal(a, b value) (bool, error) {
	if values.Equal(a, b) {
		return true, nil
	}
	if a.Type() != b.Type() || !a.IsTable() && a.Userdata() == nil {
		return false, nil
	}
	if handler := t.comparer(lua.Eq, a, b); !handler.IsNil() {
		return t.ask(lua.Eq, handler, a, b)
	}
	return false, nil
}

func (t *thread) less(a, b value) (bool, error) {
	switch {
	case a.IsNumber() && b.IsNumber():
		return numeric.Less(a, b), nil
	case a.IsString() && b.IsString():
		return a.Str() < b.Str(), nil
	}
	if handler := t.comparer(lua.Lt, a, b); !handler.IsNil() {
		return t.ask(lua.Lt, handler, a, b)
	}
	return false, t.orderError(a, b)
}

func (t *thread) lessOrEqual(a, b value) (bool, error) {
	switch {
	case a.IsNumber() && b.IsNumber():
		return numeric.LessEqual(a, b), nil
	case a.IsString() && b.IsString():
		return a.Str() <= b.Str(), nil
	}
	if handler := t.comparer(lua.Le, a, b); !handler.IsNil() {
		return t.ask(lua.Le, handler, a, b)
	}
	if handler := t.comparer(lua.Lt, b, a); !handler.IsNil() && !t.rt.Recent {
		greater, err := t.ask(lua.Le, handler, b, a)
		return !greater, err
	}
	return false, t.orderError(a, b)
}

// maxDelegation returns how many objects an access may pass through.
func (t *thread) maxDelegation() int {
	if t.rt.Revised {
		return 2000
	}
	return 100
}

func (t *thread) delegationError(e event, operation string) error {
	if t.rt.Revised {
		return t.errorf("'%s' chain too long; possible loop", e)
	}
	return t.errorf("loop in %s", operation)
}

// index is o[key].
func (t *thread) index(o operand, key value) (value, error) {
	for range t.maxDelegation() {
		table := o.value.Table()
		if table != nil {
			if v := table.Get(key); !v.IsNil() {
				return v, nil
			}
		}
		switch handler := t.metamethod(o.value, "__index"); {
		case handler.IsFunction():
			return t.callMetamethod("__index", handler, o.value, key)
		case !handler.IsNil():
			o = operand{value: handler}
		case table == nil:
			return value{}, t.typeError("index", o)
		default:
			return value{}, nil
		}
	}
	return value{}, t.delegationError("__index", "gettable")
}

// setIndex is o[key] = v.
func (t *thread) setIndex(o operand, key, v value) error {
	for range t.maxDelegation() {
		table, handler := o.value.Table(), t.metamethod(o.value, "__newindex")
		checksKey := table != nil && (handler.IsNil() || !t.rt.Revised) // 5.1 does so before it looks for a handler
		switch {
		case checksKey && key.IsNil():
			return t.errorf("table index is nil")
		case checksKey && key.IsNumber() && math.IsNaN(key.Float()):
			return t.errorf("table index is NaN")
		case table != nil && (handler.IsNil() || !table.Get(key).IsNil()):
			table.Set(key, v)
			return nil
		case handler.IsNil():
			return t.typeError("index", o)
		case handler.IsFunction():
			_, err := t.callMetamethod("__newindex", handler, o.value, key, v)
			return err
		}
		o = operand{value: handler}
	}
	return t.delegationError("__newindex", "settable")
}
