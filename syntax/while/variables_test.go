package while_test

import (
	"strings"
	"testing"

	"denote/syntax/source"
	"denote/syntax/while"
)

func expr(t *testing.T, text string) while.Node {
	t.Helper()
	n, err := while.ParseExpr(source.New("t", text))
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func TestFreeVars(t *testing.T) {
	for text, want := range map[string]string{
		"b + a * b":                     "a b",
		"let x = x in x + y":            "x y",
		"(let x = 1 in x) + z":          "z",
		"forall i. i < n => f(i) = k":   "k n",
		"(exists i. i = 1) and i = 2":   "i",
		"if a = 0 then b else -c":       "a b c",
		"let x = 1 in let x = x in x*x": "",
	} {
		if got := strings.Join(while.FreeVars(expr(t, text)), " "); got != want {
			t.Errorf("FV(%s) = %q, want %q", text, got, want)
		}
	}
}

func TestSubstAvoidsCapture(t *testing.T) {
	with := map[string]while.Aexp{"x": expr(t, "y + 1").(while.Aexp), "z": &while.Var{Name: "x"}}
	for text, want := range map[string]string{
		"x * z":                            "(y + 1) * x",
		"let x = x in x":                   "let x = y + 1 in x",
		"let y = 2 in x * y":               "let y1 = 2 in (y + 1) * y1",
		"let y = 2 in y":                   "let y = 2 in y",
		"let y = 2 in x + y + y1":          "let y2 = 2 in y + 1 + y2 + y1",
		"let y = 2 in let y1 = 3 in x + y": "let y1 = 2 in let y2 = 3 in y + 1 + y1",
		"forall y. exists x. x > y + z":    "forall y. exists x1. x1 > y + x",
	} {
		if got := while.Format(while.Subst(expr(t, text), with)); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestIndices(t *testing.T) {
	got := while.Format(while.Indices(expr(t, "let x = x in let y = x in (let x = y in x) + x + y + z")))
	if want := "let x in let #0 in (let #0 in #0) + #1 + #0 + z"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
