package smallstep

import (
	"cmp"
	"slices"
	"strings"

	"denote/denote/evidence"
	"denote/denote/rho/internal/core"
)

// A record shows a bounded part of each configuration, so that recording a
// step, like taking it, costs the same at any depth.
const (
	shownLocations = 20
	chainEnds      = 13 // rules kept from each end of a chain; evidence drops the middle
	valueWidth     = 48
)

// A recorder tells the observers of each step.
type recorder struct {
	*machine
	Observers
	recent []*core.Location // the locations on show, least recently written first
	hidden bool             // whether σ has others
}

func newRecorder(m *machine, o Observers) *recorder {
	r := &recorder{machine: m, Observers: o}
	if o.Sequence.On() {
		m.Written = r.written
		o.Sequence.Arrow = "→"
		o.Sequence.Start(r.configuration()...)
	}
	return r
}

func (r *recorder) step(axiom rule) {
	if r.Fired != nil {
		for ; r.fresh < r.depth; r.fresh++ {
			r.Fired(string(r.context[r.fresh].rule))
		}
		r.Fired(string(axiom))
	}
	if r.Sequence.On() {
		r.Sequence.Step(r.redex, r.chain(axiom), r.configuration()...)
	} else {
		r.Written = nil
	}
}

// chain returns the rules of the latest step's derivation, from the root to the axiom.
func (r *recorder) chain(axiom rule) (rules []string) {
	for i := 0; i < r.depth; i++ {
		if i == chainEnds {
			i = max(i, r.depth-chainEnds)
		}
		rules = append(rules, string(r.context[i].rule))
	}
	return append(rules, string(axiom))
}

func (r *recorder) written(l *core.Location) {
	r.recent = append(slices.DeleteFunc(r.recent, func(old *core.Location) bool { return old == l }), l)
}

// forget takes locations off show until they fit: the stalest, and first those that ρ does not name.
func (r *recorder) forget(named []*env) {
	for len(r.recent) > shownLocations {
		i := slices.IndexFunc(r.recent[:len(r.recent)-shownLocations/4], func(l *core.Location) bool {
			return !slices.ContainsFunc(named, func(e *env) bool { return e.location == l })
		})
		r.recent, r.hidden = slices.Delete(r.recent, max(i, 0), max(i, 0)+1), true
	}
}

func (r *recorder) configuration() []evidence.Part {
	named, more := r.env.newest(shownLocations)
	r.forget(named)
	stored := slices.SortedFunc(slices.Values(r.recent), func(a, b *core.Location) int { return cmp.Compare(a.ID, b.ID) })
	return []evidence.Part{
		table("ρ", named, more, func(e *env) string { return e.name + " ↦ " + e.location.String() }),
		table("σ", stored, r.hidden, func(l *core.Location) string { return l.String() + " ↦ " + core.Inspect(l.Value, valueWidth) }),
		table("μ", stored, r.hidden, func(l *core.Location) string {
			if l.Const {
				return l.String() + " ↦ const"
			}
			return l.String() + " ↦ var"
		}),
		evidence.Code(r.phrase()).Named("S"),
	}
}

func table[T any](name string, entries []T, more bool, show func(T) string) evidence.Part {
	var texts []string
	if more {
		texts = append(texts, "…")
	}
	for _, entry := range entries {
		texts = append(texts, show(entry))
	}
	return evidence.State("[" + strings.Join(texts, ", ") + "]").Named(name)
}
