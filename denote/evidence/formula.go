package evidence

import (
	"strings"
	"unicode/utf8"

	"denote/syntax/source"
)

// MaxText is the most bytes of one part that a recorder keeps; it cuts the rest
// to "…". A printer may stop once it has passed this length, and should, or a
// long program costs its whole length at every step.
const MaxText = 2000

// A role says what a part is, and so how it is set and abbreviated.
type role uint8

const (
	notationRole role = iota
	codeRole
	stateRole
	valueRole
	assertionRole
)

// A Part is a piece of a judgement or of a configuration. Its text is plain:
// any bytes, on one line, with no markup.
type Part struct {
	Name string // what a configuration calls it: "code", "stack", "σ"; may be ""
	Text string
	role role
}

// Notation is the semantics' own punctuation, with its spaces: "⟨", ", ", " → ", " ⇓ ".
func Notation(text string) Part { return Part{Text: text, role: notationRole} }

// Code is a statement, an expression or machine code. A long one is abbreviated S₁, S₂, ...
func Code(text string) Part { return Part{Text: text, role: codeRole} }

// State is a state, a store or an environment, such as "[x ↦ 5, y ↦ 7]". A long
// one is abbreviated s₁, s₂, ... Changes are found between its commas.
func State(text string) Part { return Part{Text: text, role: stateRole} }

// Value is a result, a stack or an outcome flag. A long one is abbreviated v₁, v₂, ...
func Value(text string) Part { return Part{Text: text, role: valueRole} }

// Assertion is a formula of a program logic. A long one is abbreviated P₁, P₂, ...
func Assertion(text string) Part { return Part{Text: text, role: assertionRole} }

// Named returns p under a name.
func (p Part) Named(name string) Part {
	p.Name = name
	return p
}

// Quote is the Code at a span of a file: its first line, then "…" if it has more.
func Quote(file *source.File, span source.Span) Part {
	end := min(max(int(span.End), 0), len(file.Text))
	start := min(max(int(span.Start), 0), end)
	text := file.Text[start:min(end, start+MaxText+1)]
	if i := strings.IndexAny(text, "\r\n"); i >= 0 {
		text = strings.TrimRight(text[:i], " \t") + " …"
	}
	return Code(text)
}

// A Formula is parts that are read one after another.
type Formula []Part

// Config is ⟨a, b, ...⟩.
func Config(parts ...Part) Formula {
	f := Formula{Notation("⟨")}
	for i, p := range parts {
		if i > 0 {
			f = append(f, Notation(", "))
		}
		f = append(f, p)
	}
	return append(f, Notation("⟩"))
}

// String returns the parts' texts, joined.
func (f Formula) String() string {
	var b strings.Builder
	for _, p := range f {
		b.WriteString(p.Text)
	}
	return b.String()
}

// keep returns the record's own copy of parts.
func (b *Budget) keep(parts []Part) Formula {
	kept := make(Formula, len(parts))
	for i, p := range parts {
		p.Text = b.keepText(p.Text)
		kept[i] = p
	}
	return kept
}

func (b *Budget) keepText(text string) string {
	if len(text) > MaxText {
		end := MaxText
		for end > MaxText-utf8.UTFMax && !utf8.RuneStart(text[end]) {
			end--
		}
		text = text[:end] + "…"
	}
	if kept, ok := b.texts[text]; ok {
		return kept
	}
	if b.texts == nil {
		b.texts = map[string]string{}
	}
	b.texts[text] = text
	return text
}
