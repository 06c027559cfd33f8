package fast

import (
	"slices"

	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
	"denote/values"
)

// A TableSize is how many fields of a constructor are items of a list, and how many have keys.
type TableSize struct{ Items, Others int }

// SizeOf counts the fields of e, but for a last item with any number of values.
func SizeOf(e *lua.Table) TableSize {
	var size TableSize
	for _, f := range e.Fields {
		if f.Key == nil {
			size.Items++
		} else {
			size.Others++
		}
	}
	if OpenItem(e) != nil {
		size.Items--
	}
	return size
}

// OpenItem returns the last field of e if that is a call or `...`.
func OpenItem(e *lua.Table) lua.Expr {
	if n := len(e.Fields); n > 0 && e.Fields[n-1].Key == nil && lua.IsMulti(e.Fields[n-1].Value) {
		return e.Fields[n-1].Value
	}
	return nil
}

// tableGuess builds a table whose keys, other than its items', are distinct names.
//
//go:noinline
func (env specialiser) tableGuess(e *lua.Table) guess {
	t, heap := env.Thread, &env.Thread.Runtime.Heap
	if size, ok := dataSize(e); ok && size > maxCompiledData {
		return func(*Frame) values.Value {
			t.Charge(size)
			return dataOf(heap, e)
		}
	}
	fields, spread, params := e.Fields, OpenItem(e) != nil, env.Code.Params
	if spread && env.Tree.MakesRest {
		return noGuess
	} else if spread {
		fields = fields[:len(fields)-1]
	}
	if spread && len(fields) == 0 {
		return func(f *Frame) values.Value {
			extra := f.Varargs(params)
			table := heap.NewTable(len(extra), 0)
			table.SetList(1, extra)
			return table.Value()
		}
	}
	size, names := SizeOf(e), make([]values.Value, 0, 8)
	record, items := make([]guess, 0, size.Others), make([]guess, 0, size.Items)
	for _, field := range fields {
		if field.Key != nil && !IsString(field.Key) {
			return env.dictionaryGuess(e)
		} else if field.Key != nil {
			names = append(names, env.constantOf(field.Key))
		}
	}
	template := heap.NewTemplate(size.Items, names, 0)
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
	return func(f *Frame) values.Value {
		table, slots := template.New()
		for i, value := range record {
			if slots[i] = value(f); slots[i].IsMiss() {
				return values.Miss()
			}
		}
		t.Charge(len(items))
		for i, item := range items {
			v := item(f)
			if v.IsMiss() {
				return v
			}
			table.SetInt(i+1, v)
		}
		if spread {
			table.SetList(len(items)+1, f.Varargs(params))
		}
		return table.Value()
	}
}

// dictionaryGuess builds a table whose keys are computed, if it has no items to vie with them.
func (env specialiser) dictionaryGuess(e *lua.Table) guess {
	if slices.ContainsFunc(e.Fields, func(f lua.Field) bool { return f.Key == nil }) {
		return noGuess
	}
	t, entries := env.Thread, make([]struct{ key, value guess }, len(e.Fields))
	for i, field := range e.Fields {
		entries[i].key, entries[i].value = env.guess(field.Key), env.guess(field.Value)
	}
	return func(f *Frame) values.Value {
		t.Charge(len(entries))
		table := t.Runtime.Heap.NewTable(0, len(entries))
		for _, entry := range entries {
			if k, v := entry.key(f), entry.value(f); v.IsMiss() || !table.Store(k, v) {
				return values.Miss()
			}
		}
		return table.Value()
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
		return 0, isLiteral(e)
	}
	hasItems, hasNumbers := false, false
	for _, field := range table.Fields {
		switch field.Key.(type) {
		case nil:
			hasItems = true
		case *lua.Number, *lua.Integer:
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
		v, _ := machine.Constant(machine.Bare(e))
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
	size, names := SizeOf(e), make([]values.Value, 0, 32)
	for _, field := range e.Fields {
		if name, ok := field.Key.(*lua.String); ok && size.Others <= cap(names) {
			names = append(names, values.String(name.Value))
		}
	}
	if len(names) == size.Others {
		if template := heap.NewTemplate(size.Items, names, 0); template != nil {
			table, _ := template.New()
			return table
		}
	}
	return heap.NewTable(size.Items, size.Others)
}

func isLiteral(e lua.Expr) bool {
	_, ok := machine.Constant(machine.Bare(e))
	return ok
}
