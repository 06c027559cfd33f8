package bigstep

import "denote/syntax/lua"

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
	o := t.statements(body)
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
	for outside := len(t.frame.locals); ; {
		o := t.turn(s.Body, nil)
		if o.flag == flagContinue {
			v, err := t.evalOne(s.Cond)
			if o = outcomeOf(err); err == nil && v.Truth() {
				o.flag = flagBreak
			}
			if err == nil {
				t.reachEnd(s.Body)
			}
		}
		if o = t.leaveScope(outside, o); o.flag != flagContinue {
			return o.afterLoop()
		}
	}
}

// e₁ ⇓ a, e₂ ⇓ b, e₃ ⇓ d, ss ⇓ continue with fresh x ↦ a, a+d, ... until past b
// ⊢ for x = e₁, e₂, e₃ do ss end ⇓ continue
func (t *thread) numericFor(s *lua.NumericFor) outcome {
	t.rule("for")
	vs := [3]value{2: t.rt.Whole(1)}
	for i, e := range []lua.Expr{s.Init, s.Limit, s.Step} {
		if e == nil {
			continue
		}
		var err error
		if vs[i], err = t.evalOne(e); err != nil {
			return outcomeOf(err)
		}
	}
	t.frame.line = s.CheckLine
	numbers, err := t.progression(vs[0], vs[1], vs[2])
	if err != nil {
		return outcomeOf(err)
	}
	outside, names := len(t.frame.locals), []*lua.Local{s.Var}
	for x := range numbers {
		if o := t.leaveScope(outside, t.turn(s.Body, names, x)); o.flag != flagContinue {
			return o.afterLoop()
		}
	}
	return outcome{}
}

// es ⇓ f, s, c; while f(s, c) ⇓ vs and v₁ is not nil, ss ⇓ continue with fresh xs ↦ vs, and c becomes v₁
// ⊢ for xs in es do ss end ⇓ continue
//
// After 5.1, a fourth value of es is a <close> variable whose scope is the loop.
func (t *thread) genericFor(s *lua.GenericFor) outcome {
	t.rule("for-in")
	vs, err := t.evalList(s.Values)
	if err != nil {
		return outcomeOf(err)
	}
	outside := len(t.frame.locals)
	f := t.frame.declare(generatorName, at(vs, 0))
	state := t.frame.declare(stateName, at(vs, 1))
	control := t.frame.declare("(for control)", at(vs, 2))
	if t.version.HasAttributes() {
		t.frame.line = s.CheckLine
		if err := t.markToClose(s, stateName, t.frame.declare(stateName, at(vs, 3))); err != nil {
			return outcomeOf(err)
		}
	}
	for inside := len(t.frame.locals); ; {
		t.frame.line = s.CallLine
		vs, err := t.call(s, f.value, []value{state.value, control.value})
		if control.value = at(vs, 0); err != nil || control.value.IsNil() {
			if err == nil {
				t.frame.line = s.Body.EndLine
			}
			return t.leaveScope(outside, outcomeOf(err))
		}
		if o := t.leaveScope(inside, t.turn(s.Body, s.Names, vs...)); o.flag != flagContinue {
			return t.leaveScope(outside, o.afterLoop())
		}
	}
}

// What messages call a loop's hidden variables.
const (
	generatorName = "(for generator)"
	stateName     = "(for state)"
)
