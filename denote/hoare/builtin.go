package hoare

import (
	"denote/denote/hoare/internal/logic"
	"denote/syntax/source"
	"denote/syntax/while"
)

// prelude defines the functions that every assertion may use, and the laws that
// proofs take for granted of them. A law is applied wherever the first call in it occurs.
const prelude = `
function abs(a) = a < 0 ? -a : a
function min(a, b) = a <= b ? a : b
function max(a, b) = a <= b ? b : a
function factorial(n) = n <= 0 ? 1 : n * factorial(n - 1)
function power(a, n) = n <= 0 ? 1 : a * power(a, n - 1)
function gcd(a, b) = b = 0 ? abs(a) : gcd(b, a % b)

lemma grows(n): factorial(n) >= max(n, 1)

lemma sign(a, n): (a >= 0 => power(a, n) >= 0) and (a > 0 => power(a, n) > 0) and (a > 1 => power(a, n) > n)
lemma one(a, n): a = 1 => power(a, n) = 1
lemma even(a, n): n >= 0 and n % 2 = 0 => power(a, n) = power(a * a, n / 2)
lemma odd(a, n): n >= 0 and n % 2 = 1 => power(a, n) = a * power(a * a, n / 2)

lemma sign(a, b): gcd(a, b) >= 0 and (a != 0 or b != 0 => gcd(a, b) > 0)
lemma symmetry(a, b): gcd(a, b) = gcd(b, a)
lemma ends(a, b): a = 0 or a = b => gcd(a, b) = abs(b)
lemma difference(a, b): gcd(a, b) = gcd(a - b, b) and gcd(a, b) = gcd(a, b - a)
lemma remainder(a, b): (b != 0 => gcd(a, b) = gcd(a % b, b)) and (a != 0 => gcd(a, b) = gcd(a, b % a))
lemma divides(a, b): gcd(a, b) > 0 => a % gcd(a, b) = 0 and b % gcd(a, b) = 0
`

// defineBuiltIns defines the prelude. The program's own functions come later, and may take its names.
func (t *triple) defineBuiltIns() {
	program, err := while.Parse(source.New("prelude", prelude))
	if err != nil {
		panic(err)
	}
	t.defineFunctions(program.Functions)
	for _, f := range t.functions {
		f.Total, f.Recursive = true, len(logic.Find(logic.Call, f.Body)) > 0
	}
	for _, l := range program.Lemmas {
		axiom := law{params: parameters(l.Params)}
		axiom.claim = t.inside(axiom.params).truth(l.Claim)
		axiom.triggers = logic.Find(logic.Call, axiom.claim)[:1]
		t.axioms = append(t.axioms, axiom)
	}
	bars := *t.functions["abs"]
	t.functions["power"].IsPower = true
	for sign, f := range map[string]*logic.Function{while.Factorial: t.functions["factorial"], while.Power: t.functions["power"], while.Absolute: &bars} {
		f.Name, t.functions[sign] = sign, f
	}
	delete(t.functions, "factorial")
	delete(t.functions, "power")
}
