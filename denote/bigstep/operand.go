package bigstep

import (
	"fmt"
	"strings"

	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/values"
)

// An operand is a value on its way into an operation, with where it came from.
type operand struct {
	value value
	expr  lua.Expr // for naming it in an error; may be nil
	// local is set if expr is one of the function's own locals. lua5.1 reads
	// those only when it operates, so `x + f()` sees what f has put in x.
	local *variable
}

// operand returns v, the value of e, as an operand.
func (t *thread) operand(e lua.Expr, v value) operand {
	o := operand{value: v, expr: e}
	if x, ok := origin(e).(*lua.Name); ok {
		o.local = t.frame.locals.find(x.Name)
	}
	return o
}

func (t *thread) evalOperand(e lua.Expr) (operand, error) {
	v, err := t.evalOne(e)
	return t.operand(e, v), err
}

// now returns o with the value that an operation would find in it.
func (o operand) now() operand {
	if o.local != nil {
		o.value = o.local.value
	}
	return o
}

// detach fixes the value of o, if o is the variable v.
func (o *operand) detach(v *variable) {
	if v != nil && o.local == v {
		o.value, o.local = v.value, nil
	}
}

// origin returns the part of e that lua5.1 makes code for: e without its
// parentheses, and without a constant that an and or an or passes over.
func origin(e lua.Expr) lua.Expr {
	for {
		switch outer := e.(type) {
		case *lua.Paren:
			e = outer.Inner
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
	case *lua.Nil:
		return false, true
	case *lua.Bool:
		return e.Value, true
	case *lua.Number, *lua.String:
		return true, true
	}
	return false, false
}

// passesOver reports whether op is and or or, and takes its right operand after a left one of this truth.
func passesOver(op lua.Op, truth bool) bool { return op == lua.And && truth || op == lua.Or && !truth }

// nameOf returns what lua5.1's messages call e, such as "local" and "x", if anything.
func (f *frame) nameOf(e lua.Expr) (kind, name string) {
	switch e := origin(e).(type) {
	case *lua.Name:
		_, kind = f.lookup(e.Name)
		return kind, e.Name
	case *lua.Index:
		if key, ok := origin(e.Key).(*lua.String); ok {
			name, _, _ := strings.Cut(key.Value, "\x00") // lua5.1 keeps names as C strings
			return "field", name
		}
		return "field", "?"
	}
	return "", ""
}

// nameOfCallee is nameOf for the function that is called at site.
func (f *frame) nameOfCallee(site lua.Node) (kind, name string) {
	switch site := site.(type) {
	case *lua.Call:
		return f.nameOf(site.Func)
	case *lua.MethodCall:
		return "method", site.Method
	case *lua.GenericFor:
		return "local", generatorName
	}
	return "", ""
}

// errorf returns a Lua error, with the current position unless a native is running.
func (t *thread) errorf(format string, args ...any) error {
	message := fmt.Sprintf(format, args...)
	if c := t.frame.closure; c != nil {
		message = fmt.Sprintf("%s:%d: %s", c.unit.ID, t.frame.line, message)
	}
	return &lib.Thrown{Value: values.String(message)}
}

// typeError reports that o is of the wrong type for an action.
func (t *thread) typeError(action string, o operand) error {
	kind, name := t.frame.nameOf(o.expr)
	return t.namedTypeError(action, o.value, kind, name)
}

func (t *thread) namedTypeError(action string, v value, kind, name string) error {
	if kind == "" {
		return t.errorf("attempt to %s a %s value", action, v.Type())
	}
	return t.errorf("attempt to %s %s '%s' (a %s value)", action, kind, name, v.Type())
}
