package main

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"denote/denote/style"
)

// A verdict says whether the styles give a program the same meaning.
type verdict string

const (
	verdictAgree     verdict = "agree"
	verdictDisagree  verdict = "disagree"
	verdictUndecided verdict = "undecided"
)

func (v verdict) status() exitStatus {
	return map[verdict]exitStatus{verdictAgree: exitOK, verdictDisagree: exitFault, verdictUndecided: exitNoAnswer}[v]
}

func (v verdict) colour() colour {
	return map[verdict]colour{verdictAgree: green, verdictDisagree: red, verdictUndecided: yellow}[v]
}

// A judgement is a verdict with its grounds.
type judgement struct {
	trials     []trial
	verdict    verdict
	reason     string      // one line
	difference *difference // nil unless the styles disagree
}

// A difference is the first place where two trials part.
type difference struct {
	Where string            `json:"where"`
	Sides [2]differenceSide `json:"sides"`
}

type differenceSide struct {
	Style style.Name `json:"style"`
	Text  string     `json:"text"`
}

// judge compares every pair of trials. One that reached a limit can disagree
// only by what it had printed.
func judge(trials []trial) judgement {
	var limited []style.Name
	var limit error
	for i, a := range trials {
		for _, b := range trials[i+1:] {
			if d := differ(a, b); d != nil {
				return judgement{trials, verdictDisagree, fmt.Sprintf("%s and %s differ in %s", a.style, b.style, d.Where), d}
			}
		}
		if a.outcome() == outcomeLimit {
			limited, limit = append(limited, a.style), a.err
		}
	}
	if limit != nil {
		return judgement{trials, verdictUndecided, fmt.Sprintf("%s did not finish: %s", list(limited, "and"), firstLine(limit.Error())), nil}
	}
	return judgement{trials, verdictAgree, agreement(trials), nil}
}

// agreement says what trials agree on.
func agreement(trials []trial) string {
	t := trials[0]
	subject := fmt.Sprintf("all %d styles end", len(trials))
	switch len(trials) {
	case 1:
		subject = "the only style ends"
	case 2:
		subject = "both styles end"
	}
	switch {
	case t.outcome() == outcomeError:
		return subject + " with the error " + shorten(firstLine(t.message()), 0)
	case t.state != "":
		return subject + " in " + shorten(strings.ReplaceAll(strings.TrimSpace(t.state), "\n", ", "), 0)
	case t.output != "":
		return subject + " normally, with the same output"
	}
	return subject + " normally"
}

func differ(a, b trial) *difference {
	aCut, bCut := a.outcome() == outcomeLimit, b.outcome() == outcomeLimit
	consistent := aCut && strings.HasPrefix(b.output, a.output) || bCut && strings.HasPrefix(a.output, b.output)
	at := func(where, aText, bText string) *difference {
		return &difference{where, [2]differenceSide{{a.style, aText}, {b.style, bText}}}
	}
	switch {
	case a.output != b.output && !consistent:
		line, aText, bText := partingLine(a.output, b.output)
		return at(fmt.Sprintf("line %d of the output", line), aText, bText)
	case aCut || bCut:
		return nil
	case a.overflow != b.overflow:
		return at("the output after 32 MiB", fmt.Sprintf("hash %016x", a.overflow), fmt.Sprintf("hash %016x", b.overflow))
	case a.ending() != b.ending():
		_, aText, bText := partingLine(a.ending()+"\n", b.ending()+"\n")
		return at("how they end", aText, bText)
	case a.state != b.state:
		_, aText, bText := partingLine(a.state, b.state)
		return at("the final state", aText, bText)
	case a.effects != b.effects:
		_, aText, bText := partingLine(a.effects, b.effects)
		return at("their effects on files and processes", aText, bText)
	case a.values != b.values:
		_, aText, bText := partingLine(a.values, b.values)
		return at("the results", aText, bText)
	}
	return nil
}

// partingLine returns the number of the first line in which a and b differ, and
// that line of each, fit to show.
func partingLine(a, b string) (number int, aLine, bLine string) {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	start := strings.LastIndexByte(a[:n], '\n') + 1
	show := func(text string) string {
		line, _, ended := strings.Cut(text[start:], "\n")
		switch {
		case ended:
			return shorten(line, n-start)
		case line == "":
			return "(nothing)"
		}
		return shorten(line, n-start) + " (no line break)"
	}
	return 1 + strings.Count(a[:n], "\n"), show(a), show(b)
}

// shorten cuts a long line down to the part around offset, and quotes it if it
// has characters that would not show.
func shorten(line string, offset int) string {
	const width = 120
	start := max(0, offset-width/2)
	end := min(len(line), start+width)
	for start > 0 && !utf8.RuneStart(line[start]) {
		start--
	}
	for end < len(line) && !utf8.RuneStart(line[end]) {
		end++
	}
	part := line[start:end]
	if part == "" || !strconv.CanBackquote(strings.ReplaceAll(part, "`", "")) || strings.TrimSpace(part) != part {
		part = strconv.Quote(part)
	}
	if start > 0 {
		part = "..." + part
	}
	if end < len(line) {
		part += "..."
	}
	return part
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}
