package cps

import (
	"denote/denote/while/internal/core"
	"denote/denote/while/internal/explore"
	syntax "denote/syntax/while"
)

// A program is what the meanings of one program's statements share.
type program struct {
	names  map[string]bool
	tails  map[*syntax.Invoke]bool
	conts  []cont // those that a register can hold
	labels []label
}

// Run applies the meaning of body to the continuation that stops, and then to s.
func Run(s *core.State, body syntax.Stmt) error {
	r := start(s, body)
	var watch core.Watch[int]
	for {
		if done, err := r.Step(); done {
			return r.log.concluded(err)
		}
		if watch.Repeats(s, 0, func() int { return r.t.label }) {
			return r.log.concluded(core.Loops.At(r.labels[r.t.label].stmt))
		}
	}
}

// All returns the answer of body at s, as a set.
func All(s *core.State, body syntax.Stmt) ([]explore.Outcome, error) {
	s.Watching = true
	return explore.All(start(s, body), s, "")
}

// Expression returns A⟦a⟧s or B⟦b⟧s, as text.
func Expression(s *core.State, e syntax.Node) (text string, err error) {
	c, t := cps{state: s}, &thread{State: s}
	if a, ok := syntax.Indices(e).(syntax.Aexp); ok {
		text = c.aexp(a)(t).String()
	} else {
		text = core.Truth(c.bexp(syntax.Indices(e).(syntax.Bexp))(t))
	}
	return text, t.err
}

// A label is a continuation that can be told from the others. Every cycle of
// continuations has one, and so does every choice.
type label struct {
	stmt syntax.Stmt
	k    cont
}

// label returns k. If the run is watched, it pauses there.
func (c cps) label(s syntax.Stmt, k cont) cont {
	if !c.state.Watching {
		return k
	}
	n := len(c.labels)
	c.labels = append(c.labels, label{s, k})
	return c.log.through(&k, func(t *thread) cont {
		t.label = n
		return nil
	})
}

// A run is a core.System, whose configurations are a label and a state.
type run struct {
	cps
	t *thread
}

const ended = -1

func start(s *core.State, body syntax.Stmt) run {
	body = s.Scope.Renamed(body)
	indexed := syntax.Indices(body)
	c := cps{state: s, log: newLog(s.Log), program: &program{names: syntax.Names(body), tails: map[*syntax.Invoke]bool{}}}
	c.log.pair(body, indexed)
	stop := func(t *thread) cont {
		t.label = ended
		return nil
	}
	k := c.stmt(indexed)(nil, c.log.ends(nil, stop), stop)
	c.labels = append(c.labels, label{body, k})
	return run{c, &thread{State: s, label: len(c.labels) - 1}}
}

// Step runs up to the next label.
func (r run) Step() (done bool, err error) {
	t, from := r.t, r.t.label
	t.err = nil
	for k := r.labels[from].k; k != nil; {
		k = k(t)
	}
	if done = t.label == ended; done {
		t.label = from
	}
	return done, t.err
}

func (r run) Control() string { return string(core.AppendCount(make([]byte, 0, 8), r.t.label)) }
func (r run) Size() int       { return 0 }

func (r run) Keep() (resume func(), bytes int) {
	label := r.t.label
	return func() { r.t.label = label }, 0
}
