package hoare

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"denote/denote/evidence"
	"denote/denote/hoare/internal/logic"
	"denote/denote/hoare/internal/smt"
)

// A finding says whether a formula that describes a failure can be true. If it
// cannot, the status is Holds; if it can, the status is Fails and there is a model.
type finding struct {
	status   evidence.Status
	model    logic.Model
	why      string // if the status is Unknown
	script   string
	usedLaws bool
}

// How many candidate models to test before the solver is asked, and after it has given up.
const (
	firstTests = 40
	lastTests  = 1500
)

// decideAll decides formulas side by side.
func (p *prover) decideAll(ctx context.Context, formulas []*logic.Term) []finding {
	findings := make([]finding, len(formulas))
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(formulas)) {
		workers.Go(func() {
			for i := next.Add(1) - 1; i < int64(len(formulas)); i = next.Add(1) - 1 {
				findings[i] = p.decide(ctx, formulas[i], func() []law { return p.provedLaws(ctx) })
			}
		})
	}
	workers.Wait()
	return findings
}

func (p *prover) query(formula *logic.Term, laws func() []law) *query {
	q := newQuery(formula, laws)
	q.lemmas = p.lemmas
	return q
}

// noneTrue reports whether all the formulas are shown to be false. It is quick to see that one is not.
func (p *prover) noneTrue(ctx context.Context, formulas []*logic.Term) bool {
	for _, f := range formulas {
		if ctx.Err() != nil || newQuery(f, noLaws).search(nil, firstTests) != nil {
			return false
		}
	}
	return allHold(p.decideAll(ctx, formulas))
}

func allHold(findings []finding) bool {
	return !slices.ContainsFunc(findings, func(f finding) bool { return f.status != evidence.Holds })
}

// decide finds out whether broken can be true. It calls laws only if the plain
// definitions of the functions are not enough.
func (p *prover) decide(ctx context.Context, broken *logic.Term, laws func() []law) finding {
	if ctx.Err() != nil {
		return finding{status: evidence.Unknown, why: "the time limit was reached"}
	}
	q := p.query(broken, laws)
	f := finding{status: evidence.Unknown, model: q.search(p.numerals, firstTests)}
	if q.formula == logic.False && p.solver != nil {
		f.status = evidence.Holds
	} else if f.model == nil && p.solver != nil {
		f = p.consult(ctx, q, q.tactics(), p.options.Timeout)
	}
	if f.model == nil && f.status == evidence.Unknown {
		f.model = q.search(p.numerals, lastTests)
	}
	if f.model != nil {
		f.status, f.model = evidence.Fails, logic.Shrink(f.model, q.variables, q.satisfiedBy)
	}
	if !p.options.Scripts {
		f.script = ""
	} else if f.script == "" {
		f.script = q.script(q.tactics()[0]).Text
	}
	return f
}

// consult puts a query to the solver with each tactic in turn. One that runs out
// of time is tried again, for longer, after the others have had their chance.
func (p *prover) consult(ctx context.Context, q *query, pending []tactic, limit time.Duration) finding {
	undecided := finding{status: evidence.Unknown, why: p.solver.Name + " could neither confirm it nor find a state in which it is false"}
	for slice, left := limit/16, limit; len(pending) > 0; slice *= 3 {
		var slow []tactic
		for i := 0; i < len(pending); i++ {
			t := pending[i]
			if t.laws {
				q.laws() // proving them has a time limit of its own
			}
			allowed := slice
			if len(pending) == 1 {
				allowed = left
			} else if t.decidable {
				allowed *= 4
			}
			start, script := time.Now(), q.script(t)
			answer, model, err := p.solver.Check(ctx, script, min(allowed, left))
			switch left -= time.Since(start); {
			case answer == smt.Unsat:
				return finding{status: evidence.Holds, script: script.Text, usedLaws: t.laws}
			case answer == smt.Sat && q.accepts(model, t):
				return finding{status: evidence.Fails, script: script.Text, model: model}
			case ctx.Err() != nil:
				return finding{status: evidence.Unknown, why: "the time limit was reached"}
			case left <= 0:
				return finding{status: evidence.Unknown, why: fmt.Sprintf("%s had no answer within %v", p.solver.Name, limit)}
			case err != nil:
				undecided.why = err.Error()
			case answer == smt.TimedOut:
				slow = append(slow, t)
			case answer == smt.Sat && t.learns && q.learnFrom(model):
				i--
			}
		}
		pending = slow
	}
	return undecided
}
