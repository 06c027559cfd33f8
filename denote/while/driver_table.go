package while

import (
	"slices"
	"strconv"
	"strings"

	"denote/denote/evidence"
	"denote/denote/internal/driver"
)

// withApproximations turns the records of direct semantics from several states
// into a table of F⁰(⊥), F¹(⊥), ... for each loop that is inside no other.
func withApproximations(r driver.Result) driver.Result {
	var loops [][]column
	for _, pane := range r.More {
		chains := pane.Evidence.(*evidence.Chains)
		for i, chain := range chains.Loops {
			if slices.ContainsFunc(chains.Loops[:i], func(earlier *evidence.Chain) bool {
				return earlier.Span.Start <= chain.Span.Start && chain.Span.End <= earlier.Span.End
			}) {
				continue
			}
			k := slices.IndexFunc(loops, func(columns []column) bool { return columns[0].Span == chain.Span })
			if k < 0 {
				k, loops = len(loops), append(loops, nil)
			}
			if !slices.ContainsFunc(loops[k], func(c column) bool { return c.Entry == chain.Entry }) {
				loops[k] = append(loops[k], column{chain, chains.Ending != "" && !chains.Cut})
			}
		}
	}
	for i, columns := range loops {
		if i == 0 {
			r.Evidence, r.More = approximations(columns), nil
		} else {
			r.More = append(r.More, evidence.Pane{Title: "direct", Evidence: approximations(columns)})
		}
	}
	return r
}

// A column is the chain of a loop at one state.
type column struct {
	*evidence.Chain
	never bool // with no Result, no approximation is defined; or else a limit left that open
}

// at returns Fⁿ(⊥) s.
func (c column) at(n int) string {
	switch {
	case n < len(c.Reached), c.Result == "" && c.never:
		return "⊥"
	case c.Result == "":
		return "?"
	}
	return c.Result
}

// approximations has a row for each n up to that at which the last column is
// defined. Of a long stretch with no change, it leaves out the middle.
func approximations(columns []column) *evidence.Table {
	const fewest, whole = 3, 20
	table := &evidence.Table{Caption: "the approximations of FIX F for " + columns[0].Loop, Span: columns[0].Span, Header: []string{"s"}}
	last, longest, changes := fewest, 0, map[int]bool{}
	for _, c := range columns {
		if table.Header, longest = append(table.Header, c.Entry), max(longest, len(c.Reached)); c.Result != "" {
			last, changes[len(c.Reached)] = max(last, len(c.Reached)), true
		}
	}
	row := func(name string, cell func(column) string) {
		cells := []string{name}
		for _, c := range columns {
			cells = append(cells, cell(c))
		}
		table.Rows = append(table.Rows, cells)
	}
	for n := range last + 1 {
		if n <= whole || changes[n] || changes[n+1] {
			row("F"+superscript(n)+"(⊥) s", func(c column) string { return c.at(n) })
		} else if table.Rows[len(table.Rows)-1][0] != "⋮" {
			row("⋮", func(column) string { return "" })
		}
	}
	row("FIX F s", func(c column) string { return c.at(longest) })
	return table
}

func superscript(n int) string {
	return strings.Map(func(digit rune) rune { return []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")[digit-'0'] }, strconv.Itoa(n))
}
