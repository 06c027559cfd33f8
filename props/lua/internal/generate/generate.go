// Package generate draws random Lua programs that are well scoped, terminate,
// and do nothing that the manual leaves open (docs/testing.md lists what that is).
//
// Every expression and variable has a kind, so most operations succeed. The
// grammar is data (expressions.go, statements.go, library.go); productions that
// declare a name, or whose parts must fit each other, are methods.
package generate

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"denote/props/quick"
	"denote/syntax/lua"
)

// A Dialect is the language that programs may use.
type Dialect struct {
	Version lua.Version
	Judge   Judge
	// Avoid, if set, says of the text of a statement that it is to be drawn again.
	Avoid func(statement string) bool
}

// A Judge is what the engine is compared with.
type Judge int

// The judges.
const (
	Reference Judge = iota // what the C interpreter does, with denote's additions, in a sandbox
	PUC                    // what the C interpreter does, with files and debug
	Manual                 // only what the manual defines, with files
)

// A feature is something that a production needs of the place where it stands.
type feature uint16

const (
	puc        feature = 1 << iota // the C interpreter's choices may be relied on
	extensions                     // there are goto, and yield across pcall and iterators
	host                           // there are files and the debug library
	old                            // the version is 5.1
	modern                         // it is 5.4 or later
	newest                         // it has global declarations and named varargs
	mended                         // the judge is not Lua 5.4.4, with its faults
	risky                          // an error is welcome
	varargs                        // `...` is in scope
	yields                         // this runs in a coroutine, and may yield
	breaks                         // a loop encloses this
	returns                        // a function other than the chunk encloses this
	jumps                          // a label is in sight
	cheap                          // this runs few times, so it may loop
	roomy                          // the program is still small, so blocks may nest

	everywhere = risky - 1 // the features of a whole program
)

func (d Dialect) features() feature {
	can := [...]feature{Reference: puc | extensions | mended, PUC: puc | host, Manual: host}[d.Judge]
	switch {
	case d.Version.HasDeclarations():
		return can | extensions | modern | newest | mended
	case d.Version.HasIntegers():
		return can | extensions | modern
	}
	return can | old
}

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
	grammar
	t      *quick.Source
	avoid  func(string) bool
	menu   []rule // this program's statements
	scope  []*variable
	serial int      // of the last name made
	fuel   int      // how many more statements and operators the program may have
	cost   int      // about how many statements it runs
	fitted []string // arguments that suit the last one drawn: a subject's pattern, a format's values
}

// A grammar gives each $name its meaning.
type grammar struct {
	phrases map[string]phrase
	methods map[string]func(*generator) string
}

var theGrammar = sync.OnceValue(func() grammar {
	all := grammar{phrases(), methods()}
	for _, more := range []map[string]phrase{argumentPhrases(), changePhrases(), systemPhrases(), debugPhrases(), garbagePhrases(), extremePhrases(), promisePhrases(), processPhrases()} {
		maps.Copy(all.phrases, more)
	}
	return all
})

func newGenerator(t *quick.Source, d Dialect) *generator {
	return &generator{t: t, grammar: theGrammar(), avoid: d.Avoid, place: place{can: d.features() | varargs | cheap | roomy, repeats: 1}}
}

// Program returns the text of a random program.
func Program(t *quick.Source, d Dialect) string {
	g := newGenerator(t, d)
	// The evaluators share the library, so it gets most attention from other judges.
	if g.oneIn(10) || g.has(host) && g.oneIn(2) {
		return g.withHelpers(g.libraryChunk())
	}
	if g.oneIn(4) {
		return g.withHelpers(g.sweepChunk())
	}
	if g.has(host|puc) && g.placesCalls() && g.oneIn(3) {
		return g.withHelpers(g.watchedChunk())
	}
	if g.has(puc) && g.oneIn(10) {
		return g.withHelpers(g.taggedChunk())
	}
	return g.withHelpers(g.scattered(g.chunk(15 + 15*g.below(5))))
}

// chunk leaves out most groups of statements, so that those that remain meet each other more often.
func (g *generator) chunk(fuel int) string {
	g.menu = append(g.menu, coreStatements...)
	for _, group := range optionalStatements {
		if g.below(5) >= 3 {
			g.menu = append(g.menu, group...)
		}
	}
	if g.oneIn(10) {
		g.can |= risky
	}
	g.fuel = fuel
	var lines []string
	for range 1 + g.below(4) {
		lines = append(lines, g.steered((*generator).declaration))
	}
	for g.fuel > 0 {
		lines = append(lines, g.statement())
	}
	return strings.Join(append(lines, g.observeAll()), "\n") + "\n"
}

// libraryChunk is uses of the library that do not depend on each other.
func (g *generator) libraryChunk() string {
	g.menu = libraryStatements
	var lines []string
	most := 12
	if g.has(host | puc) { // each program costs a state in two interpreters
		most = 30
	}
	for range 4 + g.below(most) {
		g.fuel = 8
		lines = append(lines, g.statement())
	}
	return strings.Join(lines, "\n") + "\n"
}

// shun has a statement drawn again if it contains one of the texts.
func (g *generator) shun(texts ...string) {
	g.avoid = func(statement string) bool {
		return slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(statement, text) })
	}
}

// steered draws a statement until it is not one to avoid, or gives up.
func (g *generator) steered(draw func(*generator) string) string {
	size := len(g.scope)
	for range 4 {
		if text := draw(g); g.avoid == nil || !g.avoid(text) {
			return text
		}
		g.scope = g.scope[:size]
	}
	return "print()"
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

// one fills a rule that applies here. The first must apply everywhere.
func (g *generator) one(rules []rule) string {
	if template := g.choose(rules); template != "" {
		return g.fill(template)
	}
	return g.fill(rules[0].template)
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
	return g.one(p.leaves)
}
