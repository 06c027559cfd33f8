package compile

import (
	"slices"

	"denote/denote/internal/cps/equations"
	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
)

// test returns the condition of an if or a loop.
func (c *compiler) test(e lua.Expr) Condition {
	return equations.ConditionAt(e, c.at(firstLine(e)), c.condition(e))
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
		return c.truth(e)
	}
	top := c.top
	calls := c.collect(func() { e = c.lift(e) })
	rest := c.truth(e)
	c.top = top
	return equations.After(calls, rest)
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
