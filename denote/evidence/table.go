package evidence

import (
	"strings"

	"denote/syntax/source"
)

// A Table sets side by side what several runs give, such as the approximations
// of a loop at several states.
type Table struct {
	Budget
	Caption string
	Span    source.Span // of what it is about
	Header  []string
	Rows    [][]string // each as long as Header; the first cell names the row
}

// On reports whether t still takes entries.
func (t *Table) On() bool { return t != nil && !t.Cut }

func (t *Table) prune(s selection) Evidence {
	if s.hasSpan(t.Span) {
		return t
	}
	return &Table{Budget: Budget{used: 1}}
}

// bands splits a table into tables of so many columns of text, each with the first column.
func (t *Table) bands(room int) (bands [][][]string) {
	all := append([][]string{t.Header}, t.Rows...)
	widths := make([]int, len(t.Header))
	for _, row := range all {
		for i, cell := range row {
			widths[i] = max(widths[i], width(visible(cell))+2)
		}
	}
	for start, end := 1, 1; start < len(widths); start = end {
		for used := widths[0]; end < len(widths) && (end == start || used+widths[end] <= room+2); end++ {
			used += widths[end]
		}
		band := make([][]string, len(all))
		for r, row := range all {
			for i, cell := range row[:end] {
				if cell = visible(cell); i == 0 || i >= start {
					band[r] = append(band[r], cell+strings.Repeat(" ", widths[i]-width(cell)))
				}
			}
		}
		bands = append(bands, band)
	}
	return bands
}

func (t *textWriter) table(table *Table) {
	caption := clip(table.Caption, t.twoLines())
	if line := t.lineNumber(table.Span); line != "" {
		caption = "line " + line + ": " + caption
	}
	t.wrap("", "    ", caption)
	for _, band := range table.bands(t.columns) {
		t.line("")
		for _, row := range band {
			t.line(strings.Join(row, ""))
		}
	}
}

func (l *latexWriter) table(table *Table) {
	const room, pageRows = 130, 30
	l.entry(l.onLine(table.Span), l.code(table.Caption).source)
	for _, band := range table.bands(room) {
		for rows := band[1:]; len(rows) > 0; rows = rows[min(len(rows), pageRows):] {
			l.printf("\\fit{\\begin{tabular}{l|%s}\n", strings.Repeat("l", len(band[0])-1))
			l.tableRow(band[0])
			l.printf("\\hline\n")
			for _, row := range rows[:min(len(rows), pageRows)] {
				l.tableRow(row)
			}
			l.printf("\\end{tabular}}\n")
		}
	}
}

func (l *latexWriter) tableRow(row []string) {
	cells := make([]string, len(row))
	for i, cell := range row {
		cells[i] = l.code(clip(strings.TrimRight(cell, " "), MaxText/10)).source
	}
	l.printf("%s \\\\\n", strings.Join(cells, " & "))
}

type jsonTable struct {
	Caption string     `json:"caption"`
	Line    int        `json:"line,omitempty"`
	Header  []string   `json:"header"`
	Rows    [][]string `json:"rows"`
}

func (j *jsonWriter) table(t *Table) {
	j.raw(",\n")
	writeFields(j, jsonTable{t.Caption, lineOf(j.file, t.Span), t.Header, t.Rows})
}
