package language

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"denote/denote/evidence"
	"denote/denote/internal/driver"
	"denote/denote/style"
	"denote/syntax/source"
)

// A Comparison is a verdict with its grounds.
type Comparison struct {
	Verdict Verdict
	Reason  string // one line

	program    *Program
	heading    string // what the trials differ in: "style", or the name of a setting
	trials     []trial
	difference *difference // nil unless they disagree
}

// Compare runs p in each of styles, or if there are none in every style of its
// language. Each run reads the same input. The first deals with files and
// processes; the others are given its answers and change nothing.
//
// The error is a *UsageError or the cause of ctx's cancellation. What the
// program does wrong is part of the comparison.
func (p *Program) Compare(ctx context.Context, o Options, styles ...style.Name) (*Comparison, error) {
	if len(styles) == 0 {
		styles = p.Language.Styles
	}
	var entrants []entrant
	for _, s := range styles {
		entrants = append(entrants, entrant{program: p, style: s})
	}
	return compare(ctx, o, entrants, "style", "styles")
}

// Compare is Program.Compare for one file under several settings, such as two
// versions of Lua. Each runs in o.Style. A difference in the output or the
// error comes with its line. A syntax error is returned only if every setting has one.
func (l *Language) Compare(ctx context.Context, file *source.File, o Options, settings ...Settings) (*Comparison, error) {
	varied := varying(settings)
	if len(varied) == 0 {
		return nil, driver.Usagef("there is nothing to compare: the settings are all the same")
	}
	var entrants []entrant
	var faults []error
	for _, s := range settings {
		p, err := l.Parse(file, s)
		if is[*UsageError](err) {
			return nil, err
		} else if err != nil {
			p, faults = &Program{Language: l, File: file, parsed: unreadable{err}}, append(faults, err)
		}
		for _, warning := range p.Warnings {
			o.warn(warning)
		}
		var values []string
		for _, name := range varied {
			values = append(values, cmp.Or(s[name], "default"))
		}
		entrants = append(entrants, entrant{p, o.Style, strings.Join(values, " ")})
	}
	if len(faults) == len(settings) {
		return nil, faults[0]
	}
	return compare(ctx, o, entrants, strings.Join(varied, " "), "runs")
}

// varying returns the names of the settings that are not the same in all, sorted.
func varying(all []Settings) []string {
	varied := map[string]bool{}
	for _, a := range all {
		for name, value := range a {
			if slices.ContainsFunc(all, func(b Settings) bool { return b[name] != value }) {
				varied[name] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(varied))
}

// An unreadable program is one whose every run ends in its syntax error.
type unreadable struct{ err error }

func (u unreadable) Run(context.Context, driver.Job) (driver.Result, error) {
	return driver.Result{}, u.err
}
func (u unreadable) Show(string, []string) (string, error) { return "", u.err }

// An entrant is one side of a comparison.
type entrant struct {
	program *Program
	style   style.Name
	title   string // if its style does not set it apart
}

func compare(ctx context.Context, o Options, entrants []entrant, heading, plural string) (*Comparison, error) {
	var trials []trial
	input, world := sharedInput{source: cmp.Or[io.Reader](o.Stdin, strings.NewReader(""))}, new(driver.World)
	for _, e := range entrants {
		o.Style = e.style
		j, err := e.program.job(o, e.program.Language.Styles[0])
		if err != nil {
			return nil, err
		}
		j.Stdin, j.World = input.rewound(), world
		j.All, j.Watch, j.Locate = true, true, e.title != ""
		if o.Evidence {
			j.Record = briefEvidence
		}
		t := e.program.try(ctx, j, o.Timeout)
		if t.outcome() == outcomeNoRule {
			t.Note = t.message()
		} else if t.void(ctx) {
			return nil, t.err
		}
		t.title = cmp.Or(e.title, t.title)
		trials = append(trials, t)
		if errors.Is(t.err, errOverrun) {
			break // it still has the world and a processor
		}
	}
	c := judge(trials, plural)
	c.program, c.heading = entrants[0].program, heading
	return c, nil
}

// Table returns the grounds as text: a row for each run, their notes, and the
// first difference. The verdict and its reason belong on the line after.
func (c *Comparison) Table() string {
	var b strings.Builder
	row := func(name, outcome, steps, time string) {
		fmt.Fprintf(&b, "%-9s  %-7s  %10s  %9s\n", name, outcome, steps, time)
	}
	row(c.heading, "outcome", "steps", "time")
	for _, t := range c.trials {
		row(t.title, string(t.outcome()), fmt.Sprint(t.Steps), fmt.Sprintf("%.2f ms", milliseconds(t.elapsed)))
	}
	return b.String() + c.detail()
}

// detail returns the lines that show the notes and the first difference.
func (c *Comparison) detail() (text string) {
	for _, t := range c.trials {
		if t.Note != "" {
			text += t.title + ": " + t.Note + "\n"
		}
	}
	d := c.difference
	if d == nil {
		return text
	}
	text += "first difference, in " + d.Where + ":\n"
	for _, side := range d.Sides {
		text += fmt.Sprintf("  %-10s %s\n", side.Title+":", side.Text)
	}
	switch a, b := d.Sides[0], d.Sides[1]; {
	case a.Origin != "" && b.Origin != "" && a.Origin != b.Origin:
		text += fmt.Sprintf("%s at %s under %s, and at %s under %s\n", d.verb, a.Origin, a.Title, b.Origin, b.Title)
	case a.Origin+b.Origin != "":
		text += d.verb + " at " + cmp.Or(a.Origin, b.Origin) + "\n"
	}
	for _, t := range d.failed {
		text += t.title + " ends in " + driver.Shorten(firstLine(t.ending()), 0) + "\n"
	}
	return text
}

// Report returns the comparison with a pane for each run: how it ended, what it
// printed and, if the options asked for it, its evidence.
func (c *Comparison) Report() evidence.Report {
	report := evidence.Report{
		File: c.program.File, Language: c.program.Language.Name,
		Verdict: string(c.Verdict) + ": " + c.Reason, Detail: c.detail(),
	}
	for _, t := range c.trials {
		report.Panes = append(report.Panes, t.pane())
	}
	return report
}

// WriteJSON writes the comparison in the form that docs/cli.md describes.
func (c *Comparison) WriteJSON(out io.Writer) error {
	type row struct {
		Style        string   `json:"style"`
		Outcome      outcome  `json:"outcome"`
		Steps        int64    `json:"steps"`
		Milliseconds float64  `json:"milliseconds"`
		Error        string   `json:"error,omitempty"`
		Outcomes     []string `json:"outcomes,omitzero"`
		Note         string   `json:"note,omitempty"`
	}
	report := struct {
		Verdict    Verdict     `json:"verdict"`
		Styles     []row       `json:"styles"`
		Difference *difference `json:"difference,omitempty"`
	}{Verdict: c.Verdict, Difference: c.difference}
	for _, t := range c.trials {
		report.Styles = append(report.Styles, row{t.title, t.outcome(), t.Steps, milliseconds(t.elapsed), t.message(), t.Outcomes, t.Note})
	}
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(report)
}

func milliseconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1000 }
