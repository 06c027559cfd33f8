package hoare

import (
	"fmt"

	"denote/props/quick"
)

// courseAtom is an atom with one of the operators that only assertions have.
func (g *generator) courseAtom() string {
	return fmt.Sprintf("%s %s %s", g.courseTerm(g.variable(), g.variable()), g.relation(), g.operand())
}

func (g *generator) courseTerm(a, b string) string {
	return g.pick("|"+a+"|", "min("+a+", "+b+")", "max("+a+", "+b+")", "("+a+" < 0 ? 1 : "+b+")", a+"!", "2^"+a, a+"^2", "gcd("+a+", "+b+")")
}

// extension is one of the statements that courses add.
func (g *generator) extension(depth int) string {
	switch quick.Weighted(g.Source, 1, 1, 1, 3*depth, 3*depth, 3*depth, 2*depth) {
	case 0:
		return fmt.Sprintf("(assume %s)", g.test())
	case 1:
		return fmt.Sprintf("(assert %s)", g.test())
	case 2:
		return fmt.Sprintf("(if %s then abort else skip)", g.test())
	case 3:
		return fmt.Sprintf("((%s) or (%s))", g.sequence(depth-1), g.sequence(depth-1))
	case 4:
		return g.block(depth)
	case 5:
		risky := g.pick(g.block(depth), "raise e", fmt.Sprintf("%s := 1 / %s", g.target(), g.variable()))
		return fmt.Sprintf("(try %s; %s catch (%s))", risky, g.statement(depth-1), g.sequence(depth-1))
	}
	if g.plain {
		return g.block(depth)
	}
	return g.forLoop(depth, g.assertion())
}

// block hides a variable, and often raises an exception while it is hidden.
func (g *generator) block(depth int) string {
	return fmt.Sprintf("begin var %s := %s; %s%s end", g.target(), g.expression(), g.sequence(depth-1), g.pick("", "", "; y := 1 / x"))
}

// forLoop has a body that may disturb its variable or its bounds.
func (g *generator) forLoop(depth int, invariant string) string {
	return fmt.Sprintf("(for %s := %s to %s invariant %s do (%s))", g.target(), g.operand(), g.operand(), invariant, g.sequence(depth-1))
}

// courseLoop writes the parts of a while loop as a repeat, an outline, or a loop with a lexicographic variant.
func (g *generator) courseLoop(depth int, invariant, test, step, variant string) string {
	if quick.Uniform(g.Source, 2) == 1 {
		step = g.statement(depth-1) + "; " + step
	}
	switch quick.Uniform(g.Source, 4) {
	case 0:
		return fmt.Sprintf("(repeat %s until not (%s) invariant %s variant %s)", step, test, invariant, variant)
	case 1:
		return g.forLoop(depth, invariant)
	case 2:
		order := g.pick(variant+", "+g.variable(), g.variable()+", "+variant)
		return fmt.Sprintf("(while %s invariant %s variant %s do (%s))", test, invariant, order, step)
	}
	z := fmt.Sprint("Z", depth)
	return fmt.Sprintf("(skip; {%[1]s} while %[2]s do ({(%[1]s) and %[2]s and %[4]s = %[5]s} %[3]s {(%[6]s) and %[4]s < %[5]s}))",
		invariant, test, step, variant, z, g.pick(invariant, invariant, "true"))
}

// mostly returns the first choice more often than all the others.
func (g *generator) mostly(first string, others ...string) string {
	if quick.Uniform(g.Source, 5) < 3 {
		return first
	}
	return g.pick(others...)
}

// nearlyRight returns a totally correct triple about one construct, with a few parts changed.
func (g *generator) nearlyRight() (pre, body, post string) {
	g.total = quick.Uniform(g.Source, 4) > 0
	step := g.mostly("x := x - 1", "skip", "skip", "x := x - 2", "(x := x - 1 or skip)")
	switch quick.Uniform(g.Source, 8) {
	case 0:
		return "x = n and y = 0 and n >= 0", fmt.Sprintf("while x > 0 do (%s; y := y + 1)", step), g.mostly("y = n", "x = 0", "y < n")
	case 1:
		body = fmt.Sprintf("repeat %s until %s invariant %s variant x", step, g.mostly("x <= 0", "x = 0"), g.mostly("true", "x > 0", "x >= 0"))
		return g.mostly("true", "x > 0"), body, g.mostly("x <= 0", "x = 0", "x > 0")
	case 2:
		bound := g.mostly("n", "y")
		body = fmt.Sprintf("for x := 1 to %s do %s", bound, g.mostly("y := y + 1", "x := x - 1", "x := x + 1"))
		return "true", body, g.mostly("x > "+bound, "x = "+bound+" + 1")
	case 3:
		body = fmt.Sprintf("while x > 0 variant x, y do if %s then %s else (%s; y := 2)", g.mostly("y > 0", "y != 0"), g.mostly("y := y - 1", "(y := y - 1; x := x + 1)"), step)
		return "true", body, "x <= 0"
	case 4:
		claim := fmt.Sprintf("%s = %s", g.courseTerm("x", "y"), g.pick("x", "y", "2", "4", "1"))
		return "x = 2 and y = 4", "skip", g.mostly(claim, claim+" <=> "+g.atom())
	case 5:
		body = fmt.Sprintf("try begin var x := 7; y := x / %s end catch y := x", g.mostly("0", "y", "1"))
		return "x = n", body, g.mostly("x = n", "y = n", "y = 7")
	}
	body = fmt.Sprintf("while %s invariant %s variant z do %s", g.mostly("x != 0", "x > 1", "x >= 0"), g.mostly("x = z", "x = z + 1", "x >= z", "x = z"), step)
	return g.mostly("x >= 0", "true"), body, "x = 0"
}
