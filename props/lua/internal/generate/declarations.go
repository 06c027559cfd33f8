package generate

import (
	"slices"
	"strings"
)

func (g *generator) valueKind() kind {
	if g.has(modern) && g.oneIn(6) {
		return wide
	}
	return pick(g, integer, integer, integer, integer, number, number, operand, operand, text, boolean,
		anything, anything, list, record, record, dict)
}

// declaration is `local x = e`, or the first assignment to a global.
func (g *generator) declaration() string {
	k := g.valueKind()
	if g.oneIn(12) {
		k = mapping
	}
	v, template := g.newVariable(k), "$"+k
	if k == list {
		v.fixed, template = true, "$newList"
	}
	value := g.fill(template)
	defer g.declare(v)
	if g.oneIn(4) {
		v.name, v.global = g.fresh(strings.ToUpper(k[:1])), true
		if g.has(newest) && g.oneIn(2) {
			return strings.NewReplacer("NAME", v.name, "VALUE", value).Replace(pick(g, globalDeclarations...))
		}
		return v.name + " = " + value
	}
	if g.has(modern) && g.oneIn(5) {
		v.fixed = true
		return "local " + v.name + " <const> = " + value
	}
	return "local " + v.name + " = " + value
}

// globalDeclarations keep other names global. One with a value fails unless the global is nil.
var globalDeclarations = []string{
	"global *\nglobal NAME\nNAME = VALUE",
	"global *\n_ENV.NAME = nil\nif _ENV.NAME == nil then global NAME = VALUE else NAME = VALUE end",
}

// locals is `local a, b, c = ...`, with too few values, too many or none.
func (g *generator) locals() string {
	var variables []*variable
	var values []string
	for range g.below(3) {
		v := g.newVariable(pick(g, integer, number, text))
		variables, values = append(variables, v), append(values, g.expand(v.kind))
	}
	for range 1 + g.below(3) {
		variables = append(variables, g.newVariable(anything))
	}
	if !g.oneIn(4) {
		values = append(values, g.expand("values"))
	}
	g.declare(variables...)
	if values == nil {
		return "local " + names(variables)
	}
	return "local " + names(variables) + " = " + commas(values)
}

// targets pairs what can be assigned with the kind that it holds.
var targets = []struct {
	template string
	kind     kind
}{
	{"@=int", integer}, {"@=int", integer}, {"@=number", number}, {"@=string", text}, {"@=any", anything}, {"@=any", anything},
	{"@record.x", integer}, {"@record.$field", anything}, {"@list[1]", integer}, {"@dict[$key]", anything}, {"@object[$key]", anything},
}

// assignments is `a, t.x, b = ...`. The order of the stores is open, so only
// for lua5.1 may two of them meet.
func (g *generator) assignments() string {
	var places, values []string
	var kinds []kind
	indexed := false
	for range 2 + g.below(3) {
		target := pick(g, targets...)
		isIndex := target.template[1] != '='
		if !g.applies(target.template) || indexed && isIndex && !g.has(puc) {
			continue
		}
		if place := g.fill(target.template); g.has(puc) || !slices.Contains(places, place) {
			places, kinds, indexed = append(places, place), append(kinds, target.kind), indexed || isIndex
		}
	}
	if places == nil {
		return g.locals()
	}
	for i, k := range kinds {
		if !slices.ContainsFunc(kinds[i:], func(k kind) bool { return k != anything }) && g.oneIn(2) {
			values = append(values, g.expand("values"))
			break
		}
		values = append(values, g.expand(k))
	}
	if len(values) == len(places) && g.oneIn(4) {
		values = append(values, g.expand("multi"))
	}
	return commas(places) + " = " + commas(values)
}

// objects declares a metatable with every event, and a table that has it.
// Events share two handlers at random, so that taking the wrong event shows.
func (g *generator) objects() string {
	first, second, test, meta := g.fresh("h"), g.fresh("h"), g.fresh("h"), g.fresh("m")
	lines := []string{
		"local " + first + " = " + g.handler("$int", 2),
		"local " + second + " = " + g.handler("$int", 2),
		"local " + test + " = " + g.handler(pick(g, "$bool", "$int", "nil", "$bool, 1"), 2),
	}
	events := []string{"__tostring = function(o) return o.id end", "__unm = " + g.handler("$int", 1), "__lt = " + test, "__eq = " + test}
	for event := range strings.FieldsSeq(g.events()) {
		events = append(events, "__"+event+" = "+pick(g, first, second))
	}
	if g.has(modern) || g.oneIn(2) {
		events = append(events, "__le = "+pick(g, test, first))
	}
	o := g.counter(object)
	g.declare(o)
	return strings.Join(append(lines,
		"local "+meta+" = {"+commas(events)+"}",
		"local "+o.name+` = setmetatable({id = "`+o.name+`"}, `+meta+")"), "\n")
}

// events lists the metamethods that may return any value, but for __unm.
func (g *generator) events() string {
	const always = "add sub mul div mod pow concat index newindex call len"
	if g.has(modern) {
		return always + " idiv band bor bxor shl shr bnot"
	}
	return always
}

// class declares a prototype with methods, and records that inherit them.
func (g *generator) class() string {
	class := g.fresh("C")
	lines := []string{g.fill("local " + class + " = {x = $int, y = 1, v = 2}")}
	signatures := map[string]*signature{}
	methods := []string{"m", "n"}[:1+g.below(2)]
	for _, name := range methods {
		self := &variable{name: "self", kind: record, fixed: true}
		s, tail := g.function(self)
		signatures[name] = s
		lines = append(lines, "function "+class+":"+name+tail)
	}
	for range 1 + g.below(2) {
		instance := g.counter(record)
		fields := pick(g, "", "x = $int", "y = $number, x = $int")
		lines = append(lines, g.fill("local "+instance.name+" = setmetatable({"+fields+"}, {__index = "+class+"})"))
		for _, name := range methods {
			g.declare(&variable{name: instance.name + ":" + name, kind: procedure, signature: signatures[name]})
		}
		if g.oneIn(4) { // the rules for records may then take its methods away
			g.declare(instance)
		}
	}
	g.declare(&variable{name: class, kind: record, fixed: true})
	return strings.Join(lines, "\n")
}
