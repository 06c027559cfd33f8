package rho

import (
	"strings"

	"denote/props/quick"
)

func (g *generator) expr(k kind) string {
	if g.oneIn(64) {
		k = g.kind()
	}
	if g.exhausted() {
		return g.leaf(k)
	}
	defer g.leave(g.enter())
	switch quick.Weighted(g.t, 24, 26, 3, 3, 3, 3, 1, 1) {
	case 0:
		return g.leaf(k)
	case 1:
		return "(" + g.operation(k) + ")"
	case 2:
		return "(if " + g.expr(boolKind) + " then " + g.expr(k) + " else " + g.expr(k) + ")"
	case 3:
		return "(" + g.match(!g.oneIn(4), func() string { return "=> " + g.expr(k) }) + ")"
	case 4:
		return "(try " + g.fill(g.pick("#k", "#x", "[#k, #x][0]"), k) + " else " + g.expr(k) + ")"
	case 5:
		return g.fill("[print(#i), #k][1]", k) // shows the order of evaluation
	case 6:
		return g.fill("(if #b then #k else #x)", k)
	}
	return g.name() // perhaps out of scope
}

func (g *generator) leaf(k kind) string {
	if b, ok := g.find(func(b binding) bool { return b.kind == k }); ok && !g.oneIn(4) {
		return b.name
	}
	switch k {
	case intKind:
		return g.pick("0", "1", "2", "3", "1", "2", "7", "0x10", "9223372036854775807")
	case boolKind:
		return g.pick("true", "false")
	case stringKind:
		return g.pick(`"a"`, `""`, `"ρσ"`, `"12"`, `"\"\n\\"`)
	case listKind:
		return g.pick("[1, 2]", "[3, 0, 1]", "range(0, 3)", "[]")
	case realKind:
		return g.pick("1.0", "0.5", "2e3")
	case refKind:
		if b, ok := g.find(func(b binding) bool { return b.kind == intKind }); ok {
			return "(&" + b.name + ")"
		}
		return "(fn (n) do &n end)(1)"
	case fnKind:
		return g.pick("abs", "(fn (n) do n + 1 end)")
	case iteratorKind:
		return "iterator([1, 2, 3])"
	}
	return "(fn (n, m) do fn (d) do n = n - m * d; n end end)"
}

// operation is an operator or a call that gives a k.
func (g *generator) operation(k kind) string {
	var forms []string
	switch k {
	case intKind:
		forms = []string{
			"#i + #i", "#i - #i", "#i * #i", "#i " + g.pick("/", "%", "&", "|", "^", ">>") + " #i", "#i << (#i & 7)",
			g.pick("-", "+", "~") + "#i", "#f(#i)", "#f(#i)", "#f(#i) - #f(#i)", "#l[" + g.pick("0", "1") + "]", "deref(#p)",
			g.pick("len(#l)", "len(#s)", "#l[#i]", "int(#r)", "next(#t)", "#f()", "#f(#i, #i)", "#i(#i)"),
		}
	case boolKind:
		forms = []string{
			"#i " + g.pick("<", "<=", ">", ">=", "==", "!=") + " #i", "#i < #i", "#b " + g.pick("&&", "||", "^") + " #b", "!#b",
			g.pick("#s < #s", "#l == #l", "#r >= #i", "#p == #p", "#f != #f", "hasNext(#t)"),
		}
	case stringKind:
		forms = []string{"#s + #s", "str(#l)", "typeof(#f)", "#s[0]", "join(#l, #s)"}
	case listKind:
		forms = []string{"[#i, #i]", "[#i, #i, #i]", "#l + #l", "#l * 2", "slice(#l, 0, 1)", "range(0, #i % 4)"}
	case realKind:
		forms = []string{"#r + #i", "#r / #r", "#r % #r", "-#r", "sqrt(#i)"}
	case fnKind:
		if g.oneIn(3) {
			return g.fill("#m(#i, #i)", k)
		}
		return g.function("", k)
	case makerKind:
		return g.function("", k)
	case iteratorKind:
		forms = []string{"iterator(#l)"}
	default:
		return g.leaf(k)
	}
	return g.fill(g.pick(forms...), k)
}

// fill replaces each # and its letter by an expression: of one of the kinds, of
// the kind k, or (x) one that throws.
func (g *generator) fill(form string, k kind) string {
	const letters = "ibslrpftm" // in the order of the kinds
	parts := strings.Split(form, "#")
	for i, part := range parts[1:] {
		var operand string
		switch part[0] {
		case 'k':
			operand = g.expr(k)
		case 'x':
			operand = "(throw " + g.expr(g.kind()) + ")"
		default:
			operand = g.expr(kind(strings.IndexByte(letters, part[0])))
		}
		parts[i+1] = operand + part[1:]
	}
	return strings.Join(parts, "")
}
