package rules_test

import (
	"fmt"
	"testing"

	"denote/denote/evidence"
	"denote/denote/style"
	"denote/denote/while/internal/core"
	"denote/denote/while/internal/machine"
	"denote/denote/while/internal/rules"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

func parse(t *testing.T, text string) syntax.Stmt {
	t.Helper()
	program, err := syntax.Parse(source.New("t", text))
	if err != nil {
		t.Fatal(err)
	}
	return program.Body
}

// paths returns the rules of every way from c to an end, and that end.
func paths(c *rules.Configuration) (all []string) {
	next, stuck := c.Successors()
	if next == nil {
		return []string{fmt.Sprint(evidence.Config(c.Parts...), stuck)}
	}
	for _, transition := range next {
		for _, rest := range paths(transition.To) {
			all = append(all, transition.Rules[0]+" "+rest)
		}
	}
	return all
}

func TestSuccessors(t *testing.T) {
	code := machine.Generate(parse(t, "begin var x := 1; raise e or abort end"), core.Static)
	for want, start := range map[string]*rules.Configuration{
		"[par-left assignment ⟨[x ↦ 2]⟩ <nil> par-right assignment ⟨[x ↦ 1]⟩ <nil>]": rules.Statement(t.Context(), parse(t, "x := 1 par x := 2"), nil, style.Limits{}),

		"[PUSH LOCAL CHOOSE RAISE ⟨raised e, []⟩ <nil> PUSH LOCAL CHOOSE ⟨ABORT : RESTORE-x, ε, [x ↦ 1]⟩ the program aborts]": rules.Machine(t.Context(), code, nil, style.Limits{}),
	} {
		if got := fmt.Sprint(paths(start)); got != want {
			t.Errorf(" got %s\nwant %s", got, want)
		}
	}
}

func TestOneNaturalRule(t *testing.T) {
	loop := parse(t, "while x = 0 do x := 1")
	var premises []string
	rule, err := rules.NewNatural(t.Context(), loop, core.Static, nil, style.Limits{}).Apply(loop, false, func(s syntax.Stmt) error {
		premises = append(premises, syntax.Format(s))
		return nil
	})
	if got := fmt.Sprintf("%s-%s %q %v", rule.Rule, rule.Case, premises, err); got != `while-tt ["x := 1" "while x = 0 do x := 1"] <nil>` {
		t.Error(got)
	}
}
