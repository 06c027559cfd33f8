package rho

import (
	"fmt"
	"slices"
	"strings"

	"denote/props/quick"
)

// A kind is what the generator knows of a value. Programs are mostly well
// typed, so that they run far, and now and then not, so that every fault occurs.
type kind int

const (
	intKind kind = iota
	boolKind
	stringKind
	listKind // of Ints
	realKind
	refKind // to an Int
	fnKind  // from an Int to an Int
	iteratorKind
	makerKind // from two Ints to a fnKind
	kinds
)

func (k kind) typeName() string {
	return [kinds]string{"Int", "Bool", "String", "List", "Real", "Ref", "Fn", "Iterator", "Fn"}[k]
}

type binding struct {
	name     string
	kind     kind
	variable bool
}

// A generator writes one program, with every operand in parentheses.
type generator struct {
	t     *quick.Source
	fuel  int // phrases left before only the simplest are made
	loops int // counters named so far
	place
}

// A place is what is in force at a point of the program.
type place struct {
	scope  []binding
	depth  int
	inLoop bool
	inFn   bool
	result kind
}

func sources(t *quick.Source) string {
	g := &generator{t: t}
	var lines []string
	for range 1 + g.upTo(8) {
		g.fuel = 30
		lines = append(lines, g.shielded())
	}
	return strings.Join(append(lines, g.showAll(), g.last(g.kind())), "\n") + "\n"
}

func (g *generator) upTo(n int) int { return quick.Uniform(g.t, n) }

func (g *generator) oneIn(n int) bool { return g.upTo(n) == n-1 }

func (g *generator) pick(texts ...string) string { return texts[g.upTo(len(texts))] }

func (g *generator) kind() kind { return kind(quick.Weighted(g.t, 10, 2, 2, 3, 1, 2, 3, 1, 1)) }

// name draws from few names, so that they shadow each other and the built-ins that definitions use.
func (g *generator) name() string {
	if g.oneIn(12) {
		return g.pick("it", "next", "hasNext", "iterator", "subscript")
	}
	return g.pick("a", "b", "c", "f", "x", "y")
}

func (g *generator) declare(name string, k kind, variable bool) {
	others := slices.DeleteFunc(slices.Clone(g.scope), func(b binding) bool { return b.name == name })
	g.scope = append(others, binding{name, k, variable})
}

// find draws a name in scope that satisfies ok.
func (g *generator) find(ok func(binding) bool) (binding, bool) {
	found := slices.DeleteFunc(slices.Clone(g.scope), func(b binding) bool { return !ok(b) })
	if len(found) == 0 {
		return binding{}, false
	}
	return found[len(found)-1-g.upTo(len(found))], true
}

// enter starts a nested phrase. Pass its result to leave.
func (g *generator) enter() place {
	outer := g.place
	g.depth++
	g.fuel--
	return outer
}

func (g *generator) leave(outer place) { g.place = outer }

func (g *generator) exhausted() bool { return g.fuel <= 0 || g.depth > 8 }

// showAll prints every name in scope.
func (g *generator) showAll() string {
	var shown []string
	for _, b := range g.scope {
		switch b.kind {
		case refKind:
			shown = append(shown, "try deref("+b.name+") else 0")
		case fnKind:
			shown = append(shown, "try "+b.name+"(1) else 0")
		default:
			shown = append(shown, b.name)
		}
	}
	return "print(" + strings.Join(shown, ", ") + ")"
}

// shielded is a statement of the program, often kept from ending it.
func (g *generator) shielded() string {
	switch quick.Weighted(g.t, 1, 3, 4) {
	case 0:
		return g.stmt()
	case 1:
		return g.declaration()
	}
	return "try do " + g.block() + " end catch _ as e do print(e) end"
}

func (g *generator) block() string {
	defer g.leave(g.enter())
	return g.stmts()
}

func (g *generator) stmts() string {
	stmts := make([]string, quick.Weighted(g.t, 1, 6, 5, 3))
	for i := range stmts {
		stmts[i] = g.stmt()
	}
	return strings.Join(stmts, "; ")
}

func (g *generator) stmt() string {
	if g.exhausted() {
		return g.showAll()
	}
	g.fuel--
	onlyIf := func(allowed bool, weight int) int {
		if allowed {
			return weight
		}
		return 0
	}
	switch quick.Weighted(g.t, 1, 6, 6, 7, 2, 2, 4, 3, 3, 3, 3, 2, onlyIf(g.inFn, 4), onlyIf(g.inLoop, 4)) {
	case 0:
		return "skip"
	case 1:
		return "print(" + g.expr(g.kind()) + ")"
	case 2:
		return g.declaration()
	case 3:
		return g.assignment()
	case 4:
		return g.expr(g.kind())
	case 5:
		return "do " + g.block() + " end"
	case 6:
		if g.oneIn(2) {
			return "if " + g.expr(boolKind) + " do " + g.block() + " else " + g.block() + " end"
		}
		return "if " + g.expr(boolKind) + " do " + g.block() + " end"
	case 7:
		return g.match(false, func() string { return "do " + g.block() + " end" })
	case 8:
		return g.while()
	case 9:
		return g.forLoop()
	case 10:
		return g.tryCatch()
	case 11:
		return "throw " + g.expr(g.kind())
	case 12:
		if g.oneIn(8) {
			return "return"
		}
		return "return " + g.expr(g.result)
	}
	return "break"
}

// last is a statement that gives its block a value of kind k.
func (g *generator) last(k kind) string {
	if g.oneIn(3) {
		return g.fill(g.pick(
			"do #k end", "if #b do #k else #k end", "match #i case 1 do #k end case _ do #k end end",
			"try do #k end", "try do #x end catch _ do #k end",
		), k)
	}
	return g.expr(k)
}

func (g *generator) declaration() string {
	name, k := g.name(), g.kind()
	keyword := g.pick("let", "let", "const")
	if k == fnKind || k == makerKind {
		if !g.oneIn(3) {
			return g.definition(name, k)
		}
		keyword = g.pick("let", "fn")
	}
	value := g.expr(k)
	if g.depth == 0 { // where no handler would keep the program going
		value = "try " + value + " else " + g.leaf(k)
	}
	g.declare(name, k, keyword == "let")
	return keyword + " " + name + " = " + value
}

func (g *generator) definition(name string, k kind) string {
	defer g.declare(name, k, false)
	defer g.leave(g.enter())
	g.scope = slices.DeleteFunc(slices.Clone(g.scope), func(b binding) bool { return b.name == name })
	return g.function(name, k)
}

// function is a closure of kind k. If it has a name, it may recurse on a smaller argument.
func (g *generator) function(name string, k kind) string {
	defer g.leave(g.enter())
	g.inLoop, g.inFn, g.result = false, true, intKind
	params := []string{g.pick("n", "m")}
	if k == makerKind {
		params, g.result = append(params, g.name()), fnKind
	}
	head := "fn " + name + "(" + strings.Join(params, ", ") + ")" + g.captures()
	if g.oneIn(2) {
		head += " -> " + g.result.typeName()
	}
	for _, param := range params {
		g.declare(param, intKind, true)
	}
	if name != "" && k == fnKind && g.oneIn(3) {
		head += fmt.Sprintf(" do if %[2]s > 0 && %[2]s < 5 do print(%[1]s(%[2]s - 1), %[2]s) end;", name, params[0])
	} else {
		head += " do"
	}
	body := g.stmts()
	if !g.oneIn(10) {
		body += "; " + g.last(g.result)
	}
	return head + " " + body + " end"
}

// captures may write a capture list, and then mostly forgets the names that it leaves out.
func (g *generator) captures() string {
	if !g.oneIn(3) {
		return ""
	}
	var names []string
	var kept []binding
	for _, b := range g.scope {
		if listed := g.oneIn(2); listed {
			names, kept = append(names, b.name), append(kept, b)
		} else if g.oneIn(4) {
			kept = append(kept, b)
		}
	}
	if g.scope = kept; g.oneIn(8) {
		names = append(names, g.name())
	}
	return " [" + strings.Join(names, ", ") + "]"
}

func (g *generator) assignment() string {
	anyName := g.oneIn(12)
	b, ok := g.find(func(b binding) bool { return b.variable || anyName || b.kind == refKind })
	switch {
	case g.oneIn(30):
		return g.name() + " = " + g.expr(intKind)
	case !ok:
		return g.declaration()
	case b.kind == refKind && !g.oneIn(4):
		return "store(" + b.name + ", " + g.expr(intKind) + ")"
	case b.kind == listKind && !g.oneIn(3):
		return b.name + "[" + g.index() + "] = " + g.expr(intKind)
	case g.oneIn(12):
		return fmt.Sprintf("do let grid = [%s, [1, 2]]; grid[%s][%s] = %s; print(grid) end", g.expr(listKind), g.index(), g.index(), g.expr(intKind))
	}
	return b.name + " = " + g.expr(b.kind)
}

func (g *generator) index() string {
	if g.oneIn(4) {
		return g.expr(intKind)
	}
	return g.pick("0", "1")
}

// match is either form of match; body writes what follows a case's test.
func (g *generator) match(total bool, body func() string) string {
	defer g.leave(g.enter())
	k := kind(quick.Weighted(g.t, 4, 2, 2, 1, 1))
	text := "match " + g.expr(k)
	if !g.oneIn(4) {
		name := g.name()
		g.declare(name, k, true)
		text += " as " + name
	}
	for range g.upTo(4) {
		switch g.upTo(3) {
		case 0:
			text += " case " + g.pick("0", "1", "-1", "2", "true", `"a"`, "1.0", "unit") + " " + body()
		case 1:
			text += " case " + g.kind().typeName() + " " + body()
		default:
			text += " case if " + g.expr(boolKind) + " " + body()
		}
	}
	if total {
		text += " case _ " + body()
	}
	return text + " end"
}

// while counts its turns in a variable that nothing else assigns.
func (g *generator) while() string {
	defer g.leave(g.enter())
	g.loops++
	test := fmt.Sprintf("i%d < %d", g.loops, g.upTo(4))
	count := fmt.Sprintf("let i%d = 0; while ", g.loops)
	turn := fmt.Sprintf(" do i%[1]d = i%[1]d + 1; ", g.loops)
	if g.oneIn(3) {
		test += " && " + g.expr(boolKind)
	}
	g.inLoop = true
	return count + test + turn + g.stmts() + " end"
}

func (g *generator) forLoop() string {
	defer g.leave(g.enter())
	over, item, name := listKind, intKind, g.name()
	if g.oneIn(4) {
		over, item = stringKind, stringKind
	} else if g.oneIn(4) {
		over = iteratorKind
	}
	text := "for " + name + " in " + g.expr(over)
	g.inLoop = true
	g.declare(name, item, false)
	return text + " do " + g.stmts() + " end"
}

func (g *generator) tryCatch() string {
	text := "try do " + g.block()
	if g.oneIn(2) {
		text += "; throw " + g.expr(kind(g.upTo(3)))
	}
	text += " end"
	for range g.upTo(4) {
		outer, k := g.enter(), kind(g.upTo(3))
		caught := k.typeName()
		if g.oneIn(3) {
			caught = g.pick("_", "TypeError", "NameError", "ConstError", "IndexError", "ZeroDivision", "MatchFailure", "ArityError")
		}
		if !g.oneIn(4) {
			name := g.name()
			g.declare(name, k, true)
			caught += " as " + name
		}
		text += " catch " + caught + " do " + g.stmts() + " end"
		g.leave(outer)
	}
	return text
}
