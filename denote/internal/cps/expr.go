package cps

import (
	"fmt"

	"denote/syntax/lua"
	"denote/values"
)

// An eval is the meaning of an expression that has no calls: E⟦e⟧ ρ. If an
// operation fails, it records the error on the thread and gives nil. The
// operations that follow do nothing, and the statement takes its errcont.
type eval func(*thread) values.Value

func (env Env) expr(e lua.Expr) eval {
	if v, ok := constant(e); ok {
		return func(*thread) values.Value { return v }
	}
	switch e := e.(type) {
	case *temporary:
		return slotExpr(e.slot)
	case *lua.Paren:
		return env.expr(e.Inner)
	case *lua.Name:
		return env.hurry(e, env.name(e))
	case *lua.Vararg:
		return env.vararg()
	case *lua.Index:
		return env.hurry(e, env.index(e))
	case *lua.Unary:
		return env.unary(e)
	case *lua.Binary:
		return env.binary(e)
	case *lua.Function:
		return env.function(e)
	case *lua.Table:
		return env.table(e)
	case *emptyTable:
		return func(t *thread) values.Value { return t.runtime.Heap.NewTable(e.items, e.others).Value() }
	}
	panic(fmt.Sprintf("denote: %T was not lifted out of its expression", e))
}

func (env Env) exprs(es []lua.Expr) []eval {
	evals := make([]eval, len(es))
	for i, e := range es {
		evals[i] = env.expr(e)
	}
	return evals
}

// constant returns the value of a literal, which may be negated.
func constant(e lua.Expr) (values.Value, bool) {
	switch e := e.(type) {
	case *lua.Nil:
		return values.Value{}, true
	case *lua.Bool:
		return values.Bool(e.Value), true
	case *lua.Number:
		return values.Number(e.Value), true
	case *lua.String:
		return values.String(e.Value), true
	case *lua.Unary:
		if n, ok := e.Operand.(*lua.Number); ok && e.Op == lua.Neg {
			return values.Number(-n.Value), true
		}
	}
	return values.Value{}, false
}

//go:noinline
func slotExpr(x slot) eval {
	return func(t *thread) values.Value { return *t.frame.at(x) }
}

// E⟦x⟧ ρ σ = σ(x) for a local, and E⟦_ENV.x⟧ ρ σ for a global
func (env Env) name(x *lua.Name) eval {
	switch {
	case x.Local == nil:
		at, name := env.line(x.Line), values.String(x.Name)
		return func(t *thread) values.Value { return t.index(at, t.frame.closure().Env.Value(), name, nil) }
	case x.Local.Captured:
		cell := env.cell(x)
		return func(t *thread) values.Value { return *cell(t.frame) }
	}
	return slotExpr(env.slot(x.Local))
}

// cell returns the function that finds the shared variable x.
func (env Env) cell(x *lua.Name) func(*frame) *values.Value {
	if x.Upvalue > 0 {
		i := int(x.Upvalue - 1)
		return func(f *frame) *values.Value { return *f.closure().upvalue(i) }
	}
	s := env.slot(x.Local)
	return func(f *frame) *values.Value { return f.cell(s) }
}

// E⟦...⟧ ρ σ = the first extra argument, or nil
func (env Env) vararg() eval {
	params := env.code.params
	return func(t *thread) values.Value { return first(t.frame.varargs(params)) }
}

func first(vs []values.Value) values.Value {
	if len(vs) == 0 {
		return values.Value{}
	}
	return vs[0]
}

// An operand is evaluated in its turn, unless it is a local: lua5.1 reads that
// only when the operation needs it, after the other operands.
type operand struct {
	value eval // nil for a local
	local slot
}

func (env Env) operand(e lua.Expr) operand {
	if x := ownLocal(e); x != nil {
		return operand{local: env.slot(x)}
	}
	return operand{value: env.expr(e)}
}

func (o operand) early(t *thread) (v values.Value) {
	if o.value != nil {
		v = o.value(t)
	}
	return v
}

func (o operand) late(t *thread, early values.Value) values.Value {
	if o.value == nil {
		return *t.frame.cell(o.local)
	}
	return early
}

// E⟦o[i]⟧ ρ σ = gettable (E⟦o⟧ ρ σ) (E⟦i⟧ ρ σ)
func (env Env) index(e *lua.Index) eval {
	at, object, key := env.line(e.Line), env.operand(e.Object), env.expr(e.Key)
	return func(t *thread) values.Value {
		o, i := object.early(t), key(t)
		return t.index(at, object.late(t, o), i, e.Object)
	}
}

// E⟦op e⟧ ρ σ = op (E⟦e⟧ ρ σ)
func (env Env) unary(e *lua.Unary) eval {
	at, value := env.line(e.Line), env.expr(e.Operand)
	switch e.Op {
	case lua.Not:
		return func(t *thread) values.Value { return values.Bool(!value(t).Truth()) }
	case lua.Len:
		return func(t *thread) values.Value { return t.length(at, value(t), e.Operand) }
	default:
		return func(t *thread) values.Value {
			v := value(t)
			return t.arithmetic(at, lua.Neg, v, v, e.Operand, e.Operand)
		}
	}
}

// E⟦e₁ op e₂⟧ ρ σ = op (E⟦e₁⟧ ρ σ) (E⟦e₂⟧ ρ σ)
func (env Env) binary(e *lua.Binary) eval {
	switch e.Op {
	case lua.And, lua.Or:
		return env.logical(e)
	case lua.Concat:
		return env.concat(e)
	}
	at, left, right := env.line(e.Line), env.operand(e.Left), env.expr(e.Right)
	return func(t *thread) values.Value {
		a, b := left.early(t), right(t)
		a = left.late(t, a)
		if isComparison(e.Op) {
			return values.Bool(t.compare(at, e.Op, a, b))
		}
		return t.arithmetic(at, e.Op, a, b, e.Left, e.Right)
	}
}

func isArithmetic(op lua.Op) bool { return lua.Add <= op && op <= lua.Pow }
func isComparison(op lua.Op) bool { return lua.Eq <= op && op <= lua.Ge }

// E⟦e₁ or e₂⟧ ρ σ = E⟦e₁⟧ ρ σ if that is true, otherwise E⟦e₂⟧ ρ σ; `and` is its dual
func (env Env) logical(e *lua.Binary) eval {
	left, right, decisive := env.expr(e.Left), env.expr(e.Right), e.Op == lua.Or
	return func(t *thread) values.Value {
		if v := left(t); v.Truth() == decisive {
			return v
		}
		return right(t)
	}
}

// E⟦e₁ .. … .. eₙ⟧ ρ σ evaluates from the left, then joins from the right
func (env Env) concat(e *lua.Binary) eval {
	parts := concatenated(e)
	at, evals := env.line(e.Line), env.exprs(parts)
	return func(t *thread) values.Value {
		vs := make([]values.Value, 0, 8)
		for _, value := range evals {
			vs = append(vs, value(t))
		}
		return t.concat(at, vs, parts)
	}
}

// concatenated returns the operands of a chain of concatenations.
func concatenated(e lua.Expr) []lua.Expr {
	var parts []lua.Expr
	for {
		b, ok := bare(e).(*lua.Binary)
		if !ok || b.Op != lua.Concat {
			return append(parts, e)
		}
		parts, e = append(parts, b.Left), b.Right
	}
}

// E⟦function … end⟧ ρ σ = a closure of the code, the environment and the cells of its free variables
func (env Env) function(e *lua.Function) eval {
	instantiate := env.instantiate(e)
	return func(t *thread) values.Value { return instantiate(t.frame) }
}

// itemsPerBatch is how many list items a constructor evaluates before it stores
// them. It decides between {"a", [1] = "b"}'s two values, as in lua5.1.
const itemsPerBatch = 50

// E⟦{f₁, …, fₙ}⟧ ρ σ = a new table with those fields
func (env Env) table(e *lua.Table) eval {
	size, fields, params := sizeOf(e), e.Fields, env.code.params
	spread := endsInVararg(e)
	if spread {
		fields = fields[:len(fields)-1]
	}
	items, adds := make([]eval, len(fields)), make([]func(*thread, *values.Table), len(fields))
	for i, f := range fields {
		if f.Key == nil {
			items[i] = env.expr(f.Value)
		} else {
			adds[i] = env.field(f)
		}
	}
	return func(t *thread) values.Value {
		t.charge(len(fields))
		table := t.runtime.Heap.NewTable(size.items, size.others)
		batch, next := make([]values.Value, 0, itemsPerBatch), 1
		for i := range fields {
			if adds[i] != nil {
				adds[i](t, table)
			} else if batch = append(batch, items[i](t)); len(batch) == itemsPerBatch {
				table.SetList(next, batch)
				batch, next = batch[:0], next+itemsPerBatch
			}
		}
		table.SetList(next, batch)
		if spread {
			table.SetList(next+len(batch), t.frame.varargs(params))
		}
		return table.Value()
	}
}

func endsInVararg(e *lua.Table) bool {
	_, ok := openItem(e).(*lua.Vararg)
	return ok
}

// field returns the function that adds `[i] = e` to a table being built.
func (env Env) field(f lua.Field) func(*thread, *values.Table) {
	at, key, value := env.line(f.Line), env.operand(f.Key), env.expr(f.Value)
	return func(t *thread, table *values.Table) {
		i, v := key.early(t), value(t)
		t.rawSet(at, table, key.late(t, i), v)
	}
}
