// Package explore follows every run of a program that has choices, and merges
// the configurations that are equal.
package explore

import (
	"cmp"
	"encoding/binary"
	"errors"
	"math/big"
	"slices"

	"denote/denote/style"
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// An Outcome is one way in which a program can end.
type Outcome struct {
	State    map[string]*big.Int // nil for a *core.Halt
	Err      error               // nil, a *core.Exception or a *core.Halt
	Schedule func() Schedule     // of one run that ends so
}

// Memory is about how many bytes a search has kept.
type Memory int64

// defaultMemory bounds a search that was given no limit, which may well be endless.
const defaultMemory = 1 << 30

// Take adds to m, and holds it to the limit.
func (m *Memory) Take(s *core.State, bytes int) error {
	if *m += Memory(bytes); s.Meter.Limits().MaxMemory == 0 && *m > defaultMemory {
		return &style.LimitError{Resource: style.Memory, Limit: defaultMemory}
	}
	return cmp.Or(s.Hold(int64(*m)), s.Tick())
}

// ProceduresChoose reports whether a procedure of the program has an or.
func ProceduresChoose(program syntax.Stmt) (found bool) {
	syntax.Inspect(program, func(n syntax.Node) bool {
		if b, ok := n.(*syntax.Block); ok && !found {
			found = slices.ContainsFunc(b.Procs, func(p *syntax.Procedure) bool { return core.Has[*syntax.Choice](p.Body) })
		}
		return !found
	})
	return found
}

// An explorer searches the graph of configurations breadth first. Where there is
// just one way on, it takes it without keeping what it passes.
type explorer struct {
	system core.System
	s      *core.State
	memory Memory
	sketch *sketch

	nodes    []node
	numbers  map[string]int32 // of the nodes, by their keys
	controls map[string]uint32
	resumes  []func() // of the controls
	edges    []edge
	scripts  scripts
	outcomes []Outcome
	endings  map[string]bool
	buffer   []byte
}

// A node is a configuration that the explorer keeps.
type node struct {
	key         string // the number of its control, and its state
	from        edge   // reversed: to the node that first led here
	first, last int32  // its edges
	long        bool   // on a long way with no choice, which is left until the rest is done
}

// An edge is some transitions, and the choices that they make.
type edge struct{ to, script int32 }

const (
	nodeBytes, edgeBytes, variableBytes = 130, 12, 150
	patience                            = 1024 // transitions with no choice, before a way counts as long
)

// All returns the outcomes of all the runs that start with the configuration of
// system, or those that it found before a limit. If s keeps a record, that is the
// graph of configurations, in which a transition has this arrow.
func All(system core.System, s *core.State, arrow string) ([]Outcome, error) {
	s.Watching = true
	s.ShareUnfoldings()
	e := &explorer{system: system, s: s, numbers: map[string]int32{}, controls: map[string]uint32{}, endings: map[string]bool{}, sketch: newSketch(system, s, arrow)}
	_, err := e.visit(edge{to: -1}, false)
	var long []int32
	for next := int32(0); err == nil && (int(next) < len(e.nodes) || len(long) > 0); {
		switch {
		case int(next) == len(e.nodes):
			err, long = e.expand(long[0]), long[1:]
		case e.nodes[next].long:
			long, next = append(long, next), next+1
		default:
			err, next = e.expand(next), next+1
		}
	}
	if start, cycle := e.cycle(); start >= 0 && !e.endings[string(core.Loops)] {
		e.outcomes = append(e.outcomes, Outcome{Err: &core.Halt{Cause: core.Loops}, Schedule: func() Schedule {
			return Schedule{e.choices(e.nodes[start].from), cycle}
		}})
	}
	return e.outcomes, err
}

// visit returns the node of the present configuration, to which from leads back.
func (e *explorer) visit(from edge, long bool) (int32, error) {
	text, bytes := e.system.Control(), nodeBytes
	control, known := e.controls[text]
	if !known {
		resume, kept := e.system.Keep()
		control, bytes = uint32(len(e.resumes)), 2*nodeBytes+len(text)+kept
		e.resumes, e.controls[text] = append(e.resumes, resume), control
	}
	e.buffer = e.s.AppendKey(binary.LittleEndian.AppendUint32(e.buffer[:0], control))
	if n, known := e.numbers[string(e.buffer)]; known {
		return n, e.memory.Take(e.s, edgeBytes)
	}
	n, key := int32(len(e.nodes)), string(e.buffer)
	e.nodes, e.numbers[key] = append(e.nodes, node{key: key, from: from, long: long}), n
	e.sketch.node()
	return n, e.memory.Take(e.s, bytes+len(key))
}

// expand follows each transition of a node.
func (e *explorer) expand(n int32) error {
	key := e.nodes[n].key
	resume, state := e.resumes[binary.LittleEndian.Uint32([]byte(key[:4]))], key[4:]
	e.nodes[n].first, e.nodes[n].last = int32(len(e.edges)), int32(len(e.edges))
	var ways Odometer
	oracle := func() (bool, error) { return ways.Pick(2) == 1, nil }
	for more := true; more; more = ways.Advance() {
		resume()
		e.s.Load(state)
		e.s.Oracle = oracle
		done, err := e.system.Step()
		long := false
		if !done && len(ways.wheels) == 0 && !e.sketch.on() {
			done, long, err = e.goOn(e.nodes[n].long)
		}
		from := edge{n, e.scripts.number(ways.wheels)}
		if done {
			err = e.end(from, err)
		} else {
			var to int32
			to, err = e.visit(from, long)
			e.edges, e.nodes[n].last = append(e.edges, edge{to, from.script}), e.nodes[n].last+1
			e.sketch.edge(n, to)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// goOn follows the only way on, up to a choice or the end. Unless it is patient,
// it gives up on a long way.
func (e *explorer) goOn(patient bool) (done, long bool, err error) {
	e.s.Oracle = func() (bool, error) { return false, core.ErrChoice }
	var watch core.Watch[string]
	for n, control := 0, e.system.Control; patient || n < patience; n++ {
		if done, err = e.system.Step(); errors.Is(err, core.ErrChoice) {
			return false, false, nil
		} else if done {
			return true, false, err
		}
		if n > 16 && watch.Returns(e.s, e.system.Size(), control) {
			return true, false, &core.Halt{Cause: core.Loops}
		}
	}
	return false, true, nil
}

// end notes that a run has ended with err, and returns that if it is no outcome.
func (e *explorer) end(from edge, err error) error {
	if core.IsLimit(err) {
		return err
	}
	key := string(core.Halted(err))
	if raised := core.Raised(err); raised != nil {
		key = raised.Name + " " + e.s.Key()
	} else if err == nil {
		key = " " + e.s.Key()
	}
	if e.sketch.end(from.to, key, err); e.endings[key] {
		return nil
	}
	o := Outcome{Err: err, Schedule: func() Schedule { return Schedule{Choices: e.choices(from)} }}
	if !core.NoResult(err) {
		o.State = e.s.Variables()
	}
	e.outcomes, e.endings[key] = append(e.outcomes, o), true
	return e.memory.Take(e.s, 3*nodeBytes+2*len(key)+variableBytes*len(o.State))
}

// choices returns those that lead from the start along a reversed edge.
func (e *explorer) choices(from edge) (all []bool) {
	for ; from.to >= 0; from = e.nodes[from.to].from {
		for _, right := range slices.Backward(e.scripts.all[from.script]) {
			all = append(all, right)
		}
	}
	slices.Reverse(all)
	return all
}

// cycle returns a node that leads back to itself, and the choices that do so; or -1.
func (e *explorer) cycle() (start int32, choices []bool) {
	const unseen, open, closed = 0, 1, 2
	type place struct{ node, edge int32 } // and the edge after the one that is being followed
	marks, path := make([]uint8, len(e.nodes)), []place{{0, e.nodes[0].first}}
	for marks[0] = open; len(path) > 0; {
		at := &path[len(path)-1]
		if at.edge == e.nodes[at.node].last {
			marks[at.node], path = closed, path[:len(path)-1]
			continue
		}
		to := e.edges[at.edge].to
		switch at.edge++; marks[to] {
		case unseen:
			marks[to], path = open, append(path, place{to, e.nodes[to].first})
		case open:
			for _, p := range path[slices.IndexFunc(path, func(p place) bool { return p.node == to }):] {
				choices = append(choices, e.scripts.all[e.edges[p.edge-1].script]...)
			}
			return to, choices
		}
	}
	return -1, nil
}
