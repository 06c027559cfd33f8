package equations

import (
	"fmt"

	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
	"denote/values"
)

// An eval is the meaning of an expression that has no calls: E⟦e⟧ ρ. If an
// operation fails, it records the error on the thread and gives nil. The
// operations that follow do nothing, and the statement takes its errcont.
type eval func(*Thread) values.Value

func (env Env) expr(e lua.Expr) eval {
	if v, ok := machine.Constant(e); ok {
		return func(*Thread) values.Value { return v }
	}
	switch e := e.(type) {
	case *machine.Temporary:
		return slotExpr(e.Slot)
	case *lua.Paren:
		return env.expr(e.Inner)
	case *lua.Name:
		return env.name(e)
	case *lua.Vararg:
		return env.vararg()
	case *lua.Index:
		return env.index(e)
	case *lua.Unary:
		return env.unary(e)
	case *lua.Binary:
		return env.binary(e)
	case *lua.Function:
		return env.function(e)
	case *lua.Table:
		return env.table(e)
	case *EmptyTable:
		return func(t *Thread) values.Value { return t.Runtime.Heap.NewTable(e.Items, e.Others).Value() }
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

//go:noinline
func slotExpr(x Slot) eval {
	return func(t *Thread) values.Value { return *t.Frame.At(x) }
}

// E⟦x⟧ ρ σ = σ(x) for a local, and E⟦_ENV.x⟧ ρ σ for a global
func (env Env) name(x *lua.Name) eval {
	switch {
	case x.Local == nil:
		at, name := env.line(x.Line), values.String(x.Name)
		return func(t *Thread) values.Value { return t.Index(at, t.Frame.Closure().Env.Value(), name, nil) }
	case x.Local.Captured:
		cell := env.cell(x)
		return func(t *Thread) values.Value { return *cell(t.Frame) }
	}
	return slotExpr(env.Slot(x.Local))
}

// cell returns the function that finds the shared variable x.
func (env Env) cell(x *lua.Name) func(*Frame) *values.Value {
	if x.Upvalue > 0 {
		i := int(x.Upvalue - 1)
		return func(f *Frame) *values.Value { return *f.Closure().Upvalue(i) }
	}
	s := env.Slot(x.Local)
	return func(f *Frame) *values.Value { return f.Cell(s) }
}

// E⟦...⟧ ρ σ = the first extra argument, or nil
func (env Env) vararg() eval {
	params := env.Code.Params
	return func(t *Thread) values.Value { return machine.FirstOf(t.Frame.Varargs(params)) }
}

// An operand is evaluated in its turn, unless it is a local: lua5.1 reads that
// only when the operation needs it, after the other operands.
type operand struct {
	value eval // nil for a local
	local Slot
}

func (env Env) operand(e lua.Expr) operand {
	if x := machine.OwnLocal(e); x != nil {
		return operand{local: env.Slot(x)}
	}
	return operand{value: env.expr(e)}
}

func (o operand) early(t *Thread) (v values.Value) {
	if o.value != nil {
		v = o.value(t)
	}
	return v
}

func (o operand) late(t *Thread, early values.Value) values.Value {
	if o.value == nil {
		return *t.Frame.Cell(o.local)
	}
	return early
}

// E⟦o[i]⟧ ρ σ = gettable (E⟦o⟧ ρ σ) (E⟦i⟧ ρ σ)
func (env Env) index(e *lua.Index) eval {
	at, object, key := env.line(e.Line), env.operand(e.Object), env.expr(e.Key)
	return func(t *Thread) values.Value {
		o, i := object.early(t), key(t)
		return t.Index(at, object.late(t, o), i, e.Object)
	}
}

// E⟦op e⟧ ρ σ = op (E⟦e⟧ ρ σ)
func (env Env) unary(e *lua.Unary) eval {
	at, value := env.line(e.Line), env.expr(e.Operand)
	switch e.Op {
	case lua.Not:
		return func(t *Thread) values.Value { return values.Bool(!value(t).Truth()) }
	case lua.Len:
		return func(t *Thread) values.Value { return t.Length(at, value(t), e.Operand) }
	default:
		return func(t *Thread) values.Value {
			v := value(t)
			return t.Arithmetic(at, lua.Neg, v, v, e.Operand, e.Operand)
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
	return func(t *Thread) values.Value {
		a, b := left.early(t), right(t)
		a = left.late(t, a)
		if IsComparison(e.Op) {
			return values.Bool(t.Compare(at, e.Op, a, b))
		}
		return t.Arithmetic(at, e.Op, a, b, e.Left, e.Right)
	}
}

func IsArithmetic(op lua.Op) bool { return lua.Add <= op && op <= lua.Pow }
func IsComparison(op lua.Op) bool { return lua.Eq <= op && op <= lua.Ge }

// E⟦e₁ or e₂⟧ ρ σ = E⟦e₁⟧ ρ σ if that is true, otherwise E⟦e₂⟧ ρ σ; `and` is its dual
func (env Env) logical(e *lua.Binary) eval {
	left, right, decisive := env.expr(e.Left), env.expr(e.Right), e.Op == lua.Or
	return func(t *Thread) values.Value {
		if v := left(t); v.Truth() == decisive {
			return v
		}
		return right(t)
	}
}

// E⟦e₁ .. … .. eₙ⟧ ρ σ evaluates from the left, then joins from the right
func (env Env) concat(e *lua.Binary) eval {
	parts := Concatenated(e)
	at, evals := env.line(e.Line), env.exprs(parts)
	return func(t *Thread) values.Value {
		vs := make([]values.Value, 0, 8)
		for _, value := range evals {
			vs = append(vs, value(t))
		}
		return t.Concat(at, vs, parts)
	}
}

// Concatenated returns the operands of a chain of concatenations.
func Concatenated(e lua.Expr) []lua.Expr {
	var parts []lua.Expr
	for {
		b, ok := machine.Bare(e).(*lua.Binary)
		if !ok || b.Op != lua.Concat {
			return append(parts, e)
		}
		parts, e = append(parts, b.Left), b.Right
	}
}

// E⟦function … end⟧ ρ σ = a closure of the code, the environment and the cells of its free variables
func (env Env) function(e *lua.Function) eval {
	instantiate := env.Instantiate(e, env.At)
	return func(t *Thread) values.Value { return instantiate(t.Frame) }
}

// ItemsPerBatch is how many list items a constructor evaluates before it stores
// them. It decides between {"a", [1] = "b"}'s two values, as in lua5.1.
const ItemsPerBatch = 50

// E⟦{f₁, …, fₙ}⟧ ρ σ = a new table with those fields
func (env Env) table(e *lua.Table) eval {
	size, fields, params := SizeOf(e), e.Fields, env.Code.Params
	spread := EndsInVararg(e)
	if spread {
		fields = fields[:len(fields)-1]
	}
	items, adds := make([]eval, len(fields)), make([]func(*Thread, *values.Table), len(fields))
	for i, f := range fields {
		if f.Key == nil {
			items[i] = env.expr(f.Value)
		} else {
			adds[i] = env.field(f)
		}
	}
	return func(t *Thread) values.Value {
		t.Charge(len(fields))
		table := t.Runtime.Heap.NewTable(size.Items, size.Others)
		batch, next := make([]values.Value, 0, ItemsPerBatch), 1
		for i := range fields {
			if adds[i] != nil {
				adds[i](t, table)
			} else if batch = append(batch, items[i](t)); len(batch) == ItemsPerBatch {
				table.SetList(next, batch)
				batch, next = batch[:0], next+ItemsPerBatch
			}
		}
		table.SetList(next, batch)
		if spread {
			table.SetList(next+len(batch), t.Frame.Varargs(params))
		}
		return table.Value()
	}
}

func EndsInVararg(e *lua.Table) bool {
	_, ok := OpenItem(e).(*lua.Vararg)
	return ok
}

// field returns the function that adds `[i] = e` to a table being built.
func (env Env) field(f lua.Field) func(*Thread, *values.Table) {
	at, key, value := env.line(f.Line), env.operand(f.Key), env.expr(f.Value)
	return func(t *Thread, table *values.Table) {
		i, v := key.early(t), value(t)
		t.RawSet(at, table, key.late(t, i), v)
	}
}

// An EmptyTable is a constructor whose fields are added by later statements.
type EmptyTable struct {
	lua.Expr
	TableSize
}

type TableSize struct{ Items, Others int }

// SizeOf counts the fields of e, but for a last item with any number of values.
func SizeOf(e *lua.Table) TableSize {
	var size TableSize
	for _, f := range e.Fields {
		if f.Key == nil {
			size.Items++
		} else {
			size.Others++
		}
	}
	if OpenItem(e) != nil {
		size.Items--
	}
	return size
}

// OpenItem returns the last field of e if that is a call or `...`.
func OpenItem(e *lua.Table) lua.Expr {
	if n := len(e.Fields); n > 0 && e.Fields[n-1].Key == nil && lua.IsMulti(e.Fields[n-1].Value) {
		return e.Fields[n-1].Value
	}
	return nil
}
