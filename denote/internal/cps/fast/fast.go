package fast

//go:generate go run ./specialise

import (
	"denote/denote/internal/cps/equations"
	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
)

// The fast*.go files add speed and no meaning. Each simple statement first
// tries a fast path, which handles numbers, tables without metamethod calls and
// so on, and has no effect until it knows that it will succeed. Otherwise it
// continues with the statement's general meaning, which starts afresh.
//
// When Go inlines a function that makes a closure, it inlines nothing into that
// copy of the closure. Hence go:noinline on the makers of busy steps.

// A specialiser is the part of an Env that a fast path needs.
type specialiser struct {
	*machine.Graph
	at *machine.Place
}

func specialiserOf(env Env) specialiser { return specialiser{env.Graph, env.At} }

// A fastPath is a Stmt that may give up, and continue with slow.
type fastPath func(env specialiser, cont, errcont, slow Cont) Cont

// Speculate returns the Stmt that means general, and tries fast first.
func Speculate(fast fastPath, general Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		if env.Traced {
			return general(env, cont, errcont)
		}
		return env.Note(env.At, fast(specialiserOf(env), cont, errcont, specialiserOf(env).later(general, cont, errcont)))
	}
}

// later applies s when it first runs, which for most statements is never. So as
// to keep little meanwhile, it requires that s has no break or goto.
func (env specialiser) later(s Stmt, cont, errcont Cont) Cont {
	g, at := env.Graph, env.at
	var applied Cont
	return func(t *Thread) Cont {
		if applied == nil {
			applied = s(equations.NewEnv(g, at), cont, errcont)
		}
		return applied(t)
	}
}

// SpeculateTest is speculate for the condition e.
func SpeculateTest(e lua.Expr, general Condition) Condition {
	return func(env Env, yes, no, errcont Cont) Cont {
		if env.Traced {
			return general(env, yes, no, errcont)
		}
		g, at := env.Graph, env.At
		var applied Cont
		to := &machine.Branch{Yes: yes, No: no, Slow: func(t *Thread) Cont {
			if applied == nil {
				applied = general(equations.NewEnv(g, at), yes, no, errcont)
			}
			return applied(t)
		}}
		env.Branches = append(env.Branches, to)
		return env.Note(env.At, specialiserOf(env).fastTest(e, to))
	}
}

func (env specialiser) fastTest(e lua.Expr, to *machine.Branch) Cont {
	e = machine.Bare(e)
	if b, ok := e.(*lua.Binary); ok && equations.IsComparison(b.Op) {
		left, right := b.Left, b.Right
		switch {
		case b.Op == lua.Ne:
			to.Yes, to.No = to.No, to.Yes
			fallthrough
		case b.Op == lua.Eq:
			if formsOf(left)&constantForm != 0 {
				left, right = right, left
			}
			return env.equalTest(left, right, to)
		case IsString(left) || IsString(right):
		case b.Op == lua.Lt:
			return env.lessTest(left, right, to)
		case b.Op == lua.Gt:
			return env.lessTest(right, left, to)
		case b.Op == lua.Le:
			return env.atMostTest(left, right, to)
		default:
			return env.atMostTest(right, left, to)
		}
	}
	if index, ok := e.(*lua.Index); !ok {
		return env.valueTest(e, to)
	} else if !IsString(index.Key) {
		return env.indexTest(index.Object, index.Key, to)
	}
	return env.fieldTest(objectOf(e), env.fieldOf(e), to)
}

func SetSlot(x Slot, e lua.Expr) fastPath {
	return func(env specialiser, cont, _, slow Cont) Cont { return env.into(x, e, cont, slow) }
}

func (env specialiser) into(x Slot, e lua.Expr, cont, slow Cont) Cont {
	switch e := machine.Bare(e).(type) {
	case *lua.Index:
		if IsString(e.Key) {
			return env.fieldInto(e.Object, env.fieldOf(e), x, cont, slow)
		}
		return env.indexInto(e.Object, e.Key, x, cont, slow)
	case *lua.Binary:
		switch e.Op {
		case lua.Add:
			return env.addInto(e.Left, e.Right, x, cont, slow)
		case lua.Sub:
			return env.subtractInto(e.Left, e.Right, x, cont, slow)
		case lua.Mul:
			return env.multiplyInto(e.Left, e.Right, x, cont, slow)
		case lua.Div:
			return env.divideInto(e.Left, e.Right, x, cont, slow)
		case lua.Mod:
			return env.moduloInto(e.Left, e.Right, x, cont, slow)
		}
	}
	return env.valueInto(e, x, cont, slow)
}

func SetShared(x *lua.Name, e lua.Expr) fastPath {
	return func(env specialiser, cont, _, slow Cont) Cont {
		return env.sharedStep(x, e, cont, slow)
	}
}

func SetGlobal(g *lua.Name, e lua.Expr) fastPath {
	return func(env specialiser, cont, _, slow Cont) Cont {
		return env.globalStep(env.fieldOf(g), e, cont, slow)
	}
}

func SetIndex(target *lua.Index, e lua.Expr) fastPath {
	return func(env specialiser, cont, _, slow Cont) Cont {
		if IsString(target.Key) {
			return env.fieldStep(target.Object, env.fieldOf(target), e, cont, slow)
		} else if isPastTheEnd(target) {
			return env.appendStep(target.Object, e, cont, slow)
		}
		return env.indexStep(target.Object, target.Key, e, cont, slow)
	}
}

// isPastTheEnd reports whether e is x[#x + 1], for a local x.
func isPastTheEnd(e *lua.Index) bool {
	sum, ok := e.Key.(*lua.Binary)
	if !ok || sum.Op != lua.Add {
		return false
	}
	length, isUnary := sum.Left.(*lua.Unary)
	one, isNumber := sum.Right.(*lua.Number)
	if !isUnary || length.Op != lua.Len || !isNumber || one.Value != 1 {
		return false
	}
	x, _ := e.Object.(*lua.Name)
	y, _ := length.Operand.(*lua.Name)
	return x != nil && y != nil && x.Local != nil && x.Local == y.Local
}

//go:noinline
func Return(results equations.List) fastPath {
	return func(env specialiser, _, _, slow Cont) Cont {
		first, n := results.First, results.Fixed()
		switch {
		case results.Open:
			return func(t *Thread) Cont { return t.Leave(t.Frame.Values(first, n+t.Count)) }
		case n == 0:
			return returnNothing
		case n == 1 && results.Placed == 0:
			return env.returnOne(results.Pending[0], slow)
		}
		k := Cont(func(t *Thread) Cont { return t.Leave(t.Frame.Values(first, n)) })
		for i, e := range results.Pending {
			k = env.into(first.Plus(results.Placed+i), e, k, slow)
		}
		return k
	}
}

func returnNothing(t *Thread) Cont {
	f := t.Frame
	if f.Site.Want != 0 {
		return t.Leave(nil)
	}
	t.MoveTo(f.Caller())
	return f.Site.Cont
}

func (env specialiser) returnOne(e lua.Expr, slow Cont) Cont {
	if index, ok := machine.Bare(e).(*lua.Index); !ok {
		return env.valueReturn(e, slow)
	} else if !IsString(index.Key) {
		return env.indexReturn(index.Object, index.Key, slow)
	}
	return env.fieldReturn(objectOf(e), env.fieldOf(e), slow)
}

// The domains of the rooms below.
type (
	Cont      = machine.Cont
	Thread    = machine.Thread
	Frame     = machine.Frame
	Slot      = machine.Slot
	Stmt      = equations.Stmt
	Env       = equations.Env
	Condition = equations.Condition
)
