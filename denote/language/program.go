package language

import (
	"cmp"
	"context"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"denote/denote"
	"denote/denote/evidence"
	"denote/denote/internal/driver"
	"denote/denote/language/internal/lua"
	"denote/denote/style"
	"denote/syntax/source"
)

// A Program is a parsed file. Runs may share it, on any number of goroutines.
type Program struct {
	Language *Language
	File     *source.File
	Settings Settings // those given to Parse, and those that the text decided
	Warnings []string // of the parser

	parsed driver.Program
}

// Options are the surroundings of a run.
type Options struct {
	Style   style.Name    // empty means the default
	Args    []string      // Lua's and Rho's arguments, or an initial state such as "x=5"
	Limits  style.Limits  // on each run
	Timeout time.Duration // on each run; 0 means none
	Trusted bool          // gives Lua the machine's files, processes and environment

	All      bool // makes Run follow every choice, as Compare does
	Evidence bool // makes Compare keep the start of each run's evidence, for its Report

	// Nil means empty or discarded. Explain and Compare keep the output themselves.
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	Unbuffered     bool // pass each write on at once

	Warn func(message string) // may be nil, and may hear a warning more than once
}

func (o Options) warn(message string) {
	if o.Warn != nil {
		o.Warn(message)
	}
}

// A Result is what a run leaves besides its output. Each text is whole lines.
type Result struct {
	State  string // the final state, as "x = 1"; with Options.All, the outcomes
	Values string // what the program returns
	Steps  int64
}

// Run runs p in one style, and returns what it has even with an error. That is a
// *style.LimitError, a *UsageError, the cause of ctx's end, or the program's fault.
//
// One step can be long. A run that outlasts its deadline by a second is left to
// stop by itself, and Run returns without it.
func (p *Program) Run(ctx context.Context, o Options) (Result, error) {
	j, err := p.job(o, p.Language.Styles[0])
	if err != nil {
		return Result{}, err
	}
	res, err := p.run(ctx, j, o.Timeout)
	if res.State == "" {
		res.State = driver.Lines(res.Outcomes)
	}
	return Result{res.State, res.Values, res.Steps}, err
}

// Explain runs p in one style, and reports how the style gave it its meaning.
// The error is as for Run. The report has what was recorded until then, and no
// panes if the request was wrong or ctx was cancelled.
func (p *Program) Explain(ctx context.Context, o Options) (evidence.Report, error) {
	report := evidence.Report{File: p.File, Language: p.Language.Name}
	j, err := p.job(o, p.Language.driver.Explained)
	if err != nil {
		return report, err
	}
	j.Record, j.World, j.Watch = mostEntries(o.Limits), new(driver.World), true
	t := p.try(ctx, j, o.Timeout)
	if !t.void(ctx) {
		report.Panes = append([]evidence.Pane{t.pane()}, t.More...)
	}
	return report, t.err
}

// briefEvidence is how many entries of each style a comparison keeps.
const briefEvidence = 10_000

// mostEntries bounds the memory that evidence takes. A step leaves several
// entries, and one that evaluates a vast expression would leave millions.
func mostEntries(limits style.Limits) int {
	const entrySize, perStep, most = 512, 20, 2_000_000
	steps := min(max(cmp.Or(limits.MaxSteps, most), briefEvidence), most)
	return int(max(1, min(most, perStep*steps, cmp.Or(limits.MaxMemory, math.MaxInt64)/entrySize)))
}

func (p *Program) job(o Options, fallback style.Name) (driver.Job, error) {
	name, err := p.Language.Style(string(o.Style))
	j := driver.Job{
		Style: cmp.Or(name, fallback), Unchosen: name == "", Limits: o.Limits, Args: o.Args, All: o.All, Trusted: o.Trusted,
		Stdin: o.Stdin, Stdout: o.Stdout, Stderr: o.Stderr, Unbuffered: o.Unbuffered, Warn: o.warn,
	}
	return j, err
}

// A View says how to show a program. The zero View prints it afresh from its tree.
type View struct {
	Format        string   // one of the language's Formats
	Args          []string // the arguments that the format "term" records
	Substitutions []string // each written "x=y+1"; applied first, from left to right
	Free          bool     // list the free variables instead, one a line
}

// Show returns p as text, without running it.
func (p *Program) Show(v View) (string, error) {
	l, shown := p.Language, p.parsed
	format := cmp.Or(strings.ToLower(v.Format), l.Formats[0])
	if !slices.Contains(l.Formats, format) {
		return "", driver.Usagef("%s has no format %q; it has %s", l.Title, v.Format, list(l.Formats, "and"))
	}
	if v.Free || len(v.Substitutions) > 0 {
		open, ok := shown.(driver.OpenProgram)
		if !ok {
			return "", driver.Usagef("--free and --subst are for While, not %s", l.Title)
		}
		for _, s := range v.Substitutions {
			var err error
			if open, err = open.Substitute(s); err != nil {
				return "", &UsageError{Err: err}
			}
		}
		if shown = open; v.Free {
			return driver.Lines(open.Free()), nil
		}
	}
	return shown.Show(format, v.Args)
}

// Lua returns p for a state of the caller's own, with the arguments that its file
// records. It returns nil unless p's language has the setting "lua".
func (p *Program) Lua() (program *denote.Program, args []string) {
	if chunk, ok := p.parsed.(*lua.Program); ok {
		return chunk.Compiled, chunk.Args
	}
	return nil, nil
}
