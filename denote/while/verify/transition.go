package verify

import (
	"errors"
	"fmt"
	"slices"

	"denote/denote/while"
	"denote/denote/while/internal/rules"
	"denote/denote/while/verify/internal/notation"
)

// successors returns the transitions from any of some configurations, and why one is stuck, if it is.
func (w *walk) successors(from []*rules.Configuration) (all []rules.Transition, stuck, limit error) {
	for _, c := range from {
		if err := w.spend(); err != nil {
			return nil, nil, err
		}
		next, err := c.Successors()
		_, halts := errors.AsType[*while.Halt](err)
		if _, sticks := errors.AsType[*while.Stuck](err); err != nil && !halts && !sticks {
			return nil, nil, err
		}
		all, stuck = append(all, next...), errorOr(stuck, err)
	}
	return all, stuck, nil
}

func (w *walk) step(step *notation.Step) error {
	if step.To == nil {
		return w.File.Errorf(step.From.Start, "only a tree can have no derivation")
	}
	if w.real[step.From] == nil {
		if err := w.resume(step.From); err != nil {
			return err
		}
	}
	check := w.several
	if step.Count == 1 {
		check = w.single
	}
	to, err := check(step)
	if err == nil && w.real[step.To] == nil {
		w.real[step.To], w.reached = to, append(w.reached, step.To)
	}
	return err
}

// single checks one transition, and returns the configurations that it can lead to.
func (w *walk) single(step *notation.Step) (to []*rules.Configuration, err error) {
	const mostReadings = 64
	transitions, stuck, err := w.successors(w.real[step.From])
	if err != nil {
		return nil, err
	}
	var options []Option
	var fault string
	for _, t := range transitions {
		name := ""
		for _, rule := range t.Rules[:len(t.Rules)-1] {
			name += ruleName(rule, "") + " "
		}
		name += ruleName(t.Rules[len(t.Rules)-1], t.Case)
		if option := (Option{name, w.showReal(t.To)}); !slices.Contains(options, option) {
			options = append(options, option)
		}
		switch how := w.mismatch(step.To, t.To); {
		case how != "" && len(transitions) == 1:
			fault = how
		case how != "":
		case misnamed(step, t.Rules, t.Case) != "":
			fault = "it is not by " + misnamed(step, t.Rules, t.Case)
		case step.Test != nil && t.Case != "" && step.Test.Value != t.Case:
			fault = "the test is " + t.Case
		case len(to) < mostReadings && !slices.ContainsFunc(to, func(c *rules.Configuration) bool { return keyOf(c) == keyOf(t.To) }):
			to = append(to, t.To)
		}
	}
	switch {
	case to != nil:
		return to, nil
	case stuck != nil && options == nil:
		fault = fmt.Sprint("no rule applies, as ", stuck)
	case options == nil:
		fault = "the run has already ended"
	case !step.To.Machine && step.To.Code != "" && w.phrase(step.To).err != nil:
		return nil, w.phrase(step.To).err
	case fault == "":
		fault = "no choice leads there"
	}
	return nil, w.wrong(step.To.Start, options, "step %d does not follow: %s", w.result.Correct+1, fault)
}

// several checks ⇒* or ⇒ⁿ, breadth first.
func (w *walk) several(step *notation.Step) (to []*rules.Configuration, err error) {
	const mostSeen = 100_000
	frontier, seen := w.real[step.From], map[string]bool{}
	last := frontier[0]
	for n := 0; len(frontier) > 0; n++ {
		for _, c := range frontier {
			if last = c; (n == step.Count || step.Count == notation.Many) && w.mismatch(step.To, c) == "" {
				to = append(to, c)
			}
		}
		if to != nil || n == step.Count {
			break
		} else if len(seen) > mostSeen {
			return nil, fmt.Errorf("the step on line %d is not among the first %d configurations that can be reached", w.File.Line(step.To.Start), mostSeen)
		}
		transitions, _, err := w.successors(frontier)
		if err != nil {
			return nil, err
		}
		if frontier = nil; step.Count != notation.Many {
			clear(seen)
		}
		for _, t := range transitions {
			if key := keyOf(t.To); !seen[key] {
				seen[key], frontier = true, append(frontier, t.To)
			}
		}
	}
	if to != nil {
		return to, nil
	}
	options := []Option{{"going on", w.showReal(last)}}
	return nil, errorOr(w.phraseFault(step.To), w.wrong(step.To.Start, options, "step %d does not follow: so many transitions do not lead there", w.result.Correct+1))
}

func (w *walk) phraseFault(c *notation.Config) error {
	if c.Machine || c.Code == "" { // the machine's code may hold what only running instructions write
		return nil
	}
	return w.phrase(c).err
}
