package evidence_test

import (
	"encoding/json"
	"strings"
	"testing"

	"denote/denote/evidence"
)

func TestGraphsAndTables(t *testing.T) {
	g := &evidence.Graph{Budget: evidence.Budget{Limit: 2}}
	start := g.Add("", evidence.Code("if b then skip"), evidence.State("[]"))
	g.Link(start, evidence.Edge{To: g.Add("final", evidence.State("[]")), Rules: []string{"par", "if"}, Case: "tt"})
	g.Link(start, evidence.Edge{To: g.Add("final", evidence.State("[x ↦ 1]"))})
	wide := strings.Repeat("s", 50)
	table := &evidence.Table{Caption: "F", Header: []string{"n", wide, "a&" + wide}, Rows: [][]string{{"0", "⊥", "1"}}}
	for _, c := range []struct {
		record            evidence.Evidence
		text, json, latex string
	}{
		{g, "γ0  ⟨if b then skip, []⟩\n      ⇒ γ1  by [par] [if-tt]\nγ1  []  (final)\nOnly the first 2", `{"from":0,"to":1,"rules":["par","if"]}]`, `$\gamma_{1}$`},
		{table, "\nn  " + wide + "\n0  ⊥\n\nn  a&" + wide + "\n0  1\n", `"rows":[["0","⊥","1"]]`, `a\ascii{38}s`},
	} {
		report := evidence.Report{Panes: []evidence.Pane{{Evidence: c.record}}}
		var text, data, latex strings.Builder
		if report.WriteText(&text) != nil || !strings.Contains(text.String(), c.text) {
			t.Errorf("the text is\n%s", &text)
		}
		if report.WriteJSON(&data) != nil || !json.Valid([]byte(data.String())) || !strings.Contains(data.String(), c.json) {
			t.Errorf("the JSON is\n%s", &data)
		}
		if report.WriteLaTeX(&latex) != nil || !strings.Contains(latex.String(), c.latex) {
			t.Errorf("the LaTeX is\n%s", &latex)
		}
	}
}
