package evidence

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// visible spells out what a terminal would act on or could not show: control
// characters, changes of writing direction, and bytes that are not UTF-8.
func visible(text string) string {
	var b strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == '\t':
			b.WriteByte(' ')
		case r == '\n':
			b.WriteString(`\n`)
		case size == 1 && (r == utf8.RuneError || unicode.IsControl(r)):
			fmt.Fprintf(&b, `\x%02X`, text[0])
		case r >= utf8.RuneSelf && (unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)):
			fmt.Fprintf(&b, `\u%04X`, r)
		default:
			b.WriteRune(r)
		}
		text = text[size:]
	}
	return b.String()
}

// runeWidth returns the columns that r takes on a terminal.
func runeWidth(r rune) int {
	switch {
	case r < 0x300:
		return 1
	case unicode.Is(unicode.Mn, r):
		return 0
	case r >= 0x1100 && r <= 0x115f, r >= 0x2e80 && r <= 0xa4cf, r >= 0xac00 && r <= 0xd7a3,
		r >= 0xf900 && r <= 0xfaff, r >= 0xff01 && r <= 0xff60, r >= 0x1f300 && r <= 0x3ffff:
		return 2
	}
	return 1
}

func width(text string) int {
	columns := 0
	for _, r := range text {
		columns += runeWidth(r)
	}
	return columns
}

// fitting returns the length of the longest start of text that fits in columns.
func fitting(text string, columns int) int {
	for i, r := range text {
		if columns -= runeWidth(r); columns < 0 {
			return i
		}
	}
	return len(text)
}

// clip cuts text to columns, after a whole word if it can, and marks the cut.
func clip(text string, columns int) string {
	if fitting(text, columns) == len(text) {
		return text
	}
	text = text[:fitting(text, columns-2)]
	if space := strings.LastIndexByte(text, ' '); space > len(text)/2 {
		text = text[:space]
	}
	return text + " …"
}

// breakPoint returns where to end a line that starts text and has columns to
// fill: before a judgement's arrow, else after a separator, else at a space.
func breakPoint(text string, columns int) int {
	end := fitting(text, columns)
	if end == len(text) {
		return end
	}
	for _, arrow := range []string{" → ", " ⇓ ", " ⇒ "} {
		if i := strings.LastIndex(text[:end], arrow); i > end/4 {
			return i
		}
	}
	for _, separator := range []string{", [", "], ", "; ", ", ", " : ", " "} {
		if i := strings.LastIndex(text[:end], separator); i > end/3 {
			return i + strings.LastIndexByte(separator, ' ')
		}
	}
	return end
}

// changes returns the bindings in the states of now that are not in before.
func changes(before, now []Part) []string {
	old := map[Part]bool{}
	for _, p := range before {
		for _, binding := range bindings(p) {
			old[State(binding).Named(p.Name)] = true
		}
	}
	var changed []string
	for _, p := range now {
		for _, binding := range bindings(p) {
			if !old[State(binding).Named(p.Name)] {
				changed = append(changed, binding)
			}
		}
	}
	return changed
}

// bindings splits a state at the commas that are outside its values.
func bindings(p Part) []string {
	text := p.Text
	if p.role != stateRole || text == "" {
		return nil
	}
	if text[0] == '[' || text[0] == '{' {
		text = text[1:]
	}
	var list []string
	depth, start, quoted := 0, 0, false
	for i := 0; i < len(text) && depth >= 0; i++ {
		switch c := text[i]; {
		case quoted && c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '[' || c == '{' || c == '(':
			depth++
		case c == ']' || c == '}' || c == ')':
			if depth--; depth < 0 {
				text = text[:i]
			}
		case c == ',' && depth == 0:
			list = append(list, strings.TrimSpace(text[start:i]))
			start = i + 1
		}
	}
	if last := strings.TrimSpace(text[start:]); last != "" && !strings.HasSuffix(last, "…") {
		list = append(list, last)
	}
	return list
}

// configuration is ⟨a, b⟩, or a alone: a final state has no brackets.
func configuration(parts []Part) Formula {
	if len(parts) <= 1 {
		return parts
	}
	return Config(parts...)
}

// approximation is "Fⁿ(⊥)".
func approximation(n int) string {
	digits := []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")
	return "F" + strings.Map(func(r rune) rune { return digits[r-'0'] }, strconv.Itoa(n)) + "(⊥)"
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

// remark returns what must be said of a judgement with this status, if anything.
func (s Status) remark() string {
	return [...]string{Holds: "", Unfinished: "unfinished", Fails: "fails", Unknown: "undecided", Underivable: "no derivation"}[s]
}

// conclusion returns the whole judgement.
func (n *Node) conclusion() Formula {
	return append(n.Subject[:len(n.Subject):len(n.Subject)], n.Result...)
}

// label returns the continuation, with its detail.
func (t Transfer) label() string {
	if t.Detail == "" {
		return string(t.Took)
	}
	return string(t.Took) + " (" + t.Detail + ")"
}

// news returns a copy of the configuration of step i. A state that a letter
// names, and that the step left as it was, is just that letter.
func (q *Sequence) news(i int) []Part {
	config := slices.Clone(q.Steps[i].Config)
	if i == 0 || q.Steps[i-1].Number != q.Steps[i].Number-1 {
		return config
	}
	for j, p := range config {
		if p.role == stateRole && width(p.Name) == 1 && slices.Contains(q.Steps[i-1].Config, p) {
			config[j].Text = p.Name
		}
	}
	return config
}

func (q *Sequence) arrow() string {
	if q.Arrow == "" {
		return "⇒"
	}
	return strings.TrimSpace(q.Arrow)
}

// contents returns the pane's evidence, or nil if it has no entries, and a
// sentence to show with it if it is empty or incomplete.
func (p Pane) contents() (Evidence, string) {
	var budget *Budget
	entries, none := 0, "There is nothing to show."
	switch e := p.Evidence.(type) {
	case *Derivation:
		if e != nil {
			budget, entries = &e.Budget, len(e.Roots)
		}
	case *Sequence:
		if e != nil {
			budget, entries = &e.Budget, len(e.Steps)
		}
	case *Chains:
		if e != nil {
			budget, entries, none = &e.Budget, len(e.Loops), "No loop is entered, so there is no fixed point to approximate."
		}
	case *Trace:
		if e != nil {
			budget, entries = &e.Budget, len(e.Transfers)
		}
	case *Graph:
		if e != nil {
			budget, entries = &e.Budget, len(e.Vertices)
		}
	case *Table:
		if e != nil {
			budget, entries = &e.Budget, len(e.Rows)
		}
	}
	switch {
	case entries == 0 && budget != nil && budget.used == 0 && budget.Ending != "":
		return nil, budget.Ending
	case entries == 0 && budget != nil && budget.used > 0:
		return nil, "Nothing was recorded on these lines."
	case entries == 0:
		return nil, none
	case budget.Cut:
		return p.Evidence, strings.TrimSpace(fmt.Sprintf("Only the first %d entries were recorded. %s", budget.Limit, budget.Ending))
	}
	return p.Evidence, budget.Ending
}

// textLines splits what a program printed, or a message, into lines.
func textLines(text string) []string {
	if text == "" {
		return nil
	}
	return strings.Split(strings.TrimSuffix(text, "\n"), "\n")
}
