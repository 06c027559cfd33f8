package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"denote/denote/evidence"
	"denote/denote/style"
)

// How many initial states the ranges of a job may give.
const mostStates, mostExplained = 100_000, 200

// rowSteps bounds each run of a table that was given no step limit, since one
// state from which the program never ends would hold up all the others.
const rowSteps = 10_000_000

// starts returns the initial states that arguments such as x=1..4 y=7 give, the
// last range turning fastest. It returns nil if there is no range.
func starts(args []string, most int) ([]map[string]*big.Int, error) {
	text := strings.Join(args, " ")
	if !strings.Contains(text, "..") {
		return nil, nil
	}
	ranges := regexp.MustCompile(`([^\s=,]+)\s*\.\.\s*([^\s=,]+)`)
	low, err := InitialState([]string{ranges.ReplaceAllString(text, "$1")})
	high, otherErr := InitialState([]string{ranges.ReplaceAllString(text, "$2")})
	if err = cmp.Or(err, otherErr); err != nil {
		return nil, Usagef("%w; a range is written x=1..4", err)
	}
	states := []map[string]*big.Int{{}}
	for _, x := range slices.Sorted(maps.Keys(low)) {
		if high[x] == nil || high[x].Cmp(low[x]) < 0 {
			return nil, Usagef("the range of %s is empty; write the lower end first, as in %[1]s=1..4", x)
		}
		var wider []map[string]*big.Int
		for _, state := range states {
			for n := low[x]; n.Cmp(high[x]) <= 0; n = new(big.Int).Add(n, big.NewInt(1)) {
				if len(wider) == most {
					return nil, Usagef("these ranges give more than %d initial states", most)
				}
				wider = append(wider, maps.Clone(state))
				wider[len(wider)-1][x] = n
			}
		}
		states = wider
	}
	return states, nil
}

// Inline returns the lines of a state as one: "x = 1, y = 2".
func Inline(state string) string {
	return cmp.Or(strings.ReplaceAll(strings.TrimSpace(state), "\n", ", "), "no variable is set")
}

// OverRanges carries out a job by run, once for each initial state if its
// arguments have ranges. Then the result is a table, or with Job.All the outcomes
// of them all; each run has the limits to itself; and Result.More has their records.
func OverRanges(ctx context.Context, j Job, run func(context.Context, Job) (Result, error)) (all Result, limit error) {
	most := mostStates
	if !j.All && j.Record > 0 {
		most = mostExplained
	}
	states, err := starts(j.Args, most)
	if err != nil {
		return Result{}, err
	} else if states == nil {
		return run(ctx, j)
	}
	if j.Watch, j.Record = true, min(j.Record, max(j.Record/len(states), 1000)); j.All {
		j.Record = 0
	}
	j.Limits.MaxSteps = cmp.Or(j.Limits.MaxSteps, rowSteps)
	var rows []row
	for _, state := range states {
		start := FormatState(state)
		j.Args = []string{start}
		r, err := run(ctx, j)
		if _, wrong := errors.AsType[*UsageError](err); wrong {
			return Result{}, err
		}
		if _, cut := errors.AsType[*style.LimitError](err); cut || err != nil && ctx.Err() != nil {
			limit = cmp.Or(limit, fmt.Errorf("%w from %s", err, Inline(start)))
		}
		rows = append(rows, newRow(start, r, err))
		all.Style, all.Steps, all.Note = r.Style, all.Steps+r.Steps, cmp.Or(all.Note, r.Note)
		for _, hidden := range r.Hidden {
			all.Hidden = append(all.Hidden, Inline(start)+" → "+hidden)
		}
		if r.Evidence != nil {
			all.More = append(all.More, evidence.Pane{Title: "from " + Inline(start), Evidence: r.Evidence, Steps: r.Steps})
		}
		if ctx.Err() != nil {
			break
		}
	}
	if !j.All {
		all.State, all.Evidence = tabulate(rows), summary(rows)
		return all, limit
	}
	all.Outcomes = []string{}
	for _, r := range rows {
		for _, end := range r.ends {
			all.Outcomes = append(all.Outcomes, Inline(r.start)+" → "+end)
		}
	}
	return all, limit
}

// A row is how the runs from one state end.
type row struct {
	start string   // as lines
	ends  []string // each as a line
	state string   // as lines, if that is the whole story
}

func newRow(start string, r Result, err error) row {
	switch {
	case err != nil:
		return row{start: start, ends: append(r.Outcomes, err.Error())}
	case r.Outcomes != nil:
		return row{start: start, ends: r.Outcomes}
	}
	return row{start, []string{Inline(r.State)}, r.State}
}

func summary(rows []row) *evidence.Table {
	table := &evidence.Table{Caption: "The run from each state", Header: []string{"from", "to"}}
	for _, r := range rows {
		table.Rows = append(table.Rows, []string{Inline(r.start), Shorten(strings.Join(r.ends, "; "), 0)})
	}
	return table
}

// tabulate returns a column for each variable of the first state, an arrow, and
// a column for each of the last. A run with no last state has a sentence there.
func tabulate(rows []row) string {
	const arrow = " →" // no variable's name
	cells := make([]map[string]string, len(rows))
	before, after := map[string]int{}, map[string]int{} // the widths of the columns
	read := func(into map[string]string, side, state string, widths map[string]int) {
		for line := range strings.Lines(state) {
			if x, value, ok := strings.Cut(strings.TrimSpace(line), " = "); ok {
				into[side+x], widths[x] = value, max(widths[x], len(value), len([]rune(x)))
			}
		}
	}
	for i, r := range rows {
		cells[i] = map[string]string{}
		read(cells[i], "", r.start, before)
		read(cells[i], arrow, r.state, after)
	}
	columns := func(widths map[string]int, cell func(x string) string) string {
		var texts []string
		for _, x := range slices.Sorted(maps.Keys(widths)) {
			texts = append(texts, fmt.Sprintf("%*s", widths[x], cell(x)))
		}
		return strings.Join(texts, "  ")
	}
	name := func(x string) string { return x }
	lines := []string{strings.TrimRight(columns(before, name)+"  →  "+columns(after, name), " ")}
	for i, r := range rows {
		end := strings.Join(r.ends, "; ")
		if strings.Contains(r.state, " = ") {
			end = columns(after, func(x string) string { return cmp.Or(cells[i][arrow+x], "-") })
		}
		lines = append(lines, columns(before, func(x string) string { return cells[i][x] })+"  →  "+end)
	}
	return Lines(lines)
}
