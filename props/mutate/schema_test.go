package main

import (
	"go/token"
	"os"
	"path/filepath"
	"testing"
)

func TestAMutantIsSwitchedInItsInnermostFunction(t *testing.T) {
	const source = "package p\nconst c = 3\nfunc f() { g(func() int { return 1 }); h() }"
	for old, want := range map[string]string{
		"1":   "package p\nconst c = 3\nfunc f() { g(func() int {if mutation.On(7) { return x \n}; return 1 }); h() }",
		"h()": "package p\nconst c = 3\nfunc f() {if mutation.On(7) { g(func() int { return 1 }); x \nreturn\n}; g(func() int { return 1 }); h() }",
		"3":   "",
	} {
		got := ""
		if e, ok := (&mutant{old: []string{old}, new: []string{"x"}}).switched(source, 7); ok {
			got = applied(source, []edit{e})
		}
		if got != want {
			t.Errorf("%s: got %q", old, got)
		}
	}
}

func TestMechanicalMutantsNest(t *testing.T) {
	const head = "package p\nconst c = 2\nfunc f(a [c]int, b int8) { "
	const source = head + "if b < 1 { b++ } }"
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "p.go"), []byte(source), 0o600); err != nil {
		t.Fatal(err)
	}
	sites, err := listed{ImportPath: "p", Dir: folder, GoFiles: []string{"p.go"}}.sites(token.NewFileSet(), nil)
	var edits []edit
	for i, s := range sites {
		edits = append(edits, s.edits(i+1)...)
	}
	const want = head + `if ((((mutation.Order(3, "<", b , mutation.Next[int8](4, 1))) || mutation.On(1))) && !mutation.On(2)) { if !mutation.On(5) { b++ } } }`
	if got := applied(source, edits); err != nil || got != want {
		t.Errorf("got %s, %v", got, err)
	}
}
