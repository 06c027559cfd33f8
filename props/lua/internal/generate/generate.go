// Package generate draws random Lua programs that are well scoped, terminate,
// and do nothing that the manual leaves open (docs/testing.md lists what that is).
//
// Every expression and variable has a kind, so most operations succeed. The
// grammar is data (expressions.go, statements.go); productions that declare a
// name are methods (declarations.go, loops.go, functions.go, sites.go).
package generate

import (
	"strings"

	"denote/props/quick"
)

// A Dialect is the language that programs may use.
type Dialect feature

// The dialects, each within the next.
const (
	Portable Dialect = 0                         // what the 5.1 manual defines
	PUC      Dialect = Dialect(puc)              // and what lua5.1 does where the manual is silent
	Extended Dialect = Dialect(puc | extensions) // and goto, and yield across pcall and iterators
)

// A feature is something that a production needs of the place where it stands.
type feature uint16

const (
	puc        feature = 1 << iota // lua5.1's choices may be relied on
	extensions                     // so may denote's additions
	risky                          // an error is welcome
	varargs                        // `...` is in scope
	yields                         // this runs in a coroutine, and may yield
	breaks                         // a loop encloses this
	returns                        // a function other than the chunk encloses this
	jumps                          // a label is in sight
	cheap                          // this runs few times, so it may loop
	roomy                          // the program is still small, so blocks may nest
)

// A rule is one production. In its template,
//
//	$name   is a phrase of the grammar, or of the method of that name
//	$Name   is the same, in parentheses if it has an operator
//	@kind   is a variable of that kind, the same one throughout the template
//	@=kind  is likewise one that may be assigned
//	&kind   is a call that returns one value of that kind; &values, any call
//
// A rule applies only where its features and variables are at hand.
type rule struct {
	weight   int
	needs    feature
	template string
}

// A phrase is a nonterminal. Its first leaf applies everywhere.
type phrase struct{ leaves, compounds []rule }

// A place is what the generator knows of the point in the program that it has reached.
type place struct {
	can     feature
	frame   int      // identifies the enclosing function
	results string   // the template of what it returns
	labels  []string // that a goto may name
	sealed  int      // below this index of scope, only inert variables are visible
	repeats int      // about how many times this runs
	depth   int      // of expressions
	nesting int      // of blocks
}

type generator struct {
	place
	t       *quick.Source
	phrases map[string]phrase
	methods map[string]func(*generator) string
	menu    []rule // this program's statements
	scope   []*variable
	serial  int // of the last name made
	fuel    int // how many more statements and operators the program may have
	cost    int // about how many statements it runs
}

// Program returns the text of a random program.
func Program(t *quick.Source, dialect Dialect) string {
	g := &generator{t: t, phrases: phrases(), methods: methods()}
	g.place = place{can: feature(dialect) | varargs | cheap | roomy, repeats: 1}
	return g.chunk()
}

// chunk leaves out a random half of the groups of statements, so that those
// that remain meet each other more often.
func (g *generator) chunk() string {
	g.menu = append(g.menu, coreStatements...)
	for _, group := range optionalStatements {
		if g.oneIn(2) {
			g.menu = append(g.menu, group...)
		}
	}
	if g.oneIn(10) {
		g.can |= risky
	}
	g.fuel = 15 + 15*g.below(6)
	var lines []string
	for range 1 + g.below(4) {
		lines = append(lines, g.declaration())
	}
	for g.fuel > 0 {
		lines = append(lines, g.statement())
	}
	return strings.Join(append(lines, g.observeAll()), "\n") + "\n"
}

func (g *generator) below(n int) int { return quick.Uniform(g.t, n) }

// oneIn is true with odds of 1 in n, and shrinks to false.
func (g *generator) oneIn(n int) bool { return g.below(n) == n-1 }

func pick[T any](g *generator, choices ...T) T { return choices[g.below(len(choices))] }

func (g *generator) has(needs feature) bool { return g.can&needs == needs }

func (g *generator) set(f feature, on bool) {
	if g.can &^= f; on {
		g.can |= f
	}
}

// choose returns the template of a rule that applies here, or "" if it draws none.
func (g *generator) choose(rules []rule) string {
	total := 0
	for _, r := range rules {
		if g.has(r.needs) {
			total += r.weight
		}
	}
	for tries := 0; tries < 6 && total > 0; tries++ {
		drawn := g.below(total)
		for _, r := range rules {
			if !g.has(r.needs) {
				continue
			}
			if drawn -= r.weight; drawn < 0 {
				if g.applies(r.template) {
					return r.template
				}
				break
			}
		}
	}
	return ""
}

// maxDepth is the deepest that operators nest.
const maxDepth = 3

// mayNest reports whether there is room for another operator or call. The last statement may overdraw a little.
func (g *generator) mayNest() bool { return g.depth < maxDepth && g.fuel > -10 }

// expand returns a phrase of the grammar.
func (g *generator) expand(name string) string {
	p, ok := g.phrases[name]
	if !ok {
		return g.methods[name](g)
	}
	if p.compounds != nil && g.mayNest() && g.below(4+4*g.depth) > 1+3*g.depth {
		if template := g.choose(p.compounds); template != "" {
			g.fuel--
			g.depth++
			defer func() { g.depth-- }()
			return g.fill(template)
		}
	}
	if template := g.choose(p.leaves); template != "" {
		return g.fill(template)
	}
	return g.fill(p.leaves[0].template)
}
