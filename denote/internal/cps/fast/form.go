package fast

import (
	"math"

	"denote/denote/internal/cps/machine"
	"denote/denote/internal/numeric"
	"denote/syntax/lua"
	"denote/values"
)

// A form is a kind of operand that a fast path can get at without a call. An
// expression may have several, and the lowest is the most specific.
type form uint32

const (
	absentForm   form = 1 << iota // no argument
	openForm                      // any number of arguments, already placed
	slotForm                      // a temporary, or a local that no closure shares
	nilForm                       // nil
	numeralForm                   // a constant float, or an integer that equals one
	constantForm                  // any constant
	upvalueForm                   // a variable of an enclosing function
	cellForm                      // a local that closures share
	envForm                       // the function's environment, in 5.1
	globalForm                    // x.name, where x has the envForm
	upfieldForm                   // x.name, where x has the upvalueForm, as a global has after 5.1
	fieldForm                     // x.name, where x has the slotForm
	memberForm                    // x.name, where x has the globalForm
	upmemberForm                  // x.name, where x has the upfieldForm
	elementForm                   // x[y], where both have the slotForm
	offsetForm                    // x + n or x - n, where x has the slotForm and n is a small whole number
	productForm                   // x * y, where both have the slotForm
	otherForm                     // anything
)

// moreValues stands for the last arguments of a call when they have the openForm.
type moreValues struct{ lua.Expr }

// pick returns the most specific form of e among those offered.
func (env specialiser) pick(e lua.Expr, offered form) form {
	forms := (env.formsOf(e) | otherForm) & offered
	return forms & -forms
}

func (env specialiser) formsOf(e lua.Expr) form {
	switch e := machine.Bare(e).(type) {
	case nil:
		return absentForm
	case moreValues:
		return openForm
	case machine.Environment:
		return envForm
	case *machine.Temporary:
		return slotForm
	case *lua.Nil:
		return nilForm | constantForm
	case *lua.Number:
		return numeralForm | constantForm
	case *lua.Integer:
		return numberForms(values.Integer(e.Value))
	case *lua.Bool, *lua.String:
		return constantForm
	case *lua.Name:
		if e.Local == nil {
			return env.fieldForm(machine.EnvOf(e))
		}
		return variableForm(e)
	case *lua.Index:
		if IsString(e.Key) {
			return env.fieldForm(e.Object)
		} else if isSlot(e.Object) && isSlot(e.Key) {
			return elementForm
		}
	case *lua.Unary, *lua.Binary:
		if n, ok := env.constant(e); ok {
			return numberForms(n)
		} else if b, ok := e.(*lua.Binary); ok && env.isOffset(b) {
			return offsetForm
		} else if ok && b.Op == lua.Mul && isSlot(b.Left) && isSlot(b.Right) {
			return productForm
		}
	}
	return otherForm
}

func numberForms(n values.Value) form {
	if n.IsFloat() || values.Equal(n, values.Number(n.Float())) {
		return numeralForm | constantForm
	}
	return constantForm
}

func variableForm(x *lua.Name) form {
	switch {
	case x.Upvalue > 0:
		return upvalueForm
	case x.Local.Captured:
		return cellForm
	}
	return slotForm
}

func (env specialiser) fieldForm(object lua.Expr) form {
	switch env.formsOf(object) {
	case envForm:
		return globalForm
	case upvalueForm:
		return upfieldForm
	case slotForm:
		return fieldForm
	case globalForm:
		return memberForm
	case upfieldForm:
		return upmemberForm
	}
	return otherForm
}

func (env specialiser) isOffset(e *lua.Binary) bool {
	if e.Op != lua.Add && e.Op != lua.Sub || !isSlot(e.Left) {
		return false
	}
	n, _ := env.constant(e.Right)
	return n.IsNumber() && n.IsInteger() == env.Thread.Runtime.Heap.Integers && math.Abs(n.Float()) < 1<<30
}

// constant returns the value of a literal, or of arithmetic on literals.
func (env specialiser) constant(e lua.Expr) (values.Value, bool) {
	var op lua.Op
	var left, right lua.Expr
	switch e := machine.Bare(e).(type) {
	case *lua.Unary:
		op, left, right = e.Op, e.Operand, e.Operand
	case *lua.Binary:
		op, left, right = e.Op, e.Left, e.Right
	default:
		return machine.Constant(e)
	}
	if machine.IsArithmetic(op) {
		if b, _ := env.constant(right); b.IsNumber() {
			a := b
			if left != right {
				a, _ = env.constant(left)
			}
			if a.IsNumber() {
				v := machine.Calculate(env.Thread.Runtime.Version, op, a, b)
				return v, !v.IsMiss()
			}
		}
	}
	return values.Value{}, false
}

func isSlot(e lua.Expr) bool {
	switch e := machine.Bare(e).(type) {
	case *machine.Temporary:
		return true
	case *lua.Name:
		return e.Local != nil && variableForm(e) == slotForm
	}
	return false
}

// IsString reports whether e is a constant string.
func IsString(e lua.Expr) bool {
	_, ok := machine.Bare(e).(*lua.String)
	return ok
}

// isField reports whether e is o.name, or a global.
func isField(e lua.Expr) bool {
	switch e := machine.Bare(e).(type) {
	case *lua.Name:
		return e.Local == nil
	case *lua.Index:
		return IsString(e.Key)
	}
	return false
}

// The rest take apart an expression whose form is known.

func (env specialiser) slotOf(e lua.Expr) Slot {
	e = machine.Bare(e)
	if x, ok := e.(*lua.Name); ok {
		return env.Slot(x.Local)
	}
	return e.(*machine.Temporary).Slot
}

func (env specialiser) constantOf(e lua.Expr) values.Value {
	if s, ok := machine.Bare(e).(*lua.String); ok {
		return env.Thread.Intern(s.Value)
	}
	v, _ := env.constant(e)
	return v
}

// equalsOf returns the float and the integer that equal a numeral, or Miss if no integer does.
func (env specialiser) equalsOf(e lua.Expr) (float64, values.Value) {
	n := env.constantOf(e)
	if i, ok := numeric.ToInteger(n); ok {
		return n.Float(), values.Integer(i)
	}
	return n.Float(), values.Miss()
}

func upvalueOf(e lua.Expr) int { return int(machine.Bare(e).(*lua.Name).Upvalue - 1) }

func objectOf(e lua.Expr) lua.Expr {
	e = machine.Bare(e)
	if g, ok := e.(*lua.Name); ok {
		return machine.EnvOf(g)
	}
	return e.(*lua.Index).Object
}

func keyOf(e lua.Expr) lua.Expr { return machine.Bare(e).(*lua.Index).Key }

func (env specialiser) factorsOf(e lua.Expr) (x, y Slot) {
	product := machine.Bare(e).(*lua.Binary)
	return env.slotOf(product.Left), env.slotOf(product.Right)
}

// offsetOf returns the slot of an offset, and what is added to it as either kind of number.
func (env specialiser) offsetOf(e lua.Expr) (Slot, float64, int64) {
	sum := machine.Bare(e).(*lua.Binary)
	n := env.constantOf(sum.Right).Float()
	if sum.Op == lua.Sub {
		n = -n
	}
	return env.slotOf(sum.Left), n, int64(n)
}

// fieldOf returns a new cache for the key of a global or a field.
func (env specialiser) fieldOf(e lua.Expr) *values.Field {
	if g, ok := machine.Bare(e).(*lua.Name); ok {
		return env.NewField(g.Name)
	}
	return env.NewField(machine.Bare(keyOf(e)).(*lua.String).Value)
}
