package hoare

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"denote/denote/hoare/internal/logic"
	"denote/denote/hoare/internal/lower"
	"denote/denote/internal/integer"
	interpreter "denote/denote/while"
	"denote/syntax/while"
)

// The names by which a run is told where to stop.
const (
	probedLoop     = "#loop"
	probedVisit    = "#visit"
	probeException = "#probe"
)

// samples returns states in which runs from the precondition come to the head of each loop.
func (t *triple) samples(ctx context.Context) map[*loop][]logic.Model {
	const candidates, mostStarts, mostVisits, steps = 300, 60, 10, 3000
	scopes := map[*loop]lower.Scope{}
	probed := t.lowered(&lower.Lowering{Probe: func(s while.Stmt, in lower.Scope) while.Stmt {
		scopes[t.loops[s]] = in
		return lower.When(lower.Is(probedLoop, slices.Index(t.inOrder, t.loops[s])),
			lower.When(lower.Is(probedVisit, 0), &while.Raise{Exception: probeException}),
			lower.Assign(probedVisit, lower.Arith(lower.Var(probedVisit), while.Sub, lower.Num(1))))
	}})
	starts := slices.Collect(new(logic.Evaluator).Candidates(t.assertion(t.pre), probed.initial, t.numerals, candidates))
	samples := map[*loop][]logic.Model{}
	for i := 0; i < len(starts); i += len(starts)/mostStarts + 1 {
		start := probed.concrete(starts[i])
		for number, l := range t.inOrder {
			for visit := range int64(mostVisits) {
				start[probedLoop], start[probedVisit] = big.NewInt(int64(number)), big.NewInt(visit)
				result, err := probed.run(ctx, start, steps)
				if e, ok := errors.AsType[*interpreter.Exception](err); !ok || e.Name != probeException {
					break
				}
				sample := logic.Model{}
				for _, name := range t.names[:t.written] {
					sample[t.variable(name)] = integer.FromBig(result.State[scopes[l].Name(name)])
				}
				samples[l] = append(samples[l], sample)
			}
		}
	}
	return samples
}

// holdsIn reports whether an assertion is false in none of some states.
func (t *triple) holdsIn(samples []logic.Model, a while.Bexp) bool {
	var e logic.Evaluator
	f := t.assertion(a)
	return !slices.ContainsFunc(samples, func(m logic.Model) bool { return e.Holds(f, m) == logic.No })
}
