package hoare

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"denote/denote/evidence"
	"denote/syntax/source"
)

// Report returns r for the shared renderers: a pane for the proof tree, if
// there is one, then a pane for the conditions. The file is the program's.
func (r *Result) Report(file *source.File) evidence.Report {
	report := evidence.Report{
		File: file, Language: "while",
		Verdict: string(r.Verdict) + ": " + r.Reason,
		Detail:  strings.Join(slices.Concat(r.Notes, r.Run.lines()), "\n"),
	}
	if r.Tree != nil {
		report.Panes = append(report.Panes, evidence.Pane{Title: "proof", Evidence: &evidence.Derivation{Roots: []*evidence.Node{r.Tree}}})
	}
	conditions := &evidence.Derivation{}
	for _, c := range r.Conditions {
		conditions.Roots = append(conditions.Roots, &evidence.Node{
			Rule: fmt.Sprint("line ", file.Line(c.Span.Start)), Subject: evidence.Formula{evidence.Notation(c.Claim)},
			Condition: strings.Join(c.Detail, " "), Span: c.Span, Status: c.Status,
		})
	}
	report.Panes = append(report.Panes, evidence.Pane{Title: "conditions", Evidence: conditions})
	return report
}

func (run *Run) lines() []string {
	if run == nil {
		return nil
	}
	show := func(s map[string]*big.Int) string {
		names := slices.Sorted(maps.Keys(s))
		return bindings(names, names, func(name string) string { return s[name].String() })
	}
	lines := []string{"start: " + show(run.Start)}
	if run.End != nil {
		lines = append(lines, "end:   "+show(run.End))
	}
	return append(lines, run.Fault)
}

// Script returns the solver's input for all the conditions, as one SMT-LIB
// script. It needs Options.Scripts. The file is the program's.
func (r *Result) Script(file *source.File) string {
	var scripts []string
	for _, c := range r.Conditions {
		if c.Script != "" {
			scripts = append(scripts, fmt.Sprintf("; line %d: %s\n%s", file.Line(c.Span.Start), c.Claim, c.Script))
		}
	}
	return "; A condition holds if its (check-sat) answers unsat.\n\n" + joinScripts(scripts...)
}

// joinScripts returns a script that runs each in turn.
func joinScripts(scripts ...string) string {
	return strings.Join(slices.DeleteFunc(scripts, func(s string) bool { return s == "" }), "(reset)\n\n")
}
