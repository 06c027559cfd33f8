// Package notation reads derivations as people write them in plain text.
//
// It looks for configurations, arrows, states, rule names and definitions, and
// takes all else for prose or drawing. So a tree may be indented, drawn with
// bars or listed in any order: the reader finds its steps, and not its shape.
package notation

import (
	"context"
	"math/big"
	"strings"

	"denote/syntax/source"
)

// A Derivation is one tree, sequence or graph.
type Derivation struct {
	File    *source.File
	Steps   []*Step   // in the order of the text
	Configs []*Config // all that are written, in the same order
	Facts   []Fact
	Listing string      // the machine's code, if it is listed above its run
	Equal   [][2]*State // that are claimed to be equal
}

// A Config is ⟨code, s⟩, ⟨code, stack, s⟩, ⟨raised e, s⟩ or a lone state.
type Config struct {
	source.Span
	Code        string   // with its abbreviations written out; "" if it is terminal
	Machine     bool     // whether it has a stack
	Stack       []string // top first: numerals, "tt" and "ff"
	Raised      string
	State       *State
	Environment string // what stands before ⊢, or ""

	rawCode, rawState string
}

// A State is the values that are written for some variables.
type State struct {
	Pos     source.Pos
	Values  map[string]*big.Int
	Base    string // a name that is never defined, which gives the other variables their values; or ""
	Partial bool   // whether "…" stands for other variables
}

// A Step is an arrow between two configurations.
type Step struct {
	From, To *Config // To is nil if it is said that there is no derivation
	Arrow    string  // "→", "⇒", "⇓", "▷", or "=" for no transition
	Count    int     // of transitions, or Many
	Rules    []Rule  // that are named for it
	Test     *Fact   // the side condition that is given for it, or nil
	Under    *Step   // the step that it is indented under, or nil
}

// Many is the count of ⇒*.
const Many = -1

// A Fact is A⟦a⟧s = n or B⟦b⟧s = t, or the same as a judgement.
type Fact struct {
	Pos        source.Pos
	Expression string
	State      *State // nil in a Step's Test
	Value      string // a numeral, "tt", "ff" or "raised e"

	rawState string
}

// Read returns the derivations in a file. A line that starts with "== " starts
// another, as in what explain prints. The error is a *source.Error, or the cause of ctx's end.
func Read(ctx context.Context, file *source.File) (all []*Derivation, err error) {
	text := withoutDrawing(file.Text)
	for start := 0; start < len(text); {
		end := len(text)
		if n := strings.Index(text[start:], "\n== "); n >= 0 {
			end = start + n + 1
		}
		if strings.HasPrefix(text[start:], "== ") {
			start = lineEnd(text, start)
		}
		s := &scanner{file: file, text: text[:end], pos: start, definitions: newDefinitions(file), barren: map[rune]int{}}
		d, err := s.derivation(ctx)
		if err != nil {
			return nil, err
		}
		if len(d.Steps)+len(d.Facts) > 0 || len(d.Configs) == 1 {
			all = append(all, d)
		}
		start = end
	}
	if all == nil {
		return nil, file.Errorf(0, "there is no step to check; write each as ⟨S, s⟩ → s′ or ⟨S, s⟩ ⇒ ⟨S′, s′⟩, or in ASCII as <x := 1, [x -> 0]> -> [x -> 1]")
	}
	return all, nil
}

// withoutDrawing returns text with spaces for its comments and for the rails of a tree, byte for byte.
func withoutDrawing(text string) string {
	var b strings.Builder
	rails := strings.NewReplacer("│", "   ", "├─", "      ", "└─", "      ", "\u00a0", "  ", "\r", "\n")
	for line := range strings.Lines(rails.Replace(strings.ReplaceAll(text, "\r\n", " \n"))) {
		code := strings.TrimSuffix(line, "\n")
		for _, opener := range []string{"//", "#"} {
			code, _, _ = strings.Cut(code, opener)
		}
		b.WriteString(code + strings.Repeat(" ", len(strings.TrimSuffix(line, "\n"))-len(code)))
		if strings.HasSuffix(line, "\n") {
			b.WriteByte('\n')
		}
	}
	return b.String()
}

func lineEnd(text string, pos int) int {
	if n := strings.IndexByte(text[pos:], '\n'); n >= 0 {
		return pos + n
	}
	return len(text)
}

// oneLine returns text with one space for each run of white space.
func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// Squeezed returns text with no white space.
func Squeezed(text string) string { return strings.Join(strings.Fields(text), "") }
