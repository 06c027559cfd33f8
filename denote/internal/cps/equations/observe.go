package equations

import (
	"denote/denote/internal/cps/listing"
	"denote/denote/internal/cps/machine"
	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/syntax/source"
)

// This file adds no meaning. It tells hooks and observers where a run is.

// Statement returns the meaning s of a statement of the source, which starts at
// a place. One that only holds others does no work of its own.
func Statement(source lua.Stmt, at *Place, works bool, s Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		env.At = at
		observed := env.Traced && source != nil && env.Thread.Runtime.Observer.Enter != nil
		if observed {
			env, cont, errcont = env.guarded(leaving(env.Code.Chunk, source), cont, errcont)
		}
		meaning := s(env, cont, errcont)
		k := meaning
		if works {
			k = env.starting(source, k, errcont)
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

// JumpAt returns the meaning s of a break, goto or return, which tells the __close of
// each variable that it leaves where it is.
func JumpAt(at *Place, s Stmt) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		if env.Guarded {
			env, _, _ = env.guarded(func(_ lib.Exit, k Cont) Cont {
				return func(t *Thread) Cont {
					t.At = at
					return k
				}
			}, nil, nil)
		}
		return s(env, cont, errcont)
	}
}

// ConditionAt returns the meaning b of the test of an if or a loop, which starts at a place.
func ConditionAt(source lua.Expr, at *Place, b Condition) Condition {
	return func(env Env, yes, no, errcont Cont) Cont {
		env.At = at
		return env.starting(source, b(env, yes, no, errcont), errcont)
	}
}

// starting returns k, the first step of a statement or a condition.
func (env Env) starting(source lua.Node, k, errcont Cont) Cont {
	if env.Traced {
		k = env.Follow(env.Listing.Start(source), env.At, k, errcont)
	}
	return env.Reach(env.At, k)
}

// past returns k, which follows the operation or the test of a piece of source.
func (env Env) past(span source.Span, role listing.Role, outcome bool, k, errcont Cont) Cont {
	if !env.Traced {
		return k
	}
	return env.Follow(env.Listing.Past(listing.Point{Span: span, Role: role}, outcome), env.At, k, errcont)
}

// Tested returns k, which follows if a condition or a for loop has this outcome.
func (env Env) Tested(n lua.Node, outcome bool, k, errcont Cont) Cont {
	for role := listing.Test; env.Traced; {
		switch e := n.(type) {
		case nil:
			return k
		case *machine.Temporary:
			n, role = e.Expr, listing.Retest
			continue
		case *lua.Paren:
			n = e.Inner
			continue
		case *lua.Binary:
			if e.Op == lua.And || e.Op == lua.Or {
				n = e.Right
				continue
			}
		}
		return env.past(n.Location().Span, role, outcome, k, errcont)
	}
	return k
}

// CallEventAt is the statement that reports a call, once the parameters are in place.
func CallEventAt(at *Place) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		if !env.Traced {
			return cont
		}
		start := env.Follow(env.Listing.Enter(), at, cont, errcont)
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
