package hoare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math/big"

	"denote/denote/evidence"
	"denote/denote/hoare/internal/logic"
	"denote/denote/hoare/internal/lower"
	"denote/denote/internal/integer"
	"denote/denote/style"
	interpreter "denote/denote/while"
	"denote/syntax/while"
)

// Bounds on the search for a run that breaks the triple.
const (
	randomStarts = 600
	shortRun     = 20_000    // steps
	longRun      = 5_000_000 // steps of one more try, if no short run ended
	stepsInAll   = 2_000_000
	runMemory    = 1 << 16 // bytes
	maxQuestions = 16      // to the solver, about assertions that evaluation cannot decide
	maxEndless   = 8       // unfinished runs that are searched for a cycle
)

// A refuter runs the lowered program from states that satisfy the precondition.
type refuter struct {
	*prover
	ctx          context.Context
	precondition *logic.Term
	evaluator    logic.Evaluator

	steps      int64
	questions  int
	ended      bool          // whether any run has
	unfinished []logic.Model // the starts of runs that reached their limit
}

// refute returns a run that breaks the triple, or nil if it finds none.
func (p *prover) refute(ctx context.Context, obligations []obligation, findings []finding) *Run {
	ctx, cancel := context.WithTimeout(ctx, max(p.options.Timeout, defaultTimeout))
	defer cancel()
	r := &refuter{prover: p.on(p.lowered(&lower.Lowering{})), ctx: ctx, precondition: p.assertion(p.pre)}
	for start := range r.starts(obligations, findings) {
		if run := r.try(start, shortRun); run != nil {
			logic.Shrink(start, r.initial, func(smaller logic.Model) bool {
				other := r.try(smaller, shortRun)
				if other != nil {
					run = other
				}
				return other != nil
			})
			return run
		}
	}
	if len(r.unfinished) == 0 {
		return nil
	}
	start := r.unfinished[0]
	if !r.ended {
		if run := r.try(start, longRun); run != nil || r.ended {
			return run
		}
	}
	if p.program.Total {
		p.note("The run from %s was stopped unfinished. It may be endless, but it was not seen to repeat a state.", describe(p.inputs, r.concrete(start)))
	}
	return nil
}

// starts yields states to run from: those that the failed conditions suggest,
// random ones, and then those from which the solver sees a short run go wrong.
func (r *refuter) starts(obligations []obligation, findings []finding) iter.Seq[logic.Model] {
	return func(yield func(logic.Model) bool) {
		fresh := func() bool { return r.steps < stepsInAll && r.ctx.Err() == nil }
		for i, f := range findings {
			if f.status != evidence.Fails || !fresh() {
				continue
			}
			for _, s := range []state{r.initial, obligations[i].before, obligations[i].state} {
				if s != nil && !yield(r.startAt(s, f.model)) {
					return
				}
			}
		}
		for m := range r.evaluator.Candidates(r.precondition, r.initial, r.numerals, randomStarts) {
			if !fresh() {
				break
			} else if !yield(m) {
				return
			}
		}
		for _, unrollings := range []int{1, 4} {
			if m := r.shortRunGoneWrong(unrollings); m != nil && !yield(m) {
				return
			}
		}
	}
}

// startAt returns the values of s under m, as an initial state.
func (r *refuter) startAt(s state, m logic.Model) logic.Model {
	start, valueOf := logic.Model{}, r.evaluator.Values(m)
	for i, value := range s[:r.written] {
		start[r.initial[i]], _ = valueOf(value)
	}
	return start
}

// shortRunGoneWrong returns the start of a run that breaks the triple before any
// loop has turned more than so many times, or nil.
func (r *refuter) shortRunGoneWrong(unrollings int) logic.Model {
	g := generate(r.triple, unrollings)
	if g.exhausted() || r.solver == nil {
		return nil
	}
	ctx, cancel := context.WithTimeout(r.ctx, r.options.Timeout/5)
	defer cancel()
	return r.decide(ctx, logic.Any(g.formulas()...), noLaws).model
}

// try runs the program from start, and returns the run if it breaks the triple.
func (r *refuter) try(start logic.Model, steps int64) *Run {
	if r.evaluator.Holds(r.precondition, start) == logic.No {
		return nil
	}
	initial := r.concrete(start)
	run := &Run{Start: only(r.inputs, initial)}
	result, err := r.run(r.ctx, initial, steps)
	r.steps += result.Steps + int64(r.nodes)
	if exception, ok := errors.AsType[*interpreter.Exception](err); ok {
		r.ended, run.End = true, only(r.inputs, result.State)
		run.Fault = r.faultOf(exception)
	} else if err == nil {
		r.ended, run.End = true, only(r.inputs, result.State)
		run.Fault = r.faultAtEnd(result.State)
	} else if len(r.unfinished) < maxEndless && r.certain(r.precondition, start) {
		if r.unfinished = append(r.unfinished, start); r.program.Total {
			run.Fault = r.cycle(r.ctx, initial)
		}
	}
	if run.Fault == "" || !r.certain(r.precondition, start) {
		return nil
	}
	return run
}

// run runs a lowered triple's program.
func (t *triple) run(ctx context.Context, start interpreter.State, steps int64) (interpreter.Result, error) {
	limits := style.Limits{MaxSteps: steps, MaxMemory: runMemory}
	return interpreter.Run(ctx, &while.Program{Body: t.program.Body}, interpreter.Options{Style: style.CPS, Limits: limits, State: start})
}

// excused reports whether a run may stop with this exception of a lowered program.
func (t *triple) excused(exception string) bool {
	return exception == lower.Blocked || exception == lower.Aborted && !t.program.Total
}

// faultOf says how a run that stops with an exception breaks the triple, or returns "" if it does not.
func (r *refuter) faultOf(e *interpreter.Exception) string {
	switch line := r.line(e.Span); {
	case r.excused(e.Name):
		return ""
	case e.Name == lower.Aborted:
		return fmt.Sprintf("Line %d aborts.", line)
	case e.Name == lower.Failed:
		return fmt.Sprintf("The assert on line %d fails.", line)
	default:
		return fmt.Sprintf("Line %d raises %s, and nothing handles it.", line, e.Name)
	}
}

// faultAtEnd says how the postcondition is false in a state, or returns "" if it is not known to be.
func (r *refuter) faultAtEnd(end interpreter.State) string {
	m := logic.Model{}
	for i, name := range r.names {
		m[r.initial[i]] = integer.FromBig(end[name])
	}
	if !r.certain(logic.Negate(r.assertion(r.post)), m) {
		return ""
	}
	if why := r.blame(r.post, r.initial, m); why != "" {
		return "At the end " + why + "."
	}
	return "At the end the postcondition is false."
}

// certain reports whether f is known to be true in a state. Testing cannot show
// that of a quantifier over all the integers, so there it asks the solver.
func (r *refuter) certain(f *logic.Term, m logic.Model) bool {
	if truth := r.evaluator.Holds(f, m); truth != logic.Undecided {
		return truth == logic.Yes
	}
	if r.questions++; r.questions > maxQuestions || r.solver == nil {
		return false
	}
	return r.decide(r.ctx, logic.Negate(r.at(f, m)), noLaws).status == evidence.Holds
}

// at returns f with the values of a state in place of its variables.
func (t *triple) at(f *logic.Term, m logic.Model) *logic.Term {
	values := make([]*logic.Term, len(t.initial))
	for i, x := range t.initial {
		values[i] = logic.Number(m[x])
	}
	return logic.Substitute(f, t.initial, values)
}

func (t *triple) concrete(m logic.Model) interpreter.State {
	s := interpreter.State{}
	for i, name := range t.names {
		s[name] = m[t.initial[i]].Big()
	}
	return s
}

// only returns the values that s gives some variables.
func only(names []string, s interpreter.State) interpreter.State {
	part := interpreter.State{}
	for _, name := range names {
		part[name] = cmp.Or(s[name], new(big.Int))
	}
	return part
}

func describe(names []string, s interpreter.State) string {
	s = only(names, s)
	return bindings(names, names, func(name string) string { return s[name].String() })
}
