package explore

import (
	"slices"

	"denote/denote/evidence"
	"denote/denote/while/internal/core"
)

// A sketch records the graph of configurations, until that has no more room. Up
// to then the explorer keeps every one. It is nil if there is no record.
type sketch struct {
	graph    *evidence.Graph
	system   core.Stepwise
	s        *core.State
	vertices []int          // of the nodes
	ends     map[string]int // the vertices of terminal configurations
}

func newSketch(system core.System, s *core.State, arrow string) *sketch {
	stepwise, ok := system.(core.Stepwise)
	if !ok || s.Log == nil {
		return nil
	}
	graph := &evidence.Graph{Budget: s.Log.Budget, Arrow: arrow}
	s.Log.Evidence = graph
	return &sketch{graph: graph, system: stepwise, s: s, ends: map[string]int{}}
}

func (k *sketch) on() bool { return k != nil && k.graph.On() }

// node records the present configuration as that of the next node.
func (k *sketch) node() {
	if k.on() {
		k.vertices = append(k.vertices, k.graph.Add("", k.system.Config()...))
	}
}

func (k *sketch) edge(from, to int32) {
	if k.on() {
		k.link(k.vertices[from], k.vertices[to])
	}
}

// link records the last transition, once: a par that waits finds it twice.
func (k *sketch) link(from, to int) {
	edge := k.system.Transition()
	edge.To = to
	if !slices.ContainsFunc(k.graph.Vertices[from].Edges, func(e evidence.Edge) bool { return e.To == to && slices.Equal(e.Rules, edge.Rules) }) {
		k.graph.Link(from, edge)
	}
}

// end records that a transition from a node ends the run with err, or that there is none.
func (k *sketch) end(from int32, key string, err error) {
	if !k.on() {
		return
	}
	if core.NoResult(err) {
		k.graph.Vertices[k.vertices[from]].End = "stuck"
		return
	}
	if _, known := k.ends[key]; !known && err == nil {
		k.ends[key] = k.graph.Add("final", k.system.Config()...)
	} else if !known {
		k.ends[key] = k.graph.Add("raised", core.Terminal(err, k.s)...)
	}
	k.link(k.vertices[from], k.ends[key])
}
