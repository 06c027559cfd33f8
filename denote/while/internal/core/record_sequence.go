package while

import (
	"slices"
	"strings"

	"denote/denote/evidence"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

// A sequenceLog records structural operational semantics or the machine. It is
// nil in a run that keeps no record.
type sequenceLog struct {
	sequence *evidence.Sequence
	rules    []string    // of the transition being made, the axiom first
	span     source.Span // what it reduces
}

func (r *record) sequence(arrow string) *sequenceLog {
	if r == nil {
		return nil
	}
	q := &evidence.Sequence{Budget: r.budget, Arrow: arrow}
	r.evidence = q
	return &sequenceLog{sequence: q}
}

func (l *sequenceLog) on() bool { return l != nil && l.sequence.On() }

func (l *sequenceLog) reducing(span source.Span) {
	if l.on() {
		l.span = span
	}
}

func (l *sequenceLog) rule(name string) {
	if l.on() {
		l.rules = append(l.rules, name)
	}
}

// by adds a rule to the transition, given how its premise ended, and returns err.
func (l *sequenceLog) by(rule string, err error) error {
	if l.on() {
		l.rule(ruleName(rule, err))
	}
	return err
}

// configuration ends the transition with ⟨stmt, s⟩, which is terminal if stmt is nil.
func (l *sequenceLog) configuration(stmt syntax.Stmt, err error, s *state) {
	if !l.on() || isLimit(err) {
		return
	}
	config := outcome(err, s)
	if stmt != nil {
		config = []evidence.Part{evidence.Code(syntax.Abbreviate(tidy(stmt), evidence.MaxText)).Named("statement"), s.part()}
	}
	slices.Reverse(l.rules)
	l.sequence.Step(l.span, l.rules, config...)
	l.rules = l.rules[:0]
}

// tidy returns what the rules have made of a statement, fit to print:
// S₁; (S₂; S₃) becomes S₁; S₂; S₃, and a loopExit a skip.
func tidy(stmt syntax.Stmt) syntax.Stmt {
	const mostShown = evidence.MaxText / len("skip")
	switch stmt := stmt.(type) {
	case loopExit:
		return stmt.Skip
	case *syntax.If:
		if exit, ok := stmt.Else.(loopExit); ok {
			return &syntax.If{Cond: stmt.Cond, Then: stmt.Then, Else: exit.Skip}
		}
	case *syntax.Handle:
		return &syntax.Handle{Body: tidy(stmt.Body), Exception: stmt.Exception, Handler: stmt.Handler}
	case *syntax.Seq:
		rest := stmt.Stmts[1:]
		if inner, ok := rest[0].(*syntax.Seq); ok && len(rest) == 1 {
			rest = inner.Stmts
		}
		return &syntax.Seq{Stmts: append([]syntax.Stmt{tidy(stmt.Stmts[0])}, rest[:min(len(rest), mostShown)]...)}
	}
	return stmt
}

// start records the machine's program and its initial configuration.
func (l *sequenceLog) start(m *machine, code syntax.Code) {
	if l.on() {
		l.list(code, 0)
		l.sequence.Start(m.parts(evidence.MaxText)...)
	}
}

// list adds code to the listing, an instruction a line.
func (l *sequenceLog) list(code syntax.Code, depth int) {
	q := l.sequence
	line := func(text string, in *syntax.Instruction) {
		if len(q.Code) == q.Limit {
			text = "…"
		}
		if len(q.Code) <= q.Limit {
			q.Code = append(q.Code, evidence.Instruction{Text: text, Depth: depth, Span: in.Span()})
		}
	}
	for _, in := range code {
		blocks := in.Blocks()
		if blocks == nil {
			line(in.Head(), in)
			continue
		}
		opening := in.Head() + "("
		for _, block := range blocks {
			line(opening, in)
			l.list(block, depth+1)
			opening = ","
		}
		line(")", in)
	}
}

// transition records the configuration that an instruction has led to.
func (l *sequenceLog) transition(m *machine, in *syntax.Instruction, err error) {
	if !l.on() || isLimit(err) {
		return
	}
	// Each configuration repeats the rest of the code, so a long run shows less of it.
	const fullSteps, shortText = 5000, 200
	limit := evidence.MaxText
	if len(l.sequence.Steps) > fullSteps {
		limit = shortText
	}
	config := m.parts(limit)
	if err != nil {
		config = outcome(err, m.s)
	}
	l.sequence.Step(in.Span(), []string{string(in.Op)}, config...)
}

// parts returns c, e and s, cutting c and e short after so many bytes.
func (m *machine) parts(limit int) []evidence.Part {
	var code syntax.Code
	for i := len(m.code) - 1; i >= 0 && len(code) < limit/4; i-- {
		code = append(code, m.code[i][:min(len(m.code[i]), limit/4)]...)
	}
	var stack []string
	for i, length := 0, 0; i < len(m.stack) && length <= limit; i++ {
		text := truthText(m.item(i).t)
		if m.item(i).sort == anInteger {
			text = integerText(m.item(i).z)
		}
		stack, length = append(stack, text), length+len(text+" : ")
	}
	if len(m.stack) == 0 {
		stack = append(stack, "ε")
	} else if len(stack) < len(m.stack) {
		stack = append(stack, "…")
	}
	return []evidence.Part{
		evidence.Code(syntax.AbbreviateCode(code, limit)).Named("code"),
		evidence.Value(strings.Join(stack, " : ")).Named("stack"),
		m.s.part(),
	}
}

// describe returns the configuration, short enough for a message.
func (m *machine) describe() string { return evidence.Config(m.parts(60)...).String() }
