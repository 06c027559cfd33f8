package core

import (
	"cmp"
	"strings"

	syntax "denote/syntax/rho"
)

// Unary returns `op v`.
func (rt *Runtime) Unary(op syntax.Op, v Value) (Value, error) {
	switch v := v.(type) {
	case Int:
		switch op {
		case syntax.Add, syntax.Sub:
			return rt.intOp(op, newInt(0), v)
		case syntax.Complement:
			return rt.intOp(syntax.Sub, newInt(-1), v)
		}
	case Real:
		if op == syntax.Add || op == syntax.Sub {
			return realOp(op, newInt(0), v)
		}
	case Bool:
		if op == syntax.Not {
			return !v, nil
		}
	}
	return nil, faultf(syntax.TypeError, "cannot apply %s to %s", op, describe(v))
}

// Binary returns `a op b`.
func (rt *Runtime) Binary(op syntax.Op, a, b Value) (Value, error) {
	switch op {
	case syntax.Eq, syntax.Ne:
		equal, err := rt.Equal(a, b)
		return Bool(equal == (op == syntax.Eq)), err
	case syntax.Lt, syntax.Le, syntax.Gt, syntax.Ge:
		return rt.order(op, a, b)
	case syntax.And, syntax.Or:
		return logic(op, a, b)
	}
	x, aInt := a.(Int)
	y, bInt := b.(Int)
	switch {
	case aInt && bInt:
		return rt.intOp(op, x, y)
	case isNumber(a) && isNumber(b):
		return realOp(op, a, b)
	case op == syntax.Add:
		return rt.concat(a, b)
	case op == syntax.Mul && bInt && isSequence(a):
		return rt.repeat(a, y)
	case op == syntax.Mul && aInt && isSequence(b):
		return rt.repeat(b, x)
	}
	return logic(op, a, b)
}

func isNumber(v Value) bool { return Is(v, syntax.IntType) || Is(v, syntax.RealType) }

func isSequence(v Value) bool { return Is(v, syntax.ListType) || Is(v, syntax.StringType) }

func wrongOperands(op syntax.Op, a, b Value) error {
	hint := ""
	switch {
	case op != syntax.Add:
	case Is(a, syntax.ListType):
		hint = "; to add an item, write xs + [x]"
	case Is(a, syntax.StringType) || Is(b, syntax.StringType):
		hint = "; str(x) makes a String of any value"
	}
	return faultf(syntax.TypeError, "cannot apply %s to %s and %s%s", op, describe(a), describe(b), hint)
}

func logic(op syntax.Op, a, b Value) (Value, error) {
	x, aBool := a.(Bool)
	y, bBool := b.(Bool)
	if aBool && bBool {
		switch op {
		case syntax.And, syntax.BitAnd:
			return x && y, nil
		case syntax.Or, syntax.BitOr:
			return x || y, nil
		case syntax.BitXor:
			return Bool(x != y), nil
		}
	}
	return nil, wrongOperands(op, a, b)
}

func (rt *Runtime) order(op syntax.Op, a, b Value) (Value, error) {
	sign, ordered, err := rt.compare(a, b)
	switch {
	case !ordered:
		return nil, wrongOperands(op, a, b)
	case sign < 0:
		return Bool(op == syntax.Lt || op == syntax.Le), err
	case sign > 0:
		return Bool(op == syntax.Gt || op == syntax.Ge), err
	default:
		return Bool(op == syntax.Le || op == syntax.Ge), err
	}
}

// compare returns the sign of a - b, if they are two numbers or two strings.
func (rt *Runtime) compare(a, b Value) (sign int, ordered bool, err error) {
	switch x := a.(type) {
	case Int:
		switch y := b.(type) {
		case Int:
			return x.Cmp(y.Int), true, rt.work(min(x.Size(), y.Size()))
		case Real:
			return compareMixed(x, y), true, nil
		}
	case Real:
		switch y := b.(type) {
		case Int:
			return -compareMixed(y, x), true, nil
		case Real:
			return cmp.Compare(x, y), true, nil
		}
	case String:
		if y, ok := b.(String); ok {
			return strings.Compare(x.text, y.text), true, rt.work(int64(min(len(x.text), len(y.text))))
		}
	}
	return 0, false, nil
}

// Equal compares numbers, strings, lists and faults by content, and other
// values by identity. Lists may nest deeper than Go's stack, so it keeps its own.
func (rt *Runtime) Equal(a, b Value) (bool, error) {
	type pair struct {
		a, b *List
		next int64
	}
	var open []pair
	for {
		x, aList := a.(*List)
		y, bList := b.(*List)
		if !aList || !bList {
			if equal, err := rt.equalAtoms(a, b); !equal || err != nil {
				return false, err
			}
		} else if x.length != y.length {
			return false, nil
		} else if x != y && x.length > 0 {
			open = append(open, pair{x, y, 0})
		}
		if len(open) == 0 {
			return true, nil
		}
		top := &open[len(open)-1]
		a, b = top.a.at(top.next), top.b.at(top.next)
		if top.next++; top.next == top.a.length {
			open = open[:len(open)-1]
		}
		if err := rt.work(itemBytes); err != nil {
			return false, err
		}
	}
}

func (rt *Runtime) equalAtoms(a, b Value) (bool, error) {
	if sign, ordered, err := rt.compare(a, b); ordered {
		return sign == 0, err
	}
	x, aFault := a.(*Fault)
	y, bFault := b.(*Fault)
	return a == b || aFault && bFault && *x == *y, nil
}

// Matches reports whether v matches the pattern of a case that has no guard.
func (rt *Runtime) Matches(c *syntax.Case, v Value) (bool, error) {
	if c.Literal == nil {
		return Is(v, c.Type), nil
	}
	pattern, err := rt.Literal(c.Literal)
	if err != nil {
		return false, err
	}
	return rt.Equal(v, pattern)
}

func (rt *Runtime) concat(a, b Value) (Value, error) {
	switch x := a.(type) {
	case *List:
		if y, ok := b.(*List); ok {
			return x.concat(y)
		}
	case String:
		if y, ok := b.(String); ok {
			return rt.concatStrings(x, y)
		}
	}
	return nil, wrongOperands(syntax.Add, a, b)
}

func (rt *Runtime) repeat(seq Value, n Int) (Value, error) {
	times := max(n.clamp(), 0)
	if s, ok := seq.(String); ok {
		return rt.repeatString(s, times)
	}
	return seq.(*List).repeat(times)
}
