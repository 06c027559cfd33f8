package core

import (
	"cmp"
	"slices"
	"strings"

	"denote/denote/evidence"
	syntax "denote/syntax/while"
)

// A Record is the evidence of one run. Each style keeps it through a log of its
// own, whose methods do nothing in a run that keeps none.
type Record struct {
	Budget   evidence.Budget
	Evidence evidence.Evidence // set by the style
	texts    map[syntax.Node]string
}

// NewRecord returns a record of so many entries, or nil for none.
func NewRecord(entries int) *Record {
	if entries <= 0 {
		return nil
	}
	return &Record{Budget: evidence.Budget{Limit: entries}, texts: map[syntax.Node]string{}}
}

// On reports whether r still takes entries.
func (r *Record) On() bool { return r != nil && r.Evidence.On() }

// Text returns the text of a part of the program, which a loop asks for again and again.
func (r *Record) Text(n syntax.Node) string {
	text, ok := r.texts[n]
	if !ok {
		text = syntax.Abbreviate(n, evidence.MaxText)
		r.texts[n] = text
	}
	return text
}

// String returns "[x ↦ 5, y ↦ 7]", or as much of it as evidence keeps.
func (s *State) String() string {
	if s.text != "" {
		return s.text
	}
	slices.SortFunc(s.shown, func(a, b *Cell) int { return cmp.Compare(a.name, b.name) })
	var b strings.Builder
	for i := 0; i < len(s.shown) && b.Len() <= evidence.MaxText; i++ {
		if c := s.shown[i]; c.Set {
			b.WriteString(", " + c.name + " ↦ " + c.Value.Brief())
		}
	}
	s.text = "[" + strings.TrimPrefix(b.String(), ", ") + "]"
	return s.text
}

// Part returns s as part of a configuration.
func (s *State) Part() evidence.Part { return evidence.State(s.String()).Named("state") }

// Locations returns "[x ↦ ℓ₀]", the variables to which env gives a location, or "" if there are none.
func (env *Env) Locations() string {
	var bindings []string
	for seen := map[string]bool{"": true}; env != nil; env = env.Outer {
		if !seen[env.Name] {
			seen[env.Name], bindings = true, append(bindings, env.Name+" ↦ "+env.Cell.name)
		}
	}
	if slices.Sort(bindings); bindings == nil {
		return ""
	}
	return "[" + strings.Join(bindings, ", ") + "]"
}

// Truth returns "tt" or "ff".
func Truth(t bool) string {
	if t {
		return "tt"
	}
	return "ff"
}

// Terminal returns the parts of a terminal configuration: s, or ⟨raised e, s⟩.
func Terminal(err error, s *State) []evidence.Part {
	if e := Raised(err); e != nil {
		return []evidence.Part{evidence.Value("raised " + e.Name).Named("exception"), s.Part()}
	}
	return []evidence.Part{s.Part()}
}

// Result is Terminal as a formula.
func Result(err error, s *State) evidence.Formula {
	if err == nil {
		return Terminal(err, s)
	}
	return evidence.Config(Terminal(err, s)...)
}

// RuleName returns the name of a rule, or of its twin that passes on an exception.
func RuleName(rule string, err error) string {
	if Raised(err) != nil {
		return rule + "-raise"
	}
	return rule
}
