package generate

import "strings"

// The engine picks a closure for an operation by the shapes of its operands and
// by what is done with the result. A site is one such combination, drawn
// uniformly, in a function that is called with values of several types.

// shapes are the ways to reach a parameter P. U is a local of the enclosing
// function, and G a global.
var shapes = []struct{ setup, use string }{
	{"", "P"},
	{"", "P"},
	{"local function set(v) P = v end\nset(P)", "P"},
	{"local function get() return P end", "P"},
	{"U = P", "U"},
	{"G = P", "G"},
	{"local Pt = {x = P}", "Pt.x"},
	{"U = {y = 1, x = P}", "U.x"},
	{"G = {x = P}", "G.x"},
	{"local Pt = {P}", "Pt[1]"},
	{"local Pt, Pi = {0, P}, 2", "Pt[Pi]"},
	{"local Pt = setmetatable({}, {__index = {x = P}})", "Pt.x"},
	{"local Pt = setmetatable({}, {__index = function(_, k) print(k) return P end})", "Pt.P"},
	{"local function Pf() print(\"P\") return P end", "Pf()"},
	{"", "(P or P)"},
}

// operations have the operands A and B. Those with a kind of their own are mostly given that kind as A.
var operations = []struct {
	template string
	left     kind
}{
	{"A + B", ""}, {"A - B", ""}, {"A * B", ""}, {"A / B", ""}, {"A % B", ""}, {"A ^ B", ""},
	{"A < B", ""}, {"A <= B", ""}, {"A > B", ""}, {"A >= B", ""}, {"A == B", ""}, {"A ~= B", ""},
	{"A .. B", ""}, {"A and B", anything}, {"A or B", anything}, {"not A", anything}, {"-A", ""}, {"#A", list},
	{"A == nil", anything}, {"A ~= $word", anything}, {"A $arithmetic B $arithmetic A", ""}, {"not (A $order B)", ""},
	{"A[B]", list}, {"A[B]", dict}, {"A.x", record}, {"A.$field", record}, {"A(B)", mapping}, {"A(B, B)", mapping}, {"A:rep(2)", text},
}

// uses do something with the result E, and show it.
var uses = []string{
	"return E", "return E", "return E, 1", "print(E)",
	"local r = E\nreturn r",
	"local r\nr = E\nreturn r",
	"Pa = E\nreturn Pa",
	"local r = E\nreturn (function() return r end)()",
	"local r\nlocal function get() return r end\nr = E\nreturn get()",
	"Ua = E\nreturn Ua",
	"Ga = E\nreturn Ga",
	"local r = {}\nr.x = E\nreturn r.x",
	"local r, i = {0}, 1\nr[i] = E\nreturn r[1]",
	"return ({E})[1]",
	"return ({x = E}).x",
	"return (function(v) return v end)(E)",
	"if E then return 1 end\nreturn 0",
	"if E then return 1 end\nreturn 0",
	"if not (E) then return 1 else return 0 end",
	"while E do return 1 end",
	"local n = 0\nrepeat n = n + 1 until n > 2 or (E)\nreturn n",
}

// stores put a value into the table A.
var stores = []string{
	"do A[B] = Pb end\nreturn Pa[Pb]", "do A[B] = nil end\nreturn Pa[Pb]", "do A[B] = $digit end\nreturn Pa[Pb]", "do A[1] = B end\nreturn Pa[1]",
	"do A.x = B end\nreturn Pa.x", "do A.a = B end\nreturn Pa.a",
}

func (g *generator) site() string {
	f := g.fresh("f")
	operation := pick(g, operations...)
	body := strings.ReplaceAll(pick(g, uses...), "E", operation.template)
	if g.oneIn(8) {
		body, operation.left = pick(g, stores...), "store"
	}
	var setups []string
	constant := g.below(6) // 0 or 1 is the operand, if any, that is a constant
	for i, side := range []string{"A", "B"} {
		shape := pick(g, shapes...)
		if i == constant && (i == 1 || operation.left == "") {
			shape.setup, shape.use = "", g.fill(pick(g, "$digit", "$digit", "$digit", "0.5", "$numeral", "$word"))
		}
		own := strings.NewReplacer("P", "P"+strings.ToLower(side), "U", "U"+strings.ToLower(side), "G", "G"+strings.ToLower(side))
		if shape.setup != "" {
			setups = append(setups, own.Replace(shape.setup))
		}
		body = strings.ReplaceAll(body, side, own.Replace(shape.use))
	}
	body = indented(append(setups, g.fill(body))...)
	lines := []string{"local function " + f + "(Pa, Pb)" + body + "end"}
	if strings.Contains(body, "U") {
		lines[0] = "local Ua, Ub\n" + lines[0]
	}
	for range 2 + g.below(3) {
		lines = append(lines, "print(pcall("+f+", "+g.siteArguments(operation.left)+"))")
	}
	g.fuel -= 3
	return "do" + indented(lines...) + "end"
}

func (g *generator) siteArguments(left kind) string {
	template := pick(g, "$digit, $digit", "$int, $int", "$number, $number", "$number, $number", "$operand, $operand",
		"$string, $string", "$any, $any", "@object, $operand", "$operand, @object",
		"@object, setmetatable({id = \"o\"}, getmetatable(@object))")
	switch {
	case left == "store": // only into tables whose kind that cannot spoil
		template = pick(g, "$newDict, $key", "$dict, $key", "$dict, $any", "{1, 2, 3}, $number", "@object, $key", "$operand, 1")
	case left == mapping:
		template = pick(g, "$mapping, $int", "$mapping, $int", "$operand, $int")
	case left != "" && !g.oneIn(4):
		template = "$" + left + pick(g, ", $digit", ", $key", ", $any")
	}
	if !g.applies(template) {
		template = "$numeral, $number"
	}
	g.depth++
	defer func() { g.depth-- }()
	return g.fill(template)
}
