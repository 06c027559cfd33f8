package evidence

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"strings"

	"denote/syntax/source"
)

// WriteJSON writes the first pane of r as one JSON object: a tree as its root,
// {"rule", "conclusion", "premises"}; a sequence or a trace as {"steps"}, the
// first being the initial configuration; chains as {"chains"}; a graph as
// {"configurations", "transitions"}; a table as {"header", "rows"}. The object also
// says how the run ended, and lists any other panes as "more". Bytes that are
// not UTF-8 become U+FFFD.
func (r Report) WriteJSON(w io.Writer) error {
	panes := r.Panes
	if len(panes) == 0 {
		panes = []Pane{{}}
	}
	j := &jsonWriter{Writer: bufio.NewWriter(w), file: r.File}
	j.pane(panes[0], r.Verdict, r.Detail)
	if len(panes) > 1 {
		opening := ",\n\"more\":[\n"
		for _, pane := range panes[1:] {
			j.raw(opening)
			j.pane(pane, "", "")
			opening = "},\n"
		}
		j.raw("}]")
	}
	j.raw("}\n")
	if j.err != nil {
		return j.err
	}
	return j.Flush()
}

// pane writes an object, but for its closing brace.
func (j *jsonWriter) pane(pane Pane, verdict, detail string) {
	e, note := pane.contents()
	j.raw("{")
	writeFields(j, jsonRun{pane.Title, pane.Outcome, pane.Message, pane.Output, verdict, detail, note})
	switch pane.Evidence.(type) {
	case *Derivation:
		j.derivation(orEmpty[Derivation](e))
	case *Sequence:
		j.sequence(orEmpty[Sequence](e))
	case *Chains:
		j.chains(orEmpty[Chains](e))
	case *Trace:
		j.trace(orEmpty[Trace](e))
	case *Graph:
		j.graph(orEmpty[Graph](e))
	case *Table:
		j.table(orEmpty[Table](e))
	}
}

func orEmpty[T Derivation | Sequence | Chains | Trace | Graph | Table](e Evidence) *T {
	if record, ok := any(e).(*T); ok {
		return record
	}
	return new(T)
}

type jsonRun struct {
	Style   string `json:"style"`
	Outcome string `json:"outcome,omitempty"`
	Message string `json:"message,omitempty"`
	Output  string `json:"output,omitempty"`
	Verdict string `json:"verdict,omitempty"`
	Detail  string `json:"detail,omitempty"`
	Note    string `json:"note,omitempty"`
}

type jsonNode struct {
	Rule       string `json:"rule"`
	Conclusion string `json:"conclusion"`
	Condition  string `json:"condition,omitempty"`
	Line       int    `json:"line,omitempty"`
	Status     string `json:"status,omitempty"`
	Omitted    int    `json:"omitted,omitempty"`
}

type jsonStep struct {
	Step      int               `json:"step"`
	Rule      string            `json:"rule"`
	Config    string            `json:"config"`
	Rules     []string          `json:"rules,omitempty"`
	Parts     map[string]string `json:"parts,omitempty"`
	Statement string            `json:"statement,omitempty"`
	Detail    string            `json:"detail,omitempty"`
	Depth     int               `json:"depth,omitempty"`
	Line      int               `json:"line,omitempty"`
}

type jsonInstruction struct {
	Instruction string `json:"instruction"`
	Depth       int    `json:"depth,omitempty"`
	Line        int    `json:"line,omitempty"`
}

type jsonChain struct {
	Loop           string              `json:"loop"`
	Line           int                 `json:"line,omitempty"`
	State          string              `json:"state"`
	Approximations []jsonApproximation `json:"approximations"`
}

type jsonApproximation struct {
	N       int     `json:"n"`
	Value   *string `json:"value"` // null where it is undefined
	Reached string  `json:"reached,omitempty"`
}

// A jsonWriter writes the nesting itself, an entry a line: encoding/json would
// recurse as deep as a tree goes, and indenting one takes quadratic space.
type jsonWriter struct {
	*bufio.Writer
	file *source.File
	err  error
}

func (j *jsonWriter) raw(text string) { _, _ = j.WriteString(text) }

// writeFields writes the fields of a struct without the braces around them.
func writeFields[T any](j *jsonWriter, fields T) {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(fields); err != nil {
		j.err = err
		return
	}
	_, _ = j.Write(b.Bytes()[len("{") : b.Len()-len("}\n")])
}

func writeList[T any](j *jsonWriter, name string, items []T) {
	j.raw(",\n\"" + name + "\":[")
	for i, item := range items {
		if i > 0 {
			j.raw(",")
		}
		j.raw("\n{")
		writeFields(j, item)
		j.raw("}")
	}
	j.raw("]")
}

func (j *jsonWriter) derivation(d *Derivation) {
	roots := d.Roots
	if len(roots) != 1 { // a forest hangs from a root with no rule
		roots = []*Node{{Premises: roots}}
	}
	open := 0
	for n, depth := range preorder(roots) {
		j.raw(strings.Repeat("]}", open-depth))
		if depth == 0 || open > depth {
			j.raw(",")
		}
		j.raw("\n")
		if depth > 0 {
			j.raw("{")
		}
		writeFields(j, jsonNode{n.Rule, n.conclusion().String(), n.Condition, lineOf(j.file, n.Span), n.Status.remark(), n.Omitted})
		j.raw(`,"premises":[`)
		open = depth + 1
	}
	j.raw(strings.Repeat("]}", open-1) + "]")
}

func namedParts(parts []Part) map[string]string {
	named := map[string]string{}
	for _, p := range parts {
		if p.Name != "" {
			named[p.Name] = p.Text
		}
	}
	return named
}

func (j *jsonWriter) sequence(q *Sequence) {
	if len(q.Code) > 0 {
		code := make([]jsonInstruction, len(q.Code))
		for i, in := range q.Code {
			code[i] = jsonInstruction{in.Text, in.Depth, lineOf(j.file, in.Span)}
		}
		writeList(j, "code", code)
	}
	steps := make([]jsonStep, len(q.Steps))
	for i, s := range q.Steps {
		steps[i] = jsonStep{
			Step: s.Number, Rule: strings.Join(s.Rules, " "), Config: configuration(s.Config).String(),
			Rules: s.Rules, Parts: namedParts(s.Config), Line: lineOf(j.file, s.Span),
		}
	}
	writeList(j, "steps", steps)
}

func (j *jsonWriter) trace(t *Trace) {
	steps := []jsonStep{{Config: "start"}}
	for _, s := range t.Transfers {
		config := configuration(append([]Part{Code(s.Statement)}, s.State...))
		steps = append(steps, jsonStep{
			Step: s.Number, Rule: string(s.Took), Config: config.String(), Parts: namedParts(s.State),
			Statement: s.Statement, Detail: s.Detail, Depth: s.Depth, Line: lineOf(j.file, s.Span),
		})
	}
	writeList(j, "steps", steps)
}

func (j *jsonWriter) chains(c *Chains) {
	chains := make([]jsonChain, len(c.Loops))
	for i, chain := range c.Loops {
		list := []jsonApproximation{}
		for n, reached := range chain.Reached {
			list = append(list, jsonApproximation{N: n, Reached: reached})
		}
		if chain.Result != "" {
			list = append(list, jsonApproximation{N: len(list), Value: &chain.Result})
		}
		chains[i] = jsonChain{chain.Loop, lineOf(j.file, chain.Span), chain.Entry, list}
	}
	writeList(j, "chains", chains)
}
