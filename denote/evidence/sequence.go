package evidence

import (
	"slices"

	"denote/syntax/source"
)

// A Step is a configuration, and how it was reached from the one before. The
// renderers find what changed by comparing parts of the same name.
type Step struct {
	Number int         // 0 for the initial configuration
	Rules  []string    // from the outermost rule to the axiom; none for step 0
	Case   string      // which of the axioms of that name: "tt", "ff" or ""
	Config []Part      // named, with no notation: shown as ⟨a, b⟩, or bare if there is one
	Span   source.Span // what the step reduced
}

// An Instruction is one line of a machine's code.
type Instruction struct {
	Text  string
	Depth int         // of nesting, inside BRANCH or LOOP
	Span  source.Span // what it was generated from
}

// A Sequence is the record of a small-step run or of a machine's.
type Sequence struct {
	Budget
	Arrow string        // between configurations; "⇒" if empty
	Code  []Instruction // the machine's program, shown before the steps
	Steps []Step
}

// On reports whether s still takes entries.
func (s *Sequence) On() bool { return s != nil && !s.Cut }

// Start records the initial configuration.
func (s *Sequence) Start(config ...Part) { s.Step(source.Span{}, nil, config...) }

// Step records a transition and the configuration that it led to. It keeps
// neither slice. A machine names its parts "code", "stack" and "state", and
// writes the stack top first, with " : " between items and "ε" for none.
func (s *Sequence) Step(span source.Span, rules []string, config ...Part) {
	if !s.On() || !s.admit() {
		return
	}
	s.Steps = append(s.Steps, Step{Number: len(s.Steps), Rules: shorten(rules), Config: s.keep(config), Span: span})
}

// Case says which of the axioms of its name the last step has.
func (s *Sequence) Case(which string) {
	if s.On() && len(s.Steps) > 0 {
		s.Steps[len(s.Steps)-1].Case = which
	}
}

// shorten copies a chain of rules, less the middle of a very long one: deep
// recursion makes the chain as long as the run.
func shorten(rules []string) []string {
	const ends = 12
	if len(rules) <= 2*ends+1 {
		return slices.Clone(rules)
	}
	return slices.Concat(rules[:ends], []string{"…"}, rules[len(rules)-ends:])
}
