package fast

import (
	"denote/denote/internal/cps/equations"
	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
	"denote/values"
)

// A Move is `X = Value`, for a variable that lives in its slot.
type Move struct {
	X     Slot
	Value lua.Expr
}

func (m *Move) Try(env Env, slow *Attempt) Cont {
	if env.Missed != nil && specialiserOf(env).misses(m.Value, env.Missed) {
		return nil
	}
	return specialiserOf(env).into(m.X, m.Value, slow.Yes, slow)
}

// misses reports whether e is the part of a statement that made it give up in f.
// That part is likely to do so again, so it gets no fast path of its own.
func (env specialiser) misses(e lua.Expr, f *Frame) bool {
	switch e := machine.Bare(e).(type) {
	case *lua.Binary:
		return !isLifted(e.Left) && !isLifted(e.Right) && env.guess(e)(f).IsMiss()
	case *lua.Index, *lua.Unary:
		return env.guess(e)(f).IsMiss()
	}
	return false
}

// isLifted reports whether e is a temporary, which may not have its value yet.
func isLifted(e lua.Expr) bool {
	_, ok := e.(*machine.Temporary)
	return ok
}

func (env specialiser) into(x Slot, e lua.Expr, cont Cont, slow *Attempt) Cont {
	e = machine.Bare(e)
	if isField(e) {
		return env.fieldInto(objectOf(e), env.fieldOf(e), x, cont, slow)
	}
	switch e := e.(type) {
	case *lua.Index:
		return env.indexInto(e.Object, e.Key, x, cont, slow)
	case *lua.Binary:
		if into := env.operator(e).into; into != nil {
			return into(env, e.Left, e.Right, x, cont, slow)
		}
	}
	return env.valueInto(e, x, cont, slow)
}

// A Store is `Target = Value`, for a shared variable, a global or an element of a table.
type Store struct{ Target, Value lua.Expr }

func (s *Store) Try(outer Env, slow *Attempt) Cont {
	env, cont := specialiserOf(outer), slow.Yes
	switch index, isIndex := s.Target.(*lua.Index); {
	case isField(s.Target):
		return env.fieldStep(objectOf(s.Target), env.fieldOf(s.Target), s.Value, cont, slow)
	case !isIndex:
		return env.sharedStep(s.Target, s.Value, cont, slow)
	case env.isPastTheEnd(index):
		return env.appendStep(index.Object, s.Value, cont, slow)
	default:
		return env.indexStep(index.Object, index.Key, s.Value, cont, slow)
	}
}

// isPastTheEnd reports whether e is x[#x + 1], for a local x.
func (env specialiser) isPastTheEnd(e *lua.Index) bool {
	sum, ok := e.Key.(*lua.Binary)
	if !ok || sum.Op != lua.Add {
		return false
	}
	length, isUnary := sum.Left.(*lua.Unary)
	one, _ := env.constant(sum.Right)
	if !isUnary || length.Op != lua.Len || !one.IsNumber() || one.Float() != 1 {
		return false
	}
	x, _ := machine.Bare(e.Object).(*lua.Name)
	y, _ := length.Operand.(*lua.Name)
	return x != nil && y != nil && x.Local != nil && x.Local == y.Local
}

// A Return is `return Results, Pending`, where the latter are still to be put in their slots.
type Return struct {
	Results equations.List
	Pending []lua.Expr
}

//go:noinline
func (r *Return) Try(outer Env, slow *Attempt) Cont {
	env, first, n := specialiserOf(outer), r.Results.First, r.Results.Placed+len(r.Pending)
	switch {
	case outer.Guarded:
		return nil
	case r.Results.Open:
		return func(t *Thread) Cont { return t.Leave(t.Frame.Values(first, n+t.Count)) }
	case n == 0:
		return returnNothing
	case n == 1 && r.Results.Placed == 0:
		if isWholeBody(env.Tree, r.Pending[0]) {
			env.offer(r.Pending[0])
		}
		if e := r.Pending[0]; isField(e) {
			return env.fieldReturn(objectOf(e), env.fieldOf(e), slow)
		}
		return env.valueReturn(r.Pending[0], slow)
	}
	k := Cont(func(t *Thread) Cont { return t.Leave(t.Frame.Values(first, n)) })
	for i, e := range r.Pending {
		k = env.into(first.Plus(r.Results.Placed+i), e, k, slow)
	}
	return k
}

// isWholeBody reports whether f does no more than return e.
func isWholeBody(f *lua.Function, e lua.Expr) bool {
	only, ok := f.Body.Stmts[0].(*lua.Return)
	return ok && !f.Vararg && len(only.Values) == 1 && only.Values[0] == e
}

// offer makes e the function's Quick, once that is first tried.
func (env specialiser) offer(e lua.Expr) {
	env.Code.Quick = func(*Frame) values.Value {
		env.Code.Quick = env.guess(e)
		return values.Miss()
	}
}

func returnNothing(t *Thread) Cont {
	f := t.Frame
	if f.Site.Want != 0 {
		return t.Leave(nil)
	}
	t.Frame = f.Caller()
	return f.Site.Cont
}

func (env specialiser) test(e lua.Expr, to *Attempt) Cont {
	e = machine.Bare(e)
	if isField(e) {
		return env.fieldTest(objectOf(e), env.fieldOf(e), to)
	}
	switch e := e.(type) {
	case *lua.Index:
		return env.indexTest(e.Object, e.Key, to)
	case *lua.Binary:
		left, right := e.Left, e.Right
		switch e.Op {
		case lua.Eq, lua.Ne:
			if _, ok := env.constant(left); ok {
				left, right = right, left
			}
			return env.equalTest(left, right, to)
		case lua.Lt:
			return env.lessTest(left, right, to)
		case lua.Gt:
			return env.lessTest(right, left, to)
		case lua.Le:
			return env.atMostTest(left, right, to)
		case lua.Ge:
			return env.atMostTest(right, left, to)
		}
	}
	return env.valueTest(e, to)
}

// ordered goes on by the order of two values that are not numbers of one kind.
func ordered(t *Thread, a, b values.Value, orEqual bool, to *Attempt) Cont {
	if x, y := floatOf(a), floatOf(b); x < y { // rounding keeps the order, but may make two equal
		return to.Yes
	} else if x > y {
		return to.No
	}
	switch holds := machine.RawLess(a, b, orEqual); {
	case holds.Truth():
		return to.Yes
	case holds.IsMiss():
		return to.GiveUp(t)
	}
	return to.No
}
