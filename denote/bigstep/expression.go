package bigstep

import (
	"math"
	"slices"
	"strings"

	"denote/syntax/lua"
	"denote/values"
)

// eval is the judgement e ⇓ vs. The list lasts until the frame's next statement.
//
// The first premise of a binary operation, an access or a call is its leftmost
// operand. A chain of those may be of any length, so eval descends it in a
// loop, and hands each rule the value of that premise on the way back.
func (t *thread) eval(e lua.Expr) (vs []value, err error) {
	outside := len(t.chain)
	for ; e != nil; e = lua.Spine(e) {
		t.beginExpression(e)
		t.chain = append(t.chain, e)
	}
	t.nesting++
	for i := len(t.chain) - 1; i >= outside; i-- {
		if err == nil {
			vs, err = t.conclude(t.chain[i], at(vs, 0))
			vs = t.hold(vs...)
		}
		t.endExpression(vs, err)
	}
	t.nesting--
	t.chain = t.chain[:outside]
	return vs, err
}

// conclude applies the rule for e, whose leftmost operand, if any, gave left.
func (t *thread) conclude(e lua.Expr, left value) ([]value, error) {
	var v value
	var err error
	switch e := e.(type) {
	case *lua.Nil, *lua.Bool, *lua.Integer, *lua.Number, *lua.String:
		v = literal(e)
	case *lua.Vararg:
		return t.vararg(e)
	case *lua.Name:
		v, err = t.variable(e)
	case *lua.Function:
		v = t.functionDef(e)
	case *lua.Table:
		v, err = t.tableConstructor(e)
	case *lua.Paren:
		v, err = t.enclosed(e)
	case *lua.Unary:
		v, err = t.unop(e)
	case *lua.Binary:
		v, err = t.binop(e, left)
	case *lua.Index:
		v, err = t.access(e, left)
	case *lua.Call, *lua.MethodCall:
		return t.functionCall(e, left)
	}
	return t.hold(v), err
}

// evalOne returns the first value of e, or nil if it has none.
func (t *thread) evalOne(e lua.Expr) (value, error) {
	vs, err := t.eval(e)
	return at(vs, 0), err
}

// e ⇓ v vs, es ⇓ ws ⊢ e, es ⇓ v ws: only the last of a list keeps all its values
func (t *thread) evalList(list []lua.Expr) ([]value, error) {
	all := make([]value, 0, len(list))
	for i, e := range list {
		vs, err := t.eval(e)
		if err != nil {
			return nil, err
		}
		if i == len(list)-1 {
			return append(all, vs...), nil
		}
		all = append(all, at(vs, 0))
	}
	return all, nil
}

// ⊢ v ⇓ v
func literal(e lua.Expr) value {
	switch e := e.(type) {
	case *lua.Bool:
		return values.Bool(e.Value)
	case *lua.Integer:
		return values.Integer(e.Value)
	case *lua.Number:
		return values.Number(e.Value)
	case *lua.String:
		return values.String(e.Value)
	}
	return value{}
}

// ⊢ ... ⇓ the extra arguments of this call
// they have the name t ⊢ ... ⇓ t[1], ..., t[t.n]
func (t *thread) vararg(e *lua.Vararg) ([]value, error) {
	rest := t.frame.rest
	if rest == nil {
		return t.frame.varargs, nil
	}
	t.frame.line = e.Line
	switch n := rest.GetString("n"); {
	case !n.IsInteger() || n.Integer() < 0 || n.Integer() > math.MaxInt32/2:
		return nil, t.errorf("vararg table has no proper 'n'")
	case n.Integer() > int64(t.rt.MaxResults):
		return nil, t.errorf("stack overflow")
	default:
		vs := make([]value, n.Integer())
		for i := range vs {
			vs[i] = rest.GetInt(i + 1)
		}
		return vs, nil
	}
}

// x ↦ v is in scope ⊢ x ⇓ v
// x is not in scope ⊢ x ⇓ _ENV["x"], where in 5.1 _ENV is the function's environment
func (t *thread) variable(x *lua.Name) (value, error) {
	v, kind := t.frame.lookup(x.Name)
	t.rule(kind)
	if v != nil {
		return v.value, nil
	}
	t.frame.line = x.Line
	return t.index(t.globals(x), values.String(x.Name))
}

// ⊢ function (xs) ss end ⇓ a new closure of it, its free variables and the current globals
func (t *thread) functionDef(e *lua.Function) value {
	maker := t.frame.closure
	c := newClosure(maker.unit, e, maker.Env)
	needsEnv := false
	for name, ifGlobal := range c.unit.survey(e).free {
		if v, _ := t.frame.lookup(name); v != nil {
			c.upvalues = append(c.upvalues, binding{name, v})
		} else {
			needsEnv = needsEnv || ifGlobal
		}
	}
	if _, has := c.upvalues.find(envName); needsEnv && !has && t.version.HasEnv() {
		env, _ := t.frame.lookup(envName)
		c.upvalues = append(c.upvalues, binding{envName, env})
	}
	// The order in which the collector meets them must not vary from run to run.
	slices.SortFunc(c.upvalues, func(a, b binding) int { return strings.Compare(a.name, b.name) })
	return c.Value()
}

// itemBatch is how many items of a constructor C Lua stores at a time. It
// decides which of an item and a field with the same key is stored last.
const itemBatch = 50

// fields ⇓ keys and values, in order ⊢ {fields} ⇓ a new table of them
func (t *thread) tableConstructor(e *lua.Table) (value, error) {
	table := t.rt.Heap.NewTable(countFields(e))
	t.hold(table.Value())
	next, items := 1, []value(nil)
	for i, f := range e.Fields {
		if len(items) == itemBatch {
			table.SetList(next, items)
			next, items = next+itemBatch, items[:0]
		}
		if f.Key != nil {
			if err := t.field(table, f); err != nil {
				return value{}, err
			}
			continue
		}
		vs, err := t.eval(f.Value)
		if err != nil {
			return value{}, err
		}
		if i == len(e.Fields)-1 {
			items = append(items, vs...)
		} else {
			items = append(items, at(vs, 0))
		}
	}
	table.SetList(next, items)
	return table.Value(), nil
}

// countFields returns how many items and keyed fields e is sure to have.
func countFields(e *lua.Table) (items, keyed int) {
	for i, f := range e.Fields {
		if f.Key != nil {
			keyed++
		} else if i < len(e.Fields)-1 || !lua.IsMulti(f.Value) {
			items++
		}
	}
	return items, keyed
}

// k ⇓ key, e ⇓ v ⊢ [k] = e stores v at key
func (t *thread) field(table *values.Table, f lua.Field) error {
	key, err := t.evalOperand(f.Key)
	if err != nil {
		return err
	}
	v, err := t.evalOne(f.Value)
	if err != nil {
		return err
	}
	t.frame.line = f.Line
	return t.setIndex(operand{value: table.Value()}, key.now().value, v)
}

// e ⇓ v vs ⊢ (e) ⇓ v
// e ⇓ no values ⊢ (e) ⇓ nil
func (t *thread) enclosed(e *lua.Paren) (value, error) { return t.evalOne(e.Inner) }

// e ⇓ v ⊢ op e ⇓ op v
func (t *thread) unop(e *lua.Unary) (value, error) {
	a, err := t.evalOperand(e.Operand)
	if err != nil {
		return value{}, err
	}
	t.frame.line = e.Line
	switch e.Op {
	case lua.Not:
		return values.Bool(!a.value.Truth()), nil
	case lua.Len:
		return t.length(a)
	case lua.BNot:
		return t.bitwise(lua.BNot, a, a)
	}
	return t.arithmetic(lua.Neg, a, a)
}

// e₁ ⇓ v₁, e₂ ⇓ v₂ ⊢ e₁ op e₂ ⇓ v₁ op v₂
func (t *thread) binop(e *lua.Binary, left value) (value, error) {
	if e.Op == lua.And || e.Op == lua.Or {
		return t.shortCircuit(e, left)
	}
	right, err := t.evalOne(e.Right)
	if err != nil {
		return value{}, err
	}
	t.frame.line = e.Line
	return t.operate(e, left, right)
}

// e₁ ⇓ v₁, v₁ decides ⊢ e₁ and e₂ ⇓ v₁, and likewise for or
// e₁ ⇓ v₁, v₁ does not, e₂ ⇓ v₂ ⊢ e₁ and e₂ ⇓ v₂
func (t *thread) shortCircuit(e *lua.Binary, left value) (value, error) {
	if passesOver(e.Op, left.Truth()) {
		return t.evalOne(e.Right)
	}
	return left, nil
}

// e ⇓ o, k ⇓ v ⊢ e[k] ⇓ o[v]
func (t *thread) access(e *lua.Index, object value) (value, error) {
	key, err := t.evalOne(e.Key)
	if err != nil {
		return value{}, err
	}
	t.frame.line = e.Line
	return t.index(t.indexed(t.operand(e.Object, object), e).now(), key)
}

// e ⇓ f, es ⇓ vs, f applied to vs gives ws ⊢ e(es) ⇓ ws
func (t *thread) functionCall(e lua.Expr, left value) ([]value, error) {
	f, args, err := t.application(e, left)
	if err != nil {
		return nil, err
	}
	return t.call(e, f, args)
}

// application returns the function and arguments of a call: e:m(es) is e.m(e, es),
// with e evaluated once.
func (t *thread) application(e lua.Expr, left value) (f value, args []value, err error) {
	switch e := e.(type) {
	case *lua.Call:
		f = left
		args, err = t.evalList(e.Args)
	case *lua.MethodCall:
		t.frame.line = e.MethodLine
		if f, err = t.index(operand{value: left, expr: e.Object}, values.String(e.Method)); err != nil {
			return f, nil, err
		}
		t.hold(f)
		args, err = t.evalList(e.Args)
		args = slices.Insert(args, 0, left)
	}
	t.frame.line = e.Location().Line
	return f, args, err
}
