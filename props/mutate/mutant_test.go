package main

import (
	"go/parser"
	"go/token"
	"strings"
	"testing"
)

// A change to the code must not leave a mutant behind.
func TestEveryMutantApplies(t *testing.T) {
	mutants, err := readMutants("../..")
	if err != nil {
		t.Fatal(err)
	}
	for _, m := range mutants {
		source, err := m.mutatedSource("../..")
		if err == nil && strings.HasSuffix(m.file, ".go") {
			_, err = parser.ParseFile(token.NewFileSet(), m.file, source, parser.SkipObjectResolution)
		}
		if err != nil {
			t.Errorf("%s: %v", m, err)
		}
	}
}

func TestMutantFormat(t *testing.T) {
	const head, source = "== m\nfile: f.go\nsuite: s\n", "a\n\tb a\nc a"
	for _, c := range []struct{ text, want string }{
		{head + "-b\n+x", "a\n\tx a\nc a"},
		{head + "-a\n-\tb\n", " a\nc a"},
		{head + "after: b\n-a\n+x\n+y", "a\n\tb x\ny\nc a"},
		{head + "-a\n+x", `"a" occurs 3 times in f.go, not once`},
		{head + "after: c\n-b", `"b" does not follow "c" in f.go`},
		{head + "-b\n+b", "the new text is the old"},
		{head + "-b\n" + head, "5: a second mutant named m"},
		{head, "1: m needs a file, old text, and either a suite or a test"},
		{"-b", `1: expected "== NAME"`},
	} {
		var got string
		mutants, err := parseMutants("lua", c.text)
		if err == nil {
			got, err = mutants[0].apply(source)
		}
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%q: got %q, want %q", c.text, got, c.want)
		}
	}
}
