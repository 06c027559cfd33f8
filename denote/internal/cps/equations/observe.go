package equations

import (
	"denote/denote/internal/lib"
	"denote/syntax/lua"
)

// This file adds no meaning. It tells hooks and observers where a run is.

// Statement returns the meaning s of a statement of the source, which starts at
// a place. One that only holds others has no line event of its own.
func Statement(source lua.Stmt, at *Place, hasEvent bool, s Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		env.At = at
		observed := env.Traced && source != nil && env.Thread.Runtime.Observer.Enter != nil
		if observed {
			env, cont, errcont = env.guarded(leaving(env.Code.Chunk, source), cont, errcont)
		}
		meaning := s(env, cont, errcont)
		k := meaning
		if hasEvent {
			k = env.Reach(at, errcont, k)
		}
		if observed {
			k = entering(env.Code.Chunk, source, k)
			env.Applied(source, k, meaning, cont)
		}
		return k
	}
}

func entering(chunk *lib.Chunk, source lua.Stmt, k Cont) Cont {
	return func(t *Thread) Cont {
		if enter := t.Runtime.Observer.Enter; enter != nil {
			enter(chunk, source)
		}
		return k
	}
}

func leaving(chunk *lib.Chunk, source lua.Stmt) guard {
	return func(how lib.Exit, k Cont) Cont {
		return func(t *Thread) Cont {
			if leave := t.Runtime.Observer.Leave; leave != nil {
				leave(chunk, source, how)
			}
			return k
		}
	}
}

// ConditionAt returns the meaning b of the test of an if or a loop, which starts at a place.
func ConditionAt(at *Place, b Condition) Condition {
	return func(env Env, yes, no, errcont Cont) Cont {
		env.At = at
		return env.Reach(at, errcont, b(env, yes, no, errcont))
	}
}

// CallEventAt is the statement that reports a call, once the parameters are in place.
func CallEventAt(at *Place) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		if !env.Traced {
			return cont
		}
		start := env.JumpBack(cont)
		return func(t *Thread) Cont {
			if t.At = at; !t.CallHook() {
				return errcont
			}
			return start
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
