package while

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"denote/denote/evidence"
	"denote/denote/internal/driver"
	"denote/denote/style"
	"denote/denote/while/internal/core"
	"denote/denote/while/internal/explore"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

// This file carries out the jobs of package language, and words their results.

// A setup is what a file and its settings say about how to run it.
type setup struct {
	file   *source.File
	scope  Scope
	seed   uint64
	seeded bool
	shown  []string // nil for all the variables
}

func newSetup(file *source.File, settings map[string]string) (setup, error) {
	seed, err := strconv.ParseUint(cmp.Or(settings["seed"], "0"), 10, 64)
	if err != nil {
		return setup{}, driver.Usagef("--seed %q is not a whole number from 0 up", settings["seed"])
	}
	return setup{file: file, scope: Scope(settings["scope"]), seed: seed, seeded: settings["seed"] != ""}, nil
}

func (p setup) options(j driver.Job) (Options, error) {
	initial, err := driver.InitialState(j.Args)
	return Options{Style: j.Style, Limits: j.Limits, State: initial, Record: j.Record, Scope: p.scope, Seed: p.seed, Watch: j.Watch || j.All}, err
}

// A subject is a program in one style, ready to start.
type subject struct {
	semantics
	body syntax.Stmt
	s    *core.State
}

// carryOut makes one run, or follows all the choices if the job is for that.
func (p setup) carryOut(j driver.Job, chooses bool, start func(Options) (subject, error)) (driver.Result, error) {
	o, err := p.options(j)
	if err != nil {
		return driver.Result{}, err
	}
	if chooses && (j.All || j.Record > 0 && !p.seeded) {
		return p.everyRun(j, o, start)
	}
	m, err := start(o)
	if err != nil {
		return driver.Result{}, err
	}
	ending := m.run(m.s, m.body)
	r, err := p.result(j, m.s, ending)
	switch cause := core.Halted(ending); {
	case cause == Loops, cause != "" && j.All:
		return m.halted(j, r, cause), nil
	case j.All && !j.Watch && !core.IsLimit(ending):
		r.State, r.Outcomes = "", []string{p.line(explore.Outcome{State: m.s.Variables(), Err: ending})}
		return r, nil
	}
	return r, err
}

// result gives the warnings of a run, and its error a place in the file.
func (p setup) result(j driver.Job, s *core.State, err error) (driver.Result, error) {
	res := resultOf(s)
	for _, x := range res.Unset {
		j.Warn(fmt.Sprintf("%s is read before it is set, and counts as 0; give it a value with %[1]s=N after the file", x))
	}
	r := driver.Result{Steps: res.Steps, Evidence: res.Evidence}
	if exception, ok := errors.AsType[*Exception](err); ok {
		err = p.file.Errorf(exception.Span.Start, "%v", err)
	} else if stuck, ok := errors.AsType[*Stuck](err); ok {
		err = p.file.Errorf(stuck.Span.Start, "%v", err)
	} else if halt, ok := errors.AsType[*Halt](err); ok {
		return r, p.file.Errorf(halt.Span.Start, "%v", err)
	} else if err != nil {
		return r, err // a run that was cut short has no final state
	}
	r.State = driver.FormatState(p.visible(res.State))
	return r, err
}

func (p setup) visible(state State) State {
	if p.shown == nil {
		return state
	}
	visible := State{}
	for _, x := range p.shown {
		visible[x] = cmp.Or(state[x], new(big.Int))
	}
	return visible
}

// The outcomes that have no state: of a program with one run, and of one with several.
const (
	loops, canLoop   = "the program loops", "a run can loop"
	aborts, canAbort = "the program aborts", "a run can abort"
	blocks, canBlock = "the run is blocked by an assume", "a run can be blocked by an assume"
)

// halted gives the style's account of a run that has no result.
func (m semantics) halted(j driver.Job, r driver.Result, cause core.Cause) driver.Result {
	r.Ending, r.Outcomes, r.Note = "aborts", []string{aborts}, m.abort
	switch cause {
	case Loops:
		r.Ending, r.Outcomes, r.Note = "loops", []string{loops}, m.loop
	case Blocks:
		r.Ending, r.Outcomes = "blocked", []string{blocks}
	}
	if m.blind && j.All {
		r.Hidden = []string{loops, aborts, blocks}
	}
	if m.blind && j.All && cause != Loops {
		r.Ending, r.Outcomes = "none", []string{}
		if !j.Watch {
			j.Warn("the program has no result: " + m.abort)
		}
	}
	return r
}

// line returns an outcome as one line.
func (p setup) line(o explore.Outcome) string {
	switch core.Halted(o.Err) {
	case "":
	case Loops:
		return canLoop
	case Blocks:
		return canBlock
	default:
		return canAbort
	}
	state := driver.Inline(driver.FormatState(p.visible(o.State)))
	if o.Err != nil {
		return o.Err.Error() + ", where " + state
	}
	return state
}

// What an explanation shows of all the runs.
const mostConfigurations, mostSchedules = 2000, 100

// everyRun lists the outcomes. Its record is the graph of configurations, if the
// style can show them, and a run for each outcome.
func (p setup) everyRun(j driver.Job, o Options, start func(Options) (subject, error)) (driver.Result, error) {
	if o.Record = min(o.Record, mostConfigurations); j.Style == style.BigStep || j.Style == style.CPS {
		o.Record = 0
	}
	m, err := start(o)
	if err != nil {
		return driver.Result{}, err
	}
	outcomes, limit := m.all(m.s, m.body)
	r, limit := p.result(j, m.s, limit)
	r.State, r.Outcomes = "", []string{}
	seen := map[string]bool{}
	for _, outcome := range p.sorted(outcomes) {
		line := p.line(outcome)
		if seen[line] {
			continue
		}
		seen[line], r.Outcomes = true, append(r.Outcomes, line)
		if j.Record > 0 && !j.All && len(r.More) < mostSchedules {
			o.Record, o.Watch = max(j.Record/min(len(outcomes), mostSchedules), 1), line == canLoop
			r.More = append(r.More, replay(line, outcome.Schedule(), o, start))
		}
	}
	if m.blind && mayHalt(m.body) {
		r.Hidden = []string{canLoop, canAbort, canBlock}
		r.Note = "natural semantics has only the runs that end, so it hides a branch of an or that loops or aborts"
		if !j.Watch {
			j.Warn(r.Note)
		}
	}
	if j.Record > 0 {
		summarise(&r)
	}
	return r, limit
}

func mayHalt(body syntax.Stmt) (may bool) {
	syntax.Inspect(body, func(n syntax.Node) bool {
		switch n.(type) {
		case *syntax.While, *syntax.Repeat, *syntax.For, *syntax.Invoke, *syntax.Abort, *syntax.Check, *syntax.Assume:
			may = true
		}
		return !may
	})
	return may
}

// replay records the run that a schedule makes.
func replay(outcome string, schedule explore.Schedule, o Options, start func(Options) (subject, error)) evidence.Pane {
	m, _ := start(o) // it has started once
	m.s.Oracle = schedule.Oracle()
	pane := evidence.Pane{Title: outcome, Outcome: "normal"}
	if err := m.run(m.s, m.body); core.IsLimit(err) {
		pane.Outcome, pane.Message = "limit", err.Error()
	} else if err != nil {
		pane.Outcome, pane.Message = "error", err.Error()
	}
	pane.Evidence, pane.Steps = m.s.Log.Evidence, m.s.Meter.Steps()
	return pane
}

// summarise makes sure that the first pane of r says what the outcomes are.
func summarise(r *driver.Result) {
	var ending string
	if len(r.More) > 0 && len(r.More) < len(r.Outcomes) {
		ending = fmt.Sprintf("Only %d of the %d outcomes are shown with a run.", len(r.More), len(r.Outcomes))
	}
	if graph, ok := r.Evidence.(*evidence.Graph); ok {
		graph.Ending = ending
		return
	}
	table := &evidence.Table{Caption: "The outcomes", Header: []string{"", "outcome"}}
	for i, line := range r.Outcomes[:min(len(r.Outcomes), mostConfigurations)] {
		table.Rows = append(table.Rows, []string{strconv.Itoa(i + 1), line})
	}
	if r.Note != "" {
		ending = strings.TrimSpace(ending + " " + strings.ToUpper(r.Note[:1]) + r.Note[1:] + ".")
	}
	table.Ending, r.Evidence = ending, table
}

// sorted returns the final states in order, then the exceptions, then the halts.
func (p setup) sorted(outcomes []explore.Outcome) []explore.Outcome {
	type binding struct {
		name  string
		value *big.Int
	}
	type keyed struct {
		explore.Outcome
		kind     string
		bindings []binding
	}
	all := make([]keyed, len(outcomes))
	for i, o := range outcomes {
		all[i].Outcome = o
		if core.NoResult(o.Err) {
			all[i].kind = "2" + p.line(o)
			continue
		} else if o.Err != nil {
			all[i].kind = "1" + o.Err.Error()
		}
		state := p.visible(o.State)
		for _, x := range slices.Sorted(maps.Keys(state)) {
			all[i].bindings = append(all[i].bindings, binding{x, state[x]})
		}
	}
	slices.SortFunc(all, func(a, b keyed) int {
		return cmp.Or(cmp.Compare(a.kind, b.kind), slices.CompareFunc(a.bindings, b.bindings, func(x, y binding) int {
			return cmp.Or(cmp.Compare(x.name, y.name), x.value.Cmp(y.value))
		}))
	})
	for i := range all {
		outcomes[i] = all[i].Outcome
	}
	return outcomes
}
