package compile

import (
	"slices"

	"denote/denote/internal/cps/equations"
	"denote/denote/internal/cps/fast"
	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
)

// repeat gives a body that closes a variable as `while true do S; if b then break end end`,
// since the test is in the variable's scope.
func (c *compiler) repeat(s *lua.Repeat) {
	closes := slices.ContainsFunc(s.Body.Stmts, func(s lua.Stmt) bool {
		local, ok := s.(*lua.LocalStmt)
		return ok && slices.ContainsFunc(local.Names, isClosable)
	})
	until := equations.Not(equations.Always)
	body := c.scoped(func() {
		c.loops++
		c.statements(s.Body, func() {
			if test := c.test(s.Cond); closes {
				c.emit(equations.If([]equations.Clause{{Test: test, Body: c.jump(s.Body.LastLine, equations.Break)}}, equations.Skip))
			} else {
				until = test
			}
		})
	})
	c.emit(equations.Repeat(body, until))
}

// loopBody returns the body of a for, which starts by declaring its variables.
func (c *compiler) loopBody(variables []*lua.Local, body lua.Block) Stmt {
	return c.scoped(func() {
		c.loops++
		c.take(len(variables))
		c.declare(variables...)
		c.statements(body, nil)
	})
}

// hidden is what each version's debugger calls the slots of a machine.Counter and a machine.Iteration.
var hidden = [...]struct {
	counter   [3]string
	iteration [5]string
}{
	lua.Lua51: {[...]string{"(for index)", "(for limit)", "(for step)"}, [5]string{"(for generator)", forState, "(for control)"}},
	lua.Lua54: {[...]string{forState, forState, forState}, [5]string{forState, forState, forState, forState}},
	lua.Lua55: {[...]string{"", forState, forState}, [5]string{forState, forState, "", forState}},
}

const forState = "(for state)"

var floatOne, integerOne lua.Expr = &lua.Number{Value: 1}, &lua.Integer{Value: 1}

func (c *compiler) numericFor(s *lua.NumericFor) {
	loop, step := c.top, s.Step
	if step == nil && c.version.HasIntegers() {
		step = integerOne
	} else if step == nil {
		step = floatOne
	}
	for _, e := range [...]lua.Expr{s.Init, s.Limit, step} {
		c.push(e)
	}
	check := c.at(s.CheckLine)
	c.bind(hidden[c.version].counter[:]...)
	c.emit(equations.NumericFor(s, loop, check, c.at(s.Line), c.loopBody([]*lua.Local{s.Var}, s.Body)))
}

func (c *compiler) genericFor(s *lua.GenericFor) {
	const slots = len(hidden[0].iteration)
	start, given := c.top, 3
	if c.version.HasAttributes() {
		given++
		c.closing++
		defer func() { c.closing-- }()
	}
	c.adjust(s.Values, given)
	reset := equations.Locals(c.take(slots-given), slots-given)
	c.bind(hidden[c.version].iteration[:]...)

	at, first := c.at(s.CallLine), c.top
	next := c.calls.New(call{})
	next.At, next.Source = machine.Place{Line: s.CallLine, Scope: c.scope}, machine.Iterate
	next.Frame, next.Args.First, next.Want, next.Result = first, first+machine.FirstSlot, len(s.Names), first
	next.Callee = c.temporary(nil, start)
	next.Pending = []lua.Expr{c.temporary(nil, start.Plus(1)), c.temporary(nil, start.Plus(2))}
	c.size = max(c.size, next.Args.First.Plus(2))

	loop := equations.GenericFor(s, start, at, fast.Traversal(start, len(s.Names)), fast.Speculate(next), c.loopBody(s.Names, s.Body))
	if !c.version.HasAttributes() {
		c.emit(reset)
		c.emit(loop)
		return
	}
	x := machine.Closable{Name: forState, Source: s, Slot: start.Plus(3), Pending: start.Plus(4), At: c.at(s.CheckLine), End: c.at(s.Body.EndLine)}
	c.emit(fast.Unclosed(start, loop, equations.Sequence([]Stmt{reset, equations.ToBeClosed(x, loop)})))
}
