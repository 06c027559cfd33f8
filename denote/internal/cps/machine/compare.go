package machine

import (
	"denote/denote/internal/numeric"
	"denote/syntax/lua"
	"denote/values"
)

// Choose returns the continuation that goes on by the truth of slot s.
//
//go:noinline
func Choose(s Slot, yes, no Cont) Cont {
	return func(t *Thread) Cont {
		if t.Frame.At(s).Truth() {
			return yes
		}
		return no
	}
}

// Compare does a == b, a < b or a <= b.
func (t *Thread) Compare(op *Operation, a, b values.Value) Cont {
	holds, handler := t.compare(op.Event, a, b)
	switch {
	case holds.Truth():
		return op.Then
	case !holds.IsMiss():
		return op.Else
	case !handler.IsNil():
		return t.invoke(&op.Site, op.Frame, handler, a, b)
	}
	if handler = t.comparer(lua.Lt, b, a); op.Event == lua.Le && t.negatesLess && !handler.IsNil() {
		negated := op.Site
		negated.Cont = Choose(op.Frame, op.Else, op.Then)
		return t.invoke(&negated, op.Frame, handler, b, a)
	}
	t.orderError(op.At, a, b)
	return op.Errcont
}

// compare returns a boolean, or else Miss and the metamethod if there is one.
func (t *Thread) compare(event lua.Op, a, b values.Value) (holds, handler values.Value) {
	switch kind := a.Type(); {
	case event != lua.Eq:
		if holds = RawLess(a, b, event == lua.Le); !holds.IsMiss() {
			return holds, handler
		}
	case values.Equal(a, b):
		return values.Bool(true), handler
	case kind != b.Type() || kind != values.TypeTable && kind != values.TypeUserdata || t.comparer(event, a, b).IsNil():
		return values.Bool(false), handler
	}
	return values.Miss(), t.comparer(event, a, b)
}

// RawLess orders two numbers or two strings, and otherwise gives Miss.
func RawLess(a, b values.Value, orEqual bool) values.Value {
	switch numbers := a.IsNumber() && b.IsNumber(); {
	case numbers && orEqual:
		return values.Bool(numeric.LessEqual(a, b))
	case numbers:
		return values.Bool(numeric.Less(a, b))
	case !a.IsString() || !b.IsString():
		return values.Miss()
	case orEqual:
		return values.Bool(a.Str() <= b.Str())
	}
	return values.Bool(a.Str() < b.Str())
}

// RawEqual compares a and b, which settles it unless either is Miss or __eq might be called.
func (t *Thread) RawEqual(a, b values.Value) (equal, known bool) {
	switch {
	case a.IsMiss() || b.IsMiss():
		return false, false
	case a.IsNumber():
		return values.Equal(a, b), true
	case a.Word() != b.Word():
		return false, true
	case a.Address() == b.Address():
		return true, true
	case a.IsString():
		return values.Equal(a, b), true
	}
	return false, t.binaryHandler(lua.Eq, a, b).IsNil()
}

// comparer returns the metamethod for a comparison, or nil.
func (t *Thread) comparer(event lua.Op, a, b values.Value) values.Value {
	if t.anyHandler {
		return t.binaryHandler(event, a, b)
	}
	if handler := t.metamethod(a, event); a.Type() == b.Type() && values.Equal(handler, t.metamethod(b, event)) {
		return handler
	}
	return values.Value{}
}

func (t *Thread) orderError(at *Place, a, b values.Value) {
	// lua5.1 tells two types apart by the third letter of their names.
	if x, y := t.Runtime.TypeName(a), t.Runtime.TypeName(b); x == y || !t.revised && x[2] == y[2] {
		t.fail(at, "attempt to compare two "+x+" values")
	} else {
		t.fail(at, "attempt to compare "+x+" with "+y)
	}
}
