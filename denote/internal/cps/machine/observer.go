package machine

import (
	"strings"

	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/values"
)

// This file answers an observer that follows the tree, and so knows which
// locals are in scope: between statements the thread's own place is not kept.

// Variable returns the value of x, a local in scope in the Lua function at a level of co.
func (e evaluator) Variable(co *values.Coroutine, level int, x *lua.Local) values.Value {
	if x.Constant != nil {
		v, _ := Constant(x.Constant)
		return v
	}
	a, _ := coroutineOf(co.Value()).activation(level)
	code := a.luaCode()
	if v := *a.Cell(code.plain.Slot(x)); v.Type() != values.TypeNil {
		return v
	}
	return values.Value{}
}

// Throwing reports whether the failure in progress is a Lua error, and not a
// limit or os.exit, which end the run by the same path.
func (e evaluator) Throwing() bool {
	_, thrown := e.t.thrown()
	return thrown
}

// observeClosed makes the site of x's __close report how it ends.
func (g *Graph) observeClosed(x Closable, how lib.Exit, site *Site) {
	report := g.Thread.Runtime.Observer.Closed
	after := func(exit lib.Exit, k Cont) Cont {
		return func(*Thread) Cont {
			report(g.Code.Chunk, x.Source, exit)
			return k
		}
	}
	if report != nil {
		site.Cont, site.Errcont = after(how, site.Cont), after(lib.ExitError, site.Errcont)
	}
}

// Passing returns k, and tells the observer that it only leads to next.
func (g *Graph) Passing(next, k Cont) Cont {
	if g.Traced {
		g.StandsFor(k, new(next))
	}
	return k
}

// StandsFor is Passing for a continuation that is yet to be defined.
func (g *Graph) StandsFor(k Cont, next *Cont) {
	if passes := g.Thread.Runtime.Observer.Passes; passes != nil && g.Traced {
		passes(*identity(&k), identity(next))
	}
}

// Applied tells the observer of a statement whose meaning was given next, and is reached by start.
func (g *Graph) Applied(s lua.Stmt, start, meaning, next Cont) {
	if applied := g.Thread.Runtime.Observer.Applied; applied != nil {
		applied(lib.Application{
			Chunk: g.Code.Chunk, Function: g.Tree, Stmt: s,
			Start: *identity(&start), Meaning: *identity(&meaning), Next: *identity(&next),
		})
	}
}

// watchesFinish reports whether the locals of a function that f calls must be
// shown when it ends, as it is the outermost one in Lua.
func (t *Thread) watchesFinish(f *Frame) bool {
	if t.Runtime.Observer.Finish == nil || t.running != t.main {
		return false
	}
	for !f.isBase() && f.luaCode() == nil {
		f = f.Caller()
	}
	return f.isBase()
}

// Finishing returns k, a way out of the function.
func (g *Graph) Finishing(k Cont) Cont {
	if !g.Traced {
		return k
	}
	return func(t *Thread) Cont {
		if t.watchesFinish(t.Frame.origin().Caller()) && t.Frame.tailCalls() == 0 {
			var locals []lib.Binding
			for _, x := range t.running.innermost().variables() {
				if !strings.HasPrefix(x.Name, "(") {
					locals = append(locals, lib.Binding{Name: x.Name, Value: *t.Frame.Cell(x.Slot)})
				}
			}
			t.Runtime.Observer.Finish(locals)
		}
		return k
	}
}
