package smallstep

import (
	"slices"

	"denote/denote/rho/internal/core"
)

// An env is ρ, less the built-ins: an immutable chain of bindings, newest
// first. nil is empty. Every so often a link holds an index of all that is
// behind it, so that a program with very many names finds each quickly.
type env struct {
	name     string
	location *core.Location
	outer    *env

	unindexed int   // links since the last index, this one included
	index     *trie // of this link and all behind it; made when a later link needs it
}

// indexEvery is the most links that a lookup walks.
const indexEvery = 16

// bind returns e[name ↦ l].
func (e *env) bind(name string, l *core.Location) *env {
	bound := &env{name: name, location: l, outer: e, unindexed: 1}
	if e != nil && e.unindexed < indexEvery {
		bound.unindexed += e.unindexed
	} else if e != nil && e.index == nil {
		e.index = e.indexed()
	}
	return bound
}

func (e *env) indexed() *trie {
	switch {
	case e == nil:
		return nil
	case e.index != nil:
		return e.index
	}
	return e.outer.indexed().insert(hash(e.name), e)
}

func (e *env) lookup(name string) *core.Location {
	for ; e != nil; e = e.outer {
		if e.name == name {
			return e.location
		}
		if e.index != nil {
			return e.index.lookup(name)
		}
	}
	return nil
}

// newest returns those of the last n bindings that are not shadowed, oldest
// first, and whether there are more.
func (e *env) newest(n int) (bindings []*env, more bool) {
	for ; e != nil && n > 0; e, n = e.outer, n-1 {
		if !slices.ContainsFunc(bindings, func(newer *env) bool { return newer.name == e.name }) {
			bindings = append(bindings, e)
		}
	}
	slices.Reverse(bindings)
	return bindings, e != nil
}

// A trie is an immutable set of bindings, placed by the bits of their names' hashes.
type trie struct {
	binding  *env
	children [2]*trie
}

// hash is FNV-1a, multiplied so that its high bits, where paths start, are well mixed.
func hash(name string) uint32 {
	h := uint32(2166136261)
	for i := range len(name) {
		h = (h ^ uint32(name[i])) * 16777619
	}
	return h * 2654435769
}

func (t *trie) lookup(name string) *core.Location {
	for path := hash(name); t != nil; t, path = t.children[path>>31], path<<1 {
		if t.binding.name == name {
			return t.binding.location
		}
	}
	return nil
}

func (t *trie) insert(path uint32, binding *env) *trie {
	if t == nil {
		return &trie{binding: binding}
	}
	updated := *t
	if t.binding.name == binding.name {
		updated.binding = binding
	} else {
		updated.children[path>>31] = t.children[path>>31].insert(path<<1, binding)
	}
	return &updated
}
