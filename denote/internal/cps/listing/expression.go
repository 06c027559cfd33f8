package listing

import "denote/syntax/lua"

// A local, a constant or an upvalue gets its instruction only when its value is
// asked for, which may be on a later line: each function here is told which.

// maxDepth bounds the recursion along a chain such as a+b+c. What lies deeper has no events.
const maxDepth = 10_000

// bare returns e without parentheses, and a constant's literal for its name.
func bare(e lua.Expr) lua.Expr {
	for p, ok := e.(*lua.Paren); ok; p, ok = e.(*lua.Paren) {
		e = p.Inner
	}
	if x, ok := e.(*lua.Name); ok && x.Local != nil && x.Local.Constant != nil {
		return x.Local.Constant
	}
	return e
}

// localOf returns the variable that e is, if it is a local of this function.
func localOf(e lua.Expr) *lua.Local {
	if x, ok := bare(e).(*lua.Name); ok && x.Upvalue == 0 {
		return x.Local
	}
	return nil
}

// isNumeral reports whether e is a number, or arithmetic on numbers that is done before the run.
func isNumeral(e lua.Expr) bool {
	for range maxDepth / 100 {
		switch n := bare(e).(type) {
		case *lua.Integer, *lua.Number:
			return true
		case *lua.Unary:
			if e = n.Operand; n.Op != lua.Neg && n.Op != lua.BNot {
				return false
			}
		case *lua.Binary:
			if e = n.Left; n.Op >= lua.Concat && n.Op <= lua.Or || !isNumeral(n.Right) {
				return false
			}
		default:
			return false
		}
	}
	return false
}

// isLarge reports whether e is a numeral that a comparison cannot hold: one with a fraction, or beyond a byte.
func isLarge(e lua.Expr) bool {
	switch n := bare(e).(type) {
	case *lua.Integer:
		return n.Value < -127 || n.Value > 128
	case *lua.Number:
		return n.Value != float64(int8(n.Value-1))+1
	}
	return false
}

// truthOf reports whether e is a constant, and if so whether it counts as true.
func truthOf(e lua.Expr) (truth, constant bool) {
	switch e := bare(e).(type) {
	case *lua.Nil:
		return false, true
	case *lua.Bool:
		return e.Value, true
	case *lua.String:
		return true, true
	case *lua.Unary:
		if e.Op == lua.Not {
			truth, constant = truthOf(e.Operand)
			return !truth, constant
		}
	}
	return true, isNumeral(e)
}

// fits reports whether e is a constant that an instruction can name.
func (b *builder) fits(e lua.Expr) bool {
	switch e := bare(e).(type) {
	case *lua.String:
		return b.isNear(e.Value)
	case *lua.Number:
		return b.isNear(e.Value)
	}
	_, constant := truthOf(e)
	return constant && len(b.constants) < 256
}

// operand lists e unless an instruction can use it where it is: a local, perhaps a constant, or nil for a waiting value.
func (b *builder) operand(e lua.Expr, line int32, orConstant bool) {
	if e != nil && localOf(e) == nil && (!orConstant || !b.fits(e)) {
		b.load(e, line)
	}
}

// load lists the evaluation of e into a slot.
func (b *builder) load(e lua.Expr, line int32) {
	if b.depth++; b.depth < maxDepth {
		b.loadWithin(e, line)
	}
	b.depth--
}

func (b *builder) loadWithin(whole lua.Expr, line int32) {
	if _, isNil := bare(whole).(*lua.Nil); isNil {
		b.fresh(line, temporary, 1)
		return
	} else if _, constant := truthOf(whole); constant {
		b.fits(whole)
		b.emit(line)
		return
	} else if _, isLogical := asLogical(whole); isLogical || decides(whole) {
		b.logical(whole, line)
		return
	}
	switch e := bare(whole).(type) {
	case *lua.Vararg:
		if b.function.MakesRest { // its table may be at fault
			b.operate(e, Value, b.before(e))
		} else {
			b.emit(b.before(e))
		}
	case *lua.Name:
		b.variable(e, whole, line)
	case *lua.Function:
		b.emit(e.LastLine)
	case *lua.Table:
		b.table(e)
	case *lua.Unary:
		if b.operand(e.Operand, b.last(e), false); e.Op == lua.Not {
			b.emit(e.Line)
		} else {
			b.operate(e, Value, e.Line)
		}
	case *lua.Binary:
		b.binary(e)
	case *lua.Index:
		if b.address(e); b.isRest(e.Object) && !b.function.MakesRest {
			b.emit(e.Line)
		} else {
			b.operate(e, Value, e.Line)
		}
	case *lua.Call:
		b.load(e.Func, b.last(e.Func))
		b.call(e, e.Args)
	case *lua.MethodCall:
		if b.operand(e.Object, e.MethodLine, false); !b.isNear(e.Method) {
			b.emit(e.MethodLine)
		}
		b.operate(e, Value, e.MethodLine)
		b.call(e, e.Args)
	}
}

func (b *builder) variable(x *lua.Name, whole lua.Expr, line int32) {
	switch {
	case x.Local == nil:
		b.address(x)
		b.operate(x, Value, x.Line)
	case x.Upvalue > 0 && whole != lua.Expr(x):
		b.emit(b.last(whole))
	default:
		b.emit(line)
	}
}

// isRest reports whether e is the function's named varargs.
func (b *builder) isRest(e lua.Expr) bool {
	return b.function.Rest != nil && localOf(e) == b.function.Rest
}

// address lists the object and the key of a field or a global.
func (b *builder) address(target lua.Expr) {
	switch e := target.(type) {
	case *lua.Name:
		if e.Local == nil && !b.isNear(e.Name) && b.revised() {
			b.emit(b.last(e))
		}
	case *lua.Index:
		if _, constant := truthOf(e.Key); constant && b.isRest(e.Object) {
			b.load(e.Key, b.last(e))
			return
		}
		x, _ := e.Object.(*lua.Name)
		late := x != nil && x.Upvalue > 0 && b.revised()
		if !late {
			b.operand(e.Object, b.last(e.Object), false)
		}
		if named := b.key(e.Key, b.last(e)); late && !named {
			b.emit(b.last(e))
		}
	}
}

// key lists a key that ends before a line, and reports whether it is a name that needs no instruction.
func (b *builder) key(e lua.Expr, line int32) (named bool) {
	const longestName = 40
	s, isString := bare(e).(*lua.String)
	i, isInteger := bare(e).(*lua.Integer)
	switch _, constant := truthOf(e); {
	case isString && (len(s.Value) <= longestName || !b.revised()) && b.fits(e):
		return true
	case isInteger && uint64(i.Value) < 256:
	case constant:
		b.operand(e, line, !b.revised())
	default:
		b.operand(e, b.last(e), false)
	}
	return false
}

func (b *builder) call(e lua.Expr, args []lua.Expr) {
	b.adjust(args, 0, temporary, b.last(e))
	b.operate(e, Call, e.Location().Line)
}

func (b *builder) table(e *lua.Table) {
	const itemsPerBatch = 50
	b.emit(b.before(e))
	items := 0
	for i, f := range e.Fields {
		switch {
		case f.Key != nil:
			b.key(f.Key, b.before(f.Value))
			b.operand(f.Value, f.Line, true)
			b.emit(f.Line)
		case i == len(e.Fields)-1:
			b.load(f.Value, b.last(e))
			items++
		default:
			b.load(f.Value, b.after(f.Value))
			if items++; items == itemsPerBatch {
				b.emit(b.after(f.Value))
				items = 0
			}
		}
	}
	if items > 0 {
		b.emit(b.last(e))
	}
}

// binary lists an operator that is not a test.
func (b *builder) binary(e *lua.Binary) {
	if e.Op != lua.Concat {
		b.operands(e)
		b.operate(e, Value, e.Line)
		return
	}
	rest := e
	for {
		b.load(rest.Left, b.after(rest.Left))
		next, ok := bare(rest.Right).(*lua.Binary)
		if !ok || next.Op != lua.Concat {
			break
		}
		rest = next
	}
	b.load(rest.Right, b.last(rest))
	b.operate(e, Value, e.Line)
}

// operands lists those of arithmetic or a comparison. After 5.1, only some instructions can name a constant.
func (b *builder) operands(e *lua.Binary) {
	isEquality := e.Op == lua.Eq || e.Op == lua.Ne
	isOrder := e.Op >= lua.Lt && e.Op <= lua.Ge
	waits := b.revised() && isNumeral(e.Left) && (!isOrder || !isLarge(e.Left))
	if !waits {
		b.operand(e.Left, b.after(e.Left), !b.revised() || isEquality)
	}
	b.operand(e.Right, b.last(e), !b.revised() || isEquality || isNumeral(e.Right) && (!isOrder || !isLarge(e.Right)))
	if waits && (e.Op == lua.Sub || e.Op >= lua.Div && e.Op <= lua.Pow || e.Op == lua.IDiv || e.Op == lua.Shr) {
		b.emit(b.last(e))
	}
}
