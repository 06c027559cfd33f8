package generate

import (
	"slices"
	"strconv"
)

// A kind is a set of values. It is also the name of the phrase that makes them.
type kind = string

const (
	integer   kind = "int"     // a finite whole number
	number    kind = "number"  // NaN, infinities and -0 too
	wide      kind = "wide"    // any integer, in a version that has them
	operand   kind = "operand" // fit for arithmetic: a number, a numeric string or an object
	text      kind = "string"  // with no space, which sets error messages apart
	boolean   kind = "bool"
	anything  kind = "any"       // but a dict, an opaque value, or a function that could recurse
	list      kind = "list"      // a sequence of ints, never empty
	record    kind = "record"    // has an int x, a number y and an operand v; its a, b and c are anything
	dict      kind = "dict"      // has any keys, so its length and order are open
	object    kind = "object"    // has every metamethod
	mapping   kind = "mapping"   // can be called with an int, and returns one
	thread    kind = "thread"    // a coroutine
	opaque    kind = "opaque"    // may be an error message, so it is only shown
	rest      kind = "rest"      // a named `...`
	procedure kind = "procedure" // a function with a signature
)

type variable struct {
	name      string // or any expression that stands for it, such as m.f or o:m
	kind      kind
	frame     int  // the function that declares it
	global    bool // or a field: read where it stands, whatever the order of evaluation
	fixed     bool // never assigned
	shared    bool // inner functions may assign it
	signature *signature
}

// inert reports whether using v can run no code of the program's.
func (v *variable) inert() bool {
	switch v.kind {
	case integer, wide, number, text, boolean, list, opaque:
		return true
	}
	return v.signature != nil && v.signature.inert
}

// fresh returns a name that the program has not used.
func (g *generator) fresh(prefix string) string {
	g.serial++
	return prefix + strconv.Itoa(g.serial)
}

// newVariable returns a local that is not yet in scope. It may take the name of one that is.
func (g *generator) newVariable(k kind) *variable {
	v := &variable{name: g.fresh(k[:1]), kind: k, frame: g.frame, shared: g.has(puc) || g.oneIn(3)}
	switch k {
	case mapping, thread, opaque, procedure: // assigning a function could tie a knot
		v.fixed = true
	case integer, number, text, anything:
		if h := (hole{'@', k, true}); g.oneIn(8) && g.inScope(h) {
			if old := g.variable(h); !old.global {
				v.name = old.name
			}
		}
	}
	return v
}

// counter returns a local that only its loop assigns.
func (g *generator) counter(k kind) *variable {
	return &variable{name: g.fresh(k[:1]), kind: k, frame: g.frame, fixed: true}
}

func (g *generator) declare(variables ...*variable) { g.scope = append(g.scope, variables...) }

func names(variables []*variable) string {
	all := make([]string, len(variables))
	for i, v := range variables {
		all[i] = v.name
	}
	return commas(all)
}

// fits reports whether the variable at index i of the scope can fill a hole.
func (g *generator) fits(i int, h hole) bool {
	v := g.scope[i]
	switch {
	case h.sigil == '&':
		if v.signature == nil || !g.canCall(v.signature, h.name) {
			return false
		}
	case h.name == "own": // a list that nothing else shortens, even in the middle of a statement
		return v.kind == list && v.frame == g.frame && v.fixed && !v.global
	case v.kind != h.name:
		return false
	case h.assignable:
		if v.fixed || v.frame != g.frame && !v.shared && !v.global {
			return false
		}
	case v.shared && !v.fixed && !v.global && v.frame == g.frame && !g.has(puc):
		return false // in `x + f()`, lua5.1 reads a local x after the call, and others before
	}
	if i < g.sealed && !v.inert() {
		return false
	}
	return !slices.ContainsFunc(g.scope[i+1:], func(later *variable) bool { return later.name == v.name })
}

func (g *generator) inScope(h hole) bool {
	for i := range g.scope {
		if g.fits(i, h) {
			return true
		}
	}
	return false
}

// variable returns one that fits the hole, favouring the latest. There must be one.
func (g *generator) variable(h hole) *variable {
	candidates := make([]*variable, 0, 16)
	for i, v := range g.scope {
		if g.fits(i, h) {
			candidates = append(candidates, v)
		}
	}
	if n := len(candidates); n > 2 && g.oneIn(2) {
		candidates = candidates[n-2:]
	}
	return pick(g, candidates...)
}

// valueNames returns the names of the variables from index from of the scope on.
func (g *generator) valueNames(from int) []string {
	var all []string
	for _, v := range g.scope[from:] {
		if v.kind != procedure && v.kind != mapping && v.kind != thread && v.kind != rest {
			all = append(all, v.name)
		}
	}
	return all
}

// observe prints some of the latest variables.
func (g *generator) observe() string {
	all := g.valueNames(0)
	if len(all) == 0 {
		return g.fill("print($any)")
	}
	from := max(0, len(all)-1-g.below(6))
	return "print(" + commas(all[from:min(len(all), from+3)]) + ")"
}

// observeAll returns every variable, so that the contents of tables are compared too.
func (g *generator) observeAll() string {
	if all := g.valueNames(0); len(all) > 0 {
		return "return " + commas(all)
	}
	return "return"
}
