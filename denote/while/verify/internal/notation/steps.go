package notation

import (
	"context"
	"slices"
	"strings"

	"denote/syntax/source"
)

// derivation reads the scanner's text.
func (s *scanner) derivation(ctx context.Context) (*Derivation, error) {
	if err := s.scan(ctx); err != nil {
		return nil, err
	}
	l := &linker{file: s.file, items: s.items, Derivation: &Derivation{File: s.file, Listing: s.listing}}
	if err := l.link(); err != nil {
		return nil, err
	}
	l.attach()
	l.indent()
	return l.Derivation, s.fill(l.Derivation)
}

// fill works out what the names in d stand for.
func (s *scanner) fill(d *Derivation) (err error) {
	machine := slices.ContainsFunc(d.Steps, func(step *Step) bool { return step.Arrow == "▷" })
	if len(d.Configs) > 0 && strings.Contains(d.Configs[0].rawCode, ",") {
		code, _ := s.code(d.Configs[0].rawCode, 0) // a fault is reported below
		machine = machine || the().opcode.MatchString(code)
	}
	for _, c := range d.Configs {
		if err := s.complete(c, machine); err != nil {
			return err
		}
	}
	for _, step := range d.Steps {
		if step.Test != nil {
			if step.Test.Expression, err = s.code(step.Test.Expression, step.Test.Pos); err != nil {
				return err
			}
		}
	}
	for _, f := range s.facts {
		if f.State, err = s.state(written{f.rawState, f.Pos}); err != nil {
			return err
		}
		if f.Expression, err = s.code(f.Expression, f.Pos); err != nil {
			return err
		}
		d.Facts = append(d.Facts, f)
	}
	for _, claim := range s.claims {
		var sides [2]*State
		for i, side := range claim {
			if sides[i], err = s.state(side); err != nil {
				return err
			}
		}
		d.Equal = append(d.Equal, sides)
	}
	return nil
}

// A linker joins items into steps.
type linker struct {
	*Derivation
	file  *source.File
	items []item
	ends  map[int]*Step     // by the index of the arrow, and of the item after it
	from  map[*Config]*Step // the first from each
}

// next returns the index of the first item after i that is no label or condition, or len(l.items).
// It looks past only as many as one step can have.
func (l *linker) next(i int) int {
	const most = 2000
	limit := min(i+most, len(l.items))
	for i++; i < limit && (l.items[i].kind == label || l.items[i].kind == condition); i++ {
	}
	return i
}

func (l *linker) is(i int, k kind) bool { return i < len(l.items) && l.items[i].kind == k }

func (l *linker) link() error {
	l.ends, l.from = map[int]*Step{}, map[*Config]*Step{}
	vertices := map[string]*Config{}
	for i, it := range l.items {
		if it.kind == vertex && l.is(i+1, configuration) && l.file.Line(it.Start) == l.file.Line(l.items[i+1].Start) {
			vertices[it.text] = l.items[i+1].config
		} else if it.kind == configuration {
			l.Configs = append(l.Configs, it.config)
		}
	}
	var last *Config // that an arrow may start from
	for i := 0; i < len(l.items); i++ {
		switch it := l.items[i]; it.kind {
		case configuration:
			last = it.config
		case vertex:
			last = vertices[it.text]
		case bar:
			last = nil
		case underivable:
			l.add(&Step{From: last, Arrow: "→", Count: 1}, i)
		case arrow:
			j := l.next(i)
			step := &Step{From: last, Arrow: it.text, Count: it.count}
			if l.is(j, configuration) {
				step.To, last = l.items[j].config, l.items[j].config
			} else if l.is(j, vertex) { // the next arrow is from the same vertex
				step.To = vertices[l.items[j].text]
			}
			if step.From == nil || step.From.rawCode == "" {
				return l.file.Errorf(it.Start, "no configuration ⟨S, s⟩ or <S, s> stands before this arrow; start a remark with # or //")
			} else if step.To == nil {
				return l.file.Errorf(it.Start, "no configuration or state follows this arrow")
			}
			l.add(step, i, j)
			i = j
		}
	}
	return nil
}

func (l *linker) add(step *Step, items ...int) {
	if step.From == nil {
		return
	}
	l.Steps = append(l.Steps, step)
	for _, i := range items {
		l.ends[i] = step
	}
	if l.from[step.From] == nil {
		l.from[step.From] = step
	}
}

// attach gives each label and condition to the step that it stands by.
func (l *linker) attach() {
	var latest *Step
	var start *Config // the last configuration, if it is no step's end
	ahead := false    // whether labels come before their steps in this sequence
	for i, it := range l.items {
		if step := l.ends[i]; step != nil {
			latest, start = step, nil
		} else if it.kind == configuration {
			start, ahead = it.config, false
		}
		if it.kind != label && it.kind != condition {
			continue
		}
		first, last := l.line(i)
		step := latest
		switch next := l.next(i); {
		case slices.ContainsFunc(l.items[first:last], func(it item) bool { return it.kind == bar }):
			step = l.underBar(i, first, last)
		case l.is(next, configuration) && l.ends[next] != nil:
			step = l.ends[next]
		case it.kind == label && l.items[first].kind == label && next < last && l.is(next, configuration):
			step = l.from[l.items[next].config]
		case start != nil:
			step, ahead = l.from[start], true
		case ahead && latest != nil && l.from[latest.To] != nil:
			step = l.from[latest.To]
		}
		if step != nil && it.kind == label {
			step.Rules = append(step.Rules, it.rules...)
		} else if step != nil {
			step.Test = it.fact
		}
	}
}

// line returns the range of the items that start on the line of item i.
func (l *linker) line(i int) (first, last int) {
	const most = 64 // on each side, so that one long line takes linear time
	number := l.file.Line(l.items[i].Start)
	for first = i; first > max(i-most, 0) && l.file.Line(l.items[first-1].Start) == number; first-- {
	}
	for last = i; last < min(i+most, len(l.items)) && l.file.Line(l.items[last].Start) == number; last++ {
	}
	return first, last
}

// underBar returns the step under the bar that item i stands by, or nil.
func (l *linker) underBar(i, first, last int) *Step {
	direction := -1
	if l.items[first].kind != bar && l.items[i].kind == label {
		direction = 1
	}
	for ; i >= first && i < last && l.items[i].kind != bar; i += direction {
	}
	if i < first || i == last || last == len(l.items) {
		return nil
	}
	left, right := l.column(l.items[i].Start), l.column(l.items[i].End)
	_, end := l.line(last)
	for _, it := range l.items[last:end] {
		if step := l.from[it.config]; step != nil && step.To != nil && l.column(it.Start) < right && l.column(step.To.End) > left {
			return step
		}
	}
	return nil
}

func (l *linker) column(pos source.Pos) int { return l.file.Position(pos).Column }

// indent notes which step each is indented under, if the text is laid out so.
func (l *linker) indent() {
	type level struct {
		step   *Step
		column int
	}
	var open []level
	continued := false
	for i, it := range l.items {
		if it.kind == bar {
			break
		}
		step := l.from[it.config]
		if continued = continued || it.kind == tail; step == nil {
			continue
		}
		first, _ := l.line(i)
		if l.items[first].kind != label && first != i {
			continue
		}
		column := l.column(l.items[first].Start)
		for len(open) > 0 && (open[len(open)-1].column > column || open[len(open)-1].column == column && !continued) {
			open = open[:len(open)-1]
		}
		if len(open) > 0 {
			step.Under = open[len(open)-1].step
		}
		open, continued = append(open, level{step, column}), false
	}
}
