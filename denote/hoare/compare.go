package hoare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"time"

	"denote/denote/evidence"
	"denote/denote/hoare/internal/logic"
	"denote/denote/hoare/internal/lower"
	"denote/denote/hoare/internal/product"
	"denote/syntax/source"
	"denote/syntax/while"
)

// CompareOptions adjust [Compare]. Solver and Timeout are as in [Options].
type CompareOptions struct {
	Solver  string
	Timeout time.Duration
	On      []string // the variables to compare; nil for all that either program prints
	Given   string   // an assertion that the start states satisfy; "" for all states
}

// A Comparison says whether two programs are equivalent.
type Comparison struct {
	Verdict Verdict  `json:"verdict"` // Equivalent, Different or Unknown
	Reason  string   `json:"reason"`  // completes the line "verdict: ..."
	On      []string `json:"on"`
	Tested  int      `json:"tested"` // start states from which both were run to the end

	// Start is a state from which they differ, and Outcomes those of each program from it, in words.
	Start    map[string]*big.Int `json:"start,omitempty"`
	Outcomes [][]string          `json:"outcomes,omitempty"`
	Notes    []string            `json:"notes,omitempty"`
}

// Compare decides whether two programs have the same outcomes from every start
// state: the same final values, the same exception, an abort, or no end.
// "equivalent" rests on the solver, and "different" on the interpreter alone.
// It ignores their annotations. The error is about the options, or is as for [Prove].
func Compare(ctx context.Context, a, b *while.Program, o CompareOptions) (*Comparison, error) {
	c, err := newComparer(a, b, o)
	if err != nil {
		return nil, err
	}
	defer c.close()
	c.compare(ctx)
	if errors.Is(ctx.Err(), context.Canceled) {
		return nil, context.Cause(ctx)
	}
	if only := c.unshared(); c.Verdict == Different && o.On == nil && only != "" {
		c.note("Only one of the programs has the variable %s. To leave it out, name the others with --on.", only)
	}
	c.Notes = c.result.Notes
	return c.Comparison, nil
}

// A comparer works on two programs. Its own triple has their variables, and what is given.
type comparer struct {
	*prover
	*Comparison
	programs   [2]*while.Program
	tried      map[string]bool // the start states
	unfinished []string        // what was seen of runs that reached their limit
	steps      int64
}

func newComparer(a, b *while.Program, o CompareOptions) (*comparer, error) {
	given, err := while.Parse(source.New("given", "{"+cmp.Or(o.Given, "true")+"}\nskip"))
	if err != nil {
		return nil, err
	} else if _, ok := given.Body.(*while.Skip); !ok || given.Pre == nil {
		return nil, fmt.Errorf("%q is not an assertion", o.Given)
	}
	c := &comparer{Comparison: &Comparison{Verdict: Unknown, On: []string{}}, tried: map[string]bool{}}
	var names []string
	for i, p := range []*while.Program{a, b} {
		c.programs[i] = &while.Program{File: p.File, Body: while.Erase(p.Body)}
		free := while.FreeVars(c.programs[i].Body)
		if names = slices.Concat(names, free, p.Shown, p.Declared); p.Shown != nil {
			free = p.Shown
		}
		c.On = append(c.On, free...)
	}
	if o.On != nil {
		c.On = slices.Clone(o.On)
	}
	for _, x := range slices.Concat(c.On, while.FreeVars(given.Pre)) {
		if !slices.Contains(names, x) {
			return nil, fmt.Errorf("neither program has a variable %q", x)
		}
	}
	slices.Sort(c.On)
	c.On = slices.Compact(c.On)
	var everyName []while.Stmt
	for _, x := range names {
		everyName = append(everyName, lower.Assign(x, lower.Var(x)))
	}
	t, err := newTriple(&while.Program{Pre: given.Pre, Body: lower.Seq(everyName...), Post: &while.Bool{Value: true}})
	if err != nil {
		return nil, err
	}
	if t.survey(c.programs[0].Body, c.programs[1].Body); t.nodes > maxNodes {
		return nil, ErrTooLarge
	}
	c.prover = newProver(t, Options{Solver: o.Solver, Timeout: o.Timeout})
	return c, nil
}

func (c *comparer) compare(ctx context.Context) {
	const quickStarts, patience = 100, 3 // times that of one condition, for each way to prove it
	if c.test(ctx, quickStarts) {
		return
	}
	beyond := lower.Beyond(c.programs[0].Body) != nil || lower.Beyond(c.programs[1].Body) != nil
	if beyond {
		c.note("There is no proof rule for par or for procedures, so the programs could only be tested.")
	} else if c.solver != nil {
		pair := product.NewPair(c.programs[0].Body, c.programs[1].Body, c.On)
		for _, method := range []func(context.Context, *product.Pair){c.unrolled(2), c.inStep, c.unrolled(8), c.unrolled(40), c.inTurn} {
			ctx, cancel := context.WithTimeout(ctx, patience*c.options.Timeout)
			method(ctx, pair)
			if cancel(); c.Verdict != Unknown {
				return
			}
		}
	}
	if c.test(ctx, lastTests) {
		return
	}
	if len(c.unfinished) > 0 {
		c.note("%s", c.unfinished[0])
	}
	c.Reason = fmt.Sprintf("no proof was found, and they agree from the %d start states that were tested to the end", c.Tested)
}

// unshared returns a compared variable that only one program has, or "".
func (c *comparer) unshared() string {
	first, second := while.FreeVars(c.programs[0].Body), while.FreeVars(c.programs[1].Body)
	for _, x := range c.On {
		if slices.Contains(first, x) != slices.Contains(second, x) && len(c.On) > 1 {
			return x
		}
	}
	return ""
}

// about returns a prover for a triple about both programs, which starts in what is given.
func (c *comparer) about(program *while.Program) *prover {
	program.Pre = c.pre
	t, err := newTriple(program)
	if err != nil { // it is too large
		return nil
	}
	t.numerals = c.numerals
	return &prover{triple: t.read(keyworded), theory: newTheory(t), options: c.options, solver: c.solver, result: &Result{}}
}

func (c *comparer) proved(ctx context.Context, how string) {
	c.Verdict, c.Reason = Equivalent, "from every start state"
	if given := c.assertion(c.pre); given != logic.True {
		c.Reason += " in which " + quote(c.pre)
		if c.hurried(c.options.Timeout/5).decide(ctx, given, noLaws).status == evidence.Holds {
			c.note("Warning: the proof is vacuous. No state satisfies what is given.")
		}
	}
	if len(c.On) < len(c.inputs) {
		c.Reason += ", on " + cmp.Or(strings.Join(c.On, ", "), "no variable")
	}
	c.note("Proved by %s, %s.", c.solver.Name, how)
}

// unrolled asks the solver about the runs of so many turns. If those are all the runs, that is a proof.
func (c *comparer) unrolled(turns int) func(context.Context, *product.Pair) {
	return func(ctx context.Context, pair *product.Pair) {
		u := pair.Unrolled(turns)
		if u == nil || turns > 2 && !c.hasLoop() {
			return
		}
		holds := func(post while.Bexp) bool {
			p := c.about(&while.Program{Body: u.Body, Post: post})
			if p == nil || c.Verdict != Unknown {
				return false
			} else if c.hasLoop() {
				p = p.hurried(c.options.Timeout / 3)
			}
			g := generate(p.triple, annotated)
			if g.exhausted() {
				return false
			}
			f := p.decide(ctx, logic.Any(g.formulas()...), noLaws)
			if f.model != nil {
				c.tryStart(ctx, c.startFrom(p.triple, f.model))
			}
			return f.status == evidence.Holds
		}
		finished := lower.All(u.Finished[0], u.Finished[1])
		agree := holds(lower.Implies(finished, u.Same))
		switch {
		case !holds(finished):
			holds(lower.Implies(u.Finished[0], u.Finished[1])) // for its start state, from which one may never end
			holds(lower.Implies(u.Finished[1], u.Finished[0]))
		case agree && c.hasLoop():
			c.proved(ctx, fmt.Sprintf("with each loop unfolded: none turns more than %d times", turns))
		case agree:
			c.proved(ctx, "along every path")
		}
	}
}

func (c *comparer) hasLoop() bool {
	both := lower.Seq(c.programs[0].Body, c.programs[1].Body)
	return slices.ContainsFunc(lower.Find[while.Stmt](both), func(s while.Stmt) bool { return newLoop(s) != nil })
}

// inStep looks for a way to run the loops in step, and a relation between the two states that they keep.
func (c *comparer) inStep(ctx context.Context, pair *product.Pair) {
	const mostTried = 4
	tried := 0
	for lockstep := range pair.Locksteps() {
		if tried == mostTried || ctx.Err() != nil || !c.hasLoop() {
			return
		}
		p := c.about(lockstep.Program)
		if p == nil {
			return
		}
		l, samples := p.inOrder[0], p.samples(ctx)[p.inOrder[0]]
		if !p.holdsIn(samples, lockstep.Facts[0]) {
			continue // they fall out of step
		}
		tried++
		p = p.hurried(c.options.Timeout / 4)
		for _, rich := range []bool{false, true} {
			l.guesses = p.relations(lockstep, samples, c.inputs, rich)
			if p.weed(ctx); p.proves(ctx, p.triple) {
				c.proved(ctx, "with the loops run in step")
				return
			}
		}
	}
}

// relations guesses what holds at each place where two programs pause together:
// that they never do, that variables are equal and, if rich, all that is guessed of a loop.
func (t *triple) relations(l *product.Lockstep, samples []logic.Model, inputs []string, rich bool) []while.Bexp {
	relations := slices.Clone(l.Facts)
	for _, place := range l.Places {
		g := &guesser{triple: t, seen: map[string]bool{}, changing: variablesOf(slices.Concat(l.Variables[0], l.Variables[1]))}
		g.samples = slices.DeleteFunc(slices.Clone(samples), func(m logic.Model) bool { return !t.holdsIn([]logic.Model{m}, place) })
		g.fixed = variablesOf(slices.DeleteFunc(slices.Clone(inputs), func(x string) bool { return !slices.Contains(t.inputs, x) }))
		for _, x := range variablesOf(l.Variables[0]) {
			for _, y := range variablesOf(l.Variables[1]) {
				g.try(lower.Compare(x, while.Eq, y))
			}
		}
		for _, x := range g.changing {
			for _, y := range g.fixed {
				g.try(lower.Compare(x, while.Eq, y))
			}
		}
		if len(g.samples) == 0 {
			g.found = append(g.found, &while.Bool{})
		} else if rich && len(g.changing) <= mostVariables {
			g.equations(false)
			g.bounds()
		}
		for _, guess := range g.found {
			relations = append(relations, lower.Implies(place, guess))
		}
	}
	return relations
}

func variablesOf(names []string) (variables []while.Aexp) {
	for _, name := range names {
		variables = append(variables, lower.Var(name))
	}
	return variables
}

// inTurn infers what each program computes, and that it ends.
func (c *comparer) inTurn(ctx context.Context, pair *product.Pair) {
	if p := c.about(pair.InTurn()); p != nil && c.hasLoop() && p.hurried(c.options.Timeout/4).infer(ctx, p.inOrder) {
		c.proved(ctx, "from an invariant and a variant for each loop")
	}
}
