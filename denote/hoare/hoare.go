// Package hoare is the axiomatic semantics of While and Exc: it proves or
// refutes Hoare triples, for partial and for total correctness.
//
// [Prove] reduces a triple to verification conditions and puts each to an SMT
// solver. If one does not hold, it runs the program in search of a run that
// breaks the triple. So "proved" rests on the solver, "refuted" on the
// interpreter alone, and "not proved" on a state in which an annotation is false.
package hoare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync"
	"time"

	"denote/denote/evidence"
	"denote/denote/hoare/internal/logic"
	"denote/denote/hoare/internal/smt"
	"denote/syntax/source"
	"denote/syntax/while"
)

// A Verdict is the answer about a triple.
type Verdict string

// The verdicts.
const (
	Proved    Verdict = "proved"
	Refuted   Verdict = "refuted"    // a run breaks the triple
	NotProved Verdict = "not proved" // an annotation is missing, too weak or wrong
	Unknown   Verdict = "unknown"    // the solver is missing, or could not decide a condition
)

// Options adjust [Prove]. The zero Options use z3, for 5 seconds a condition.
type Options struct {
	Solver  string        // a command that reads SMT-LIB from standard input
	Timeout time.Duration // for each condition
	Tree    bool          // build the proof tree of a proved triple
	Scripts bool          // keep the solver's input for each condition
}

const defaultTimeout = 5 * time.Second

// A Result is a verdict and the grounds for it.
type Result struct {
	Verdict    Verdict
	Reason     string      // completes the line "verdict: ..."
	Conditions []Condition // the functions', then the program's in the order that control meets them
	Run        *Run        // if the triple is refuted
	Notes      []string    // what to add or to install

	// Tree is nil unless the triple is proved and Options.Tree is set. It is
	// left out, with a note, for a program too long for anyone to read it.
	Tree *evidence.Node
}

// A Condition is one thing that the proof has to show.
type Condition struct {
	Span   source.Span
	Claim  string          // in words: "the body keeps the invariant"
	Status evidence.Status // Holds, Fails or Unknown
	Detail []string        // a sentence each: the state in which it fails, or why it is undecided
	Script string          // SMT-LIB that is unsatisfiable if the condition holds
}

// A Run breaks a triple. Its start satisfies the precondition.
type Run struct {
	Start map[string]*big.Int
	End   map[string]*big.Int // where it stopped; nil if it never does
	Fault string              // what is wrong, as a sentence
}

// ErrTooLarge is the error for a program whose conditions would not fit in memory.
var ErrTooLarge = errors.New("the program is too large to prove")

// Prove decides the triple that a parsed program's annotations state. A missing
// precondition is true; a missing postcondition is a *source.Error. If ctx
// reaches its deadline, the conditions that are left are undecided; if it is
// cancelled, the error is the cause.
func Prove(ctx context.Context, program *while.Program, options Options) (*Result, error) {
	t, err := newTriple(program)
	if err != nil {
		return nil, err
	}
	g := generate(t, annotated)
	if g.exhausted() {
		return nil, ErrTooLarge
	}
	options.Solver, options.Timeout = cmp.Or(options.Solver, "z3"), cmp.Or(options.Timeout, defaultTimeout)
	p := &prover{triple: t, options: options, result: &Result{}, measures: map[*logic.Function]*logic.Term{}}
	if p.solver, err = smt.Find(options.Solver); err != nil {
		p.note("The solver %s is not installed, so the program could only be tested. Install z3 with "+
			"'apt install z3' or 'brew install z3', or name another solver with --solver.", options.Solver)
	} else {
		defer p.solver.Close()
	}
	p.prove(ctx, g)
	if errors.Is(ctx.Err(), context.Canceled) {
		return nil, context.Cause(ctx)
	}
	return p.result, nil
}

// A prover works on one triple.
type prover struct {
	*triple
	options Options
	solver  *smt.Solver // nil if there is none
	result  *Result

	admitted []*logic.Function               // the recursive functions that terminate, callees first
	measures map[*logic.Function]*logic.Term // the sum of those that each recursive function lowers
	findLaws sync.Once
	laws     []law
}

func (p *prover) note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(p.result.Notes, text) {
		p.result.Notes = append(p.result.Notes, text)
	}
}

func (p *prover) prove(ctx context.Context, g *generator) {
	r := p.result
	if refused := p.admitFunctions(ctx); refused != nil {
		r.Verdict = NotProved
		r.Reason = fmt.Sprintf("the function %s is refused, as it cannot be shown to terminate", refused.Name)
		return
	}
	findings := p.decideAll(ctx, g.formulas())
	if slices.ContainsFunc(findings, func(f finding) bool { return f.usedLaws }) {
		p.reportLaws()
	}
	for i, o := range g.obligations {
		r.Conditions = append(r.Conditions, p.condition(o, findings[i]))
	}
	failed, undecided := r.with(evidence.Fails), r.with(evidence.Unknown)
	if len(failed)+len(undecided) > 0 {
		r.Run = p.refute(ctx, g.obligations, findings)
	}
	switch {
	case r.Run != nil:
		r.Verdict, r.Reason = Refuted, "a run that starts in the precondition breaks the triple"
	case len(failed) > 0:
		r.Verdict, r.Reason = NotProved, fmt.Sprintf("the annotations do not show that %s (line %d)", failed[0].Claim, p.line(failed[0].Span))
	case p.solver == nil:
		r.Verdict, r.Reason = Unknown, "there is no solver, and no run that was tried breaks the triple"
	case len(undecided) > 0:
		r.Verdict, r.Reason = Unknown, fmt.Sprintf("it is undecided whether %s (line %d)", undecided[0].Claim, p.line(undecided[0].Span))
	case p.program.Total:
		r.Verdict, r.Reason = Proved, "total correctness"
	default:
		r.Verdict, r.Reason = Proved, "partial correctness"
	}
	p.advise(g.loops)
	if r.Verdict == Proved && p.vacuous(ctx) {
		p.note("No state satisfies the precondition, so any postcondition would be proved.")
	}
	if r.Verdict == Proved && p.options.Tree {
		r.Tree = p.proofTree(ctx, g.loops)
	}
}

// vacuous reports whether the precondition is soon seen to be a contradiction.
func (p *prover) vacuous(ctx context.Context) bool {
	ctx, cancel := context.WithTimeout(ctx, p.options.Timeout/5)
	defer cancel()
	return p.decide(ctx, p.assertion(p.pre), noLaws).status == evidence.Holds
}

// with returns the conditions that have a status.
func (r *Result) with(status evidence.Status) []Condition {
	return slices.DeleteFunc(slices.Clone(r.Conditions), func(c Condition) bool { return c.Status != status })
}
