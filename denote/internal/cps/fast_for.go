package cps

import "denote/values"

// traverse returns the step of a generic for: one that goes through a table
// itself if the iterator is that of pairs or ipairs, and otherwise does call.
//
//go:noinline
func (env Env) traverse(slots slot, variables int, turn *Cont, done, call Cont) Cont {
	if env.traced || variables > 2 {
		return call
	}
	rt := env.thread.runtime
	return func(t *thread) Cont {
		it := t.frame.iteration(slots)
		function, table := it.function.Function(), it.state.Table()
		if table == nil || function == nil {
			return call(t)
		}
		var k, v values.Value
		switch native, _ := function.Code.(*values.Native); native {
		case rt.NextItem:
			i := int(it.control.RawFloat())
			if !it.control.IsFloat() || float64(i) != it.control.RawFloat() {
				return call(t)
			}
			k, v = values.Int(i+1), table.GetInt(i+1)
		case rt.Next:
			cursor := values.Cursor(it.cursor.RawFloat())
			if cursor == 0 {
				var ok bool
				if cursor, ok = table.After(it.control); !ok {
					return call(t)
				}
			}
			k, v, cursor = table.Next(cursor)
			it.cursor = values.Int(int(cursor))
		default:
			return call(t)
		}
		if v.IsNil() {
			return done
		}
		it.control, it.first, it.second = k, k, v
		return *turn
	}
}
