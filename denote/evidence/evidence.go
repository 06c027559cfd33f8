// Package evidence records how an evaluator gave a program its meaning, and
// shows the record as text, LaTeX, JSON or an HTML page. It knows no language.
//
// The records of a run are a [Derivation], a [Sequence], [Chains] and a [Trace];
// those of many runs, a [Graph] and a [Table]. Each is its own recorder: the zero value is ready for use, and a nil
// pointer records nothing. An evaluator asks On before it formats anything, so
// that a run without evidence pays for one comparison:
//
//	if d.On() {
//		d.Begin(stmt.Span(), evidence.Config(evidence.Code(text), evidence.State(s))...)
//	}
//
// A recorder is for one goroutine.
package evidence

import (
	"denote/syntax/source"
)

// Evidence is a *Derivation, a *Sequence, a *Chains, a *Trace, a *Graph or a *Table.
type Evidence interface {
	// On reports whether the recorder still takes entries.
	On() bool

	prune(selection) Evidence
}

// A Budget bounds the size of a record. It is part of every recorder.
type Budget struct {
	Limit int  // the most entries to keep; 0 means all
	Cut   bool // set once an entry was refused; the recorder is off from then on

	// Ending is a sentence on how the record would go on, if the run has no
	// result: "Step 3 is step 0 again, so the sequence is infinite."
	Ending string

	used  int
	texts map[string]string // one copy of each text, since a loop repeats them
}

// admit counts one entry, if there is room for it.
func (b *Budget) admit() bool {
	if b.Limit > 0 && b.used >= b.Limit {
		b.Cut = true
		return false
	}
	b.used++
	return true
}

// A Report is what the renderers show: a program, and one pane for each
// account of it. Explaining or proving gives one pane, comparing one a style.
type Report struct {
	File     *source.File
	Language string // "lua", "term", "while", "tiny", "rho" or "machine"; picks the highlighting
	Verdict  string // a line that starts with "agree", "proved", ...; "" if there is none
	Detail   string // more about the verdict: the first difference, a counterexample
	Panes    []Pane
	Columns  int // the width of text; 0 means 80
}

// A Pane is one account of a program, and how the run behind it ended.
type Pane struct {
	Title    string   // the style's name, or "proof"
	Evidence Evidence // nil if the style keeps none
	Outcome  string   // "normal", "error", "limit" or another word of a comparison; "" if nothing ran
	Message  string   // the error, or the limit that was reached
	Steps    int64
	Output   string // what the run printed
}
