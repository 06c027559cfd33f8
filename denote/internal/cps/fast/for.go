package fast

import (
	"denote/denote/internal/cps/equations"
	"denote/values"
)

// traverse returns the step of a generic for: one that goes through a table
// itself if the iterator is that of pairs or ipairs, and otherwise does call.
//
//go:noinline
func (env specialiser) traverse(slots Slot, variables int, turn *Cont, done, call Cont) Cont {
	if env.Traced || variables > 2 {
		return call
	}
	rt := env.Thread.Runtime
	return func(t *Thread) Cont {
		it := t.Frame.Iteration(slots)
		function, table := it.Function.Function(), it.State.Table()
		if table == nil || function == nil {
			return call(t)
		}
		var k, v values.Value
		switch native, _ := function.Code.(*values.Native); native {
		case rt.NextItem:
			i := int(it.Control.RawFloat())
			if !it.Control.IsFloat() || float64(i) != it.Control.RawFloat() {
				return call(t)
			}
			k, v = values.Int(i+1), table.GetInt(i+1)
		case rt.Next:
			cursor := values.Cursor(it.Cursor.RawFloat())
			if cursor == 0 {
				var ok bool
				if cursor, ok = table.After(it.Control); !ok {
					return call(t)
				}
			}
			k, v, cursor = table.Next(cursor)
			it.Cursor = values.Int(int(cursor))
		default:
			return call(t)
		}
		if v.IsNil() {
			return done
		}
		it.Control, it.First, it.Second = k, k, v
		return *turn
	}
}

func Traversal(slots Slot, variables int) equations.Traversal {
	return func(env Env, turn *Cont, done, call Cont) Cont {
		return specialiserOf(env).traverse(slots, variables, turn, done, call)
	}
}
