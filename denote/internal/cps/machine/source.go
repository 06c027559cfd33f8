package machine

import (
	"denote/syntax/lua"
	"denote/values"
)

// This file is the little that the machine knows of expressions: enough to name them in messages.

// A Temporary is an expression whose value is waiting in a slot. It keeps its
// source, if it has one, for error messages.
type Temporary struct {
	lua.Expr
	Slot Slot
}

// Environment is the table that a global is a field of, in a version without _ENV.
type Environment struct{ lua.Expr }

// EnvOf returns the expression that the global g is a field of.
func EnvOf(g *lua.Name) lua.Expr {
	if g.Env != nil {
		return g.Env
	}
	return Environment{}
}

// IsUnpackedRest reports whether e is the r of f's `...r`, and that is not made a table.
func IsUnpackedRest(f *lua.Function, e lua.Expr) bool {
	return f.Rest != nil && !f.MakesRest && OwnLocal(e) == f.Rest
}

// Bare returns e without parentheses, which only matter to how many values it
// has, and with its literal in place of the name of a constant.
func Bare(e lua.Expr) lua.Expr {
	for {
		switch outer := e.(type) {
		case *lua.Paren:
			e = outer.Inner
		case *lua.Name:
			if outer.Local == nil || outer.Local.Constant == nil {
				return e
			}
			return outer.Local.Constant
		case *lua.Binary:
			if !isRightOperand(outer) {
				return e
			}
			e = outer.Right
		default:
			return e
		}
	}
}

// isRightOperand reports whether e is `1 and x`, `nil or x` or the like, which C Lua compiles as x.
func isRightOperand(e *lua.Binary) bool {
	if e.Op != lua.And && e.Op != lua.Or {
		return false
	}
	left := e.Left
	for p, ok := left.(*lua.Paren); ok; p, ok = left.(*lua.Paren) {
		left = p.Inner
	}
	if _, isName := left.(*lua.Name); isName {
		left = Bare(left)
	}
	_, negated := left.(*lua.Unary)
	v, ok := Constant(left)
	return ok && !negated && v.Truth() == (e.Op == lua.And)
}

// OwnLocal returns the variable that e is, if it is a local of this function.
func OwnLocal(e lua.Expr) *lua.Local {
	if x, ok := Bare(e).(*lua.Name); ok && x.Upvalue == 0 {
		return x.Local
	}
	return nil
}

// Constant returns the value of a literal, which may be negated.
func Constant(e lua.Expr) (values.Value, bool) {
	switch e := e.(type) {
	case *lua.Nil:
		return values.Value{}, true
	case *lua.Bool:
		return values.Bool(e.Value), true
	case *lua.Number:
		return values.Number(e.Value), true
	case *lua.Integer:
		return values.Integer(e.Value), true
	case *lua.String:
		return values.String(e.Value), true
	case *lua.Unary:
		if n, ok := e.Operand.(*lua.Number); ok && e.Op == lua.Neg {
			return values.Number(-n.Value), true
		} else if n, ok := e.Operand.(*lua.Integer); ok && e.Op == lua.Neg {
			return values.Integer(-n.Value), true
		}
	}
	return values.Value{}, false
}
