package machine

import (
	"denote/syntax/lua"
	"denote/values"
)

// This file is what Lua's operations have in common, and those on tables.

// An event is an operator, or one of these.
const (
	IndexEvent = lua.BNot + 1 + iota
	NewIndexEvent
	callEvent
	closeEvent
	pairsEvent
)

var eventNames = [...]string{
	lua.Add: "__add", lua.Sub: "__sub", lua.Mul: "__mul", lua.Div: "__div", lua.Mod: "__mod", lua.Pow: "__pow",
	lua.Neg: "__unm", lua.Len: "__len", lua.Concat: "__concat", lua.Eq: "__eq", lua.Lt: "__lt", lua.Le: "__le",
	lua.IDiv: "__idiv", lua.BAnd: "__band", lua.BOr: "__bor", lua.BXor: "__bxor", lua.Shl: "__shl", lua.Shr: "__shr",
	lua.BNot: "__bnot", IndexEvent: "__index", NewIndexEvent: "__newindex", callEvent: "__call", closeEvent: "__close",
	pairsEvent: "__pairs",
}

// An Operation is one operator in a program, with its continuations.
type Operation struct {
	Site                 // of the call of its metamethod
	Frame       Slot     // where that call's frame starts
	Then, Else  Cont     // what follows if there is no call; Else is for a comparison that fails
	Left, Right lua.Expr // the operands' source, for messages
}

// OperationSlots is the room that an Operation needs, from its Frame on.
const OperationSlots = 5

// deliver ends an operation with its result.
func (t *Thread) deliver(op *Operation, v values.Value) Cont {
	*t.Frame.At(op.Frame + op.Result) = v
	return op.Then
}

// invoke calls a metamethod, in a frame at slot s. That takes none of Go's stack,
// but it nests only as deep as it would in C.
func (t *Thread) invoke(site *Site, s Slot, handler values.Value, args ...values.Value) Cont {
	if !t.mayNest(site.At) {
		return site.Errcont
	}
	callee := t.Frame.FrameAt(s)
	callee.Function = handler
	for i, v := range args {
		*callee.At(FirstSlot.Plus(i)) = v
	}
	return t.Call(site, s, len(args))
}

// metamethod returns the handler that v has for an event, or nil.
func (t *Thread) metamethod(v values.Value, event lua.Op) values.Value {
	var meta *values.Table
	if table := v.Table(); table != nil {
		meta = table.Meta()
	} else if v.IsString() {
		meta = t.Runtime.Metatables[values.TypeString]
	} else {
		meta = t.Runtime.Metatable(v)
	}
	if meta == nil {
		return values.Value{}
	} else if handler, ok := t.events[event].Slot(meta); ok {
		return *handler
	}
	return t.events[event].Raw(meta)
}

// binaryHandler returns the metamethod of the first operand that has one for an event.
func (t *Thread) binaryHandler(event lua.Op, a, b values.Value) values.Value {
	if handler := t.metamethod(a, event); !handler.IsNil() {
		return handler
	}
	return t.metamethod(b, event)
}

// Index does o[k].
func (t *Thread) Index(op *Operation, o, k values.Value) Cont {
	switch v, handler := t.index(op.At, o, k, op.Left); {
	case t.Err != nil:
		return op.Errcont
	case handler.IsNil():
		return t.deliver(op, v)
	default:
		return t.invoke(&op.Site, op.Frame, handler, v, k)
	}
}

// index returns o[k], or else the function that will tell and its first argument.
func (t *Thread) index(at *Place, o, k values.Value, source lua.Expr) (v, function values.Value) {
	for range t.indexChain {
		table := o.Table()
		if table != nil {
			if v = table.Get(k); !v.IsNil() {
				return v, function
			}
		}
		switch handler := t.metamethod(o, IndexEvent); {
		case handler.IsFunction():
			return o, handler
		case !handler.IsNil():
			o, source = handler, nil
			continue
		case table == nil:
			t.typeError(at, "index", o, t.nameOf(source))
		}
		return v, function
	}
	t.fail(at, t.word("loop in gettable", "'__index' chain too long; possible loop"))
	return v, function
}

// SetIndex does o[k] = v.
func (t *Thread) SetIndex(op *Operation, o, k, v values.Value) Cont {
	switch o, handler := t.setIndex(op.At, o, k, v, op.Left); {
	case t.Err != nil:
		return op.Errcont
	case handler.IsNil():
		return op.Then
	default:
		return t.invoke(&op.Site, op.Frame, handler, o, k, v)
	}
}

// setIndex does o[k] = v, or else returns the function that will and its first argument.
func (t *Thread) setIndex(at *Place, o, k, v values.Value, source lua.Expr) (object, function values.Value) {
	for range t.indexChain {
		switch table, handler := o.Table(), t.metamethod(o, NewIndexEvent); {
		case table != nil && (handler.IsNil() || !t.revised && !isKey(k) || !table.Get(k).IsNil()):
			t.rawSet(at, table, k, v)
		case handler.IsFunction():
			return o, handler
		case handler.IsNil():
			t.typeError(at, "index", o, t.nameOf(source))
		default:
			o, source = handler, nil
			continue
		}
		return object, function
	}
	t.fail(at, t.word("loop in settable", "'__newindex' chain too long; possible loop"))
	return object, function
}

func isKey(k values.Value) bool { return !k.IsNil() && (!k.IsFloat() || k.RawFloat() == k.RawFloat()) }

func (t *Thread) rawSet(at *Place, table *values.Table, k, v values.Value) {
	switch {
	case table.Set(k, v):
	case k.IsNil():
		t.fail(at, "table index is nil")
	default:
		t.fail(at, "table index is NaN")
	}
}

// MethodOf looks up the method of a receiver that is no table, such as a string, or gives Miss.
func (t *Thread) MethodOf(receiver values.Value, method *values.Field) values.Value {
	if meta := t.Runtime.Metatables[values.TypeString]; receiver.IsString() && meta != nil {
		if methods := t.stringIndex.Raw(meta).Table(); methods == nil {
			return values.Miss()
		} else if method.Knows(methods) && method.In(methods).Truth() {
			return *method.In(methods)
		}
	}
	if methods := t.metamethod(receiver, IndexEvent).Table(); methods != nil && !receiver.IsMiss() {
		return method.Get(methods)
	}
	return values.Miss()
}

// Length does #v. A metamethod gets v twice, or in 5.1 v and nil.
func (t *Thread) Length(op *Operation, v, again values.Value) Cont {
	switch table := v.Table(); {
	case table != nil && t.HasRawLength(table):
		return t.deliver(op, t.Runtime.Heap.Whole(table.Len()))
	case v.IsString():
		return t.deliver(op, t.Runtime.Heap.Whole(len(v.Str())))
	case !t.revised:
		again = values.Value{}
	}
	if handler := t.binaryHandler(lua.Len, v, again); !handler.IsNil() {
		return t.invoke(&op.Site, op.Frame, handler, v, again)
	}
	t.typeError(op.At, "get length of", v, t.nameOf(op.Left))
	return op.Errcont
}

// HasRawLength reports whether #table needs no metamethod.
func (t *Thread) HasRawLength(table *values.Table) bool {
	return table.Meta() == nil || t.lacksLength(table.Meta())
}

//go:noinline
func (t *Thread) lacksLength(meta *values.Table) bool {
	return !t.tableLength || t.events[lua.Len].Raw(meta).IsNil()
}

// HasPairs reports whether table has a __pairs.
func (t *Thread) HasPairs(table *values.Table) bool {
	return table.Meta() != nil && !t.events[pairsEvent].Raw(table.Meta()).IsNil()
}
