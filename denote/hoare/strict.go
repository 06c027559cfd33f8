package hoare

import (
	"slices"

	"denote/denote/hoare/internal/logic"
	"denote/syntax/while"
)

// To mark each step of an outline by itself, the generator forgets at every
// assertion all that it knew, and goes on from that assertion alone.

// A scope says what a step may rely on besides its assertion. That is nothing,
// except within a block or a for loop that hides a value from the assertions.
type scope struct {
	facts    *fact           // about the values on entry
	changing map[string]bool // the variables that may have other values by now
}

// generateSteps returns the conditions of an outline.
func generateSteps(t *triple) *generator {
	g := newGenerator(t, annotated)
	g.scope = &scope{changing: t.assigned(t.program.Body, false)}
	g.whole()

	// A variant that the outline does not name is no part of its steps.
	whole := generate(t, annotated)
	for i, o := range g.obligations {
		if o.kind == decreased && slices.ContainsFunc(o.loop.former, func(z string) bool { return t.index[z] >= t.written }) {
			same := func(other obligation) bool { return other.kind == decreased && other.loop == o.loop }
			if j := slices.IndexFunc(whole.obligations, same); j >= 0 {
				g.obligations[i] = whole.obligations[j]
			}
		}
	}
	return g
}

// forget returns the runs that could be at the end of p, if steps are marked one
// by one, and otherwise p. The words name what the caller will say is known there.
func (g *generator) forget(p path, words string) path {
	if g.scope == nil {
		return p
	}
	for name := range g.scope.changing {
		p.state[g.index[name]] = logic.NewFree(name)
	}
	return path{g.scope.facts, p.state, &origin{words, g.fork(p).state}}
}

// within opens the scope of s at the end of p, and returns the function that closes it.
func (g *generator) within(p path, s while.Stmt, locals ...*while.Local) (leave func()) {
	outer := g.scope
	if outer != nil {
		g.scope = &scope{p.facts, g.assigned(s, false)}
		for _, x := range locals {
			g.scope.changing[x.Name] = true
		}
	}
	return func() { g.scope = outer }
}

func braced(a while.Node) string { return "{" + while.Abbreviate(a, 60) + "}" }
