package generate

import (
	"strconv"
	"strings"
)

// A function calls only those declared before it, so every call returns.
// Recursion counts down, and a metamethod sees nothing that could call it again.

type signature struct {
	first   string // if not "", the template of a first argument that comes before params
	params  []kind
	results string  // a template
	needs   feature // of its callers
	cost    int
	inert   bool // see variable.inert
}

// maxCost bounds the statements that one call site may run in all.
const maxCost = 400

func (g *generator) canCall(s *signature, result kind) bool {
	return g.has(s.needs) && g.repeats*s.cost <= maxCost &&
		(result == "values" || strings.TrimPrefix(s.results, "$") == result)
}

// call passes a value of the right kind for each parameter, except that those
// that take anything may get too few values or too many.
func (g *generator) call(f *variable) string {
	s := f.signature
	g.cost += g.repeats * s.cost
	g.depth++
	defer func() { g.depth-- }()
	var args []string
	if s.first != "" {
		args = append(args, g.fill(s.first))
	}
	params, open := s.params, g.oneIn(3)
	for open && len(params) > 0 && params[len(params)-1] == anything {
		params = params[:len(params)-1]
	}
	for _, k := range params {
		args = append(args, g.expand(k))
	}
	if open && !g.oneIn(4) {
		args = append(args, g.expand("values"))
	}
	return f.name + "(" + commas(args) + ")"
}

// enterFunction starts the scope of a function body that has these features. The result ends it.
func (g *generator) enterFunction(can feature, results string, params ...*variable) (leave func()) {
	leave = g.enter(params...)
	g.serial++
	g.frame, g.results, g.labels = g.serial, results, nil
	g.can = g.can&(everywhere|cheap) | returns | can
	for _, v := range params {
		v.frame = g.frame
	}
	return leave
}

// functionBody is up to most statements, then a return.
func (g *generator) functionBody(most int) string {
	var lines []string
	if most > 0 {
		lines = g.statements(most)
	}
	if g.results != "" {
		g.depth = max(0, g.depth-1)
		lines = append(lines, g.returnStatement())
	}
	return strings.Join(lines, "\n")
}

var resultTemplates = []string{
	"$int", "$int", "$int", "$int", "$number", "$number", "$operand", "$string", "$bool", "$any", "$record",
	"$values", "$values", "$values", "$multi", "$int, $any", "", "",
}

// function returns a function's signature, and its text from the parameter list on.
func (g *generator) function(hidden ...*variable) (*signature, string) {
	s := &signature{results: pick(g, resultTemplates...)}
	var params []*variable
	for range pick(g, 0, 0, 1, 1, 1, 2, 2, 3, 4, 6) {
		k := pick(g, anything, g.valueKind(), g.valueKind(), g.valueKind(), integer, mapping)
		v := g.newVariable(k)
		s.params, params = append(s.params, k), append(params, v)
	}
	s.needs = pick(g, 0, 0, 0, 0, 0, 0, g.can&risky, risky)
	if g.has(yields) && g.oneIn(2) {
		s.needs |= yields
	}
	header, can, first := names(params), s.needs, ""
	if g.oneIn(4) {
		header = strings.TrimPrefix(header+", ...", ", ")
		if g.has(puc|old) && g.oneIn(4) {
			first = "print(arg.n, arg[1])\n"
		}
		if first == "" || g.oneIn(3) {
			can, first = can|varargs, strings.Replace(first, "arg.n, arg[1]", "type(arg)", 1)
		}
		if g.has(newest) && !g.oneIn(3) {
			v := g.counter(rest)
			header, hidden = header+v.name, append(hidden, v)
		}
	} else if len(params) > 0 && g.oneIn(2) {
		first = "print(" + names(params) + ")\n"
	}
	defer g.enterFunction(can, s.results, append(hidden, params...)...)()
	before := g.cost
	g.repeats = 2
	body := g.functionBody(pick(g, 1, 1, 2, 4))
	s.cost, g.cost = (g.cost-before)/2, before
	return s, "(" + header + ")" + indented(first+body) + "end"
}

// functionStatement declares a function in one of the ways that Lua has, and mostly calls it.
func (g *generator) functionStatement() string {
	s, tail := g.function()
	f := &variable{name: g.fresh("f"), kind: procedure, signature: s}
	var declaration string
	switch name := f.name; g.below(8) {
	case 0, 1, 2:
		declaration = "local function " + name + tail
	case 3:
		declaration = "local " + name + " = function" + tail
	case 4, 5:
		f.name = strings.ToUpper(name)
		declaration = "function " + f.name + tail
	case 6:
		f.name += ".f"
		declaration = "local " + name + " = {}\nfunction " + f.name + tail
	case 7:
		if !strings.HasPrefix(tail, "()") {
			tail = "(_, " + tail[1:]
		}
		declaration = "local " + name + " = setmetatable({}, {__call = function" + tail + "})"
	}
	return declaration + g.declareAndCall(f)
}

func (g *generator) declareAndCall(f *variable) (calls string) {
	g.declare(f)
	for range g.below(3) {
		if g.canCall(f.signature, "values") {
			calls += "\nprint(" + g.call(f) + ")"
		} else if needs := f.signature.needs; needs == risky || needs&^g.can == risky && g.has(extensions) {
			leave := g.enterFunction(risky, "")
			calls += "\nprint(pcall(function() return " + g.call(f) + " end))"
			leave()
		}
	}
	return calls
}

// recursion declares a function that counts down. One with no other statements
// goes deep enough to move the stack, and may be called from metamethods.
func (g *generator) recursion() string {
	f := &variable{name: g.fresh("f"), kind: procedure, signature: &signature{results: "$int"}}
	n, sum := g.counter(integer), g.counter(integer)
	again := f.name + "(" + n.name + " - 1, "
	step := pick(g,
		"return "+again+sum.name+" + "+n.name+")",
		"return "+n.name+" + "+again+sum.name+")",
		"return "+again+sum.name+") + "+n.name,
		"local function get() return "+n.name+" end\nreturn "+again+sum.name+") + get()",
		"return (select(2, pcall("+f.name+", "+n.name+" - 1, "+sum.name+" + 1)))")
	lines := []string{"if " + n.name + " <= 0 then return " + sum.name + " end"}
	if s := f.signature; g.oneIn(2) {
		s.first, s.cost, s.inert = strconv.Itoa(pick(g, 20, 60, 150))+", 0", 12, true
	} else {
		leave, before := g.enterFunction(0, "$int", n, sum), g.cost
		g.repeats = usualTurns
		lines = append(lines, g.statements(2)...)
		s.first, s.cost, g.cost = "$positive, $int", g.cost-before, before
		leave()
		step = strings.Replace(step, "(select(2, pcall("+f.name+", ", "(("+f.name+"(", 1) // an error's message is no int
	}
	header := "local function " + f.name + "(" + n.name + ", " + sum.name + ")"
	return header + indented(append(lines, step)...) + "end" + g.declareAndCall(f)
}

// oftenRepeats stands for the unknown number of times that a function value is called.
const oftenRepeats = 40

// lambda is a function from an int to an int, which often assigns a variable that it has captured.
func (g *generator) lambda() string {
	n := g.newVariable(integer)
	defer g.enterFunction(0, "$int", n)()
	g.repeats = oftenRepeats
	g.can &^= cheap
	defer func(cost int) { g.cost = cost }(g.cost)
	if effect := "@=int = @int + 1 return $int"; g.oneIn(2) && g.applies(effect) {
		return "function(" + n.name + ") " + g.fill(effect) + " end"
	}
	return "function(" + n.name + ")" + indented(g.functionBody(g.below(2))) + "end"
}

// factory declares a function that returns two closures over its variables, and calls it twice.
func (g *generator) factory() string {
	name, state := g.fresh("f"), g.newVariable(integer)
	state.shared = true
	leave := g.enterFunction(0, "", state)
	closures := g.lambda() + ", " + pick(g, "function() return "+state.name+" end", "function(n) "+state.name+" = n return 0 end")
	leave()
	lines := []string{"local function " + name + "(" + state.name + ")" + indented("return "+closures) + "end"}
	for range 2 {
		pair := []*variable{g.counter(mapping), g.counter(mapping)}
		lines = append(lines, g.fill("local "+names(pair)+" = "+name+"($int)"))
		g.declare(pair...)
	}
	return strings.Join(append(lines, g.fill("print(@mapping(1), $mapping(2), @mapping(3), $mapping(4))")), "\n")
}

// handler is a metamethod or callback, which shows its arguments.
func (g *generator) handler(results string, arity int) string {
	params := []*variable{g.counter(opaque), g.counter(opaque)}[:arity]
	sealed := len(g.scope)
	defer g.enterFunction(0, results, params...)()
	defer func(cost int) { g.cost = cost }(g.cost)
	g.sealed, g.repeats = sealed, oftenRepeats/2
	if results == "$shown" { // an error in an error handler is open
		g.results = pick(g, params[0].name, "$digit", "{}, 1", "")
		g.fuel--
		return "function(" + names(params) + ") print(" + names(params) + ") " + g.returnStatement() + " end"
	}
	first := "print(" + names(params) + ")"
	if g.has(modern) && g.oneIn(2) {
		first += "\nif coroutine.isyieldable() then print(coroutine.yield(0)) end"
	}
	return "function(" + names(params) + ")" + indented(first, g.functionBody(g.below(3)/2)) + "end"
}

func (g *generator) storeHandler() string {
	return pick(g, "function(t, k, v) print(k, v) end", "function(t, k, v) print(k, v) rawset(t, k, v) end", "rawset")
}

// protected is a function for pcall to call at once.
func (g *generator) protected() string {
	can, header := risky, "function()"
	if g.has(extensions) {
		can |= g.can & yields
	}
	if g.oneIn(4) {
		can, header = can|varargs, "function(...)"
	}
	defer g.enterFunction(can, pick(g, "", "$values", "$any", "$multi"))()
	return header + indented(g.functionBody(4)) + "end"
}

// caught keeps the results of a pcall in variables.
func (g *generator) caught() string {
	call := "pcall(" + g.protected() + ")"
	results := []*variable{g.counter(boolean), g.counter(opaque), g.counter(opaque)}[:1+g.below(3)]
	g.declare(results...)
	return "local " + names(results) + " = " + call
}

// coroutineBody is a function that may yield.
func (g *generator) coroutineBody(results string, mayFail bool) string {
	params := []*variable{g.counter(anything), g.counter(anything)}[:g.below(3)]
	header, can := names(params), yields|g.can&risky
	if mayFail {
		can |= risky
	}
	if g.oneIn(4) {
		header, can = strings.TrimPrefix(header+", ...", ", "), can|varargs
	}
	defer g.enterFunction(can, results, params...)()
	first := g.fill(pick(g, "coroutine.yield($values)", "print(coroutine.yield($int))", "$observe"))
	return "function(" + header + ")" + indented(first, g.functionBody(4)) + "end"
}

// driven is a function for drive to run to its end.
func (g *generator) driven() string { return g.coroutineBody(pick(g, "", "$values"), g.oneIn(3)) }

// coroutine makes one, and resumes it a few times.
func (g *generator) coroutine() string {
	body, co := g.coroutineBody(pick(g, "", "$values"), g.oneIn(3)), g.counter(thread)
	create, resume := "coroutine.create(", "print(coroutine.resume("+co.name
	if g.oneIn(3) {
		create, resume = "coroutine.wrap(", "print(pcall("+co.name
	} else {
		defer g.declare(co)
	}
	lines := []string{"local " + co.name + " = " + create + body + ")"}
	for range 1 + g.below(4) {
		lines = append(lines, g.fill(resume+pick(g, "", ", $any", ", $values")+"))"))
	}
	return strings.Join(lines, "\n")
}

// environment calls a function before and after its globals are moved to another table.
func (g *generator) environment() string {
	f, env := g.fresh("f"), g.fresh("e")
	leave := g.enterFunction(0, "undefined, $any")
	g.repeats *= 2
	body := indented(g.fill(pick(g, "undefined = $any", "print(undefined)", "print((function() return undefined end)())",
		`print(({"1" + 0, function() return undefined end})[2]())`)), g.functionBody(g.below(2)))
	leave()
	table := g.fill("local " + env + " = setmetatable({undefined = $any}, {__index = _G})\n")
	if g.has(modern) {
		return table + "do" + indented("local _ENV = _ENV", "local function "+f+"()"+body+"end", "print("+f+"())",
			"_ENV = "+env, "print("+f+"(), undefined)") + "end\nprint(undefined, " + env + ".undefined)"
	}
	return "local function " + f + "()" + body + "end\nprint(" + f + "())\n" + table +
		"print(setfenv(" + f + ", " + env + ")(), undefined, " + env + ".undefined)"
}
