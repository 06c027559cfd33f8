// Package verify checks a derivation of a While program that a person wrote: a
// tree of natural semantics, a sequence of structural operational semantics, or
// a run of the abstract machine.
//
// It has no rules of its own. It applies those of the styles to each step, so it
// accepts any choice that they allow. It needs no solver.
package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"denote/denote/internal/driver"
	"denote/denote/style"
	"denote/denote/while"
	"denote/denote/while/verify/internal/notation"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

// A Verdict is the answer about a derivation.
type Verdict string

// The verdicts.
const (
	Valid      Verdict = "valid"
	Invalid    Verdict = "invalid"    // a step does not follow
	Unreadable Verdict = "unreadable" // the text is not understood
	Unknown    Verdict = "unknown"    // a limit was reached
)

// Options say what was asked for. The zero Options accept any derivation.
type Options struct {
	Style    style.Name      // BigStep, SmallStep or Machine; "" to tell from the text
	Scope    while.Scope     // "" for any under which the derivation is valid
	Program  *syntax.Program // that it must be about
	State    while.State     // that it must start in
	Complete bool            // it must go on until it ends, is stuck or repeats
}

// ParseState reads a state as a command line gives it: x=5 y=-7.
func ParseState(args ...string) (while.State, error) { return driver.InitialState(args) }

// A Result is a verdict and the grounds for it.
type Result struct {
	Verdict  Verdict    `json:"verdict"`
	Reason   string     `json:"reason"` // completes the line "verdict: ..."
	Style    style.Name `json:"style,omitempty"`
	Steps    int        `json:"steps"`           // that are written
	Correct  int        `json:"correct"`         // that were found to follow, before any fault
	Complete bool       `json:"complete"`        // whether it is valid and goes as far as it can
	Start    string     `json:"start,omitempty"` // the configuration that it is about
	End      string     `json:"end,omitempty"`   // the one that it comes to
	Fault    *Fault     `json:"fault,omitempty"` // the first, in the order of execution
}

// A Fault is a step that does not follow, or text that cannot be read.
type Fault struct {
	Line     int      `json:"line"`
	Column   int      `json:"column"`
	Message  string   `json:"message"`
	Expected []Option `json:"expected,omitempty"` // what the rules allow there

	err *source.Error
}

// An Option is a rule that applies, and what it gives.
type Option struct {
	Rule  string `json:"rule"`
	Gives string `json:"gives"`
}

// Err returns the fault as an error with a position.
func (f *Fault) Err() *source.Error { return f.err }

// Check checks the derivation in a file, or each of them if it has several. The
// error is the cause of ctx's end, if it was cancelled.
func Check(ctx context.Context, file *source.File, o Options) (*Result, error) {
	derivations, err := notation.Read(ctx, file)
	if err != nil {
		return conclude(ctx, &Result{}, err)
	}
	var all *Result
	for _, d := range derivations {
		r, err := checkUnderSomeScope(ctx, d, o)
		if all != nil {
			r.Steps, r.Correct, r.Complete = r.Steps+all.Steps, r.Correct+all.Correct, r.Complete && all.Complete
			r.Reason = fmt.Sprintf("all %d derivations, of %d steps together", len(derivations), r.Steps)
		}
		if all = r; err != nil {
			return conclude(ctx, r, err)
		}
	}
	return conclude(ctx, all, nil)
}

func conclude(ctx context.Context, r *Result, err error) (*Result, error) {
	wrong, isWrong := errors.AsType[*wrongStep](err)
	unread, isUnread := errors.AsType[*source.Error](err)
	switch {
	case errors.Is(ctx.Err(), context.Canceled):
		return nil, context.Cause(ctx)
	case err == nil:
		r.Verdict = Valid
		return r, nil
	case isWrong:
		r.Verdict, r.Fault = Invalid, faultAt(wrong.at)
		r.Fault.Expected, r.Reason = wrong.expected, fmt.Sprintf("the first fault is on line %d", r.Fault.Line)
	case isUnread:
		r.Verdict, r.Fault = Unreadable, faultAt(unread)
		r.Reason = fmt.Sprintf("line %d is not understood", r.Fault.Line)
	default:
		r.Verdict, r.Reason = Unknown, err.Error()
	}
	r.Complete, r.End = false, ""
	return r, nil
}

func faultAt(err *source.Error) *Fault {
	at := err.File.Position(err.Pos)
	return &Fault{Line: at.Line, Column: at.Column, Message: err.Message, err: err}
}

// String returns the report: any fault with its line, and last the verdict.
func (r *Result) String() string {
	var b strings.Builder
	if f := r.Fault; f != nil {
		fmt.Fprintf(&b, "%v\n%s\n", f.err, strings.TrimRight(f.err.Excerpt(), "\n"))
		for _, option := range f.Expected {
			fmt.Fprintf(&b, "  %s gives %s\n", option.Rule, option.Gives)
		}
		b.WriteString("\n")
	} else if r.Start != "" && r.End != "" {
		fmt.Fprintf(&b, "start: %s\nend:   %s\n\n", r.Start, r.End)
	}
	return fmt.Sprintf("%s%s: %s\n", &b, r.Verdict, r.Reason)
}

// A wrongStep is the error for a step that does not follow.
type wrongStep struct {
	at       *source.Error
	expected []Option
}

func (w *wrongStep) Error() string { return w.at.Error() }

// A checker works on one derivation.
type checker struct {
	*notation.Derivation
	Options
	ctx    context.Context
	result *Result
	work   int

	base    string // the name of the unknown state that it starts in, or ""
	phrases map[*notation.Config]*phrase
}

// The limits of a check.
const (
	mostWork   = 2_000_000 // applications of rules
	mostSteps  = 50_000_000
	mostMemory = 64 << 20
)

func limits() style.Limits { return style.Limits{MaxSteps: mostSteps, MaxMemory: mostMemory} }

// spend counts an application of a rule.
func (c *checker) spend() error {
	if c.work++; c.work > mostWork {
		return fmt.Errorf("it takes more than %d applications of the rules to check", mostWork)
	}
	return context.Cause(c.ctx)
}

func (c *checker) wrong(at source.Pos, expected []Option, format string, args ...any) error {
	return &wrongStep{c.File.Errorf(at, format, args...), expected}
}

// checkUnderSomeScope reports on the scope under which most of d is correct.
func checkUnderSomeScope(ctx context.Context, d *notation.Derivation, o Options) (best *Result, fault error) {
	scopes := []while.Scope{cmp.Or(o.Scope, while.Static)}
	if o.Scope == "" && strings.Contains(d.File.Text, "proc") || o.Scope == "" && o.Program != nil {
		scopes = append(scopes, while.Mixed, while.Dynamic)
	}
	for i, scope := range scopes {
		c := &checker{Derivation: d, Options: o, ctx: ctx, result: &Result{Steps: len(d.Steps)}, phrases: map[*notation.Config]*phrase{}}
		c.Scope = scope
		err := c.check()
		if err == nil && i > 0 {
			c.result.Reason += fmt.Sprintf(", under %s scope", scope)
		}
		if best == nil || err == nil || c.result.Correct > best.Correct {
			best, fault = c.result, err
		}
		if err == nil {
			break
		}
	}
	return best, fault
}

func (c *checker) check() (err error) {
	if len(c.Configs) == 0 {
		c.result.Style, c.result.Steps, c.result.Complete = style.BigStep, len(c.Facts), true
		c.result.Reason = count(len(c.Facts), "value") + " of expressions"
		return c.facts()
	}
	c.result.Style = c.styleOfText()
	if c.Style != "" && c.Style != c.result.Style && (c.Style == style.Machine || c.result.Style == style.Machine || c.chains()) {
		return c.wrong(c.Configs[0].Start, nil, "this is a derivation in %s style, and one in %s style was asked for", c.result.Style, c.Style)
	}
	if c.result.Style = cmp.Or(c.Style, c.result.Style); c.result.Style == style.BigStep {
		err = c.tree()
	} else {
		err = c.sequence()
	}
	if err != nil {
		return err
	}
	return c.facts()
}

// chains reports whether some step leads to a configuration that is not terminal, as no judgement of a tree does.
func (c *checker) chains() bool {
	return slices.ContainsFunc(c.Steps, func(s *notation.Step) bool { return s.To != nil && s.To.Code != "" || s.Count != 1 })
}

func (c *checker) styleOfText() style.Name {
	switch {
	case c.Configs[0].Machine:
		return style.Machine
	case c.chains(), len(c.Steps) == 0, len(c.Steps) == 1 && c.Steps[0].Arrow == "⇒":
		return style.SmallStep
	}
	return style.BigStep
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
