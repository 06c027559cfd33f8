package notation

import (
	"slices"
	"strings"
	"unicode"
)

// A Rule is the name of one, in denote's words.
type Rule struct {
	Family string // "while", "assignment" or an opcode in lower case
	Case   string // "tt", "ff", "left", "right", "catch", "raise", or "" if it is not said
}

func (r Rule) String() string { return strings.TrimSuffix(r.Family+"-"+r.Case, "-") }

const (
	families = "assignment skip composition if while handle raise try repeat for or par block call assert assume abort " +
		"push add mult sub div mod true false eq le and neg fetch store noop branch loop pick slide catch choose local restore proc forget"
	decorations = "ns sos am by rule the axiom b s e big small step"
)

// rulesIn returns the rules that a label names, or nil if it has any other word.
func rulesIn(label string) (rules []Rule) {
	words := strings.FieldsFunc(strings.ToLower(label), func(r rune) bool { return !unicode.IsLetter(r) || r > unicode.MaxASCII })
	if strings.ContainsAny(label, "=<>;") {
		return nil
	}
	for _, word := range words {
		last := len(rules) - 1
		switch family, variety := familyOf(word); {
		case last >= 0 && rules[last].Case == "" && caseOf(word) != "":
			rules[last].Case = caseOf(word)
		case family != "":
			rules = append(rules, Rule{family, variety})
		case !slices.Contains(strings.Fields(decorations), word):
			return nil
		}
	}
	return rules
}

// familyOf also reads a case that is run together with its family, as in WhileTrue.
func familyOf(word string) (family, variety string) {
	switch word {
	case "ass", "assign", "asgn", "assgn":
		return "assignment", ""
	case "comp", "seq", "sequence":
		return "composition", ""
	case "cond", "conditional":
		return "if", ""
	}
	for _, family := range []string{"if", "while", "repeat"} {
		if rest, ok := strings.CutPrefix(word, family); ok && caseOf(rest) != "" {
			return family, caseOf(rest)
		}
	}
	if slices.Contains(strings.Fields(families), word) {
		return word, ""
	}
	return "", ""
}

func caseOf(word string) string {
	switch word {
	case "tt", "true", "t":
		return "tt"
	case "ff", "false", "f":
		return "ff"
	case "left", "right", "catch", "raise":
		return word
	}
	return ""
}

// Names reports whether r is a name of the rule that denote calls name, such as
// "or-left", with a case of "tt", "ff" or "".
func (r Rule) Names(name, truth string) bool {
	words := append(strings.Split(strings.ToLower(name), "-"), truth)
	return r.Family == words[0] && (r.Case == "" || slices.Contains(words[1:], r.Case))
}
