package bigstep

import (
	"denote/syntax/lua"
)

// exec is the judgement s ⇓ o.
func (t *thread) exec(s lua.Stmt) (o outcome) {
	t.frame.line = s.Location().Line
	if err := t.step(); err != nil {
		return outcomeOf(err)
	}
	t.beginStatement(s)
	t.nesting++
	switch s := s.(type) {
	case *lua.LocalStmt:
		o = t.localStmt(s)
	case *lua.LocalFunction:
		o = t.localFunction(s)
	case *lua.Global:
		o = t.globalStmt(s)
	case *lua.Assign:
		o = t.assign(s.Targets, s.Values)
	case *lua.FunctionStmt:
		o = t.assign([]lua.Expr{s.Target}, []lua.Expr{s.Func})
	case *lua.CallStmt:
		o = t.callStmt(s)
	case *lua.Do:
		o = t.doStmt(s)
	case *lua.If:
		o = t.ifStmt(s)
	case *lua.While:
		o = t.whileStmt(s)
	case *lua.Repeat:
		o = t.repeatStmt(s)
	case *lua.NumericFor:
		o = t.numericFor(s)
	case *lua.GenericFor:
		o = t.genericFor(s)
	case *lua.Return:
		o = t.returnStmt(s)
	case *lua.Break:
		o = t.breakStmt()
	case *lua.Goto:
		o = t.gotoStmt(s)
	case *lua.Label:
		o = t.labelStmt()
	}
	t.nesting--
	t.endStatement(&o)
	return o
}

// step counts a statement or a turn of a loop against the run's limits. No
// intermediate value of the frame is needed any more, so the collector may run.
func (t *thread) step() error {
	t.held = t.held[:t.frame.held]
	if t.unpolled++; t.unpolled < pollInterval && t.rt.Meter.Allowance() > 0 {
		return t.rt.Meter.Step()
	}
	t.unpolled = 0
	return t.rt.Poll(1)
}

// pollInterval is the most steps that pass before the collector has a turn.
const pollInterval = 1024

// s ⇓ continue, ss ⇓ o ⊢ s ss ⇓ o
// s ⇓ goto l, what follows ::l:: in this list ⇓ o ⊢ s ss ⇓ o
// s ⇓ o, otherwise ⊢ s ss ⇓ o
func (t *thread) statements(b lua.Block) outcome {
	outside := len(t.frame.locals)
	for i := 0; i < len(b.Stmts); i++ {
		o := t.exec(b.Stmts[i])
		if o.flag == flagGoto {
			if to, ok := t.frame.closure.unit.findLabel(b.Stmts, o.label); ok {
				i, o = to.place-1, t.leaveScope(min(outside+to.declared, len(t.frame.locals)), outcome{})
			}
		}
		if o.flag != flagContinue {
			return o
		}
	}
	t.reachEnd(b)
	return outcome{}
}

// reachEnd moves to the line where the variables of b are closed.
func (t *thread) reachEnd(b lua.Block) {
	if b.LastLine != 0 && t.version.HasAttributes() {
		t.frame.line = b.LastLine
	}
}

// block runs b in a scope of its own.
func (t *thread) block(b lua.Block) outcome {
	outside := len(t.frame.locals)
	return t.leaveScope(outside, t.statements(b))
}

// closeScope ends with o the scope of the locals after the first n, from the last.
func (t *thread) closeScope(n int, o outcome) outcome {
	for i := len(t.frame.locals) - 1; i >= n; i-- {
		if x := t.frame.locals[i]; x.variable != nil && x.closes != nil {
			o = t.close(x, o)
		}
	}
	return o
}

// leaveScope closes those locals and drops them. A function that is ending
// keeps them, as its final environment.
func (t *thread) leaveScope(n int, o outcome) outcome {
	o = t.closeScope(n, o)
	if !o.leavesFunction() {
		t.frame.locals = t.frame.locals[:n]
	}
	return o
}

// es ⇓ vs ⊢ local xs = es ⇓ continue, with fresh xs ↦ vs
func (t *thread) localStmt(s *lua.LocalStmt) outcome {
	t.rule("localvariable")
	vs, err := t.evalList(s.Values)
	for i := 0; i < len(s.Names) && err == nil; i++ {
		if x := t.frame.declare(s.Names[i].Name, at(vs, i)); s.Names[i].Attribute == lua.Close {
			t.frame.line = s.LastLine
			err = t.markToClose(s, s.Names[i].Name, x)
		}
	}
	return outcomeOf(err)
}

// with fresh f, function ... end ⇓ v ⊢ local function f ... end ⇓ continue, with f ↦ v
func (t *thread) localFunction(s *lua.LocalFunction) outcome {
	t.rule("localfunction")
	f := t.frame.declare(s.Name.Name, value{})
	var err error
	f.value, err = t.evalOne(s.Func)
	return outcomeOf(err)
}

// es ⇓ vs, each of xs is nil ⊢ global xs = es ⇓ continue, having stored vs from the right
// ⊢ global xs ⇓ continue
//
// From then on xs are globals, as f already is in the body of global function f.
func (t *thread) globalStmt(s *lua.Global) outcome {
	t.rule("globalvariable")
	declare := func() {
		for _, x := range s.Names {
			t.frame.locals = append(t.frame.locals, binding{name: x.Name})
		}
	}
	if s.Function {
		declare()
	} else {
		defer declare()
	}
	vs, err := t.evalList(s.Values)
	for i := len(s.Names) - 1; i >= 0 && err == nil && len(s.Values) > 0; i-- {
		err = t.define(s.Names[i], at(vs, i), s.LastLine)
	}
	return outcomeOf(err)
}

func (t *thread) define(x *lua.Name, v value, lastLine int32) error {
	t.frame.line = x.Line
	a := t.globalAddress(x)
	if old, err := t.index(a.object, a.key.value); err != nil {
		return err
	} else if !old.IsNil() {
		return t.errorf("global '%s' already defined", x.Name)
	}
	t.frame.line = max(x.Line, lastLine)
	return t.store(&a, v)
}

// ts ⇓ addresses, es ⇓ vs ⊢ ts = es ⇓ continue, having stored vs from the right
func (t *thread) assign(targets, exprs []lua.Expr) outcome {
	t.rule("assign")
	addresses, err := t.addresses(targets)
	if err != nil {
		return outcomeOf(err)
	}
	vs, err := t.evalList(exprs)
	for i := len(targets) - 1; i >= 0 && err == nil; i-- {
		t.frame.line = targets[i].Location().Line
		err = t.store(&addresses[i], at(vs, i))
	}
	return outcomeOf(err)
}

// f(es) ⇓ vs ⊢ f(es) ⇓ continue
func (t *thread) callStmt(s *lua.CallStmt) outcome {
	t.rule("callstatement")
	_, err := t.eval(s.Call)
	return outcomeOf(err)
}

// in a new scope, ss ⇓ o ⊢ do ss end ⇓ o
func (t *thread) doStmt(s *lua.Do) outcome {
	t.rule("do")
	return t.block(s.Body)
}

// e ⇓ v, v is true, do ss₁ end ⇓ o ⊢ if e then ss₁ else ss₂ end ⇓ o
// e ⇓ v, v is nil or false, do ss₂ end ⇓ o ⊢ if e then ss₁ else ss₂ end ⇓ o
func (t *thread) ifStmt(s *lua.If) outcome {
	t.rule("if")
	for _, c := range s.Clauses {
		v, err := t.evalOne(c.Cond)
		if err != nil {
			return outcomeOf(err)
		}
		if v.Truth() {
			t.rule("if-true")
			return t.block(c.Body)
		}
	}
	t.rule("if-false")
	if s.Else == nil {
		return outcome{}
	}
	return t.block(*s.Else)
}

// es ⇓ vs ⊢ return es ⇓ return vs
func (t *thread) returnStmt(s *lua.Return) outcome {
	t.rule("return")
	if len(s.Values) == 1 && !t.frame.mustClose() {
		switch call := s.Values[0].(type) {
		case *lua.Call, *lua.MethodCall:
			return t.tailCall(call)
		}
	}
	o := returning(t.evalList(s.Values))
	if o.err == nil && s.LastLine != 0 {
		t.frame.line = s.LastLine
	}
	return o
}

func returning(vs []value, err error) outcome {
	if err != nil {
		return outcomeOf(err)
	}
	return outcome{flag: flagReturn, values: vs}
}

// ⊢ break ⇓ break
func (t *thread) breakStmt() outcome {
	t.rule("break")
	return outcome{flag: flagBreak}
}

// ⊢ goto l ⇓ goto l
func (t *thread) gotoStmt(s *lua.Goto) outcome {
	t.rule("goto")
	return outcome{flag: flagGoto, label: s.Name}
}

// ⊢ ::l:: ⇓ continue
func (t *thread) labelStmt() outcome {
	t.rule("label")
	return outcome{}
}
