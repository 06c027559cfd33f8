package bigstep

import (
	"denote/syntax/lua"
	"denote/values"
)

// An address is what the left side of an assignment evaluates to: a variable,
// or else a key in an object. A global is a key in the table of globals.
type address struct {
	name        string // of the variable or the global
	variable    *variable
	object, key operand
}

// addresses evaluates the targets of an assignment, from the left.
func (t *thread) addresses(targets []lua.Expr) ([]address, error) {
	list := make([]address, len(targets))
	for i, target := range targets {
		var err error
		switch target := target.(type) {
		case *lua.Name:
			list[i] = t.variableAddress(target)
		case *lua.Index:
			list[i], err = t.fieldAddress(target)
		}
		if err != nil {
			return nil, err
		}
		// In `t[i], i = ...`, the store to i must not move t[i].
		for j := range i {
			list[j].object.detach(list[i].variable)
			list[j].key.detach(list[i].variable)
		}
	}
	return list, nil
}

// x is in scope ⊢ x ⇓ its variable
// x is not ⊢ x ⇓ ⟨globals, "x"⟩
func (t *thread) variableAddress(x *lua.Name) address {
	if v, _ := t.frame.lookup(x.Name); v != nil {
		return address{name: x.Name, variable: v}
	}
	return t.globalAddress(x)
}

func (t *thread) globalAddress(x *lua.Name) address {
	return address{name: x.Name, object: t.globals(x), key: operand{value: values.String(x.Name)}}
}

// e ⇓ o, k ⇓ v ⊢ e[k] ⇓ ⟨o, v⟩
func (t *thread) fieldAddress(e *lua.Index) (a address, err error) {
	if a.object, err = t.evalOperand(e.Object); err == nil {
		a.key, err = t.evalOperand(e.Key)
		a.object = t.indexed(a.object, e)
	}
	return a, err
}

func (t *thread) store(a *address, v value) error {
	t.noteStore(a, v)
	switch {
	case a.variable != nil:
		a.variable.value = v
		return nil
	case a.name != "" && !t.version.HasEnv(): // the values may have called setfenv
		a.object = t.globals(nil)
	}
	return t.setIndex(a.object.now(), a.key.now().value, v)
}
