package compile

import (
	"slices"

	"denote/denote/internal/cps/equations"
	"denote/denote/internal/cps/fast"
	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
)

// This file gives a simple statement its general meaning, which is wanted only
// if its fast path gives up. Any operation may call a metamethod, so each is
// lifted into a statement of its own:
//
//	x = a.b + c * d   becomes   t₁ = a.b; t₂ = c * d; x = t₁ + t₂
//
// The first two are simple statements in turn, with their own fast paths. The
// last has only atoms for operands, and so it has an equation.

// A context is what the compiler knew of the temporaries at a simple statement.
type context struct {
	top  Slot
	gaps *machine.Gap
}

func (c *compiler) context() context { return context{c.top, c.gaps} }

// resume returns a compiler that is where the first one was.
func (x context) resume(env Env) *compiler {
	return &compiler{position: position{
		thread: env.Thread, version: env.Thread.Runtime.Version, body: env.Body,
		scope: env.At.Scope, loops: env.At.Loops, top: x.top, size: x.top, gaps: x.gaps,
	}}
}

// expand returns the sequence of what build emits, in a frame that is large enough.
func (x context) expand(env Env, build func(*compiler)) Stmt {
	c := x.resume(env)
	s, size := c.collect(func() { build(c) }), c.size
	return func(env Env, cont, errcont Cont) Cont {
		return env.Extend(env.At, size, s(env, cont, errcont), errcont)
	}
}

// step emits an equation that takes a step.
func (c *compiler) step(s Stmt) {
	c.emit(func(env Env, cont, errcont Cont) Cont { return env.Note(env.At, s(env, cont, errcont)) })
}

func isAtom(e lua.Expr) bool {
	switch e := machine.Bare(e).(type) {
	case *machine.Temporary, machine.Environment:
		return true
	case *lua.Name:
		return e.Local != nil
	default:
		_, ok := machine.Constant(e)
		return ok
	}
}

// atom returns e as an atom, once what it emits has run.
func (c *compiler) atom(e lua.Expr) lua.Expr {
	if isAtom(e) {
		return e
	}
	return c.push(e)
}

// operands returns both as atoms.
func (c *compiler) operands(left, right lua.Expr) (a, b lua.Expr) {
	if !isAtom(right) {
		left = c.holdOperand(left)
	}
	return c.atom(left), c.atom(right)
}

func (c *compiler) operator(x Slot, event lua.Op, at lua.Loc, a, b lua.Expr) equations.Operator {
	c.size = max(c.size, c.top.Plus(machine.OperationSlots))
	return equations.Operator{Event: event, Left: a, Right: b, Result: x, Span: at.Span, At: c.at(at.Line), Frame: c.top, Gaps: c.gaps}
}

// asIndex returns the global g as _ENV.g.
func asIndex(g *lua.Name) *lua.Index {
	return &lua.Index{Loc: g.Loc, Object: machine.EnvOf(g), Key: &lua.String{Value: g.Name}}
}

type move struct {
	fast.Move
	context
}

// move emits x = e, where x changes only at the end.
func (c *compiler) move(x Slot, simple lua.Expr) {
	if there, ok := simple.(*machine.Temporary); !ok || there.Slot != x {
		c.emit(fast.Speculate(c.moves.New(move{fast.Move{X: x, Value: simple}, c.context()})))
	}
}

func (m *move) General(env Env) Stmt {
	return m.expand(env, func(c *compiler) { c.evaluate(m.X, machine.Bare(m.Value)) })
}

func (c *compiler) evaluate(x Slot, e lua.Expr) {
	if _, isFunction := e.(*lua.Function); isFunction || isAtom(e) {
		c.step(equations.Local(x, e))
		return
	}
	switch e := e.(type) {
	case *lua.Vararg:
		c.varargs(e, x, 1)
	case *lua.Name:
		c.index(x, asIndex(e))
	case *lua.Table:
		c.move(x, c.fillTable(e))
	case *lua.Unary:
		c.unary(x, e)
	case *lua.Binary:
		c.binary(x, e)
	case *lua.Index:
		c.index(x, e)
	}
}

func (c *compiler) unary(x Slot, e *lua.Unary) {
	if e.Op == lua.Not {
		c.boolean(x, e)
	} else if a := c.atom(e.Operand); e.Op == lua.Len {
		c.step(equations.Length(c.operator(x, e.Op, e.Loc, a, a)))
	} else {
		c.step(equations.Arithmetic(c.operator(x, e.Op, e.Loc, a, a)))
	}
}

func (c *compiler) binary(x Slot, e *lua.Binary) {
	switch {
	case e.Op == lua.And || e.Op == lua.Or:
		c.move(x, c.logical(c.push(e.Left), e))
	case e.Op == lua.Concat:
		c.concat(x, e)
	case isComparison(e.Op):
		c.boolean(x, e)
	case !isAtom(e.Left) || !isAtom(e.Right):
		a, b := c.operands(e.Left, e.Right)
		c.move(x, &lua.Binary{Loc: e.Loc, Op: e.Op, Left: a, Right: b})
	default:
		c.step(equations.Arithmetic(c.operator(x, e.Op, e.Loc, e.Left, e.Right)))
	}
}

func isComparison(op lua.Op) bool { return lua.Eq <= op && op <= lua.Ge }

// boolean emits `if e then x = true else x = false end`.
func (c *compiler) boolean(x Slot, e lua.Expr) {
	yes, no := equations.Local(x, &lua.Bool{Value: true}), equations.Local(x, &lua.Bool{})
	c.emit(equations.If([]equations.Clause{{Test: c.condition(e), Body: yes}}, no))
}

// concat evaluates a chain from the left, and then joins it from the right.
func (c *compiler) concat(x Slot, e *lua.Binary) {
	var parts []*machine.Temporary
	for _, part := range fast.Concatenated(e) {
		parts = append(parts, c.push(part))
	}
	for i, left := range slices.Backward(parts[:len(parts)-1]) {
		result, at := left.Slot, lua.Loc{Line: e.Line}
		if i == 0 {
			result, at = x, e.Loc
		}
		c.step(equations.Concat(c.operator(result, lua.Concat, at, left, parts[i+1])))
		c.top = left.Slot.Plus(1)
	}
}

func (c *compiler) index(x Slot, e *lua.Index) {
	object, key := e.Object, e.Key
	switch {
	case machine.IsUnpackedRest(c.body.Tree, object):
		c.step(equations.Vararg(x, c.atom(key)))
		return
	case c.isLateUpvalue(object):
		key = c.atom(key)
	default:
		object, key = c.operands(object, key)
	}
	c.step(equations.Index(c.operator(x, machine.IndexEvent, e.Loc, object, key)))
}

type store struct {
	fast.Store
	context
}

func (c *compiler) store(target, simple lua.Expr) {
	c.emit(fast.Speculate(c.stores.New(store{fast.Store{Target: target, Value: simple}, c.context()})))
}

func (s *store) General(env Env) Stmt {
	return s.expand(env, func(c *compiler) {
		target, _ := s.Target.(*lua.Index)
		if x, ok := s.Target.(*lua.Name); ok && x.Local != nil {
			c.step(equations.Assign(x, c.atom(s.Value)))
			return
		} else if ok {
			target = asIndex(x)
		}
		target = c.holdTarget(target)
		value := c.atom(s.Value)
		c.step(equations.Store(c.operator(0, machine.NewIndexEvent, target.Loc, target.Object, target.Key), value))
	})
}

type results struct{ fast.Return }

func (c *compiler) results(l list) Stmt {
	return fast.Speculate(c.returns.New(results{fast.Return{Results: l.List, Pending: l.pending}}))
}

func (r *results) General(env Env) Stmt {
	return context{top: r.Results.First.Plus(r.Results.Placed)}.expand(env, func(c *compiler) {
		c.step(equations.Return(c.placeAll(r.Results, r.Pending)))
	})
}

// placeAll evaluates the rest of a list into the first free slots, which follow those of l.
func (c *compiler) placeAll(l equations.List, pending []lua.Expr) equations.List {
	for _, e := range pending {
		c.push(e)
	}
	l.Placed += len(pending)
	return l
}

type call struct{ fast.Call }

func (k *call) General(env Env) Stmt {
	return context{k.Args.First.Plus(k.Args.Placed), k.Gaps}.expand(env, func(c *compiler) {
		if k.Method != nil {
			c.lookUp(k.Frame, k.Callee, k.Method)
		} else {
			c.move(k.Function(), k.Callee)
		}
		if args := c.placeAll(k.Args, k.Pending); k.Tail {
			c.step(equations.TailCall(&k.Call.Call, args))
		} else {
			c.step(equations.Apply(&k.Call.Call, args))
		}
	})
}

type self struct {
	fast.Self
	context
}

func (s *self) General(env Env) Stmt {
	return s.expand(env, func(c *compiler) { c.lookUp(s.Frame, s.Receiver, s.Method) })
}

// lookUp places a receiver and its method in a frame.
func (c *compiler) lookUp(frame Slot, receiver lua.Expr, e *lua.MethodCall) {
	placed := c.temporary(e.Object, frame+machine.FirstSlot)
	c.move(placed.Slot, receiver)
	c.top = placed.Slot.Plus(1)
	c.step(equations.Index(c.operator(frame.Plus(1), machine.IndexEvent, lua.Loc{Span: e.Span, Line: e.MethodLine}, placed, &lua.String{Value: e.Method})))
}

type test struct {
	e lua.Expr
	context
}

func (c *compiler) truth(simple lua.Expr) Condition {
	return fast.SpeculateTest(c.tests.New(test{simple, c.context()}))
}

func (b *test) Expr() lua.Expr { return b.e }

func (b *test) General(env Env) Condition {
	var decide Condition
	operands := b.expand(env, func(c *compiler) {
		if e, ok := machine.Bare(b.e).(*lua.Binary); ok && isComparison(e.Op) {
			decide = c.comparison(e)
		} else {
			decide = equations.Truth(c.atom(b.e))
		}
	})
	return equations.After(operands, func(env Env, yes, no, errcont Cont) Cont {
		return env.Note(env.At, decide(env, env.Tested(b.e, true, yes, errcont), env.Tested(b.e, false, no, errcont), errcont))
	})
}

// comparison gives a ~= b as not (a == b), and a > b as b < a.
func (c *compiler) comparison(e *lua.Binary) Condition {
	a, b := c.operands(e.Left, e.Right)
	compare := func(op lua.Op, a, b lua.Expr) Condition { return equations.Compare(c.operator(0, op, e.Loc, a, b)) }
	switch e.Op {
	case lua.Ne:
		return equations.Not(compare(lua.Eq, a, b))
	case lua.Gt:
		return compare(lua.Lt, b, a)
	case lua.Ge:
		return compare(lua.Le, b, a)
	}
	return compare(e.Op, a, b)
}
