package evidence

import (
	"slices"

	"denote/syntax/source"
)

// A Filter picks the part of a record to show. The zero Filter picks it all.
type Filter struct {
	// Depth is how many levels to keep: of premises in a derivation, of calls
	// in a trace, of rules in a step, of nested loops among chains.
	Depth int
	// FirstLine and LastLine keep what starts on those lines or between them.
	// Zero leaves that end open.
	FirstLine, LastLine int
}

// Prune returns r with only the evidence that f picks. It leaves r as it is.
func (r Report) Prune(f Filter) Report {
	if f == (Filter{}) {
		return r
	}
	r.Panes = slices.Clone(r.Panes)
	for i, pane := range r.Panes {
		if e, _ := pane.contents(); e != nil {
			r.Panes[i].Evidence = e.prune(selection{f, r.File})
		}
	}
	return r
}

// A selection is a filter on the evidence about one file.
type selection struct {
	Filter
	file *source.File
}

func (s selection) hasLevel(level int) bool { return s.Depth <= 0 || level < s.Depth }

func (s selection) rules(chain []string) []string {
	if s.hasLevel(len(chain) - 1) {
		return chain
	}
	return slices.Concat([]string{"…"}, chain[len(chain)-s.Depth:])
}

func (s selection) hasSpan(span source.Span) bool {
	if s.FirstLine <= 0 && s.LastLine <= 0 {
		return true
	}
	line := lineOf(s.file, span)
	return line > 0 && line >= s.FirstLine && (s.LastLine <= 0 || line <= s.LastLine)
}

// lineOf returns the line on which span starts, or 0 if it has no place.
func lineOf(file *source.File, span source.Span) int {
	if file == nil || span == (source.Span{}) {
		return 0
	}
	return file.Line(span.Start)
}

// A judgement on the chosen lines hangs from the nearest such judgement that
// it supports, or else becomes a root.
func (d *Derivation) prune(s selection) Evidence {
	pruned := &Derivation{Budget: d.Budget}
	type place struct {
		kept  *Node // the copy of the nearest node that is kept
		level int   // of its premises
		in    bool  // whether the node is on the chosen lines
	}
	path := []place{{in: s.hasSpan(source.Span{})}}
	for n, depth := range preorder(d.Roots) {
		path = path[:depth+1]
		at := path[depth]
		if n.Span != (source.Span{}) {
			at.in = s.hasSpan(n.Span)
		}
		if at.in && s.hasLevel(at.level) {
			kept := *n
			kept.Premises = nil
			if at.kept == nil {
				pruned.Roots = append(pruned.Roots, &kept)
			} else {
				at.kept.Premises = append(at.kept.Premises, &kept)
			}
			at.kept, at.level = &kept, at.level+1
		} else if at.kept != nil {
			at.kept.Omitted += 1 + n.Omitted
		}
		path = append(path, at)
	}
	return pruned
}

func (q *Sequence) prune(s selection) Evidence {
	pruned := &Sequence{Budget: q.Budget, Arrow: q.Arrow, Code: q.Code}
	for _, step := range q.Steps {
		if step.Number > 0 && !s.hasSpan(step.Span) {
			continue
		}
		step.Rules = s.rules(step.Rules)
		pruned.Steps = append(pruned.Steps, step)
	}
	return pruned
}

func (c *Chains) prune(s selection) Evidence {
	pruned := &Chains{Budget: c.Budget}
	var around []source.Span
	for _, chain := range c.Loops {
		for len(around) > 0 && !encloses(around[len(around)-1], chain.Span) {
			around = around[:len(around)-1]
		}
		if s.hasLevel(len(around)) && s.hasSpan(chain.Span) {
			pruned.Loops = append(pruned.Loops, chain)
		}
		around = append(around, chain.Span)
	}
	return pruned
}

func encloses(outer, inner source.Span) bool {
	return outer != inner && outer.Start <= inner.Start && inner.End <= outer.End
}

func (t *Trace) prune(s selection) Evidence {
	pruned := &Trace{Budget: t.Budget, Points: t.Points}
	for _, transfer := range t.Transfers {
		if s.hasLevel(transfer.Depth) && s.hasSpan(transfer.Span) {
			pruned.Transfers = append(pruned.Transfers, transfer)
		}
	}
	return pruned
}
