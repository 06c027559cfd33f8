package while

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"

	"denote/denote/language"
	"denote/denote/style"
	"denote/denote/while"
	"denote/denote/while/verify"
	"denote/props/quick"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

// An explanation is a program to explain in a style, and a choice of what to change in the result.
type explanation struct {
	trial
	style  style.Name
	change int
}

func derivationsSuite() quick.Suite {
	return quick.Suite{
		Name:       "derivations",
		About:      "verify accepts what explain prints, and refuses it once a step is changed",
		Constructs: []string{"bigstep", "smallstep", "machine", "changed a value", "changed a rule", "changed the code", "left out a step"},
		TestRuns:   100,
		Property: quick.Property[explanation]{
			Generate: drawing(func(g generator) explanation {
				g.extended, g.choosing = !g.chance(3), g.chance(3)
				t := trial{body: g.closed(), maxSteps: 60, scope: g.scope()}
				return explanation{t, pick(g, style.BigStep, style.SmallStep, style.Machine), quick.Uniform(g.Source, 1024)}
			}),
			Show:  func(e explanation) string { return fmt.Sprintf("// explain --style %s\n%s", e.style, e.show()) },
			Check: checkExplanation,
		},
	}
}

func checkExplanation(ctx context.Context, e explanation, tally *quick.Tally) error {
	text, err := e.text(ctx)
	if err != nil || text == "" {
		return err
	}
	program, err := syntax.Parse(source.New("random.while", e.source()))
	if err != nil {
		return err
	}
	check := func(text string) (*verify.Result, error) {
		return verify.Check(ctx, source.New("explained", text), verify.Options{Program: program, Scope: e.scope, State: while.State{}, Complete: true})
	}
	if r, err := check(text); err != nil || r.Verdict != verify.Valid {
		return cmp.Or(err, fmt.Errorf("%s\n%v", text, r))
	}
	tally.Ran(string(e.style))
	changed, how := e.changed(text)
	if how == "" {
		return nil
	}
	if r, err := check(changed); err != nil || r.Verdict == verify.Valid {
		return cmp.Or(err, fmt.Errorf("it is still valid, though we %s:\n%s", how, changed))
	}
	tally.Ran(how)
	return nil
}

// text returns what explain prints, or "" if that is not the whole of a derivation.
func (e explanation) text(ctx context.Context) (string, error) {
	l, err := language.Find("while", "")
	if err != nil {
		return "", err
	}
	p, err := l.Parse(source.New("random.while", e.source()), language.Settings{"scope": string(e.scope)})
	if err != nil {
		return "", err
	}
	report, ending := p.Explain(ctx, language.Options{Style: e.style, Limits: style.Limits{MaxSteps: e.maxSteps}})
	if _, cut := errors.AsType[*style.LimitError](ending); cut || len(report.Panes) == 0 {
		return "", nil
	}
	var text strings.Builder
	if err := report.WriteText(&text); err != nil || strings.Contains(text.String(), "bits") || !strings.Contains(text.String(), "⟨") {
		return "", err
	}
	return text.String(), nil
}

// changed returns text with one step made wrong, and says how. It is "" if there is nothing of that kind to change.
func (e explanation) changed(text string) (changed, how string) {
	changes := []struct {
		how, pattern string
		to           func(string) string
	}{
		{"changed a value", `↦ (-?\d+)\]`, func(numeral string) string {
			n, _ := new(big.Int).SetString(numeral, 10)
			return n.Add(n, big.NewInt(1)).String()
		}},
		{"changed a rule", `-(tt|ff)\]`, func(truth string) string { return map[string]string{"tt": "ff", "ff": "tt"}[truth] }},
		{"changed the code", `⟨()\w+ :=`, func(string) string { return "skip; " }},
		{"left out a step", `(?m)^( +\d+  [│ ]*[├└]─\[(?:skip|assignment)\] ⟨.*⟩ → \[.*\]\n)`, func(string) string { return "" }},
	}
	c := changes[e.change%len(changes)]
	places := regexp.MustCompile(c.pattern).FindAllStringSubmatchIndex(text, -1)
	if len(places) == 0 {
		return text, ""
	}
	at := places[e.change/len(changes)%len(places)]
	return text[:at[2]] + c.to(text[at[2]:at[3]]) + text[at[3]:], c.how
}
