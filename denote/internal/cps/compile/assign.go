package compile

import (
	"slices"

	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
)

// assignment evaluates the targets' tables and keys, then the values, and then
// stores from right to left.
func (c *compiler) assignment(s *lua.Assign) {
	if len(s.Targets) == 1 && len(s.Values) == 1 {
		c.assign(s.Targets[0], s.Values[0])
		return
	}
	targets := slices.Clone(s.Targets)
	for i, target := range targets {
		if g, ok := target.(*lua.Name); ok && g.Env != nil && g.Env.Local.Assigned {
			target = asIndex(g)
		}
		if index, ok := target.(*lua.Index); ok {
			held, later := c.holdTarget(index), s.Targets[i+1:]
			held.Object, held.Key = c.pin(held.Object, later), c.pin(held.Key, later)
			targets[i] = held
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
		c.assign(target, c.temporary(nil, first.Plus(i)))
	}
}

// pin evaluates part of a target now, if it is a variable that a later target changes.
func (c *compiler) pin(e lua.Expr, later []lua.Expr) lua.Expr {
	x, ok := machine.Bare(e).(*lua.Name)
	if ok && slices.ContainsFunc(later, func(target lua.Expr) bool {
		y, ok := target.(*lua.Name)
		return ok && y.Local == x.Local
	}) {
		return c.push(e)
	}
	return e
}

// holdTarget evaluates as much of a target as C Lua does before the value that is stored there.
func (c *compiler) holdTarget(e *lua.Index) *lua.Index {
	if !c.isLateUpvalue(e.Object) {
		return &lua.Index{Loc: e.Loc, Object: c.holdOperand(e.Object), Key: c.holdOperand(e.Key)}
	}
	const longestName = 40
	held := &lua.Index{Loc: e.Loc, Object: e.Object, Key: c.holdOperand(e.Key)}
	if key, ok := machine.Bare(e.Key).(*lua.String); !ok || len(key.Value) > longestName {
		held.Object = c.hold(e.Object)
	}
	return held
}

// isLateUpvalue reports whether object is an upvalue that is read only after its key.
func (c *compiler) isLateUpvalue(object lua.Expr) bool {
	x, ok := object.(*lua.Name)
	return ok && x.Upvalue > 0 && c.version.HasEnv()
}

func (c *compiler) assign(target, e lua.Expr) {
	switch x := target.(type) {
	case *lua.Index:
		if !isSimple(x) || !isSimple(e) {
			target = c.holdTarget(x)
		}
	case *lua.Name:
		if x.Local != nil && !x.Local.Captured {
			c.into(c.slot(x.Local), e)
			return
		}
	}
	c.store(target, c.lift(e))
}
