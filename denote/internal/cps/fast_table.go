package cps

import (
	"denote/syntax/lua"
	"denote/values"
)

// tableGuess builds a table whose keys, other than its items', are distinct names.
//
//go:noinline
func (env Env) tableGuess(e *lua.Table) guess {
	t, heap := env.thread, &env.thread.runtime.Heap
	if size, ok := dataSize(e); ok && size > maxCompiledData {
		return func(*frame) values.Value {
			t.charge(size)
			return dataOf(heap, e)
		}
	}
	fields, spread, params := e.Fields, endsInVararg(e), env.code.params
	if spread {
		fields = fields[:len(fields)-1]
	}
	if spread && len(fields) == 0 {
		return func(f *frame) values.Value {
			extra := f.varargs(params)
			table := heap.NewTable(len(extra), 0)
			table.SetList(1, extra)
			return table.Value()
		}
	}
	size, names := sizeOf(e), make([]values.Value, 0, 8)
	record, items := make([]guess, 0, size.others), make([]guess, 0, size.items)
	for _, field := range fields {
		if field.Key != nil && !isString(field.Key) {
			return noGuess
		} else if field.Key != nil {
			names = append(names, env.constantOf(field.Key))
		}
	}
	template := heap.NewTemplate(size.items, names, env.spare[e])
	if template == nil {
		return noGuess
	}
	for _, field := range fields {
		if field.Key == nil {
			items = append(items, env.guess(field.Value))
		} else {
			record = append(record, env.guess(field.Value))
		}
	}
	return func(f *frame) values.Value {
		table, slots := template.New()
		for i, value := range record {
			if slots[i] = value(f); slots[i].IsMiss() {
				return values.Miss()
			}
		}
		t.charge(len(items))
		for i, item := range items {
			v := item(f)
			if v.IsMiss() {
				return v
			}
			table.SetInt(i+1, v)
		}
		if spread {
			table.SetList(len(items)+1, f.varargs(params))
		}
		return table.Value()
	}
}

// foresee notes that the constructor in `local x = {…}` or `local x = f({…}, …)`
// should leave room for the fields of x that the next statements assign.
func (c *compiler) foresee(s *lua.LocalStmt, next []lua.Stmt) {
	const lookAhead = 24
	if len(s.Values) != 1 {
		return
	}
	e := s.Values[0]
	if call, ok := e.(*lua.Call); ok && len(call.Args) > 0 {
		e = call.Args[0]
	}
	table, ok := e.(*lua.Table)
	if !ok {
		return
	}
	spare := 0
	for _, later := range next[:min(len(next), lookAhead)] {
		if assign, ok := later.(*lua.Assign); ok {
			for _, target := range assign.Targets {
				if field, ok := target.(*lua.Index); ok && isString(field.Key) && ownLocal(field.Object) == s.Names[0] {
					spare++
				}
			}
		}
	}
	if spare > 0 {
		if c.spare == nil {
			c.spare = map[*lua.Table]int{}
		}
		c.spare[table] = spare
	}
}

// Data is a literal, or a constructor of data. A large piece, such as a data
// file, is seldom built twice, and closures would take more room than it does.
// So beyond this many fields it is built straight from its tree.
const maxCompiledData = 128

// dataSize counts the fields within e, if e is data whose fields can be stored
// in any order.
func dataSize(e lua.Expr) (size int, ok bool) {
	table, ok := e.(*lua.Table)
	if !ok {
		return 0, formsOf(e)&constantForm != 0
	}
	hasItems, hasNumbers := false, false
	for _, field := range table.Fields {
		switch field.Key.(type) {
		case nil:
			hasItems = true
		case *lua.Number:
			hasNumbers = true
		case *lua.String:
		default:
			return 0, false
		}
		n, ok := dataSize(field.Value)
		if size += 1 + n; !ok || hasItems && hasNumbers {
			return 0, false
		}
	}
	return size, true
}

func dataOf(heap *values.Heap, e lua.Expr) values.Value {
	constructor, ok := e.(*lua.Table)
	if !ok {
		v, _ := constant(bare(e))
		return v
	}
	table, items := emptyData(heap, constructor), 0
	for _, field := range constructor.Fields {
		if v := dataOf(heap, field.Value); field.Key != nil {
			table.Set(dataOf(heap, field.Key), v)
		} else {
			items++
			table.SetInt(items, v)
		}
	}
	return table.Value()
}

// emptyData returns a table with room for e's fields. Records share a shape.
func emptyData(heap *values.Heap, e *lua.Table) *values.Table {
	size, names := sizeOf(e), make([]values.Value, 0, 32)
	for _, field := range e.Fields {
		if name, ok := field.Key.(*lua.String); ok && size.others <= cap(names) {
			names = append(names, values.String(name.Value))
		}
	}
	if len(names) == size.others {
		if template := heap.NewTemplate(size.items, names, 0); template != nil {
			table, _ := template.New()
			return table
		}
	}
	return heap.NewTable(size.items, size.others)
}
