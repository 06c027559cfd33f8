package cps

import (
	"strings"

	"denote/denote/internal/lib"
	"denote/syntax/lua"
)

// statement returns the meaning s of a statement of the source, which starts at
// a place. One that only holds others has no line event of its own.
func statement(source lua.Stmt, at *place, hasEvent bool, s Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		env.at = at
		observed := env.traced && source != nil && env.thread.runtime.Observer.Enter != nil
		if observed {
			env, cont, errcont = env.observeExits(source, cont, errcont)
		}
		k := s(env, cont, errcont)
		if hasEvent {
			k = env.reach(at, errcont, k)
		}
		if observed {
			return func(t *thread) Cont {
				if enter := t.runtime.Observer.Enter; enter != nil {
					enter(env.code.chunk, source)
				}
				return k
			}
		}
		return k
	}
}

// observeExits wraps every continuation that a statement can take.
func (env Env) observeExits(source lua.Stmt, cont, errcont Cont) (Env, Cont, Cont) {
	chunk := env.code.chunk
	exit := func(how lib.Exit, k Cont) Cont {
		return func(t *thread) Cont {
			if leave := t.runtime.Observer.Leave; leave != nil {
				leave(chunk, source, how)
			}
			return k
		}
	}
	env.brk, env.ret, env.tail = exit(lib.ExitBreak, env.brk), exit(lib.ExitReturn, env.ret), exit(lib.ExitReturn, env.tail)
	env.labels = &label{cross: func(k Cont) Cont { return exit(lib.ExitGoto, k) }, outer: env.labels}
	return env, exit(lib.ExitNext, cont), exit(lib.ExitError, errcont)
}

// conditionAt returns the meaning b of the test of an if or a loop, which starts at a place.
func conditionAt(at *place, b condition) condition {
	return func(env Env, yes, no, errcont Cont) Cont {
		env.at = at
		return env.reach(at, errcont, b(env, yes, no, errcont))
	}
}

// watchesFinish reports whether the locals of a call from site must be shown when it ends.
func (t *thread) watchesFinish(site *site) bool {
	return t.runtime.Observer.Finish != nil && site == t.boundaries[0]
}

// finishing returns k, a way out of the function.
func (g *graph) finishing(k Cont) Cont {
	if !g.traced {
		return k
	}
	return func(t *thread) Cont {
		if t.watchesFinish(t.frame.origin().site) && t.frame.tailCalls() == 0 {
			var locals []lib.Binding
			for _, x := range t.running.innermost().variables() {
				if !strings.HasPrefix(x.name, "(") {
					locals = append(locals, lib.Binding{Name: x.name, Value: *t.frame.cell(x.slot)})
				}
			}
			t.runtime.Observer.Finish(locals)
		}
		return k
	}
}
