package while

import (
	"fmt"
	"slices"
	"strings"

	"denote/denote/evidence"
	"denote/denote/internal/integer"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

// This file puts what the evaluators do into the words of package evidence.
// Each style has a log, whose methods do nothing in a run that keeps no record.

// A record is the evidence of one run. It is nil if the run keeps none.
type record struct {
	budget   evidence.Budget
	evidence evidence.Evidence
	texts    map[syntax.Node]string
}

func newRecord(entries int) *record {
	if entries <= 0 {
		return nil
	}
	return &record{budget: evidence.Budget{Limit: entries}, texts: map[syntax.Node]string{}}
}

// text returns the text of a part of the program, which a loop asks for again and again.
func (r *record) text(n syntax.Node) string {
	text, ok := r.texts[n]
	if !ok {
		text = syntax.Abbreviate(n, evidence.MaxText)
		r.texts[n] = text
	}
	return text
}

// String returns "[x ↦ 5, y ↦ 7]", or as much of it as evidence keeps.
func (s *state) String() string {
	if s.text != "" {
		return s.text
	}
	slices.Sort(s.names)
	var b strings.Builder
	for i := 0; i < len(s.names) && b.Len() <= evidence.MaxText; i++ {
		if i > 0 {
			b.WriteString(", ")
		}
		b.WriteString(s.names[i] + " ↦ " + integerText(s.cells[s.names[i]].value))
	}
	s.text = "[" + b.String() + "]"
	return s.text
}

func (s *state) part() evidence.Part { return evidence.State(s.String()).Named("state") }

// integerText spares the time and room that the digits of a huge integer would take.
func integerText(z integer.Int) string {
	const longest = 128 // bytes, or some 300 digits
	if z.Size() <= longest {
		return z.String()
	}
	if z.Sign() < 0 {
		return fmt.Sprintf("-(%d bits)", z.Big().BitLen())
	}
	return fmt.Sprintf("(%d bits)", z.Big().BitLen())
}

func truthText(t bool) string {
	if t {
		return "tt"
	}
	return "ff"
}

// isLimit reports whether err ends a run with no result.
func isLimit(err error) bool { return err != nil && raised(err) == nil }

// outcome returns the parts of a terminal configuration: s, or ⟨raised e, s⟩.
func outcome(err error, s *state) []evidence.Part {
	if e := raised(err); e != nil {
		return []evidence.Part{evidence.Value("raised " + e.Name).Named("exception"), s.part()}
	}
	return []evidence.Part{s.part()}
}

func outcomeFormula(err error, s *state) evidence.Formula {
	if err == nil {
		return outcome(err, s)
	}
	return evidence.Config(outcome(err, s)...)
}

// ruleName returns the name of a rule, or of its twin that passes on an exception.
func ruleName(rule string, err error) string {
	if raised(err) != nil {
		return rule + "-raise"
	}
	return rule
}

// A derivationLog records natural semantics.
type derivationLog struct {
	*evidence.Derivation
	record *record
}

func (r *record) derivation() derivationLog {
	if r == nil {
		return derivationLog{}
	}
	d := &evidence.Derivation{Budget: r.budget}
	r.evidence = d
	return derivationLog{d, r}
}

// begin opens the judgement ⟨stmt, s⟩, and returns the depth at which to end it.
func (l derivationLog) begin(stmt syntax.Stmt, s *state) int {
	depth := l.Depth()
	if l.On() {
		l.Begin(stmt.Span(), evidence.Config(evidence.Code(l.record.text(stmt)), s.part())...)
	}
	return depth
}

// beginPrefixes opens the judgements of S₁; …; Sₙ₋₁ down to S₁; S₂.
func (l derivationLog) beginPrefixes(seq *syntax.Seq, s *state) {
	var text string // the prefixes that are cut short all read the same
	for n := len(seq.Stmts) - 1; n >= 2 && l.On(); n-- {
		l.Rule("composition")
		if text == "" || n < evidence.MaxText {
			text = l.record.text(&syntax.Seq{Stmts: seq.Stmts[:n]})
		}
		span := source.Span{Start: seq.Start, End: seq.Stmts[n-1].Span().End}
		l.Begin(span, evidence.Config(evidence.Code(text), s.part())...)
	}
	l.Rule("composition")
}

// by names the rule of the open judgement, given how its first part ended, and returns err.
func (l derivationLog) by(rule string, err error) error {
	if l.On() && !isLimit(err) {
		l.Rule(ruleName(rule, err))
	}
	return err
}

func (l derivationLog) provided(b syntax.Bexp, t bool) {
	if l.On() {
		l.Provided("B⟦" + l.record.text(b) + "⟧s = " + truthText(t))
	}
}

// end concludes the judgements that are open beyond depth, unless err is a limit.
func (l derivationLog) end(depth int, err error, s *state) {
	if l.On() && !isLimit(err) {
		l.EndTo(depth, append(evidence.Formula{evidence.Notation(" → ")}, outcomeFormula(err, s)...)...)
	}
}

// A chainLog records direct style.
type chainLog struct {
	*evidence.Chains
	record *record
}

func (r *record) chains() chainLog {
	if r == nil {
		return chainLog{}
	}
	c := &evidence.Chains{Budget: r.budget}
	r.evidence = c
	return chainLog{c, r}
}

type chain struct{ *evidence.Chain }

func (l chainLog) enter(loop *syntax.While, s *state) chain {
	if !l.On() {
		return chain{}
	}
	return chain{l.Enter(loop.Span(), l.record.text(loop), s.String())}
}

func (c chain) undefined(s *state) {
	if c.On() {
		c.Undefined(s.String())
	}
}

func (c chain) defined(err error, s *state) {
	if c.On() && !isLimit(err) {
		c.Defined(outcomeFormula(err, s).String())
	}
}

// A traceLog records continuation style, by wrapping continuations before the run.
type traceLog struct {
	*evidence.Trace
	record *record
	named  map[syntax.Stmt]syntax.Stmt // the program's statements, by their translations to indices
}

func (r *record) trace() traceLog {
	if r == nil {
		return traceLog{}
	}
	t := &evidence.Trace{Budget: r.budget}
	r.evidence = t
	return traceLog{t, r, map[syntax.Stmt]syntax.Stmt{}}
}

// pair lets the trace show statements as they were written, though it is their translations that run.
func (l traceLog) pair(written, translated syntax.Stmt) {
	if l.On() {
		originals := statements(written)
		for i, stmt := range statements(translated) {
			l.named[stmt] = originals[i]
		}
	}
}

func statements(program syntax.Stmt) (all []syntax.Stmt) {
	syntax.Inspect(program, func(n syntax.Node) bool {
		stmt, ok := n.(syntax.Stmt)
		if ok {
			all = append(all, stmt)
		}
		return ok
	})
	return all
}

// took returns k, made to record that stmt handed control to it.
func (l traceLog) took(stmt syntax.Stmt, way evidence.Continuation, detail string, k cont) cont {
	if !l.On() {
		return k
	}
	return func(t *thread) cont {
		if l.On() && !isLimit(t.err) {
			l.Record(evidence.Transfer{
				Statement: l.heading(l.named[stmt]), Span: stmt.Span(), Took: way, Detail: detail, State: []evidence.Part{t.part()},
			})
		}
		return k
	}
}

// tested is took for the two ways out of a test.
func (l traceLog) tested(stmt syntax.Stmt, k1 *cont, k2 cont) (*cont, cont) {
	if !l.On() {
		return k1, k2
	}
	onTrue := l.took(stmt, evidence.Next, "true", func(*thread) cont { return *k1 })
	return &onTrue, l.took(stmt, evidence.Next, "false", k2)
}

// heading returns a statement without the statements in it.
func (l traceLog) heading(stmt syntax.Stmt) string {
	switch stmt := stmt.(type) {
	case *syntax.If:
		return "if " + l.record.text(stmt.Cond)
	case *syntax.While:
		return "while " + l.record.text(stmt.Cond)
	}
	return l.record.text(stmt)
}
