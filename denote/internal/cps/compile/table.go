package compile

import (
	"slices"

	"denote/denote/internal/cps/equations"
	"denote/denote/internal/cps/fast"
	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
)

func hasComputedKey(f lua.Field) bool {
	_, isName := f.Key.(*lua.String)
	return f.Key != nil && !isName
}

// table lifts the calls out of a constructor. A small one is built once its
// values are known. Any other is filled as they are computed.
func (c *compiler) table(e *lua.Table) lua.Expr {
	base, fields, open := c.top, slices.Clone(e.Fields), fast.OpenItem(e)
	if open != nil {
		fields = fields[:len(fields)-1]
	}
	if len(fields) > itemsPerBatch || slices.ContainsFunc(fields, hasComputedKey) {
		return c.fillTable(e)
	}
	parts := make([]lua.Expr, len(fields))
	for i, f := range fields {
		parts[i] = f.Value
	}
	for i, part := range c.liftAll(parts) {
		if fields[i].Value = part; lua.IsMulti(part) {
			fields[i].Value = &lua.Paren{Inner: part}
		}
	}
	closed := &lua.Table{Loc: e.Loc, Fields: fields}
	if open == nil {
		return closed
	}
	table := c.settle(base, closed)
	c.emit(equations.Items(table.Slot, fast.SizeOf(e).Items+1, c.list([]lua.Expr{open}).List))
	return table
}

// itemsPerBatch is how many list items a constructor evaluates before it stores
// them. It decides between {"a", [1] = "b"}'s two values, as in C Lua.
const itemsPerBatch = 50

func (c *compiler) fillTable(e *lua.Table) lua.Expr {
	size, table := fast.SizeOf(e), c.temporary(e, c.take(1))
	c.emit(equations.Table(table.Slot, size.Items, size.Others))
	items, next := equations.List{First: c.top}, 1
	flush := func() {
		if items.Placed > 0 || items.Open {
			c.emit(equations.Items(table.Slot, next, items))
		}
		next, items.Placed, c.top = next+items.Placed, 0, items.First
	}
	for i, f := range e.Fields {
		switch top := c.top; {
		case f.Key != nil:
			c.assign(&lua.Index{Loc: lua.Loc{Line: f.Line}, Object: table, Key: f.Key}, f.Value)
			c.top = top
		case i == len(e.Fields)-1 && lua.IsMulti(f.Value):
			c.spread(f.Value, machine.All)
			items.Open = true
		default:
			c.push(f.Value)
			if items.Placed++; items.Placed == itemsPerBatch {
				flush()
			}
		}
	}
	flush()
	return table
}
