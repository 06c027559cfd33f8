package generate

import (
	"strconv"
	"strings"
)

// usualTurns is about how many times a loop's body runs.
const usualTurns = 3

// loopBody returns the lines of a loop that declares variables. A loop may end with a label to continue at.
func (g *generator) loopBody(variables ...*variable) []string {
	defer g.enter(variables...)()
	g.can |= breaks
	g.repeats *= usualTurns
	var lines []string
	if len(variables) > 0 && g.oneIn(2) {
		lines = append(lines, "print("+names(variables)+")")
	}
	if !g.has(extensions) || !g.oneIn(5) {
		return append(lines, g.statements(4)...)
	}
	label := g.newLabel()
	body := g.statements(4)
	if g.has(modern) && !g.has(mended) { // in 5.4.4 a goto does not close a variable if the label's block declares a later one
		body = []string{"do" + indented(body...) + "end"}
	}
	return append(append(lines, body...), "::"+label+"::")
}

func (g *generator) newLabel() string {
	label := g.fresh("L")
	g.labels = append(g.labels[:len(g.labels):len(g.labels)], label)
	g.can |= jumps
	return label
}

var ranges = []rule{
	{8, 0, "1, $positive"},
	{2, 0, "$digit, 3"},
	{2, 0, "3, 1, -1"},
	{2, 0, "$Int % 3, $Int % 5"},
	{2, 0, "$Int % 5, 0, -$positive"},
	{1, 0, "1, 6, $Int % 3 + 1"},
	{1, 0, "0, 4, 2"},
	{1, 0, "1, math.min(#@list, 4)"},
	{1, old, `"1", "3", "1"`},
	{1, 0, "1, 0"},
	{1, 0, "1, 0 / 0"},
	{1, puc | old, "1, 2, 0"},
	{1, modern, "1, 2.5"},
	{1, modern, "2, -0.5, -1"},
}

// edgeRanges would never end if the counter wrapped round.
var edgeRanges = []string{
	"math.maxinteger - 2, math.maxinteger", "math.mininteger + 2, math.mininteger, -1", "math.maxinteger - 1, 1e100",
	"math.mininteger + 1, -1 / 0, -1", "math.mininteger, math.maxinteger, math.maxinteger", "0, math.mininteger, math.mininteger",
	"math.maxinteger - 4, math.maxinteger, 3",
}

func (g *generator) numericFor() string {
	v, bounds := g.newVariable(integer), g.fill(g.choose(ranges))
	if g.oneIn(8) || bounds == "" {
		v, bounds = g.newVariable(number), pick(g, "0, 1, 0.5", "0.5, 2", "1, 0, -0.25")
	}
	if g.has(modern) && g.oneIn(6) {
		v, bounds = g.newVariable(wide), pick(g, edgeRanges...)
	}
	v.fixed = !g.has(puc) || g.has(newest) // the manual says not to assign it
	return "for " + v.name + " = " + bounds + " do" + indented(g.loopBody(v)...) + "end"
}

// iterations pairs the heads of for loops with the kinds of their variables.
var iterations = []struct {
	template string
	kinds    []kind
}{
	{"ipairs({$int, $int})", []kind{integer, integer}},
	{"ipairs({$operand, $operand, $operand})", []kind{integer, operand}},
	{"ipairs({$record, $record, $record})", []kind{integer, record}},
	{"ipairs({$mapping, $mapping, $mapping})", []kind{integer, mapping}},
	{"ipairs({$values})", []kind{integer, anything, anything}},
	{"ipairs(@list)", []kind{integer, integer}},
	{"ipairs(@dict)", []kind{integer, anything}},
	{"pairs({$field = $any})", []kind{text, anything, anything}},
	{"next, {$int}", []kind{integer, integer}},
	{`("a,bc,d"):gmatch("(%a)(%a?)")`, []kind{text, text}},
	{"function(n, i) if i < n then return i + 1, i * 2 end end, $positive, 0", []kind{integer, integer, anything}},
	{"function(_, b) if b ~= false then return not b end end", []kind{boolean, anything}},
	{"setmetatable({}, {__call = function(_, n, i) if i < n then return i + 1 end end}), 2, 0", []kind{integer, anything}},
}

func (g *generator) genericFor() string {
	iteration := pick(g, iterations...)
	var head string
	kinds := iteration.kinds
	switch {
	case g.oneIn(5):
		head, kinds = g.iterator(), []kind{integer, anything, anything}
	case g.has(varargs|returns) && g.oneIn(4) || !g.applies(iteration.template):
		head, kinds = "coroutine.wrap("+g.coroutineBody("", false)+")", []kind{anything, anything}
	default:
		head = g.fill(iteration.template)
	}
	// In lua5.4 5.4.4, break does not close the loop's value if a variable of the loop is captured.
	if g.has(modern|mended) && strings.HasSuffix(head, ", 0") && g.oneIn(2) {
		head += g.fill(", $closer")
	}
	variables := []*variable{g.counter(kinds[0])}
	for _, k := range kinds[1 : 1+g.below(len(kinds))] {
		variables = append(variables, g.newVariable(k))
	}
	body := g.loopBody(variables...)
	if strings.Contains(iteration.template, "@") && kinds[0] == integer { // the body may make the table longer
		body = append([]string{"if " + variables[0].name + " > 4 then break end"}, body...)
	}
	return "for " + names(variables) + " in " + head + " do" + indented(body...) + "end"
}

// iterator is a function that counts to a limit, doing more on the way, with its state and control.
func (g *generator) iterator() string {
	limit, i := g.counter(integer), g.counter(integer)
	bound := g.expand("positive")
	keep := risky
	if g.has(extensions) {
		keep |= yields
	}
	defer g.enterFunction(g.can&keep, i.name+" + 1, $values", limit, i)()
	g.repeats *= usualTurns
	guard := "if " + i.name + " >= " + limit.name + " then return end"
	return "function(" + limit.name + ", " + i.name + ")" + indented(guard, g.functionBody(1)) + "end, " + bound + ", 0"
}

// counted declares a counter, and returns the statements that start and step it.
func (g *generator) counted() (name, start, step string) {
	c := g.counter(integer)
	g.declare(c)
	return c.name, "local " + c.name + " = 0\n", c.name + " = " + c.name + " + 1"
}

func (g *generator) whileLoop() string {
	c, start, step := g.counted()
	condition, first := c+" < "+g.expand("positive"), []string{step}
	switch g.below(4) {
	case 1:
		condition = g.fill(pick(g, condition+" and $Condition", "$Condition and "+condition))
	case 2:
		condition, first = g.fill(pick(g, "true", "$condition")), append(first, "if "+c+" > 3 then break end")
	}
	return start + "while " + condition + " do" + indented(append(first, g.loopBody()...)...) + "end"
}

// repeatLoop has a condition that sees the locals of its body.
func (g *generator) repeatLoop() string {
	c, start, step := g.counted()
	defer g.enter()()
	g.can |= breaks
	g.repeats *= usualTurns
	body := indented(append([]string{step}, g.statements(4)...)...)
	condition := c + " >= " + g.expand("positive")
	return start + "repeat" + body + "until " + g.fill(pick(g, condition, condition+" or $Condition", "$Condition or "+condition))
}

// gotoLoop jumps backwards, over the declarations of its body.
func (g *generator) gotoLoop() string {
	c, start, step := g.counted()
	defer g.enter()()
	g.repeats *= usualTurns
	label := g.fresh("L")
	lines := append([]string{"::" + label + "::", step}, g.statements(3)...)
	return start + "do" + indented(append(lines, "if "+c+" < 3 then goto "+label+" end")...) + "end"
}

// escapable is a block that any statement inside it may leave by goto.
func (g *generator) escapable() string {
	defer g.enter()()
	label := g.newLabel()
	return "do" + indented(g.statements(4)...) + "end\n::" + label + "::"
}

// loopClosures makes a closure in each turn of a loop, and calls them after it.
func (g *generator) loopClosures() string {
	closures, i, own := g.fresh("fs"), g.counter(integer), g.counter(integer)
	leave := g.enter(i)
	g.repeats *= usualTurns
	declaration := g.fill("local " + own.name + " = " + pick(g, i.name, i.name+" * 2", "$int"))
	g.declare(own)
	closure := g.fill(pick(g,
		"function() return "+i.name+" end",
		"function() return "+own.name+" end",
		"function(n) "+own.name+" = "+own.name+" + n return "+own.name+" + "+i.name+" end",
		"$lambda"))
	lines := []string{declaration, closures + "[" + i.name + "] = " + closure}
	if g.oneIn(2) {
		lines = append(lines, g.fill(own.name+" = $int"))
	}
	leave()
	start, step := "local "+i.name+" = 0\n", []string{i.name + " = " + i.name + " + 1"}
	var loop string
	switch form := g.below(5); {
	case form == 1:
		loop = "for " + i.name + " in ipairs({7, 8, 9}) do" + indented(lines...) + "end"
	case form == 2:
		loop = start + "while " + i.name + " < 3 do" + indented(append(step, lines...)...) + "end"
	case form == 3:
		loop = start + "repeat" + indented(append(step, lines...)...) + "until " + i.name + " == 3"
	case form == 4 && g.has(extensions):
		lines = append(append(step, lines...), "if "+i.name+" < 3 then goto "+closures+" end")
		loop = start + "do" + indented(append([]string{"::" + closures + "::"}, lines...)...) + "end"
	default:
		loop = "for " + i.name + " = 1, 3 do" + indented(lines...) + "end"
	}
	for n := range 3 {
		g.declare(&variable{name: closures + "[" + strconv.Itoa(n+1) + "]", kind: mapping, fixed: true})
	}
	return "local " + closures + " = {}\n" + loop + "\n" + strings.ReplaceAll("print(F[1](1), F[2](1), F[1](1))", "F", closures)
}
