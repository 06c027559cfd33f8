package while

import "strings"

// A Lemma is "lemma Name(Params) decreases Decreases: Claim". It claims a fact
// of all integer values of its parameters.
type Lemma struct {
	At
	Name      string
	Params    []string
	Decreases Aexp // what the induction is on; nil if it was not written
	Claim     Bexp
}

// Iff is equivalence, in annotations only.
const Iff LogicOp = "<=>"

// The operators that only annotations have. Each is the Name of a [Call], as
// are gcd, min, max and abs unless the program defines them itself.
const (
	Factorial = "!" // n!
	Power     = "^" // a^b
	Absolute  = "|" // |a|
	Tuple     = "," // the variant "a, b", in lexicographic order
)

// definition writes the head of a function or a lemma.
func (p *printer) definition(keyword, name string, params []string, decreases Aexp) {
	p.write(keyword, " ", name, "(", strings.Join(params, ", "), ")")
	if decreases != nil {
		p.part(" decreases ", decreases, sum)
	}
}

func (p *printer) definitions(program *Program) {
	for _, f := range program.Functions {
		p.definition("function", f.Name, f.Params, f.Decreases)
		p.part(" = ", f.Body, loosest)
		p.write("\n\n")
	}
	for _, l := range program.Lemmas {
		p.definition("lemma", l.Name, l.Params, l.Decreases)
		p.part(": ", l.Claim, loosest)
		p.write("\n\n")
	}
}

func (p *printer) application(call *Call) {
	switch call.Name {
	case Factorial:
		p.atom(call.Args[0])
		p.write("!")
	case Power:
		p.atom(call.Args[0])
		p.write("^")
		p.atom(call.Args[1])
	case Absolute:
		if text := Abbreviate(call.Args[0], p.limit); strings.HasPrefix(text, "|") || strings.HasSuffix(text, "|") {
			p.write("|(", text, ")|") // "||" would be read as "or"
		} else {
			p.write("|", text, "|")
		}
	default:
		if call.Name != Tuple {
			p.write(call.Name)
		}
		p.write("(")
		separator := ""
		for _, arg := range call.Args {
			p.part(separator, arg, loosest)
			separator = ", "
		}
		p.write(")")
	}
}

// atom writes an operand of ^ or !, in parentheses unless it plainly needs none.
func (p *printer) atom(a Aexp) {
	call, isCall := a.(*Call)
	num, isNum := a.(*Num)
	if _, isVar := a.(*Var); isVar || isNum && num.Value.Sign() >= 0 || isCall && call.Name != Power && call.Name != Factorial {
		p.expr(a, loosest)
		return
	}
	p.part("(", a, loosest)
	p.write(")")
}
