package cps

import (
	"slices"

	"denote/syntax/lua"
)

// An emptyTable is a constructor whose fields are added by later statements.
type emptyTable struct {
	lua.Expr
	tableSize
}

type tableSize struct{ items, others int }

// sizeOf counts the fields of e, but for a last item with any number of values.
func sizeOf(e *lua.Table) tableSize {
	var size tableSize
	for _, f := range e.Fields {
		if f.Key == nil {
			size.items++
		} else {
			size.others++
		}
	}
	if openItem(e) != nil {
		size.items--
	}
	return size
}

// openItem returns the last field of e if that is a call or `...`.
func openItem(e *lua.Table) lua.Expr {
	if n := len(e.Fields); n > 0 && e.Fields[n-1].Key == nil && lua.IsMulti(e.Fields[n-1].Value) {
		return e.Fields[n-1].Value
	}
	return nil
}

func hasComputedKey(f lua.Field) bool {
	_, isName := f.Key.(*lua.String)
	return f.Key != nil && !isName
}

// table lifts the calls out of a constructor. A small one is built once its
// values are known. Any other is filled as they are computed.
func (c *compiler) table(e *lua.Table) lua.Expr {
	base, fields, open := c.top, slices.Clone(e.Fields), openItem(e)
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
	c.emit(setItems(table.slot, sizeOf(e).items+1, c.list([]lua.Expr{open})))
	return table
}

func (c *compiler) fillTable(e *lua.Table) lua.Expr {
	table := c.push(&emptyTable{e, sizeOf(e)})
	items, next := list{first: c.top}, 1
	flush := func() {
		c.emit(setItems(table.slot, next, items))
		next, items.placed, c.top = next+items.placed, 0, items.first
	}
	for i, f := range e.Fields {
		switch top := c.top; {
		case f.Key != nil:
			if !isSimple(f.Key) || !isSimple(f.Value) {
				f.Key, f.Value = c.holdOperand(f.Key), c.lift(f.Value)
			}
			c.emit(setField(table.slot, f))
			c.top = top
		case i == len(e.Fields)-1 && lua.IsMulti(f.Value):
			c.spread(f.Value, all)
			items.open = true
		default:
			c.push(f.Value)
			if items.placed++; items.placed == itemsPerBatch {
				flush()
			}
		}
	}
	flush()
	return table
}
