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
	"strings"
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

	Equivalent Verdict = "equivalent" // of two programs: see [Compare]
	Different  Verdict = "different"
)

// Options adjust [Prove]. The zero Options use z3, for 5 seconds a condition.
type Options struct {
	Solver  string        // a command that reads SMT-LIB from standard input
	Timeout time.Duration // for each condition
	Tree    bool          // build the proof tree of a proved triple
	Scripts bool          // keep the solver's input for each condition
	Strict  bool          // mark each step of an outline from the assertion before it alone
	Infer   bool          // look for the invariants and variants that are missing, and note them
	Outline bool          // write the outline of a proved triple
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
	// Outline is likewise for Options.Outline. It is a program with an assertion at every step.
	Outline string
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
// precondition is true; so is a missing postcondition, if the program has an
// assert. Otherwise that is a *source.Error, as are par and procedures. If ctx
// reaches its deadline, the conditions that are left are undecided; if it is
// cancelled, the error is the cause.
func Prove(ctx context.Context, program *while.Program, options Options) (*Result, error) {
	t, err := newTriple(program)
	if err != nil {
		return nil, err
	}
	p := newProver(t, options)
	defer p.close()
	if err := p.prove(ctx); err != nil {
		return nil, err
	}
	if errors.Is(ctx.Err(), context.Canceled) {
		return nil, context.Cause(ctx)
	}
	return p.result, nil
}

// A prover works on one triple.
type prover struct {
	*triple
	*theory
	options Options
	solver  *smt.Solver // nil if there is none
	result  *Result
}

// A theory is what has been shown of a triple's functions.
type theory struct {
	admitted []*logic.Function               // the recursive functions that terminate, callees first
	measures map[*logic.Function]*logic.Term // the sum of those that each recursive function lowers
	lemmas   []law
	findLaws sync.Once
	laws     []law // the axioms, and then the conjectures that were proved
	usedLaws bool  // whether a lemma rests on them
}

func newTheory(t *triple) *theory {
	return &theory{measures: map[*logic.Function]*logic.Term{}, laws: slices.Clone(t.axioms)}
}

func newProver(t *triple, options Options) *prover {
	options.Solver, options.Timeout = cmp.Or(options.Solver, "z3"), cmp.Or(options.Timeout, defaultTimeout)
	p := &prover{triple: t, options: options, result: &Result{}, theory: newTheory(t)}
	var err error
	if p.solver, err = smt.Find(options.Solver); err != nil {
		p.note("The solver %s is not installed, so the program could only be tested. Install z3 with "+
			"'apt install z3' or 'brew install z3', or name another solver with --solver.", options.Solver)
	}
	return p
}

func (p *prover) close() {
	if p.solver != nil {
		p.solver.Close()
	}
}

// on returns a prover for another triple with the same functions.
func (p *prover) on(t *triple) *prover {
	other := *p
	other.triple = t
	return &other
}

// hurried returns a prover that gives each condition less time.
func (p *prover) hurried(timeout time.Duration) *prover {
	other := *p
	other.options.Timeout = timeout
	return &other
}

func (p *prover) note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(p.result.Notes, text) {
		p.result.Notes = append(p.result.Notes, text)
	}
}

func (p *prover) prove(ctx context.Context) error {
	r := p.result
	if p.options.Strict {
		p.triple = p.read(stepwise)
	} else {
		p.triple = p.read(outlined)
	}
	g := p.conditions(p.triple)
	if g.exhausted() {
		return ErrTooLarge
	}
	if refused := p.admitFunctions(ctx); refused != nil {
		r.Verdict = NotProved
		r.Reason = fmt.Sprintf("the function %s is refused, as it cannot be shown to terminate", refused.Name)
		return nil
	}
	p.admitLemmas(ctx)
	findings := p.decideAll(ctx, g.formulas())
	var run *Run
	if !allHold(findings) {
		run = p.refute(ctx, g.obligations, findings)
	}
	if !allHold(findings) && run == nil && p.solver != nil {
		if t := p.otherwise(ctx); t != nil {
			p.triple, g = t, p.conditions(t)
			findings = p.decideAll(ctx, g.formulas())
		}
	}
	if p.usedLaws || slices.ContainsFunc(findings, func(f finding) bool { return f.usedLaws }) {
		p.reportLaws()
	}
	for i, o := range g.obligations {
		r.Conditions = append(r.Conditions, p.condition(o, findings[i]))
	}
	p.judge(run)
	if p.advise(); r.Verdict != Proved {
		return nil
	}
	p.warnOfVacuity(ctx)
	if p.options.Tree {
		r.Tree = p.proofTree(ctx)
	}
	if p.options.Outline {
		r.Outline = p.outline(ctx)
	}
	return nil
}

// conditions returns those of a triple that has been read.
func (p *prover) conditions(t *triple) *generator {
	if p.options.Strict {
		return generateSteps(t)
	}
	return generate(t, annotated)
}

// proves reports whether all the conditions of a triple hold.
func (p *prover) proves(ctx context.Context, t *triple) bool {
	g := p.conditions(t)
	return !g.exhausted() && p.noneTrue(ctx, g.formulas())
}

// otherwise returns the triple with other invariants that prove it, or nil if it finds none.
func (p *prover) otherwise(ctx context.Context) *triple {
	if !p.options.Strict {
		tried := []string{p.invariants()}
		for _, c := range []convention{closing, opening, keyworded} {
			if t := p.read(c); !slices.Contains(tried, t.invariants()) {
				if tried = append(tried, t.invariants()); p.proves(ctx, t) {
					return t
				}
			}
		}
		if t := p.of(unfoldRepeats(p.program.Body)).read(outlined); t.invariants() != tried[0] && p.proves(ctx, t) {
			p.note("An invariant of a repeat loop holds only after each turn, so 'repeat S until b' was read as 'S; while not b do S'.")
			return t
		}
	}
	if p.options.Infer {
		return p.inferred(ctx)
	}
	return nil
}

// invariants returns a text that differs if two readings do.
func (t *triple) invariants() string {
	var text strings.Builder
	for _, l := range t.inOrder {
		fmt.Fprintf(&text, "%T %q %s;", l.Stmt, texts(l.invariant), l.counter)
	}
	return text.String()
}

// judge gives the verdict that the conditions and a run, if one breaks the triple, lead to.
func (p *prover) judge(run *Run) {
	r := p.result
	r.Run = run
	failed, undecided := r.with(evidence.Fails), r.with(evidence.Unknown)
	switch {
	case r.Run != nil && p.options.Strict && len(failed) > 0:
		r.Verdict = Refuted
		r.Reason = fmt.Sprintf("a run breaks the triple, and the annotations do not show that %s (line %d)", failed[0].Claim, p.line(failed[0].Span))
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
}

// with returns the conditions that have a status.
func (r *Result) with(status evidence.Status) []Condition {
	return slices.DeleteFunc(slices.Clone(r.Conditions), func(c Condition) bool { return c.Status != status })
}
