package compile

import (
	"slices"

	"denote/denote/internal/cps/equations"
	"denote/denote/internal/cps/fast"
	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
)

// The compiler turns a function's tree into one Stmt. It decides the slot of
// each variable and the order of evaluation; the meaning is in stmt*.go.

type compiler struct {
	*machine.Body
	scope *machine.Scope
	top   Slot  // the first free one
	loops int32 // that enclose this point, where each label so far counts as one
	gaps  *machine.Gap
	stmts []Stmt // emitted, and not yet collected
}

// Function compiles a function's body.
func Function(tree *lua.Function) *machine.Body {
	c := &compiler{Body: &machine.Body{Size: machine.FirstSlot, Locals: make([]machine.Variable, tree.Locals)}, top: machine.FirstSlot}
	c.Start, c.stmts, c.Lines = &machine.Place{Line: tree.Line}, make([]Stmt, 0, 16), make([]int32, 0, 16)
	body := c.collect(func() {
		c.prologue(tree)
		c.statements(tree.Body.Stmts)
		at := c.place(tree.Body.EndLine)
		if !endsInReturn(tree.Body) {
			c.emit(equations.Statement(nil, at, true, quickReturnStmt(equations.List{First: c.top})))
		}
	})
	c.Apply = equations.Meaning(body)
	return c.Body
}

func endsInReturn(b lua.Block) bool {
	if len(b.Stmts) == 0 {
		return false
	}
	_, ok := b.Stmts[len(b.Stmts)-1].(*lua.Return)
	return ok
}

func (c *compiler) prologue(tree *lua.Function) {
	if tree.Vararg {
		c.emit(equations.VarargPrologue)
	}
	c.take(len(tree.Params))
	c.declare(tree.Params...)
	if tree.Arg != nil {
		if arg := c.take(1); !tree.UsesVararg && tree.UsesArg {
			c.emit(equations.SetArg(arg))
		} else if !tree.UsesVararg {
			c.emit(equations.WhenTraced(equations.SetArg(arg)))
		}
		c.declare(tree.Arg)
	}
	line := tree.Body.EndLine
	if len(tree.Body.Stmts) > 0 {
		line = tree.Body.Stmts[0].Location().Line
	}
	c.emit(equations.CallEventAt(&machine.Place{Line: line, Scope: c.scope}))
}

func (c *compiler) emit(s Stmt) { c.stmts = machine.AppendDoubling(c.stmts, s) }

// collect returns the sequence of what build emits.
func (c *compiler) collect(build func()) Stmt {
	start := len(c.stmts)
	build()
	emitted := c.stmts[start:]
	c.stmts = c.stmts[:start]
	switch len(emitted) {
	case 0:
		return equations.Skip
	case 1:
		return emitted[0]
	}
	return equations.Sequence(slices.Clone(emitted))
}

// take returns the first of n slots that were free.
func (c *compiler) take(n int) Slot {
	first := c.top
	c.top = c.top.Plus(n)
	c.Size = max(c.Size, c.top)
	return first
}

// bind brings the next slot into scope, which has its value by now.
func (c *compiler) bind(name string) Slot {
	c.scope = &machine.Scope{Name: name, Slot: c.scope.Top(), Outer: c.scope}
	return c.scope.Slot
}

// declare brings locals into scope.
func (c *compiler) declare(locals ...*lua.Local) {
	for _, x := range locals {
		c.Locals[x.Index] = machine.Variable{Slot: c.bind(x.Name), Loops: c.loops}
	}
}

// scoped returns the sequence of what build emits, whose variables then end.
func (c *compiler) scoped(build func()) Stmt {
	outer, loops := c.scope, c.loops
	s := c.collect(build)
	c.scope, c.top, c.loops = outer, outer.Top(), loops
	return s
}

func (c *compiler) place(line int32) *machine.Place {
	c.Lines = append(c.Lines, line)
	return &machine.Place{Line: line, Loops: c.loops, Scope: c.scope}
}

func (c *compiler) block(b lua.Block) Stmt {
	return c.scoped(func() { c.statements(b.Stmts) })
}

func (c *compiler) statements(stmts []lua.Stmt) {
	var labels []*lua.Label
	body := c.collect(func() {
		for i, s := range stmts {
			switch s := s.(type) {
			case *lua.Label:
				labels, c.loops = append(labels, s), c.loops+1
				c.emit(equations.LabelStmt(s))
				continue
			case *lua.LocalStmt:
				c.foresee(s, stmts[i+1:])
			}
			line, hasEvent := c.eventLine(s)
			at := &machine.Place{Line: line, Loops: c.loops, Scope: c.scope}
			if hasEvent {
				c.Lines = append(c.Lines, line)
			}
			c.emit(equations.Statement(s, at, hasEvent, c.collect(func() { c.statement(s) })))
			c.top = c.scope.Top()
		}
	})
	if labels != nil {
		body = equations.WithLabels(labels, body)
	}
	c.emit(body)
}

// eventLine returns the line of s, and whether s has a line event of its own.
func (c *compiler) eventLine(s lua.Stmt) (int32, bool) {
	switch s := s.(type) {
	case *lua.Do, *lua.If, *lua.While, *lua.Repeat:
		return s.Location().Line, false
	case *lua.LocalFunction:
		return s.Func.LastLine, true
	case *lua.LocalStmt: // lua5.1 has nothing to do for `local x` at a function's start
		return s.Line, len(s.Values) > 0 || len(c.Lines) > 0
	}
	return s.Location().Line, true
}

func (c *compiler) statement(s lua.Stmt) {
	switch s := s.(type) {
	case *lua.LocalStmt:
		c.adjust(s.Values, len(s.Names))
		c.declare(s.Names...)
	case *lua.LocalFunction:
		c.localFunction(s)
	case *lua.FunctionStmt:
		c.assign(s.Target, s.Func)
	case *lua.Assign:
		c.assignment(s)
	case *lua.CallStmt:
		c.emit(quickCallStmt(c.call(s.Call, 0)))
	case *lua.Do:
		c.emit(c.block(s.Body))
	case *lua.If:
		c.ifStmt(s)
	case *lua.While:
		c.loops++
		c.emit(equations.WhileStmt(c.test(s.Cond), c.block(s.Body)))
		c.loops--
	case *lua.Repeat:
		var until Condition
		body := c.scoped(func() {
			c.loops++
			c.statements(s.Body.Stmts)
			until = c.test(s.Cond)
		})
		c.emit(equations.RepeatStmt(body, until))
	case *lua.NumericFor:
		c.emit(c.scoped(func() { c.numericFor(s) }))
	case *lua.GenericFor:
		c.emit(c.scoped(func() { c.genericFor(s) }))
	case *lua.Return:
		c.returnStmt(s)
	case *lua.Break:
		c.emit(equations.BreakStmt)
	case *lua.Goto:
		c.emit(equations.GotoStmt(s.Label))
	}
}

func (c *compiler) localFunction(s *lua.LocalFunction) {
	x := c.take(1)
	if s.Name.Captured {
		c.emit(equations.SetNil(x, 1))
	}
	c.declare(s.Name)
	c.assign(&lua.Name{Name: s.Name.Name, Local: s.Name}, s.Func)
}

func (c *compiler) ifStmt(s *lua.If) {
	clauses := make([]equations.Clause, len(s.Clauses))
	for i, each := range s.Clauses {
		clauses[i] = equations.Clause{Test: c.test(each.Cond), Body: c.block(each.Body)}
	}
	otherwise := equations.Skip
	if s.Else != nil {
		otherwise = c.block(*s.Else)
	}
	c.emit(equations.IfStmt(clauses, otherwise))
}

// loopBody returns the body of a for, which starts by declaring its variables.
func (c *compiler) loopBody(variables []*lua.Local, body lua.Block) Stmt {
	return c.scoped(func() {
		c.loops++
		c.take(len(variables))
		c.declare(variables...)
		c.statements(body.Stmts)
	})
}

func (c *compiler) numericFor(s *lua.NumericFor) {
	loop, step := c.top, s.Step
	if step == nil {
		step = &lua.Number{Value: 1}
	}
	for _, e := range []lua.Expr{s.Init, s.Limit, step} {
		c.push(e)
	}
	check := &machine.Place{Line: s.CheckLine, Scope: c.scope}
	for _, name := range machine.CounterNames {
		c.bind(name)
	}
	c.emit(equations.NumericFor(loop, check, c.place(s.Line), c.loopBody([]*lua.Local{s.Var}, s.Body)))
}

var generatorCall = &lua.Call{Func: &lua.Name{Name: machine.GeneratorName, Local: new(lua.Local)}}

func (c *compiler) genericFor(s *lua.GenericFor) {
	loop, first := c.top, c.top.Plus(4)
	c.adjust(s.Values, 3)
	c.emit(equations.SetNil(c.take(1), 1))
	for _, name := range []string{machine.GeneratorName, "(for state)", "(for control)", ""} {
		c.bind(name)
	}
	at := c.place(s.CallLine)
	next := quickCallStmt(&equations.Call{
		At: &machine.Place{Line: s.CallLine, Scope: c.scope, Call: generatorCall}, Frame: first,
		Callee: &machine.Temporary{Slot: loop},
		Args:   equations.List{First: first.Plus(2), Pending: []lua.Expr{&machine.Temporary{Slot: loop.Plus(1)}, &machine.Temporary{Slot: loop.Plus(2)}}},
		Want:   len(s.Names), Result: first,
	})
	c.Size = max(c.Size, first.Plus(4))
	c.emit(equations.GenericFor(loop, at, fast.Traversal(loop, len(s.Names)), next, c.loopBody(s.Names, s.Body)))
}

func (c *compiler) returnStmt(s *lua.Return) {
	if len(s.Values) != 1 {
		c.emit(quickReturnStmt(c.list(s.Values)))
		return
	}
	switch e := s.Values[0]; e.(type) {
	case *lua.Call, *lua.MethodCall:
		call := c.call(e, machine.All)
		c.emit(quickTailCallStmt(call))
		c.emit(quickReturnStmt(equations.List{First: call.Frame, Open: true}))
	case *lua.Vararg:
		c.emit(quickReturnStmt(c.list(s.Values)))
	default:
		value := c.lift(e)
		c.emit(quickReturnStmt(equations.List{First: c.take(1), Pending: []lua.Expr{value}}))
	}
}

// assignment evaluates the targets' tables and keys, then the values, and then
// stores from right to left.
func (c *compiler) assignment(s *lua.Assign) {
	if len(s.Targets) == 1 && len(s.Values) == 1 {
		c.assign(s.Targets[0], s.Values[0])
		return
	}
	targets := slices.Clone(s.Targets)
	for i, target := range targets {
		if index, ok := target.(*lua.Index); ok {
			later := s.Targets[i+1:]
			targets[i] = &lua.Index{Loc: index.Loc, Object: c.pin(index.Object, later), Key: c.pin(index.Key, later)}
		}
	}
	first, n := c.top, len(targets)
	if len(s.Values) == n {
		n--
		for _, e := range s.Values[:n] {
			c.push(e)
		}
		c.assign(targets[n], s.Values[n])
	} else {
		c.adjust(s.Values, n)
	}
	for i, target := range slices.Backward(targets[:n]) {
		c.assign(target, &machine.Temporary{Slot: first.Plus(i)})
	}
}

// pin evaluates part of a target now, unless it is a local that keeps its value
// while the later targets are stored.
func (c *compiler) pin(e lua.Expr, later []lua.Expr) lua.Expr {
	x := machine.OwnLocal(e)
	if x != nil && slices.ContainsFunc(later, func(target lua.Expr) bool { return machine.OwnLocal(target) == x }) {
		return c.push(e)
	}
	return c.holdOperand(e)
}

func (c *compiler) assign(target, e lua.Expr) {
	switch target := target.(type) {
	case *lua.Index:
		if !isSimple(target) || !isSimple(e) {
			target = &lua.Index{Loc: target.Loc, Object: c.holdOperand(target.Object), Key: c.holdOperand(target.Key)}
		}
		c.emit(quickSetIndex(target, c.lift(e)))
	case *lua.Name:
		switch {
		case target.Local == nil:
			c.emit(quickSetGlobal(target, c.lift(e)))
		case target.Local.Captured:
			c.emit(quickSetShared(target, c.lift(e)))
		default:
			c.into(c.Locals[target.Local.Index].Slot, e)
		}
	}
}

// test returns the condition of an if or a loop.
func (c *compiler) test(e lua.Expr) Condition {
	return equations.ConditionAt(c.place(firstLine(e)), c.condition(e))
}

func firstLine(e lua.Expr) int32 {
	for lua.Spine(e) != nil {
		e = lua.Spine(e)
	}
	return e.Location().Line
}

func (c *compiler) condition(e lua.Expr) Condition {
	switch e := machine.Bare(e).(type) {
	case *lua.Bool:
		if e.Value {
			return equations.Always
		}
		return equations.Not(equations.Always)
	case *lua.Unary:
		if e.Op == lua.Not {
			return equations.Not(c.condition(e.Operand))
		}
	case *lua.Binary:
		switch e.Op {
		case lua.And:
			return equations.And(c.conditions(e))
		case lua.Or:
			return equations.Or(c.conditions(e))
		}
	}
	if isSimple(e) {
		return quickTruth(e)
	}
	top := c.top
	calls := c.collect(func() { e = c.lift(e) })
	c.top = top
	return equations.After(calls, quickTruth(e))
}

// conditions returns the operands of a chain of `and`s, or of `or`s.
func (c *compiler) conditions(chain *lua.Binary) []Condition {
	var operands []Condition
	for op := chain.Op; ; {
		operands = append(operands, c.condition(chain.Right))
		left, ok := chain.Left.(*lua.Binary)
		if !ok || left.Op != op {
			operands = append(operands, c.condition(chain.Left))
			slices.Reverse(operands)
			return operands
		}
		chain = left
	}
}

// The domains of the rooms below.
type (
	Cont      = machine.Cont
	Slot      = machine.Slot
	Stmt      = equations.Stmt
	Env       = equations.Env
	Condition = equations.Condition
)
