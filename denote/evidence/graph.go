package evidence

import (
	"fmt"
	"strconv"
	"strings"

	"denote/syntax/source"
)

// A Graph is the record of all the runs of a program that has choices: the
// configurations that it can reach, each once, and the transitions between them.
type Graph struct {
	Budget
	Arrow    string   // of a transition; "⇒" if empty
	Vertices []Vertex // the initial configuration first, then breadth first
}

// A Vertex is a configuration, and the transitions from it.
type Vertex struct {
	Config []Part // as in a Step
	End    string // "final", "raised" or "stuck"; "" if it is not terminal
	Edges  []Edge // none, if the record was cut before they were followed
}

// An Edge is a transition.
type Edge struct {
	To    int      // an index of Vertices
	Rules []string // as in a Step, and so are the others
	Case  string
	Span  source.Span
}

// On reports whether g still takes entries.
func (g *Graph) On() bool { return g != nil && !g.Cut }

// Add records a configuration, and returns its index, or -1 if g is off.
func (g *Graph) Add(end string, config ...Part) int {
	if !g.On() || !g.admit() {
		return -1
	}
	g.Vertices = append(g.Vertices, Vertex{Config: g.keep(config), End: end})
	return len(g.Vertices) - 1
}

// Link records a transition, if both its configurations were recorded.
func (g *Graph) Link(from int, e Edge) {
	if g.On() && from >= 0 && e.To >= 0 {
		e.Rules = shorten(e.Rules)
		g.Vertices[from].Edges = append(g.Vertices[from].Edges, e)
	}
}

// Only the rules are pruned: a graph without some of its transitions would mislead.
func (g *Graph) prune(s selection) Evidence {
	pruned := &Graph{Budget: g.Budget, Arrow: g.Arrow}
	for _, v := range g.Vertices {
		kept := Vertex{Config: v.Config, End: v.End}
		for _, e := range v.Edges {
			e.Rules = s.rules(e.Rules)
			kept.Edges = append(kept.Edges, e)
		}
		pruned.Vertices = append(pruned.Vertices, kept)
	}
	return pruned
}

func (g *Graph) arrow() string { return (&Sequence{Arrow: g.Arrow}).arrow() }

func vertexName(i int) string { return "γ" + strconv.Itoa(i) }

func (t *textWriter) graph(g *Graph) {
	t.line("the graph of " + count(len(g.Vertices), "configuration") + ": each, then its transitions")
	columns := width(vertexName(len(g.Vertices) - 1))
	margin := strings.Repeat(" ", columns+4)
	for i, v := range g.Vertices {
		text := brief(configuration(v.Config), t.twoLines())
		if v.End != "" {
			text += "  (" + v.End + ")"
		}
		t.wrap(fmt.Sprintf("%-*s  ", columns, vertexName(i)), margin[1:], text)
		for _, e := range v.Edges {
			reason := "by [" + strings.Join(withCase(e.Rules, e.Case), "] [") + "]"
			if line := t.lineNumber(e.Span); line != "" {
				reason += " on line " + line
			}
			t.wrap(fmt.Sprintf("%s%s %-*s  ", margin, g.arrow(), columns, vertexName(e.To)), margin+margin+"   ", reason)
		}
	}
}

func (l *latexWriter) graph(g *Graph) {
	for i, v := range g.Vertices {
		text := l.formula(configuration(v.Config), inLine)
		if v.End != "" {
			text += "\\quad(" + l.prose(v.End).source + ")"
		}
		l.entry(fmt.Sprintf("$\\gamma_{%d} =$", i), text)
		for _, e := range v.Edges {
			l.entry("", fmt.Sprintf("\\quad%s\\ $\\gamma_{%d}$\\qquad{\\footnotesize%s}",
				l.prose(g.arrow()).source, e.To, l.prose("["+strings.Join(withCase(e.Rules, e.Case), "] [")+"]").source))
		}
		l.listed(i)
	}
	l.glossary()
}

type jsonVertex struct {
	ID     int               `json:"id"`
	Config string            `json:"config"`
	Parts  map[string]string `json:"parts,omitempty"`
	End    string            `json:"end,omitempty"`
}

type jsonEdge struct {
	From  int      `json:"from"`
	To    int      `json:"to"`
	Rules []string `json:"rules"`
	Line  int      `json:"line,omitempty"`
}

func (j *jsonWriter) graph(g *Graph) {
	var vertices []jsonVertex
	var edges []jsonEdge
	for i, v := range g.Vertices {
		vertices = append(vertices, jsonVertex{i, configuration(v.Config).String(), namedParts(v.Config), v.End})
		for _, e := range v.Edges {
			edges = append(edges, jsonEdge{i, e.To, e.Rules, lineOf(j.file, e.Span)})
		}
	}
	writeList(j, "configurations", vertices)
	writeList(j, "transitions", edges)
}
