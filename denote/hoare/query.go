package hoare

import (
	"slices"

	"denote/denote/hoare/internal/logic"
	"denote/denote/hoare/internal/smt"
	"denote/denote/internal/integer"
)

// A query asks whether a formula can be true. Solvers do badly on recursive
// definitions, so they are given each function as an unknown one, with true facts
// about it at the terms that occur. "unsat" is then the answer to the query too;
// "sat" is believed only once its model has been tried on the real functions.
type query struct {
	formula   *logic.Term
	variables []*logic.Term
	witnesses []*logic.Term // the variables that came from quantifiers
	laws      func() []law
	lemmas    []law // which every tactic uses
	// assume returns further facts, given the terms that the script mentions. It may be nil.
	assume func(terms []*logic.Term) []*logic.Term

	simplifier *logic.Simplifier
	evaluator  logic.Evaluator
	learnt     []*logic.Term // values of functions that the solver had guessed wrong
}

// A tactic is a choice of what to tell the solver.
type tactic struct {
	unfoldings  int  // how deep to follow the definitions of functions
	cases       bool // take the branches of the first few conditionals one by one
	laws        bool // add the laws that the functions obey
	linear      bool // treat *, / and % of two unknowns as unknown functions
	multiples   bool // with linear, relate quotients and remainders to products
	instantiate bool // replace each claim about all integers by some cases of it
	learns      bool // after a false model, add the true values at it and ask again
	decidable   bool // the solver is slow on it only if the machine is busy
}

// Bounds on the size of a script.
const (
	maxCalls     = 200
	maxInstances = 300
	maxSplits    = 3
	maxLearnt    = 60
)

func newQuery(formula *logic.Term, laws func() []law) *query {
	q := &query{simplifier: logic.NewSimplifier(), laws: laws}
	q.formula, q.witnesses = logic.Skolemize(q.simplifier.Simplify(formula))
	q.variables = logic.Find(logic.Free, q.formula)
	return q
}

// tactics lists those that could help, cheapest first.
func (q *query) tactics() []tactic {
	terms, calls := logic.Subterms(q.formula), logic.Find(logic.Call, q.formula)
	depths := []tactic{{unfoldings: 1}}
	if len(calls) > 0 {
		depths = append(depths, tactic{unfoldings: 1, laws: true}, tactic{unfoldings: 3, laws: true, learns: true})
	}
	for _, call := range calls {
		terms = append(terms, logic.Subterms(call.Function.Body)...)
	}
	for _, l := range q.lemmas {
		terms = append(terms, logic.Subterms(l.claim)...)
	}
	has := func(test func(*logic.Term) bool) bool { return slices.ContainsFunc(terms, test) }
	nonlinear, quantifies := has((*logic.Term).IsNonlinear), has((*logic.Term).IsQuantifier)
	var linear, others []tactic
	if nonlinear && len(logic.Find(logic.Ite, q.formula)) > 2*maxSplits { // a few cases would only multiply the work
		linear = []tactic{{unfoldings: 1, linear: true, instantiate: quantifies, decidable: true}}
	}
	for i, t := range depths {
		t.cases, t.decidable = nonlinear, !nonlinear && !quantifies
		if nonlinear {
			linear = append(linear, tactic{unfoldings: t.unfoldings, laws: t.laws, cases: true, linear: true, instantiate: quantifies, decidable: true})
		}
		if i == 0 && slices.ContainsFunc(logic.Subterms(q.formula), (*logic.Term).MayDivideByZero) {
			linear = append(linear, tactic{unfoldings: 1, cases: true, linear: true, multiples: true, instantiate: quantifies, decidable: true})
		}
		others = append(others, t)
		if t.instantiate, t.learns = true, false; quantifies {
			others = append(others, t)
		}
		if i == 0 { // all that needs no laws goes first
			linear, others = append(linear, others...), nil
		}
	}
	return append(linear, others...)
}

func (q *query) satisfiedBy(m logic.Model) bool { return q.evaluator.Holds(q.formula, m) == logic.Yes }

// search looks for a model by testing n candidates. It returns nil if it finds none.
func (q *query) search(hints []integer.Int, n int) logic.Model {
	for m := range q.evaluator.Candidates(q.formula, q.variables, hints, n) {
		if q.satisfiedBy(m) {
			return m
		}
	}
	return nil
}

// accepts reports whether the model that the solver found with a tactic is one of the formula.
func (q *query) accepts(m logic.Model, t tactic) bool {
	if m == nil {
		return false
	}
	toldAll := !t.linear && !t.instantiate && len(logic.Find(logic.Call, q.formula)) == 0
	truth := q.evaluator.Holds(q.formula, m)
	return truth == logic.Yes || truth == logic.Undecided && toldAll
}

// learnFrom records the values of the formula's calls under m, and reports whether any was new.
func (q *query) learnFrom(m logic.Model) bool {
	before := len(q.learnt)
	for _, call := range closed(logic.Find(logic.Call, q.formula)) {
		fact := q.valueOf(call, m)
		known := func(other *logic.Term) bool { return format(other) == format(fact) }
		if fact != nil && len(q.learnt) < maxLearnt && !slices.ContainsFunc(q.learnt, known) {
			q.learnt = append(q.learnt, fact)
		}
	}
	return len(q.learnt) > before
}

// valueOf returns "f(numerals) = numeral" for a call under m, or nil if that cannot be worked out.
func (q *query) valueOf(call *logic.Term, m logic.Model) *logic.Term {
	valueOf := q.evaluator.Values(m)
	result, known := valueOf(call)
	if !known || !call.Function.Total {
		return nil
	}
	at := call.Map(func(arg *logic.Term) *logic.Term {
		n, _ := valueOf(arg) // known, since the call is
		return logic.Number(n)
	})
	return logic.Eq.Of(at, logic.Number(result))
}

// closed returns those of the terms that mention no bound variable.
func closed(terms []*logic.Term) []*logic.Term {
	scopes := logic.Scopes{}
	return slices.DeleteFunc(terms, func(t *logic.Term) bool { return len(scopes.Loose(t)) > 0 })
}

// A script is the formulas that are being gathered for the solver.
type script struct {
	*query
	formulas []*logic.Term
	defined  map[*logic.Term]bool // the calls whose equations it has
}

func (s *script) add(facts ...*logic.Term) {
	for _, fact := range facts {
		if fact = s.simplifier.Simplify(fact); fact != logic.True {
			s.formulas = append(s.formulas, fact)
		}
	}
}

func (s *script) terms() []*logic.Term { return closed(logic.Subterms(s.formulas...)) }

func (s *script) calls() []*logic.Term {
	return slices.DeleteFunc(logic.Find(logic.Call, s.formulas...), func(t *logic.Term) bool { return !t.Function.Total })
}

func (q *query) script(t tactic) *smt.Script {
	s := &script{query: q, defined: map[*logic.Term]bool{}}
	formula := q.formula
	if t.cases {
		formula = q.byCases(formula, maxSplits)
	}
	if t.instantiate {
		formula = q.instances(formula)
	}
	s.add(formula)
	for level := range t.unfoldings {
		s.unfold()
		if level > 0 {
			continue
		}
		known := q.lemmas
		if t.laws {
			known = slices.Concat(known, q.laws())
		}
		s.add(instancesOf(known, s.terms())...)
	}
	if q.assume != nil {
		s.add(q.assume(s.terms())...)
	}
	if t.linear {
		terms := s.terms()
		if s.add(divisionFacts(terms)...); t.multiples {
			s.add(multipleFacts(terms)...)
		}
		s.add(productFacts(s.simplifier, closed(logic.Find(logic.Mul, s.formulas...)))...)
	}
	return smt.NewScript(append(s.formulas, q.learnt...), t.linear)
}

// unfold adds the defining equation of each call that is mentioned so far.
func (s *script) unfold() {
	scopes := logic.Scopes{}
	for _, call := range s.calls() {
		if s.defined[call] || len(s.defined) >= maxCalls {
			continue
		}
		s.defined[call] = true
		loose := scopes.Loose(call)
		if len(loose) == 0 && len(logic.Find(logic.Free, call)) == 0 {
			if fact := s.valueOf(call, nil); fact != nil {
				s.add(fact)
				continue
			}
		}
		s.add(logic.Quantify(logic.Forall, loose, equation(call, call.Unfold(), maxSplits)))
	}
}

// equation returns "call = body", with an equation for each branch. That keeps
// products and quantifiers out of the terms that a solver cannot look into.
func equation(call, body *logic.Term, depth int) *logic.Term {
	if body.Op != logic.Ite || depth == 0 {
		return logic.Eq.Of(call, body)
	}
	test := body.Args[0]
	return logic.All(logic.Imply(test, equation(call, body.Args[1], depth-1)), logic.Any(test, equation(call, body.Args[2], depth-1)))
}

// byCases returns f as a disjunction over the outcomes of its first n tests, in
// each of which a product of choices has become a plain polynomial.
func (q *query) byCases(f *logic.Term, n int) *logic.Term {
	choices := closed(logic.Find(logic.Ite, f))
	if n == 0 || len(choices) == 0 {
		return f
	}
	test := choices[0].Args[0]
	given := func(truth *logic.Term) *logic.Term {
		return q.byCases(q.simplifier.Simplify(logic.Replace(f, map[*logic.Term]*logic.Term{test: truth})), n-1)
	}
	return logic.Any(logic.All(test, given(logic.True)), logic.All(logic.Negate(test), given(logic.False)))
}

// instances returns f with its claims about all integers made only of
// the likeliest ones: the witnesses and their neighbours, the variables, 0 and 1.
func (q *query) instances(f *logic.Term) *logic.Term {
	const most = 16
	terms := slices.Concat(q.witnesses, []*logic.Term{logic.Int(0), logic.Int(1)})
	for _, w := range q.witnesses {
		terms = append(terms, logic.Add.Of(w, logic.Int(1)), logic.Sub.Of(w, logic.Int(1)))
	}
	for _, v := range q.variables {
		if !slices.Contains(q.witnesses, v) {
			terms = append(terms, v)
		}
	}
	f, _ = logic.Skolemize(logic.Instantiate(f, terms[:min(len(terms), most)], maxInstances))
	return f
}
