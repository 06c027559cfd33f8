// Package answer carries out what the playground's page asks for, in a sandbox.
package answer

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode"

	"denote/denote"
	"denote/denote/evidence"
	"denote/denote/language"
	"denote/denote/style"
	"denote/denote/while"
	"denote/denote/while/verify"
	"denote/syntax/source"
)

// A Request is the page's form, and the button that was pressed.
type Request struct {
	Action   string            `json:"action"`
	Language string            `json:"language"`
	Source   string            `json:"source"`
	Settings language.Settings `json:"settings"`         // for compare, one may list several values: "5.1,5.4"
	Styles   []style.Name      `json:"styles,omitempty"` // none means the default, or for compare all
	Args     string            `json:"args"`
	Input    string            `json:"input"`
	All      bool              `json:"all"`
}

// A Response is what the page shows after any output.
type Response struct {
	Tone   Tone   `json:"tone"`
	Status string `json:"status"` // one line
	Text   string `json:"text"`
	Page   string `json:"page"` // HTML, if there is evidence to step through
	Fault  *Fault `json:"fault"`
}

// A Tone says how things went.
type Tone string

// The tones.
const (
	Good Tone = "good"
	Bad  Tone = "bad"
	Open Tone = "open" // no answer
)

// A Fault is an error's place in the source. Column is 0 if it is not known.
type Fault struct {
	Line    int    `json:"line"`
	Column  int    `json:"column"`
	Message string `json:"message"`
}

// The limits. A run has none on steps or time, since Stop ends it.
const (
	compareSteps = 10_000_000
	explainSteps = 10_000
	maxMemory    = 256 << 20
)

var errSeveral = errors.New("only Compare takes several values of a setting; choose one")

// A task is a request that is being carried out.
type task struct {
	Request
	language *language.Language
	file     *source.File
	options  language.Options
	warnings []string
}

var actions = map[string]func(*task, context.Context) (Response, error){
	"run": (*task).run, "compare": (*task).compare, "explain": (*task).explain, "verify": (*task).verify,
}

// Knows reports whether a request may have this action.
func Knows(action string) bool { return actions[action] != nil }

// To answers a request. What a run prints goes to out as it is written.
func To(ctx context.Context, r Request, out io.Writer) Response {
	l, err := language.Find(r.Language, "")
	if err != nil {
		return Response{Tone: Bad, Status: err.Error()}
	} else if !Knows(r.Action) {
		return Response{Tone: Bad, Status: fmt.Sprintf("there is no action %q", r.Action)}
	}
	t := &task{Request: r, language: l, file: source.New("program"+l.Extensions[0], r.Source)}
	t.Settings = maps.Clone(r.Settings)
	printed := newOutput(out)
	defer printed.buffer.Flush()
	t.options = language.Options{
		Args: words(r.Args), All: r.All, Limits: style.Limits{MaxMemory: maxMemory},
		Stdin: strings.NewReader(r.Input), Stdout: printed, Stderr: printed, Unbuffered: true, Warn: t.warn,
	}
	if len(r.Styles) > 0 {
		t.options.Style = r.Styles[0]
	}
	response, err := actions[r.Action](t, ctx)
	if err != nil {
		t.blame(&response, err)
	}
	response.Text += strings.Join(t.warnings, "")
	return response
}

// words splits text at the spaces outside double quotes. A single quote may be part of a name.
func words(text string) []string {
	quoted := false
	all := strings.FieldsFunc(text, func(c rune) bool {
		quoted = quoted != (c == '"')
		return !quoted && unicode.IsSpace(c)
	})
	for i, word := range all {
		all[i] = strings.ReplaceAll(word, `"`, "")
	}
	return all
}

// reworded turns advice about the command line into advice about the page.
func reworded(message string) string {
	return strings.NewReplacer("run with --lua ", "choose Lua ", " after the file", " in the initial state").Replace(message)
}

func (t *task) warn(message string) {
	if line := "warning: " + reworded(message) + "\n"; !slices.Contains(t.warnings, line) {
		t.warnings = append(t.warnings, line)
	}
}

func (t *task) parse() (*language.Program, error) {
	if variants := t.Settings.Variants(); len(variants) > 1 {
		return nil, errSeveral
	}
	p, err := t.language.Parse(t.file, t.Settings)
	if err != nil {
		return nil, err
	}
	for _, warning := range p.Warnings {
		t.warn(warning)
	}
	t.Settings = p.Settings
	return p, nil
}

func (t *task) run(ctx context.Context) (Response, error) {
	p, err := t.parse()
	if err != nil {
		return Response{}, err
	}
	res, err := p.Run(ctx, t.options)
	status := "Finished"
	if version := p.Settings["lua"]; version != "" {
		status += " as Lua " + version
	}
	return Response{Tone: Good, Status: status + ", in " + steps(res.Steps), Text: res.State + res.Values}, err
}

func steps(n int64) string {
	if n == 1 {
		return "1 step"
	}
	return fmt.Sprint(n, " steps")
}

func (t *task) compare(ctx context.Context) (Response, error) {
	t.options.Limits.MaxSteps, t.options.Evidence = compareSteps, true
	c, err := t.comparison(ctx)
	if err != nil {
		return Response{}, err
	}
	report := c.Report()
	tone := map[language.Verdict]Tone{language.Agree: Good, language.Disagree: Bad, language.Undecided: Open}[c.Verdict]
	return Response{Tone: tone, Status: report.Verdict, Text: c.Table(), Page: written(report.WriteHTML)}, nil
}

func (t *task) comparison(ctx context.Context) (*language.Comparison, error) {
	if variants := t.Settings.Variants(); len(variants) > 1 {
		return t.language.Compare(ctx, t.file, t.options, variants...)
	}
	p, err := t.parse()
	if err != nil {
		return nil, err
	}
	return p.Compare(ctx, t.options, t.Styles...)
}

// explain gives the panes of each style that was chosen, and the first error.
// A style that cannot take the program gets a warning, unless none can.
func (t *task) explain(ctx context.Context) (Response, error) {
	p, err := t.parse()
	if err != nil {
		return Response{}, err
	}
	t.options.Limits.MaxSteps = explainSteps
	var all evidence.Report
	var titles []string
	var refusals []error
	for i := range max(1, len(t.Styles)) {
		if t.options.Stdin = strings.NewReader(t.Input); i > 0 {
			t.options.Style = t.Styles[i]
		}
		report, ending := p.Explain(ctx, t.options)
		if len(report.Panes) == 0 {
			refusals = append(refusals, ending)
		} else if titles = append(titles, report.Panes[0].Title); len(titles) == 1 {
			all, err = report, ending
		} else {
			all.Panes = append(all.Panes, report.Panes...)
		}
	}
	if titles == nil {
		return Response{}, refusals[0]
	}
	for _, refusal := range refusals {
		t.warn(refusal.Error())
	}
	return Response{Tone: Good, Status: "Explained: " + strings.Join(titles, ", "), Text: written(all.WriteText), Page: written(all.WriteHTML)}, err
}

// verify checks the source as a derivation of While, which gives its own program and state.
func (t *task) verify(ctx context.Context) (Response, error) {
	t.file = source.New("derivation", t.Source)
	if strings.Contains(t.Settings["scope"], ",") {
		return Response{}, errSeveral
	}
	result, err := verify.Check(ctx, t.file, verify.Options{Scope: while.Scope(t.Settings["scope"])})
	if err != nil {
		return Response{}, err
	}
	r := Response{Tone: Bad, Status: string(result.Verdict) + ": " + result.Reason, Text: result.String()}
	switch result.Verdict {
	case verify.Valid:
		r.Tone = Good
	case verify.Unknown:
		r.Tone = Open
	}
	if f := result.Fault; f != nil {
		r.Fault = &Fault{f.Line, f.Column, f.Message}
	}
	return r, nil
}

// blame makes a response tell of an error.
func (t *task) blame(r *Response, err error) {
	first, rest, _ := strings.Cut(err.Error(), "\n")
	if r.Tone, r.Status = Bad, first; rest != "" {
		r.Text += rest + "\n"
	}
	if errors.As(err, new(*style.LimitError)) {
		r.Tone = Open
	} else if at, ok := errors.AsType[*source.Error](err); ok && at.File.Name == t.file.Name {
		place := at.File.Position(at.Pos)
		r.Fault = &Fault{place.Line, place.Column, at.Message}
	} else if e, ok := errors.AsType[*denote.Error](err); ok && e.File == t.file.Name {
		r.Fault = &Fault{Line: e.Line, Message: strings.TrimPrefix(first, fmt.Sprintf("%s:%d: ", e.File, e.Line))}
		r.Text += e.Traceback + "\n"
	}
	if advice := t.language.Advise(err, t.file, t.Settings); advice != "" {
		r.Text += "hint: " + reworded(advice) + "\n"
	}
}

// written returns what a renderer writes, or why it could not.
func written(render func(io.Writer) error) string {
	var b strings.Builder
	if err := render(&b); err != nil {
		return err.Error() + "\n"
	}
	return b.String()
}
