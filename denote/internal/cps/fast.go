package cps

//go:generate go run ./specialise

import "denote/syntax/lua"

// The fast*.go files add speed and no meaning. Each simple statement first
// tries a fast path, which handles numbers, tables without metamethod calls and
// so on, and has no effect until it knows that it will succeed. Otherwise it
// continues with the statement's general meaning, which starts afresh.
//
// When Go inlines a function that makes a closure, it inlines nothing into that
// copy of the closure. Hence go:noinline on the makers of busy steps.

// A fastPath is a Stmt that may give up, and continue with slow.
type fastPath func(env Env, cont, errcont, slow Cont) Cont

// speculate returns the Stmt that means general, and tries fast first.
func speculate(fast fastPath, general Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		if env.traced {
			return general(env, cont, errcont)
		}
		return env.note(fast(env, cont, errcont, env.later(general, cont, errcont)))
	}
}

// later applies s when it first runs, which for most statements is never. So as
// to keep little meanwhile, it requires that s has no break or goto.
func (env Env) later(s Stmt, cont, errcont Cont) Cont {
	g, at := env.graph, env.at
	var applied Cont
	return func(t *thread) Cont {
		if applied == nil {
			applied = s(g.env(at), cont, errcont)
		}
		return applied(t)
	}
}

// A branch is where a fast test goes on to.
type branch struct{ yes, no, slow Cont }

// speculateTest is speculate for the condition e.
func speculateTest(e lua.Expr, general condition) condition {
	return func(env Env, yes, no, errcont Cont) Cont {
		if env.traced {
			return general(env, yes, no, errcont)
		}
		g, at := env.graph, env.at
		var applied Cont
		to := &branch{yes, no, func(t *thread) Cont {
			if applied == nil {
				applied = general(g.env(at), yes, no, errcont)
			}
			return applied(t)
		}}
		env.branches = append(env.branches, to)
		return env.note(env.fastTest(e, to))
	}
}

func (env Env) note(k Cont) Cont {
	env.steps = appendDoubling(env.steps, step{cont: k, at: env.at})
	return k
}

// redirect saves a loop the step through its knot.
func (g *graph) redirect(since int, knot, target Cont) {
	const reach = 16 // the test of a loop is among the first branches after its knot
	for _, to := range g.branches[since:min(since+reach, len(g.branches))] {
		if sameCont(to.yes, knot) {
			to.yes = target
		}
		if sameCont(to.no, knot) {
			to.no = target
		}
	}
}

func (env Env) fastTest(e lua.Expr, to *branch) Cont {
	e = bare(e)
	if b, ok := e.(*lua.Binary); ok && isComparison(b.Op) {
		left, right := b.Left, b.Right
		switch {
		case b.Op == lua.Ne:
			to.yes, to.no = to.no, to.yes
			fallthrough
		case b.Op == lua.Eq:
			if formsOf(left)&constantForm != 0 {
				left, right = right, left
			}
			return env.equalTest(left, right, to)
		case isString(left) || isString(right):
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
	} else if !isString(index.Key) {
		return env.indexTest(index.Object, index.Key, to)
	}
	return env.fieldTest(objectOf(e), env.fieldOf(e), to)
}

func fastSetSlot(x slot, e lua.Expr) fastPath {
	return func(env Env, cont, _, slow Cont) Cont { return env.into(x, e, cont, slow) }
}

func (env Env) into(x slot, e lua.Expr, cont, slow Cont) Cont {
	switch e := bare(e).(type) {
	case *lua.Index:
		if isString(e.Key) {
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

func fastSetShared(x *lua.Name, e lua.Expr) fastPath {
	return func(env Env, cont, _, slow Cont) Cont { return env.sharedStep(x, e, cont, slow) }
}

func fastSetGlobal(g *lua.Name, e lua.Expr) fastPath {
	return func(env Env, cont, _, slow Cont) Cont { return env.globalStep(env.fieldOf(g), e, cont, slow) }
}

func fastSetIndex(target *lua.Index, e lua.Expr) fastPath {
	return func(env Env, cont, _, slow Cont) Cont {
		if isString(target.Key) {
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
func fastReturn(results list) fastPath {
	return func(env Env, _, _, slow Cont) Cont {
		first, n := results.first, results.fixed()
		switch {
		case results.open:
			return func(t *thread) Cont { return t.leave(t.frame.values(first, n+t.count)) }
		case n == 0:
			return returnNothing
		case n == 1 && results.placed == 0:
			return env.returnOne(results.pending[0], slow)
		}
		k := Cont(func(t *thread) Cont { return t.leave(t.frame.values(first, n)) })
		for i, e := range results.pending {
			k = env.into(first.plus(results.placed+i), e, k, slow)
		}
		return k
	}
}

func returnNothing(t *thread) Cont {
	f := t.frame
	if f.site.want != 0 {
		return t.leave(nil)
	}
	t.moveTo(f.caller())
	return f.site.cont
}

func (env Env) returnOne(e lua.Expr, slow Cont) Cont {
	if index, ok := bare(e).(*lua.Index); !ok {
		return env.valueReturn(e, slow)
	} else if !isString(index.Key) {
		return env.indexReturn(index.Object, index.Key, slow)
	}
	return env.fieldReturn(objectOf(e), env.fieldOf(e), slow)
}
