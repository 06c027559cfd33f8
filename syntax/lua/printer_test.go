package lua

import (
	"math"
	"testing"
)

func TestFormatKeepsCanonicalText(t *testing.T) {
	const text = `local t, u = {1, x = 0.1, ["end"] = 1e+100, ...}
function t.a:b(x, ...)
  for i = 1, #x, -1 do
    if not x then
      goto next
    elseif - -x then else
      break
    end
    ::next::
  end
end;
(t).x["a b"] = "é\n\0001\"\255"
repeat until (f())
`
	if got := Format(mustParse(t, text)); got != text {
		t.Errorf("got\n%s", got)
	}
}

func TestFormatCompletesBuiltTrees(t *testing.T) {
	x := &Name{Name: "x"}
	number := func(n float64) Expr { return &Number{Value: n} }
	binary := func(left Expr, op Op, right Expr) Expr { return &Binary{Op: op, Left: left, Right: right} }
	for want, n := range map[string]Node{
		"(x + x) * x":                          binary(binary(x, Add, x), Mul, x),
		"x - (x - x)":                          binary(x, Sub, binary(x, Sub, x)),
		"(x .. x) .. x":                        binary(binary(x, Concat, x), Concat, x),
		"(-2) ^ -1e999":                        binary(number(-2), Pow, number(math.Inf(-1))),
		"(not x) ^ (0/0)":                      binary(&Unary{Op: Not, Operand: x}, Pow, number(math.NaN())),
		"- -0":                                 &Unary{Op: Neg, Operand: number(math.Copysign(0, -1))},
		"#(x or x)":                            &Unary{Op: Len, Operand: binary(x, Or, x)},
		`("s"):len()`:                          &MethodCall{Object: &String{Value: "s"}, Method: "len"},
		"do\n  do return end;\n  (nil)()\nend": &Do{Body: Block{Stmts: []Stmt{&Return{}, &CallStmt{Call: &Call{Func: &Nil{}}}}}},
	} {
		if got := Format(n); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
