package lua

import (
	"cmp"
	"context"
	"math"
	"os/exec"
	"slices"
	"sync"
	"time"

	"denote/props/quick"
)

// A Survey lists the distinct faults of a peer.
type Survey struct {
	Peer     string        `json:"peer"`
	Lua      string        `json:"lua"`
	Judge    string        `json:"judge,omitempty"` // the C interpreter, if it is installed
	Seed     uint64        `json:"seed"`
	Programs int           `json:"programs"`
	Elapsed  time.Duration `json:"elapsed"`
	Faults   []Fault       `json:"faults"`
}

// A Fault is a shrunk program on which a peer differs from the engine. It stands
// for all that seem to have the same cause.
type Fault struct {
	quick.Failure
	Cause     []string `json:"cause"`     // the functions, operators and kinds of value that it needs
	Seen      int      `json:"seen"`      // how many shrunk programs it stands for
	Confirmed bool     `json:"confirmed"` // the Judge does as the engine does
}

const (
	surveyBatch   = 8                // programs drawn before what they show is steered away from
	surveyShrinks = 4                // of those, the most to shrink
	surveyShrink  = 10 * time.Second // for one of them
)

// Survey goes on after each difference: it shrinks it, groups it with those of
// one cause, and draws no more statements that have that cause. It uses the
// options' Seed, Runs, For and Progress. When ctx ends it returns what it has.
func (p *Peer) Survey(ctx context.Context, options quick.Options) (Survey, error) {
	survey := Survey{Peer: p.name(), Lua: p.version.String(), Seed: options.Seed, Faults: []Fault{}}
	confirmer := &Peer{p.driver, judge(p.version).command}
	if _, err := exec.LookPath(confirmer.name()); err == nil {
		survey.Judge = confirmer.name()
	} else {
		confirmer = nil
	}
	if options.For > 0 {
		var cancel func()
		ctx, cancel = context.WithTimeout(ctx, options.For)
		defer cancel()
		options.Runs = cmp.Or(options.Runs, math.MaxInt)
	}
	var known causes
	dialect, start := p.dialect(), time.Now()
	dialect.Avoid = func(statement string) bool { return known.explain(traitsOf(statement)) }
	for runs := cmp.Or(options.Runs, 1000); survey.Programs < runs && ctx.Err() == nil; {
		batch := make([]string, min(surveyBatch, runs-survey.Programs))
		for i := range batch {
			batch[i] = p.program(quick.NewSource(options.Seed, survey.Programs+i), dialect)
		}
		found, err := p.witnesses(ctx, batch)
		if err != nil {
			return survey, err
		}
		slices.SortStableFunc(found, func(a, b witness) int { return len(a.source) - len(b.source) })
		faults := make([]*Fault, min(len(found), surveyShrinks))
		var shrinkers sync.WaitGroup
		for i := range faults {
			shrinkers.Go(func() { faults[i] = p.fault(ctx, found[i].source, confirmer) })
		}
		shrinkers.Wait()
		for _, fault := range faults {
			if fault != nil {
				known = append(known, fault.Cause)
				survey.Faults = grouped(survey.Faults, *fault)
			}
		}
		survey.Programs, survey.Elapsed = survey.Programs+len(batch), time.Since(start)
		if options.Progress != nil {
			options.Progress(quick.Report{Programs: survey.Programs, Elapsed: survey.Elapsed})
		}
	}
	slices.SortStableFunc(survey.Faults, func(a, b Fault) int { return len(a.Program) - len(b.Program) })
	return survey, nil
}

// fault shrinks a program on which the peer differed, if it differs on it alone.
func (p *Peer) fault(ctx context.Context, source string, confirmer *Peer) *Fault {
	bounded, cancel := context.WithTimeout(ctx, surveyShrink)
	defer cancel()
	shrunk := p.shrink(bounded, session{source})
	alone := p.alone(ctx, shrunk)
	if alone == nil {
		return nil
	}
	confirmed := confirmer != nil && confirmer.differsOnFile(ctx, alone.Program) == nil
	if ctx.Err() != nil {
		return nil
	}
	return &Fault{Failure: *alone, Cause: traitsOf(shrunk[0]), Seen: 1, Confirmed: confirmed}
}

// grouped adds a fault to a list, and merges it with those of its cause. The shortest stands for them.
func grouped(faults []Fault, fault Fault) []Fault {
	var others []Fault
	best := fault
	for _, other := range faults {
		if other.Confirmed != fault.Confirmed || !sameCause(other, fault) {
			others = append(others, other)
			continue
		}
		seen := best.Seen + other.Seen
		if len(other.Program) <= len(best.Program) {
			best = other
		}
		best.Seen = seen
	}
	return append(others, best)
}
