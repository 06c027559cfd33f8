package bigstep

import (
	"denote/syntax/lua"
	"denote/values"
)

// A loop's rule has the loop itself as its last premise. That premise is a
// turn of a Go loop here, and a derivation lists the turns side by side.
// In every loop, a body that ends in break makes the loop continue, and one
// that ends in goto, return or error gives the loop its outcome.

// turn runs a loop's body once with fresh names ↦ vs, and leaves its scope open.
func (t *thread) turn(body lua.Block, names []*lua.Local, vs ...value) outcome {
	t.frame.bind(names, vs)
	if err := t.step(); err != nil {
		return outcomeOf(err)
	}
	t.beginTurn(body)
	t.nesting++
	o := t.statements(body.Stmts)
	t.nesting--
	t.endStatement(&o)
	return o
}

// e ⇓ v, v is nil or false ⊢ while e do ss end ⇓ continue
// e ⇓ v, v is true, do ss end ⇓ continue, while e do ss end ⇓ o ⊢ while e do ss end ⇓ o
func (t *thread) whileStmt(s *lua.While) outcome {
	t.rule("while")
	for outside := len(t.frame.locals); ; {
		if v, err := t.evalOne(s.Cond); err != nil || !v.Truth() {
			return outcomeOf(err)
		}
		if o := t.leaveScope(outside, t.turn(s.Body, nil)); o.flag != flagContinue {
			return o.afterLoop()
		}
	}
}

// in one scope ss ⇓ continue and e ⇓ v, v is true ⊢ repeat ss until e ⇓ continue
// likewise, v is nil or false, repeat ss until e ⇓ o ⊢ repeat ss until e ⇓ o
func (t *thread) repeatStmt(s *lua.Repeat) outcome {
	t.rule("repeat")
	for outside := len(t.frame.locals); ; t.leaveScope(outside, outcome{}) {
		if o := t.turn(s.Body, nil); o.flag != flagContinue {
			return t.leaveScope(outside, o.afterLoop())
		}
		if v, err := t.evalOne(s.Cond); err != nil || v.Truth() {
			return t.leaveScope(outside, outcomeOf(err))
		}
	}
}

// e₁ ⇓ a, e₂ ⇓ b, e₃ ⇓ d, ss ⇓ continue with fresh x ↦ a, a+d, ... until past b
// ⊢ for x = e₁, e₂, e₃ do ss end ⇓ continue
func (t *thread) numericFor(s *lua.NumericFor) outcome {
	t.rule("for")
	first, limit, step, err := t.progression(s)
	if err != nil {
		return outcomeOf(err)
	}
	outside, names := len(t.frame.locals), []*lua.Local{s.Var}
	// lua5.1 starts one step back, which can round.
	for x := (first - step) + step; step > 0 && x <= limit || !(step > 0) && limit <= x; x += step {
		if o := t.leaveScope(outside, t.turn(s.Body, names, values.Number(x))); o.flag != flagContinue {
			return o.afterLoop()
		}
	}
	return outcome{}
}

func (t *thread) progression(s *lua.NumericFor) (first, limit, step float64, err error) {
	vs := [3]value{2: values.Int(1)}
	for i, e := range []lua.Expr{s.Init, s.Limit, s.Step} {
		if e != nil && err == nil {
			vs[i], err = t.evalOne(e)
		}
	}
	number := func(v value, role string) float64 {
		n, ok := v.ToNumber()
		if !ok && err == nil {
			t.frame.line = s.CheckLine
			err = t.errorf("'for' %s must be a number", role)
		}
		return n
	}
	first, limit, step = number(vs[0], "initial value"), number(vs[1], "limit"), number(vs[2], "step")
	return first, limit, step, err
}

// es ⇓ f, s, c; while f(s, c) ⇓ vs and v₁ is not nil, ss ⇓ continue with fresh xs ↦ vs, and c becomes v₁
// ⊢ for xs in es do ss end ⇓ continue
func (t *thread) genericFor(s *lua.GenericFor) outcome {
	t.rule("for-in")
	vs, err := t.evalList(s.Values)
	if err != nil {
		return outcomeOf(err)
	}
	outside := len(t.frame.locals)
	f := t.frame.declare(generatorName, at(vs, 0))
	state := t.frame.declare("(for state)", at(vs, 1))
	control := t.frame.declare("(for control)", at(vs, 2))
	for inside := len(t.frame.locals); ; {
		t.frame.line = s.CallLine
		vs, err := t.call(s, f.value, []value{state.value, control.value})
		if control.value = at(vs, 0); err != nil || control.value.IsNil() {
			return t.leaveScope(outside, outcomeOf(err))
		}
		if o := t.leaveScope(inside, t.turn(s.Body, s.Names, vs...)); o.flag != flagContinue {
			return t.leaveScope(outside, o.afterLoop())
		}
	}
}

// generatorName is what lua5.1's messages call a loop's iterator.
const generatorName = "(for generator)"
