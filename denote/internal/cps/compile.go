package cps

import (
	"slices"

	"denote/syntax/lua"
)

// The compiler turns a function's tree into one Stmt. It decides the slot of
// each variable and the order of evaluation; the meaning is in stmt*.go.

// A function is a compiled function body. It is immutable.
type function struct {
	body   Stmt
	size   slot       // of its frame
	locals []variable // by their Index
	start  *place
	lines  []int32            // that have line events
	spare  map[*lua.Table]int // how many more fields a constructor's table is about to get
}

// A variable is where a local lives.
type variable struct {
	slot  slot
	loops int32 // that enclose its declaration
}

type compiler struct {
	*function
	scope *scope
	top   slot  // the first free one
	loops int32 // that enclose this point, where each label so far counts as one
	gaps  *gap
	stmts []Stmt // emitted, and not yet collected
}

func compile(tree *lua.Function) *function {
	c := &compiler{function: &function{size: firstSlot, locals: make([]variable, tree.Locals)}, top: firstSlot}
	c.start, c.stmts, c.lines = &place{line: tree.Line}, make([]Stmt, 0, 16), make([]int32, 0, 16)
	c.body = c.collect(func() {
		c.prologue(tree)
		c.statements(tree.Body.Stmts)
		at := c.place(tree.Body.EndLine)
		if !endsInReturn(tree.Body) {
			c.emit(statement(nil, at, true, returnStmt(list{first: c.top})))
		}
	})
	return c.function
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
		c.emit(varargPrologue)
	}
	c.take(len(tree.Params))
	c.declare(tree.Params...)
	if tree.Arg != nil {
		if arg := c.take(1); !tree.UsesVararg && tree.UsesArg {
			c.emit(setArg(arg))
		} else if !tree.UsesVararg {
			c.emit(whenTraced(setArg(arg)))
		}
		c.declare(tree.Arg)
	}
	line := tree.Body.EndLine
	if len(tree.Body.Stmts) > 0 {
		line = tree.Body.Stmts[0].Location().Line
	}
	c.emit(callEventAt(&place{line: line, scope: c.scope}))
}

func (c *compiler) emit(s Stmt) { c.stmts = appendDoubling(c.stmts, s) }

// appendDoubling is append for a list that may grow long, which append would copy five times over.
func appendDoubling[T any](list []T, item T) []T {
	if len(list) == cap(list) {
		list = slices.Grow(list, len(list))
	}
	return append(list, item)
}

// collect returns the sequence of what build emits.
func (c *compiler) collect(build func()) Stmt {
	start := len(c.stmts)
	build()
	emitted := c.stmts[start:]
	c.stmts = c.stmts[:start]
	switch len(emitted) {
	case 0:
		return skip
	case 1:
		return emitted[0]
	}
	return sequence(slices.Clone(emitted))
}

// take returns the first of n slots that were free.
func (c *compiler) take(n int) slot {
	first := c.top
	c.top = c.top.plus(n)
	c.size = max(c.size, c.top)
	return first
}

// bind brings the next slot into scope, which has its value by now.
func (c *compiler) bind(name string) slot {
	c.scope = &scope{name: name, slot: c.scope.top(), outer: c.scope}
	return c.scope.slot
}

// declare brings locals into scope.
func (c *compiler) declare(locals ...*lua.Local) {
	for _, x := range locals {
		c.locals[x.Index] = variable{c.bind(x.Name), c.loops}
	}
}

// scoped returns the sequence of what build emits, whose variables then end.
func (c *compiler) scoped(build func()) Stmt {
	outer, loops := c.scope, c.loops
	s := c.collect(build)
	c.scope, c.top, c.loops = outer, outer.top(), loops
	return s
}

func (c *compiler) place(line int32) *place {
	c.lines = append(c.lines, line)
	return &place{line: line, loops: c.loops, scope: c.scope}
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
				c.emit(labelStmt(s))
				continue
			case *lua.LocalStmt:
				c.foresee(s, stmts[i+1:])
			}
			line, hasEvent := c.eventLine(s)
			at := &place{line: line, loops: c.loops, scope: c.scope}
			if hasEvent {
				c.lines = append(c.lines, line)
			}
			c.emit(statement(s, at, hasEvent, c.collect(func() { c.statement(s) })))
			c.top = c.scope.top()
		}
	})
	if labels != nil {
		body = withLabels(labels, body)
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
		return s.Line, len(s.Values) > 0 || len(c.lines) > 0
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
		c.emit(callStmt(c.call(s.Call, 0)))
	case *lua.Do:
		c.emit(c.block(s.Body))
	case *lua.If:
		c.ifStmt(s)
	case *lua.While:
		c.loops++
		c.emit(whileStmt(c.test(s.Cond), c.block(s.Body)))
		c.loops--
	case *lua.Repeat:
		var until condition
		body := c.scoped(func() {
			c.loops++
			c.statements(s.Body.Stmts)
			until = c.test(s.Cond)
		})
		c.emit(repeatStmt(body, until))
	case *lua.NumericFor:
		c.emit(c.scoped(func() { c.numericFor(s) }))
	case *lua.GenericFor:
		c.emit(c.scoped(func() { c.genericFor(s) }))
	case *lua.Return:
		c.returnStmt(s)
	case *lua.Break:
		c.emit(breakStmt)
	case *lua.Goto:
		c.emit(gotoStmt(s.Label))
	}
}

func (c *compiler) localFunction(s *lua.LocalFunction) {
	x := c.take(1)
	if s.Name.Captured {
		c.emit(setNil(x, 1))
	}
	c.declare(s.Name)
	c.assign(&lua.Name{Name: s.Name.Name, Local: s.Name}, s.Func)
}

func (c *compiler) ifStmt(s *lua.If) {
	clauses := make([]clause, len(s.Clauses))
	for i, each := range s.Clauses {
		clauses[i] = clause{c.test(each.Cond), c.block(each.Body)}
	}
	otherwise := skip
	if s.Else != nil {
		otherwise = c.block(*s.Else)
	}
	c.emit(ifStmt(clauses, otherwise))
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

var counterNames = [...]string{"(for index)", "(for limit)", "(for step)"}

func (c *compiler) numericFor(s *lua.NumericFor) {
	loop, step := c.top, s.Step
	if step == nil {
		step = &lua.Number{Value: 1}
	}
	for _, e := range []lua.Expr{s.Init, s.Limit, step} {
		c.push(e)
	}
	check := &place{line: s.CheckLine, scope: c.scope}
	for _, name := range counterNames {
		c.bind(name)
	}
	c.emit(numericFor(loop, check, c.place(s.Line), c.loopBody([]*lua.Local{s.Var}, s.Body)))
}

const generatorName = "(for generator)"

var generatorCall = &lua.Call{Func: &lua.Name{Name: generatorName, Local: new(lua.Local)}}

func (c *compiler) genericFor(s *lua.GenericFor) {
	loop, first := c.top, c.top.plus(4)
	c.adjust(s.Values, 3)
	c.emit(setNil(c.take(1), 1))
	for _, name := range []string{generatorName, "(for state)", "(for control)", ""} {
		c.bind(name)
	}
	at := c.place(s.CallLine)
	next := callStmt(&call{
		at: &place{line: s.CallLine, scope: c.scope, call: generatorCall}, frame: first,
		callee: &temporary{slot: loop},
		args:   list{first: first.plus(2), pending: []lua.Expr{&temporary{slot: loop.plus(1)}, &temporary{slot: loop.plus(2)}}},
		want:   len(s.Names), result: first,
	})
	c.size = max(c.size, first.plus(4))
	c.emit(genericFor(loop, len(s.Names), at, next, c.loopBody(s.Names, s.Body)))
}

func (c *compiler) returnStmt(s *lua.Return) {
	if len(s.Values) != 1 {
		c.emit(returnStmt(c.list(s.Values)))
		return
	}
	switch e := s.Values[0]; e.(type) {
	case *lua.Call, *lua.MethodCall:
		call := c.call(e, all)
		c.emit(tailCallStmt(call))
		c.emit(returnStmt(list{first: call.frame, open: true}))
	case *lua.Vararg:
		c.emit(returnStmt(c.list(s.Values)))
	default:
		value := c.lift(e)
		c.emit(returnStmt(list{first: c.take(1), pending: []lua.Expr{value}}))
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
		c.assign(target, &temporary{slot: first.plus(i)})
	}
}

// pin evaluates part of a target now, unless it is a local that keeps its value
// while the later targets are stored.
func (c *compiler) pin(e lua.Expr, later []lua.Expr) lua.Expr {
	x := ownLocal(e)
	if x != nil && slices.ContainsFunc(later, func(target lua.Expr) bool { return ownLocal(target) == x }) {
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
		c.emit(setIndex(target, c.lift(e)))
	case *lua.Name:
		switch {
		case target.Local == nil:
			c.emit(setGlobal(target, c.lift(e)))
		case target.Local.Captured:
			c.emit(setShared(target, c.lift(e)))
		default:
			c.into(c.locals[target.Local.Index].slot, e)
		}
	}
}

// test returns the condition of an if or a loop.
func (c *compiler) test(e lua.Expr) condition {
	return conditionAt(c.place(firstLine(e)), c.condition(e))
}

func firstLine(e lua.Expr) int32 {
	for lua.Spine(e) != nil {
		e = lua.Spine(e)
	}
	return e.Location().Line
}

func (c *compiler) condition(e lua.Expr) condition {
	switch e := bare(e).(type) {
	case *lua.Bool:
		if e.Value {
			return always
		}
		return not(always)
	case *lua.Unary:
		if e.Op == lua.Not {
			return not(c.condition(e.Operand))
		}
	case *lua.Binary:
		switch e.Op {
		case lua.And:
			return and(c.conditions(e))
		case lua.Or:
			return or(c.conditions(e))
		}
	}
	if isSimple(e) {
		return truth(e)
	}
	top := c.top
	calls := c.collect(func() { e = c.lift(e) })
	c.top = top
	return after(calls, truth(e))
}

// conditions returns the operands of a chain of `and`s, or of `or`s.
func (c *compiler) conditions(chain *lua.Binary) []condition {
	var operands []condition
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
