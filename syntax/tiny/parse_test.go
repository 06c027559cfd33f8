package tiny

import (
	"errors"
	"runtime/debug"
	"strings"
	"testing"

	"denote/syntax/source"
)

func parse(text string) (*Program, error) { return Parse(source.New("t.tiny", text)) }

var spellings = map[string]string{
	"":                                "",
	"x = *(a, +(b, 1))":               "x = a * (b + 1)",
	"x = 1 + 2 * 3 - 4 < 5":           "x = 1 + 2 * 3 - 4 < 5",
	"x = -(-(a, b), c)":               "x = a - b - c",
	"x = -(a, -(b, c))":               "x = a - (b - c)",
	"x = *(+(a, b), c)":               "x = (a + b) * c",
	"times = *\nx = times(a,\n b)":    "times = *; x = times(a, b)",
	"minus = -\ny = 2":                "minus = -; y = 2",
	"+ = *":                           "+ = *",
	"x = +(*, -)":                     "x = (*) + (-)",
	"x = -7 - -y * -(a + b)":          "x = -7 - (0 - y) * (0 - (a + b))",
	"x := 007;; y = a +\r\n b":        "x = 7; y = a + b",
	"while (x)\n{\n}":                 "while (x) { }",
	"while(x){while(y){y=0}x=0}z=1":   "while (x) { while (y) { y = 0 }; x = 0 }; z = 1",
	"# \xff\rx = 1 // b\ry = /* */ 2": "x = 1; y = 2",
	"x = 1 /* \n */ größe' = 2":       "x = 1; größe' = 2",
}

func TestSpellings(t *testing.T) {
	for text, want := range spellings {
		p, err := parse(text)
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := p.Body.String(); got != want {
			t.Errorf("%q is read as %q, want %q", text, got, want)
		}
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"x =":                              "1:4: expected an expression, found the end of the file",
		"x = 1 y = 2":                      "1:7: expected an operator or the end of the line, found 'y'",
		"if (x) { y = 1 }":                 "1:4: expected '=' after 'if', found '('; Tiny has only",
		"while x { }":                      "1:7: expected '(', found 'x'",
		"while (x) {\nx = 0":               "1:11: this '{' is never closed",
		"x = 1\n}":                         "2:1: this '}' closes no loop",
		"x = f(1)":                         "1:8: expected ',' and a second operand",
		"x = f(1, 2, 3)":                   "1:11: an operator takes exactly two operands",
		"x = 1.5":                          "1:5: a numeral is a whole number",
		"x =\u00a01":                       "1:4: a no-break space",
		"x = 1 /* ":                        "1:7: this comment is never closed",
		"x = \xe9":                         "1:5: byte 0xE9 is not UTF-8",
		"x = $":                            "1:5: unexpected character '$'",
		"3 = x":                            "1:1: expected an assignment or a loop",
		"x = " + strings.Repeat("(", 2000): "1:1005: the program is nested more than 1000 levels deep",
		strings.Repeat("while(1){", 2000):  "nested more than 1000",
	} {
		if _, err := parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", text, err, want)
		}
	}
}

func TestLongChainIsNotNesting(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	text := "x = 1" + strings.Repeat(" + 1", 100_000) + "\n"
	p, err := parse(text)
	if err != nil {
		t.Fatal(err)
	}
	if p.String() != text {
		t.Error("the chain is printed differently")
	}
}

func FuzzParse(f *testing.F) {
	for text := range spellings {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, err := parse(text)
		if err != nil {
			if !errors.As(err, new(*source.Error)) {
				t.Fatalf("%v has no position", err)
			}
			return
		}
		again, err := parse(p.String())
		if err != nil && len(text) > maxNesting {
			return // printing a negation adds a pair of brackets
		}
		if err != nil || again.String() != p.String() {
			t.Fatalf("printed as %q, which is read as %v, %v", p, again, err)
		}
	})
}
