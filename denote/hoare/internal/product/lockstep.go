package product

import (
	"iter"
	"slices"

	"denote/denote/hoare/internal/lower"
	"denote/syntax/while"
)

// A Lockstep is a triple whose one loop lets each program run until it next
// starts a turn of any loop, for as long as neither has ended. If the triple is
// partially correct, they end together and in the same way, or neither ends.
type Lockstep struct {
	*while.Program
	Facts     []while.Bexp // that any invariant will need
	Places    []while.Bexp // one for each two loops at which the programs could pause together
	Variables [2][]string  // that each program assigns
}

// branch is the variable that carries a test from one statement to the next.
const branch = "#branch"

// Locksteps yields ways to run the programs in step: as they are, and then with
// a loop unfolded, so that it keeps pace with one that has been.
func (p *Pair) Locksteps() iter.Seq[*Lockstep] {
	const mostLoops, everyLoop = 8, -1
	return func(yield func(*Lockstep) bool) {
		sides := [2]*side{p.side(p.programs[0]), p.side(p.programs[1])}
		loops := [2]int{len(lower.Find[*while.While](sides[0].body)), len(lower.Find[*while.While](sides[1].body))}
		if max(loops[0], loops[1]) > mostLoops || !yield(inStep(*sides[0], *sides[1])) {
			return
		}
		for _, unfold := range []unfolding{peeled(1), widened(2), peeled(2), widened(3), peeled(3), widened(4)} {
			for i := range sides {
				for k := range loops[i] + 1 {
					if k == loops[i] && (k < 2 || k > 3) {
						break
					} else if k == loops[i] {
						k = everyLoop
					}
					pair := [2]side{*sides[0], *sides[1]}
					if pair[i].body = unfold.apply(pair[i].body, k); !yield(inStep(pair[0], pair[1])) {
						return
					}
				}
			}
		}
	}
}

// An unfolding rewrites a loop to one that means the same.
type unfolding func(*while.While) while.Stmt

// while b do S = if b then (S; while b do S)
func peeled(turns int) unfolding {
	return func(loop *while.While) while.Stmt {
		var s while.Stmt = loop
		for range turns {
			s = lower.When(loop.Cond, loop.Body, s)
		}
		return s
	}
}

// while b do S = while b do (S; if b then S)
func widened(turns int) unfolding {
	return func(loop *while.While) while.Stmt {
		body := loop.Body
		for range turns - 1 {
			body = lower.Seq(loop.Body, lower.When(loop.Cond, body))
		}
		return &while.While{Cond: loop.Cond, Body: body}
	}
}

// apply unfolds loop number k of s, or all of them if k is negative.
func (unfold unfolding) apply(s while.Stmt, k int) while.Stmt {
	number := 0
	var visit func(while.Stmt) while.Stmt
	visit = func(s while.Stmt) while.Stmt {
		s = lower.Map(s, visit)
		if loop, ok := s.(*while.While); ok {
			if number++; number == k+1 || k < 0 {
				return unfold(loop)
			}
		}
		return s
	}
	return visit(s)
}

func inStep(a, b side) *Lockstep {
	steps := lower.Seq(a.step(), b.step())
	paused := [2]while.Bexp{a.has(while.Lt, running), b.has(while.Lt, running)}
	loop := &while.While{Cond: lower.All(paused[0], paused[1]), Body: steps}
	post := lower.All(a.has(while.Ge, ended), same(&a, &b))
	l := &Lockstep{Program: &while.Program{Body: lower.Seq(a.start(), b.start(), steps, loop), Post: post}}
	l.Facts = []while.Bexp{lower.Any(loop.Cond, post), a.has(while.Ge, -a.loops), b.has(while.Ge, -b.loops)}
	for i := range a.loops {
		for j := range b.loops {
			l.Places = append(l.Places, lower.All(a.is(-1-i), b.is(-1-j)))
		}
	}
	for i, s := range []side{a, b} {
		for _, assignment := range lower.Find[*while.Assign](s.body) {
			if !slices.Contains(l.Variables[i], assignment.Name) {
				l.Variables[i] = append(l.Variables[i], assignment.Name)
			}
		}
	}
	return l
}

// step returns a statement with no loop that takes s from its start, or from
// where it has paused, to its next pause or its end. On the way to the body of
// loop k, where it goes on, the code is k.
func (s *side) step() while.Stmt {
	seek := lower.Assign(s.code, &while.Neg{Operand: lower.Var(s.code)})
	return lower.Seq(seek, s.resumable(s.body), lower.When(s.is(running), s.set(ended)))
}

// resumable returns a statement that does nothing unless s is running, or seeks a loop within stmt.
func (s *side) resumable(stmt while.Stmt) while.Stmt {
	if len(lower.Find[*while.While](stmt)) == 0 {
		return lower.When(s.is(running), s.catching(stmt))
	}
	taken, take, skip := lower.Is(branch, 1), lower.Assign(branch, lower.Num(1)), lower.Assign(branch, lower.Num(0))
	switch stmt := stmt.(type) {
	case *while.If:
		test := s.resumable(&while.If{Cond: stmt.Cond, Then: take, Else: skip})
		then, inThen := s.part(stmt.Then)
		return lower.Seq(test, &while.If{Cond: lower.Any(lower.All(s.is(running), taken), inThen), Then: then, Else: s.resumable(stmt.Else)})
	case *while.While:
		s.loops++
		k := s.loops
		body, inBody := s.part(stmt.Body)
		return lower.Seq(lower.When(lower.Any(s.is(k), inBody), lower.When(s.is(k), s.set(running)), body), s.resumable(lower.When(stmt.Cond, s.set(-k))))
	case *while.Handle:
		body, inBody := s.part(stmt.Body)
		handler, inHandler := s.part(stmt.Handler)
		caught := &while.If{Cond: s.is(s.codeOf(stmt.Exception)), Then: lower.Seq(s.set(running), take), Else: skip}
		return lower.Seq(&while.If{Cond: lower.Any(s.is(running), inBody), Then: lower.Seq(body, caught), Else: skip},
			lower.When(lower.Any(taken, inHandler), handler))
	}
	return s.sequence(stmt.(*while.Seq))
}

// part returns stmt made resumable, and the test of whether s seeks a loop within it, or nil if it has none.
func (s *side) part(stmt while.Stmt) (resumable while.Stmt, sought while.Bexp) {
	before := s.loops
	if resumable = s.resumable(stmt); s.loops > before {
		sought = lower.All(s.has(while.Gt, before), s.has(while.Le, s.loops))
	}
	return resumable, sought
}

// sequence keeps the statements between two loops together, under one test.
func (s *side) sequence(seq *while.Seq) while.Stmt {
	var stmts, plain []while.Stmt
	for _, stmt := range seq.Stmts {
		if len(lower.Find[*while.While](stmt)) == 0 {
			plain = append(plain, stmt)
			continue
		}
		stmts, plain = append(stmts, s.resumable(lower.Seq(plain...)), s.resumable(stmt)), nil
	}
	return lower.Seq(append(stmts, s.resumable(lower.Seq(plain...)))...)
}
