package smallstep

import (
	"slices"

	"denote/denote/evidence"
	"denote/denote/while/internal/core"
	"denote/denote/while/internal/explore"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

// Run follows the derivation sequence of ⟨program, s⟩, with the choices that s.Oracle makes.
func Run(s *core.State, program syntax.Stmt) error {
	q := s.Log.NewSequence("⇒")
	c := Start(s, s.Scope.Renamed(program))
	c.eager = !core.Has[*syntax.Par](program)
	return core.Follow(c, s, q)
}

// All returns the outcomes of every derivation sequence of ⟨program, s⟩.
func All(s *core.State, program syntax.Stmt) ([]explore.Outcome, error) {
	c := Start(s, s.Scope.Renamed(program))
	c.eager = !core.Has[*syntax.Par](program) && !explore.ProceduresChoose(program)
	return explore.All(c, s, "⇒")
}

// A Configuration is ⟨S, s⟩, or s alone. It is a core.Stepwise.
type Configuration struct {
	*sos
	stmt syntax.Stmt // nil if it is terminal
}

// Start returns ⟨stmt, s⟩, under dynamic scope.
func Start(s *core.State, stmt syntax.Stmt) *Configuration {
	return &Configuration{sos: &sos{s: s, log: &log{record: s.Log}, terms: &terms{program: stmt}}, stmt: stmt}
}

// Step makes a transition.
func (c *Configuration) Step() (done bool, err error) {
	c.log.reset()
	next, err := c.step(c.stmt)
	if !core.NoResult(err) {
		c.stmt = next
	}
	return next == nil, err
}

const (
	premiseBytes = 512 // about what a premise takes of the stack
	deep         = 16
	perStep      = 32 // premises, where a deep call cannot be followed to its end
)

// step derives the transition of a statement, which may be a premise.
//
// A recursion buries its next step ever deeper. If ⟨call p, s⟩ ⇒* s′, then what
// is around the call only passes those transitions on, unless it is a par. So a
// deep call that nobody looks into is followed to its end where it stands. If it
// cannot be, depth costs steps, so that a limit on them is still one on time.
func (o *sos) step(stmt syntax.Stmt) (next syntax.Stmt, err error) {
	o.log.span = stmt.Span()
	if o.depth++; o.depth < deep {
		next, err = o.rule(stmt)
	} else {
		next, err = o.deepStep(stmt)
	}
	o.depth--
	return next, err
}

func (o *sos) deepStep(stmt syntax.Stmt) (syntax.Stmt, error) {
	if !o.eager && o.depth%perStep == 0 {
		if err := o.s.Step(); err != nil {
			return nil, err
		}
	}
	bytes := int64(premiseBytes)
	_, isCall := stmt.(*syntax.Invoke)
	if isCall = isCall && o.eager && !o.log.on(); isCall {
		bytes *= deep
	}
	defer o.s.Ascend(bytes)
	if err := o.s.Descend(bytes); err != nil {
		return nil, err
	}
	if !isCall {
		return o.rule(stmt)
	}
	inner := Start(o.s, stmt)
	inner.eager, inner.terms = true, o.terms
	return nil, core.Follow(inner, o.s, nil)
}

// Stmt returns S as a statement of While, or nil if the configuration is terminal.
func (c *Configuration) Stmt() syntax.Stmt { return tidy(c.stmt, -1) }

// Config returns the parts of the configuration.
func (c *Configuration) Config() []evidence.Part {
	if c.stmt == nil {
		return core.Terminal(nil, c.s)
	}
	text := syntax.Abbreviate(tidy(c.stmt, evidence.MaxText/len("skip")), evidence.MaxText)
	return []evidence.Part{evidence.Code(text).Named("statement"), c.s.Part()}
}

// tidy returns what the rules have made of a statement, fit to print:
// S₁; (S₂; S₃) becomes S₁; S₂; S₃, and a loopExit a skip. Unless most is
// negative, it keeps only so many statements of a sequence.
func tidy(stmt syntax.Stmt, most int) syntax.Stmt {
	switch stmt := stmt.(type) {
	case loopExit:
		return stmt.Skip
	case *syntax.If:
		if unfolded(stmt) != nil {
			return &syntax.If{At: stmt.At, Cond: stmt.Cond, Then: tidy(stmt.Then, most), Else: tidy(stmt.Else, most)}
		}
	case *syntax.Handle:
		return &syntax.Handle{At: stmt.At, Body: tidy(stmt.Body, most), Exception: stmt.Exception, Handler: stmt.Handler}
	case *syntax.Try:
		return &syntax.Try{At: stmt.At, Body: tidy(stmt.Body, most), Handler: stmt.Handler}
	case *syntax.Par:
		return &syntax.Par{At: stmt.At, Left: tidy(stmt.Left, most), Right: tidy(stmt.Right, most)}
	case *syntax.Block:
		return &syntax.Block{At: stmt.At, Vars: stmt.Vars, Procs: stmt.Procs, Body: tidy(stmt.Body, most)}
	case *syntax.Seq:
		rest := stmt.Stmts[1:]
		if inner, ok := rest[0].(*syntax.Seq); ok && len(rest) == 1 {
			rest = inner.Stmts
		} else if again, ok := rest[0].(*syntax.If); ok && len(rest) == 1 {
			rest = []syntax.Stmt{tidy(again, most)}
		}
		if most >= 0 {
			rest = rest[:min(len(rest), most)]
		}
		return &syntax.Seq{At: stmt.At, Stmts: append([]syntax.Stmt{tidy(stmt.Stmts[0], most)}, rest...)}
	}
	return stmt
}

// unfolded returns the loop whose rule wrote a conditional, or nil if none did.
func unfolded(stmt *syntax.If) syntax.Stmt {
	if _, ok := stmt.Then.(loopExit); ok {
		return stmt.Else
	}
	if _, ok := stmt.Else.(loopExit); ok {
		return stmt.Then.(*syntax.Seq).Stmts[1]
	}
	return nil
}

// A log collects the rules of the transition that is being made.
type log struct {
	record *core.Record
	rules  []string // the axiom first
	truth  string
	span   source.Span // what it reduces
}

func (l *log) on() bool { return l.record.On() }

func (l *log) reset() { l.rules, l.truth = l.rules[:0], "" }

func (l *log) add(rule string) {
	if l.on() {
		l.rules = append(l.rules, rule)
	}
}

// by adds a rule to the transition, given how its premise ended, and returns err.
func (l *log) by(rule string, err error) error {
	if l.on() {
		l.add(core.RuleName(rule, err))
	}
	return err
}

func (l *log) which(t bool) { l.truth = core.Truth(t) }

// Transition returns the rules of the last step.
func (c *Configuration) Transition() evidence.Edge {
	rules := slices.Clone(c.log.rules)
	slices.Reverse(rules)
	return evidence.Edge{Rules: rules, Case: c.log.truth, Span: c.log.span}
}
