package generate

import (
	"slices"
	"strings"
)

// siteFunction returns the declaration of one site of a family, as the function f.
func (g *generator) siteFunction(f string, family family) string {
	body := pick(g, family.operations...)
	if !strings.Contains(body, "return") {
		use := pick(g, uses...)
		if strings.ContainsAny(body, "<>=") && !g.oneIn(3) {
			use = pick(g, conditionUses...)
		} else if !g.oneIn(3) {
			use = pick(g, "local r = E\nreturn r", "return E", "local r = E\nreturn r", "return E", "if E then return 1 end")
		}
		body = strings.ReplaceAll(use, "E", body)
	}
	var setups, operands []string
	for i, forms := range family.forms {
		side, shape := "abc"[i:i+1], pick(g, pick(g, forms...)...)
		own := strings.NewReplacer("P", "P"+side, "U", "U"+side, "G", "G"+side)
		if shape.setup != "" {
			setups = append(setups, own.Replace(shape.setup))
		}
		operands = append(operands, strings.ToUpper(side), g.fill(own.Replace(shape.use)))
	}
	body = indented(append(setups, strings.NewReplacer(operands...).Replace(g.fill(body)))...)
	declaration := "local function " + f + "(Pa, Pb, Pc)" + body + "end"
	if strings.Contains(body, "U") {
		return "local Ua, Ub, Uc\n" + declaration
	}
	return declaration
}

// site is one site, and some calls of it with the program's own values.
func (g *generator) site() string {
	f, family := g.fresh("f"), pick(g, families...)
	lines := []string{g.siteFunction(f, family)}
	for range 3 + g.below(4) {
		lines = append(lines, g.siteCall(f, pick(g, family.arguments...)))
	}
	g.fuel -= 3
	return "do" + indented(lines...) + "end"
}

// sweepChunk is many sites of one family, each called with every kind of operand.
func (g *generator) sweepChunk() string {
	family := pick(g, families...)
	g.fuel = 10
	g.set(varargs, false)
	var calls []string
	for _, arguments := range append(slices.Clip(family.staples), pick(g, family.arguments...), pick(g, family.arguments...)) {
		calls = append(calls, g.siteCall("f", arguments))
	}
	lines := []string{"local function sweep(f)" + indented(calls...) + "end"}
	for range 8 + g.below(12) {
		lines = append(lines, g.steered(func(g *generator) string { return "do" + indented(g.siteFunction("f", family), "sweep(f)") + "end" }))
	}
	return strings.Join(lines, "\n") + "\n"
}

func (g *generator) siteCall(f, template string) string {
	if !g.applies(template) {
		template = "$numeral, $number"
	}
	g.depth++
	defer func() { g.depth-- }()
	arguments := g.fill(template)
	// A new coroutine has a small stack, and lets a metamethod yield.
	if strings.Contains(template, "$spacious") || g.has(modern) && strings.Contains(arguments, "proxy") && !g.oneIn(3) {
		return "drive(" + f + ", " + arguments + ")"
	}
	return "print(pcall(" + f + ", " + arguments + "))"
}
