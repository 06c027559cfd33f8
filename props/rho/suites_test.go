package rho

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"denote/props/proptest"
)

func TestSuites(t *testing.T) { proptest.Run(t, Suites()) }

// The suite demands every rule in its list; this keeps the list whole.
func TestRulesAreThoseOfTheMachineAndTheManual(t *testing.T) {
	want := slices.Sorted(strings.FieldsSeq(rules))
	for _, path := range []string{"../../denote/rho/internal/smallstep/rules.go", "../../docs/rho.md"} {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		got := regexp.MustCompile(`\b(E|ST|STE)-[A-Z]+`).FindAllString(string(text), -1)
		if slices.Sort(got); !slices.Equal(slices.Compact(got), want) {
			t.Errorf("%s names the rules\n%v, want\n%v", path, got, want)
		}
	}
}
