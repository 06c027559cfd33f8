package hoare

import (
	"maps"
	"slices"

	"denote/denote/hoare/internal/lower"
	"denote/syntax/while"
)

// flatten returns the statements of s, whatever brackets are round them.
func flatten(s while.Stmt) (stmts []while.Stmt) {
	seq, ok := s.(*while.Seq)
	if !ok {
		return []while.Stmt{s}
	}
	for _, part := range seq.Stmts {
		stmts = append(stmts, flatten(part)...)
	}
	return stmts
}

// ends returns the assertions that a body opens and closes with. Either may be nil.
func ends(body while.Stmt) (first, last while.Bexp) {
	stmts := flatten(body)
	if a, ok := stmts[0].(*while.Assert); ok {
		first = a.Cond
	}
	if a, ok := stmts[len(stmts)-1].(*while.Assert); ok {
		last = a.Cond
	}
	return first, last
}

// conjuncts returns those of a, which may be nil.
func conjuncts(a while.Bexp) (all []while.Bexp) {
	while.Inspect(a, func(n while.Node) bool {
		if l, ok := n.(*while.Logic); ok && l.Op == while.And {
			return true
		}
		all = append(all, n.(while.Bexp))
		return false
	})
	return all
}

// without returns a less some conjuncts, or nil if a is.
func without(a while.Bexp, drop func(while.Bexp) bool) while.Bexp {
	if a == nil {
		return nil
	}
	return lower.All(slices.DeleteFunc(conjuncts(a), drop)...)
}

// texts returns the set of the conjuncts of a that say anything, sorted.
func texts(a while.Bexp) (all []string) {
	for _, c := range conjuncts(a) {
		if text := while.Format(c); text != "true" {
			all = append(all, text)
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func mentions(n while.Node, name string) bool { return slices.Contains(while.FreeVars(n), name) }

func isExistential(a while.Bexp) bool {
	q, ok := a.(*while.Quantified)
	return ok && q.Quantifier == while.Exists
}

// parts returns those of a variant, which may be nil.
func parts(variant while.Aexp) []while.Aexp {
	if call, ok := variant.(*while.Call); ok && call.Name == while.Tuple {
		return call.Args
	} else if variant == nil {
		return nil
	}
	return []while.Aexp{variant}
}

// unfoldRepeats writes each innermost "repeat S until b invariant I" as
// "S; while not b invariant I do S", where I need only hold after each turn.
func unfoldRepeats(s while.Stmt) while.Stmt {
	r, ok := s.(*while.Repeat)
	if !ok || r.Invariant == nil || len(lower.Find[*while.Repeat](r.Body)) > 0 {
		return lower.Map(s, unfoldRepeats)
	}
	again := &while.While{At: r.At, Cond: &while.Not{At: while.At(r.Cond.Span()), Operand: r.Cond}, Invariant: r.Invariant, Variant: r.Variant, Body: unfoldRepeats(r.Body)}
	return &while.Seq{At: r.At, Stmts: []while.Stmt{unfoldRepeats(r.Body), again}}
}

// assigned returns the variables that s may change, with or without those that its loops name.
func (t *triple) assigned(s while.Stmt, ofLoops bool) map[string]bool {
	names := map[string]bool{}
	while.Inspect(s, func(n while.Node) bool {
		switch n := n.(type) {
		case *while.Assign:
			names[n.Name] = true
		case *while.For:
			names[n.Name] = true
		case *while.Assert:
			for _, z := range t.namings[n] {
				names[z.Name] = true
			}
		case *while.Block:
			inner := t.assigned(n.Body, ofLoops)
			for _, x := range n.Vars {
				delete(inner, x.Name)
			}
			maps.Copy(names, inner)
			return false
		}
		s, isStmt := n.(while.Stmt)
		if l := t.loops[s]; l != nil && ofLoops {
			for _, z := range l.namings {
				names[z.Name] = true
			}
			if l.counter != "" {
				names[l.counter] = true
			}
		}
		return isStmt
	})
	return names
}
