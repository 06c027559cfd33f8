package hoare

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"denote/denote/while"
	"denote/props/quick"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

// A triple's variables. The program assigns to x and y, and only reads n.
var variables = []string{"x", "y", "n"}

// functions are what the assertions may call. The oracle knows them in closed form.
const functions = "function twice(k) = if k <= 0 then 0 else 2 + twice(k - 1)\n"

// triples generates the text of small annotated programs. Their annotations
// are guesses, from few enough forms that many are right and many nearly so.
func triples(t *quick.Source) string {
	g := newGenerator(t)
	return g.pick("", "", "", "", "", strictly, strictly, inferring) + g.triple()
}

// The first lines that say how a triple is to be proved.
const (
	strictly  = "// denote prove --strict\n"
	inferring = "// denote prove --infer\n"
)

func newGenerator(t *quick.Source) *generator {
	g := &generator{Source: t, total: quick.Uniform(t, 2) == 1, extended: quick.Uniform(t, 3) > 0}
	g.theme = g.atom()
	return g
}

func (g *generator) triple() string {
	pre, body, post := g.parts()
	text := fmt.Sprintf("{%s}\n%s\n{%s}\n", pre, body, post)
	if g.total {
		text = fmt.Sprintf("[%s]\n%s\n[%s]\n", pre, body, post)
	}
	if strings.Contains(text, "twice") {
		return functions + text
	}
	return text
}

type generator struct {
	*quick.Source
	total    bool
	extended bool   // with the statements and assertions that courses add
	plain    bool   // with no loop or inner assertion
	theme    string // an assertion that most annotations repeat, as those of real proofs do
}

// parts returns a triple of one of four families.
func (g *generator) parts() (pre, body, post string) {
	switch quick.Uniform(g.Source, 5) {
	case 3, 4:
		return g.nearlyRight()
	case 0: // one loop, where a single wrong annotation decides the verdict
		if quick.Uniform(g.Source, 2) == 0 {
			return g.theme, g.loop(1, g.theme), g.theme
		}
		return g.pick("true", g.theme), g.loop(1, g.assertion()), g.pick("true", g.theme, g.atom())
	case 1:
		return g.exact()
	}
	return g.assertion(), g.sequence(2), g.assertion()
}

// exact returns a triple that gives a start state, and the state that a run ends in.
func (g *generator) exact() (pre, body, post string) {
	g.plain = true
	start := while.State{}
	for _, x := range variables {
		start[x] = big.NewInt(int64(quick.Uniform(g.Source, 4)))
	}
	body = g.statement(2) + "; " + g.sequence(2)
	program, err := syntax.Parse(source.New("body.while", body))
	if err != nil {
		panic(err)
	}
	result, _ := while.Run(context.Background(), program, while.Options{State: start}) // an exception or a choice can make the triple false
	equations := func(s while.State) string { return fmt.Sprintf("x = %v and y = %v and n = %v", s["x"], s["y"], s["n"]) }
	return equations(start), body, equations(result.State)
}

func (g *generator) pick(choices ...string) string {
	return choices[quick.Uniform(g.Source, len(choices))]
}

func (g *generator) variable() string { return g.pick(variables...) }
func (g *generator) target() string   { return g.pick("x", "y") }
func (g *generator) numeral() string  { return g.pick("0", "1", "2") }
func (g *generator) relation() string { return g.pick("<=", ">=", "<", ">", "=", "!=", "<=", ">=") }

func (g *generator) operand() string {
	if quick.Uniform(g.Source, 2) == 0 {
		return g.numeral()
	}
	return g.variable()
}

func (g *generator) expression() string {
	switch quick.Weighted(g.Source, 5, 6, 1, 3, 1) {
	case 0:
		return g.operand()
	case 1:
		return g.variable() + g.pick(" + ", " - ") + g.operand()
	case 2:
		return g.variable() + " * " + g.operand()
	case 3:
		return g.operand() + g.pick(" / ", " % ") + g.pick("2", "-2", "x", "y", "n")
	}
	return fmt.Sprintf("(let %s = %s in %s)", g.variable(), g.expression(), g.expression())
}

func (g *generator) test() string {
	if quick.Weighted(g.Source, 5, 1) == 0 {
		return fmt.Sprintf("%s %s %s", g.variable(), g.relation(), g.operand())
	}
	return fmt.Sprintf("(%s %s %s %s %s)", g.test(), g.pick("and", "or"), g.expression(), g.relation(), g.operand())
}

// atom is an assertion that the oracle can evaluate: it has no zero divisor, and a quantifier has a range.
func (g *generator) atom() string {
	if g.extended && quick.Uniform(g.Source, 4) == 3 {
		return g.courseAtom()
	}
	switch quick.Weighted(g.Source, 12, 2, 1, 1, 2) {
	case 0:
		return fmt.Sprintf("%s %s %s", g.variable(), g.relation(), g.operand())
	case 1:
		return fmt.Sprintf("%s + %s %s %s", g.variable(), g.variable(), g.relation(), g.operand())
	case 2:
		return g.variable() + " % 2 = " + g.pick("0", "1")
	case 3:
		return fmt.Sprintf("twice(%s) %s %s", g.variable(), g.relation(), g.operand())
	}
	form := g.pick("(forall %s. 0 <= %[1]s and %[1]s <= 2 => %s)", "(exists %s. 0 <= %[1]s and %[1]s <= 2 and %s)")
	return fmt.Sprintf(form, g.variable(), g.atom()) // it shadows a variable of the program
}

func (g *generator) assertion() string {
	switch quick.Weighted(g.Source, 6, 2, 2, 2, 1) {
	case 0:
		return g.theme
	case 1:
		return "true"
	case 2:
		return g.atom()
	case 3:
		return g.theme + " and " + g.atom()
	}
	return fmt.Sprintf("(%s %s %s)", g.atom(), g.pick("or", "=>", "<=>"), g.theme)
}

func (g *generator) sequence(depth int) string {
	text := g.statement(depth)
	for range quick.Weighted(g.Source, 5, 3, 1) {
		if quick.Weighted(g.Source, 5, 1) == 1 && !g.plain {
			text += "; {" + g.assertion() + "}"
		}
		text += "; " + g.statement(depth)
	}
	return text
}

func (g *generator) statement(depth int) string {
	if g.extended && quick.Uniform(g.Source, 5) > 2 {
		return g.extension(depth)
	}
	loops := 3 * depth
	if g.plain {
		loops = 0
	}
	switch quick.Weighted(g.Source, 8, 1, 1, 2*depth, loops, 2*depth) {
	case 0:
		return g.target() + " := " + g.expression()
	case 1:
		return "skip"
	case 2:
		return fmt.Sprintf("(if %s then raise %s else skip)", g.test(), g.pick("e", "e", "div_by_zero"))
	case 3:
		return fmt.Sprintf("(if %s then (%s) else (%s))", g.test(), g.sequence(depth-1), g.sequence(depth-1))
	case 4:
		return g.loop(depth, g.assertion())
	}
	return g.handler(depth)
}

// loop mostly counts a variable up or down to a bound, with the variant that goes with that.
func (g *generator) loop(depth int, invariant string) string {
	x, bound := g.target(), g.pick("0", "n", "2")
	test, step, variant := x+" > "+bound, x+" - 1", x+" - "+bound
	switch quick.Weighted(g.Source, 3, 3, 2, 1, 1, 1) {
	case 1:
		test, step, variant = x+" < "+bound, x+" + 1", bound+" - "+x
	case 2:
		test = x + " != " + bound
	case 3:
		step = g.expression()
	case 4:
		test = g.test()
	case 5:
		step = x
	}
	if g.extended && quick.Uniform(g.Source, 3) > 0 {
		return g.courseLoop(depth, invariant, test, x+" := "+step, variant)
	}
	if variant = " variant " + variant; !g.total || quick.Weighted(g.Source, 5, 1) == 1 {
		variant = ""
	}
	body := x + " := " + step
	if quick.Weighted(g.Source, 1, 2) == 1 {
		body = g.statement(depth-1) + "; " + body
	}
	return fmt.Sprintf("(while %s invariant %s%s do (%s))", test, invariant, variant, body)
}

// handler has a body that often raises its exception, before or after other work.
func (g *generator) handler(depth int) string {
	exception, body := "e", fmt.Sprintf("(if %s then raise e else skip)", g.test())
	switch quick.Uniform(g.Source, 3) {
	case 1:
		exception, body = "div_by_zero", fmt.Sprintf("%s := %s / %s", g.target(), g.operand(), g.variable())
	case 2:
		if !g.plain {
			body = fmt.Sprintf("(while x > 0 invariant %s variant x do (x := x - 1; %s))", g.assertion(), body)
		}
	}
	if quick.Uniform(g.Source, 2) == 1 {
		body = g.statement(depth-1) + "; " + body
	}
	return fmt.Sprintf("begin %s; %s handle %s: %s end", body, g.statement(depth-1), exception, g.statement(depth-1))
}
