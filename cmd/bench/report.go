package main

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"time"
)

// A quantity is something measured. Its amount is 0 where there is no figure.
type quantity struct {
	amount func(result) float64
	format func(float64) string
}

func elapsed() quantity {
	return quantity{
		amount: func(r result) float64 { return float64(r.time) / float64(time.Millisecond) },
		format: func(ms float64) string {
			if ms < 20 {
				return fmt.Sprintf("%.2f ms", ms)
			}
			return fmt.Sprintf("%.0f ms", ms)
		},
	}
}

func resident() quantity {
	return quantity{
		amount: func(r result) float64 { return float64(r.memory) / (1 << 20) },
		format: func(mb float64) string { return fmt.Sprintf("%.1f MB", mb) },
	}
}

// report returns the results as Markdown.
func report(o options, interpreters []interpreter, rows []row) string {
	var b strings.Builder
	clock := "Elapsed"
	if o.cpu {
		clock = "Processor"
	}
	fmt.Fprintf(&b, "%s time as a ratio to %s, best of %d (%s, %s/%s, %d cores). Lower is better.\n\n",
		clock, interpreters[0].name, o.rounds, runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	b.WriteString(markdown(table(elapsed(), interpreters, rows)))
	fmt.Fprintf(&b, "\nPeak resident memory as a ratio to %s.\n\n", interpreters[0].name)
	b.WriteString(markdown(table(resident(), interpreters, rows)))

	denote := slices.IndexFunc(interpreters, func(in interpreter) bool { return in.isDenote })
	glua := slices.IndexFunc(interpreters, func(in interpreter) bool { return in.name == "glua" })
	if last := rows[len(rows)-1]; last.name == startup && glua >= 0 {
		if ours, theirs := last.results[denote].time, last.results[glua].time; ours > 0 && theirs > 0 {
			fmt.Fprintf(&b, "\nOn an empty script, denote takes %.2f times as long as glua.\n", float64(ours)/float64(theirs))
		}
	}
	return b.String()
}

// table returns a heading, the workloads, their mean, and then the other rows.
func table(q quantity, interpreters []interpreter, rows []row) [][]string {
	heading := []string{"program"}
	for _, in := range interpreters {
		heading = append(heading, in.name)
	}
	lines, others := [][]string{heading}, [][]string(nil)
	ratios := make([][]float64, len(interpreters))
	for _, r := range rows {
		line, base := []string{r.label()}, q.amount(r.results[0])
		for i, result := range r.results {
			amount := q.amount(result)
			cell := q.format(amount)
			switch {
			case errors.Is(result.fault, errDiffers):
				cell = "differs"
			case result.fault != nil:
				cell = "fails"
			case amount == 0:
				cell = "unknown"
			case i > 0 && base > 0:
				cell = fmt.Sprintf("%.2f (%s)", amount/base, cell)
				if r.isWorkload() {
					ratios[i] = append(ratios[i], amount/base)
				}
			}
			line = append(line, cell)
		}
		if r.isWorkload() {
			lines = append(lines, line)
		} else {
			others = append(others, line)
		}
	}
	if workloads := len(lines) - 1; workloads > 1 && len(interpreters) > 1 {
		line := []string{"geometric mean", ""}
		for _, column := range ratios[1:] {
			line = append(line, meanCell(column, workloads))
		}
		lines = append(lines, line)
	}
	return append(lines, others...)
}

func (p program) label() string {
	if p.file != p.twin {
		return p.name + " (While)"
	}
	return p.name
}

// meanCell shows the geometric mean of ratios, and says so if they are fewer than the workloads.
func meanCell(ratios []float64, workloads int) string {
	if len(ratios) == 0 {
		return "unknown"
	}
	logs := 0.0
	for _, ratio := range ratios {
		logs += math.Log(ratio)
	}
	cell := fmt.Sprintf("**%.2f**", math.Exp(logs/float64(len(ratios))))
	if len(ratios) < workloads {
		cell += fmt.Sprintf(" (%d of %d)", len(ratios), workloads)
	}
	return cell
}

// markdown lays out a table whose first line is its heading.
func markdown(lines [][]string) string {
	widths, rule := make([]int, len(lines[0])), make([]string, len(lines[0]))
	for i := range widths {
		for _, line := range lines {
			widths[i] = max(widths[i], len(line[i]), 3)
		}
		rule[i] = strings.Repeat("-", widths[i])
	}
	var b strings.Builder
	for _, line := range slices.Insert(lines, 1, rule) {
		for i, cell := range line {
			fmt.Fprintf(&b, "| %-*s ", widths[i], cell)
		}
		b.WriteString("|\n")
	}
	return b.String()
}
