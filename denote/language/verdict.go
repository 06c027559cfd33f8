package language

import (
	"fmt"
	"slices"
	"strings"

	"denote/denote/internal/driver"
)

// A Verdict says whether several runs give a program the same meaning.
type Verdict string

// The verdicts.
const (
	Agree     Verdict = "agree"     // on output, error, final state, results and effects
	Disagree  Verdict = "disagree"  // two differ in one of those
	Undecided Verdict = "undecided" // one reached a limit, and what it had printed fits the others
)

// A difference is the first place where two trials part.
type difference struct {
	Where string            `json:"where"`
	Sides [2]differenceSide `json:"sides"`

	failed []trial // whose output stops there because of an error
	verb   string  // what was done at an origin
}

type differenceSide struct {
	Title  string `json:"style"`
	Text   string `json:"text"`
	Origin string `json:"origin,omitempty"` // the "file:line" that printed Text, or that raised it
}

// judge compares every pair of trials, which are called what plural says. One
// that reached a limit can disagree only by what it had printed.
func judge(trials []trial, plural string) *Comparison {
	c := &Comparison{trials: trials}
	trials = slices.DeleteFunc(slices.Clone(trials), func(t trial) bool { return t.outcome() == outcomeNoRule })
	var limited []string
	var limit error
	for i, a := range trials {
		for _, b := range trials[i+1:] {
			if c.difference = differ(a, b); c.difference != nil {
				c.Verdict, c.Reason = Disagree, fmt.Sprintf("%s and %s differ in %s", a.title, b.title, c.difference.Where)
				return c
			}
		}
		if a.outcome() == outcomeLimit {
			limited, limit = append(limited, a.title), a.err
		}
	}
	switch {
	case limit != nil:
		c.Verdict, c.Reason = Undecided, fmt.Sprintf("%s did not finish: %s", list(limited, "and"), firstLine(limit.Error()))
	case len(trials) == 0:
		c.Verdict, c.Reason = Undecided, "no style has rules for the whole program"
	default:
		c.Verdict, c.Reason = Agree, agreement(trials, len(c.trials), plural)
	}
	return c
}

// agreement says what trials agree on, which are those of so many that have rules.
func agreement(trials []trial, of int, plural string) string {
	t := trials[0]
	subject, end := fmt.Sprintf("all %d %s", len(trials), plural), " end"
	switch n := len(trials); {
	case of == 1:
		subject, end = "the only style", " ends"
	case n == 1:
		subject, end = t.title+", the only style with rules for it,", " ends"
	case n == 2:
		subject = "both " + plural
	}
	switch {
	case t.Outcomes != nil:
		var all []string
		for _, t := range trials {
			all = append(all, t.Outcomes...)
		}
		return "the outcomes in " + subject + " are " + driver.Shorten(showSet(all), 0)
	case t.outcome() == outcomeError:
		return subject + end + " with the error " + driver.Shorten(firstLine(t.message()), 0)
	case t.State != "":
		return subject + end + " in " + driver.Shorten(strings.ReplaceAll(strings.TrimSpace(t.State), "\n", ", "), 0)
	case t.output != "":
		return subject + end + " normally, with the same output"
	}
	return subject + end + " normally"
}

func showSet(outcomes []string) string {
	return "{" + strings.Join(slices.Compact(slices.Sorted(slices.Values(outcomes))), "; ") + "}"
}

// onlyIn returns the first outcome of a that b would list, and does not.
func onlyIn(a, b trial) (outcome string, found bool) {
	accounted := map[string]bool{}
	for _, o := range slices.Concat(b.Outcomes, b.Hidden) {
		accounted[o] = true
	}
	for _, o := range a.Outcomes {
		if !accounted[o] {
			return driver.Shorten(o, 0), true
		}
	}
	return "", false
}

func differ(a, b trial) *difference {
	aCut, bCut := a.outcome() == outcomeLimit, b.outcome() == outcomeLimit
	consistent := aCut && strings.HasPrefix(b.output, a.output) || bCut && strings.HasPrefix(a.output, b.output)
	at := func(where, aText, bText string) *difference {
		return &difference{Where: where, Sides: [2]differenceSide{{Title: a.title, Text: aText}, {Title: b.title, Text: bText}}}
	}
	onlyA, moreInA := onlyIn(a, b)
	onlyB, moreInB := onlyIn(b, a)
	switch {
	case a.output != b.output && !consistent:
		line, aText, bText := partingLine(a.output, b.output)
		d, offset := at(fmt.Sprintf("line %d of the output", line), aText, bText), commonPrefix(a.output, b.output)
		d.verb, d.Sides[0].Origin, d.Sides[1].Origin = "printed", a.origin(offset), b.origin(offset)
		for _, t := range [...]trial{a, b} {
			if t.outcome() == outcomeError && len(t.output) == offset {
				d.failed = append(d.failed, t)
			}
		}
		return d
	case aCut || bCut:
		return nil
	case a.overflow != b.overflow:
		return at("the output after 32 MiB", fmt.Sprintf("hash %016x", a.overflow), fmt.Sprintf("hash %016x", b.overflow))
	case moreInA:
		return at("the outcomes", onlyA, "(no such outcome)")
	case moreInB:
		return at("the outcomes", "(no such outcome)", onlyB)
	case a.Outcomes != nil && b.Outcomes != nil:
		return nil
	case a.ending() != b.ending():
		_, aText, bText := partingLine(a.ending()+"\n", b.ending()+"\n")
		d := at("how they end", aText, bText)
		d.verb, d.Sides[0].Origin, d.Sides[1].Origin = "raised", a.errorOrigin(), b.errorOrigin()
		return d
	case a.State != b.State:
		_, aText, bText := partingLine(a.State, b.State)
		return at("the final state", aText, bText)
	case a.Effects != b.Effects:
		_, aText, bText := partingLine(a.Effects, b.Effects)
		return at("their effects on files and processes", aText, bText)
	case a.Values != b.Values:
		_, aText, bText := partingLine(a.Values, b.Values)
		return at("the results", aText, bText)
	}
	return nil
}

// partingLine returns the number of the first line in which a and b differ, and
// that line of each, fit to show.
func partingLine(a, b string) (number int, aLine, bLine string) {
	n := commonPrefix(a, b)
	start := strings.LastIndexByte(a[:n], '\n') + 1
	show := func(text string) string {
		line, _, ended := strings.Cut(text[start:], "\n")
		switch {
		case ended:
			return driver.Shorten(line, n-start)
		case line == "":
			return "(nothing)"
		}
		return driver.Shorten(line, n-start) + " (no line break)"
	}
	return 1 + strings.Count(a[:n], "\n"), show(a), show(b)
}

func commonPrefix(a, b string) (n int) {
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}
