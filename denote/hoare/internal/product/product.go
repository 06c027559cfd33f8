// Package product makes one While program out of two, so that a Hoare triple
// about it says that they are equivalent. Each runs on its own copy of the
// variables that it assigns, and leaves a code for the way it ended.
package product

import (
	"fmt"
	"maps"
	"slices"

	"denote/denote/hoare/internal/lower"
	"denote/syntax/while"
)

// The codes of a side. While it runs its code is 0, and at the start of a turn
// of its loop number k it can pause with the code -k.
const (
	running    = 0
	ended      = 1_000_000 // normally; the codes of all other ends are higher
	aborted    = ended + 1
	blocked    = ended + 2
	unfinished = ended + 3 // it needs more turns than were unrolled
)

const unfinishedException = "#unfinished"

// A Pair is two programs with no par and no procedure.
type Pair struct {
	programs [2]while.Stmt
	compared []string
	lowering lower.Lowering
	codes    map[string]int // of the exceptions
	sides    int
}

// NewPair returns a pair whose final states are compared on some variables.
func NewPair(a, b while.Stmt, compared []string) *Pair {
	codes := map[string]int{lower.Aborted: aborted, lower.Failed: aborted, lower.Blocked: blocked, unfinishedException: unfinished}
	return &Pair{programs: [2]while.Stmt{a, b}, compared: compared, codes: codes}
}

// A side is a copy of one of the programs, in the core of While.
type side struct {
	*Pair
	code  string // the variable that holds it
	scope lower.Scope
	body  while.Stmt
	loops int // how many have been numbered
}

func (p *Pair) side(program while.Stmt) *side {
	p.sides++
	s := &side{Pair: p, code: fmt.Sprint("#code", p.sides), scope: lower.Scope{}}
	free := append(while.FreeVars(program), lower.Choices)
	for _, a := range lower.Find[*while.Assign](new(lower.Lowering).Stmt(program, nil)) {
		if slices.Contains(free, a.Name) {
			s.scope[a.Name] = lower.Var(fmt.Sprint("#", p.sides, a.Name))
		}
	}
	s.body = p.lowering.Stmt(program, s.scope)
	return s
}

// start copies the initial state.
func (s *side) start() while.Stmt {
	stmts := []while.Stmt{s.set(running)}
	for _, x := range slices.Sorted(maps.Keys(s.scope)) {
		stmts = append(stmts, lower.Assign(s.scope.Name(x), lower.Var(x)))
	}
	return lower.Seq(stmts...)
}

func (s *side) set(code int) while.Stmt { return lower.Assign(s.code, lower.Num(code)) }
func (s *side) is(code int) while.Bexp  { return lower.Is(s.code, code) }

func (s *side) has(op while.CompareOp, code int) while.Bexp {
	return lower.Compare(lower.Var(s.code), op, lower.Num(code))
}

func (p *Pair) codeOf(exception string) int {
	if p.codes[exception] == 0 {
		p.codes[exception] = unfinished + len(p.codes)
	}
	return p.codes[exception]
}

// catching returns stmt with each exception that leaves it turned into its code.
func (s *side) catching(stmt while.Stmt) while.Stmt {
	exceptions := map[string]bool{}
	for _, raise := range lower.Find[*while.Raise](stmt) {
		exceptions[raise.Exception] = true
	}
	exceptions[while.DivByZero] = true
	for _, e := range slices.Sorted(maps.Keys(exceptions)) {
		stmt = &while.Handle{Body: stmt, Exception: e, Handler: s.set(s.codeOf(e))}
	}
	return stmt
}

// toTheEnd runs body, and leaves the code of its end.
func (s *side) toTheEnd(body while.Stmt) while.Stmt { return s.catching(lower.Seq(body, s.set(ended))) }

// same says that two sides have the same outcome. One that aborts or blocks has no state.
func same(a, b *side) while.Bexp {
	var equal []while.Bexp
	for _, x := range a.compared {
		if left, right := a.scope.Name(x), b.scope.Name(x); left != right {
			equal = append(equal, lower.Compare(lower.Var(left), while.Eq, lower.Var(right)))
		}
	}
	return lower.All(lower.Compare(lower.Var(a.code), while.Eq, lower.Var(b.code)), lower.Any(a.is(aborted), a.is(blocked), lower.All(equal...)))
}

// InTurn returns a triple that runs one program and then the other. If it is
// totally correct, both always end, and in the same way.
func (p *Pair) InTurn() *while.Program {
	a, b := p.side(p.programs[0]), p.side(p.programs[1])
	return &while.Program{Total: true, Body: lower.Seq(a.start(), b.start(), a.toTheEnd(a.body), b.toTheEnd(b.body)), Post: same(a, b)}
}

// An Unrolling runs both programs, once for each way to make their choices, with
// no loop: a run that needs more turns is unfinished. The assertions are about its end.
type Unrolling struct {
	Body     while.Stmt
	Finished [2]while.Bexp // all runs of that program are
	Same     while.Bexp    // each outcome of one is an outcome of the other
}

// Unrolled returns the pair with each loop unrolled so many times, or nil if that is too large.
func (p *Pair) Unrolled(turns int) *Unrolling {
	const mostChoices, mostNodes = 4, 20_000
	u := &Unrolling{}
	var runs [2][]*side
	var stmts []while.Stmt
	for i, program := range p.programs {
		nodes, choices := measure(program, turns)
		if choices > mostChoices || nodes<<choices > mostNodes {
			return nil
		}
		for schedule := range 1 << choices {
			s := p.side(program)
			stmts = append(stmts, s.start(), lower.Assign(s.scope.Name(lower.Choices), lower.Num(schedule)), s.toTheEnd(unroll(s.body, turns)))
			runs[i], u.Finished[i] = append(runs[i], s), lower.All(u.Finished[i], s.has(while.Ne, unfinished))
		}
	}
	for i := range runs {
		for _, run := range runs[i] {
			matched := run.is(blocked)
			for _, other := range runs[1-i] {
				matched = lower.Any(matched, same(run, other))
			}
			u.Same = lower.All(u.Same, matched)
		}
	}
	u.Body = lower.Seq(stmts...)
	return u
}

// measure bounds the nodes of s once it is unrolled, and the choices that a run of that makes.
func measure(s while.Stmt, turns int) (nodes, choices int) {
	const huge = 1 << 20
	lower.Map(s, func(part while.Stmt) while.Stmt {
		n, c := measure(part, turns)
		nodes, choices = min(nodes+n, huge), min(choices+c, huge)
		return part
	})
	switch s.(type) {
	case *while.While, *while.Repeat, *while.For:
		return (nodes + 10) * turns, choices * turns
	case *while.Choice:
		choices++
	case *while.Assign:
		nodes = len(lower.Find[while.Node](s))
	}
	return nodes + 1, choices
}

// while b do S = if b then (S; while b do S)
func unroll(s while.Stmt, turns int) while.Stmt {
	loop, ok := s.(*while.While)
	if !ok {
		return lower.Map(s, func(part while.Stmt) while.Stmt { return unroll(part, turns) })
	}
	body, rest := unroll(loop.Body, turns), lower.When(loop.Cond, &while.Raise{Exception: unfinishedException})
	for range turns {
		rest = lower.When(loop.Cond, body, rest)
	}
	return rest
}
