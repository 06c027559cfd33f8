// Package replay lets several runs of a Lua program share one set of dealings
// with the outside. The first run has them, and the others are told its answers.
package replay

import (
	"errors"
	"sync"

	"denote/denote/internal/lib"
	"denote/denote/internal/lib/std"
	"denote/syntax/lua"
)

// A Tape holds what the first run asked and was told. The zero Tape is blank.
// Runs take turns, but a read that was cancelled may finish during a later one.
type Tape struct {
	mu      sync.Mutex
	answers map[string][]answer  // to each request, in the order given
	numbers map[string][]float64 // the same, for clocks, which a loop may ask millions of times
	size    int                  // of the data in answers
	version lua.Version          // of the first run
	latest  *run
}

// maxSize bounds the data on a tape.
const maxSize = 512 << 20

var (
	errFull       = errors.New("too much input to record")
	errUnrecorded = errors.New("the recorded run did not do this")
)

// An answer is what a request gave.
type answer struct {
	data, more string
	n          int64
	err        error
}

// A run is one state's place on a tape.
type run struct {
	tape    *Tape
	live    bool           // it is the first
	foreign bool           // it is of another version than the first, and so has other modules
	heard   map[string]int // how many answers to each request it has had
	opened  map[string]int // how many times it has made each request for a file
	effects []*effect
	system  lib.System
	objects map[uintptr]object
}

// New returns a state on t: one that records if t is blank, and otherwise one
// that replays, and does nothing to the machine.
func (t *Tape) New(options lib.Options) *lib.Runtime {
	r := &run{tape: t, live: t.latest == nil, heard: map[string]int{}, system: options.System, objects: map[uintptr]object{}}
	if r.live {
		t.answers, t.numbers, t.version = map[string][]answer{}, map[string][]float64{}, options.Version
	}
	r.foreign, r.opened = options.Version != t.version, map[string]int{}
	t.latest, options.Steady = r, r
	if options.System != nil {
		options.System = r
	}
	rt := std.New(options)
	r.steady(rt)
	return rt
}

// ask returns the answer to a request, which only the first run carries out.
func (r *run) ask(request string, do func() answer) answer {
	var a answer
	if r.live {
		a = do()
	}
	t := r.tape
	t.mu.Lock()
	defer t.mu.Unlock()
	if r.live {
		if t.size += len(a.data) + len(a.more); t.size > maxSize && a.data+a.more != "" {
			a = answer{n: a.n, err: errFull}
		}
		t.answers[request] = append(t.answers[request], a)
		return a
	}
	i := r.heard[request]
	if i >= len(t.answers[request]) {
		return answer{n: -1, err: errUnrecorded}
	}
	r.heard[request]++
	return t.answers[request][i]
}

// agreeOn returns the first run's number where there is one, and otherwise own.
func (r *run) agreeOn(request string, own float64) float64 {
	t := r.tape
	t.mu.Lock()
	defer t.mu.Unlock()
	i := r.heard[request]
	if r.heard[request]++; i == len(t.numbers[request]) {
		t.numbers[request] = append(t.numbers[request], own)
	}
	return t.numbers[request][i]
}
