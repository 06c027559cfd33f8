package fast

import (
	"denote/denote/internal/cps/equations"
	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
	"denote/values"
)

// A form is a kind of operand that a fast path can get at without a call. An
// expression may have several, and the lowest is the most specific.
type form uint16

const (
	absentForm     form = 1 << iota // no argument
	openForm                        // any number of arguments, already placed
	slotForm                        // a temporary, or a local that no closure shares
	nilForm                         // nil
	numeralForm                     // a literal number
	constantForm                    // any literal
	upvalueForm                     // a variable of an enclosing function
	cellForm                        // a local that closures share
	globalForm                      // a global variable
	fieldForm                       // x.name, where x has the slotForm
	memberForm                      // x.name, where x is a global
	elementForm                     // x[y], where both have the slotForm
	offsetForm                      // x + n or x - n, where x has the slotForm and n is a numeral
	productForm                     // x * y, where both have the slotForm
	arithmeticForm                  // an operation that usually gives a number
	otherForm                       // anything
)

// moreValues stands for the last arguments of a call when they have the openForm.
type moreValues struct{ lua.Expr }

// pick returns the most specific form of e among those offered.
func pick(e lua.Expr, offered form) form {
	forms := (formsOf(e) | otherForm) & offered
	return forms & -forms
}

func formsOf(e lua.Expr) form {
	switch e := machine.Bare(e).(type) {
	case nil:
		return absentForm
	case moreValues:
		return openForm
	case *machine.Temporary:
		return slotForm
	case *lua.Nil:
		return nilForm | constantForm
	case *lua.Number:
		return numeralForm | constantForm
	case *lua.Bool, *lua.String:
		return constantForm
	case *lua.Name:
		return variableForm(e)
	case *lua.Index:
		return indexForm(e)
	case *lua.Unary:
		if _, ok := machine.Constant(e); ok {
			return numeralForm | constantForm
		} else if e.Op != lua.Not {
			return arithmeticForm
		}
	case *lua.Binary:
		return binaryForms(e)
	}
	return otherForm
}

func indexForm(e *lua.Index) form {
	switch {
	case isSlot(e.Object) && IsString(e.Key):
		return fieldForm
	case isSlot(e.Object) && isSlot(e.Key):
		return elementForm
	case isGlobal(e.Object) && IsString(e.Key):
		return memberForm
	}
	return otherForm
}

func binaryForms(e *lua.Binary) form {
	_, byNumeral := machine.Bare(e.Right).(*lua.Number)
	switch {
	case (e.Op == lua.Add || e.Op == lua.Sub) && byNumeral && isSlot(e.Left):
		return offsetForm | arithmeticForm
	case e.Op == lua.Mul && isSlot(e.Left) && isSlot(e.Right):
		return productForm | arithmeticForm
	case equations.IsArithmetic(e.Op):
		return arithmeticForm
	}
	return otherForm
}

func isGlobal(e lua.Expr) bool {
	x, ok := machine.Bare(e).(*lua.Name)
	return ok && x.Local == nil
}

func variableForm(x *lua.Name) form {
	switch {
	case x.Local == nil:
		return globalForm
	case x.Upvalue > 0:
		return upvalueForm
	case x.Local.Captured:
		return cellForm
	}
	return slotForm
}

func isSlot(e lua.Expr) bool {
	switch e := machine.Bare(e).(type) {
	case *machine.Temporary:
		return true
	case *lua.Name:
		return variableForm(e) == slotForm
	}
	return false
}

func IsString(e lua.Expr) bool {
	_, ok := machine.Bare(e).(*lua.String)
	return ok
}

// The rest take apart an expression whose form is known.

func (env specialiser) slotOf(e lua.Expr) Slot {
	if x := machine.OwnLocal(e); x != nil {
		return env.Slot(x)
	}
	return machine.Bare(e).(*machine.Temporary).Slot
}

func (env specialiser) constantOf(e lua.Expr) values.Value {
	if s, ok := machine.Bare(e).(*lua.String); ok {
		return env.Thread.Constants.Intern(s.Value)
	}
	v, _ := machine.Constant(machine.Bare(e))
	return v
}

func upvalueOf(e lua.Expr) int { return int(machine.Bare(e).(*lua.Name).Upvalue - 1) }

func objectOf(e lua.Expr) lua.Expr { return machine.Bare(e).(*lua.Index).Object }

// slotsOf returns the slots of an element or a product.
func (env specialiser) slotsOf(e lua.Expr) (x, y Slot) {
	if index, ok := machine.Bare(e).(*lua.Index); ok {
		return env.slotOf(index.Object), env.slotOf(index.Key)
	}
	product := machine.Bare(e).(*lua.Binary)
	return env.slotOf(product.Left), env.slotOf(product.Right)
}

// offsetOf returns the slot of an offset, and what is added to it.
func (env specialiser) offsetOf(e lua.Expr) (Slot, float64) {
	sum := machine.Bare(e).(*lua.Binary)
	n := machine.Bare(sum.Right).(*lua.Number).Value
	if sum.Op == lua.Sub {
		n = -n
	}
	return env.slotOf(sum.Left), n
}

// fieldOf returns a new cache for the key of a global or a field.
func (env specialiser) fieldOf(e lua.Expr) *values.Field {
	if index, ok := machine.Bare(e).(*lua.Index); ok {
		return new(values.NewField(env.constantOf(index.Key)))
	}
	return new(values.NewField(env.Thread.Constants.Intern(machine.Bare(e).(*lua.Name).Name)))
}
