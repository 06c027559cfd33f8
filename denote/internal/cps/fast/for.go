package fast

import (
	"denote/denote/internal/cps/equations"
	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/values"
)

// Traversal returns the step of a generic for: one that goes through a table
// itself if the iterator is that of pairs or ipairs, and otherwise makes the call.
func Traversal(slots Slot, variables int) equations.Traversal {
	return func(env Env, turn *Cont, done, call Cont) Cont {
		if env.Traced || variables > 2 {
			return call
		}
		return traverse(slots, turn, done, call)
	}
}

//go:noinline
func traverse(slots Slot, turn *Cont, done, call Cont) Cont {
	return func(t *Thread) Cont {
		it := t.Frame.Iteration(slots)
		function, table := it.Function.Function(), it.State.Table()
		if table == nil || function == nil {
			return call(t)
		}
		var k, v values.Value
		switch native, _ := function.Code.(*values.Native); native {
		case t.Runtime.Ipairs.Step:
			i := it.Control.Ordinal()
			if i < 0 || i >= 1<<30 {
				return call(t)
			}
			if k, v = t.Runtime.Heap.Whole(int(i)+1), table.GetInt(int(i)+1); v.IsNil() && table.Meta() != nil {
				return call(t)
			}
		case t.Runtime.Pairs.Step:
			cursor := values.Cursor(it.Cursor.Word())
			if cursor == 0 {
				var ok bool
				if cursor, ok = table.After(it.Control); !ok {
					return call(t)
				}
			}
			k, v, cursor = table.Next(cursor)
			it.Cursor = values.Integer(int64(cursor))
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

// traversalOf returns the function that c calls, if c looks like the pairs(t) or ipairs(t) of a for.
func (env specialiser) traversalOf(c *Call) *lib.Traversal {
	name, ok := c.Callee.(*lua.Name)
	switch {
	case !ok || c.Want < 3 || c.Method != nil || len(c.Pending) != 1 || c.Args.Placed > 0:
	case name.Name == "pairs":
		return &env.Thread.Runtime.Pairs
	case name.Name == "ipairs":
		return &env.Thread.Runtime.Ipairs
	}
	return nil
}

// startTraversal puts the results of such a call in place, without making it.
//
//go:noinline
func (env specialiser) startTraversal(c *Call, known *lib.Traversal, a *Attempt) Cont {
	callee, argument, first, want := env.guess(c.Callee), env.guess(c.Pending[0]), c.Frame, c.Want
	return func(t *Thread) Cont {
		f := t.Frame
		table := argument(f).Table()
		if table == nil || callee(f).Function() != known.Function || t.Limit == 0 || t.HasPairs(table) {
			return a.GiveUp(t)
		}
		it := f.Iteration(first)
		it.Function, it.State, it.Control = known.Iterator.Value(), table.Value(), known.Start
		for i := 3; i < want; i++ {
			*f.At(first.Plus(i)) = values.Value{}
		}
		return a.Yes
	}
}

// Unclosed returns the Stmt that means closing: a generic for inside a
// `local <close>`. Few loops have a value to close, and the rest run plain.
//
//go:noinline
func Unclosed(slots Slot, plain, closing Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		if env.Traced {
			return closing(env, cont, errcont)
		}
		loop := plain(env, cont, errcont)
		var applied Cont
		return func(t *Thread) Cont {
			if it := t.Frame.Iteration(slots); !it.Closing.Truth() {
				it.Cursor = values.Value{}
				return loop(t)
			}
			if applied == nil {
				applied = t.Build(env.Code.Chunk, func() Cont { return closing(env, cont, errcont) })
			}
			return orElse(applied, errcont)
		}
	}
}
