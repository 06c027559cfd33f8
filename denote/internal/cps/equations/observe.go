package equations

import (
	"denote/denote/internal/cps/machine"
	"denote/denote/internal/lib"
	"denote/syntax/lua"
)

// Statement returns the meaning s of a statement of the source, which starts at
// a place. One that only holds others has no line event of its own.
func Statement(source lua.Stmt, at *machine.Place, hasEvent bool, s Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		env.At = at
		observed := env.Traced && source != nil && env.Thread.Runtime.Observer.Enter != nil
		if observed {
			env, cont, errcont = env.observeExits(source, cont, errcont)
		}
		k := s(env, cont, errcont)
		if hasEvent {
			k = env.Reach(at, errcont, k)
		}
		if observed {
			return func(t *Thread) Cont {
				if enter := t.Runtime.Observer.Enter; enter != nil {
					enter(env.Code.Chunk, source)
				}
				return k
			}
		}
		return k
	}
}

// observeExits wraps every continuation that a statement can take.
func (env Env) observeExits(source lua.Stmt, cont, errcont Cont) (Env, Cont, Cont) {
	chunk := env.Code.Chunk
	exit := func(how lib.Exit, k Cont) Cont {
		return func(t *Thread) Cont {
			if leave := t.Runtime.Observer.Leave; leave != nil {
				leave(chunk, source, how)
			}
			return k
		}
	}
	env.brk, env.ret, env.tail = exit(lib.ExitBreak, env.brk), exit(lib.ExitReturn, env.ret), exit(lib.ExitReturn, env.tail)
	env.labels = &label{cross: func(k Cont) Cont { return exit(lib.ExitGoto, k) }, outer: env.labels}
	return env, exit(lib.ExitNext, cont), exit(lib.ExitError, errcont)
}

// ConditionAt returns the meaning b of the test of an if or a loop, which starts at a place.
func ConditionAt(at *machine.Place, b Condition) Condition {
	return func(env Env, yes, no, errcont Cont) Cont {
		env.At = at
		return env.Reach(at, errcont, b(env, yes, no, errcont))
	}
}

// CallEventAt is the statement that reports a call, once the parameters are in place.
func CallEventAt(at *machine.Place) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		if !env.Traced {
			return cont
		}
		cont = env.JumpBack(cont)
		return func(t *Thread) Cont {
			if t.At = at; !t.CallHook() {
				return errcont
			}
			return cont
		}
	}
}

// WhenTraced returns s for a debugger's sake: no program can tell if it is skipped.
func WhenTraced(s Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		if env.Traced {
			return s(env, cont, errcont)
		}
		return cont
	}
}
