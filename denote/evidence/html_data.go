package evidence

import (
	"bytes"
	"cmp"
	"compress/flate"
	"encoding/base64"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"unicode/utf16"

	"denote/syntax/source"
)

// The page's data. Texts and spans are kept once, and entries are arrays of
// their indices; page/panes.js names the columns. A formula is a list of parts,
// each an index into Parts. Index 0 is the empty text, and no span.
type pageData struct {
	Language string     `json:"language"`
	Source   string     `json:"source"`
	Texts    []string   `json:"texts"`
	Spans    [][2]int   `json:"spans"` // in UTF-16 units, as JavaScript counts
	Parts    [][3]int   `json:"parts"` // role, name, text
	Panes    []pagePane `json:"panes"`

	columns int // the longest text to keep
	texts   map[string]int
	spans   map[source.Span]int
	parts   map[Part]int
}

type pagePane struct {
	Kind    string   `json:"kind"`
	Title   string   `json:"title"`
	Outcome string   `json:"outcome"`
	Message string   `json:"message"`
	Output  string   `json:"output"`
	Note    string   `json:"note"`
	Arrow   string   `json:"arrow,omitempty"`
	Code    [][3]int `json:"code,omitempty"` // text, depth, span
	Entries [][]int  `json:"entries"`
	Extra   [][]int  `json:"extra"` // a trace's points, a graph's edges, or a table's caption and rows
}

const (
	plainDataSize = 1 << 20 // larger data is compressed
	dataAllowance = 4 << 20 // for each 10,000 entries of the longest pane, beside the source
	outputColumns = 100_000
)

// pageData returns the text of the page's data element, and its encoding. If
// that would be too large, as when every state holds a huge number, it cuts
// the texts shorter.
func (r Report) pageData() (data []byte, encoding string, err error) {
	for _, columns := range []int{MaxText + 1, 400, 100} {
		d := r.collect(columns)
		if data, err = json.Marshal(d); err != nil || len(data) <= plainDataSize { // Marshal escapes '<'
			return data, "json", err
		}
		if data, err = deflate(data); err != nil {
			return nil, "", err
		}
		entries := 0
		for _, pane := range d.Panes {
			entries = max(entries, len(pane.Entries))
		}
		if len(data) <= len(d.Source)/2+max(dataAllowance, dataAllowance/10_000*entries) {
			break
		}
	}
	return data, "deflate", nil
}

// deflate returns data compressed, as a JSON string in base 64.
func deflate(data []byte) ([]byte, error) {
	var packed bytes.Buffer
	w, err := flate.NewWriter(&packed, flate.DefaultCompression)
	if err != nil {
		return nil, err
	}
	_, err = w.Write(data)
	err = errors.Join(err, w.Close())
	return []byte(`"` + base64.StdEncoding.EncodeToString(packed.Bytes()) + `"`), err
}

func (r Report) collect(columns int) *pageData {
	d := &pageData{
		Language: r.Language, Texts: []string{""}, Spans: [][2]int{{}}, Parts: [][3]int{}, Panes: []pagePane{},
		columns: columns, texts: map[string]int{"": 0}, spans: map[source.Span]int{{}: 0}, parts: map[Part]int{},
	}
	if r.File != nil {
		d.Source = r.File.Text
	}
	for _, pane := range r.Panes {
		d.Panes = append(d.Panes, d.pane(pane))
	}
	d.convertSpans()
	return d
}

func (d *pageData) pane(p Pane) pagePane {
	e, note := p.contents()
	pane := pagePane{
		Kind: "none", Title: p.Title, Outcome: p.Outcome, Message: clip(p.Message, MaxText),
		Output: clip(p.Output, outputColumns), Note: note, Entries: [][]int{}, Extra: [][]int{},
	}
	add := func(entry ...[]int) { pane.Entries = append(pane.Entries, slices.Concat(entry...)) }
	switch e := e.(type) {
	case *Derivation:
		pane.Kind = "tree"
		for _, r := range outline(e.Roots) {
			add([]int{d.span(r.Span), r.depth, r.level, r.margin, d.text(r.name()), d.text(r.Condition), int(r.Status), r.Omitted, len(r.Subject)},
				d.formula(r.conclusion()))
		}
	case *Sequence:
		pane.Kind, pane.Arrow = "sequence", e.arrow()
		for _, in := range e.Code {
			pane.Code = append(pane.Code, [3]int{d.text(in.Text), in.Depth, d.span(in.Span)})
		}
		for _, s := range e.Steps {
			add([]int{d.span(s.Span), s.Number, d.text(strings.Join(withCase(s.Rules, s.Case), " › "))}, d.formula(s.Config))
		}
	case *Chains:
		pane.Kind = "chains"
		for _, c := range e.Loops {
			loop := []int{d.span(c.Span), d.text(c.Loop), d.text(c.Entry)}
			for n, reached := range c.Reached {
				add(loop, []int{n, d.text(reached), 0})
			}
			if c.Result != "" || len(c.Reached) == 0 {
				add(loop, []int{len(c.Reached), 0, d.text(c.Result)})
			}
		}
	case *Trace:
		pane.Kind = "trace"
		earlier := e.earlier()
		for i, t := range e.Transfers {
			add([]int{d.span(t.Span), t.Number, d.text(t.Statement), d.text(string(t.Took)), d.text(t.Detail), t.Depth, i - earlier[i]},
				d.formula(t.State))
		}
		pane.Extra = d.points(e)
	case *Graph:
		pane.Kind, pane.Arrow = "configurations", e.arrow()
		for i, v := range e.Vertices {
			var span source.Span
			for _, edge := range v.Edges {
				pane.Extra = append(pane.Extra, []int{i, edge.To, d.span(edge.Span), d.text(strings.Join(withCase(edge.Rules, edge.Case), " › "))})
				span = cmp.Or(span, edge.Span)
			}
			add([]int{d.span(span), d.text(v.End)}, d.formula(v.Config))
		}
	case *Table:
		pane.Kind = "table"
		for _, row := range append([][]string{{e.Caption}, e.Header}, e.Rows...) {
			cells := make([]int, len(row))
			for i, cell := range row {
				cells[i] = d.text(cell)
			}
			pane.Extra = append(pane.Extra, cells)
		}
	}
	return pane
}

// points lists each point's span and statement, and then each of its exits.
func (d *pageData) points(t *Trace) [][]int {
	rows := [][]int{}
	if t.Points == nil {
		return rows
	}
	for _, p := range t.Points() {
		row := []int{d.span(p.Span), d.text(p.Statement)}
		for _, e := range p.Exits {
			row = append(row, d.text(string(e.Took)), d.text(e.Detail), e.To)
		}
		rows = append(rows, row)
	}
	return rows
}

// intern returns the index of key in table, where it adds entry() if it is new.
func intern[K comparable, V any](index map[K]int, table *[]V, key K, entry func() V) int {
	i, ok := index[key]
	if !ok {
		i = len(*table)
		index[key], *table = i, append(*table, entry())
	}
	return i
}

func (d *pageData) text(text string) int {
	return intern(d.texts, &d.Texts, text, func() string { return visible(clip(text, d.columns)) })
}

func (d *pageData) span(span source.Span) int {
	return intern(d.spans, &d.Spans, span, func() [2]int { return [2]int{int(span.Start), int(span.End)} })
}

func (d *pageData) formula(parts []Part) []int {
	indices := make([]int, len(parts))
	for i, p := range parts {
		indices[i] = intern(d.parts, &d.Parts, p, func() [3]int { return [3]int{int(p.role), d.text(p.Name), d.text(p.Text)} })
	}
	return indices
}

// convertSpans turns byte offsets into UTF-16 offsets, in one pass over the source.
func (d *pageData) convertSpans() {
	var offsets []*int
	for i := range d.Spans {
		offsets = append(offsets, &d.Spans[i][0], &d.Spans[i][1])
	}
	slices.SortFunc(offsets, func(a, b *int) int { return cmp.Compare(*a, *b) })
	units := 0
	for at, r := range d.Source {
		for len(offsets) > 0 && *offsets[0] <= at {
			*offsets[0], offsets = units, offsets[1:]
		}
		units += utf16.RuneLen(r)
	}
	for _, offset := range offsets {
		*offset = units
	}
}
