package logic

import (
	"iter"
	"maps"
	"math/rand/v2"

	"denote/denote/internal/integer"
)

// Candidates yields up to n models of the variables that f is not seen to be
// false in, small values first. They are the same on every run. Each is drawn at
// random, now and then near one of the hints, and then moved towards satisfying
// f, since chance alone seldom meets an equation.
func (e *Evaluator) Candidates(f *Term, variables []*Term, hints []integer.Int, n int) iter.Seq[Model] {
	const workPerCandidate = 2000
	return func(yield func(Model) bool) {
		s := searcher{e, rand.New(rand.NewPCG(1, 2)), Conjuncts(f), map[*Term][]*Term{}}
		for i, limit := 0, e.Work+n*workPerCandidate; i < n && e.Work < limit; i++ {
			m := make(Model, len(variables))
			for _, v := range variables {
				m[v] = s.draw(i, hints)
			}
			e.Work += len(variables)
			if s.repair(m) && !yield(m) {
				return
			}
		}
	}
}

type searcher struct {
	*Evaluator
	random    *rand.Rand
	conjuncts []*Term
	variables map[*Term][]*Term // of each conjunct
}

// draw returns a value for the candidate of this number.
func (s searcher) draw(number int, hints []integer.Int) integer.Int {
	if number > 50 && len(hints) > 0 && s.random.IntN(4) == 0 {
		return hints[s.random.IntN(len(hints))].Add(integer.New(s.random.Int64N(3) - 1))
	}
	n := s.random.Int64N(int64(min(number+1, 3+number/20)))
	if number > 10 && s.random.IntN(4) == 0 {
		n = -n
	}
	return integer.New(n)
}

// repair changes m until no conjunct is false, and reports whether it got there.
func (s searcher) repair(m Model) bool {
	for range min(2*len(s.conjuncts), 40) + 1 {
		broken := s.firstFalse(m)
		if broken == nil {
			return true
		}
		if _, ok := s.variables[broken]; !ok {
			s.variables[broken] = Find(Free, broken)
		}
		variables := s.variables[broken]
		if len(variables) == 0 {
			break
		}
		s.solve(broken, variables[s.random.IntN(len(variables))], m)
	}
	return false
}

func (s searcher) firstFalse(m Model) *Term {
	valueOf := s.Values(m)
	for _, c := range s.conjuncts {
		if n, known := valueOf(c); known && n.Sign() == 0 {
			return c
		}
	}
	return nil
}

// solve moves x to where f would turn true if f were a comparison linear in x.
// Failing that it moves x a little.
func (s searcher) solve(f, x *Term, m Model) {
	comparison, start := f, m[x]
	if f.Op == Not {
		comparison = f.Args[0]
	}
	if comparison.IsComparison() {
		gap := Sub.Of(comparison.Args...)
		here, known := s.Values(m)(gap)
		m[x] = start.Add(integer.New(1))
		next, alsoKnown := s.Values(m)(gap)
		if slope := next.Sub(here); known && alsoKnown && slope.Sign() != 0 {
			for _, offset := range []int64{0, 1, -1} {
				m[x] = start.Sub(here.Div(slope)).Add(integer.New(offset))
				if s.Holds(f, m) == Yes {
					return
				}
			}
		}
	}
	m[x] = start.Add(integer.New(s.random.Int64N(5) - 2))
}

// Shrink returns a model that passes the test as m does, with values nearer to 0.
func Shrink(m Model, variables []*Term, test func(Model) bool) Model {
	m = maps.Clone(m)
	for tries, moved := 0, true; moved; {
		moved = false
		for _, v := range variables {
			n := m[v]
			if n.Sign() == 0 {
				continue
			}
			sign := integer.New(int64(n.Sign()))
			for _, smaller := range []integer.Int{{}, n.Mul(sign).Div(integer.New(2)).Mul(sign), n.Sub(sign)} {
				if tries++; tries > 200 {
					return m
				}
				if m[v] = smaller; test(m) {
					moved = true
					break
				}
				m[v] = n
			}
		}
	}
	return m
}
