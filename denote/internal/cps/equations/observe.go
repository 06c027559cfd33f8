package equations

import (
	"denote/denote/internal/cps/listing"
	"denote/denote/internal/cps/machine"
	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/syntax/source"
)

// This file adds no meaning. It tells hooks and observers where a run is.

// A Statement is the meaning of a statement of the source, which starts at a place.
type Statement struct {
	Source  lua.Stmt // nil for the return that ends a function
	At      *Place
	Meaning Stmt
}

// Statements is Sequence for statements of the source.
func Statements(list []Statement) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		for i := len(list) - 1; i >= 0; i-- {
			s := &list[i]
			if env.At = s.At; env.Traced && s.Source != nil && env.Thread.Runtime.Observer.Enter != nil {
				cont = s.observed(env, cont, errcont)
			} else if cont = s.Meaning(env, cont, errcont); s.works() {
				cont = env.starting(s.Source, cont, errcont)
			}
		}
		return cont
	}
}

// works reports whether s does more than hold other statements and their tests.
func (s *Statement) works() bool {
	switch s.Source.(type) {
	case *lua.Do, *lua.If, *lua.While, *lua.Repeat:
		return false
	}
	return true
}

func (s *Statement) observed(env Env, cont, errcont Cont) Cont {
	env, cont, errcont = env.guarded(leaving(env.Code.Chunk, s.Source), cont, errcont)
	meaning := s.Meaning(env, cont, errcont)
	k := meaning
	if s.works() {
		k = env.starting(s.Source, k, errcont)
	}
	k = entering(env.Code.Chunk, s.Source, k)
	env.Applied(s.Source, k, meaning, cont)
	return k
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

// closed returns k, which follows the normal end of the scope of x.
func (env Env) closed(x machine.Closable, k, errcont Cont) Cont {
	return env.past(x.Source.Location().Span, listing.Close, true, k, errcont)
}

// checked returns k, which follows the test that g has no value yet.
func (env Env) checked(g *lua.Name, k, errcont Cont) Cont {
	return env.past(g.Span, listing.Check, true, k, errcont)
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
func CallEventAt(entry *Place) Stmt {
	return func(env Env, cont, errcont Cont) Cont {
		if !env.Traced {
			return cont
		}
		at := &Place{Line: env.Listing.FirstLine(), Scope: entry.Scope}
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
