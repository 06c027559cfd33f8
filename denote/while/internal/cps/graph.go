package cps

import (
	"math"

	"denote/denote/evidence"
	"denote/denote/internal/wiring"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

// This file tells the log's board of each continuation as it is made, so that
// the page can draw their graph. Each method returns its k.

// starting returns the meaning of s, made to report the continuation that it gives.
func (l traceLog) starting(s syntax.Stmt, meaning stmt) stmt {
	if !l.On() {
		return meaning
	}
	return func(env *env, k, errcont cont) cont {
		if _, skips := s.(*syntax.Skip); skips && s.Span() == (source.Span{}) { // of an if with no else
			return l.through(&k, meaning(env, k, errcont))
		}
		return l.starts(s, meaning(env, k, errcont))
	}
}

func (l traceLog) starts(s syntax.Stmt, k cont) cont {
	if l.On() && !l.board.Claimed(k) {
		at := s.Span().Start
		if _, testsLast := s.(*syntax.Repeat); testsLast {
			at = s.Span().End
		}
		l.board.Starts(k, wiring.Place{Statement: l.heading(s), Span: s.Span(), At: at})
	}
	return k
}

func (l traceLog) declares(x *syntax.Local, k cont) cont {
	if l.On() {
		l.board.Starts(k, wiring.Place{Statement: l.declaration(x), Span: x.Span(), At: x.Span().Start})
	}
	return k
}

// ends reports the continuation that leaves a procedure, or the program if p is nil.
func (l traceLog) ends(p *syntax.Procedure, k cont) cont {
	if l.On() && p == nil {
		l.board.Starts(k, wiring.Place{Statement: "end", At: source.Pos(math.MaxInt32)})
	} else if l.On() {
		l.board.Starts(k, wiring.Place{Statement: "return from " + p.Name, At: p.Span().End})
	}
	return k
}

// through reports a k that is no statement, and goes on with *next.
func (l traceLog) through(next *cont, k cont) cont {
	if l.On() {
		l.board.Passes(k, next)
	}
	return k
}

// leaves reports a way out of n, unless n cannot take it.
func (l traceLog) leaves(n syntax.Node, way evidence.Continuation, detail string, k cont) {
	if _, raises := n.(*syntax.Raise); raises || detail != syntax.DivByZero || divides(n) {
		l.board.Leaves(n.Span(), way, detail, k)
	}
}

// divides reports whether n has a division, outside the statements in it.
func divides(n syntax.Node) (found bool) {
	syntax.Inspect(n, func(part syntax.Node) bool {
		a, ok := part.(*syntax.Arith)
		found = found || ok && (a.Op == syntax.Div || a.Op == syntax.Mod)
		_, isStatement := part.(syntax.Stmt)
		return part == n || !isStatement
	})
	return found
}
